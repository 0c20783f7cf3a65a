//! Shares of the two horizons, and joint samples.

use reserve_sizing::{Catalogue, Exposure, Horizon, JointSample, Need, size};
use vre_core::{PredictiveDistribution, Probability, Seed};

use crate::support::{assert_near, assert_need, normal, reliability};

const HORIZONS: [Horizon; 2] = [Horizon::DayAhead, Horizon::OneHour];

#[test]
fn shares_and_improvements_scale_the_errors() {
    // The moderate sub-scenario's split for consumption (Pesonen 2024, section 4.4.1).
    let load = Exposure::load(16_000.0)
        .unwrap()
        .with_day_ahead_share(0.25)
        .unwrap();
    assert_eq!(
        HORIZONS.map(|horizon| load.factor_mw(horizon)),
        [-4_000.0, -12_000.0]
    );
    let load = load.with_improvement_at(Horizon::OneHour, 0.75).unwrap();
    let errors = HORIZONS.map(|horizon| load.scale_each(horizon, [normal(0.01, 0.1)]).unwrap());
    let need = Catalogue::new(errors.to_vec())
        .unwrap()
        .need(&[0, 0], reliability(0.97));
    assert_need(
        need.unwrap(),
        Need::of(&normal(-70.0, 500.0), reliability(0.97)).unwrap(),
        0.2,
    );
}

#[test]
fn splitting_a_fleet_between_dependent_vintages_does_not_shrink_the_need() {
    let (error_pu, level) = (normal(0.0, 0.05), reliability(0.97));
    let history_pu: Vec<f64> = (0..5_001)
        .map(|rank| error_pu.quantile(Probability::saturating((f64::from(rank) + 0.5) / 5_001.0)))
        .collect();
    let whole_mw = 2.170_09 * 0.05 * 4_000.0;
    for share in [0.0, 0.25, 0.5, 1.0] {
        let wind = Exposure::generation(4_000.0)
            .unwrap()
            .with_day_ahead_share(share)
            .unwrap();
        let vintages = HORIZONS.map(|horizon| wind.scale(horizon, error_pu).unwrap());
        let independent = size(&vintages, level).unwrap();
        assert_near(independent.up_mw, whole_mw * share.hypot(1.0 - share), 0.2);
        let joint = wind.joint(&history_pu, &history_pu).unwrap();
        // The cases lie 1.1 MW apart at this level.
        assert_near(joint.need(level).unwrap().up_mw, whole_mw, 0.6);
    }
}

#[test]
fn new_margins_keep_the_dependence_and_ties_add_none() {
    let rising: Vec<f64> = (0..20_000).map(f64::from).collect();
    let falling = rising.iter().map(|x| -x * x).collect();
    let std_dev_mw = |first: Vec<f64>, second: Vec<f64>| {
        let joint = JointSample::new(vec![first, second]).unwrap();
        let margins = [normal(0.0, 400.0), normal(0.0, 300.0)];
        let joint = joint.with_margins(&margins, Seed::new(3)).unwrap();
        joint.need(reliability(0.97)).unwrap().down_mw / 2.170_09
    };
    assert_near(std_dev_mw(rising.clone(), rising.clone()), 700.0, 0.5);
    assert_near(std_dev_mw(rising, falling), 100.0, 0.5);
    // The quantile's standard error is 5 MW on this scale.
    assert_near(
        std_dev_mw(vec![0.0; 20_000], vec![0.0; 20_000]),
        500.0,
        20.0,
    );
}

#[test]
fn bad_shares_and_samples_are_named() {
    let wind = Exposure::generation(100.0).unwrap();
    for share in [-0.1, 25.0, f64::NAN] {
        assert!(
            wind.with_day_ahead_share(share)
                .unwrap_err()
                .to_string()
                .contains("share")
        );
        assert!(
            wind.with_improvement(share)
                .unwrap_err()
                .to_string()
                .contains("improvement")
        );
    }
    assert!(Exposure::load(-1.0).is_err() && Exposure::generation(f64::INFINITY).is_err());
    let error = wind.joint(&[0.0, 0.0], &[0.0, f64::NAN]).unwrap_err();
    assert!(
        error.to_string().contains("`one_hour_pu` at index 1"),
        "{error}"
    );
    for errors_mw in [vec![], vec![vec![]], vec![vec![1.0], vec![1.0, 2.0]]] {
        assert!(JointSample::new(errors_mw).is_err());
    }
    assert!(
        JointSample::new(vec![vec![f64::MAX]; 2])
            .unwrap()
            .total()
            .is_err()
    );
}
