//! Tests of wind and PV conversion, variability, fluctuations and load.

mod fluctuation;
mod load;
mod pv_edges;
mod pv_reference;
mod real_data;
#[cfg(feature = "serde")]
mod stored;
mod summary;
mod variability;
mod wind_edges;
mod wind_fits;
mod wind_reference;

use std::fmt::Debug;

use rand::RngExt;
use serde_json::Value;
use vre_core::{Seed, Series, Step};

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
fn assert_all_near(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (&found, &expected) in found.iter().zip(expected) {
        assert_near(found, expected, tolerance);
    }
}

/// Asserts an error whose message contains `words`.
#[track_caller]
fn assert_refused<T: Debug>(result: vre_sim::Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}

fn fixture(name: &str) -> Value {
    let path = format!(
        "{}/tests/fixtures/conversion/{name}.json",
        env!("CARGO_MANIFEST_DIR")
    );
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn numbers(array: &Value) -> Vec<f64> {
    let values = array.as_array().unwrap();
    values.iter().map(|x| x.as_f64().unwrap()).collect()
}

/// Uniform draws from `low` to `high`.
fn uniform(seed: u64, count: usize, low: f64, high: f64) -> Vec<f64> {
    let mut rng = Seed::new(seed).rng();
    (0..count).map(|_| rng.random_range(low..high)).collect()
}

fn hourly(values: Vec<f64>) -> Series {
    Series::starting_at("2023-01-01T00:00Z".parse().unwrap(), Step::HOUR, values).unwrap()
}
