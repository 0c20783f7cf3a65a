//! Checks that several scores share.

use vre_core::{PredictiveDistribution, check};

use crate::{Error, Result};

/// How far rounding may push a distribution function outside 0 to 1.
const ROUNDING: f64 = 1e-9;

/// Fails unless both slices are finite, not empty and equally long.
pub(crate) fn paired(argument: &'static str, values: &[f64], observed: &[f64]) -> Result<()> {
    check::data(argument, values)?;
    check::length("observed", observed.len(), values.len())?;
    Ok(check::data("observed", observed)?)
}

/// Passes on a result computed from finite input, unless it overflowed.
#[inline]
pub(crate) fn no_overflow(result: f64) -> Result<f64> {
    if result.is_finite() {
        Ok(result)
    } else {
        Err(Error::Overflow)
    }
}

/// P(X ≤ x) of a forecast that may be anyone's implementation.
#[inline]
pub(crate) fn cdf(forecast: &(impl PredictiveDistribution + ?Sized), x: f64) -> Result<f64> {
    probability_at(x, forecast.cdf(x))
}

#[inline]
fn probability_at(x: f64, value: f64) -> Result<f64> {
    if (-ROUNDING..=1.0 + ROUNDING).contains(&value) {
        Ok(value.clamp(0.0, 1.0))
    } else {
        Err(Error::BadDistribution { x, value })
    }
}
