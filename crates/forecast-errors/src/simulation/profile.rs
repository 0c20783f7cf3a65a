//! How large, lasting and fat-tailed one source's errors are.

use vre_core::{Seed, Series, check};

use super::{ForecastSite, SimulationParams, Vintage};
use crate::Result;

/// What is forecast, which decides the forecast's bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub(super) enum Source {
    OnshoreWind,
    OffshoreWind,
    Pv,
    Load,
}

/// The size and character of the forecast errors of one area's fleet or load.
///
/// Start from a preset, and [`calibrate`](Self::calibrate) it if you have a
/// history. The presets describe a country or bidding zone; a single park errs
/// more. [`SimulationParams`] gives the model.
///
/// A profile describes the history it was calibrated on, and cannot foresee
/// better forecasts.
///
/// ```
/// use forecast_errors::{ErrorProfile, Vintage};
/// use vre_core::{Seed, Series, Step, stats};
///
/// let swings = (0..8_760).map(|hour| 0.4 + 0.3 * (f64::from(hour) / 9.0).sin());
/// let wind_pu = Series::starting_at("2030-01-01T00:00Z".parse()?, Step::HOUR, swings.collect())?;
/// let spread = |vintage| -> forecast_errors::Result<f64> {
///     let forecast_pu = ErrorProfile::onshore_wind().forecast_pu(&wind_pu, vintage, Seed::new(1))?;
///     Ok(stats::std_dev(wind_pu.zip_with(&forecast_pu, |a, b| a - b)?.values())?)
/// };
/// assert!(spread(Vintage::Intraday(1.0))? < 0.6 * spread(Vintage::DayAhead)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct ErrorProfile {
    pub(super) source: Source,
    pub(super) spread: f64,
    pub(super) correlation_hours: f64,
    pub(super) smoothing_hours: f64,
    pub(super) volatility: f64,
}

impl ErrorProfile {
    /// Onshore wind, calibrated on Fingrid's day-ahead forecasts of 2022.
    pub const fn onshore_wind() -> Self {
        Self {
            source: Source::OnshoreWind,
            spread: 0.08,
            correlation_hours: 2.9,
            smoothing_hours: 0.76,
            volatility: 0.3,
        }
    }

    /// Offshore wind, calibrated on western Denmark's day-ahead forecasts of
    /// 2023 (ENTSO-E), per unit of the measured peak.
    pub const fn offshore_wind() -> Self {
        Self {
            source: Source::OffshoreWind,
            spread: 0.137,
            correlation_hours: 1.9,
            smoothing_hours: 0.79,
            volatility: 0.3,
        }
    }

    /// PV, calibrated on Elia's day-ahead forecasts of 2022.
    pub const fn pv() -> Self {
        Self {
            source: Source::Pv,
            spread: 0.151,
            correlation_hours: 1.5,
            smoothing_hours: 0.51,
            volatility: 0.3,
        }
    }

    /// Consumption, calibrated on Fingrid's day-ahead forecasts of 2022. Its
    /// errors are relative, so the load can be in any unit.
    pub const fn load() -> Self {
        Self {
            source: Source::Load,
            spread: 0.024,
            correlation_hours: 2.5,
            smoothing_hours: 0.0,
            volatility: 0.3,
        }
    }

    /// Sets the noise's standard deviation at a lead of 24 hours, from 0 to 1.
    /// For wind it is close to the per-unit error at half of capacity, for PV
    /// to the error per clear-sky power, and for load it is the relative error.
    #[must_use]
    pub const fn with_spread(self, spread: f64) -> Self {
        Self { spread, ..self }
    }

    /// Sets the noise's time constant τ, from 0.1 to 48 hours. The correlation
    /// of its passing part falls roughly as (1 + lag/τ) exp(−lag/τ).
    #[must_use]
    pub const fn with_correlation_hours(self, correlation_hours: f64) -> Self {
        Self {
            correlation_hours,
            ..self
        }
    }

    /// Sets the time constant, from 0 to 48 hours, below which the weather
    /// model misses fluctuations. It has no effect on load.
    #[must_use]
    pub const fn with_smoothing_hours(self, smoothing_hours: f64) -> Self {
        Self {
            smoothing_hours,
            ..self
        }
    }

    /// Sets the standard deviation *v*, from 0 to 1, of the logarithm of the
    /// noise's size. The noise's kurtosis is 3 exp(4*v*²); the presets' 0.3
    /// gives 4.3, near the 4.6 of the Flex4RES report's Table XI.
    #[must_use]
    pub const fn with_volatility(self, volatility: f64) -> Self {
        Self { volatility, ..self }
    }

    /// See [`Self::with_spread`].
    pub const fn spread(&self) -> f64 {
        self.spread
    }

    /// See [`Self::with_correlation_hours`].
    pub const fn correlation_hours(&self) -> f64 {
        self.correlation_hours
    }

    /// See [`Self::with_smoothing_hours`].
    pub const fn smoothing_hours(&self) -> f64 {
        self.smoothing_hours
    }

    /// See [`Self::with_volatility`].
    pub const fn volatility(&self) -> f64 {
        self.volatility
    }

    /// One vintage of a fleet's forecast, with the default [`SimulationParams`].
    ///
    /// Calls with one seed give vintages of the same weather-model runs. Each
    /// of the four presets draws from a stream of its own; give two fleets of
    /// one kind different seeds.
    ///
    /// # Errors
    ///
    /// As [`SimulationParams::simulate`] and
    /// [`SimulatedForecasts::forecast_pu`](super::SimulatedForecasts::forecast_pu).
    pub fn forecast_pu(&self, power_pu: &Series, vintage: Vintage, seed: Seed) -> Result<Series> {
        let params = SimulationParams::new().with_seed(seed.child(self.source as u64));
        let needed_hours = vintage.longest_lead_hours(params.reissue_hours)?;
        params
            .with_horizon_hours(needed_hours)
            .simulate(vec![ForecastSite::new(*self, power_pu.clone())])?
            .forecast_pu(0, vintage)
    }

    pub(super) fn check(&self) -> vre_core::Result<()> {
        check::within("spread", self.spread, 0.0, 1.0)?;
        check::within("correlation_hours", self.correlation_hours, 0.1, 48.0)?;
        check::within("smoothing_hours", self.smoothing_hours, 0.0, 48.0)?;
        check::within("volatility", self.volatility, 0.0, 1.0)?;
        Ok(())
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    source: Source,
    spread: f64,
    correlation_hours: f64,
    smoothing_hours: f64,
    volatility: f64,
}

#[cfg(feature = "serde")]
impl From<ErrorProfile> for Stored {
    fn from(profile: ErrorProfile) -> Self {
        Self {
            format_version: 1,
            source: profile.source,
            spread: profile.spread,
            correlation_hours: profile.correlation_hours,
            smoothing_hours: profile.smoothing_hours,
            volatility: profile.volatility,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for ErrorProfile {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        check::format_version("error profile", stored.format_version, 1)?;
        let profile = Self {
            source: stored.source,
            spread: stored.spread,
            correlation_hours: stored.correlation_hours,
            smoothing_hours: stored.smoothing_hours,
            volatility: stored.volatility,
        };
        profile.check()?;
        Ok(profile)
    }
}
