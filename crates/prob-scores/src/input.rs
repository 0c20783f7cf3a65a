//! Checks that several scores share.

use vre_core::{PredictiveDistribution, Probability, check};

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

/// P(X < x) of a forecast that may be anyone's implementation.
#[inline]
pub(crate) fn cdf_below(forecast: &(impl PredictiveDistribution + ?Sized), x: f64) -> Result<f64> {
    probability_at(x, forecast.cdf_below(x))
}

/// Fails unless a flat slice holds `width` values for each of `case_count` cases.
pub(crate) fn table(
    argument: &'static str,
    values: &[f64],
    width: usize,
    case_count: usize,
) -> Result<()> {
    check::not_empty(argument, values)?;
    Ok(check::length(
        argument,
        values.len(),
        width.saturating_mul(case_count),
    )?)
}

/// Fails unless there are cases, each with `member_count` members.
pub(crate) fn ensembles(members: &[f64], member_count: usize, observed: &[f64]) -> Result<()> {
    check::at_least("member_count", member_count, 1)?;
    check::not_empty("observed", observed)?;
    table("members", members, member_count, observed.len())
}

/// Fails unless there are levels and each is above the one before.
pub(crate) fn levels(levels: &[Probability]) -> Result<()> {
    check::not_empty("levels", levels)?;
    match (1..levels.len()).find(|&i| levels[i] <= levels[i - 1]) {
        None => Ok(()),
        Some(index) => Err(Error::Input(vre_core::Error::NotAscending {
            argument: "levels",
            index,
            value: levels[index].get(),
            previous: levels[index - 1].get(),
        })),
    }
}

/// Fails unless the levels rise and there are cases, each with a quantile a level.
pub(crate) fn quantile_table(
    at: &[Probability],
    quantiles: &[f64],
    observed: &[f64],
) -> Result<()> {
    levels(at)?;
    check::not_empty("observed", observed)?;
    table("quantiles", quantiles, at.len(), observed.len())
}

/// Fails unless one case has `count` quantiles that do not cross, and all is finite.
pub(crate) fn quantile_case(quantiles: &[f64], count: usize, observed: f64) -> Result<()> {
    check::length("quantiles", quantiles.len(), count)?;
    check::ascending("quantiles", quantiles)?;
    check::finite("observed", observed)?;
    Ok(())
}

/// Fails on a probability of 0 or 1.
pub(crate) fn strictly_between(argument: &'static str, probability: Probability) -> Result<f64> {
    match probability.get() {
        p if 0.0 < p && p < 1.0 => Ok(p),
        p => Err(out_of_range(argument, p, "above 0 and below 1")),
    }
}

/// Fails on a count outside `least` to `most`.
pub(crate) fn count(
    argument: &'static str,
    count: usize,
    least: usize,
    most: usize,
) -> Result<usize> {
    check::within(argument, count as f64, least as f64, most as f64)?;
    Ok(count)
}

/// Fails on a number of bins or members that is 0, or too large to be meant.
pub(crate) fn size(argument: &'static str, size: usize) -> Result<usize> {
    count(argument, size, 1, 1_000_000)
}

/// The error for a value that an argument does not allow. `expected` completes "must be ...".
pub(crate) fn out_of_range(
    argument: &'static str,
    value: f64,
    expected: impl Into<String>,
) -> Error {
    vre_core::Error::out_of_range(argument, value, expected).into()
}
