//! A distribution given by some of its quantiles.

use crate::{Error, PredictiveDistribution, Probability, Result, check};

/// Quantiles at given levels, joined by straight lines.
///
/// Equal quantiles make a point mass. The probability beyond the outer levels
/// sits on the outer quantiles, unless [`Self::with_bounds`] spreads it.
///
/// ```
/// use vre_core::{PredictiveDistribution, Probability, QuantileSet};
///
/// let quartiles = QuantileSet::new(&Probability::evenly_spaced(3), &[2.0, 4.0, 8.0])?;
/// assert_eq!(quartiles.cdf(6.0), 0.625);
/// assert_eq!(quartiles.cdf(1.0), 0.0);
/// assert_eq!(quartiles.with_bounds(0.0, 10.0)?.cdf(1.0), 0.125);
/// # Ok::<(), vre_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored"))]
pub struct QuantileSet {
    levels: Vec<Probability>,
    values: Vec<f64>,
    /// The ends of the support: the quantiles at levels 0 and 1.
    lower: f64,
    upper: f64,
}

impl QuantileSet {
    /// Fails on empty or unequal input, levels that do not rise strictly, and
    /// quantiles that cross or are not finite.
    pub fn new(levels: &[Probability], values: &[f64]) -> Result<Self> {
        check::not_empty("levels", levels)?;
        check::length("quantiles", values.len(), levels.len())?;
        if let Some(index) = (1..levels.len()).find(|&i| levels[i] <= levels[i - 1]) {
            let (previous, value) = (levels[index - 1].get(), levels[index].get());
            return Err(Error::NotAscending {
                argument: "levels",
                index,
                value,
                previous,
            });
        }
        check::ascending("quantiles", values)?;
        let (lower, upper) = (values[0], values[values.len() - 1]);
        Ok(Self {
            levels: levels.to_vec(),
            values: values.to_vec(),
            lower,
            upper,
        })
    }

    /// Spreads the probability beyond the outer levels evenly out to these
    /// bounds, such as 0 and capacity. Fails if a quantile lies outside them.
    pub fn with_bounds(self, lower: f64, upper: f64) -> Result<Self> {
        check::finite("lower", lower)?;
        check::finite("upper", upper)?;
        check::each("quantiles", &self.values, |name, x| {
            check::within(name, x, lower, upper)
        })?;
        Ok(Self {
            lower,
            upper,
            ..self
        })
    }

    /// The levels, in rising order.
    pub fn levels(&self) -> &[Probability] {
        &self.levels
    }

    /// The quantile at each of [`Self::levels`].
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Level and value of corner `index`, where the bounds are the first and last corner.
    fn corner(&self, index: usize) -> (f64, f64) {
        match index.checked_sub(1) {
            None => (0.0, self.lower),
            Some(i) if i < self.values.len() => (self.levels[i].get(), self.values[i]),
            Some(_) => (1.0, self.upper),
        }
    }
}

impl PredictiveDistribution for QuantileSet {
    fn cdf(&self, x: f64) -> f64 {
        if x < self.lower {
            return 0.0;
        }
        if x >= self.upper {
            return 1.0;
        }
        let index = self.values.partition_point(|&value| value <= x);
        let ((p0, x0), (p1, x1)) = (self.corner(index), self.corner(index + 1));
        (p0 + (p1 - p0) * ((x - x0) / (x1 - x0))).clamp(p0, p1)
    }

    fn quantile(&self, level: Probability) -> f64 {
        let index = self.levels.partition_point(|&known| known < level);
        let ((p0, x0), (p1, x1)) = (self.corner(index), self.corner(index + 1));
        if level.get() == p1 {
            return x1;
        }
        (x0 + (x1 - x0) * ((level.get() - p0) / (p1 - p0))).min(x1)
    }

    fn mean(&self) -> f64 {
        let piece = |index| {
            let ((p0, x0), (p1, x1)) = (self.corner(index), self.corner(index + 1));
            (p1 - p0) * x0.midpoint(x1)
        };
        (0..=self.values.len()).map(piece).sum()
    }

    fn knots(&self) -> Option<Vec<f64>> {
        Some(
            (0..self.values.len() + 2)
                .map(|index| self.corner(index).1)
                .collect(),
        )
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Stored {
    levels: Vec<Probability>,
    values: Vec<f64>,
    lower: f64,
    upper: f64,
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for QuantileSet {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        Self::new(&stored.levels, &stored.values)?.with_bounds(stored.lower, stored.upper)
    }
}
