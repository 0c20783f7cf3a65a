use proptest::prelude::*;
use vre_core::jiff::civil::date;
use vre_core::{Series, Step, TimeAxis, Timestamp};

fn time(text: &str) -> Timestamp {
    text.parse().unwrap()
}

fn constant(axis: TimeAxis, value: f64) -> Series {
    Series::new(axis, vec![value; axis.len()]).unwrap()
}

#[test]
fn a_leap_year_has_8784_hours() {
    let power = constant(TimeAxis::year(2024, Step::QUARTER_HOUR).unwrap(), 1.0);
    assert_eq!(power.energy_mwh().unwrap(), 8_784.0);
}

#[test]
fn local_days_at_clock_changes_have_23_and_25_hours() {
    let power = constant(TimeAxis::year(2026, Step::QUARTER_HOUR).unwrap(), 4.0);
    for (day, energy) in [(date(2026, 3, 29), 92.0), (date(2026, 10, 25), 100.0)] {
        let start = day.in_tz("Europe/Stockholm").unwrap();
        let window = power.window(start.timestamp(), start.tomorrow().unwrap().timestamp());
        assert_eq!(window.energy_mwh().unwrap(), energy);
    }
}

#[test]
fn gaps_are_never_read_as_zero() {
    let values = vec![1.0, 1.0, 2.0, 2.0, 4.0, 4.0, 1.0, f64::NAN, 1.0, 1.0];
    let power = Series::starting_at(time("2024-01-01T00:30Z"), Step::QUARTER_HOUR, values).unwrap();
    let hourly = vec![f64::NAN, 3.0, f64::NAN];
    let hourly = Series::starting_at(time("2024-01-01T00:00Z"), Step::HOUR, hourly).unwrap();
    assert_eq!(power.resample_mean(Step::HOUR).unwrap(), hourly);
    assert!(
        power
            .energy_mwh()
            .unwrap_err()
            .to_string()
            .contains("index 7")
    );
    assert_eq!(power.map(|x| x.max(0.0)).unwrap().missing_count(), 1);
}

#[test]
fn axes_that_do_not_fit_are_refused() {
    let start = time("2024-01-01T00:00Z");
    let hourly = constant(TimeAxis::new(start, Step::HOUR, 3).unwrap(), 1.0);
    let shifted = TimeAxis::new(time("2024-01-01T00:30Z"), Step::HOUR, 3).unwrap();
    assert!(
        hourly
            .mean_on(shifted)
            .unwrap_err()
            .to_string()
            .contains("line up")
    );
    assert!(
        hourly
            .resample_mean(Step::from_minutes(25).unwrap())
            .is_err()
    );
    assert!(hourly.zip_with(&constant(shifted, 1.0), f64::max).is_err());
    assert!(TimeAxis::new(start, Step::DAY, usize::MAX).is_err());
    assert!(Step::from_seconds(0).is_err());
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn splitting_and_joining_keeps_energy(values in prop::collection::vec(-1e3..1e3f64, 1..30)) {
        let hourly = Series::starting_at(time("1969-12-31T20:00Z"), Step::HOUR, values).unwrap();
        let energy = hourly.energy_mwh().unwrap();
        let power = hourly.resample_mean(Step::FIVE_MINUTES).unwrap();
        prop_assert!((power.energy_mwh().unwrap() - energy).abs() < 1e-8);
        let amounts = hourly.resample_sum(Step::QUARTER_HOUR).unwrap();
        prop_assert!((amounts.values().iter().sum::<f64>() - energy).abs() < 1e-8);
        prop_assert_eq!(amounts.resample_sum(Step::HOUR).unwrap().axis(), hourly.axis());
    }

    #[test]
    fn a_range_holds_the_periods_that_start_in_it(from in -50..150i64, to in -50..150i64) {
        let at = |second| Timestamp::from_second(second).unwrap();
        let axis = TimeAxis::new(at(0), Step::from_seconds(7).unwrap(), 12).unwrap();
        let expected: Vec<_> = axis.times().filter(|t| (at(from)..at(to)).contains(t)).collect();
        let found: Vec<_> = axis.slice(axis.range(at(from), at(to))).times().collect();
        prop_assert_eq!(found, expected);
    }
}
