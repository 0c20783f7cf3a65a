//! The settings of an adjustment, and its fitting.

use vre_core::{Series, Step, check, stats};

use super::least_squares::regress;
use super::{Adjustment, MOST_LAGS, Terms, check_inputs, check_limits};
use crate::{Error, Result};

/// The longest lead or delay: a week.
const LONGEST_MINUTES: f64 = 10_080.0;

/// How measurements and the weather-model forecast are combined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blend {
    /// *w*₁ × an autoregressive forecast + *w*₂ × the weather-model forecast
    /// (Flex4RES report, eqs. 3 and 4).
    #[default]
    Autoregressive,
    /// One regression on the latest measurements, the weather-model forecasts
    /// of the same periods, and the one of the period ahead. It sees how wrong
    /// the weather model has just been, so it can follow the predicted change
    /// without taking over the error in level.
    ErrorFeedback,
}

/// The settings of an [`Adjustment`] for one lead.
///
/// The forecast of period *t* uses measurements up to period *t* − *d*, where
/// *d* is the lead plus the delay in steps, rounded up. With the defaults, *d*
/// is 13 for five-minute data, 5 for quarter-hours and 2 for hours.
#[derive(Clone, Debug, PartialEq)]
pub struct AdjustmentParams {
    lead_minutes: u32,
    delay_minutes: u32,
    order: usize,
    blend: Blend,
    limits: Option<(f64, f64)>,
}

impl Default for AdjustmentParams {
    fn default() -> Self {
        Self {
            lead_minutes: 60,
            delay_minutes: 5,
            order: 4,
            blend: Blend::default(),
            limits: None,
        }
    }
}

impl AdjustmentParams {
    /// The hour-ahead forecast of the Flex4RES report, section 6.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the lead, from a minute to a week (60).
    #[must_use]
    pub fn with_lead_minutes(self, lead_minutes: u32) -> Self {
        Self {
            lead_minutes,
            ..self
        }
    }

    /// Sets the time it takes to get and process a measurement, up to a week (5).
    #[must_use]
    pub fn with_delay_minutes(self, delay_minutes: u32) -> Self {
        Self {
            delay_minutes,
            ..self
        }
    }

    /// Sets how many past periods are used, from 1 to 48 (4).
    #[must_use]
    pub fn with_order(self, order: usize) -> Self {
        Self { order, ..self }
    }

    /// Sets the method ([`Blend::Autoregressive`]).
    #[must_use]
    pub fn with_blend(self, blend: Blend) -> Self {
        Self { blend, ..self }
    }

    /// Keeps forecasts within limits, such as 0 and 1 per unit. As published,
    /// there are none.
    #[must_use]
    pub fn with_limits(self, lowest: f64, highest: f64) -> Self {
        Self {
            limits: Some((lowest, highest)),
            ..self
        }
    }

    /// The persistence forecast at this lead and delay: the latest measurement.
    /// It is missing where that is.
    ///
    /// # Errors
    ///
    /// If the lead or the delay is out of range.
    pub fn persistence(&self, measured: &Series) -> Result<Series> {
        let mut values = vec![f64::NAN; self.steps_ahead(measured.axis().step())?];
        values.extend(measured.values());
        values.truncate(measured.len());
        Ok(Series::new(measured.axis(), values)?)
    }

    /// Fits the weights by least squares, leaving out cases with a gap.
    ///
    /// Both series are in one unit, best per unit if the fleet grows. `weather`
    /// must be a vintage that is known at this lead.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, the axes differ, a value is beyond ±1e50,
    /// or there are fewer than two whole cases for each coefficient.
    pub fn fit(&self, measured: &Series, weather: &Series) -> Result<Adjustment> {
        check::within("order", self.order as f64, 1.0, MOST_LAGS as f64)?;
        check_limits(self.limits)?;
        check_inputs(measured, weather)?;
        let step = measured.axis().step();
        let steps_ahead = self.steps_ahead(step)?;
        let history = History::new(measured, weather, self.order, steps_ahead)?;
        let (terms, ar_weight) = match self.blend {
            Blend::Autoregressive => {
                let (terms, ar_weight) = history.autoregressive_blend()?;
                (terms, Some(ar_weight))
            }
            Blend::ErrorFeedback => (history.error_feedback()?, None),
        };
        Ok(Adjustment {
            step,
            terms,
            ar_weight,
            limits: self.limits,
        })
    }

    fn steps_ahead(&self, step: Step) -> Result<usize> {
        let (lead, delay) = (f64::from(self.lead_minutes), f64::from(self.delay_minutes));
        check::within("lead_minutes", lead, 1.0, LONGEST_MINUTES)?;
        check::within("delay_minutes", delay, 0.0, LONGEST_MINUTES)?;
        Ok(((lead + delay) * 60.0 / step.seconds() as f64).ceil() as usize)
    }
}

/// What an adjustment is fitted on.
struct History<'a> {
    measured: &'a [f64],
    weather: &'a [f64],
    order: usize,
    steps_ahead: usize,
    /// Regressors are taken about the mean, and the constant one is this large,
    /// so that the equations are well conditioned in any unit.
    mean: f64,
    scale: f64,
}

impl<'a> History<'a> {
    fn new(
        measured: &'a Series,
        weather: &'a Series,
        order: usize,
        steps_ahead: usize,
    ) -> Result<Self> {
        let (present, _) = stats::omit_missing(measured.values());
        let needed = steps_ahead + 3 * order + 1;
        if present.len() < needed {
            return Err(Error::TooFewCases {
                purpose: "fitting an adjustment",
                needed,
                found: present.len(),
            });
        }
        Ok(Self {
            measured: measured.values(),
            weather: weather.values(),
            order,
            steps_ahead,
            mean: stats::mean(&present)?,
            scale: stats::std_dev(&present)?,
        })
    }

    /// The terms of eq. 3, and the weight of the autoregressive forecast.
    fn autoregressive_blend(&self) -> Result<(Terms, f64)> {
        let ar = self.autoregressive_forecast()?;
        let weights = regress(2, self.targets(self.steps_ahead), |index, row| {
            row[0] = ar.recent_part(self.measured, self.weather, index);
            row[1] = self.weather[index];
            self.measured[index]
        })?;
        let terms = Terms {
            constant: weights[0] * ar.constant,
            measured: ar.measured.iter().map(|a| weights[0] * a).collect(),
            weather: weights[1],
            ..ar
        };
        Ok((terms, weights[0]))
    }

    /// A one-step AR model, applied to its own forecasts until it reaches the lead.
    fn autoregressive_forecast(&self) -> Result<Terms> {
        let fitted = regress(self.order + 1, self.targets(1), |index, row| {
            row[0] = self.scale;
            self.fill_lags(&mut row[1..], self.measured, index - 1);
            self.measured[index] - self.mean
        })?;
        let (one_step_constant, one_step) = (fitted[0] * self.scale, &fitted[1..]);
        let (mut constant, mut weights) = (one_step_constant, one_step.to_vec());
        for _ in 1..self.steps_ahead {
            // The newest value is not yet known either: put in its own forecast.
            let newest = std::mem::take(&mut weights[0]);
            weights.rotate_left(1);
            constant += newest * one_step_constant;
            for (weight, coefficient) in weights.iter_mut().zip(one_step) {
                *weight += newest * coefficient;
            }
        }
        let constant = constant + self.mean * (1.0 - weights.iter().sum::<f64>());
        if !constant.is_finite() {
            return Err(Error::Numerical {
                method: "the autoregressive forecast",
                cause: "it grows without bound at this lead".to_owned(),
            });
        }
        Ok(Terms {
            steps_ahead: self.steps_ahead,
            constant,
            measured: weights,
            past_weather: Vec::new(),
            weather: 0.0,
        })
    }

    fn error_feedback(&self) -> Result<Terms> {
        let targets = self.targets(self.steps_ahead);
        let fitted = regress(2 * self.order + 2, targets, |index, row| {
            row[0] = self.scale;
            row[1] = self.weather[index] - self.mean;
            let (measured, weather) = row[2..].split_at_mut(self.order);
            self.fill_lags(measured, self.measured, index - self.steps_ahead);
            self.fill_lags(weather, self.weather, index - self.steps_ahead);
            self.measured[index] - self.mean
        })?;
        let (measured, past_weather) = fitted[2..].split_at(self.order);
        Ok(Terms {
            steps_ahead: self.steps_ahead,
            constant: fitted[0] * self.scale + self.mean * (1.0 - fitted[1..].iter().sum::<f64>()),
            measured: measured.to_vec(),
            past_weather: past_weather.to_vec(),
            weather: fitted[1],
        })
    }

    /// The periods that have all their lags.
    fn targets(&self, steps_ahead: usize) -> std::ops::Range<usize> {
        steps_ahead + self.order - 1..self.measured.len()
    }

    fn fill_lags(&self, row: &mut [f64], values: &[f64], newest: usize) {
        for (cell, value) in row.iter_mut().zip(values[..=newest].iter().rev()) {
            *cell = value - self.mean;
        }
    }
}
