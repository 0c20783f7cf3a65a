//! Power curves at the edges: cut-out, gaps, storms and bad input.

use vre_core::{Series, Step, TimeAxis};
use vre_sim::wind::{
    Air, PowerCurve, Shear, Smoothing, SpecificRating, StormShutdown, TurbineModel,
};

use super::{assert_all_near, assert_near, assert_refused, uniform};

fn ramp() -> PowerCurve {
    PowerCurve::from_table(&[3.0, 12.0, 25.0], &[0.0, 2.0, 2.0], 25.0).unwrap()
}

#[test]
fn there_is_no_power_beyond_the_cut_out() {
    assert_eq!(
        ramp().power_pu(&[0.0, 7.5, 25.0, 26.0]).unwrap(),
        [0.0, 0.5, 1.0, 0.0]
    );
}

#[test]
fn the_cut_out_is_stated_apart_from_the_table() {
    let curve = |cut_out_ms| {
        PowerCurve::from_table(&[3.0, 13.0, 16.5], &[0.0, 2.0, 2.0], cut_out_ms).unwrap()
    };
    assert_eq!(
        curve(25.0).power_pu(&[20.0, 25.0, 25.1]).unwrap(),
        [1.0, 1.0, 0.0]
    );
    assert_eq!(curve(8.0).power_pu(&[8.0, 8.1]).unwrap(), [0.5, 0.0]);
}

#[test]
fn crowded_points_are_joined_by_straight_lines() {
    let mut speeds = uniform(1, 400, 4.0, 6.0);
    speeds.sort_by(f64::total_cmp);
    let powers = uniform(2, 400, 0.0, 1.0);
    let curve = PowerCurve::from_points(&speeds, &powers).unwrap();
    assert_all_near(&curve.power_pu(&speeds).unwrap(), &powers, 1e-12);
    for (x, y) in speeds.windows(2).zip(powers.windows(2)) {
        assert_near(
            curve.power_pu_at(x[0].midpoint(x[1])),
            y[0].midpoint(y[1]),
            1e-6,
        );
    }
}

#[test]
fn a_missing_speed_gives_missing_power() {
    let power = ramp().power_pu(&[12.0, f64::NAN, 12.0]).unwrap();
    assert!(power[0] == 1.0 && power[1].is_nan() && power[2] == 1.0);
}

#[test]
fn a_megawatt_through_a_leap_year_gives_8784_mwh() {
    let wind = Series::new(TimeAxis::year(2024, Step::HOUR).unwrap(), vec![7.5; 8_784]).unwrap();
    assert_eq!(
        ramp().power_mw(&wind, 2.0).unwrap().energy_mwh().unwrap(),
        8_784.0
    );
}

#[test]
fn turbines_stay_stopped_until_the_storm_eases() {
    let turbine = StormShutdown::new(ramp(), 25.0, 20.0).unwrap();
    assert!(ramp().is_memoryless() && !turbine.is_memoryless());
    let power = turbine.power_pu(&[23.0, 26.0, 23.0, 20.0, 23.0]).unwrap();
    assert_eq!(power, [1.0, 0.0, 0.0, 1.0, 1.0]);
    let after_gap = turbine.power_pu(&[f64::NAN, 23.0, 15.0, 23.0]).unwrap();
    assert!(after_gap[1].is_nan() && after_gap[2..] == [1.0, 1.0]);
}

#[test]
fn wakes_cost_most_below_the_rated_speed() {
    let speeds = [7.5 / 0.9, 14.0, 25.0, 26.0];
    let slowed = ramp()
        .with_wake_deficit(0.1)
        .unwrap()
        .power_pu(&speeds)
        .unwrap();
    assert_all_near(&slowed, &[0.5, 1.0, 1.0, 0.0], 1e-12);
    assert_near(
        ramp().with_losses(0.1).unwrap().power_pu_at(14.0),
        0.9,
        1e-12,
    );
}

#[test]
fn a_mixed_curve_is_the_weighted_mean_even_at_its_steps() {
    let (a, b) = (
        ramp(),
        SpecificRating::default()
            .with_cut_off_ms(20.0, 0.0)
            .unwrap()
            .curve(),
    );
    let mixed = PowerCurve::mixed(&[(&a, 300.0), (&b, 100.0)]).unwrap();
    for speed in uniform(1, 500, 0.0, 30.0)
        .into_iter()
        .chain([3.0, 20.0, 25.0])
    {
        let expected = 0.75 * a.power_pu_at(speed) + 0.25 * b.power_pu_at(speed);
        assert_near(mixed.power_pu_at(speed), expected, 1e-12);
    }
    let [mixed, a, b] =
        [mixed, a, b].map(|curve| curve.smoothed(Smoothing::AREA).power_pu_at(18.0));
    assert_near(mixed, 0.75 * a + 0.25 * b, 1e-9);
}

#[test]
fn any_chain_of_changes_leaves_a_valid_curve() {
    for seed in 0..60 {
        let u = uniform(seed, 9, 0.0, 1.0);
        let start = if seed % 2 == 0 {
            let turbine = SpecificRating::new(50.0 + 1_950.0 * u[0])
                .unwrap()
                .with_cut_in_ms(10.0 * u[1]);
            turbine
                .unwrap()
                .with_cut_off_ms(13.0 + 30.0 * u[2], 2.0 * u[3])
                .unwrap()
                .curve()
        } else {
            PowerCurve::from_table(&[9.0 * u[0], 10.0, 11.0], &u[1..4], 9.0 + 20.0 * u[4]).unwrap()
        };
        let curve = start
            .at_air_density(0.5 + 1.5 * u[4])
            .unwrap()
            .with_wake_deficit(0.5 * u[5])
            .unwrap();
        let smoothing = Smoothing::new(u[6], u[7].powi(3))
            .unwrap()
            .with_offset_ms(20.0 * u[8] - 10.0);
        for curve in [curve.smoothed(smoothing.unwrap()), curve] {
            assert_eq!(
                PowerCurve::from_points(curve.speeds_ms(), curve.powers_pu()).unwrap(),
                curve
            );
        }
    }
}

#[test]
fn bad_input_is_named() {
    let table = PowerCurve::from_table;
    assert_refused(table(&[], &[], 25.0), "empty");
    assert_refused(table(&[3.0], &[1.0], 25.0), "at least 2");
    assert_refused(table(&[3.0, 3.0], &[0.0, 1.0], 25.0), "must rise");
    assert_refused(
        table(&[3.0, 9.0], &[0.0, f64::NAN], 25.0),
        "`power` at index 1",
    );
    assert_refused(table(&[3.0, 9.0], &[0.0, 0.0], 25.0), "largest power");
    assert_refused(table(&[3.0, 9.0], &[0.0, 1.0], 3.0), "cut_out_ms");
    assert_refused(ramp().power_pu(&[1.0, -1.0]), "index 1");
    assert_refused(ramp().power_pu(&[f64::INFINITY]), "finite");
    assert_refused(ramp().power_pu_into(&[1.0], &mut []), "power_pu");
    assert_refused(StormShutdown::new(ramp(), 20.0, 25.0), "restart_ms");
    assert_refused(
        SpecificRating::default().with_power_coefficient(0.6),
        "power_coefficient",
    );
    assert_refused(Air::new(1_013.0, 15.0), "pressure_pa");
    assert_refused(
        Shear::logarithmic(2.0).unwrap().speed_ratio(1.0, 100.0),
        "roughness",
    );
    assert_refused(Smoothing::new(f64::NAN, 0.1), "constant_ms");
}
