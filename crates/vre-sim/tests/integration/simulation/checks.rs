//! The statistical checks against statsmodels (tests/reference/weather_checks_reference.py).

use vre_sim::weather::{augmented_dickey_fuller, ljung_box, partial_autocorrelation};

use super::support::{assert_near, assert_refused};

/// 300 steps of an AR(2) driven by the MINSTD generator.
fn series(first: f64, second: f64) -> Vec<f64> {
    let (mut state, mut past) = (1_u64, (0.0, 0.0));
    let step = |_| {
        state = state * 48_271 % 2_147_483_647;
        let shock = state as f64 / 2_147_483_647.0 - 0.5;
        past = (first * past.0 + second * past.1 + shock, past.0);
        past.0
    };
    (0..300).map(step).collect()
}

#[test]
fn dickey_fuller_agrees_with_statsmodels() {
    for (values, statistic, p_value) in [
        (series(1.1, -0.18), -3.050_668_604_8, 0.030_425_943_3),
        (series(1.0, 0.0), -2.075_599_038_9, 0.254_438_854_0),
        (series(1.01, 0.0), 2.519_602_606_2, 0.999_055_900_2),
    ] {
        let outcome = augmented_dickey_fuller(&values, 3).unwrap();
        assert_near(outcome.statistic, statistic, 1e-8);
        assert_near(outcome.p_value, p_value, 1e-8);
    }
}

#[test]
fn ljung_box_agrees_with_statsmodels() {
    let outcome = ljung_box(&series(0.1, 0.0), 10, 2).unwrap();
    assert_near(outcome.statistic, 20.299_423_908_8, 1e-8);
    assert_near(outcome.p_value, 0.009_260_686_9, 1e-8);
}

#[test]
fn partial_autocorrelations_agree_with_statsmodels() {
    let expected = [
        1.0,
        0.942_943_040,
        -0.170_065_275,
        0.015_672_997,
        0.054_200_722,
    ];
    let found = partial_autocorrelation(&series(1.1, -0.18), 4).unwrap();
    assert_eq!(found.len(), expected.len());
    (0..5).for_each(|lag| assert_near(found[lag], expected[lag], 1e-8));
}

#[test]
fn gaps_are_counted_and_never_read_as_zero() {
    let whole: Vec<f64> = series(0.5, 0.0).iter().map(|x| x + 100.0).collect();
    let padded = [&[f64::NAN; 40][..], &whole].concat();
    let [with, without] = [&padded, &whole].map(|x| augmented_dickey_fuller(x, 2).unwrap());
    assert_eq!((with.omitted, without.omitted), (40, 0));
    assert_near(with.statistic, without.statistic, 1e-9);
    let [with, without] = [&padded, &whole].map(|x| ljung_box(x, 8, 0).unwrap());
    assert_near(with.statistic, without.statistic, 1e-9);
}

#[test]
fn unusable_series_are_refused() {
    let values = series(0.5, 0.0);
    assert_refused(ljung_box(&[2.0; 50], 5, 0), "spread");
    assert_refused(ljung_box(&values, 3, 3), "`lags` is 3");
    assert_refused(ljung_box(&values, usize::MAX, 0), "`lags`");
    assert_refused(partial_autocorrelation(&[], 1), "too few");
    assert_refused(partial_autocorrelation(&[1.0, f64::INFINITY], 0), "index 1");
    assert_refused(augmented_dickey_fuller(&values[..9], 4), "too few");
}
