//! Sums of independent errors.

mod catalogue;
mod circle;
mod fourier;
mod lattice;
mod spectrum;

use realfft::num_complex::Complex64;
use vre_core::{Gridded, PredictiveDistribution, Probability, check};

pub use catalogue::Catalogue;

use crate::{Error, Need, Reliability, Result};
use fourier::{Transform, fast_length};
use lattice::{Extent, discretise, is_even};

/// About 130 MB for each array.
const CELL_LIMIT: usize = 1 << 24;
/// Errors of a few MW still get a grid that shows their shape.
const LEAST_CELLS: f64 = 1_024.0;
/// [`Convolution::sum`] keeps its tolerance from this level to its complement.
const DEFAULT_RISK: f64 = 1e-3;
/// Tails this much less likely than the risk are gathered at the grid's ends.
const NEGLIGIBLE: f64 = 1e-5;
/// Detail hidden by cells of this share of the tolerance cannot break it.
const FINE_CELL: f64 = 2.0 / 3.0;

/// The reserve that covers the sum of independent errors, to within 1 MW.
///
/// Each error is in MW of surplus, so a load's enters negated; see
/// [`Scaled`](vre_core::Scaled). For errors of different types, pass
/// `&dyn PredictiveDistribution`. The [crate page](crate) has an example.
///
/// # Errors
///
/// As [`Convolution::sum`].
pub fn size<D: PredictiveDistribution>(errors_mw: &[D], reliability: Reliability) -> Result<Need> {
    Convolution::new().size(errors_mw, reliability)
}

/// Adds independent errors by Fourier transform (Pesonen 2024, eqs. 14 to 16).
///
/// The grid is as wide as all the errors together, so no mass wraps round.
/// Its cells start at twice the tolerance, which is ample where the sum is
/// smooth, or at two thirds of it if every error has point masses or spikes.
/// Where the sum is not smooth, they shrink until the tolerance holds even if
/// every error is rounded the same way. The thesis samples at a fixed 20 kW.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Convolution {
    tolerance_mw: f64,
}

impl Default for Convolution {
    fn default() -> Self {
        Self { tolerance_mw: 1.0 }
    }
}

impl Convolution {
    /// The default tolerance.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how far a quantile may be from the exact one (1 MW).
    #[must_use]
    pub const fn with_tolerance_mw(self, tolerance_mw: f64) -> Self {
        Self { tolerance_mw }
    }

    /// The distribution of the sum. Quantiles from 0.1 % to 99.9 % keep the tolerance.
    ///
    /// # Errors
    ///
    /// If there are no errors, the tolerance is not positive, a distribution
    /// gives values that are not finite, or the grid would need over 2²⁴ cells.
    pub fn sum<D: PredictiveDistribution>(&self, errors_mw: &[D]) -> Result<Gridded> {
        self.sum_to(errors_mw, DEFAULT_RISK)
    }

    /// The reserve that covers the sum, to within the tolerance at any reliability.
    ///
    /// # Errors
    ///
    /// As [`Self::sum`].
    pub fn size<D: PredictiveDistribution>(
        &self,
        errors_mw: &[D],
        reliability: Reliability,
    ) -> Result<Need> {
        let terms = Terms::new(errors_mw, reliability.least_risk(), self.tolerance_mw)?;
        let [lower, upper] = [reliability.lower_level(), reliability.upper_level()];
        match terms.uncertain[..] {
            [] => Need::between(terms.certain_mw, terms.certain_mw),
            [(_, only, _)] => Need::between(
                terms.certain_mw + only.quantile(lower),
                terms.certain_mw + only.quantile(upper),
            ),
            _ => {
                let sum = terms.sum()?;
                let [lower, upper] = [lower, upper].map(|level| sum.quantile(just_below(level)));
                Need::between(lower, upper)
            }
        }
    }

    /// [`Self::sum`], keeping the tolerance down to the level `risk` too.
    pub(crate) fn sum_to<D: PredictiveDistribution>(
        &self,
        errors_mw: &[D],
        risk: f64,
    ) -> Result<Gridded> {
        Terms::new(errors_mw, risk.min(DEFAULT_RISK), self.tolerance_mw)?.sum()
    }
}

/// Where the distribution function is flat at `level`, the quantile is the
/// start of the flat part. Rounding errors must not tip it to the far end.
fn just_below(level: Probability) -> Probability {
    Probability::saturating(level.get() - 1e-8 * level.get().min(level.complement().get()))
}

struct Terms<'a, D> {
    /// The sum of the errors that are point masses.
    certain_mw: f64,
    /// The others, each with its index.
    uncertain: Vec<(usize, &'a D, Extent)>,
    risk: f64,
    tolerance_mw: f64,
}

impl<'a, D: PredictiveDistribution> Terms<'a, D> {
    fn new(errors_mw: &'a [D], risk: f64, tolerance_mw: f64) -> Result<Self> {
        check::not_empty("errors_mw", errors_mw)?;
        check::positive("tolerance_mw", tolerance_mw)?;
        let mut terms = Self {
            certain_mw: 0.0,
            uncertain: Vec::new(),
            risk,
            tolerance_mw,
        };
        for (index, error) in errors_mw.iter().enumerate() {
            let extent = Extent::of(error, risk * NEGLIGIBLE, index)?;
            if extent.width() > 1e-9 * tolerance_mw {
                terms.uncertain.push((index, error, extent));
            } else {
                terms.certain_mw += extent.low;
            }
        }
        Ok(terms)
    }

    fn sum(&self) -> Result<Gridded> {
        if self.uncertain.is_empty() {
            let width = 1e-9 * self.certain_mw.abs().max(self.tolerance_mw);
            return Ok(Gridded::new(self.certain_mw - width / 2.0, width, &[1.0])?);
        }
        let span_mw: f64 = self
            .uncertain
            .iter()
            .map(|(_, _, extent)| extent.width())
            .sum();
        // Each error moves by under a cell, and the sum by half a cell more.
        let always_safe = self.tolerance_mw / (self.uncertain.len() as f64 + 0.5);
        let mut cell_mw = (2.0 * self.tolerance_mw).min(span_mw / LEAST_CELLS);
        if !self
            .uncertain
            .iter()
            .any(|(_, error, _)| is_even(error, cell_mw))
        {
            cell_mw = cell_mw.min(FINE_CELL * self.tolerance_mw);
        }
        loop {
            if span_mw / cell_mw > CELL_LIMIT as f64 {
                return Err(Error::TooWide {
                    span_mw,
                    cell_mw,
                    cell_limit: CELL_LIMIT,
                });
            }
            let sum = self.sum_on_grid(cell_mw)?;
            if cell_mw <= always_safe || self.is_smooth(&sum) {
                return Ok(sum);
            }
            cell_mw = (cell_mw / 3.0).max(always_safe);
        }
    }

    fn sum_on_grid(&self, cell_mw: f64) -> Result<Gridded> {
        let extents = || self.uncertain.iter().map(|(_, _, extent)| extent);
        let count = 1 + extents()
            .map(|extent| extent.point_count(cell_mw) - 1)
            .sum::<usize>();
        let mut transform = Transform::new(fast_length(count));
        let mut product = vec![Complex64::ONE; transform.masses.len() / 2 + 1];
        for &(index, error, extent) in &self.uncertain {
            let (masses, padding) = transform.masses.split_at_mut(extent.point_count(cell_mw));
            discretise(error, index, extent.low, cell_mw, masses)?;
            padding.fill(0.0);
            product
                .iter_mut()
                .zip(transform.forward()?)
                .for_each(|(product, factor)| *product *= factor);
        }
        let mut masses = transform.inverse(&mut product)?;
        masses.truncate(count);
        masses.iter_mut().for_each(|mass| *mass = mass.max(0.0));
        let low_mw = self.certain_mw + extents().map(|extent| extent.low).sum::<f64>();
        Ok(Gridded::new(low_mw - cell_mw / 2.0, cell_mw, &masses)?)
    }

    /// Rounding to the grid adds noise of variance v, which moves a quantile by
    /// about v/2 × |f′/f|. That must stay under half the tolerance, and the
    /// density must change slowly enough for the estimate to hold.
    fn is_smooth(&self, sum: &Gridded) -> bool {
        let variance_in_cells = self.uncertain.len() as f64 / 4.0 + 1.0 / 6.0;
        let largest_change = (self.tolerance_mw / (variance_in_cells * sum.cell_width())).min(0.25);
        let matters =
            |edges: &&[f64]| edges[2] >= self.risk / 2.0 && edges[0] <= 1.0 - self.risk / 2.0;
        let cumulative = sum.cumulative();
        let ends_matter =
            cumulative[1].max(1.0 - cumulative[cumulative.len() - 2]) >= self.risk / 2.0;
        !ends_matter
            && cumulative.windows(3).filter(matters).all(|edges| {
                let (left, right) = (edges[1] - edges[0], edges[2] - edges[1]);
                (left - right).abs() <= largest_change * left.max(right) + 1e-15
            })
    }
}
