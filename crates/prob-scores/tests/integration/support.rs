//! What the tests share.

use rand::RngExt;
use vre_core::{PredictiveDistribution, Probability, Seed, normal};

/// Agreement to 1e-9, relative to the expected value where that is above 1.
#[track_caller]
pub(crate) fn assert_close(actual: f64, expected: f64) {
    assert!(
        (actual - expected).abs() <= 1e-9 * expected.abs().max(1.0),
        "{actual} is not {expected}"
    );
}

#[track_caller]
pub(crate) fn assert_all_close(actual: &[f64], expected: &[f64]) {
    assert_eq!(actual.len(), expected.len());
    for (&actual, &expected) in actual.iter().zip(expected) {
        assert_close(actual, expected);
    }
}

pub(crate) fn level(value: f64) -> Probability {
    Probability::new(value).unwrap()
}

pub(crate) fn levels(values: &[f64]) -> Vec<Probability> {
    values.iter().copied().map(level).collect()
}

pub(crate) fn mean(values: &[f64]) -> f64 {
    vre_core::stats::mean(values).unwrap()
}

pub(crate) fn normal_draws(count: usize, seed: u64) -> Vec<f64> {
    let mut rng = Seed::new(seed).rng();
    (0..count)
        .map(|_| normal::quantile(level(rng.random())))
        .collect()
}

/// E|X − y| − ½ E|X − X′| term by term, with each member paired with `partners` members.
pub(crate) fn crps_by_pairs(members: &[f64], observed: f64, partners: usize) -> f64 {
    let distances = |to: f64| members.iter().map(|x| (x - to).abs()).sum::<f64>();
    let between: f64 = members.iter().map(|&x| distances(x)).sum();
    (distances(observed) - 0.5 * between / partners as f64) / members.len() as f64
}

pub(crate) fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new()
        .num_threads(count)
        .build()
        .unwrap()
        .install(work)
}

/// A user's own distribution, of which only the distribution function is known.
pub(crate) struct FromCdf<F>(pub(crate) F);

impl<F: Fn(f64) -> f64> PredictiveDistribution for FromCdf<F> {
    fn cdf(&self, x: f64) -> f64 {
        self.0(x)
    }

    fn quantile(&self, level: Probability) -> f64 {
        let (mut low, mut high) = (-1e6, 1e6);
        for _ in 0..60 {
            let middle = f64::midpoint(low, high);
            if self.0(middle) >= level.get().max(f64::MIN_POSITIVE) {
                high = middle;
            } else {
                low = middle;
            }
        }
        high
    }
}
