//! Histograms, reliability diagrams and coverage.

use prob_scores::*;
use vre_core::{Probability, Sample, Seed, normal};

use crate::support::{FromCdf, assert_all_close, assert_close, level, levels, normal_draws};

/// Whether every bin lies in its 99.9 % band.
fn is_flat(histogram: &CalibrationHistogram) -> bool {
    let bands = histogram.consistency_bands(level(0.999)).unwrap();
    bands
        .iter()
        .zip(histogram.frequencies().unwrap())
        .all(|(band, frequency)| band.contains(frequency))
}

#[test]
fn ties_are_shared_among_the_ranks_they_span() {
    let counts = |members: &[f64], y| rank_histogram(members, 3, &[y]).unwrap().counts().to_vec();
    assert_eq!(counts(&[0.0, 0.0, 0.0], 0.0), [0.25; 4]);
    assert_eq!(counts(&[5.0, 1.0, 2.0], 2.0), [0.0, 0.5, 0.5, 0.0]);
    assert_eq!(counts(&[5.0, 1.0, 2.0], 0.0), [1.0, 0.0, 0.0, 0.0]);
    assert_eq!(counts(&[5.0, 1.0, 2.0], 9.0), [0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn tied_quantiles_share_by_the_width_of_the_bins() {
    let histogram =
        quantile_histogram(&levels(&[0.1, 0.5, 0.8]), &[0.0, 0.0, 3.0], &[0.0]).unwrap();
    assert_all_close(histogram.counts(), &[0.125, 0.5, 0.375, 0.0]);
    assert_all_close(&histogram.expected_frequencies(), &[0.1, 0.4, 0.3, 0.2]);
    assert_close(histogram.reliability_index().unwrap(), 0.4);
    let diagram = histogram.reliability_diagram(level(0.9)).unwrap();
    let points: Vec<f64> = diagram
        .iter()
        .flat_map(|point| [point.probability, point.frequency])
        .collect();
    assert_all_close(&points, &[0.1, 0.125, 0.5, 0.625, 0.8, 1.0]);
}

#[test]
fn a_point_mass_spreads_over_its_levels() {
    let forecast = Sample::weighted(&[0.0, 5.0], &[0.6, 0.4]).unwrap();
    let range = pit(&forecast, 0.0).unwrap();
    assert_eq!((range.lower, range.upper), (0.0, 0.6));
    let histogram = pit_histogram(&[&forecast; 3], &[0.0, -1.0, 9.0], 4).unwrap();
    assert_all_close(
        histogram.counts(),
        &[1.0 + 0.25 / 0.6, 0.25 / 0.6, 0.1 / 0.6, 1.0],
    );
}

#[test]
fn calibrated_forecasts_with_a_mass_at_zero_look_calibrated() {
    let censored = |count, seed| {
        normal_draws(count, seed)
            .iter()
            .map(|x| x.max(0.0))
            .collect::<Vec<_>>()
    };
    let observed = censored(4000, 1);
    let forecast = |spread: f64| {
        FromCdf(move |x| {
            if x < 0.0 {
                0.0
            } else {
                normal::cdf(x / spread)
            }
        })
    };
    let (right, narrow) = (forecast(1.0), forecast(0.7));
    assert!(is_flat(
        &pit_histogram(&[&right; 4000], &observed, 10).unwrap()
    ));
    assert!(!is_flat(
        &pit_histogram(&[&narrow; 4000], &observed, 10).unwrap()
    ));
    assert!(is_flat(
        &rank_histogram(&censored(9 * 4000, 2), 9, &observed).unwrap()
    ));

    let draw = |seed| pit_randomized(&[&right; 4000], &observed, Seed::new(seed)).unwrap();
    assert_eq!(draw(7), draw(7));
    assert_ne!(draw(7), draw(8));
    assert!(is_flat(
        &pit_histogram(&[&FromCdf(|x: f64| x.clamp(0.0, 1.0)); 4000], &draw(7), 10).unwrap()
    ));
}

#[test]
fn histograms_merge_only_with_the_same_bins() {
    let mut histogram = rank_histogram(&[1.0], 1, &[0.0]).unwrap();
    let mut other = CalibrationHistogram::new(2).unwrap();
    other
        .push_distribution(&Sample::point(0.0).unwrap(), 0.0)
        .unwrap();
    histogram.merge(&other).unwrap();
    assert_eq!(
        (histogram.counts(), histogram.case_count()),
        (&[1.5, 0.5][..], 2)
    );
    assert!(
        histogram
            .merge(&CalibrationHistogram::new(3).unwrap())
            .is_err()
    );
    assert!(
        histogram
            .merge(&CalibrationHistogram::from_levels(&[level(0.4)]).unwrap())
            .is_err()
    );
}

#[test]
fn bands_of_certain_events_and_of_very_many_cases() {
    let ends = |count, p| {
        consistency_band(count, level(p), level(0.95))
            .map(|band| [band.lower, band.upper])
            .unwrap()
    };
    assert_eq!((ends(10, 0.0), ends(10, 1.0)), ([0.0; 2], [1.0; 2]));
    // ½ ± 1.959964 · ½/√n
    assert_all_close(
        &ends(1_000_000_000, 0.5),
        &[0.499_969_010_2, 0.500_030_989_8],
    );
    assert_all_close(&ends(usize::MAX, 1e-300), &[0.0; 2]);
}

#[test]
fn a_worked_brier_decomposition() {
    // The low bin has the mean 0.2 and the frequency ½, the high one 0.9 and 1; overall ¾.
    let (chances, occurred) = ([0.1, 0.3, 0.8, 1.0], [false, true, true, true]);
    let parts = brier_decomposition(&chances, &occurred, 2).unwrap();
    assert_close(parts.score, (0.01 + 0.49 + 0.04) / 4.0);
    assert_all_close(
        &[parts.reliability, parts.resolution, parts.uncertainty],
        &[0.05, 0.0625, 0.1875],
    );
    // The variance within bins is 0.01, and the covariance 0.025.
    assert_close(parts.within_bins, 0.01 - 2.0 * 0.025);

    let summary = |diagram: Vec<ReliabilityPoint>| {
        diagram
            .iter()
            .flat_map(|point| [point.probability, point.frequency, point.case_count as f64])
            .collect::<Vec<_>>()
    };
    let binned = reliability_diagram(&chances, &occurred, 2, level(0.9)).unwrap();
    // Two trials at 0.2 give two events 4 % of the time, which is beyond the band.
    assert_eq!((binned[0].band.lower, binned[0].band.upper), (0.0, 0.5));
    assert_all_close(&summary(binned), &[0.2, 0.5, 2.0, 0.9, 1.0, 2.0]);
    let isotonic = reliability_diagram_isotonic(&chances, &occurred, level(0.9)).unwrap();
    assert_all_close(&summary(isotonic), &[0.1, 0.0, 1.0, 0.7, 1.0, 3.0]);
    assert_eq!(
        reliability_diagram(&chances, &occurred, 100, level(0.9))
            .unwrap()
            .len(),
        4
    );
}

#[test]
fn interval_width_coverage_and_scores() {
    let (lower, upper, observed) = (
        [0.0, 1.0, 1.0, 1.0],
        [0.0, 3.0, 3.0, 5.0],
        [0.0, 0.5, 4.0, 7.0],
    );
    assert_eq!(mean_interval_width(&lower, &upper).unwrap(), 2.0);
    let coverage = interval_coverage(&lower, &upper, &observed).unwrap();
    assert_eq!(
        (coverage.below, coverage.inside, coverage.above),
        (0.25, 0.25, 0.5)
    );
    // At α = 0.2 a miss costs ten times its distance.
    assert_all_close(
        &interval_score_batch(&lower, &upper, &observed, level(0.8)).unwrap(),
        &[0.0, 7.0, 12.0, 24.0],
    );
    // The errors are 0, −2.5, 1 and 2.
    assert_close(
        mean_quantile_score(&upper, &observed, level(0.9)).unwrap(),
        (0.25 + 0.9 + 1.8) / 4.0,
    );
    assert_eq!(
        quantile_scores_by_level(&[Probability::HALF], &upper, &observed).unwrap(),
        [5.5 / 8.0]
    );
}
