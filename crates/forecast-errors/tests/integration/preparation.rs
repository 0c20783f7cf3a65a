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
fn the_peak_so_far_sees_neither_later_days_nor_meter_spikes() {
    let half_days = |values: [f64; 6]| series(Step::from_minutes(720).unwrap(), values);
    let history = SourceHistory::new(
        half_days([1e6; 6]),
        half_days([0.0, 0.0, 10.0, 30.0, NAN, 20.0]),
    )
    .unwrap();
    assert_eq!(
        history.capacity_mw().values(),
        [0.0, 0.0, 30.0, 30.0, 30.0, 30.0]
    );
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
fn a_steady_ramp_has_a_slope_but_no_dip() {
    let ramp = hourly(
        (0..24)
            .map(|hour| 0.01 * f64::from(hour))
            .collect::<Vec<_>>(),
    );
    let columns = features::adaptive(&ramp).unwrap();
    // The standard deviation of −3 to 3 is 2.
    for (column, expected) in columns.iter().zip([0.1, 10.0, 0.01, 0.0, 0.02]) {
        assert_near(column.values()[10], expected, 1e-12);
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
    fn no_feature_reads_past_its_day(values in prop::collection::vec(prop::option::weighted(0.9, 0.0..1.0), 72)) {
        let values: Vec<f64> = values.into_iter().map(|value| value.unwrap_or(NAN)).collect();
        let all = |values: &[f64]| {
            let forecast = hourly(values);
            [features::adaptive(&forecast).unwrap(), features::day_ahead(&forecast, &forecast).unwrap()].concat()
        };
        for (whole, cut) in all(&values).iter().zip(all(&values[..48])) {
            prop_assert_eq!(&whole.window(start(), cut.axis().end()), &cut);
            prop_assert!(whole.values().iter().zip(&values).all(|(feature, value)| !feature.is_nan() || value.is_nan()));
        }
    }
}
