use forecast_errors::{SourceHistory, features};
use proptest::test_runner::{Config, RngSeed};
use rand::RngExt;
use vre_core::{Probability, SeededRng, Series, Step, Timestamp};

pub(crate) fn start() -> Timestamp {
    "2024-01-01T00:00Z".parse().unwrap()
}

pub(crate) fn series(step: Step, values: impl Into<Vec<f64>>) -> Series {
    Series::starting_at(start(), step, values.into()).unwrap()
}

pub(crate) fn hourly(values: impl Into<Vec<f64>>) -> Series {
    series(Step::HOUR, values)
}

pub(crate) fn level(value: f64) -> Probability {
    Probability::new(value).unwrap()
}

pub(crate) fn gauss(rng: &mut SeededRng) -> f64 {
    rng.sample(rand_distr::StandardNormal)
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

/// The adaptive features and the errors of a source whose capacity is 1.
pub(crate) fn adaptive_history(forecast: &[f64], errors: &[f64]) -> (Vec<Series>, Series) {
    let measured = hourly(forecast)
        .zip_with(&hourly(errors), |level, error| level + error)
        .unwrap();
    let history = SourceHistory::new(measured, hourly(forecast)).unwrap();
    let history = history
        .with_capacity_mw(&hourly(vec![1.0; forecast.len()]))
        .unwrap();
    (features::adaptive(&history).unwrap(), hourly(errors))
}
