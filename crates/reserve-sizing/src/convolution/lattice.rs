//! A distribution as masses at evenly spaced points.

use vre_core::{PredictiveDistribution, Probability};

use crate::{Error, Result};

/// The range outside which a distribution has only a negligible tail.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub low: f64,
    pub high: f64,
}

impl Extent {
    /// Leaves out `tail` on each side. `index` names the distribution in an error.
    pub(super) fn of(
        distribution: &impl PredictiveDistribution,
        tail: f64,
        index: usize,
    ) -> Result<Self> {
        let quantile = |level: f64| match distribution.quantile(Probability::saturating(level)) {
            value if value.is_finite() => Ok(value),
            value => Err(Error::BadDistribution { index, value }),
        };
        let low = quantile(tail)?;
        Ok(Self {
            low,
            high: quantile(1.0 - tail)?.max(low),
        })
    }

    pub(super) fn width(self) -> f64 {
        self.high - self.low
    }

    /// The number of points, `step` apart, that cover it.
    pub(super) fn point_count(self, step: f64) -> usize {
        (self.width() / step).ceil() as usize + 1
    }
}

/// Writes the masses at `start`, `start + step` and so on.
///
/// Each outcome is shared between its two nearest points in proportion to its
/// nearness, which keeps the mean wherever point masses lie; the tails go to
/// the end points. A point's mass is then the mean of the distribution
/// function over the step after it, minus that over the step before.
pub(super) fn discretise(
    distribution: &impl PredictiveDistribution,
    index: usize,
    start: f64,
    step: f64,
    masses: &mut [f64],
) -> Result<()> {
    let Some((last, means)) = masses.split_last_mut() else {
        return Ok(());
    };
    distribution.mean_cdf_in_cells(start, step, means);
    let mut below = 0.0;
    for mean in means.iter_mut() {
        (*mean, below) = (*mean - below, *mean);
    }
    *last = 1.0 - below;
    match masses.iter().find(|mass| !mass.is_finite()) {
        Some(&value) => Err(Error::BadDistribution { index, value }),
        None => Ok(()),
    }
}

/// Whether the density hardly changes within a cell of `step`, going by 16 quantiles.
///
/// A grid hides what is finer than its cells: outcomes that are all multiples
/// of 3 MW look smooth on one of 2 MW, though their quantiles move in jumps.
/// One even error is enough to leave a sum without such detail.
pub(super) fn is_even(distribution: &impl PredictiveDistribution, step: f64) -> bool {
    (0..16).all(|probe| {
        let x = distribution.quantile(Probability::saturating((f64::from(probe) + 0.5) / 16.0));
        let density =
            |reach: f64| (distribution.cdf(x + reach) - distribution.cdf(x - reach)) / reach;
        (density(step / 32.0) / density(step) - 1.0).abs() < 0.1
    })
}
