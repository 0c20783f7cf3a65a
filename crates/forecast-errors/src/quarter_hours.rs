//! Forecasts brought to quarter-hours (Pesonen 2024, section 4.2.1).

use vre_core::{Series, Step};

use crate::Result;

/// Quarter-hour means of five-minute or other finer power values. A
/// quarter-hour with a part missing is missing.
///
/// # Errors
///
/// If the step does not divide a quarter-hour.
pub fn quarter_hour_means(power: &Series) -> Result<Series> {
    power.axis().step().count_in(Step::QUARTER_HOUR)?;
    Ok(power.resample_mean(Step::QUARTER_HOUR)?)
}

/// An hourly forecast given the shape of the measurements within each hour:
/// forecast × (the quarter-hour's measured mean ÷ the hour's).
///
/// Each hour keeps its forecast energy. The shape comes from the outcome, so
/// these errors are smaller than a real quarter-hour forecast's, and the
/// result must not be a feature in a backtest.
///
/// An hour that has a negative measurement, or none above 0, has no shape to
/// lend and stays flat. An hour with a measurement missing is missing.
///
/// # Errors
///
/// If the forecast is not hourly, the measurements' step does not divide a
/// quarter-hour, or the two do not line up.
pub fn synthetic_quarter_hour_forecast(
    hourly_forecast: &Series,
    measured: &Series,
) -> Result<Series> {
    let step = hourly_forecast.axis().step();
    if step != Step::HOUR {
        return Err(vre_core::Error::time(
            "hourly_forecast",
            format!("has a step of {step}, not 1 h"),
        )
        .into());
    }
    measured.axis().step().count_in(Step::QUARTER_HOUR)?;
    let flat = hourly_forecast.resample_mean(Step::QUARTER_HOUR)?;
    let measured = measured.mean_on(flat.axis())?;
    let hours = hourly_forecast
        .values()
        .iter()
        .zip(measured.values().as_chunks::<4>().0);
    let shaped = hours.flat_map(|(forecast, quarters)| {
        let mean = quarters.iter().sum::<f64>() / 4.0;
        let shapeless = !mean.is_nan() && (mean <= 0.0 || quarters.iter().any(|&mw| mw < 0.0));
        quarters.map(|mw| {
            if shapeless {
                *forecast
            } else {
                forecast * mw / mean
            }
        })
    });
    Ok(Series::new(flat.axis(), shaped.collect())?)
}
