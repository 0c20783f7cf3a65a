//! The settings of the adaptive models.

use vre_core::{Features, OnlineModel, Timestamp, check};

use super::shape::Shape;
use super::{AdaptiveModel, Calibrator, Tracker};
use crate::Result;

/// The settings of an [`AdaptiveModel`], a [`Tracker`] or a [`Calibrator`].
///
/// The defaults were chosen by the pinball loss and the five-month coverage of
/// 97 % reserve bounds in Finland 2020–21, western Denmark 2023–24 and Belgium 2018–19.
#[derive(Clone, Debug, PartialEq)]
pub struct AdaptiveParams {
    pub(super) is_load: bool,
    pub(super) centre_half_life_days: f64,
    pub(super) spread_half_life_days: f64,
    pub(super) learning_rate: f64,
}

impl Default for AdaptiveParams {
    fn default() -> Self {
        Self {
            is_load: false,
            centre_half_life_days: 150.0,
            spread_half_life_days: 500.0,
            learning_rate: 0.06,
        }
    }
}

impl AdaptiveParams {
    /// The defaults, for generation.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says whether the source is a load (no). A load has no limit that its
    /// errors lean away from, and is compared with the days before.
    #[must_use]
    pub fn with_load(self, is_load: bool) -> Self {
        Self { is_load, ..self }
    }

    /// Sets the age at which a case counts half towards the expected error (150 days).
    #[must_use]
    pub fn with_centre_half_life_days(self, centre_half_life_days: f64) -> Self {
        Self {
            centre_half_life_days,
            ..self
        }
    }

    /// Sets the age at which a case counts half towards the spread and the tails (500 days).
    #[must_use]
    pub fn with_spread_half_life_days(self, spread_half_life_days: f64) -> Self {
        Self {
            spread_half_life_days,
            ..self
        }
    }

    /// Sets how fast coverage is corrected (0.06): the share by which the
    /// tails' probability is cut after a day with twice the promised misses.
    /// 0 corrects nothing.
    #[must_use]
    pub fn with_learning_rate(self, learning_rate: f64) -> Self {
        Self {
            learning_rate,
            ..self
        }
    }

    /// A model that has seen nothing yet. Until it has, it expects errors of
    /// about 0.05 per unit.
    ///
    /// # Errors
    ///
    /// If a half-life is under a day, or the learning rate is not from 0 to 1.
    pub fn model(&self) -> Result<AdaptiveModel> {
        Ok(AdaptiveModel::new(self.tracker()?, self.calibrator()?))
    }

    /// A tracker that has seen nothing yet.
    ///
    /// # Errors
    ///
    /// As [`Self::model`].
    pub fn tracker(&self) -> Result<Tracker> {
        Tracker::new(self.clone())
    }

    /// A calibrator that has seen nothing yet.
    ///
    /// # Errors
    ///
    /// As [`Self::model`].
    pub fn calibrator(&self) -> Result<Calibrator> {
        Calibrator::new(self.clone(), None, Shape::new())
    }

    /// A model that has lived through a history, day by day. The features are
    /// those of [`features::adaptive`](crate::features::adaptive).
    ///
    /// # Errors
    ///
    /// As [`Self::model`], and if there are no cases, the lengths differ, an
    /// error is not finite, or the times do not rise.
    pub fn fit(
        &self,
        times: &[Timestamp],
        features: &Features,
        errors_pu: &[f64],
    ) -> Result<AdaptiveModel> {
        check::data("errors_pu", errors_pu)?;
        let mut model = self.model()?;
        model.observe(times, features, errors_pu)?;
        Ok(model)
    }

    pub(super) fn check(&self) -> Result<()> {
        check::within(
            "centre_half_life_days",
            self.centre_half_life_days,
            1.0,
            1e6,
        )?;
        check::within(
            "spread_half_life_days",
            self.spread_half_life_days,
            1.0,
            1e6,
        )?;
        check::within("learning_rate", self.learning_rate, 0.0, 1.0)?;
        Ok(())
    }
}

/// The settings inside a stored model, which has the format version.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
pub(super) struct Stored {
    is_load: bool,
    half_lives_days: [f64; 2],
    learning_rate: f64,
}

#[cfg(feature = "serde")]
impl From<AdaptiveParams> for Stored {
    fn from(params: AdaptiveParams) -> Self {
        Self {
            is_load: params.is_load,
            half_lives_days: [params.centre_half_life_days, params.spread_half_life_days],
            learning_rate: params.learning_rate,
        }
    }
}

#[cfg(feature = "serde")]
impl From<Stored> for AdaptiveParams {
    fn from(
        Stored {
            is_load,
            half_lives_days: [centre, spread],
            learning_rate,
        }: Stored,
    ) -> Self {
        Self {
            is_load,
            centre_half_life_days: centre,
            spread_half_life_days: spread,
            learning_rate,
        }
    }
}
