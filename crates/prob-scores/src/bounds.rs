//! A range of outcomes.

use vre_core::check;

use crate::{Result, input};

/// A range of outcomes, which may be open at either end: where a distribution
/// is censored or truncated, or where a threshold-weighted score looks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    lower: f64,
    upper: f64,
}

impl Bounds {
    /// The whole real line.
    pub const UNBOUNDED: Self = Self {
        lower: f64::NEG_INFINITY,
        upper: f64::INFINITY,
    };

    /// From `lower`, which may be −∞, to `upper`, which may be ∞. They may be equal.
    ///
    /// # Errors
    /// NaN, or `upper` below `lower`.
    pub fn new(lower: f64, upper: f64) -> Result<Self> {
        if lower != f64::NEG_INFINITY {
            check::finite("lower", lower)?;
        }
        if upper != f64::INFINITY {
            check::finite("upper", upper)?;
        }
        if upper < lower {
            return Err(input::out_of_range(
                "upper",
                upper,
                format!("at least `lower`, {lower}"),
            ));
        }
        Ok(Self { lower, upper })
    }

    /// From `lower` upwards.
    ///
    /// # Errors
    /// NaN or ∞.
    pub fn at_least(lower: f64) -> Result<Self> {
        Self::new(lower, f64::INFINITY)
    }

    /// From `upper` downwards.
    ///
    /// # Errors
    /// NaN or −∞.
    pub fn at_most(upper: f64) -> Result<Self> {
        Self::new(f64::NEG_INFINITY, upper)
    }

    /// The lower end.
    pub const fn lower(self) -> f64 {
        self.lower
    }

    /// The upper end.
    pub const fn upper(self) -> f64 {
        self.upper
    }

    /// The nearest value within the bounds. NaN stays NaN.
    #[inline]
    pub(crate) fn clamp(self, x: f64) -> f64 {
        x.clamp(self.lower, self.upper)
    }
}

impl Default for Bounds {
    fn default() -> Self {
        Self::UNBOUNDED
    }
}
