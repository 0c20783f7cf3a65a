//! Input that would take too much memory is refused.

use vre_core::Step;
use vre_io::{Error, Limits, ReadOptions, Remedy, read_records_bytes, read_table};

use crate::{assert_refused, fixtures, read, refusal, try_read};

#[test]
fn rows_a_thousand_years_apart_are_refused() {
    assert_refused(
        "time,a\n2024-01-01T00:00Z,1\n3024-01-01T00:00Z,2\n",
        3,
        Some(Remedy::Limits),
    );
    assert_refused(
        "time,a\n2024-01-01T00:00Z/3024-01-01T00:00Z,1\n",
        2,
        Some(Remedy::Limits),
    );
}

#[test]
fn a_small_file_cannot_ask_for_a_huge_table() {
    let error =
        refusal("time,a\n2024-01-01T00:00:00Z,1\n2024-01-01T00:00:01Z,1\n2034-01-01T00:00:00Z,2\n");
    assert!(matches!(error, Error::TooLarge { .. }), "{error}");
    let decades = read("time,a\n2000-01-01T00:00Z,1\n2020-01-01T00:00Z,1\n");
    assert!(matches!(
        decades.resample(Step::from_seconds(1).unwrap()),
        Err(Error::TooLarge { .. })
    ));
}

#[test]
fn long_periods_that_overlap_count_each_time() {
    let rows = "2024-01-01T00:00Z/2024-07-01T00:00Z,1\n".repeat(100);
    let error = refusal(&format!(
        "time,a\n{rows}2024-01-01T00:00Z/2024-01-01T00:01Z,1\n"
    ));
    assert_eq!(error.remedy(), Some(Remedy::Limits));
}

#[test]
fn too_many_columns_are_refused() {
    let wide = ",1".repeat(10_000);
    assert_refused(
        &format!("time{wide}\n2024-01-01T00:00Z{wide}\n"),
        1,
        Some(Remedy::Limits),
    );
    assert_refused(
        &format!("time,a\n2024-01-01T00:00Z,1\n2024-01-01T01:00Z{wide}\n"),
        3,
        Some(Remedy::Limits),
    );
    let error = read_records_bytes(
        "wide.csv",
        format!("a{wide}\n").as_bytes(),
        &ReadOptions::new(),
    )
    .unwrap_err();
    assert_eq!(error.remedy(), Some(Remedy::Limits));
}

#[test]
fn each_limit_can_be_set_and_is_exact() {
    let text = "time,a,b\n2023-01-01T00:00Z,1,2\n2024-01-01T00:00Z,1,2\n2024-12-31T00:00Z,1,2\n";
    let passes = |limits: Limits| try_read(text, &ReadOptions::new().with_limits(limits)).is_ok();
    let (limits, bytes) = (Limits::new(), text.len() as u64);
    assert!(passes(limits.with_max_bytes(bytes)) && !passes(limits.with_max_bytes(bytes - 1)));
    assert!(passes(limits.with_max_columns(3)) && !passes(limits.with_max_columns(2)));
    assert!(passes(limits.with_max_values(6)) && !passes(limits.with_max_values(5)));
    assert!(passes(limits.with_max_years(2)) && !passes(limits.with_max_years(1)));
    let error = read_table(
        &fixtures()[0],
        &ReadOptions::new().with_limits(limits.with_max_bytes(9)),
    );
    assert!(matches!(error, Err(Error::TooLarge { .. })));
}

#[test]
fn a_message_quotes_only_the_start_of_a_long_cell() {
    let error = refusal(&format!(
        "time,a\n2024-01-01T00:00Z,1\n2024-01-01T01:00Z,\u{1b}{}\n",
        "å".repeat(9_999)
    ));
    assert!(error.to_string().len() < 400 && !error.to_string().contains('\u{1b}'));
}
