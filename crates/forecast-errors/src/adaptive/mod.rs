//! Error models that keep learning.

mod calibrator;
mod memory;
mod params;
mod shape;
mod tracker;

use std::sync::Arc;

use vre_core::{
    ConditionalModel, Features, OnlineModel, PredictiveDistribution, Probability, QuantileSet,
    Scaled, Timestamp, check,
};

pub use calibrator::Calibrator;
pub use params::AdaptiveParams;

use memory::batches;
use tracker::Tracker;

/// A model of one source's per-unit error that follows a growing fleet and
/// improving forecasts, and corrects its own coverage as outcomes arrive.
/// [`AdaptiveParams`] makes one, and [`features::adaptive`](crate::features::adaptive)
/// its features.
///
/// 1. Two ridge regressions, in which old cases fade, give the error's centre
///    and spread from the forecast's level and shape and the hour of day.
/// 2. A [`Calibrator`] gives the distribution around them. It sees each day's
///    residuals before the regressions do, so they are out of sample.
///
/// Periods with a forecast of 0, such as PV's nights, have a calibrator of
/// their own, so that their certainty does not narrow the days.
///
/// A model that is saved, loaded and fed whole days continues exactly as it would have.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct AdaptiveModel {
    latest: Option<Timestamp>,
    tracker: Tracker,
    active: Calibrator,
    idle: Calibrator,
}

impl AdaptiveModel {
    fn new(calibrator: Calibrator) -> Self {
        Self {
            latest: None,
            tracker: Tracker::new(),
            active: calibrator.clone(),
            idle: calibrator,
        }
    }

    /// The time of the last case observed.
    pub const fn latest(&self) -> Option<Timestamp> {
        self.latest
    }

    /// Whether the case is idle, and its centre and spread.
    fn locate(&self, features: &[f64]) -> (bool, f64, f64) {
        let [centre, spread] = self.tracker.predict(features);
        let idle = features[0] == 0.0;
        (idle, if idle { 0.0 } else { centre }, spread)
    }
}

impl ConditionalModel for AdaptiveModel {
    type Distribution = AdaptiveDistribution;

    fn feature_count(&self) -> usize {
        5
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<AdaptiveDistribution> {
        self.check_features(features)?;
        let (idle, centre, spread) = self.locate(features);
        if idle { &self.idle } else { &self.active }.around(centre, spread)
    }
}

impl OnlineModel for AdaptiveModel {
    fn observe(
        &mut self,
        times: &[Timestamp],
        features: &Features,
        outcomes: &[f64],
    ) -> vre_core::Result<()> {
        check::length("features", features.column_count(), self.feature_count())?;
        check::each("outcomes", outcomes, |name, error_pu| {
            check::within(name, error_pu, -1e9, 1e9)
        })?;
        let mut next = self.clone();
        for batch in batches(&mut next.latest, times, features, outcomes)? {
            let (mut active, mut idle) = (Vec::new(), Vec::new());
            for case in &batch.cases {
                let (is_idle, centre, spread) = next.locate(case.features);
                if is_idle { &mut idle } else { &mut active }
                    .push(((case.outcome - centre) / spread, case.hours));
            }
            next.active.learn(&batch, &active)?;
            next.idle.learn(&batch, &idle)?;
            next.tracker.learn(&batch, &next.active.params)?;
        }
        *self = next;
        Ok(())
    }
}

/// What an [`AdaptiveModel`] or a [`Calibrator`] predicts. Cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub struct AdaptiveDistribution(Scaled<Arc<QuantileSet>>);

impl PredictiveDistribution for AdaptiveDistribution {
    fn cdf(&self, x: f64) -> f64 {
        self.0.cdf(x)
    }

    fn quantile(&self, level: Probability) -> f64 {
        self.0.quantile(level)
    }

    fn cdf_below(&self, x: f64) -> f64 {
        self.0.cdf_below(x)
    }

    fn mean(&self) -> f64 {
        self.0.mean()
    }

    fn knots(&self) -> Option<Vec<f64>> {
        self.0.knots()
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    latest: Option<Timestamp>,
    tracker: Tracker,
    active: Calibrator,
    idle: Calibrator,
}

#[cfg(feature = "serde")]
impl From<AdaptiveModel> for Stored {
    fn from(
        AdaptiveModel {
            latest,
            tracker,
            active,
            idle,
        }: AdaptiveModel,
    ) -> Self {
        Self {
            format_version: 1,
            latest,
            tracker,
            active,
            idle,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for AdaptiveModel {
    type Error = crate::Error;

    fn try_from(
        Stored {
            format_version,
            latest,
            tracker,
            active,
            idle,
        }: Stored,
    ) -> crate::Result<Self> {
        check::format_version("adaptive model", format_version, 1)?;
        tracker.check()?;
        Ok(Self {
            latest,
            tracker,
            active,
            idle,
        })
    }
}
