//! The command line.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use case_studies::{CommonFlags, ReadFlags, notice, parse_date};
use clap::Parser;
use jiff::Span;
use jiff::tz::Offset;
use reserve_sizing::Reliability;
use vre_core::{Series, Step, Timestamp};

use crate::downloads::Downloads;

/// Sizes balancing reserves from day-ahead forecast errors, and backtests three methods.
///
/// Day D is sized from its forecasts and from outcomes up to the end of day D-2.
/// "static" takes quantiles of the trailing year, "clustered" is the method of
/// Pesonen (2024), and "adaptive" learns every day. Writes backtest.csv,
/// summary.csv, margins.csv and report.html.
#[derive(Parser)]
#[command(name = "finland-reserves", version)]
pub(crate) struct Flags {
    /// A history file: time, and for each source SOURCE_measured_mw,
    /// SOURCE_forecast_da_mw and optionally SOURCE_capacity_mw. The source
    /// "load" is consumption [default: a simulated history]
    #[arg(long, value_name = "HISTORY", conflicts_with_all = ["measured", "forecast", "capacity"])]
    pub data: Option<PathBuf>,

    /// The first day to size, UTC [default: after a year of history, or half of it if that is less]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    from: Option<Timestamp>,

    /// The day after the last to size, UTC [default: the end of the history]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    to: Option<Timestamp>,

    /// The share of the time in which reserves must suffice; the rest is split evenly between the directions
    #[arg(
        long,
        value_name = "SHARE",
        default_value_t = 0.97,
        allow_negative_numbers = true
    )]
    reliability: f64,

    /// The share of the time in which upward reserve must suffice, if it is to differ
    #[arg(long, value_name = "SHARE")]
    up_reliability: Option<f64>,

    /// The share of the time in which downward reserve must suffice, if it is to differ
    #[arg(long, value_name = "SHARE")]
    down_reliability: Option<f64>,

    /// A column of measured system imbalance to cover (MW, positive is surplus) [default: the sum of the errors]
    #[arg(long, value_name = "COLUMN", requires = "data")]
    pub imbalance: Option<String>,

    /// The clustered method's number of clusters. Given several, as in 80,120,180,
    /// each fit takes the best by CRPS on the last fifth of its history
    #[arg(long, value_name = "N", default_value = "120", value_delimiter = ',', value_parser = clap::value_parser!(u16).range(1..=2_000))]
    pub clusters: Vec<u16>,

    #[command(flatten)]
    pub common: CommonFlags,

    #[command(flatten)]
    pub downloads: Downloads,

    #[command(flatten)]
    pub reading: ReadFlags,
}

impl Flags {
    pub(crate) fn reliability(&self) -> Result<Reliability> {
        let even = Reliability::new(self.reliability).context("--reliability")?;
        if self.up_reliability.is_none() && self.down_reliability.is_none() {
            return Ok(even);
        }
        let [up, down] = [self.up_reliability, self.down_reliability]
            .map(|given| given.unwrap_or(even.upper_level().get()));
        Ok(Reliability::by_direction(up, down)?)
    }

    /// The backtest's start and end.
    pub(crate) fn window(&self, imbalance_mw: &Series) -> Result<(Timestamp, Timestamp)> {
        const DAY: i64 = Step::DAY.seconds();
        let Some((first, _)) = imbalance_mw.iter().find(|(_, mw)| !mw.is_nan()) else {
            bail!(
                "no period has an imbalance: each needs the measurement and the forecast of every source"
            );
        };
        let end = imbalance_mw.axis().end();
        let to = self.to.unwrap_or(end);
        let from = match self.from {
            Some(from) => from,
            None => {
                let midnight = (first.as_second() + DAY - 1).div_euclid(DAY) * DAY;
                let half_days = (to.min(end).as_second() - first.as_second()) / DAY / 2;
                let from = if half_days >= 365 {
                    let start = Offset::UTC.to_datetime(Timestamp::from_second(midnight)?);
                    Offset::UTC.to_timestamp(start.checked_add(Span::new().years(1))?)?
                } else {
                    Timestamp::from_second(midnight + half_days.max(2) * DAY)?
                };
                ensure!(
                    from < to.min(end),
                    "the history from {first} to {} is too short: a backtest needs three days",
                    to.min(end)
                );
                from
            }
        };
        ensure!(
            from < end,
            "--from is {from}, but the history ends at {end}"
        );
        ensure!(from < to, "--to ({to}) must be after --from ({from})");
        if to > end {
            notice(format!("the history ends at {end}, before --to"));
        }
        Ok((from, to))
    }
}
