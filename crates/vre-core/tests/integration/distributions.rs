use proptest::prelude::*;
use vre_core::statrs::distribution::{Gamma, LogNormal, Normal, StudentsT};
use vre_core::{Gridded, PredictiveDistribution, Probability, QuantileSet, Sample, Scaled};

use crate::level;

/// Hides all but the two required methods.
struct Bare<D>(D);

impl<D: PredictiveDistribution> PredictiveDistribution for Bare<D> {
    fn cdf(&self, x: f64) -> f64 {
        self.0.cdf(x)
    }

    fn quantile(&self, level: Probability) -> f64 {
        self.0.quantile(level)
    }
}

#[test]
fn the_default_mean_matches_the_log_normals() {
    let mean = Bare(LogNormal::new(0.0, 1.0).unwrap()).mean();
    assert!((mean - 0.5f64.exp()).abs() < 1e-6);
}

#[test]
fn equal_quantiles_are_a_point_mass() {
    let dawn = QuantileSet::new(&Probability::evenly_spaced(3), &[0.0, 0.0, 2.0]).unwrap();
    assert_eq!((dawn.cdf_below(0.0), dawn.cdf(0.0)), (0.0, 0.5));
    assert_eq!(dawn.mean(), 0.75);
    let crossing = QuantileSet::new(&Probability::evenly_spaced(3), &[0.0, 3.0, 2.0]);
    assert!(crossing.unwrap_err().to_string().contains("index 2"));
}

#[test]
fn summed_weights_reach_their_level() {
    let values: Vec<f64> = (1..=10).map(f64::from).collect();
    let sample = Sample::weighted(&values, &[0.1; 10]).unwrap();
    for value in values {
        assert_eq!(sample.quantile(level(value / 10.0)), value);
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn quantile_inverts_cdf(counts in prop::collection::vec(0..6u8, 1..12), p in 0.001..0.999f64) {
        let mut values: Vec<f64> = counts.into_iter().map(f64::from).chain([1.0]).collect();
        let gridded = Gridded::new(-3.0, 0.7, &values).unwrap();
        values.sort_by(f64::total_cmp);
        let set = QuantileSet::new(&Probability::evenly_spaced(values.len()), &values).unwrap();
        let distributions: [&dyn PredictiveDistribution; 8] = [
            &gridded,
            &set,
            &set.clone().with_bounds(0.0, 9.0).unwrap(),
            &Scaled::new(&set, -0.3).unwrap(),
            &Sample::weighted(&values, &values).unwrap(),
            &Normal::new(1.0, 2.0).unwrap(),
            &StudentsT::new(1.0, 2.0, 4.0).unwrap(),
            &Gamma::new(2.0, 0.5).unwrap(),
        ];
        for distribution in distributions {
            let x = distribution.quantile(level(p));
            prop_assert!(distribution.cdf_below(x) <= p + 1e-7 && p <= distribution.cdf(x) + 1e-7);
            prop_assert!((distribution.mean() - Bare(distribution).mean()).abs() < 0.05);
            prop_assert!(distribution.cdf(f64::NAN).is_nan());
            prop_assert_eq!(distribution.cdf(f64::NEG_INFINITY), 0.0);
            prop_assert_eq!(distribution.cdf(f64::INFINITY), 1.0);
        }
    }

    #[test]
    fn scaling_a_sample_equals_scaling_its_values(
        counts in prop::collection::vec(-4..5i8, 1..9),
        factor in prop_oneof![-9.0..9f64, Just(0.0)],
        offset in prop_oneof![-99.0..99f64, Just(0.0)],
    ) {
        let values: Vec<f64> = counts.iter().map(|&count| 0.1 * f64::from(count)).collect();
        let moved: Vec<f64> = values.iter().map(|value| offset + factor * value).collect();
        let expected = Sample::new(&moved).unwrap();
        let scaled = Scaled::new(Sample::new(&values).unwrap(), factor).unwrap();
        let scaled = scaled.with_offset(offset).unwrap();
        for x in moved {
            prop_assert!((scaled.cdf(x) - expected.cdf(x)).abs() < 1e-12);
            prop_assert!((scaled.cdf_below(x) - expected.cdf_below(x)).abs() < 1e-12);
        }
        for p in [0.0, 0.25, 0.3, 0.5, 1.0] {
            prop_assert_eq!(scaled.quantile(level(p)), expected.quantile(level(p)));
        }
    }
}
