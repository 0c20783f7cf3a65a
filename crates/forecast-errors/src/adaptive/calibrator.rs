//! A calibrated distribution around any centre and spread.

use std::sync::Arc;

use vre_core::{ConditionalModel, Features, OnlineModel, QuantileSet, Scaled, Timestamp, check};

use super::memory::{Batch, batches};
use super::shape::Shape;
use super::{AdaptiveDistribution, AdaptiveParams};
use crate::Result;

/// Turns a rough centre and spread, its two features, into a distribution
/// that keeps its coverage. [`AdaptiveParams::calibrator`] makes one.
///
/// It learns the distribution of (outcome − centre) ÷ spread from recent
/// cases, follows the size of those residuals over the last weeks, and moves
/// each tail out when it is missed too often and in when too seldom (after
/// Gibbs and Candès's adaptive conformal inference). The spread need only be
/// proportional to the true one.
///
/// Use it on a sum of errors, where it takes in their dependence, or on the
/// output of a model of your own.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct Calibrator {
    pub(super) params: AdaptiveParams,
    latest: Option<Timestamp>,
    shape: Shape,
    /// What `shape` predicts.
    residual: Arc<QuantileSet>,
}

impl Calibrator {
    pub(super) fn new(params: AdaptiveParams) -> Result<Self> {
        params.check()?;
        let shape = Shape::new();
        Ok(Self {
            params,
            latest: None,
            residual: shape.quantiles()?,
            shape,
        })
    }

    pub(super) fn around(
        &self,
        centre: f64,
        spread: f64,
    ) -> vre_core::Result<AdaptiveDistribution> {
        let scaled = Scaled::new(
            Arc::clone(&self.residual),
            check::non_negative("spread", spread)?,
        )?;
        Ok(AdaptiveDistribution(scaled.with_offset(centre)?))
    }

    /// Learns from pairs of a standardised residual and its weight in hours.
    pub(super) fn learn(&mut self, batch: &Batch<'_>, residuals: &[(f64, f64)]) -> Result<()> {
        if !residuals.is_empty() {
            self.shape
                .learn(batch, residuals, &self.residual, &self.params);
            self.residual = self.shape.quantiles()?;
        }
        Ok(())
    }
}

impl ConditionalModel for Calibrator {
    type Distribution = AdaptiveDistribution;

    fn feature_count(&self) -> usize {
        2
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<AdaptiveDistribution> {
        self.check_features(features)?;
        self.around(features[0], features[1])
    }
}

impl OnlineModel for Calibrator {
    /// Cases of zero spread have no residual to learn from, and are passed over.
    fn observe(
        &mut self,
        times: &[Timestamp],
        features: &Features,
        outcomes: &[f64],
    ) -> vre_core::Result<()> {
        check::length("features", features.column_count(), self.feature_count())?;
        check::each(
            "spread",
            &features.column(1).unwrap_or_default(),
            check::non_negative,
        )?;
        let mut next = self.clone();
        for batch in batches(&mut next.latest, times, features, outcomes)? {
            let uncertain = batch.cases.iter().filter(|case| case.features[1] > 0.0);
            let residuals: Vec<(f64, f64)> = uncertain
                .map(|case| {
                    (
                        (case.outcome - case.features[0]) / case.features[1],
                        case.hours,
                    )
                })
                .collect();
            next.learn(&batch, &residuals)?;
        }
        *self = next;
        Ok(())
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    centre_half_life_days: f64,
    spread_half_life_days: f64,
    learning_rate: f64,
    latest: Option<Timestamp>,
    shape: Shape,
}

#[cfg(feature = "serde")]
impl From<Calibrator> for Stored {
    fn from(
        Calibrator {
            params,
            latest,
            shape,
            ..
        }: Calibrator,
    ) -> Self {
        let AdaptiveParams {
            centre_half_life_days,
            spread_half_life_days,
            learning_rate,
        } = params;
        Self {
            format_version: 1,
            centre_half_life_days,
            spread_half_life_days,
            learning_rate,
            latest,
            shape,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Calibrator {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        let Stored {
            format_version,
            centre_half_life_days,
            spread_half_life_days,
            learning_rate,
            latest,
            shape,
        } = stored;
        check::format_version("calibrator", format_version, 1)?;
        let params = AdaptiveParams {
            centre_half_life_days,
            spread_half_life_days,
            learning_rate,
        };
        params.check()?;
        shape.check()?;
        Ok(Self {
            params,
            latest,
            residual: shape.quantiles()?,
            shape,
        })
    }
}
