//! Keeps values small enough that sums of their fourth powers are finite.

use vre_core::{Error, Result, check};

const LARGEST: f64 = 1e50;

/// Fails on a value that is missing or too large.
pub(crate) fn check_present(argument: &'static str, values: &[f64]) -> Result<()> {
    check::each(argument, values, check::finite)?;
    check_with_gaps(argument, values)
}

/// Fails on a value that is too large.
pub(crate) fn check_with_gaps(argument: &'static str, values: &[f64]) -> Result<()> {
    check::each(argument, values, |argument, value| {
        if value.abs() > LARGEST {
            Err(Error::out_of_range(argument, value, "within ±1e50"))
        } else {
            Ok(value)
        }
    })
}
