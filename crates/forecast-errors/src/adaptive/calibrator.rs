//! A calibrated distribution around any centre and spread.

use std::sync::Arc;

use vre_core::{ConditionalModel, Features, OnlineModel, QuantileSet, Timestamp, check};

use super::distribution::Frame;
use super::memory::{Batch, Case, batches};
use super::shape::Shape;
use super::{AdaptiveDistribution, AdaptiveParams};
use crate::Result;

/// Turns a rough guess into a distribution that keeps its coverage. Its three
/// features are a centre, the spread below it and the spread above it, which
/// need only be proportional to the true ones. [`AdaptiveParams::calibrator`] makes one.
///
/// It learns the distribution of (outcome − centre) ÷ spread from recent
/// cases, follows the size of those residuals over the last weeks, and moves
/// the tails out when they are missed too often (a form of adaptive conformal
/// inference). It narrows them again more slowly, so on steady data it errs
/// slightly on the safe side.
///
/// Use it on a sum of errors, where it takes in their dependence, or on the
/// output of a model of your own.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct Calibrator {
    params: AdaptiveParams,
    latest: Option<Timestamp>,
    shape: Shape,
    /// What `shape` predicts.
    residual: Arc<QuantileSet>,
}

impl Calibrator {
    pub(super) fn new(
        params: AdaptiveParams,
        latest: Option<Timestamp>,
        shape: Shape,
    ) -> Result<Self> {
        params.check()?;
        Ok(Self {
            params,
            latest,
            residual: shape.quantiles()?,
            shape,
        })
    }

    pub(super) fn around(&self, frame: Frame) -> AdaptiveDistribution {
        AdaptiveDistribution::new(frame, &self.residual)
    }

    /// Learns from the cases of `batch` that `is_mine`, each measured in the frame of its features.
    pub(super) fn learn(
        &mut self,
        batch: &Batch<'_>,
        is_mine: impl Fn(&[f64]) -> bool,
        frame: impl Fn(&[f64]) -> vre_core::Result<Frame>,
    ) -> Result<()> {
        let mut residuals = Vec::new();
        for Case {
            features,
            outcome,
            hours,
        } in batch.cases.iter().filter(|case| is_mine(case.features))
        {
            residuals.extend(
                frame(features)?
                    .residual(*outcome)
                    .map(|residual| (residual, *hours)),
            );
        }
        if !residuals.is_empty() {
            self.shape
                .learn(batch, &residuals, &self.residual, &self.params);
            self.residual = self.shape.quantiles()?;
        }
        Ok(())
    }
}

fn frame_of(features: &[f64]) -> vre_core::Result<Frame> {
    Frame::new(features[0], features[1], features[2])
}

impl ConditionalModel for Calibrator {
    type Distribution = AdaptiveDistribution;

    fn feature_count(&self) -> usize {
        3
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<AdaptiveDistribution> {
        self.check_features(features)?;
        Ok(self.around(frame_of(features)?))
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
        let mut next = self.clone();
        for batch in batches(&mut next.latest, times, features, outcomes)? {
            next.learn(&batch, |_| true, frame_of)?;
        }
        *self = next;
        Ok(())
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    params: super::params::Stored,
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
        Self {
            format_version: 1,
            params: params.into(),
            latest,
            shape,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Calibrator {
    type Error = crate::Error;

    fn try_from(
        Stored {
            format_version,
            params,
            latest,
            shape,
        }: Stored,
    ) -> Result<Self> {
        check::format_version("calibrator", format_version, 1)?;
        shape.check()?;
        Self::new(params.into(), latest, shape)
    }
}
