use proptest::prelude::*;
use vre_core::{Features, Moments, normal, stats};

use crate::level;

#[test]
fn moments_of_a_bernoulli_sample() {
    // With p = 1/4 and q = 3/4: skewness (q − p)/√(pq), kurtosis 1/(pq) − 3.
    let moments = Moments::of(&[0.0, 0.0, 1.0, 0.0].repeat(5)).unwrap();
    assert!((moments.skewness().unwrap() - 2.0 / 3f64.sqrt()).abs() < 1e-12);
    assert!((moments.kurtosis().unwrap() - 7.0 / 3.0).abs() < 1e-12);
    assert_eq!(Moments::of(&[0.1; 30]).unwrap().kurtosis(), None);
}

#[test]
fn quantiles_interpolate_and_correlation_is_pearsons() {
    assert_eq!(
        stats::quantile(&[8.0, 1.0, 2.0, 4.0], level(0.75)).unwrap(),
        5.0
    );
    assert_eq!(stats::median(&[8.0, 1.0, 2.0, 4.0]).unwrap(), 3.0);
    let r = stats::correlation(&[1.0, 2.0, 3.0], &[1.0, 3.0, 2.0]).unwrap();
    assert!((r - 0.5).abs() < 1e-15);
    assert!(stats::correlation(&[0.1; 3], &[1.0, 3.0, 2.0]).is_err());
}

#[test]
fn the_normal_functions_match_tables() {
    assert!((normal::quantile(level(0.975)) - 1.959_963_984_540_054).abs() < 1e-13);
    assert!((normal::cdf(-6.0) / 9.865_876_450_377e-10 - 1.0).abs() < 1e-11);
}

#[test]
fn errors_name_the_place_of_a_gap() {
    let message = stats::mean(&[1.0, f64::NAN]).unwrap_err().to_string();
    assert_eq!(
        message,
        "`values` at index 1 is NaN, but must be a finite number"
    );
    assert_eq!(stats::omit_missing(&[1.0, f64::NAN]), (vec![1.0], 1));
    let error = Features::from_columns(&[[1.0, 2.0, 3.0], [1.0, 2.0, f64::NAN]]).unwrap_err();
    assert!(error.to_string().contains("row 2, column 1"));
    assert!(Features::from_flat(vec![1.0; 5], 2).is_err());
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn merging_equals_one_pass(
        first in prop::collection::vec(-10.0..10f64, 0..30),
        second in prop::collection::vec(0.0..50f64, 3..30),
    ) {
        let mut merged = Moments::of(&first).unwrap();
        merged.merge(&Moments::of(&second).unwrap());
        let whole = Moments::of(&[first, second].concat()).unwrap();
        for statistic in [Moments::mean, Moments::variance, Moments::skewness, Moments::kurtosis] {
            prop_assert!((statistic(&merged).unwrap() - statistic(&whole).unwrap()).abs() < 1e-9);
        }
    }
}
