use prob_forecast::{CleaningRules, PlantRecord, deaccumulate_irradiance};
use vre_core::jiff::civil::date;
use vre_core::{Series, Step};

use crate::{assert_close, assert_refused, series};

const NAN: f64 = f64::NAN;

/// Two hours of 1 June and the rest of 2 June.
fn hours(values: &[f64]) -> Series {
    series("2024-06-01T22:00Z", Step::HOUR, values.to_vec())
}

#[test]
fn values_are_corrected_and_gaps_stay() {
    let power_mw = hours(&[0.3, NAN, -0.1, 2.5, 1.0, NAN]);
    let ghi_wm2 = hours(&[0.0, 0.0, 100.0, 900.0, NAN, 900.0]);
    let park = CleaningRules::new()
        .clean(&[PlantRecord::pv(&power_mw, 2.0, &ghi_wm2)])
        .unwrap();
    assert_close(
        park.power_pu[0].values(),
        &[0.0, NAN, 0.0, 1.0, 0.5, NAN],
        0.0,
    );
    assert_eq!(
        (
            park.night_count,
            park.negative_count,
            park.above_capacity_count
        ),
        (1, 1, 1)
    );
    assert_eq!(park.removed_days, []);
}

#[test]
fn the_sun_can_say_when_it_is_night() {
    let (power_mw, ghi_wm2) = (hours(&[1.0, 1.0]), hours(&[0.0, 200.0]));
    let elevation_deg = hours(&[2.0, -2.0]);
    let plant = PlantRecord::pv(&power_mw, 2.0, &ghi_wm2).with_sun_elevation_deg(&elevation_deg);
    assert_eq!(
        CleaningRules::new().clean(&[plant]).unwrap().power_pu[0].values(),
        [0.5, 0.0]
    );
}

#[test]
fn an_outage_removes_the_day_for_the_whole_park() {
    let (wind_mw, speed_ms) = (hours(&[0.0, 3.0, 0.0, 3.0]), hours(&[7.1, 8.0, 7.0, 8.0]));
    let (pv_mw, ghi_wm2) = (hours(&[1.0, 1.0, 1.0, 0.0]), hours(&[50.0; 4]));
    let plants = [
        PlantRecord::wind(&wind_mw, 6.0, &speed_ms),
        PlantRecord::pv(&pv_mw, 2.0, &ghi_wm2),
    ];
    let park = CleaningRules::new().clean(&plants).unwrap();
    assert_close(park.power_pu[0].values(), &[NAN, NAN, 0.0, 0.5], 0.0);
    assert_close(park.power_pu[1].values(), &[NAN, NAN, 0.5, 0.0], 0.0);

    let removed = |rules: CleaningRules| rules.clean(&plants).unwrap().removed_days;
    let (first, second) = (date(2024, 6, 1), date(2024, 6, 2));
    assert_eq!(removed(CleaningRules::new()), [first]);
    assert_eq!(
        removed(CleaningRules::new().with_outage_ghi_wm2(40.0)),
        [first, second]
    );
    let stockholm = "Europe/Stockholm";
    assert_eq!(
        removed(CleaningRules::new().with_time_zone(stockholm)),
        [second]
    );
}

#[test]
fn quarter_hours_are_corrected_before_they_are_averaged() {
    let power_mw = series(
        "2024-06-01T22:00Z",
        Step::QUARTER_HOUR,
        vec![-1.0, 1.0, 1.0, 9.0],
    );
    let speed_ms = hours(&[5.0]);
    let clean = |capacity_mw| {
        CleaningRules::new().clean(&[PlantRecord::wind(&power_mw, capacity_mw, &speed_ms)])
    };
    assert_eq!(clean(2.0).unwrap().power_pu[0].values(), [0.5]);
    assert_refused(clean(0.0), "`capacity_mw` at index 0");
}

#[test]
fn totals_become_mean_irradiance() {
    let ghi_wm2 =
        deaccumulate_irradiance(&[0.0, 9e4, 89_900.0, NAN, 2e5, 2.9e5], Step::QUARTER_HOUR);
    assert_close(&ghi_wm2.unwrap(), &[100.0, 0.0, NAN, NAN, 100.0], 0.0);
    assert_refused(
        deaccumulate_irradiance(&[0.0, 5e6, 0.0], Step::HOUR),
        "index 2",
    );
    assert_refused(deaccumulate_irradiance(&[0.0], Step::HOUR), "at least 2");
}
