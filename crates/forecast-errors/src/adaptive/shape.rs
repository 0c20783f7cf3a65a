//! The distribution of standardised residuals.

use std::sync::Arc;

use vre_core::{Gridded, PredictiveDistribution, QuantileSet};

use super::AdaptiveParams;
use super::coverage::Coverage;
use super::distribution::LEVELS;
use super::memory::{Batch, FadingMean};
use super::watch::{Verdict, Watch};
use crate::Result;

/// The histogram's cells are even in asinh(2z), from −`REACH` to `REACH`:
/// fine in the middle, and out to residuals 60 times the usual size.
const CELLS: usize = 401;
const REACH: f64 = 5.5;
const CELL_WIDTH: f64 = 2.0 * REACH / CELLS as f64;
/// A Laplace distribution with this weight fills the tails until data do.
const PRIOR_HOURS: f64 = 24.0;

/// The recent size of residuals is shrunk to the long-run size by this weight.
const RECENT_PRIOR_HOURS: f64 = 400.0;
const RECENT_HALF_LIFE_DAYS: f64 = 7.0;
/// A residual counts towards the size as no more than this many usual ones.
const OUTLIER: f64 = 6.0;

/// A few stormy days can tilt a year's interval by this share of its half-width.
const CHANCE_TILT: f64 = 0.1;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Shape {
    histogram: Vec<f64>,
    size: FadingMean,
    recent_size: FadingMean,
    coverage: Coverage,
    watch: Watch,
}

impl Shape {
    pub(super) fn new() -> Self {
        Self {
            histogram: vec![0.0; CELLS],
            size: FadingMean::default(),
            recent_size: FadingMean::default(),
            coverage: Coverage::default(),
            watch: Watch::default(),
        }
    }

    /// The distribution of the next residual.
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
        let size = self.current_size();
        let value = |&promised| {
            let level = self.coverage.corrected(promised);
            let [own, opposite] =
                [level, level.complement()].map(|level| from_grid(histogram.quantile(level)));
            size * without_chance_tilt(own, opposite)
        };
        let mut values: Vec<f64> = LEVELS.iter().map(value).collect();
        values.sort_unstable_by(f64::total_cmp);
        Ok(Arc::new(QuantileSet::new(&LEVELS, &values)?))
    }

    /// Learns from `residuals`, which are pairs of a value and its weight in
    /// hours, and for which `current` is the prediction so far.
    pub(super) fn learn(
        &mut self,
        batch: &Batch<'_>,
        residuals: &[(f64, f64)],
        current: &QuantileSet,
        params: &AdaptiveParams,
    ) {
        let size = self.current_size();
        let kept = match self
            .watch
            .judge(residuals.iter().map(|(residual, _)| residual / size))
        {
            Verdict::Learn(kept) => kept * batch.kept(params.spread_half_life_days),
            Verdict::Skip => return,
            Verdict::Restart => {
                *self = Self {
                    watch: self.watch.clone(),
                    ..Self::new()
                };
                return;
            }
        };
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
        self.coverage
            .learn(batch, residuals, current, params.learning_rate);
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
        self.coverage.check()?;
        self.size.check(0.0)?;
        self.recent_size.check(0.0)
    }
}

/// Pools a quantile with the opposite one: a small lack of symmetry between
/// them mostly goes, and a large one stays.
fn without_chance_tilt(own: f64, opposite: f64) -> f64 {
    let (tilt, half_width) = ((own + opposite) / 2.0, (own - opposite) / 2.0);
    let chance = (CHANCE_TILT * half_width).powi(2);
    own - tilt * chance / (chance + tilt * tilt + f64::MIN_POSITIVE)
}

fn to_grid(z: f64) -> f64 {
    (2.0 * z).asinh()
}

fn from_grid(position: f64) -> f64 {
    position.sinh() / 2.0
}
