use std::f64::consts::TAU;

use prob_forecast::{DemandKind, DemandParams};
use vre_core::jiff::civil::date;
use vre_core::jiff::tz::TimeZone;
use vre_core::{ConditionalModel, PredictiveDistribution, Series, Step};

use crate::{assert_close, assert_refused, series};

/// Six weeks over the clock change of 31 March.
fn temperature_degc() -> Series {
    let degc =
        |hour: i32| 8.0 * (f64::from(hour) / 41.0).sin() + 3.0 * (f64::from(hour) / 2.3).sin();
    series(
        "2024-03-04T00:00Z",
        Step::HOUR,
        (0..1008).map(degc).collect(),
    )
}

fn finnish(kind: DemandKind) -> DemandParams {
    DemandParams::new(kind)
        .with_time_zone("Europe/Helsinki")
        .with_holidays([date(2024, 4, 1)])
}

#[test]
fn electricity_follows_local_hours_and_business_days() {
    let (temperature, zone) = (
        temperature_degc(),
        TimeZone::get("Europe/Helsinki").unwrap(),
    );
    let load = |(time, degc): (_, f64)| {
        let local = zone.to_datetime(time);
        let works = local.weekday().to_monday_one_offset() <= 5 && local.date() != date(2024, 4, 1);
        9000.0 - 80.0 * degc
            + 500.0 * (TAU * f64::from(local.hour()) / 24.0).sin()
            + 600.0 * f64::from(works)
    };
    let load_mw = Series::new(temperature.axis(), temperature.iter().map(load).collect()).unwrap();
    let model = finnish(DemandKind::Electricity)
        .fit(&temperature, &load_mw)
        .unwrap();
    assert_close(
        model.demand_mw(&temperature).unwrap().values(),
        load_mw.values(),
        0.5,
    );
    let forecast = model
        .predict(model.features(&temperature).unwrap().row(9).unwrap())
        .unwrap();
    assert_close(&[forecast.mean()], &[load_mw.values()[9]], 0.5);
}

#[test]
fn heat_follows_the_past_day_and_never_the_future() {
    let temperature = temperature_degc();
    let heat = |hour: usize| {
        let day = &temperature.values()[hour.saturating_sub(23)..=hour];
        500.0 - 20.0 * day.iter().sum::<f64>() / day.len() as f64
    };
    let heat_mw = Series::new(temperature.axis(), (0..1008).map(heat).collect()).unwrap();
    let model = finnish(DemandKind::Heat)
        .fit(&temperature, &heat_mw)
        .unwrap();
    let whole = model.demand_mw(&temperature).unwrap();
    assert_close(whole.values(), heat_mw.values(), 0.01);
    let start = series(
        "2024-03-04T00:00Z",
        Step::HOUR,
        temperature.values()[..30].to_vec(),
    );
    assert_eq!(
        model.demand_mw(&start).unwrap().values(),
        &whole.values()[..30]
    );
}

#[test]
fn gaps_are_counted_and_stay_gaps() {
    let hours = |values: &[f64]| series("2024-04-01T07:00Z", Step::HOUR, values.to_vec());
    let (temperature, demand) = (
        hours(&[1.0, f64::NAN, 3.0, 5.0]),
        hours(&[7.0, 7.0, f64::NAN, 7.0]),
    );
    let model = finnish(DemandKind::Electricity)
        .fit(&temperature, &demand)
        .unwrap();
    assert_eq!(model.omitted_count(), 2);
    assert_close(
        model.demand_mw(&temperature).unwrap().values(),
        &[7.0, f64::NAN, 7.0, 7.0],
        1e-9,
    );
    // Easter Monday at 11:00 local time counts as a Sunday.
    let features = model.features(&hours(&[1.0, 3.0])).unwrap();
    assert_eq!(
        features.row(1).unwrap(),
        [3.0, 2.0, 11.0, 0.0, 0.0, 4.0, 155.0]
    );

    let heat = DemandParams::new(DemandKind::Heat);
    assert_refused(
        model.features(&temperature),
        "`temperature_degc` at index 1",
    );
    assert_refused(heat.fit(&temperature, &hours(&[1.0])), "demand_mw");
    assert_refused(heat.fit(&temperature, &hours(&[f64::NAN; 4])), "both");
    assert_refused(
        heat.with_time_zone("Nowhere").fit(&temperature, &demand),
        "Nowhere",
    );
}
