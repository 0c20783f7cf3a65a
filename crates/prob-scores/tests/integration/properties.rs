//! What must hold for any input.

use prob_scores::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vre_core::{Gridded, PredictiveDistribution, Sample};

use crate::support::{FromCdf, assert_close, crps_by_pairs, mean};

/// Often a small whole number, so that there are ties.
fn value() -> impl Strategy<Value = f64> {
    prop_oneof![(-2..3).prop_map(f64::from), -50.0..50.0]
}

/// Members, their number in a case, and observations.
fn ensembles() -> impl Strategy<Value = (Vec<f64>, usize, Vec<f64>)> {
    (1..8_usize, 1..30_usize).prop_flat_map(|(size, cases)| {
        (vec(value(), size * cases), Just(size), vec(value(), cases))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_route_to_the_ensemble_crps_agrees(members in vec(value(), 1..20), y in value()) {
        let expected = crps_by_pairs(&members, y, members.len());
        let sample = Sample::new(&members).unwrap();
        assert_close(crps_ensemble(&members, y).unwrap(), expected);
        assert_close(crps(&sample, y).unwrap(), expected);
        assert_close(crps(&FromCdf(|x| sample.cdf(x)), y).unwrap(), expected);
        assert_close(crps_ensemble_weighted(&members, &vec![3.0; members.len()], y).unwrap(), expected);
    }

    #[test]
    fn the_crps_follows_the_unit(members in vec(value(), 2..20), y in value(), factor in -9.0..9.0, shift in -1e3..1e3) {
        let moved: Vec<f64> = members.iter().map(|x| factor * x + shift).collect();
        for score in [crps_ensemble, crps_ensemble_fair] {
            assert_close(score(&moved, factor * y + shift).unwrap(), f64::abs(factor) * score(&members, y).unwrap());
        }
    }

    #[test]
    fn the_truth_has_the_best_expected_crps(truth in vec(value(), 1..12), other in vec(value(), 1..12)) {
        let expected = |forecast: &[f64]| mean(&crps_ensemble_batch(&forecast.repeat(truth.len()), forecast.len(), &truth).unwrap());
        prop_assert!(expected(&truth) <= expected(&other) + 1e-12);
        assert_close(expected(&truth), crps_uncertainty(&truth).unwrap());
    }

    #[test]
    fn the_two_sides_of_a_threshold_add_up(masses in vec(0.01..1.0, 1..30), y in value(), threshold in value()) {
        let grid = Gridded::new(-10.0, 1.5, &masses).unwrap();
        let side = |bounds: Result<Bounds>| crps_threshold_weighted(&grid, bounds.unwrap(), y).unwrap();
        assert_close(side(Bounds::at_most(threshold)) + side(Bounds::at_least(threshold)), crps_gridded(&grid, y).unwrap());
    }

    #[test]
    fn the_parts_sum_to_the_crps((members, size, observed) in ensembles()) {
        let parts = crps_decomposition(&members, size, &observed).unwrap();
        assert_close(parts.reliability - parts.resolution + parts.uncertainty, mean(&crps_ensemble_batch(&members, size, &observed).unwrap()));
        prop_assert!(parts.reliability >= 0.0 && parts.potential >= 0.0);
    }

    #[test]
    fn ranks_keep_every_case_and_mirror_with_the_data((members, size, observed) in ensembles()) {
        let negated = |values: &[f64]| values.iter().map(|x| -x).collect::<Vec<_>>();
        let histogram = rank_histogram(&members, size, &observed).unwrap();
        let mirrored = rank_histogram(&negated(&members), size, &negated(&observed)).unwrap();
        assert_close(histogram.counts().iter().sum(), observed.len() as f64);
        for (&count, &opposite) in histogram.counts().iter().zip(mirrored.counts().iter().rev()) {
            assert_close(count, opposite);
        }
    }

    #[test]
    fn murphys_three_parts_are_exact_for_discrete_chances(cases in vec((0..=10, any::<bool>()), 1..60)) {
        let (chances, occurred): (Vec<f64>, Vec<bool>) = cases.iter().map(|&(k, o)| (f64::from(k) / 10.0, o)).unzip();
        let binned = brier_decomposition(&chances, &occurred, 11).unwrap();
        for parts in [binned, brier_decomposition_isotonic(&chances, &occurred).unwrap()] {
            assert_close(parts.reliability - parts.resolution + parts.uncertainty, brier_score(&chances, &occurred).unwrap());
        }
    }
}
