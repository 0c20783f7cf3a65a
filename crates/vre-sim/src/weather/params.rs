//! Fits a weather model on stations.

use vre_core::Progress;

use super::climate::Climate;
use super::model::{Cross, Part, Parts};
use super::multiscale::Targets;
use super::paper::{self, Dynamics};
use super::record::Records;
use super::{Station, Structure, Variable, WeatherModel};
use crate::{Error, Result};

/// How to fit a [`WeatherModel`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WeatherParams {
    structure: Structure,
}

impl WeatherParams {
    /// The defaults: [`Structure::Multiscale`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the structure that the model simulates with. Both are always fitted, so
    /// [`WeatherModel::with_structure`] can change it afterwards.
    #[must_use]
    pub fn with_structure(mut self, structure: Structure) -> Self {
        self.structure = structure;
        self
    }

    /// Fits every variable that the stations measure.
    ///
    /// Each series is ranked into normal scores, ties sharing their mid-rank, and its monthly
    /// diurnal means are removed. Gaps are left out of every sum. A month without data takes the
    /// means of the nearest month, so give whole years to get the seasons right. Correlations
    /// beyond the distances between the stations are extrapolated.
    ///
    /// # Errors
    ///
    /// - [`Error::Station`], naming the series, if one is constant, out of range, coarser than
    ///   hourly, or has fewer than 500 usable hours.
    /// - [`Error::TooFewStations`] unless two stations share 500 hours of each variable given.
    /// - [`Error::Input`] on no stations, or over 50 million series-hours.
    pub fn fit(&self, stations: &[Station]) -> Result<WeatherModel> {
        self.fit_with_progress(stations, |_| {})
    }

    /// [`Self::fit`], reporting each of its stages.
    ///
    /// # Errors
    ///
    /// As [`Self::fit`].
    pub fn fit_with_progress(
        &self,
        stations: &[Station],
        progress: impl Fn(Progress) + Sync,
    ) -> Result<WeatherModel> {
        let finished = |stage| progress(Progress::new(stage, 5));
        let records = Records::new(stations, &Variable::ALL)?;
        finished(1);
        let targets = Targets::measure(&records);
        finished(2);
        let (wind, solar) = (records.wind_climates(), records.solar_climates()?);
        let wind = fit_part(&records, &targets, Variable::WindSpeed, wind)?;
        finished(3);
        let solar = fit_part(&records, &targets, Variable::Irradiance, solar)?;
        finished(4);
        let wind_solar = match (&wind, &solar) {
            (Some(wind), Some(solar)) => Cross {
                paper: paper::fit_curves(&records, Variable::ALL),
                multiscale: targets.cross(&wind.multiscale, &solar.multiscale),
            },
            _ => Cross::none(),
        };
        finished(5);
        let parts = Parts {
            wind,
            solar,
            wind_solar,
        };
        WeatherModel::from_parts(self.structure, parts)
    }
}

fn fit_part<M>(
    records: &Records,
    targets: &Targets,
    variable: Variable,
    stations: Vec<Climate<M>>,
) -> Result<Option<Part<M>>> {
    if stations.is_empty() {
        return Ok(None);
    }
    let joins_two = |&(i, j): &(usize, usize)| i != j && records.variables((i, j)) == [variable; 2];
    if !records.pairs().iter().any(joins_two) {
        return Err(Error::TooFewStations { variable });
    }
    Ok(Some(Part {
        paper: Dynamics::fit(records, variable)?,
        multiscale: targets.variances(variable),
        stations,
    }))
}
