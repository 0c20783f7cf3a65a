//! The settings of the adaptive models.

use vre_core::{Features, OnlineModel, Timestamp, check};

use super::{AdaptiveModel, Calibrator};
use crate::Result;

/// The settings of an [`AdaptiveModel`] or a [`Calibrator`].
///
/// The defaults were chosen by the pinball loss of 97 % reserve bounds in
/// Finland 2020–21, western Denmark 2023–24 and Belgium 2018–19.
#[derive(Clone, Debug, PartialEq)]
pub struct AdaptiveParams {
    pub(super) centre_half_life_days: f64,
    pub(super) spread_half_life_days: f64,
    pub(super) learning_rate: f64,
}

impl Default for AdaptiveParams {
    fn default() -> Self {
        Self {
            centre_half_life_days: 90.0,
            spread_half_life_days: 240.0,
            learning_rate: 0.01,
        }
    }
}

impl AdaptiveParams {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the age at which a case counts half towards the expected error (90 days).
    #[must_use]
    pub fn with_centre_half_life_days(self, centre_half_life_days: f64) -> Self {
        Self {
            centre_half_life_days,
            ..self
        }
    }

    /// Sets the age at which a case counts half towards the spread and the tails (240 days).
    #[must_use]
    pub fn with_spread_half_life_days(self, spread_half_life_days: f64) -> Self {
        Self {
            spread_half_life_days,
            ..self
        }
    }

    /// Sets how fast coverage is corrected (0.01): the share by which a 1.5 %
    /// tail's probability grows in a day without a miss. 0 corrects nothing.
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
        Ok(AdaptiveModel::new(self.calibrator()?))
    }

    /// A calibrator that has seen nothing yet.
    ///
    /// # Errors
    ///
    /// As [`Self::model`].
    pub fn calibrator(&self) -> Result<Calibrator> {
        Calibrator::new(self.clone())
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
