//! Agreement with windpowerlib (values from `tests/reference/wind_against_windpowerlib.py`) and with closed forms.

use std::f64::consts::PI;

use serde_json::Value;
use vre_core::normal;
use vre_sim::wind::{
    Air, PowerCurve, Shear, Smoothing, SpecificRating, TurbineModel, WindAtHeight,
    standard_air_speeds_ms,
};

use super::{assert_all_near, assert_near, fixture, numbers};

fn turbine() -> (PowerCurve, Vec<f64>, Value) {
    let reference = fixture("windpowerlib");
    let table = |name| numbers(&reference["table"][name]);
    let curve = PowerCurve::from_table(&table("speeds"), &table("powers"), 25.0).unwrap();
    (curve, numbers(&reference["speeds"]), reference)
}

#[track_caller]
fn assert_curve(curve: &PowerCurve, points: &Value, tolerance: f64) {
    let found = curve.power_pu(&numbers(&points["speeds"])).unwrap();
    assert_all_near(&found, &numbers(&points["powers"]), tolerance);
}

#[test]
fn tables_and_wakes_agree_with_windpowerlib() {
    let (curve, speeds, reference) = turbine();
    assert_all_near(
        &curve.power_pu(&speeds).unwrap(),
        &numbers(&reference["plain"]),
        1e-12,
    );
    let farm = curve.with_wake_efficiency(&[3.0, 7.5, 25.0], &[0.8, 0.85, 1.0]);
    assert_curve(&farm.unwrap(), &reference["wakes"], 1e-12);
}

#[test]
fn smoothing_agrees_with_windpowerlib() {
    // The library sums blocks of 0.01 m/s, which misplaces the cut-out by half a block.
    let (curve, _, reference) = turbine();
    assert_curve(
        &curve.smoothed(Smoothing::new(0.0, 0.12).unwrap()),
        &reference["turbulence"],
        1e-3,
    );
    assert_curve(&curve.smoothed(Smoothing::AREA), &reference["area"], 1e-3);
}

#[test]
fn density_agrees_with_windpowerlib_but_leaves_the_cut_out() {
    let (curve, speeds, reference) = turbine();
    let running = speeds.partition_point(|&speed| speed < 22.0);
    for (density, name) in [(1.1, "thin_air"), (1.4, "dense_air")] {
        let moved = curve.at_air_density(density).unwrap();
        let found = moved.power_pu(&speeds[..running]).unwrap();
        assert_all_near(&found, &numbers(&reference[name])[..running], 1e-12);
        assert_eq!(moved.power_pu(&[25.0, 25.01]).unwrap(), [1.0, 0.0]);
    }
    // The library takes pressure to fall by 1 hPa in 8 m.
    let hub = Air::new(100_500.0, 5.0).unwrap().above(140.0).unwrap();
    assert_near(
        hub.density_kgm3(),
        reference["density_kgm3"].as_f64().unwrap(),
        1e-3,
    );
}

#[test]
fn specific_rating_agrees_with_windpowerlib() {
    let (_, speeds, reference) = turbine();
    let curve = SpecificRating::default()
        .with_air_density_kgm3(1.3)
        .unwrap()
        .curve();
    let rated_w = 300.0 * PI * 50.0 * 50.0;
    for (speed, power_w) in speeds.into_iter().zip(numbers(&reference["constant_cp_w"])) {
        if (3.0..21.0).contains(&speed) {
            assert_near(curve.power_pu_at(speed), (power_w / rated_w).min(1.0), 1e-4);
        }
    }
    assert_all_near(
        &curve.power_pu(&[2.9, 21.0, 22.0, 23.0]).unwrap(),
        &[0.0, 1.0, 0.5, 0.0],
        1e-12,
    );
}

#[test]
fn profiles_agree_with_windpowerlib() {
    let (_, speeds, reference) = turbine();
    for (shear, name) in [
        (Shear::default(), "hellman"),
        (Shear::logarithmic(0.15).unwrap(), "logarithmic"),
    ] {
        assert_all_near(
            &shear.speeds_ms(&speeds, 10.0, 140.0).unwrap(),
            &numbers(&reference[name]),
            1e-12,
        );
    }
}

#[test]
fn a_smoothed_step_is_the_normal_distribution_function() {
    let step = PowerCurve::from_points(&[10.0, 90.0], &[1.0, 1.0]).unwrap();
    let smoothed = step.smoothed(Smoothing::default().with_offset_ms(1.5).unwrap());
    for speed in [6.0, 8.5, 9.0, 12.0] {
        let expected = normal::cdf((speed + 1.5 - 10.0) / (0.35 + 0.075 * speed));
        assert_near(smoothed.power_pu_at(speed), expected, 1e-8);
    }
}

#[test]
fn air_follows_the_standard_atmosphere() {
    // The International Standard Atmosphere: 1.2250 kg/m³ at sea level; 89,875 Pa and 1.1116 kg/m³ at 1 km.
    let sea = Air::new(101_325.0, 15.0).unwrap();
    assert_near(sea.density_kgm3(), 1.225, 1e-4);
    assert_near(sea.above(1_000.0).unwrap().pressure_pa(), 89_875.0, 1.0);
    assert_near(sea.above(1_000.0).unwrap().density_kgm3(), 1.111_6, 1e-4);
    let b = (sea.above(140.0).unwrap().pressure_pa() - 300.0) / 101_325.0;
    assert_near(sea.model_level_height_m(300.0, b).unwrap(), 140.0, 0.7);
    assert_all_near(
        &standard_air_speeds_ms(&[10.0], &[1.225 * 1.331]).unwrap(),
        &[11.0],
        1e-12,
    );
}

#[test]
fn two_levels_give_the_exponent() {
    let exponent = |low, high| {
        let level = |speed, height| WindAtHeight::new(speed, height).unwrap();
        Shear::through(level(low, 40.0), level(high, 160.0))
            .unwrap()
            .exponent()
            .unwrap()
    };
    assert_near(exponent(4.0, 8.0), 0.5, 1e-12);
    assert_eq!((exponent(0.0, 8.0), exponent(1e-9, 8.0)), (1.0 / 7.0, 2.0));
}
