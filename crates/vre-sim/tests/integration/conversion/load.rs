//! The stochastic load.

use vre_core::{Seed, Series, Step, TimeAxis, stats};
use vre_sim::load::{LoadParams, LoadShape};
use vre_sim::variability::{autocorrelation, describe, ramps};

use super::{assert_all_near, assert_near, assert_refused, hourly};

fn years(count: usize) -> TimeAxis {
    TimeAxis::new(
        "2023-01-01T00:00Z".parse().unwrap(),
        Step::HOUR,
        count * 8_766,
    )
    .unwrap()
}

#[test]
fn the_default_shape_is_near_published_nordic_consumption() {
    // Flex4RES, table VII and figure 12, for 2012: RSD 0.20, percentiles 33.1 and 64.8 GW, lag-one correlation 0.986.
    let load = LoadShape::new()
        .build(47.3)
        .unwrap()
        .simulate(years(10), Seed::new(1))
        .unwrap();
    let found = describe(load.values()).unwrap();
    assert_near(found.mean, 47.3, 0.5);
    assert_near(found.relative_std_dev.unwrap(), 0.20, 0.02);
    assert_all_near(&[found.p05, found.p95], &[33.1, 64.8], 2.0);
    assert_near(autocorrelation(load.values(), 1).unwrap()[1], 0.986, 0.005);
}

#[test]
fn the_profile_follows_the_local_clock_and_week() {
    let shape = LoadShape::new()
        .with_seasonal_swing(0.0)
        .with_time_zone("Europe/Helsinki");
    let load = shape.build(100.0).unwrap().expected_mw(years(1)).unwrap();
    let at = |time: &str| load.at(time.parse().unwrap()).unwrap();
    assert_near(
        at("2023-01-11T07:00+02:00"),
        at("2023-07-12T07:00+03:00"),
        1e-9,
    );
    let (friday, saturday) = (at("2023-01-13T12:00+02:00"), at("2023-01-14T12:00+02:00"));
    assert_near((friday / saturday).ln(), 2.0 * 0.075, 0.001);
    assert_near(stats::mean(load.values()).unwrap(), 100.0, 0.05);
}

#[test]
fn short_steps_follow_the_hourly_profile_and_seeds_repeat() {
    let model = LoadShape::new().build(100.0).unwrap();
    let [hours, quarters] =
        [Step::HOUR, Step::QUARTER_HOUR].map(|step| TimeAxis::year(2024, step).unwrap());
    let means = model
        .expected_mw(quarters)
        .unwrap()
        .resample_mean(Step::HOUR)
        .unwrap();
    assert_all_near(
        means.values(),
        model.expected_mw(hours).unwrap().values(),
        0.5,
    );
    let run = |seed| model.simulate(hours, Seed::new(seed)).unwrap();
    assert!(run(1) == run(1) && run(1) != run(2));
}

#[test]
fn the_first_hour_already_has_the_full_spread() {
    let model = LoadShape::new().with_peak_day(0.0).build(100.0).unwrap();
    let first = |run| {
        model
            .simulate(years(1).slice(0..1), Seed::new(run))
            .unwrap()
            .values()[0]
            .ln()
    };
    let logs: Vec<f64> = (0..4_000).map(first).collect();
    assert_near(stats::std_dev(&logs).unwrap(), 0.06 * 1.6_f64.sqrt(), 0.003);
}

#[test]
fn a_fit_recovers_the_model_despite_gaps_and_spikes() {
    let truth = LoadShape::new()
        .with_peak_day(200.0)
        .with_noise(0.04)
        .with_spell_hours(60.0)
        .build(500.0)
        .unwrap();
    // An extra half year must not pull the mean towards its season.
    let axis = years(9).slice(0..74_000);
    let mut values = truth.simulate(axis, Seed::new(3)).unwrap().into_values();
    values[1_000..1_100].fill(f64::NAN);
    (values[5], values[20_000]) = (0.0, 9_000.0);
    let measured = Series::new(axis, values).unwrap();
    assert_refused(LoadParams::new().fit(&measured), "index 1000");

    let found = LoadParams::new()
        .with_omit_missing(true)
        .fit(&measured)
        .unwrap();
    assert_eq!((found.omitted_hours(), found.spike_hours()), (100, 2));
    assert_near(found.mean_mw(), 500.0, 2.5);
    assert_near(found.noise(), 0.04, 0.003);
    let [ours, theirs] = [&found, &truth].map(|model| model.expected_mw(years(1)).unwrap());
    assert_all_near(ours.values(), theirs.values(), 15.0);
    for lag in [1, 24, 168] {
        let [ours, theirs] = [&found, &truth].map(|model| {
            let load = model.simulate(years(5), Seed::new(4)).unwrap();
            stats::std_dev(&ramps(load.values(), lag).unwrap()).unwrap()
        });
        assert_near(ours / theirs, 1.0, 0.06);
    }
}

#[test]
fn a_constant_load_stays_constant() {
    let model = LoadParams::new().fit(&hourly(vec![70.0; 8_760])).unwrap();
    let load = model.simulate(years(1), Seed::default()).unwrap();
    assert_all_near(load.values(), &[70.0; 8_766], 1e-9);
}

#[test]
fn bad_input_is_named() {
    let shape = LoadShape::new;
    assert_refused(shape().build(0.0), "mean_mw");
    assert_refused(shape().with_noise(f64::NAN).build(1.0), "noise");
    assert_refused(
        shape().with_time_zone("Europe/Nowhere").build(1.0),
        "time_zone",
    );
    let days = TimeAxis::year(2024, Step::DAY).unwrap();
    assert_refused(shape().build(1.0).unwrap().expected_mw(days), "1 h or less");
    assert_refused(LoadParams::new().fit(&hourly(vec![5.0; 2_000])), "weeks");
    assert_refused(LoadParams::new().fit(&hourly(vec![])), "positive load");
}
