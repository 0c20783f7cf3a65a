//! The command line.

use std::path::PathBuf;

use anyhow::{Context, Result};
use case_studies::CommonFlags;
use clap::Parser;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use vre_core::check;
use vre_sim::weather::{Structure, Weibull};

/// Compares twelve ways to site and mix wind and PV in Finland, by how steady their output is.
///
/// Prints Tables III to V of Ekström et al. beside the published values. Writes
/// scenarios.csv, fixed_capacity.csv, fleets.csv, sites.csv and report.html.
#[derive(Parser)]
#[command(name = "finland-siting", version)]
pub(crate) struct Flags {
    /// A model.json from weather-fit. One of wind alone takes its sunlight from the
    /// built-in model [default: the built-in Nordic model]
    #[arg(long, value_name = "FILE")]
    pub weather: Option<PathBuf>,

    /// The number of years to simulate
    #[arg(long, value_name = "N", default_value_t = 1_000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub runs: u32,

    /// The structure to simulate with [default: the one that the model is set to]
    #[arg(long, value_parser = structure())]
    pub model: Option<Structure>,

    /// The mean wind speed at hub height, at every site. The default is that of the paper's Table I
    #[arg(
        long,
        value_name = "M/S",
        default_value_t = 6.85,
        allow_negative_numbers = true
    )]
    pub mean_wind_speed: f64,

    /// The Weibull shape of that speed. The default gives the standard deviation of Table I
    #[arg(
        long,
        value_name = "K",
        default_value_t = 2.68,
        allow_negative_numbers = true
    )]
    pub weibull_shape: f64,

    /// Keep the daily wind cycle that --weather was fitted with. It suits stations at hub
    /// height; the afternoon peak of low masts does not reach a turbine
    #[arg(long, requires = "weather")]
    pub keep_daily_wind_cycle: bool,

    #[command(flatten)]
    pub common: CommonFlags,
}

impl Flags {
    pub(crate) fn hub_height_wind(&self) -> Result<Weibull> {
        let mean_ms = check::within("--mean-wind-speed", self.mean_wind_speed, 3.0, 15.0)?;
        Weibull::from_mean(mean_ms, self.weibull_shape).context("--weibull-shape")
    }
}

fn structure() -> impl TypedValueParser<Value = Structure> {
    PossibleValuesParser::new(["paper", "multiscale"]).map(|word| match word.as_str() {
        "paper" => Structure::Paper,
        _ => Structure::Multiscale,
    })
}
