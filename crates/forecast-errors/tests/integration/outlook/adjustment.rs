use forecast_errors::{AdjustmentParams, Blend, Error};
use vre_core::{Seed, Series, Step};

use super::{errors, tails, windy};
use crate::support::{assert_near, gauss, hourly, series};

const BLENDS: [Blend; 2] = [Blend::Autoregressive, Blend::ErrorFeedback];

/// An AR process with shocks of variance 1, and itself plus white noise.
fn process(coefficients: &[f64], noise: f64) -> (Series, Series) {
    let mut rng = Seed::new(1).rng();
    let mut values: Vec<f64> = Vec::new();
    for _ in 0..60_000 {
        let expected: f64 = coefficients
            .iter()
            .zip(values.iter().rev())
            .map(|(a, x)| a * x)
            .sum();
        values.push(expected + gauss(&mut rng));
    }
    let measured = series(Step::FIVE_MINUTES, values);
    let weather = measured.map(|x| x + noise * gauss(&mut rng)).unwrap();
    (measured, weather)
}

#[test]
fn weights_are_inverse_to_error_variances_at_each_lead() {
    // An AR(1) forecast d steps ahead errs with variance v = (1 − a^2d) / (1 − a²).
    // Beside an independent error of variance 4, the weather's weight is v / (v + 4).
    let (measured, weather) = process(&[0.9], 2.0);
    for (lead_minutes, steps) in [(5, 2), (15, 4), (60, 13)] {
        let params = AdjustmentParams::new().with_lead_minutes(lead_minutes);
        let model = params.fit(&measured, &weather).unwrap();
        let v = (1.0 - 0.81_f64.powi(steps)) / 0.19;
        assert_eq!(model.steps_ahead(), steps as usize);
        assert_near(model.weather_weight(), v / (v + 4.0), 0.02);
        assert_near(model.ar_weight().unwrap(), 4.0 / (v + 4.0), 0.04);
        let error = errors(&measured, &model.forecast(&measured, &weather).unwrap());
        assert_near(tails(&error).std_dev, (4.0 * v / (v + 4.0)).sqrt(), 0.03);
    }
}

#[test]
fn the_ar_model_is_iterated_to_the_lead() {
    // Two steps ahead, lag j weighs a₁aⱼ + aⱼ₊₁.
    let (measured, weather) = process(&[0.5, 0.3, -0.2, 0.1], 1e3);
    let model = AdjustmentParams::new()
        .with_lead_minutes(5)
        .fit(&measured, &weather)
        .unwrap();
    assert_eq!(model.measured_weights().len(), 4);
    for (&weight, expected) in model
        .measured_weights()
        .iter()
        .zip([0.55, -0.05, 0.0, 0.05])
    {
        assert_near(weight, expected, 0.02);
    }
}

#[test]
fn error_feedback_removes_a_drifting_offset_in_any_unit() {
    let measured = windy(Step::HOUR, 2_000, 1).map(|pu| 5e3 * pu).unwrap();
    let drift = hourly((0..2_000).map(f64::from).collect::<Vec<_>>());
    let weather = measured.zip_with(&drift, |mw, offset| mw + offset).unwrap();
    let params = AdjustmentParams::new().with_blend(Blend::ErrorFeedback);
    let forecast = params
        .fit(&measured, &weather)
        .unwrap()
        .forecast(&measured, &weather)
        .unwrap();
    let left = tails(&errors(&measured, &forecast));
    assert!(left.mean.abs() < 1e-3 && left.std_dev < 1e-3, "{left:?}");
}

#[test]
fn no_forecast_looks_ahead() {
    let (measured, weather) = (
        windy(Step::QUARTER_HOUR, 600, 1),
        windy(Step::QUARTER_HOUR, 600, 2),
    );
    let changed_from = |series: &Series, first: usize| {
        let mut values = series.values().to_vec();
        values[first..].iter_mut().for_each(|value| *value += 7.0);
        Series::new(series.axis(), values).unwrap()
    };
    let first_difference = |a: &Series, b: &Series| {
        a.values()
            .iter()
            .zip(b.values())
            .position(|(a, b)| a.to_bits() != b.to_bits())
    };
    // 60 + 5 minutes are five quarter-hours, rounded up.
    let (params, later) = (AdjustmentParams::new(), changed_from(&measured, 400));
    let persistence = |measured| params.persistence(measured).unwrap();
    assert_eq!(
        first_difference(&persistence(&measured), &persistence(&later)),
        Some(405)
    );
    for blend in BLENDS {
        let model = params
            .clone()
            .with_blend(blend)
            .fit(&measured, &weather)
            .unwrap();
        let forecast = |measured, weather| model.forecast(measured, weather).unwrap();
        let (before, other_weather) = (forecast(&measured, &weather), changed_from(&weather, 400));
        assert_eq!(
            first_difference(&before, &forecast(&later, &weather)),
            Some(405)
        );
        assert_eq!(
            first_difference(&before, &forecast(&measured, &other_weather)),
            Some(400)
        );
    }
}

#[test]
fn persistence_repeats_the_latest_known_value() {
    let (measured, gap) = (hourly([1.0, 2.0, 3.0, 4.0]), f64::NAN);
    let params = AdjustmentParams::new();
    assert_eq!(
        params.persistence(&measured).unwrap(),
        hourly([gap, gap, 1.0, 2.0])
    );
    let at_once = params.with_delay_minutes(0);
    assert_eq!(
        at_once.persistence(&measured).unwrap(),
        hourly([gap, 1.0, 2.0, 3.0])
    );
}

#[test]
fn a_gap_removes_only_the_forecasts_that_need_it_and_limits_hold() {
    let weather = windy(Step::HOUR, 300, 1);
    let mut values = weather.values().to_vec();
    values[100] = f64::NAN;
    let measured = hourly(values);
    let model = AdjustmentParams::new()
        .with_limits(0.3, 0.4)
        .fit(&measured, &weather)
        .unwrap();
    let forecast = model.forecast(&measured, &weather).unwrap().into_values();
    let gaps: Vec<usize> = (0..300).filter(|&index| forecast[index].is_nan()).collect();
    assert_eq!(gaps, [0, 1, 2, 3, 4, 102, 103, 104, 105]);
    assert_near(forecast[200], weather.values()[200].clamp(0.3, 0.4), 1e-9);
    assert!(
        forecast
            .iter()
            .all(|pu| pu.is_nan() || (0.3..=0.4).contains(pu))
    );
}

#[test]
fn a_constant_series_is_forecast_as_itself() {
    for (blend, value) in BLENDS
        .into_iter()
        .flat_map(|blend| [(blend, 0.0), (blend, 0.7)])
    {
        let steady = hourly([value; 50]);
        let model = AdjustmentParams::new()
            .with_blend(blend)
            .fit(&steady, &steady)
            .unwrap();
        assert_near(
            model.forecast(&steady, &steady).unwrap().values()[49],
            value,
            1e-9,
        );
    }
}

#[test]
fn bad_input_is_refused_by_name() {
    let (good, params) = (windy(Step::HOUR, 100, 1), AdjustmentParams::new);
    for (params, weather, words) in [
        (params().with_lead_minutes(0), &good, "lead_minutes"),
        (
            params().with_delay_minutes(u32::MAX),
            &good,
            "delay_minutes",
        ),
        (params().with_order(0), &good, "order"),
        (params().with_order(usize::MAX), &good, "order"),
        (params().with_limits(1.0, 0.0), &good, "limits"),
        (params().with_limits(0.0, f64::NAN), &good, "limits"),
        (params(), &hourly([0.5; 99]), "weather"),
        (params(), &hourly([1e300; 100]), "`weather` at index 0"),
        (params(), &hourly([f64::NAN; 100]), "but has 0"),
    ] {
        let error = params.fit(&good, weather).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    assert!(matches!(
        params().fit(&hourly([]), &hourly([])),
        Err(Error::TooFewCases { .. })
    ));
    let finer = windy(Step::QUARTER_HOUR, 100, 1);
    let error = params()
        .fit(&good, &good)
        .unwrap()
        .forecast(&finer, &finer)
        .unwrap_err();
    assert!(error.to_string().contains("15 min"), "{error}");
}
