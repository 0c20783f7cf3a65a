//! The needs that a backtest gave, and how they fared.

use vre_core::{Probability, Series, Timestamp, stats};

use crate::{Direction, Error, Need, Reliability, Result};

/// The series of a [`Backtest`](super::Backtest). A period that the method
/// could not size is missing in the needs.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    imbalance_mw: Series,
    up_mw: Series,
    down_mw: Series,
    crps_mw: Series,
    reliability: Reliability,
}

/// How needs fared over the periods that have both a need and an imbalance.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Summary {
    /// The number of periods scored.
    pub count: usize,
    /// The number left out for a missing need or imbalance.
    pub omitted_count: usize,
    /// The share of periods in which both directions sufficed.
    pub coverage: f64,
    /// The mean pinball loss of the two bounds, each at its own level.
    pub pinball_mw: f64,
    /// The mean CRPS of the predicted imbalance.
    pub crps_mw: f64,
    /// In covered periods, the distance to the nearer bound (Pesonen 2024,
    /// Table 1). `None` if none was covered.
    pub margin: Option<Sizes>,
    /// The upward side.
    pub up: DirectionSummary,
    /// The downward side.
    pub down: DirectionSummary,
}

/// One direction of a [`Summary`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct DirectionSummary {
    /// The share of periods in which this direction sufficed.
    pub coverage: f64,
    /// The mean reserve held.
    pub mean_need_mw: f64,
    /// By how much it fell short when it did (Pesonen 2024, Table 2). `None` if it never did.
    pub exceedance: Option<Sizes>,
}

/// The size of some margins or exceedances.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Sizes {
    /// How many there were.
    pub count: usize,
    /// The 10th percentile.
    pub p10_mw: f64,
    /// The mean.
    pub mean_mw: f64,
    /// The 90th percentile.
    pub p90_mw: f64,
    /// The largest.
    pub max_mw: f64,
}

impl Outcome {
    /// From the need and CRPS of each period.
    pub(super) fn new(
        imbalance_mw: Series,
        sized: &[Option<(Need, f64)>],
        reliability: Reliability,
    ) -> Result<Self> {
        let series = |part: fn(&(Need, f64)) -> f64| {
            Series::new(
                imbalance_mw.axis(),
                sized
                    .iter()
                    .map(|period| period.as_ref().map_or(f64::NAN, part))
                    .collect(),
            )
        };
        Ok(Self {
            up_mw: series(|(need, _)| need.up_mw)?,
            down_mw: series(|(need, _)| need.down_mw)?,
            crps_mw: series(|(_, crps)| *crps)?,
            imbalance_mw,
            reliability,
        })
    }

    /// What happened; positive is a surplus.
    pub const fn imbalance_mw(&self) -> &Series {
        &self.imbalance_mw
    }

    /// The reserve held in one direction.
    pub const fn need_mw(&self, direction: Direction) -> &Series {
        match direction {
            Direction::Up => &self.up_mw,
            Direction::Down => &self.down_mw,
        }
    }

    /// The CRPS of each period, integrated over 200 quantile levels.
    pub const fn crps_mw(&self) -> &Series {
        &self.crps_mw
    }

    /// The mean pinball loss of the two bounds in each period, for tests of
    /// whether one method beats another.
    ///
    /// # Errors
    ///
    /// If a loss overflows.
    pub fn pinball_mw(&self) -> Result<Series> {
        let periods = self
            .imbalance_mw
            .values()
            .iter()
            .zip(self.up_mw.values())
            .zip(self.down_mw.values());
        let losses = periods.map(|((&imbalance, &up), &down)| {
            if imbalance.is_nan() || up.is_nan() {
                return Ok(f64::NAN);
            }
            let lower =
                prob_scores::quantile_score(-up, imbalance, self.reliability.lower_level())?;
            let upper =
                prob_scores::quantile_score(down, imbalance, self.reliability.upper_level())?;
            Ok((lower + upper) / 2.0)
        });
        Ok(Series::new(
            self.imbalance_mw.axis(),
            losses.collect::<Result<_>>()?,
        )?)
    }

    /// The periods that start from `from` up to, but not at, `to`.
    #[must_use]
    pub fn window(&self, from: Timestamp, to: Timestamp) -> Self {
        Self {
            imbalance_mw: self.imbalance_mw.window(from, to),
            up_mw: self.up_mw.window(from, to),
            down_mw: self.down_mw.window(from, to),
            crps_mw: self.crps_mw.window(from, to),
            reliability: self.reliability,
        }
    }

    /// This outcome with the imbalance and scores missing wherever `other` has
    /// no need, so that two methods are compared on the same periods.
    ///
    /// # Errors
    ///
    /// If the two are on different time axes.
    pub fn scored_with(&self, other: &Self) -> Result<Self> {
        let shared = |series: &Series| series.zip_with(&other.up_mw, |value, _| value);
        Ok(Self {
            imbalance_mw: shared(&self.imbalance_mw)?,
            crps_mw: shared(&self.crps_mw)?,
            ..self.clone()
        })
    }

    /// Coverage, losses, margins and exceedances. An imbalance that equals the need is covered.
    ///
    /// # Errors
    ///
    /// If no period has both a need and an imbalance.
    pub fn summary(&self) -> Result<Summary> {
        let (imbalance, up, omitted_count) =
            stats::omit_missing_pairs(self.imbalance_mw.values(), self.up_mw.values())?;
        let (_, down, _) =
            stats::omit_missing_pairs(self.imbalance_mw.values(), self.down_mw.values())?;
        if imbalance.is_empty() {
            let axis = self.imbalance_mw.axis();
            return Err(Error::NothingToScore {
                from: axis.start(),
                to: axis.end(),
            });
        }
        let spare_up: Vec<f64> = up
            .iter()
            .zip(&imbalance)
            .map(|(need, mw)| need + mw)
            .collect();
        let spare_down: Vec<f64> = down
            .iter()
            .zip(&imbalance)
            .map(|(need, mw)| need - mw)
            .collect();
        let margins: Vec<f64> = spare_up
            .iter()
            .zip(&spare_down)
            .map(|(a, b)| a.min(*b))
            .filter(|&mw| mw >= 0.0)
            .collect();
        let mean_present = |series: &Series| stats::mean(&stats::omit_missing(series.values()).0);
        Ok(Summary {
            count: imbalance.len(),
            omitted_count,
            coverage: margins.len() as f64 / imbalance.len() as f64,
            pinball_mw: mean_present(&self.pinball_mw()?)?,
            crps_mw: mean_present(&self.crps_mw)?,
            margin: Sizes::of(&margins)?,
            up: DirectionSummary::of(&up, &spare_up)?,
            down: DirectionSummary::of(&down, &spare_down)?,
        })
    }
}

impl DirectionSummary {
    fn of(need_mw: &[f64], spare_mw: &[f64]) -> Result<Self> {
        let exceedances: Vec<f64> = spare_mw
            .iter()
            .filter(|&&mw| mw < 0.0)
            .map(|mw| -mw)
            .collect();
        Ok(Self {
            coverage: 1.0 - exceedances.len() as f64 / spare_mw.len() as f64,
            mean_need_mw: stats::mean(need_mw)?,
            exceedance: Sizes::of(&exceedances)?,
        })
    }
}

impl Sizes {
    fn of(values_mw: &[f64]) -> Result<Option<Self>> {
        if values_mw.is_empty() {
            return Ok(None);
        }
        let quantiles = stats::quantiles(values_mw, &[0.1, 0.9, 1.0].map(Probability::saturating))?;
        Ok(Some(Self {
            count: values_mw.len(),
            p10_mw: quantiles[0],
            mean_mw: stats::mean(values_mw)?,
            p90_mw: quantiles[1],
            max_mw: quantiles[2],
        }))
    }
}
