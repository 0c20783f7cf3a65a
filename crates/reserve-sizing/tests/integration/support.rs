use proptest::test_runner::{Config, RngSeed};
use reserve_sizing::{Need, Reliability};
use vre_core::statrs::distribution::Normal;
use vre_core::{Series, Step, Timestamp};

/// Midnight, this many days after 1 January 2024.
pub(crate) fn day(index: i64) -> Timestamp {
    Timestamp::from_second(1_704_067_200 + 86_400 * index).unwrap()
}

pub(crate) fn hourly(values: impl Into<Vec<f64>>) -> Series {
    Series::starting_at(day(0), Step::HOUR, values.into()).unwrap()
}

pub(crate) fn normal(mean: f64, std_dev: f64) -> Normal {
    Normal::new(mean, std_dev).unwrap()
}

pub(crate) fn reliability(level: f64) -> Reliability {
    Reliability::new(level).unwrap()
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    }
}

#[track_caller]
pub(crate) fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
pub(crate) fn assert_need(actual: Need, expected: Need, tolerance_mw: f64) {
    assert_near(actual.up_mw, expected.up_mw, tolerance_mw);
    assert_near(actual.down_mw, expected.down_mw, tolerance_mw);
}
