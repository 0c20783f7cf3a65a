//! Quantities that may vary in time.

use crate::limits::signed_amount;

/// A constant, or a named time series times a factor.
///
/// A number or a name converts into one, so `Node::electricity("FI", 900.0)`
/// and `Node::electricity("FI", "load")` both work. It is stored as
/// `{"constant": 900.0}` or `{"series": {"name": "load", "scale": 1.0}}`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(rename_all = "snake_case", deny_unknown_fields)
)]
#[non_exhaustive]
pub enum Profile {
    /// The same value at all times.
    Constant(f64),
    /// Values from the [`SeriesSet`](crate::SeriesSet) and the [`Forecaster`](crate::Forecaster).
    #[non_exhaustive]
    Series {
        /// The series' name.
        name: String,
        /// What its values are multiplied by.
        #[cfg_attr(feature = "serde", serde(default = "unscaled"))]
        scale: f64,
    },
}

const fn unscaled() -> f64 {
    1.0
}

impl Profile {
    /// A series times a factor, such as a capacity factor times a capacity.
    pub fn scaled(name: impl Into<String>, scale: f64) -> Self {
        Self::Series {
            name: name.into(),
            scale,
        }
    }

    /// Applies `check` to a constant. A series is checked when it is read.
    pub(crate) fn check(
        &self,
        argument: &'static str,
        check: fn(&'static str, f64) -> vre_core::Result<f64>,
    ) -> vre_core::Result<()> {
        match self {
            Self::Constant(value) => check(argument, *value).map(drop),
            Self::Series { scale, .. } => signed_amount("scale", *scale).map(drop),
        }
    }
}

impl Default for Profile {
    fn default() -> Self {
        Self::Constant(0.0)
    }
}

impl From<f64> for Profile {
    fn from(value: f64) -> Self {
        Self::Constant(value)
    }
}

impl From<&str> for Profile {
    fn from(name: &str) -> Self {
        Self::scaled(name, unscaled())
    }
}

impl From<String> for Profile {
    fn from(name: String) -> Self {
        Self::scaled(name, unscaled())
    }
}
