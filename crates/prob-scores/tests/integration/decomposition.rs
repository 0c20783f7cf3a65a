//! Hersbach's decomposition.

use prob_scores::*;
use vre_core::statrs::distribution::Normal;

use crate::support::{assert_all_close, assert_close, mean, normal_draws};

fn terms(parts: CrpsDecomposition) -> [f64; 5] {
    [
        parts.crps,
        parts.reliability,
        parts.resolution,
        parts.uncertainty,
        parts.potential,
    ]
}

#[test]
fn uncertainty_of_three_observations() {
    // (1 + 3 + 2)/9
    assert_close(crps_uncertainty(&[1.0, 2.0, 4.0]).unwrap(), 2.0 / 3.0);
    assert_eq!(crps_uncertainty(&[5.0]).unwrap(), 0.0);
}

#[test]
fn a_worked_example_with_an_outlier_on_each_side() {
    // Members 0 and 2; observed −1, 1, 2 and 5. Mean lengths and frequencies:
    //   below the members  g = 1, o = 1/4, p = 0
    //   between them       g = 2, o = 3/8, p = 1/2
    //   above them         g = 3, o = 3/4, p = 1
    // Reliability Σ g (o − p)² = 9/32, potential Σ g o (1 − o) = 39/32, uncertainty 19/16.
    let parts = crps_decomposition(&[2.0, 0.0].repeat(4), 2, &[-1.0, 1.0, 2.0, 5.0]).unwrap();
    assert_all_close(
        &terms(parts),
        &[48.0, 9.0, -1.0, 38.0, 39.0].map(|x| x / 32.0),
    );
    assert_eq!(parts.case_count, 4);
}

#[test]
fn perfect_forecasts_resolve_all_uncertainty() {
    let parts = crps_decomposition(&[0.0, 0.0, 0.0, 0.0, 3.0, 3.0], 2, &[0.0, 0.0, 3.0]).unwrap();
    assert_all_close(&terms(parts), &[0.0, 0.0, 2.0 / 3.0, 2.0 / 3.0, 0.0]);
}

#[test]
fn bias_costs_reliability_and_knowledge_gives_resolution() {
    let (signal, noise) = (normal_draws(5000, 1), normal_draws(5000, 2));
    let decompose = |shift: f64| {
        let mut decomposer = CrpsDecomposer::new(40).unwrap();
        for (signal, noise) in signal.iter().zip(&noise) {
            decomposer
                .push_distribution(&Normal::new(signal + shift, 1.0).unwrap(), signal + noise)
                .unwrap();
        }
        decomposer.decomposition().unwrap()
    };
    // A calibrated normal forecast scores σ/√π: σ is 1 for this one, and √2 for climatology.
    let calibrated = decompose(0.0);
    assert!(calibrated.reliability < 0.002);
    assert!(
        (calibrated.resolution - (2_f64.sqrt() - 1.0) / std::f64::consts::PI.sqrt()).abs() < 0.02
    );
    assert!(decompose(1.0).reliability > 0.2);
}

#[test]
fn merged_and_grouped_parts_equal_those_made_at_once() {
    let (members, observed) = (normal_draws(7 * 100, 1), normal_draws(100, 2));
    let whole = crps_decomposition(&members, 7, &observed).unwrap();
    assert_close(
        whole.crps,
        mean(&crps_ensemble_batch(&members, 7, &observed).unwrap()),
    );

    let (mut early, mut late) = (
        CrpsDecomposer::new(7).unwrap(),
        CrpsDecomposer::new(7).unwrap(),
    );
    early
        .push_batch(&members[..7 * 30], &observed[..30])
        .unwrap();
    for case in 30..100 {
        late.push(&members[7 * case..][..7], observed[case])
            .unwrap();
    }
    let is_late: Vec<bool> = (0..100).map(|case| case >= 30).collect();
    let groups = crps_decomposition_by_group(&members, 7, &observed, &is_late).unwrap();
    assert_eq!(groups[&false], early.decomposition().unwrap());
    assert_eq!(groups[&true], late.decomposition().unwrap());

    late.merge(&early).unwrap();
    assert_all_close(&terms(late.decomposition().unwrap()), &terms(whole));
}

#[test]
fn a_refused_batch_adds_nothing() {
    let mut decomposer = CrpsDecomposer::new(1).unwrap();
    assert!(
        decomposer
            .push_batch(&[1.0, f64::NAN], &[0.0, 0.0])
            .is_err()
    );
    assert_eq!(decomposer, CrpsDecomposer::new(1).unwrap());
}
