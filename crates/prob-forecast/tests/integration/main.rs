//! Tests of `prob-forecast` through its public API.

mod additive;
mod baselines;
mod calibration;
mod cleaning;
mod demand;
mod ensemble;
mod forest;
mod real_data;
mod regression;
mod scenarios;
mod selection;
#[cfg(feature = "serde")]
mod stored;

use std::fmt::{Debug, Display};

use proptest::test_runner::{Config, RngSeed};
use rand::RngExt;
use serde_json::Value;
use vre_core::{Features, Probability, Seed, Series, Step};

fn seeded() -> Config {
    Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

fn level(value: f64) -> Probability {
    Probability::new(value).unwrap()
}

fn column(values: &[f64]) -> Features {
    Features::from_columns(&[values]).unwrap()
}

fn series(start: &str, step: Step, values: Vec<f64>) -> Series {
    Series::starting_at(start.parse().unwrap(), step, values).unwrap()
}

/// Two uniform features; the outcome is uniform from 0 to the first of them.
fn fan(row_count: usize, seed: u64) -> (Features, Vec<f64>) {
    let mut rng = Seed::new(seed).rng();
    let rows: Vec<[f64; 2]> = (0..row_count).map(|_| rng.random()).collect();
    let outcomes = rows.iter().map(|row| row[0] * rng.random::<f64>());
    (Features::from_rows(&rows).unwrap(), outcomes.collect())
}

fn fixture(name: &str) -> Value {
    let path = format!("{}/tests/fixtures/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn numbers(list: &Value) -> Vec<f64> {
    serde_json::from_value(list.clone()).unwrap()
}

fn table(rows: &Value) -> Features {
    Features::from_rows(&serde_json::from_value::<Vec<Vec<f64>>>(rows.clone()).unwrap()).unwrap()
}

fn with_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
    pool.unwrap().install(work)
}

#[track_caller]
fn assert_close(actual: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(actual.len(), expected.len());
    for (index, (a, e)) in actual.iter().zip(expected).enumerate() {
        let agree = (a - e).abs() <= tolerance || (a.is_nan() && e.is_nan());
        assert!(agree, "index {index}: {a}, expected {e}");
    }
}

#[track_caller]
fn assert_refused(result: Result<impl Debug, impl Display>, words: &str) {
    let message = result.map_err(|error| error.to_string()).unwrap_err();
    assert!(message.contains(words), "{message}");
}
