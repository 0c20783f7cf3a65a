//! Short-term forecasts from recent measurements and a weather-model forecast.

mod least_squares;
mod params;

use vre_core::{Series, Step, check};

pub use params::{AdjustmentParams, Blend};

use crate::{Result, magnitude};

const MOST_LAGS: usize = 48;

/// The adjustment algorithm of the Flex4RES report (section 6.1), fitted for
/// one area and one lead. [`AdjustmentParams`] fits one.
///
/// It is made for wind. It knows nothing of the sun, so for PV it does not
/// keep forecasts at 0 by night.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct Adjustment {
    step: Step,
    terms: Terms,
    ar_weight: Option<f64>,
    limits: Option<(f64, f64)>,
}

impl Adjustment {
    /// The forecast of every period, each from the measurements at least
    /// [`Self::steps_ahead`] periods before it.
    ///
    /// A forecast is missing where a value that it needs is, and so at the
    /// start. To forecast the future, leave its measurements missing.
    ///
    /// # Errors
    ///
    /// If the axes differ, their step is not the one fitted on, or a value is
    /// beyond ±1e50.
    pub fn forecast(&self, measured: &Series, weather: &Series) -> Result<Series> {
        check_inputs(measured, weather)?;
        let axis = measured.axis();
        if axis.step() != self.step {
            let problem = format!(
                "has a step of {}, but the fit had {}",
                axis.step(),
                self.step
            );
            return Err(vre_core::Error::time("measured", problem).into());
        }
        let (measured, weather) = (measured.values(), weather.values());
        let (lowest, highest) = self.limits.unwrap_or((f64::NEG_INFINITY, f64::INFINITY));
        let forecast = |index: usize| {
            let recent = self.terms.recent_part(measured, weather, index);
            (recent + self.terms.weather * weather[index]).clamp(lowest, highest)
        };
        Ok(Series::new(axis, (0..axis.len()).map(forecast).collect())?)
    }

    /// The lead plus the delay, in periods.
    pub const fn steps_ahead(&self) -> usize {
        self.terms.steps_ahead
    }

    /// The weight of the autoregressive forecast, if the [`Blend`] has one.
    pub const fn ar_weight(&self) -> Option<f64> {
        self.ar_weight
    }

    /// The weight of the weather-model forecast of the period ahead.
    pub const fn weather_weight(&self) -> f64 {
        self.terms.weather
    }

    /// The weight that each measurement has in the end, the newest first.
    pub fn measured_weights(&self) -> &[f64] {
        &self.terms.measured
    }
}

/// Either blend, multiplied out. Lags run from the newest measured period back.
#[derive(Clone, Debug, PartialEq)]
struct Terms {
    steps_ahead: usize,
    constant: f64,
    measured: Vec<f64>,
    past_weather: Vec<f64>,
    weather: f64,
}

impl Terms {
    /// The constant and the lagged terms of the forecast of period `index`.
    fn recent_part(&self, measured: &[f64], weather: &[f64], index: usize) -> f64 {
        let known = (index + 1).saturating_sub(self.steps_ahead);
        if known < self.measured.len() {
            return f64::NAN;
        }
        let weigh = |weights: &[f64], values: &[f64]| -> f64 {
            let newest_first = values[..known].iter().rev();
            weights.iter().zip(newest_first).map(|(w, x)| w * x).sum()
        };
        self.constant + weigh(&self.measured, measured) + weigh(&self.past_weather, weather)
    }
}

fn check_inputs(measured: &Series, weather: &Series) -> vre_core::Result<()> {
    measured.axis().check_same("weather", &weather.axis())?;
    magnitude::check_with_gaps("measured", measured.values())?;
    magnitude::check_with_gaps("weather", weather.values())
}

fn check_limits(limits: Option<(f64, f64)>) -> vre_core::Result<()> {
    limits.map_or(Ok(()), |(lowest, highest)| {
        check::ascending("limits", &[lowest, highest])
    })
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    step_seconds: Step,
    steps_ahead: usize,
    constant: f64,
    measured_weights: Vec<f64>,
    past_weather_weights: Vec<f64>,
    weather_weight: f64,
    ar_weight: Option<f64>,
    limits: Option<(f64, f64)>,
}

#[cfg(feature = "serde")]
impl From<Adjustment> for Stored {
    fn from(model: Adjustment) -> Self {
        Self {
            format_version: 1,
            step_seconds: model.step,
            steps_ahead: model.terms.steps_ahead,
            constant: model.terms.constant,
            measured_weights: model.terms.measured,
            past_weather_weights: model.terms.past_weather,
            weather_weight: model.terms.weather,
            ar_weight: model.ar_weight,
            limits: model.limits,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Adjustment {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        check::format_version("adjustment", stored.format_version, 1)?;
        let (measured, past_weather) = (stored.measured_weights, stored.past_weather_weights);
        check::data("measured_weights", &measured)?;
        check::within("order", measured.len() as f64, 1.0, MOST_LAGS as f64)?;
        check::each("past_weather_weights", &past_weather, check::finite)?;
        let lags = match stored.ar_weight {
            Some(weight) => check::finite("ar_weight", weight).map(|_| 0)?,
            None => measured.len(),
        };
        check::length("past_weather_weights", past_weather.len(), lags)?;
        check_limits(stored.limits)?;
        Ok(Self {
            step: stored.step_seconds,
            terms: Terms {
                steps_ahead: check::at_least("steps_ahead", stored.steps_ahead, 1)?,
                constant: check::finite("constant", stored.constant)?,
                measured,
                past_weather,
                weather: check::finite("weather_weight", stored.weather_weight)?,
            },
            ar_weight: stored.ar_weight,
            limits: stored.limits,
        })
    }
}
