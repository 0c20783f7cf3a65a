//! Fits to simulated data recover what made the data.

use vre_sim::wind::{PowerCurve, Smoothing, SmoothingParams, SpecificRating, TurbineModel};

use super::{assert_near, assert_refused, uniform};

/// Weibull speeds with scale 9 m/s and shape 2.
fn speeds(count: usize) -> Vec<f64> {
    let levels = uniform(1, count, 0.0, 1.0);
    levels
        .iter()
        .map(|p| 9.0 * (-(1.0 - p).ln()).sqrt())
        .collect()
}

#[test]
fn smoothing_is_recovered_despite_noise_and_outages() {
    let truth = Smoothing::new(0.6, 0.11)
        .unwrap()
        .with_offset_ms(-0.8)
        .unwrap();
    let wind = speeds(3_000);
    let mut power = PowerCurve::default()
        .smoothed(truth)
        .power_pu(&wind)
        .unwrap();
    for (i, (power, noise)) in power
        .iter_mut()
        .zip(uniform(2, 3_000, -0.01, 0.01))
        .enumerate()
    {
        *power = if i % 20 == 0 { 0.0 } else { *power + noise };
    }
    for weighted in [true, false] {
        let params = SmoothingParams::new(PowerCurve::default()).with_density_weights(weighted);
        let found = params.fit(&wind, &power).unwrap();
        assert_near(found.constant_ms(), 0.6, 0.06);
        assert_near(found.intensity(), 0.11, 0.006);
        assert_near(found.offset_ms(), -0.8, 0.03);
    }
}

#[test]
fn the_zero_turbulence_turbine_is_recovered() {
    let start = SpecificRating::new(250.0).unwrap();
    let truth = start
        .with_power_coefficient(0.41)
        .unwrap()
        .with_cut_in_ms(3.6)
        .unwrap();
    let published = truth.curve().smoothed(Smoothing::new(0.0, 0.1).unwrap());
    let found = start.fit_zero_turbulence(&published, 0.1).unwrap();
    assert_near(found.power_coefficient(), 0.41, 1e-3);
    assert_near(found.cut_in_ms(), 3.6, 0.02);
    let too_small_a_rotor = SpecificRating::new(600.0).unwrap();
    assert_refused(
        too_small_a_rotor.fit_zero_turbulence(&published, 0.1),
        "power_coefficient",
    );
}

#[test]
fn an_area_curve_is_recovered_from_observations() {
    let (truth, wind) = (
        PowerCurve::default().smoothed(Smoothing::AREA),
        speeds(5_000),
    );
    let found =
        PowerCurve::from_observations(&wind, &truth.power_pu(&wind).unwrap(), 40.0).unwrap();
    for speed in uniform(3, 100, 0.0, 20.0) {
        assert_near(found.power_pu_at(speed), truth.power_pu_at(speed), 0.003);
    }
}

#[test]
fn bad_observations_are_named() {
    let params = SmoothingParams::new(PowerCurve::default());
    assert_refused(
        params.fit(&[5.0, f64::NAN], &[0.1, 0.1]),
        "`wind_speed_ms` at index 1",
    );
    assert_refused(params.fit(&[5.0; 20], &[850.0; 20]), "power_pu");
    assert_refused(params.fit(&[5.0], &[0.1]), "at least 10");
    assert_refused(
        PowerCurve::from_observations(&[0.0], &[0.0], 25.0),
        "bins with wind",
    );
}
