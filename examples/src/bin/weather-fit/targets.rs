//! The series to simulate, and the measurements to hold them against.

use anyhow::{Context, Result, ensure};
use case_studies::notice;
use vre_core::jiff::tz::Offset;
use vre_core::{Series, Step, TimeAxis};
use vre_io::Table;
use vre_sim::weather::{Variable, WeatherModel, WeatherSite};

use crate::stations::Site;

/// The simulated files are made in memory, at about 20 bytes a value.
const MOST_VALUES: usize = 25_000_000;

/// One entry in each list for every series of the tested stations, wind first.
pub(crate) struct Targets {
    /// Coordinates and margins.
    pub sites: Vec<WeatherSite>,
    pub stations: Vec<String>,
    /// The names in the input files.
    columns: Vec<String>,
    /// Hourly, on `axis`. They serve only to score the simulations.
    pub measured: Vec<Vec<f64>>,
    pub axis: TimeAxis,
}

impl Targets {
    pub(crate) fn new(tested: &[Site], model: &WeatherModel) -> Result<Self> {
        let (mut sites, mut stations, mut columns) = (Vec::new(), Vec::new(), Vec::new());
        let mut hourly = Vec::new();
        for variable in [Variable::WindSpeed, Variable::Irradiance] {
            for site in tested {
                let Some(column) = site.column(variable) else {
                    continue;
                };
                if !model.has(variable) {
                    notice(format!(
                        "{} is not simulated: the model has no {variable}",
                        column.name
                    ));
                    continue;
                }
                sites.push(match variable {
                    Variable::WindSpeed => site.station().wind_site()?,
                    _ => site.station().solar_site()?,
                });
                stations.push(site.name.clone());
                columns.push(column.name.clone());
                hourly.push(column.series.resample_mean(Step::HOUR)?);
            }
        }
        let start = hourly.iter().map(|series| series.axis().start()).min();
        let end = hourly.iter().map(|series| series.axis().end()).max();
        let (start, end) =
            (start.zip(end)).context("the left-out stations measure nothing that the model has")?;
        let axis = TimeAxis::between(start, end, Step::HOUR)?;
        let aligned = hourly
            .iter()
            .map(|series| Ok(series.mean_on(axis)?.into_values()));
        Ok(Self {
            sites,
            stations,
            columns,
            measured: aligned.collect::<Result<_>>()?,
            axis,
        })
    }

    /// The positions of a variable's series.
    pub(crate) fn of(&self, variable: Variable) -> Vec<usize> {
        (0..self.sites.len())
            .filter(|&index| self.sites[index].variable() == variable)
            .collect()
    }

    /// The variables that have a series.
    pub(crate) fn variables(&self) -> Vec<Variable> {
        let mut variables: Vec<_> = self.sites.iter().map(WeatherSite::variable).collect();
        variables.dedup();
        variables
    }

    pub(crate) fn distance_km(&self, first: usize, second: usize) -> f64 {
        self.sites[first]
            .location()
            .distance_km(&self.sites[second].location())
    }

    /// Whole UTC years from the one in which the measurements begin. A stray hour
    /// of 31 December, as stamps that end their period leave, does not count.
    pub(crate) fn calendar_years(&self, years: u16) -> Result<TimeAxis> {
        let most_years = MOST_VALUES / (self.sites.len() * 8_784);
        ensure!(
            usize::from(years) <= most_years,
            "--years: {} series can be written for at most {most_years} years; for more, run again with another --seed",
            self.sites.len()
        );
        let second_day = self.axis.get(24).unwrap_or(self.axis.start());
        let first = Offset::UTC.to_datetime(second_day).year();
        let start_of = |year| TimeAxis::year(year, Step::HOUR).map(|axis| axis.start());
        let end = start_of(first.saturating_add_unsigned(years))?;
        Ok(TimeAxis::between(start_of(first)?, end, Step::HOUR)?)
    }

    /// A variable's simulated series under the input's column names, to two decimals.
    pub(crate) fn table(&self, variable: Variable, simulated: &[Series]) -> Result<Option<Table>> {
        let mut table = None;
        for index in self.of(variable) {
            let rounded = simulated[index].map(|value| (value * 100.0).round() / 100.0)?;
            let table = table.get_or_insert_with(|| Table::new(rounded.axis()));
            table.push(&self.columns[index], rounded.into_values())?;
        }
        Ok(table)
    }
}
