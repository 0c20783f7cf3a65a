//! A number that is known to be a probability.

use std::fmt;

use crate::{Error, Result, check};

/// A number from 0 to 1, checked once.
///
/// ```
/// use vre_core::Probability;
///
/// assert_eq!(Probability::new(0.25)?.complement().get(), 0.75);
/// assert!(Probability::new(97.0).is_err());
/// # Ok::<(), vre_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "f64", into = "f64"))]
pub struct Probability(f64);

impl Probability {
    /// Never.
    pub const ZERO: Self = Self(0.0);
    /// The level of the median.
    pub const HALF: Self = Self(0.5);
    /// Always.
    pub const ONE: Self = Self(1.0);

    /// Fails on NaN and outside 0 to 1.
    #[inline]
    pub fn new(value: f64) -> Result<Self> {
        check::within("probability", value, 0.0, 1.0).map(Self)
    }

    /// Brings a computed value into 0 to 1, for results that rounding may have
    /// pushed just outside. NaN becomes 0, so check data with [`Self::new`].
    #[inline]
    pub const fn saturating(value: f64) -> Self {
        Self(if value > 0.0 { value.min(1.0) } else { 0.0 })
    }

    /// The levels `1/(count+1)` to `count/(count+1)`: 99 gives the percentiles.
    pub fn evenly_spaced(count: usize) -> Vec<Self> {
        (1..=count)
            .map(|i| Self(i as f64 / (count + 1) as f64))
            .collect()
    }

    /// The number itself.
    #[inline]
    pub const fn get(self) -> f64 {
        self.0
    }

    /// One minus this probability.
    #[inline]
    #[must_use]
    pub const fn complement(self) -> Self {
        Self(1.0 - self.0)
    }
}

impl TryFrom<f64> for Probability {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self> {
        Self::new(value)
    }
}

impl From<Probability> for f64 {
    fn from(probability: Probability) -> Self {
        probability.0
    }
}

impl fmt::Display for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
