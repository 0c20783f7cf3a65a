//! The physical range of an outcome.

use vre_core::{Error, Result, check};

/// The least and greatest possible outcome, such as 0 and capacity.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Bounds {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
}

/// The share of the range within which a value counts as lying on a bound.
const ROUNDING: f64 = 1e-12;

/// Keeps that margin small when a huge bound stands for no bound.
const WIDEST_RANGE: f64 = 1e5;

impl Bounds {
    pub(crate) fn check(self) -> Result<()> {
        if check::finite("lower", self.lower)? <= check::finite("upper", self.upper)? {
            return Ok(());
        }
        let expected = format!("at least the lower bound, {}", self.lower);
        Err(Error::out_of_range("upper", self.upper, expected))
    }

    /// Brings a value into the range. One within rounding of a bound lands on
    /// it, so that a point mass there (PV at night) stays a point mass.
    pub(crate) fn confine(self, value: f64) -> f64 {
        let margin = ROUNDING * (self.upper - self.lower).min(WIDEST_RANGE);
        if value <= self.lower + margin {
            self.lower
        } else if value >= self.upper - margin {
            self.upper
        } else {
            value
        }
    }
}
