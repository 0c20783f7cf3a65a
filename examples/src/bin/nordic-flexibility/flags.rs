//! The command line.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use case_studies::{CommonFlags, DataOrigin, ReadFlags, notice};
use clap::{Parser, value_parser};
use vre_core::{Step, TimeAxis};
use vre_sim::weather::{Variable, WeatherModel};

use crate::consumption::Consumption;

/// The report's first weather year. Only its calendar is used.
const FIRST_YEAR: i16 = 2011;

/// Simulates the variability of wind and solar power, net load and wind forecast errors in the
/// Nordic and Baltic countries for 2014, 2020, 2030 and 2050, beside Tables III to XI of the
/// Flex4RES report.
#[derive(Parser)]
pub(crate) struct Flags {
    /// Measured consumption: columns such as se3_load_measured_mw, or the whole region's
    /// load_measured_mw [default: simulated consumption]
    #[arg(long, value_name = "FILE")]
    pub load: Option<PathBuf>,

    /// A model.json from weather-fit [default: the built-in Nordic model]
    #[arg(long, value_name = "FILE")]
    weather: Option<PathBuf>,

    /// Areas, capacities and scenario years; every run writes the region.toml that it used
    /// [default: the report's scenarios]
    #[arg(long, value_name = "FILE")]
    pub region: Option<PathBuf>,

    /// Weather years to simulate, from 1 to 20
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = value_parser!(i16).range(1..=20))]
    pub years: i16,

    /// Simulated years behind the extremes of net load, from 1 to 10000
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = value_parser!(u16).range(1..=10_000))]
    pub tail_years: u16,

    #[command(flatten)]
    pub common: CommonFlags,

    #[command(flatten)]
    pub reading: ReadFlags,
}

impl Flags {
    /// The hours of the weather years.
    pub(crate) fn axis(&self) -> Result<TimeAxis> {
        let start = |year| TimeAxis::year(year, Step::HOUR).map(|axis| axis.start());
        let (from, to) = (start(FIRST_YEAR)?, start(FIRST_YEAR + self.years)?);
        Ok(TimeAxis::between(from, to, Step::HOUR)?)
    }

    /// The weather at hub height, with the built-in model's wind or sunlight if it lacks one.
    pub(crate) fn weather_model(&self) -> Result<WeatherModel> {
        let nordic = WeatherModel::nordic();
        let Some(path) = &self.weather else {
            return Ok(nordic);
        };
        let model = read_model(path).with_context(|| format!("--weather {}", path.display()))?;
        for variable in [Variable::WindSpeed, Variable::Irradiance] {
            if !model.has(variable) {
                notice(format!(
                    "{} has no {variable}, so that of the built-in Nordic model stands in",
                    path.display()
                ));
            }
        }
        Ok(model.completed_from(&nordic).without_daily_wind_cycle())
    }

    pub(crate) fn origin(&self, consumption: &Consumption) -> DataOrigin {
        let model = match &self.weather {
            Some(path) => path.display().to_string(),
            None => "the built-in Nordic weather model".into(),
        };
        let generation = format!("generation and forecasts are simulated from {model}");
        match &self.load {
            Some(path) => DataOrigin::Mixed(format!(
                "consumption is measured ({}, {}); {generation}",
                path.display(),
                consumption.period(),
            )),
            None => DataOrigin::Simulated(format!(
                "{generation}, and consumption from a typical shape; give --load for real consumption"
            )),
        }
    }
}

fn read_model(path: &Path) -> Result<WeatherModel> {
    Ok(serde_json::from_str(&std::fs::read_to_string(path)?)?)
}
