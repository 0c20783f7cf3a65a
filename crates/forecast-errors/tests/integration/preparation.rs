//! Errors, exclusions, quarter-hours and features. Expected values are worked by hand.

use forecast_errors::{
    Exclusions, SourceHistory, features, quarter_hour_means, synthetic_quarter_hour_forecast,
};
use proptest::prelude::*;
use vre_core::{Step, TimeAxis};

use crate::support::{assert_near, hourly, seeded, series, start};

const NAN: f64 = f64::NAN;

#[test]
fn a_missing_or_zero_capacity_is_the_last_one_known() {
    let history =
        SourceHistory::new(hourly([30.0, 60.0, 60.0, 60.0, NAN]), hourly([40.0; 5])).unwrap();
    let history = history
        .with_capacity_mw(&hourly([NAN, 200.0, NAN, 0.0, 400.0]))
        .unwrap();
    assert_eq!(
        history.capacity_mw().values(),
        [40.0, 200.0, 200.0, 200.0, 400.0]
    );
    assert_eq!(
        history.error_pu().unwrap(),
        hourly([-0.25, 0.1, 0.1, 0.1, NAN])
    );
    assert_eq!(
        history.measured_pu().unwrap(),
        hourly([0.75, 0.3, 0.3, 0.3, NAN])
    );
}

#[test]
fn the_peak_so_far_sees_neither_the_future_nor_meter_spikes() {
    let (mut measured, mut forecast) = ([0.0; 120], [0.0; 120]);
    (measured[5], measured[6], forecast[50], forecast[75]) = (1e6, 1e6, NAN, 900.0);
    forecast[..24].fill(NAN);
    forecast[30..33].fill(30.0);
    measured[46..49].copy_from_slice(&[50.0, 70.0, 60.0]);
    let history = SourceHistory::new(hourly(measured), hourly(forecast)).unwrap();
    let daily = |peaks: [f64; 5]| hourly(peaks.map(|peak| [peak; 24]).as_flattened());
    assert_eq!(
        history.capacity_mw(),
        &daily([NAN, 30.0, 30.0, 900.0, 50.0])
    );
    let later = history.clone().with_delay_days(3).unwrap();
    assert_eq!(later.capacity_mw(), &daily([NAN, 30.0, 30.0, 900.0, 30.0]));
    assert!(history.error_pu().unwrap().values()[0].is_nan());
}

#[test]
fn a_bad_history_names_its_fault() {
    let error = SourceHistory::new(hourly([1.0]), hourly([1.0, 2.0])).unwrap_err();
    assert!(error.to_string().contains("forecast_mw"), "{error}");
    let history = SourceHistory::new(hourly([1.0, 2.0]), hourly([1.0, 2.0])).unwrap();
    let error = history.with_capacity_mw(&hourly([5.0, -5.0])).unwrap_err();
    assert!(
        error.to_string().contains("`capacity_mw` at index 1 is -5"),
        "{error}"
    );
}

#[test]
fn each_exclusion_reports_what_it_alone_removed() {
    let errors = hourly([1.0, 2.0, 3.0, 4.0, 5.0, 6.0, NAN, 8.0]);
    let time = |index| errors.axis().get(index).unwrap();
    let (kept, report) = Exclusions::new()
        .with_down_regulation(&hourly([-50.0, 50.0, 0.0]), &hourly([-1.0, 5.0, -1.0]))
        .with_negative_prices(&hourly([-1.0, 0.0, -1.0, 9.0, 9.0, 9.0, -1.0, 9.0]))
        .with_zero_forecast(&hourly([1.0, 1.0, 1.0, 0.0, 1.0, 1.0, 1.0, 1.0]))
        .with_dates(time(4), time(5))
        .with_flag(
            "curtailed",
            &hourly([0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]),
        )
        .apply(&errors)
        .unwrap();
    assert_eq!(kept, hourly([NAN, 2.0, NAN, NAN, NAN, 6.0, NAN, NAN]));
    let removed: Vec<_> = report.iter().map(|rule| rule.removed.clone()).collect();
    assert_eq!(removed, [0, 2, 3, 4, 7].map(|index| vec![time(index)]));
    assert_eq!(
        (report[0].unchecked_count, report[1].unchecked_count),
        (4, 0)
    );
    assert!(
        Exclusions::new()
            .with_dates(time(5), time(4))
            .apply(&errors)
            .is_err()
    );
}

#[test]
fn five_minutes_average_to_quarter_hours() {
    let means =
        quarter_hour_means(&series(Step::FIVE_MINUTES, [1.0, 2.0, 6.0, 4.0, NAN, 4.0])).unwrap();
    assert_eq!(means, series(Step::QUARTER_HOUR, [3.0, NAN]));
    assert!(quarter_hour_means(&hourly([1.0])).is_err());
}

#[test]
fn the_synthetic_forecast_takes_the_measured_shape() {
    let measured = [
        [80.0, 90.0, 110.0, 120.0],
        [0.0; 4],
        [1.0, NAN, 1.0, 1.0],
        [-1.0, 1.1, 0.0, 0.0],
    ];
    let measured = series(Step::QUARTER_HOUR, measured.concat());
    let forecast =
        synthetic_quarter_hour_forecast(&hourly([200.0, 7.0, 5.0, 3.0]), &measured).unwrap();
    let expected = [[160.0, 180.0, 220.0, 240.0], [7.0; 4], [NAN; 4], [3.0; 4]];
    assert_eq!(forecast, series(Step::QUARTER_HOUR, expected.concat()));
    assert!(synthetic_quarter_hour_forecast(&hourly([1.0]), &hourly([1.0])).is_err());
}

#[test]
fn the_change_is_between_hours_at_any_step() {
    let power = series(Step::QUARTER_HOUR, [1.0, NAN, 3.0, 4.0, 6.0, 7.0, NAN]);
    let expected = series(Step::QUARTER_HOUR, [0.0, NAN, 0.0, 0.0, 5.0, 0.0, NAN]);
    assert_eq!(features::hourly_change(&power).unwrap(), expected);
}

#[test]
fn the_horizon_runs_up_to_one_each_day() {
    let horizon = features::horizon(TimeAxis::new(start(), Step::HOUR, 25).unwrap(), 18.0).unwrap();
    assert_eq!(
        [0, 23, 24].map(|hour| horizon.values()[hour]),
        [6.0 / 29.0, 1.0, 6.0 / 29.0]
    );
}

#[test]
fn the_adaptive_features_of_a_steady_ramp() {
    // The forecast is t MW in hour t, and its error t / 10.
    let ramp = |slope: f64| {
        hourly(
            (0..216)
                .map(|hour| slope * f64::from(hour))
                .collect::<Vec<_>>(),
        )
    };
    let history = SourceHistory::new(ramp(1.1), ramp(1.0))
        .unwrap()
        .with_capacity_mw(&hourly([1_000.0; 216]))
        .unwrap();
    // Hour 202 is 10:00 on day 8; day 6 is hours 144 to 167. The standard deviation of −3 to 3 is 2.
    let expected = [
        202.0,
        10_000.0,
        1.0,
        0.0,
        2.0,
        15.4,
        3.4,
        15.55,
        16.45,
        169.4 - 202.0,
        37.4 - 202.0,
    ];
    let columns = features::adaptive(&history).unwrap();
    assert_eq!(columns.len(), expected.len());
    for (column, expected) in columns.iter().zip(expected) {
        assert_near(column.values()[202], expected / 1_000.0, 1e-12);
    }
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn the_synthetic_forecast_keeps_each_hours_energy(forecast in 0.0..1e3, quarters in prop::array::uniform4(-1.0..100.0)) {
        let shaped = synthetic_quarter_hour_forecast(&hourly([forecast]), &series(Step::QUARTER_HOUR, quarters)).unwrap();
        assert_near(shaped.energy_mwh().unwrap(), forecast, 1e-9);
    }

    #[test]
    fn features_need_no_later_forecast_and_no_recent_measurement(
        values in prop::collection::vec(prop::option::weighted(0.9, 0.1..1.0), 480),
    ) {
        let values: Vec<f64> = values.into_iter().map(|value| value.unwrap_or(NAN)).collect();
        let (measured, forecast) = values.split_at(240);
        let all = |measured: &[f64], forecast: &[f64]| {
            let history = SourceHistory::new(hourly(measured), hourly(forecast)).unwrap();
            let level = history.forecast_pu().unwrap();
            [features::adaptive(&history).unwrap(), features::day_ahead(&level, &level).unwrap()].concat()
        };
        // What is known when day 8 is planned.
        let known = all(&[&measured[..168], &[NAN; 48]].concat(), &forecast[..216]);
        for (whole, known) in all(measured, forecast).iter().zip(known) {
            prop_assert_eq!(&whole.window(start(), known.axis().end()), &known);
            prop_assert!(whole.values().iter().zip(forecast).all(|(feature, value)| !feature.is_nan() || value.is_nan()));
        }
    }
}
