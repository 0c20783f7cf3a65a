use reserve_sizing::{Blocks, Need};
use vre_core::{Series, Step};

use crate::support::hourly;

fn hours(count: i64) -> Step {
    Step::from_minutes(60 * count).unwrap()
}

/// The number of periods in each block, found by holding a rising need.
fn lengths(blocks: &Blocks, start: &str, step: Step, count: u32) -> Vec<usize> {
    let rising = (0..count).map(f64::from).collect();
    let need_mw = Series::starting_at(start.parse().unwrap(), step, rising).unwrap();
    let held = blocks.hold_series(&need_mw).unwrap();
    held.values()
        .chunk_by(|a, b| a == b)
        .map(<[f64]>::len)
        .collect()
}

#[test]
fn each_direction_holds_its_own_peak() {
    let needs = [(1.0, 8.0), (5.0, 2.0), (3.0, 0.0)].map(|(up, down)| Need::new(up, down).unwrap());
    let held = Blocks::utc(hours(2))
        .unwrap()
        .hold(hourly([0.0; 3]).axis(), &needs);
    let peak = Need::new(5.0, 8.0).unwrap();
    assert_eq!(held.unwrap(), [peak, peak, needs[2]]);
}

#[test]
fn local_blocks_follow_the_clock() {
    // Stockholm's 2026-03-29 has 23 hours, and its 2026-10-25 has 25.
    let (spring, autumn) = ("2026-03-28T23:00Z", "2026-10-24T22:00Z");
    let local = |count| Blocks::local(hours(count), "Europe/Stockholm").unwrap();
    let quarter = Step::from_minutes(15).unwrap();
    assert_eq!(
        lengths(&local(4), spring, Step::HOUR, 23),
        [3, 4, 4, 4, 4, 4]
    );
    assert_eq!(
        lengths(&local(4), autumn, Step::HOUR, 25),
        [5, 4, 4, 4, 4, 4]
    );
    assert_eq!(lengths(&local(24), spring, quarter, 93), [92, 1]);
    assert_eq!(lengths(&local(24), autumn, quarter, 101), [100, 1]);
    assert_eq!(lengths(&local(1), autumn, quarter, 100), [4; 25]);
    assert_eq!(
        lengths(&Blocks::utc(hours(4)).unwrap(), autumn, Step::HOUR, 9),
        [2, 4, 3]
    );
    assert_eq!(
        lengths(
            &local(4).with_start_hour(23).unwrap(),
            "2026-01-01T23:00Z",
            Step::HOUR,
            8
        ),
        [3, 4, 1]
    );
}

#[test]
fn a_gap_makes_its_block_missing() {
    let need_mw = hourly([f64::NAN, 1.0, 2.0, f64::NAN, 3.0, 4.0]);
    let held = Blocks::utc(hours(2))
        .unwrap()
        .hold_series(&need_mw)
        .unwrap();
    assert_eq!(
        (held.missing_count(), &held.values()[4..]),
        (4, &[4.0, 4.0][..])
    );
}

#[test]
fn bad_blocks_are_named() {
    let message = |error: reserve_sizing::Error| error.to_string();
    assert!(message(Blocks::utc(hours(5)).unwrap_err()).contains("divide a day"));
    assert!(message(Blocks::local(hours(4), "Europe/Nowhere").unwrap_err()).contains("Nowhere"));
    let india = Blocks::local(hours(1), "Asia/Kolkata").unwrap();
    assert!(
        message(india.hold_series(&hourly([1.0])).unwrap_err()).contains("more than one block")
    );
    assert!(india.hold(hourly([1.0]).axis(), &[]).is_err() && india.with_start_hour(24).is_err());
}
