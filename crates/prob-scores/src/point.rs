//! Scores of point forecasts.

use crate::{Result, input};

/// The mean error, **measured minus forecast**: positive when the forecast is too low.
///
/// # Errors
/// Empty or unequal slices, or a value that is not finite.
pub fn bias(forecast: &[f64], observed: &[f64]) -> Result<f64> {
    mean_loss(forecast, observed, |error| error)
}

/// The mean absolute error, which is the CRPS of a point forecast.
///
/// # Errors
/// Empty or unequal slices, or a value that is not finite.
pub fn mae(forecast: &[f64], observed: &[f64]) -> Result<f64> {
    mean_loss(forecast, observed, f64::abs)
}

/// The root of the mean squared error.
///
/// # Errors
/// Empty or unequal slices, or a value that is not finite.
pub fn rmse(forecast: &[f64], observed: &[f64]) -> Result<f64> {
    mean_loss(forecast, observed, |error| error * error).map(f64::sqrt)
}

fn mean_loss(forecast: &[f64], observed: &[f64], loss: impl Fn(f64) -> f64) -> Result<f64> {
    input::paired("forecast", forecast, observed)?;
    let total: f64 = observed
        .iter()
        .zip(forecast)
        .map(|(y, x)| loss(y - x))
        .sum();
    input::no_overflow(total / observed.len() as f64)
}
