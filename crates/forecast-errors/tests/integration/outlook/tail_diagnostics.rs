use forecast_errors::TailDiagnostics;

use crate::support::{assert_near, level};

#[test]
fn laplace_errors_have_their_known_tails() {
    // The standard Laplace distribution: quantile ln 2p below the median,
    // variance 2, kurtosis 6. The normal's 0.1 % quantile is −3.0902 σ.
    let lower = (0..100_000).map(|i| ((f64::from(i) + 0.5) / 100_000.0).ln());
    let errors: Vec<f64> = lower.flat_map(|x| [10.0 + x, 10.0 - x]).collect();
    let tails = TailDiagnostics::new(&errors).unwrap();
    assert_near(tails.kurtosis.unwrap(), 6.0, 0.02);
    assert_near(tails.skewness.unwrap(), 0.0, 1e-9);
    let normal_reach = 3.0902 * 2.0_f64.sqrt();
    for (quantile, side) in [(tails.quantiles[0], -1.0), (tails.quantiles[3], 1.0)] {
        assert_near(quantile.observed, 10.0 - side * 0.002_f64.ln(), 0.01);
        assert_near(quantile.normal, 10.0 + side * normal_reach, 1e-3);
        assert_near(
            quantile.share_beyond_normal,
            0.5 * (-normal_reach).exp(),
            2e-5,
        );
    }
}

#[test]
fn equal_errors_have_no_shape() {
    let tails = TailDiagnostics::new(&[5.0; 3]).unwrap();
    assert_eq!((tails.std_dev, tails.kurtosis), (0.0, None));
    let lowest = tails.quantiles[0];
    assert_eq!(
        (lowest.observed, lowest.normal, lowest.share_beyond_normal),
        (5.0, 5.0, 0.0)
    );
}

#[test]
fn bad_input_is_refused_by_name() {
    for (errors, at, words) in [
        (&[1.0][..], 0.5, "at least 2"),
        (&[1.0, f64::NAN], 0.5, "`errors` at index 1"),
        (&[1e200, 1.0], 0.5, "`errors` at index 0"),
        (&[1.0, 2.0], 1.0, "`levels` at index 0"),
    ] {
        let error = TailDiagnostics::at_levels(errors, &[level(at)]).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
