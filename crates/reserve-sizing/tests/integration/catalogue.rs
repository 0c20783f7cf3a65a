use proptest::prelude::*;
use rand::RngExt;
use reserve_sizing::{Catalogue, Need};
use vre_core::{Gridded, PredictiveDistribution, Sample, Seed};

use crate::support::{assert_need, normal, reliability, seeded};

/// Student's t with four degrees of freedom at whole MW from −800 to 800.
fn fat_tailed(scale_mw: f64) -> Vec<f64> {
    (-800..=800)
        .map(|mw| (1.0 + (f64::from(mw) / scale_mw).powi(2) / 4.0).powf(-2.5))
        .collect()
}

#[test]
fn fat_tails_agree_with_summing_term_by_term() {
    let mut rng = Seed::new(1).rng();
    let masses: Vec<Vec<Vec<f64>>> = (0..3)
        .map(|_| {
            (0..4)
                .map(|_| fat_tailed(rng.random_range(20.0..120.0)))
                .collect()
        })
        .collect();
    let gridded =
        |masses: &Vec<f64>| Gridded::new(-(masses.len() as f64) / 2.0, 1.0, masses).unwrap();
    let catalogue = Catalogue::new(
        masses
            .iter()
            .map(|error| error.iter().map(gridded).collect())
            .collect(),
    )
    .unwrap();
    let choices = [[0, 1, 2, 3], [3, 1, 0, 2], [2, 2, 1, 0]];
    for (period, need) in catalogue
        .needs(&choices, reliability(0.97))
        .unwrap()
        .into_iter()
        .enumerate()
    {
        let sum = masses
            .iter()
            .zip(choices)
            .fold(vec![1.0], |sum, (error, choice)| {
                let mut next = vec![0.0; sum.len() + 1_600];
                for (shift, mass) in sum.iter().enumerate() {
                    next[shift..]
                        .iter_mut()
                        .zip(&error[choice[period]])
                        .for_each(|(cell, other)| *cell += mass * other);
                }
                next
            });
        assert_need(
            need,
            Need::of(&gridded(&sum), reliability(0.97)).unwrap(),
            0.3,
        );
    }
}

#[test]
fn lumpy_and_certain_periods_keep_the_tolerance() {
    let sample = |values: &[f64]| Sample::new(values).unwrap();
    let catalogue = Catalogue::new(vec![
        vec![sample(&[0.0]), sample(&[-500.3, 100.7])],
        vec![sample(&[0.0]), sample(&[-33.3, 0.0, 77.7])],
    ])
    .unwrap();
    assert_eq!(
        catalogue.need(&[0, 0], reliability(0.97)).unwrap(),
        Need::default()
    );
    assert_need(
        catalogue.need(&[1, 1], reliability(0.97)).unwrap(),
        Need::new(533.6, 178.4).unwrap(),
        1.0,
    );
    let certain = Catalogue::new(vec![vec![sample(&[-4.0])]]).unwrap();
    assert_eq!(
        certain.need(&[0], reliability(0.97)).unwrap(),
        Need::new(4.0, 0.0).unwrap()
    );
}

#[test]
fn point_masses_between_coarse_points_keep_the_tolerance() {
    // Rounding moves each of these most, and a wide alternative keeps the grid coarse.
    for (std_dev_mw, point_mw) in [
        (25.0, 0.0),
        (40.0, 6.0),
        (70.0, 0.0),
        (150.0, 6.0),
        (400.0, 0.0),
    ] {
        let (own, wide, point) = (
            normal(0.0, std_dev_mw),
            normal(0.0, 2_000.0),
            Sample::point(point_mw).unwrap(),
        );
        let mut errors: Vec<Vec<&(dyn PredictiveDistribution + Sync)>> = vec![vec![&point]; 8];
        errors[0] = vec![&own, &wide];
        let need = Catalogue::new(errors)
            .unwrap()
            .need(&[0; 8], reliability(0.97));
        let exact = Need::of(&normal(7.0 * point_mw, std_dev_mw), reliability(0.97));
        assert_need(need.unwrap(), exact.unwrap(), 0.6);
    }
}

#[test]
fn a_bad_choice_is_named() {
    let catalogue = Catalogue::new(vec![vec![normal(0.0, 1.0)]; 2]).unwrap();
    let error = catalogue.need(&[0, 1], reliability(0.97)).unwrap_err();
    assert!(
        error.to_string().contains("`choice` at index 1 is 1"),
        "{error}"
    );
    assert!(catalogue.need(&[0], reliability(0.97)).is_err());
    assert!(
        catalogue
            .needs(&[vec![0, 0], vec![0]], reliability(0.97))
            .is_err()
    );
    assert!(Catalogue::new(vec![vec![normal(0.0, 1.0)], vec![]]).is_err());
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn normal_errors_add_to_a_normal(
        errors in prop::collection::vec(prop::array::uniform3((-3_000.0..3_000.0, -1.0..2.7_f64)), 1..12),
        risk_exponent in -6.0..-0.5_f64,
    ) {
        let level = reliability(1.0 - 10.0_f64.powf(risk_exponent));
        let alternatives = errors.iter().map(|error| error.map(|(mean, log)| normal(mean / 10.0, 10.0_f64.powf(log))).to_vec());
        let catalogue = Catalogue::new(alternatives.collect()).unwrap();
        for chosen in 0..3 {
            let add = |(mean, sigma): (f64, f64), error: &[(f64, f64); 3]| (mean + error[chosen].0 / 10.0, sigma.hypot(10.0_f64.powf(error[chosen].1)));
            let (mean, sigma) = errors.iter().fold((0.0, 0.0), add);
            let need = catalogue.need(&vec![chosen; errors.len()], level).unwrap();
            assert_need(need, Need::of(&normal(mean, sigma), level).unwrap(), 1.0);
        }
    }
}
