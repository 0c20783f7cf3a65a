//! Downscaling of hourly wind.

use vre_core::{Seed, Series, Step};
use vre_sim::fluctuation::FluctuationParams;
use vre_sim::variability::{Statistics, describe, ramps};

use super::{assert_all_near, assert_near, assert_refused, hourly, uniform};

fn downscale(params: FluctuationParams, speeds: &Series, step: Step) -> Series {
    params
        .build()
        .unwrap()
        .downscale(speeds, step, Seed::new(7))
        .unwrap()
}

fn steady_ramps(params: FluctuationParams) -> (Vec<f64>, Statistics) {
    let fine = downscale(params, &hourly(vec![10.0; 4_000]), Step::FIVE_MINUTES);
    let changes = ramps(fine.values(), 1).unwrap();
    let statistics = describe(&changes).unwrap();
    (changes, statistics)
}

#[test]
fn hourly_means_stay_and_speeds_are_never_negative() {
    let speeds: Vec<f64> = uniform(1, 500, -3.0, 20.0)
        .iter()
        .map(|speed| speed.max(0.0))
        .collect();
    for step in [Step::FIVE_MINUTES, Step::QUARTER_HOUR, Step::HOUR] {
        let fine = downscale(FluctuationParams::offshore(), &hourly(speeds.clone()), step);
        assert!(fine.values().iter().all(|&speed| speed >= 0.0));
        assert_all_near(
            fine.resample_mean(Step::HOUR).unwrap().values(),
            &speeds,
            1e-9,
        );
    }
}

#[test]
fn without_fluctuations_a_steady_rise_is_a_straight_line() {
    let calm = FluctuationParams::new().with_std_dev(0.0, 0.0);
    let fine = downscale(
        calm,
        &hourly((1..=41).map(f64::from).collect()),
        Step::QUARTER_HOUR,
    );
    assert_all_near(
        &fine.values()[80..84],
        &[20.625, 20.875, 21.125, 21.375],
        1e-9,
    );
}

#[test]
fn ramps_have_the_size_of_the_autoregression_and_no_jump_on_the_hour() {
    let (changes, onshore) = steady_ramps(FluctuationParams::onshore());
    // An autoregression's steps have variance 2σ²(1 − φ). Removing the hourly means takes a few per cent off.
    let free = 0.65 * (2.0 * (1.0 - (-1.0_f64 / 12.0).exp())).sqrt();
    assert_near(onshore.std_dev / free, 0.97, 0.03);
    assert!(onshore.kurtosis.unwrap() > 4.5);
    let on_the_hour: Vec<f64> = changes.into_iter().skip(11).step_by(12).collect();
    assert_near(
        describe(&on_the_hour).unwrap().std_dev / onshore.std_dev,
        1.0,
        0.08,
    );

    let relative = |params| steady_ramps(params).1.std_dev / onshore.std_dev;
    assert_near(relative(FluctuationParams::offshore()), 0.9 / 0.65, 1e-9);
    assert_near(
        relative(FluctuationParams::onshore().with_farm_count(25.0)),
        0.2,
        1e-9,
    );
}

#[test]
fn quarter_hours_are_the_means_of_five_minutes() {
    let at = |step| downscale(FluctuationParams::offshore(), &hourly(vec![12.0; 50]), step);
    let means = at(Step::FIVE_MINUTES)
        .resample_mean(Step::QUARTER_HOUR)
        .unwrap();
    assert_all_near(at(Step::QUARTER_HOUR).values(), means.values(), 1e-9);
}

#[test]
fn gaps_stay_where_they_are() {
    let speeds = hourly(vec![f64::NAN, 8.0, f64::NAN, f64::NAN, 9.0, 7.0]);
    let fine = downscale(FluctuationParams::new(), &speeds, Step::QUARTER_HOUR);
    assert!((0..24).all(|i| fine.values()[i].is_nan() == speeds.values()[i / 4].is_nan()));
    assert!(
        downscale(
            FluctuationParams::new(),
            &hourly(vec![]),
            Step::QUARTER_HOUR
        )
        .is_empty()
    );
}

#[test]
fn a_fit_recovers_the_strength() {
    let speeds = hourly(
        (0..4_000)
            .map(|h| 9.0 + 4.0 * (f64::from(h) / 9.0).sin())
            .collect(),
    );
    let fine = downscale(
        FluctuationParams::new().with_std_dev(0.3, 0.1),
        &speeds,
        Step::QUARTER_HOUR,
    );
    let mut values = fine.values()[1..].to_vec();
    values[50] = f64::NAN;
    let measured =
        Series::starting_at(fine.axis().get(1).unwrap(), Step::QUARTER_HOUR, values).unwrap();
    assert_refused(FluctuationParams::new().fit(&measured), "index 50");
    let found = FluctuationParams::new()
        .with_omit_missing(true)
        .fit(&measured)
        .unwrap();
    assert_near(found.std_dev_ms(10.0), 1.3, 0.04);
    assert_eq!(found.omitted_hours(), 1);
}

#[test]
fn bad_input_is_named() {
    let (params, speeds) = (FluctuationParams::new(), hourly(vec![5.0; 30]));
    let model = params.build().unwrap();
    let refused = |speeds: &Series, seconds, words| {
        assert_refused(
            model.downscale(
                speeds,
                Step::from_seconds(seconds).unwrap(),
                Seed::default(),
            ),
            words,
        );
    };
    refused(&speeds, 420, "whole multiple");
    refused(&hourly(vec![5.0, -1.0]), 300, "index 1");
    refused(&hourly(vec![5.0; 30_000]), 1, "number of periods");
    assert_refused(
        params.with_degrees_of_freedom(2.0).build(),
        "degrees_of_freedom",
    );
    assert_refused(params.with_farm_count(0.0).build(), "farm_count");
    assert_refused(params.fit(&speeds), "below an hour");
}
