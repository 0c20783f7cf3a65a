//! Bad input gets an error that names the place, and extreme input never gives NaN.

use std::fmt::Debug;

use prob_scores::SerialCorrelation::Automatic;
use prob_scores::*;
use vre_core::statrs::distribution::Normal;
use vre_core::{Gridded, Probability, Sample};

use crate::support::{FromCdf, level, levels};

const NAN: f64 = f64::NAN;

#[track_caller]
fn refused(result: Result<impl Debug>, start: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.starts_with(start), "{message}");
}

#[test]
fn empty_input() {
    refused(crps_ensemble(&[], 1.0), "`members` is empty");
    refused(crps_ensemble_batch(&[], 2, &[]), "`observed` is empty");
    refused(crps_ensemble_batch(&[], 0, &[1.0]), "`member_count` is 0");
    refused(
        crps_ensemble_fair(&[1.0], 1.0),
        "`the number of members` is 1",
    );
    refused(crps_batch::<Sample>(&[], &[]), "`forecasts` is empty");
    refused(crps_quantiles(&[], &[], 1.0), "`levels` is empty");
    refused(mae(&[], &[]), "`forecast` is empty");
    refused(brier_score(&[], &[]), "`probabilities` is empty");
    refused(energy_score(&[1.0], &[]), "`observed` is empty");
    refused(energy_score_batch(&[1.0], 1, &[1.0], 0), "`dimension` is 0");
    refused(mean_score(&[], Automatic), "`scores` is empty");
    refused(mean_interval_width(&[], &[]), "`lower` is empty");
    refused(
        CrpsDecomposer::new(2).unwrap().decomposition(),
        "`observed` is empty",
    );
    refused(
        CalibrationHistogram::new(2).unwrap().frequencies(),
        "`case_count` is 0",
    );
}

#[test]
fn unequal_lengths() {
    let (two, three) = (&[1.0; 2], &[1.0; 3]);
    refused(
        rmse(two, three),
        "`observed` has 3 values where 2 are needed",
    );
    refused(
        crps_ensemble_batch(three, 2, two),
        "`members` has 3 values where 4",
    );
    refused(crps_ensemble_weighted(two, three, 1.0), "`weights` has 3");
    refused(
        crps_normal_mixture(two, three, two, 1.0),
        "`std_devs` has 3",
    );
    refused(crps_quantiles(&[level(0.5)], two, 1.0), "`quantiles` has 2");
    refused(interval_coverage(two, two, three), "`observed` has 3");
    refused(energy_score(three, two), "`members` has 3 values where 4");
    refused(
        variogram_score_weighted(two, three, two, 0.5),
        "`pair_weights` has 3",
    );
    refused(brier_score(two, &[true]), "`occurred` has 1");
    refused(scores_by_group(two, &[0], Automatic), "`groups` has 1");
    refused(diebold_mariano(two, three, 1), "`reference` has 3");
    refused(daily_uncertainty(&[], two), "`times` has 0");
    refused(
        CrpsDecomposer::new(2)
            .unwrap()
            .merge(&CrpsDecomposer::new(3).unwrap()),
        "`the other's ensemble` has 3",
    );
}

#[test]
fn missing_values() {
    let (whole, gap) = (&[0.5; 2], &[0.5, NAN]);
    refused(bias(whole, gap), "`observed` at index 1 is NaN");
    refused(crps(&Normal::standard(), NAN), "`observed` is NaN");
    refused(
        crps_decomposition(gap, 1, whole),
        "case 1: `members` at index 0 is NaN",
    );
    refused(rank_histogram(whole, 1, gap), "case 1: `observed` is NaN");
    refused(
        pit_histogram(&[Normal::standard(); 2], gap, 5),
        "case 1: `observed` is NaN",
    );
    refused(
        interval_score_batch(whole, gap, whole, level(0.9)),
        "case 1: `upper` is NaN",
    );
    refused(
        brier_score(gap, &[true; 2]),
        "`probabilities` at index 1 is NaN",
    );
    refused(
        BlockBootstrap::new().skill(whole, gap),
        "`reference` at index 1 is NaN",
    );
    refused(daylight(gap), "`sun_elevation_deg` at index 1 is NaN");
    refused(Bounds::at_most(NAN), "`upper` is NaN");
}

#[test]
fn crossing_quantiles_and_levels() {
    let (two, crossed, observed) = (&levels(&[0.1, 0.9]), &[1.0, 2.0, 8.0, 2.0], &[0.0; 2]);
    let message = "case 1: `quantiles` must rise, but 2 at index 1 follows 8";
    refused(crps_quantiles_batch(two, crossed, observed), message);
    refused(quantile_scores_by_level(two, crossed, observed), message);
    refused(quantile_histogram(two, crossed, observed), message);
    refused(
        crps_quantiles(&levels(&[0.5, 0.5]), observed, 0.0),
        "`levels` must rise",
    );
    refused(
        interval_coverage(&[1.0, 8.0], &[2.0, 2.0], observed),
        "case 1: `upper` is 2, but must be at least `lower`, 8",
    );
    refused(
        weighted_interval_score(two, observed, 0.0),
        "`the number of levels` is 2",
    );
    refused(
        weighted_interval_score(&levels(&[0.1, 0.5, 0.8]), &[0.0; 3], 0.0),
        "`levels` at index 0",
    );
}

#[test]
fn settings_out_of_range() {
    let scores = &[1.0, 2.0, 3.0, 5.0];
    refused(crps_normal(0.0, -1.0, 0.0), "`std_dev` is -1");
    refused(Bounds::new(2.0, 1.0), "`upper` is 1");
    refused(
        interval_score(0.0, 1.0, 0.5, Probability::ONE),
        "`coverage` is 1",
    );
    refused(skill_score(1.0, 0.0), "`reference` is 0");
    refused(
        ranked_probability_score(&[0.5, 0.4], 0),
        "`the sum of probabilities` is 0.9",
    );
    refused(
        ranked_probability_score(&[0.5, 0.5], 2),
        "`observed_category` is 2",
    );
    refused(
        CalibrationHistogram::from_levels(&[Probability::ZERO]),
        "`the first level` is 0",
    );
    refused(
        BlockBootstrap::new()
            .with_block_length(1)
            .skill(scores, &[0.0, 0.0, 0.0, 0.1]),
        "`the mean of reference in a resample` is 0",
    );
    for size in [0, usize::MAX] {
        refused(CalibrationHistogram::new(size), "`bin_count` is");
        refused(brier_decomposition(&[0.5], &[true], size), "`bin_count` is");
        refused(CrpsDecomposer::new(size), "`member_count` is");
        refused(diebold_mariano(scores, scores, size), "`horizon` is");
        refused(
            BlockBootstrap::new().with_block_length(size).mean(scores),
            "`block_length` is",
        );
        refused(
            BlockBootstrap::new().with_resample_count(size).mean(scores),
            "`resample_count` is",
        );
    }
    refused(
        rank_histogram(scores, usize::MAX, scores),
        "`members` has 4 values",
    );
}

#[test]
fn a_broken_distribution() {
    for value in [NAN, 1.5] {
        assert!(matches!(
            crps(&FromCdf(|_| value), 0.0),
            Err(Error::BadDistribution { .. })
        ));
        assert!(matches!(
            pit(&FromCdf(|_| value), 0.0),
            Err(Error::BadDistribution { .. })
        ));
    }
    assert!(matches!(
        crps(&FromCdf(|_| 0.5), 0.0),
        Err(Error::NotConverged { .. })
    ));
}

#[test]
fn extreme_numbers_give_a_score_or_an_error() {
    let extremes = [
        f64::MIN,
        -1e150,
        -1.0,
        0.0,
        5e-324,
        1e-160,
        1.0,
        1e17,
        f64::MAX,
    ];
    for a in extremes {
        for b in extremes {
            for y in extremes {
                let results = [
                    crps_ensemble(&[a, b], y),
                    crps_ensemble_batch(&[a, b], 2, &[y]).map(|scores| scores[0]),
                    crps_ensemble_weighted(&[a, b], &[1.0, 0.0], y),
                    crps(&Sample::new(&[a, b]).unwrap(), y),
                    Normal::new(a, b).map_or(Ok(0.0), |normal| crps(&normal, y)),
                    Gridded::new(a, b, &[1.0]).map_or(Ok(0.0), |grid| crps_gridded(&grid, y)),
                    crps_decomposition(&[a, b], 2, &[y]).map(|parts| parts.reliability),
                    crps_normal(a, b, y),
                    crps_logistic(a, b, y),
                    crps_log_normal(a, b, y),
                    crps_censored_normal(a, b, Bounds::new(0.0, 1.0).unwrap(), y),
                    crps_truncated_normal(a, b, Bounds::new(0.0, 1.0).unwrap(), y),
                    crps_truncated_normal(a, b, Bounds::at_least(0.0).unwrap(), y),
                    energy_score(&[a, b], &[y]),
                    rmse(&[a, b], &[y, y]),
                    diebold_mariano(&[a, b], &[y, y], 1).map(|test| test.p_value),
                    diebold_mariano_newey_west(&[a, b, y], &[y, y, a], Automatic)
                        .map(|test| test.p_value),
                    BlockBootstrap::new()
                        .with_resample_count(4)
                        .mean(&[a, b, y])
                        .map(|ends| f64::from(ends.lower <= ends.upper) - 1.0),
                ];
                for (index, result) in results.iter().enumerate() {
                    let is_sound = result
                        .as_ref()
                        .map_or(true, |score| score.is_finite() && *score >= 0.0);
                    assert!(is_sound, "score {index} of {a}, {b}, {y}: {result:?}");
                }
            }
        }
    }
    assert!(matches!(
        crps_ensemble(&[f64::MAX], f64::MIN),
        Err(Error::Overflow)
    ));
}
