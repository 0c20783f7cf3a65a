//! The fitted weather model.

use std::fmt;
use std::sync::Arc;

use vre_core::{Location, TimeAxis, check};

use super::autoregression::autocorrelations;
use super::climate::{Climate, nearest};
use super::multiscale::{Weights, transfer_cross};
use super::paper::{Curves, Decay, Dynamics};
use super::record::Records;
use super::{
    Autoregression, SolarMargin, Station, Variable, WeatherSimulator, WeatherSite, Weibull,
};
use crate::{Error, Result};

/// How anomalies depend on each other in time and space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Structure {
    /// The paper's: every site has the stations' average [`Autoregression`], the nearest
    /// station's monthly diurnal means, and Student-t innovations whose covariance follows from
    /// exponential distance curves at lags of 0 to 2 hours (eq. 9).
    ///
    /// One site is realistic, but sites share their fast variation nearly as widely as their
    /// slow weather, so a fleet's hourly ramps come out too large.
    Paper,
    /// A sum of processes with time scales from 0.7 to 80 hours and ranges from 1 to 640 km,
    /// weighted to match the covariances of the stations' levels and of their changes over 1 to
    /// 192 hours. Slow weather comes out shared over long distances, and fast variation local.
    ///
    /// Monthly diurnal means are blended from the stations by distance. A wind site's daily
    /// cycle and fast variation follow its mean speed as they do among the stations, and level
    /// off a little beyond their range. The two fastest scales have Student-t innovations.
    /// The covariance is valid for any sites, so it never needs a [`Repair`](super::Repair).
    #[default]
    Multiscale,
}

impl fmt::Display for Structure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Paper => "paper",
            Self::Multiscale => "multiscale",
        })
    }
}

/// Wind and sunlight over a region, from [`WeatherParams::fit`](super::WeatherParams::fit) or
/// [`WeatherModel::nordic`]. Cloning is cheap.
///
/// With the `serde` feature it is stored with `format_version` 1, and checked on loading.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct WeatherModel {
    structure: Structure,
    pub(super) parts: Arc<Parts>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Parts {
    pub(super) wind: Option<Part<Weibull>>,
    pub(super) solar: Option<Part<SolarMargin>>,
    pub(super) wind_solar: Cross,
}

/// All that is known of one variable.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Part<M> {
    pub(super) paper: Dynamics,
    pub(super) multiscale: Weights,
    pub(super) stations: Vec<Climate<M>>,
}

/// How wind and sunlight go together.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Cross {
    pub(super) paper: Curves,
    pub(super) multiscale: Weights,
}

impl WeatherModel {
    pub(super) fn from_parts(structure: Structure, parts: Parts) -> Result<Self> {
        parts.check()?;
        let parts = Arc::new(parts);
        Ok(Self { structure, parts })
    }

    /// The structure that simulations use.
    pub const fn structure(&self) -> Structure {
        self.structure
    }

    /// The same fit, simulated with another structure.
    #[must_use]
    pub fn with_structure(self, structure: Structure) -> Self {
        Self { structure, ..self }
    }

    /// Whether the model can simulate this variable.
    pub fn has(&self, variable: Variable) -> bool {
        self.parts.dynamics(variable).is_ok()
    }

    /// Takes the wind or solar part that this model lacks from `other`, along with the
    /// wind-solar correlation. A model that has both stays as it is.
    #[must_use]
    pub fn completed_from(self, other: &Self) -> Self {
        let (own, donor) = (&self.parts, &other.parts);
        if own.wind.is_some() && own.solar.is_some() {
            return self;
        }
        let wind = own.wind.as_ref().or(donor.wind.as_ref()).cloned();
        let solar = own.solar.as_ref().or(donor.solar.as_ref()).cloned();
        let mut wind_solar = Cross::none();
        if let (Some(wind), Some(solar)) = (&wind, &solar) {
            let Cross { paper, multiscale } = &donor.wind_solar;
            wind_solar.paper = *paper;
            wind_solar.multiscale = transfer_cross(multiscale, &wind.multiscale, &solar.multiscale);
        }
        let parts = Arc::new(Parts {
            wind,
            solar,
            wind_solar,
        });
        Self { parts, ..self }
    }

    /// Takes the solar margins, monthly diurnal means and air temperatures from these stations
    /// instead, and keeps all correlations. The stations need not overlap in time, so typical
    /// years will do.
    ///
    /// # Errors
    ///
    /// If the model has no solar part, no station has irradiance, or a series cannot be used.
    pub fn with_solar_stations(mut self, stations: &[Station]) -> Result<Self> {
        let variable = Variable::Irradiance;
        let solar = Arc::make_mut(&mut self.parts).solar.as_mut();
        let solar = solar.ok_or(Error::MissingPart { variable })?;
        solar.stations.clear();
        for station in stations.iter().filter(|s| s.series(variable).is_some()) {
            let alone = Records::new(std::slice::from_ref(station), &[variable])?;
            solar.stations.extend(alone.solar_climates()?);
        }
        check::not_empty("stations with irradiance", &solar.stations)?;
        self.parts.check()?;
        Ok(self)
    }

    /// The same model with the wind's monthly means but no daily cycle.
    ///
    /// Masts near the ground are windiest in the afternoon. That cycle fades with height and
    /// reverses at about the hub height of a large turbine, so it misleads for wind farms.
    #[must_use]
    pub fn without_daily_wind_cycle(mut self) -> Self {
        if let Some(wind) = &mut Arc::make_mut(&mut self.parts).wind {
            // The anomalies take over the cycle's variance, so that margins keep their spread.
            let widened =
                |std_dev: f64, variance: f64| (std_dev.powi(2) + variance).sqrt().min(2.0);
            let mut removed = 0.0;
            for station in &mut wind.stations {
                let variance = station.cycle.daily_swing().powi(2);
                station.cycle = station.cycle.with_daily_swing_scaled(0.0);
                station.anomaly_std_dev = widened(station.anomaly_std_dev, variance);
                removed += variance;
            }
            wind.paper.std_dev = widened(wind.paper.std_dev, removed / wind.stations.len() as f64);
        }
        self
    }

    /// Prepares the simulation of these sites on an hourly axis.
    ///
    /// # Errors
    ///
    /// - [`Error::MissingPart`] if the model lacks a site's variable.
    /// - [`Error::Input`] on no sites or over 2,000, an axis that is empty or not hourly, or over
    ///   100 million site-hours (sites counted up to a multiple of 8). Use more runs instead.
    pub fn simulator(&self, sites: &[WeatherSite], axis: TimeAxis) -> Result<WeatherSimulator> {
        WeatherSimulator::new(self, sites, axis)
    }

    /// The names and places of the stations whose margins and means the model keeps.
    pub fn stations(&self, variable: Variable) -> Vec<(&str, Location)> {
        fn list<M>(part: Option<&Part<M>>) -> Vec<(&str, Location)> {
            let stations = part.into_iter().flat_map(|part| &part.stations);
            stations.map(|s| (s.name.as_str(), s.location)).collect()
        }
        match variable {
            Variable::WindSpeed => list(self.parts.wind.as_ref()),
            Variable::Irradiance => list(self.parts.solar.as_ref()),
        }
    }

    /// The margin of the nearest solar station.
    ///
    /// # Errors
    ///
    /// If the model has no solar part.
    pub fn nearest_solar_margin(&self, location: Location) -> Result<&SolarMargin> {
        let variable = Variable::Irradiance;
        let station = nearest(&self.parts.solar()?.stations, location);
        Ok(&station.ok_or(Error::MissingPart { variable })?.margin)
    }

    /// The stations' average autoregression, which [`Structure::Paper`] simulates.
    ///
    /// # Errors
    ///
    /// If the model lacks the variable.
    pub fn autoregression(&self, variable: Variable) -> Result<Autoregression> {
        let (paper, _) = self.parts.dynamics(variable)?;
        Ok(Autoregression {
            coefficients: paper.coefficients,
            std_dev: paper.std_dev,
            degrees_of_freedom: paper.degrees_of_freedom,
        })
    }

    /// The fitted correlation of the anomalies at two sites in the same hour, in normal scores.
    /// [`Structure::Paper`] aims at this curve, but eq. 9 need not reach it.
    ///
    /// # Errors
    ///
    /// If the model lacks a variable, or the distance is not from 0 to 20,040 km.
    pub fn correlation(&self, first: Variable, second: Variable, distance_km: f64) -> Result<f64> {
        check::within("distance_km", distance_km, 0.0, 20_040.0)?;
        let ((paper, weights), _) = (self.parts.dynamics(first)?, self.parts.dynamics(second)?);
        let cross = &self.parts.wind_solar;
        Ok(match (self.structure, first == second) {
            (Structure::Paper, true) => paper.correlation[0].at(distance_km),
            (Structure::Paper, false) => cross.paper[0].at(distance_km),
            (Structure::Multiscale, true) => weights.covariance(distance_km, 0),
            (Structure::Multiscale, false) => cross.multiscale.covariance(distance_km, 0),
        })
    }

    /// The autocorrelation of the anomaly at an average site, in normal scores.
    ///
    /// # Errors
    ///
    /// If the model lacks the variable, or the lag is over 10,000 hours.
    pub fn autocorrelation(&self, variable: Variable, lag_hours: usize) -> Result<f64> {
        check::within("lag_hours", lag_hours as f64, 0.0, 10_000.0)?;
        let (paper, weights) = self.parts.dynamics(variable)?;
        let mut by_lag = autocorrelations(&paper.average_coefficients());
        Ok(match self.structure {
            Structure::Paper => by_lag.nth(lag_hours).unwrap_or(0.0),
            Structure::Multiscale => weights.covariance(0.0, lag_hours),
        })
    }
}

impl Parts {
    pub(super) fn wind(&self) -> Result<&Part<Weibull>> {
        let variable = Variable::WindSpeed;
        self.wind.as_ref().ok_or(Error::MissingPart { variable })
    }

    pub(super) fn solar(&self) -> Result<&Part<SolarMargin>> {
        let variable = Variable::Irradiance;
        self.solar.as_ref().ok_or(Error::MissingPart { variable })
    }

    /// A variable's parameters in either structure.
    pub(super) fn dynamics(&self, variable: Variable) -> Result<(&Dynamics, &Weights)> {
        match variable {
            Variable::WindSpeed => self.wind().map(|part| (&part.paper, &part.multiscale)),
            Variable::Irradiance => self.solar().map(|part| (&part.paper, &part.multiscale)),
        }
    }

    fn check(&self) -> Result<()> {
        self.wind.iter().try_for_each(Part::check)?;
        self.solar.iter().try_for_each(Part::check)?;
        let Cross { paper, multiscale } = &self.wind_solar;
        paper.iter().try_for_each(Decay::check)?;
        match (&self.wind, &self.solar) {
            (Some(wind), Some(solar)) => {
                multiscale.check_cross(&wind.multiscale, &solar.multiscale)
            }
            (None, None) => Err(Error::invalid_model("it has neither wind nor sunlight")),
            _ => multiscale.check_cross(&Weights::default(), &Weights::default()),
        }
    }
}

impl<M> Part<M> {
    fn check(&self) -> Result<()> {
        self.paper.check()?;
        self.multiscale.check_variances()?;
        check::not_empty("stations", &self.stations)?;
        self.stations.iter().try_for_each(Climate::check)
    }
}

impl Cross {
    pub(super) fn none() -> Self {
        Self {
            paper: [Decay::NONE; 3],
            multiscale: Weights::default(),
        }
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    structure: Structure,
    wind: Option<Part<Weibull>>,
    solar: Option<Part<SolarMargin>>,
    wind_solar: Cross,
}

#[cfg(feature = "serde")]
impl From<WeatherModel> for Stored {
    fn from(model: WeatherModel) -> Self {
        let parts = Arc::unwrap_or_clone(model.parts);
        Self {
            format_version: 1,
            structure: model.structure,
            wind: parts.wind,
            solar: parts.solar,
            wind_solar: parts.wind_solar,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for WeatherModel {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        check::format_version("weather model", stored.format_version, 1)?;
        let parts = Parts {
            wind: stored.wind,
            solar: stored.solar,
            wind_solar: stored.wind_solar,
        };
        Self::from_parts(stored.structure, parts)
    }
}
