//! The command line.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use case_studies::{CommonFlags, parse_date};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, value_parser};
use jiff::Timestamp;
use jiff::civil::Time;
use jiff::tz::Offset;

use crate::case::NORDIC;

/// Much wind and much water, and one cable between them.
const SMALL_CASE: [&str; 2] = ["DE", "NO"];

const EXAMPLES: &str = "\
The nine countries need the HiGHS solver, which a build with `--features highs` uses:
  cargo run --release --features highs --bin nordic-scheduling -- \\
      --countries all --days 365 --horizon-hours 36,348 --checkpoint year.json";

/// Schedules a hydro-thermal power and heat system on simulated 15-day ensemble
/// forecasts, and compares forecast horizons with perfect foresight.
#[derive(Parser)]
#[command(name = "nordic-scheduling", after_help = EXAMPLES)]
pub(crate) struct Flags {
    /// Days to schedule, with four solves a day for each horizon
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = value_parser!(u16).range(1..=3_660))]
    pub(crate) days: u16,

    /// How far ahead forecasts are used, from 12 to 360; several may be given, with commas
    #[arg(
        long,
        value_name = "H",
        value_delimiter = ',',
        default_value = "36,132,348"
    )]
    #[arg(value_parser = value_parser!(u32).range(12..=360))]
    horizon_hours: Vec<u32>,

    /// Country codes with commas, or `all` [default: DE,NO, or all of a --case file]
    #[arg(long, value_name = "CODES", value_delimiter = ',')]
    countries: Vec<String>,

    /// Countries and assumptions, laid out like the case.toml that each run writes
    #[arg(long, value_name = "FILE")]
    case: Option<PathBuf>,

    /// The first day (UTC)
    #[arg(long, value_name = "DATE", default_value = "2030-01-01", value_parser = parse_day)]
    pub(crate) from: Timestamp,

    /// The length of the steps from hour 36 to hour 348
    #[arg(long, value_name = "H", default_value = "24")]
    #[arg(value_parser = PossibleValuesParser::new(["6", "12", "24"]).try_map(|text| text.parse::<u32>()))]
    pub(crate) far_step_hours: u32,

    /// Leave out the run with perfect foresight
    #[arg(long)]
    pub(crate) no_perfect_foresight: bool,

    /// Save the runs here every minute and at the end, and resume from the file if it exists
    #[arg(long, value_name = "FILE")]
    pub(crate) checkpoint: Option<PathBuf>,

    #[command(flatten)]
    pub(crate) common: CommonFlags,
}

impl Flags {
    /// The horizons, rising, each once.
    pub(crate) fn horizons(&self) -> Vec<u32> {
        let mut horizons = self.horizon_hours.clone();
        horizons.sort_unstable();
        horizons.dedup();
        horizons
    }

    pub(crate) fn is_small_case(&self) -> bool {
        self.countries.is_empty() && self.case.is_none()
    }

    pub(crate) fn country_codes(&self) -> Vec<String> {
        if self.is_small_case() {
            SMALL_CASE.map(String::from).into()
        } else if self.countries.is_empty() {
            vec!["all".into()]
        } else {
            self.countries.clone()
        }
    }

    /// The name and text of the case file.
    pub(crate) fn case_file(&self) -> Result<(String, String)> {
        let Some(path) = &self.case else {
            return Ok(("the built-in case".into(), NORDIC.into()));
        };
        let name = path.display().to_string();
        let text = std::fs::read_to_string(path).with_context(|| format!("cannot read {name}"))?;
        Ok((name, text))
    }
}

fn parse_day(text: &str) -> Result<Timestamp> {
    let time = parse_date(text)?;
    let utc = Offset::UTC.to_datetime(time);
    ensure!(
        utc.time() == Time::midnight() && (1950..=2200).contains(&utc.year()),
        "expected a whole UTC day in the years 1950 to 2200"
    );
    Ok(time)
}
