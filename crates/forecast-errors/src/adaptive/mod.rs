//! Error models that keep learning.

mod calibrator;
mod coverage;
mod distribution;
mod memory;
mod params;
mod regressions;
mod shape;
mod tracker;
mod watch;

use vre_core::{ConditionalModel, Features, OnlineModel, Timestamp};

pub use calibrator::Calibrator;
pub use distribution::AdaptiveDistribution;
pub use params::AdaptiveParams;
pub use tracker::Tracker;

/// A model of one source's per-unit error that follows a growing fleet and
/// improving forecasts, and corrects its own coverage as outcomes arrive.
/// [`AdaptiveParams`] makes one, and [`features::adaptive`](crate::features::adaptive)
/// its features.
///
/// A [`Tracker`] gives the error's centre and spread, and a [`Calibrator`] the
/// distribution around them. The calibrator sees each day's residuals before
/// the tracker does, so they are out of sample. Periods with a forecast of 0,
/// such as PV's nights, have a calibrator of their own, so that their
/// certainty does not narrow the days.
///
/// Both pass over a day on which a third of the residuals are ten times the
/// usual size, as when a meter fails. After five such days in a row they start afresh.
///
/// A model that is saved, loaded and fed whole days continues exactly as it would have.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct AdaptiveModel {
    tracker: Tracker,
    active: Calibrator,
    idle: Calibrator,
}

impl AdaptiveModel {
    fn new(tracker: Tracker, calibrator: Calibrator) -> Self {
        Self {
            tracker,
            active: calibrator.clone(),
            idle: calibrator,
        }
    }

    /// The time of the last case observed.
    pub const fn latest(&self) -> Option<Timestamp> {
        self.tracker.latest()
    }
}

impl ConditionalModel for AdaptiveModel {
    type Distribution = AdaptiveDistribution;

    fn feature_count(&self) -> usize {
        self.tracker.feature_count()
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<AdaptiveDistribution> {
        self.check_features(features)?;
        let calibrator = if Tracker::is_idle(features) {
            &self.idle
        } else {
            &self.active
        };
        Ok(calibrator.around(self.tracker.frame(features)?))
    }
}

impl OnlineModel for AdaptiveModel {
    fn observe(
        &mut self,
        times: &[Timestamp],
        features: &Features,
        outcomes: &[f64],
    ) -> vre_core::Result<()> {
        let (mut active, mut idle) = (self.active.clone(), self.idle.clone());
        let tracker = self
            .tracker
            .after(times, features, outcomes, |tracker, batch| {
                active.learn(
                    batch,
                    |row| !Tracker::is_idle(row),
                    |row| tracker.frame(row),
                )?;
                idle.learn(batch, Tracker::is_idle, |row| tracker.frame(row))
            })?;
        *self = Self {
            tracker,
            active,
            idle,
        };
        Ok(())
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    tracker: Tracker,
    active: Calibrator,
    idle: Calibrator,
}

#[cfg(feature = "serde")]
impl From<AdaptiveModel> for Stored {
    fn from(
        AdaptiveModel {
            tracker,
            active,
            idle,
        }: AdaptiveModel,
    ) -> Self {
        Self {
            format_version: 1,
            tracker,
            active,
            idle,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for AdaptiveModel {
    type Error = vre_core::Error;

    fn try_from(
        Stored {
            format_version,
            tracker,
            active,
            idle,
        }: Stored,
    ) -> vre_core::Result<Self> {
        vre_core::check::format_version("adaptive model", format_version, 1)?;
        Ok(Self {
            tracker,
            active,
            idle,
        })
    }
}
