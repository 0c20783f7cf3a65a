//! Tests of `vre-core` through its public API.

mod distributions;
mod lookups;
mod statistics;
#[cfg(feature = "serde")]
mod stored;
mod time;

use proptest::test_runner::{Config, RngSeed};
use vre_core::Probability;

fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

fn level(value: f64) -> Probability {
    Probability::new(value).unwrap()
}
