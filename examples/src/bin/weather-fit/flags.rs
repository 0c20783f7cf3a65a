//! The command line.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use case_studies::{CommonFlags, ReadFlags, parse_date};
use clap::{Parser, ValueEnum};
use vre_core::Timestamp;
use vre_sim::weather::Structure;

/// Fits a model of hourly wind and sunlight on stations, and tests it on those left out.
///
/// A left-out station is simulated from its coordinates and margins alone. Writes
/// model.json, simulated_wind_speed.csv, simulated_ghi.csv (if there is irradiance),
/// comparison.csv, errors.csv, pairs.csv, checks.csv and report.html.
#[derive(Parser)]
#[command(name = "weather-fit", version)]
pub(crate) struct Flags {
    /// A folder with sites.csv (site, lat_deg, lon_deg), wind_speed.csv (time, SITE_ms) and
    /// optionally ghi.csv (SITE_wm2) and air_temperature.csv (SITE_degc). Its stamps end
    /// their period [default: simulated stations]
    #[arg(long, value_name = "STATIONS_DIR")]
    pub data: Option<PathBuf>,

    /// The stations to keep out of the fit and simulate, by their site in sites.csv
    /// [default: with --data none, and the fitted stations are simulated]
    #[arg(long, value_name = "A,B,C", value_delimiter = ',')]
    pub leave_out: Option<Vec<String>>,

    /// The structure of model.json and the simulated files. The report compares both
    #[arg(long, value_enum, default_value_t = Model::Multiscale)]
    pub model: Model,

    /// The number of years to simulate
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u16).range(1..=1_000))]
    pub years: u16,

    /// The first day of measurements to use, UTC [default: the first there is]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    from: Option<Timestamp>,

    /// The day after the last to use, UTC [default: the end of the measurements]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    to: Option<Timestamp>,

    #[command(flatten)]
    pub common: CommonFlags,

    #[command(flatten)]
    pub reading: ReadFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Model {
    /// The vector autoregression of Ekström et al., as published
    Paper,
    /// Slow weather is shared over long distances, and fast variation is local
    Multiscale,
}

impl From<Model> for Structure {
    fn from(model: Model) -> Self {
        match model {
            Model::Paper => Self::Paper,
            Model::Multiscale => Self::Multiscale,
        }
    }
}

impl Flags {
    pub(crate) fn leave_out(&self) -> Vec<&str> {
        let names = self.leave_out.iter().flatten().map(|name| name.trim());
        names.filter(|name| !name.is_empty()).collect()
    }

    /// The times whose measurements are used.
    pub(crate) fn window(&self) -> Result<Range<Timestamp>> {
        let from = self.from.unwrap_or(Timestamp::MIN);
        let to = self.to.unwrap_or(Timestamp::MAX);
        ensure!(from < to, "--to ({to}) must be after --from ({from})");
        Ok(from..to)
    }
}
