//! From a source's per-unit forecast errors to MW of imbalance.

use vre_core::{PredictiveDistribution, Scaled, check};

use crate::{JointSample, Result};

/// How long before delivery a forecast was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Horizon {
    /// For the day-ahead market.
    DayAhead,
    /// An hour before, for the intraday market.
    OneHour,
}

/// How much of a source is left on each forecast at delivery, and how much
/// its forecasts have improved (Pesonen 2024, sections 3.5 and 4.4.1).
///
/// A per-unit error, measured minus forecast, becomes
/// `± size × share × (1 − improvement) × error` MW of surplus, with the minus
/// sign for a load. Errors grow in proportion to the size, as in the thesis;
/// count the smoothing of a growing fleet as an improvement.
///
/// ```
/// use reserve_sizing::{Catalogue, Exposure, Horizon, Reliability};
/// use vre_core::statrs::distribution::Normal;
///
/// // Per-unit densities for two clusters of hours, calm and windy.
/// let day_ahead = [Normal::new(0.0, 0.02)?, Normal::new(0.0, 0.12)?];
/// let one_hour = [Normal::new(0.0, 0.01)?, Normal::new(0.0, 0.03)?];
/// let wind = Exposure::generation(10_000.0)?
///     .with_day_ahead_share(0.25)?
///     .with_improvement(0.2)?;
/// let catalogue = Catalogue::new(vec![
///     wind.scale_each(Horizon::DayAhead, &day_ahead)?,
///     wind.scale_each(Horizon::OneHour, &one_hour)?,
/// ])?;
///
/// // A windy hour: standard deviations of 240 and 180 MW make one of 300 MW.
/// let need = catalogue.need(&[1, 1], Reliability::new(0.97)?)?;
/// assert!((need.up_mw - 2.17 * 300.0).abs() < 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A [`Catalogue`](crate::Catalogue) takes the two horizons as independent, as
/// eq. 16 does, so splitting a fleet shrinks its need for no real reason
/// (chapter 6). [`Self::joint`] keeps their dependence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exposure {
    /// Negative for a load.
    size_mw: f64,
    day_ahead_share: f64,
    day_ahead_improvement: f64,
    one_hour_improvement: f64,
}

impl Exposure {
    /// A fleet that is wholly on its day-ahead forecast, with no improvement.
    ///
    /// # Errors
    ///
    /// If the capacity is negative or not finite.
    pub fn generation(capacity_mw: f64) -> Result<Self> {
        Ok(Self::of(check::non_negative("capacity_mw", capacity_mw)?))
    }

    /// The same for a load, whose errors are per unit of its peak and enter negated.
    ///
    /// # Errors
    ///
    /// If the peak is negative or not finite.
    pub fn load(peak_mw: f64) -> Result<Self> {
        Ok(Self::of(-check::non_negative("peak_mw", peak_mw)?))
    }

    const fn of(size_mw: f64) -> Self {
        Self {
            size_mw,
            day_ahead_share: 1.0,
            day_ahead_improvement: 0.0,
            one_hour_improvement: 0.0,
        }
    }

    /// Sets the share left on the day-ahead forecast (1). The rest is on the one-hour forecast.
    ///
    /// # Errors
    ///
    /// Unless it is from 0 to 1.
    pub fn with_day_ahead_share(mut self, share: f64) -> Result<Self> {
        self.day_ahead_share = check::within("day-ahead share", share, 0.0, 1.0)?;
        Ok(self)
    }

    /// Sets the share by which errors shrink at both horizons (0).
    ///
    /// # Errors
    ///
    /// Unless it is from 0 to 1.
    pub fn with_improvement(self, share: f64) -> Result<Self> {
        self.with_improvement_at(Horizon::DayAhead, share)?
            .with_improvement_at(Horizon::OneHour, share)
    }

    /// Sets the share by which errors shrink at one horizon (0).
    ///
    /// # Errors
    ///
    /// Unless it is from 0 to 1.
    pub fn with_improvement_at(mut self, horizon: Horizon, share: f64) -> Result<Self> {
        let share = check::within("improvement", share, 0.0, 1.0)?;
        match horizon {
            Horizon::DayAhead => self.day_ahead_improvement = share,
            Horizon::OneHour => self.one_hour_improvement = share,
        }
        Ok(self)
    }

    /// The surplus that an error of 1 per unit causes.
    pub const fn factor_mw(&self, horizon: Horizon) -> f64 {
        let (share, improvement) = match horizon {
            Horizon::DayAhead => (self.day_ahead_share, self.day_ahead_improvement),
            Horizon::OneHour => (1.0 - self.day_ahead_share, self.one_hour_improvement),
        };
        self.size_mw * share * (1.0 - improvement)
    }

    /// A per-unit error in MW of surplus. A share of 0 leaves a point mass at 0.
    ///
    /// # Errors
    ///
    /// As [`Scaled::new`].
    pub fn scale<D: PredictiveDistribution>(
        &self,
        horizon: Horizon,
        error_pu: D,
    ) -> Result<Scaled<D>> {
        Ok(Scaled::new(error_pu, self.factor_mw(horizon))?)
    }

    /// [`Self::scale`] for each alternative: one error of a [`Catalogue`](crate::Catalogue).
    ///
    /// # Errors
    ///
    /// As [`Self::scale`].
    pub fn scale_each<D: PredictiveDistribution>(
        &self,
        horizon: Horizon,
        alternatives_pu: impl IntoIterator<Item = D>,
    ) -> Result<Vec<Scaled<D>>> {
        alternatives_pu
            .into_iter()
            .map(|error_pu| self.scale(horizon, error_pu))
            .collect()
    }

    /// Both horizons' errors in the same periods, in MW of surplus, the day-ahead one first.
    ///
    /// # Errors
    ///
    /// If the errors are empty, not finite or of unequal lengths.
    pub fn joint(&self, day_ahead_pu: &[f64], one_hour_pu: &[f64]) -> Result<JointSample> {
        check::data("day_ahead_pu", day_ahead_pu)?;
        check::data("one_hour_pu", one_hour_pu)?;
        check::length("one_hour_pu", one_hour_pu.len(), day_ahead_pu.len())?;
        let in_mw = |horizon: Horizon, errors_pu: &[f64]| {
            errors_pu
                .iter()
                .map(|pu| pu * self.factor_mw(horizon))
                .collect()
        };
        JointSample::new(vec![
            in_mw(Horizon::DayAhead, day_ahead_pu),
            in_mw(Horizon::OneHour, one_hour_pu),
        ])
    }
}
