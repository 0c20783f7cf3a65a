//! The distribution of standardised residuals, corrected for recent misses.

use std::sync::Arc;

use vre_core::{Gridded, PredictiveDistribution, Probability, QuantileSet, normal};

use super::AdaptiveParams;
use super::memory::{Batch, FadingMean};
use crate::Result;

/// The histogram's cells are even in asinh(2z), from −`REACH` to `REACH`:
/// fine in the middle, and out to residuals 60 times the usual size.
const CELLS: usize = 401;
const REACH: f64 = 5.5;
const CELL_WIDTH: f64 = 2.0 * REACH / CELLS as f64;
/// A Laplace distribution with this weight fills the tails until data do.
const PRIOR_HOURS: f64 = 24.0;

/// The recent size of residuals is shrunk to the long-run size by this weight.
const RECENT_PRIOR_HOURS: f64 = 200.0;
const RECENT_HALF_LIFE_DAYS: f64 = 20.0;
/// A residual counts towards the size as no more than this many usual ones.
const OUTLIER: f64 = 6.0;

/// The tail probabilities whose misses are counted, on each side.
const TAILS: [f64; 4] = [0.005, 0.015, 0.05, 0.15];
/// The tail for which the learning rate is stated. Rarer misses are noisier,
/// so the rate goes with the square root of the tail.
const REFERENCE_TAIL: f64 = 0.015;
/// A tail is narrowed or widened by at most e to this power.
const LARGEST_CORRECTION: f64 = 2.0;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Shape {
    histogram: Vec<f64>,
    size: FadingMean,
    recent_size: FadingMean,
    /// For the lower and the upper side: tail α is read at α × exp(−correction).
    corrections: [[f64; TAILS.len()]; 2],
}

impl Shape {
    pub(super) fn new() -> Self {
        Self {
            histogram: vec![0.0; CELLS],
            size: FadingMean::default(),
            recent_size: FadingMean::default(),
            corrections: Default::default(),
        }
    }

    /// The distribution of the next residual, at normal scores from −4 to 4.
    pub(super) fn quantiles(&self) -> Result<Arc<QuantileSet>> {
        let laplace = |edge: usize| {
            let z = from_grid(edge as f64 * CELL_WIDTH - REACH);
            0.5 + 0.5 * z.signum() * (1.0 - (-z.abs()).exp())
        };
        let cells = self.histogram.iter().enumerate();
        let masses: Vec<f64> = cells
            .map(|(cell, seen)| seen + PRIOR_HOURS * (laplace(cell + 1) - laplace(cell)))
            .collect();
        let histogram = Gridded::new(-REACH, CELL_WIDTH, &masses)?;
        let levels: Vec<Probability> = (-64..=64)
            .map(|i| Probability::saturating(normal::cdf(f64::from(i) / 16.0)))
            .collect();
        let size = self.current_size();
        let read = |&level| size * from_grid(histogram.quantile(self.corrected(level)));
        let mut values: Vec<f64> = levels.iter().map(read).collect();
        values.sort_unstable_by(f64::total_cmp);
        Ok(Arc::new(QuantileSet::new(&levels, &values)?))
    }

    /// Learns from `residuals`, which are pairs of a value and its weight in
    /// hours, and for which `issued` was the prediction.
    pub(super) fn learn(
        &mut self,
        batch: &Batch<'_>,
        residuals: &[(f64, f64)],
        issued: &QuantileSet,
        params: &AdaptiveParams,
    ) {
        let size = self.current_size();
        let kept = batch.kept(params.spread_half_life_days);
        self.histogram.iter_mut().for_each(|mass| *mass *= kept);
        self.size.fade(kept);
        self.recent_size.fade(batch.kept(RECENT_HALF_LIFE_DAYS));
        for &(residual, hours) in residuals {
            let cell = (to_grid(residual / size) + REACH) / CELL_WIDTH;
            self.histogram[(cell as usize).min(CELLS - 1)] += hours;
            let magnitude = residual.abs().min(OUTLIER * size).min(1e9);
            self.size.add(magnitude, hours);
            self.recent_size.add(magnitude, hours);
        }
        self.count_misses(residuals, issued, params.learning_rate);
    }

    /// Adaptive conformal inference on the logarithm of each tail: it settles
    /// where misses are as frequent as promised.
    fn count_misses(&mut self, residuals: &[(f64, f64)], issued: &QuantileSet, learning_rate: f64) {
        for (corrections, sign) in self.corrections.iter_mut().zip([-1.0, 1.0]) {
            for (correction, tail) in corrections.iter_mut().zip(TAILS) {
                let bound = issued.quantile(Probability::saturating(0.5 + sign * (0.5 - tail)));
                let excess = |&(residual, hours): &(f64, f64)| {
                    hours * (f64::from(sign * (residual - bound) > 0.0) / tail - 1.0)
                };
                let excess_days = residuals.iter().map(excess).sum::<f64>() / 24.0;
                *correction += learning_rate * (tail / REFERENCE_TAIL).sqrt() * excess_days;
                *correction = correction.clamp(-LARGEST_CORRECTION, LARGEST_CORRECTION);
            }
        }
    }

    /// The level at which the histogram is read for a promised `level`.
    fn corrected(&self, level: Probability) -> Probability {
        let upper = level.get() > 0.5;
        let tail = level.get().min(level.complement().get());
        let corrections = &self.corrections[usize::from(upper)];
        // Linear in log tail between the counted tails, and to none at the median.
        let point = |index: usize| {
            TAILS
                .get(index)
                .map_or((0.5, 0.0), |&tail| (tail, corrections[index]))
        };
        let above = TAILS.partition_point(|&counted| counted <= tail).max(1);
        let ((low, at_low), (high, at_high)) = (point(above - 1), point(above));
        let share = ((tail / low).ln() / (high / low).ln()).max(0.0);
        let read_at = Probability::saturating(
            (tail * (-(at_low + share * (at_high - at_low))).exp()).min(0.5),
        );
        if upper { read_at.complement() } else { read_at }
    }

    fn current_size(&self) -> f64 {
        self.recent_size
            .shrunk_to(self.size.shrunk_to(1.0, PRIOR_HOURS), RECENT_PRIOR_HOURS)
    }

    #[cfg(feature = "serde")]
    pub(super) fn check(&self) -> Result<()> {
        use vre_core::check;

        check::length("histogram", self.histogram.len(), CELLS)?;
        check::each("histogram", &self.histogram, |name, mass| {
            check::within(name, mass, 0.0, 1e30)
        })?;
        check::each(
            "corrections",
            self.corrections.as_flattened(),
            |name, correction| {
                check::within(name, correction, -LARGEST_CORRECTION, LARGEST_CORRECTION)
            },
        )?;
        self.size.check(0.0)?;
        self.recent_size.check(0.0)
    }
}

fn to_grid(z: f64) -> f64 {
    (2.0 * z).asinh()
}

fn from_grid(position: f64) -> f64 {
    position.sinh() / 2.0
}
