//! Argument checks that NaN cannot slip through.
//!
//! Each takes the argument's name, for the error. A check of one value returns
//! the value, and [`each`] applies it to a slice.
//!
//! ```
//! use vre_core::check;
//!
//! let error = check::each("capacity_mw", &[5.0, -1.0], check::positive).unwrap_err();
//! assert_eq!(error.to_string(), "`capacity_mw` at index 1 is -1, but must be above 0");
//! ```

use jiff::tz::TimeZone;

use crate::{Error, Result};

/// Fails on NaN and infinity.
#[inline]
pub fn finite(argument: &'static str, value: f64) -> Result<f64> {
    if value.is_finite() {
        Ok(value)
    } else {
        Err(Error::NotFinite {
            argument,
            index: None,
            value,
        })
    }
}

/// Fails on infinity, but lets a missing value (NaN) pass.
#[inline]
pub fn finite_or_missing(argument: &'static str, value: f64) -> Result<f64> {
    if value.is_nan() {
        Ok(value)
    } else {
        finite(argument, value)
    }
}

/// Fails unless the value is finite and above 0.
#[inline]
pub fn positive(argument: &'static str, value: f64) -> Result<f64> {
    if finite(argument, value)? > 0.0 {
        Ok(value)
    } else {
        Err(Error::out_of_range(argument, value, "above 0"))
    }
}

/// Fails unless the value is finite and 0 or more.
#[inline]
pub fn non_negative(argument: &'static str, value: f64) -> Result<f64> {
    if finite(argument, value)? >= 0.0 {
        Ok(value)
    } else {
        Err(Error::out_of_range(argument, value, "0 or more"))
    }
}

/// Fails unless the value is finite and from `low` to `high`, both included.
#[inline]
pub fn within(argument: &'static str, value: f64, low: f64, high: f64) -> Result<f64> {
    if (low..=high).contains(&finite(argument, value)?) {
        Ok(value)
    } else {
        Err(Error::out_of_range(
            argument,
            value,
            format!("from {low} to {high}"),
        ))
    }
}

/// Fails on a count below `least`.
#[inline]
pub fn at_least(argument: &'static str, count: usize, least: usize) -> Result<usize> {
    if count >= least {
        Ok(count)
    } else {
        Err(Error::out_of_range(
            argument,
            count as f64,
            format!("at least {least}"),
        ))
    }
}

/// Applies a check to every value, and names the index of the first that fails.
#[inline]
pub fn each(
    argument: &'static str,
    values: &[f64],
    check: impl Fn(&'static str, f64) -> Result<f64>,
) -> Result<()> {
    for (index, &value) in values.iter().enumerate() {
        check(argument, value).map_err(|error| error.at_index(index))?;
    }
    Ok(())
}

/// Fails on an empty slice.
#[inline]
pub fn not_empty<T>(argument: &'static str, values: &[T]) -> Result<()> {
    if values.is_empty() {
        Err(Error::Empty { argument })
    } else {
        Ok(())
    }
}

/// Fails unless there is at least one value and all are finite.
#[inline]
pub fn data(argument: &'static str, values: &[f64]) -> Result<()> {
    not_empty(argument, values)?;
    each(argument, values, finite)
}

/// Fails unless an argument's length is the one expected.
#[inline]
pub fn length(argument: &'static str, actual: usize, expected: usize) -> Result<()> {
    if actual == expected {
        Ok(())
    } else {
        Err(Error::LengthMismatch {
            argument,
            expected,
            actual,
        })
    }
}

/// Fails unless the values are finite and never fall. Ties pass.
pub fn ascending(argument: &'static str, values: &[f64]) -> Result<()> {
    ordered(argument, values, |previous, value| previous <= value)
}

/// Fails unless the values are finite and each is above the one before.
pub fn strictly_ascending(argument: &'static str, values: &[f64]) -> Result<()> {
    ordered(argument, values, |previous, value| previous < value)
}

fn ordered(argument: &'static str, values: &[f64], follows: fn(f64, f64) -> bool) -> Result<()> {
    each(argument, values, finite)?;
    match (1..values.len()).find(|&i| !follows(values[i - 1], values[i])) {
        None => Ok(()),
        Some(index) => Err(Error::NotAscending {
            argument,
            index,
            value: values[index],
            previous: values[index - 1],
        }),
    }
}

/// Fails unless no weight is negative and their sum is positive and finite.
/// Returns the sum.
pub fn weights(argument: &'static str, weights: &[f64]) -> Result<f64> {
    not_empty(argument, weights)?;
    each(argument, weights, non_negative)?;
    let total: f64 = weights.iter().sum();
    if total > 0.0 && total.is_finite() {
        Ok(total)
    } else {
        Err(Error::out_of_range(
            argument,
            total,
            "a finite total above 0",
        ))
    }
}

/// Fails unless a stored value's format version is from 1 to `newest`.
pub fn format_version(what: &'static str, found: u32, newest: u32) -> Result<()> {
    if (1..=newest).contains(&found) {
        Ok(())
    } else {
        Err(Error::FormatVersion {
            what,
            found,
            newest,
        })
    }
}

/// Looks up an IANA time zone, such as `Europe/Helsinki`. Fails if it is unknown.
pub fn time_zone(name: &str) -> Result<TimeZone> {
    TimeZone::get(name).map_err(|cause| Error::time("time_zone", cause.to_string()))
}
