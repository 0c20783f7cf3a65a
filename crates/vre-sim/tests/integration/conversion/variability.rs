//! Exact measures of variability.

use vre_core::{Step, stats};
use vre_sim::variability::{
    autocorrelation, correlation_matrix, cross_correlation, describe, duration_curve,
    lagged_correlation, net_load, ramps, spells_above, spells_below, weighted_sum,
    weighted_sum_variance,
};

use super::{assert_all_near, assert_near, assert_refused, hourly, uniform};

const X: [f64; 11] = [3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0, 6.0, 5.0, 3.0, 5.0];
const Y: [f64; 11] = [2.0, 7.0, 1.0, 8.0, 2.0, 8.0, 1.0, 8.0, 2.0, 8.0, 4.0];

#[test]
fn statistics_follow_their_definitions() {
    // The mean is 4, and the deviations' squares, cubes and fourth powers sum to 56, 72 and 824.
    let found = describe(&X).unwrap();
    assert_near(found.relative_std_dev.unwrap(), 5.6_f64.sqrt() / 4.0, 1e-12);
    assert_near(
        found.skewness.unwrap(),
        72.0 / 11.0 / (56.0_f64 / 11.0).powf(1.5),
        1e-12,
    );
    assert_near(found.kurtosis.unwrap(), 11.0 * 824.0 / (56.0 * 56.0), 1e-12);
    assert_eq!(
        [found.min, found.p05, found.median, found.p95, found.max],
        [1.0, 1.0, 4.0, 7.5, 9.0]
    );
    let night = describe(&[0.0; 3]).unwrap();
    assert_eq!(
        (night.std_dev, night.relative_std_dev, night.kurtosis),
        (0.0, None, None)
    );
}

#[test]
fn correlation_functions_agree_with_statsmodels() {
    // `acf(x)`; `ccf(x, y, adjusted=False)` for negative lags and `ccf(y, x, adjusted=False)` for the rest.
    assert_all_near(
        &autocorrelation(&X, 3).unwrap(),
        &[1.0, -0.160_714, -0.017_857, 0.303_571],
        1e-6,
    );
    assert_all_near(
        &cross_correlation(&X, &Y, 2).unwrap(),
        &[0.113_809, 0.058_740, 0.094_229, -0.085_663, 0.107_691],
        1e-6,
    );
}

#[test]
fn a_follower_peaks_at_a_positive_lag_even_with_gaps() {
    let source = uniform(1, 402, 0.0, 1.0);
    let (leader, mut follower) = (&source[2..], source[..400].to_vec());
    assert!(cross_correlation(leader, &follower, 3).unwrap()[3 + 2] > 0.98);
    follower[100] = f64::NAN;
    let (correlation, omitted) = lagged_correlation(leader, &follower, 2).unwrap();
    assert_near(correlation, 1.0, 1e-12);
    assert_eq!(omitted, 1);
}

#[test]
fn the_variance_formula_equals_the_variance_of_the_sum() {
    let (series, weights) = (
        [X.to_vec(), Y.to_vec(), uniform(1, 11, 0.0, 9.0)],
        [2.0, -1.0, 0.5],
    );
    let std_devs = series
        .each_ref()
        .map(|values| stats::std_dev(values).unwrap());
    let found = weighted_sum_variance(&weights, &std_devs, &correlation_matrix(&series).unwrap());
    let sum = weighted_sum(&series, &weights).unwrap();
    assert_near(found.unwrap(), stats::std_dev(&sum).unwrap().powi(2), 1e-9);
}

#[test]
fn spells_have_their_place_length_and_depth() {
    let figures = |spells: Vec<vre_sim::variability::Spell>| -> Vec<_> {
        spells
            .iter()
            .map(|s| (s.start, s.periods, s.extreme, s.total_beyond))
            .collect()
    };
    assert_eq!(
        figures(spells_below(&X, 4.0).unwrap()),
        [
            (0, 2, 1.0, 4.0),
            (3, 1, 1.0, 3.0),
            (6, 1, 2.0, 2.0),
            (9, 1, 3.0, 1.0)
        ]
    );
    assert_eq!(
        figures(spells_above(&X, 4.0).unwrap()),
        [(4, 2, 9.0, 6.0), (7, 2, 6.0, 3.0), (10, 1, 5.0, 1.0)]
    );
    assert_eq!(duration_curve(&X[..4]).unwrap(), [4.0, 3.0, 1.0, 1.0]);
}

#[test]
fn series_keep_their_gaps() {
    let (load, wind, solar) = (
        hourly(vec![10.0; 3]),
        hourly(vec![4.0, f64::NAN, 9.0]),
        hourly(vec![0.0, 1.0, 3.0]),
    );
    let net = net_load(&load, &[&wind, &solar]).unwrap();
    assert_eq!(net, hourly(vec![6.0, f64::NAN, -2.0]));
    assert!(
        ramps(net.values(), 1)
            .unwrap()
            .iter()
            .all(|ramp| ramp.is_nan())
    );
    assert_eq!(ramps(net.values(), 2).unwrap(), [-8.0]);
    assert!(weighted_sum(&[wind.values()], &[0.0]).unwrap()[1].is_nan());
    assert_refused(
        net_load(&load, &[&wind.resample_mean(Step::QUARTER_HOUR).unwrap()]),
        "generation_mw",
    );
}

#[test]
fn bad_input_is_named() {
    assert_refused(describe(&[]), "empty");
    assert_refused(describe(&[1.0]), "at least 2");
    assert_refused(describe(&[1.0, f64::NAN]), "index 1");
    assert_refused(spells_below(&[1.0, f64::NAN], 2.0), "index 1");
    assert_refused(ramps(&X, 0), "lag");
    assert_refused(autocorrelation(&X, usize::MAX), "number of values");
    assert_refused(autocorrelation(&[0.1; 5], 1), "constant");
    assert_refused(correlation_matrix(&[X, [2.0; 11]]), "`series` at index 1");
    assert_refused(
        weighted_sum_variance(&[1.0; 2], &[1.0; 2], &[[1.0, 0.2], [0.3, 1.0]]),
        "across the diagonal",
    );
    let impossible = [[1.0, -0.9, -0.9], [-0.9, 1.0, -0.9], [-0.9, -0.9, 1.0]];
    assert_refused(
        weighted_sum_variance(&[1.0; 3], &[1.0; 3], &impossible),
        "no series can",
    );
}
