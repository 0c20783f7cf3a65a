//! The command line.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use case_studies::{CommonFlags, ReadFlags, notice, parse_date};
use clap::Parser;
use jiff::ToSpan;
use jiff::tz::Offset;
use vre_core::{TimeAxis, Timestamp};

/// Forecasts 99 quantiles of wind farms' power from forecast winds, as in GEFCom2014.
///
/// Each calendar month is fitted on earlier power only. Writes quantiles.csv,
/// scores.csv, calibration.csv and report.html.
#[derive(Parser)]
#[command(name = "wind-forecast", version)]
pub(crate) struct Flags {
    /// A folder of zone01.csv, zone02.csv and so on, each with time (the end of the
    /// period), power_pu, u10_ms, v10_ms, u100_ms and v100_ms [default: simulated farms]
    #[arg(long, value_name = "GEFCOM_WIND_DIR")]
    pub data: Option<PathBuf>,

    /// The first day to forecast, UTC [default: the first month after a year of data, or after half of it if that is less]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    from: Option<Timestamp>,

    /// The day after the last to forecast, UTC [default: the end of the data]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    to: Option<Timestamp>,

    /// Trees in the last forest. The first has two fifths as many, and at least 16
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(1..=5_000))]
    pub trees: u16,

    #[command(flatten)]
    pub common: CommonFlags,

    #[command(flatten)]
    pub reading: ReadFlags,
}

impl Flags {
    /// The periods to forecast, cut at the start of each month.
    pub(crate) fn months(&self, axis: TimeAxis) -> Result<Vec<TimeAxis>> {
        let end = axis.end();
        let to = self.to.unwrap_or(end).min(end);
        let mut from = match self.from {
            Some(from) => from,
            None => default_start(axis.start(), end)?,
        };
        ensure!(
            from < end,
            "forecasts would start at {from}, but the data end at {end}; give an earlier --from"
        );
        ensure!(from < to, "--to ({to}) must be after --from ({from})");
        ensure!(
            from > axis.start(),
            "--from is {from}, which leaves nothing to fit on: the data start at {}",
            axis.start()
        );
        if self.to.is_some_and(|to| to > end) {
            notice(format!("the data end at {end}, before --to"));
        }
        let mut months = Vec::new();
        while from < to {
            let next = next_month(from)?.min(to);
            months.push(axis.slice(axis.range(from, next)));
            from = next;
        }
        months.retain(|month| !month.is_empty());
        ensure!(
            !months.is_empty(),
            "no period starts between --from and --to"
        );
        Ok(months)
    }
}

fn default_start(start: Timestamp, end: Timestamp) -> Result<Timestamp> {
    const YEAR_SECONDS: i64 = 365 * 86_400;
    let history_seconds = ((end.as_second() - start.as_second()) / 2).min(YEAR_SECONDS);
    next_month(Timestamp::from_second(
        start.as_second() + history_seconds - 1,
    )?)
}

fn next_month(time: Timestamp) -> Result<Timestamp> {
    let first = Offset::UTC
        .to_datetime(time)
        .date()
        .first_of_month()
        .checked_add(1.month())?;
    Ok(Offset::UTC.to_timestamp(first.into())?)
}
