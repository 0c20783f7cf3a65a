//! Ensembles, gaps in them, and batches against single cases.

use prob_scores::*;
use vre_core::{Probability, Sample};

use crate::support::{
    assert_all_close, assert_close, crps_by_pairs, level, mean, normal_draws, on_threads,
};

const NAN: f64 = f64::NAN;

#[test]
fn an_observation_outside_the_ensemble() {
    // (40 + 30)/2 − (10 + 10)/8
    assert_eq!(crps_ensemble(&[10.0, 20.0], 50.0).unwrap(), 32.5);
}

#[test]
fn a_missing_member_is_refused_or_omitted_on_request() {
    let members = [2.0, 6.0, NAN];
    let message = crps_ensemble(&members, 3.0).unwrap_err().to_string();
    assert_eq!(
        message,
        "`members` at index 2 is NaN, but must be a finite number"
    );
    // The mean distance is 2, and half the spread 1, or 2 between distinct members.
    let lenient = EnsembleCrps::new().with_omit_missing(true);
    let score = lenient.score(&members, 3.0).unwrap();
    assert_eq!((score.crps, score.omitted_members), (1.0, 1));
    assert_eq!(
        lenient.with_fair(true).score(&members, 3.0).unwrap().crps,
        0.0
    );
    assert!(lenient.score(&[NAN], 3.0).is_err());
    assert!(lenient.score(&[2.0, f64::INFINITY], 3.0).is_err());
}

#[test]
fn a_batch_counts_what_it_omits() {
    let members = [[2.0, 6.0, NAN], [NAN; 3], [1.0; 3], [4.0; 3]].concat();
    let lenient = EnsembleCrps::new().with_omit_missing(true);
    let scores = lenient
        .score_batch(&members, 3, &[3.0, 3.0, NAN, 1.0])
        .unwrap();
    assert_eq!((scores.crps[0], scores.crps[3]), (1.0, 3.0));
    assert!(scores.crps[1].is_nan() && scores.crps[2].is_nan());
    assert_eq!((scores.omitted_members, scores.omitted_cases), (4, 2));
}

#[test]
fn batches_of_every_size_match_the_definition() {
    for size in (2..=70).chain([127, 128, 129, 1024, 1025]) {
        let case_count = if size > 200 { 9 } else { 37 };
        let members = normal_draws(size * case_count, size as u64);
        let observed = normal_draws(case_count, 0);
        for (fair, partners) in [(false, size), (true, size - 1)] {
            let scorer = EnsembleCrps::new().with_fair(fair);
            let scores = scorer.score_batch(&members, size, &observed).unwrap().crps;
            for ((row, &y), score) in members.chunks(size).zip(&observed).zip(scores) {
                assert_close(score, crps_by_pairs(row, y, partners));
                assert_eq!(score, scorer.score(row, y).unwrap().crps);
            }
        }
    }
    assert_eq!(
        crps_ensemble_batch(&[1.0, 5.0], 1, &[2.0, 2.0]).unwrap(),
        [1.0, 3.0]
    );
}

#[test]
fn no_bad_value_slips_through_the_sorting_network() {
    let capped = EnsembleCrps::new().with_thresholds(Bounds::new(-1.0, 1.0).unwrap());
    let (members, observed) = (normal_draws(5 * 19, 1), normal_draws(19, 2));
    for scorer in [EnsembleCrps::new(), capped] {
        for bad in [NAN, f64::INFINITY, f64::NEG_INFINITY] {
            let failure = |members: &[f64], observed: &[f64]| {
                scorer
                    .score_batch(members, 5, observed)
                    .unwrap_err()
                    .to_string()
            };
            for place in 0..members.len() {
                let (mut members, mut spoilt) = (members.clone(), observed.clone());
                let case = place / 5;
                spoilt[case] = bad;
                assert!(
                    failure(&members, &spoilt).starts_with(&format!("case {case}: `observed`"))
                );
                members[place] = bad;
                let start = format!("case {case}: `members` at index {} is {bad}", place % 5);
                assert!(failure(&members, &observed).starts_with(&start));
            }
        }
    }
}

#[test]
fn long_batches_give_the_same_scores_and_first_error_on_any_threads() {
    let (mut members, observed) = (normal_draws(4 * 20_001, 1), normal_draws(20_001, 2));
    let scorer = EnsembleCrps::new().with_thresholds(Bounds::at_least(-0.5).unwrap());
    let one_by_one: Vec<f64> = members
        .chunks(4)
        .zip(&observed)
        .map(|(row, &y)| scorer.score(row, y).unwrap().crps)
        .collect();
    for threads in [1, 3] {
        assert_eq!(
            on_threads(threads, || scorer.score_batch(&members, 4, &observed))
                .unwrap()
                .crps,
            one_by_one
        );
    }
    (members[4 * 8000], members[4 * 12_300]) = (NAN, NAN);
    let failure = on_threads(3, || scorer.score_batch(&members, 4, &observed));
    assert!(matches!(failure, Err(Error::Case { index: 8000, .. })));
}

#[test]
fn the_fair_score_does_not_depend_on_the_ensemble_size() {
    // A calibrated standard normal forecast scores 1/√π on average, and m plain members 1 + 1/m times that.
    let ideal = std::f64::consts::PI.sqrt().recip();
    let observed = normal_draws(40_000, 1);
    for size in [2, 5] {
        let members = normal_draws(size * observed.len(), 2);
        let score = |fair| {
            mean(
                &EnsembleCrps::new()
                    .with_fair(fair)
                    .score_batch(&members, size, &observed)
                    .unwrap()
                    .crps,
            )
        };
        assert!((score(true) - ideal).abs() < 0.01);
        assert!((score(false) - ideal * (1.0 + 1.0 / size as f64)).abs() < 0.01);
    }
}

#[test]
fn the_other_batches_match_their_single_cases() {
    let observed = normal_draws(150, 1);
    let mut values = normal_draws(3 * 150, 2);
    values
        .chunks_mut(3)
        .for_each(|row| row.sort_by(f64::total_cmp));
    let weights: Vec<f64> = values.iter().map(|x| x.abs()).collect();
    let quartiles = Probability::evenly_spaced(3);
    let check = |batch: Result<Vec<f64>>, single: &dyn Fn(&[f64], f64) -> Result<f64>| {
        let singles = values
            .chunks(3)
            .zip(&observed)
            .map(|(row, &y)| single(row, y).unwrap());
        assert_all_close(&batch.unwrap(), &singles.collect::<Vec<_>>());
    };
    check(
        crps_quantiles_batch(&quartiles, &values, &observed),
        &|row, y| crps_quantiles(&quartiles, row, y),
    );
    check(
        crps_ensemble_weighted_batch(&values, &weights, 3, &observed),
        &|row, y| crps_ensemble_weighted(row, &[row[0].abs(), row[1].abs(), row[2].abs()], y),
    );
    let samples: Vec<Sample> = values
        .chunks(3)
        .map(|row| Sample::new(row).unwrap())
        .collect();
    check(crps_batch(&samples, &observed), &crps_ensemble);
    // In one dimension the energy score is the CRPS.
    check(energy_score_batch(&values, 3, &observed, 1), &crps_ensemble);
    // Bracher's definition, with one interval of α = ½.
    check(
        weighted_interval_score_batch(&quartiles, &values, &observed),
        &|row, y| {
            Ok(
                (0.5 * (y - row[1]).abs() + 0.25 * interval_score(row[0], row[2], y, level(0.5))?)
                    / 1.5,
            )
        },
    );
    let singles = values
        .chunks(15)
        .zip(observed.chunks(5))
        .map(|(x, y)| variogram_score(x, y, 0.5).unwrap());
    assert_eq!(
        variogram_score_batch(&values, 3, &observed, 5, 0.5).unwrap(),
        singles.collect::<Vec<_>>()
    );
}
