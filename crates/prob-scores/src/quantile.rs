//! Scores of quantile forecasts.

use vre_core::{Probability, check};

use crate::{Result, input};

/// The pinball loss of one quantile, without a factor 2.
///
/// With u = observed − quantile and level τ, it is τu for u ≥ 0 and (τ − 1)u
/// otherwise (Koenker and Bassett 1978).
///
/// # Errors
/// A value that is not finite.
#[inline]
pub fn quantile_score(quantile: f64, observed: f64, level: Probability) -> Result<f64> {
    let error = check::finite("observed", observed)? - check::finite("quantile", quantile)?;
    input::no_overflow(pinball(error, level.get()))
}

/// The pinball loss of an error, measured minus forecast.
#[inline]
pub(crate) fn pinball(error: f64, level: f64) -> f64 {
    error.abs() * if error < 0.0 { 1.0 - level } else { level }
}
