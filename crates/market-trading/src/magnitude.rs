//! Size limits under which no product or sum of prices and powers overflows.

use vre_core::{Result, check};

const LARGEST: f64 = 1e12;

pub(crate) fn signed(argument: &'static str, value: f64) -> Result<f64> {
    check::within(argument, value, -LARGEST, LARGEST)
}

pub(crate) fn signed_or_missing(argument: &'static str, value: f64) -> Result<f64> {
    if value.is_nan() {
        Ok(value)
    } else {
        signed(argument, value)
    }
}

pub(crate) fn non_negative(argument: &'static str, value: f64) -> Result<f64> {
    check::within(argument, value, 0.0, LARGEST)
}

pub(crate) fn positive(argument: &'static str, value: f64) -> Result<f64> {
    non_negative(argument, check::positive(argument, value)?)
}
