use forecast_errors::{KernelDensity, Spread};
use proptest::prelude::*;
use vre_core::{PredictiveDistribution, normal};

use crate::support::{assert_near, level, seeded};

fn fit(values: &[f64]) -> KernelDensity {
    KernelDensity::fit(values, Spread::default()).unwrap()
}

#[test]
fn silverman_with_either_spread() {
    // Deviations from the median are 2, 1, 0, 1 and 97; the variance is 1902.5.
    let values = [1.0, 2.0, 3.0, 4.0, 100.0];
    let factor = (4.0_f64 / 15.0).powf(0.2);
    assert_near(fit(&values).bandwidth(), factor / 0.6745, 1e-12);
    let plain = KernelDensity::fit(&values, Spread::StandardDeviation).unwrap();
    assert_near(plain.bandwidth(), factor * 1902.5_f64.sqrt(), 1e-10);
}

#[test]
fn a_zero_median_deviation_falls_back_on_the_standard_deviation() {
    assert_near(
        fit(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 8.0]).bandwidth(),
        1.977,
        5e-4,
    );
}

#[test]
fn equal_values_are_a_point_mass() {
    for density in [fit(&[5.0; 3]), fit(&[5.0])] {
        assert_eq!(
            [0.0, 0.3, 1.0].map(|p| density.quantile(level(p))),
            [5.0; 3]
        );
        assert_eq!((density.cdf_below(5.0), density.cdf(5.0)), (0.0, 1.0));
        assert_eq!((density.pdf(5.0), density.pdf(4.0)), (f64::INFINITY, 0.0));
    }
}

#[test]
fn a_far_outlier_does_not_stretch_the_table() {
    let density = fit(&[0.0, 1e-9, 2e-9, 1e12]);
    assert!(density.knots().unwrap().len() < 1_000);
    assert_near(density.cdf(1.0), 0.75, 1e-12);
    assert_eq!(density.quantile(level(0.9)), 1e12);
}

#[test]
fn bad_values_are_named() {
    let message = |values: &[f64]| {
        KernelDensity::fit(values, Spread::default())
            .unwrap_err()
            .to_string()
    };
    assert!(message(&[]).contains("empty"));
    assert!(message(&[1.0, f64::NAN]).contains("index 1"));
    assert!(message(&[1.0, 2.0, -1e300]).contains("index 2"));
    assert!(KernelDensity::new(&[1.0], -1.0).is_err());
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn the_table_follows_the_sum_of_kernels(values in prop::collection::vec(-50.0..50.0, 2..60), p in 0.001..0.999) {
        let density = fit(&values);
        let x = density.quantile(level(p));
        let mean_of = |f: fn(f64) -> f64| values.iter().map(|v| f((x - v) / density.bandwidth())).sum::<f64>() / values.len() as f64;
        assert_near(mean_of(normal::cdf), p, 2e-4);
        assert_near(density.cdf(x), p, 1e-9);
        assert_near(density.pdf(x), mean_of(normal::pdf) / density.bandwidth(), 1e-9);
    }
}
