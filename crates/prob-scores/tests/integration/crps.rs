use prob_scores::*;
use vre_core::statrs::distribution::Normal;
use vre_core::{Gridded, Probability, Sample};

#[test]
fn scores_match_derivations() {
    let close = |a: Result<f64>, b: f64| assert!((a.unwrap() - b).abs() < 1e-10);
    // (40 + 30) / 2 − (10 + 10) / 8
    close(crps_ensemble(&[20.0, 10.0], 50.0), 32.5);
    let sample = Sample::new(&[20.0, 10.0]).unwrap();
    close(crps(&sample, 50.0), 32.5);
    close(crps_sample(&sample, 50.0), 32.5);
    // Uniform on 0 to 1: (y³ + (1 − y)³) / 3.
    let uniform = Gridded::new(0.0, 0.25, &[1.0; 4]).unwrap();
    close(crps(&uniform, 0.3), 0.37 / 3.0);
    close(crps_gridded(&uniform, 0.3), 0.37 / 3.0);
    let at_the_mean = (2f64.sqrt() - 1.0) / std::f64::consts::PI.sqrt();
    close(crps(&Normal::standard(), 0.0), at_the_mean);
    close(
        quantile_score(3.0, 1.0, Probability::new(0.9).unwrap()),
        0.2,
    );
    close(bias(&[1.0, 5.0], &[4.0, 4.0]), 1.0);
    close(mae(&[1.0, 5.0], &[4.0, 4.0]), 2.0);
    close(rmse(&[1.0, 5.0], &[4.0, 4.0]), 5f64.sqrt());
}
