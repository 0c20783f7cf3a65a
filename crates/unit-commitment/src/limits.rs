//! The largest numbers and problems that are accepted.

use vre_core::{Result, check};

/// Solvers lose all precision beyond this, and no real MW, MWh or EUR figure comes near it.
pub(crate) const LARGEST: f64 = 1e12;
/// The most steps on one path through a window.
pub(crate) const MOST_STEPS: i64 = 200_000;
/// The most matrix entries, roughly, in one window: about a gigabyte.
pub(crate) const MOST_ENTRIES: f64 = 2e7;

/// Fails unless the value is from 0 to [`LARGEST`].
pub(crate) fn amount(argument: &'static str, value: f64) -> Result<f64> {
    check::non_negative(argument, value)?;
    check::within(argument, value, 0.0, LARGEST)
}

/// Fails unless the value is within [`LARGEST`] of 0.
pub(crate) fn signed_amount(argument: &'static str, value: f64) -> Result<f64> {
    check::within(argument, value, -LARGEST, LARGEST)
}

/// Fails unless the value is from 0 to 1.
pub(crate) fn share(argument: &'static str, value: f64) -> Result<f64> {
    check::within(argument, value, 0.0, 1.0)
}
