//! A history put together from a download for each series.

use std::convert::Infallible;
use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use anyhow::{Context, Result};
use case_studies::{History, ReadFlags, notice};
use vre_io::{JoinOptions, Table};

const HEADING: &str = "Separate downloads, in place of --data";

/// Files with one series each. Steps and spans may differ.
#[derive(clap::Args)]
pub(crate) struct Downloads {
    /// A file with one measured series. SOURCE is wind unless named, as in
    /// load=consumption.csv. Repeat it for more sources or more years
    #[arg(long, value_name = "[SOURCE=]FILE", requires = "forecast", help_heading = HEADING)]
    measured: Vec<Download>,

    /// A file with one day-ahead forecast, likewise
    #[arg(long, value_name = "[SOURCE=]FILE", requires = "measured", help_heading = HEADING)]
    forecast: Vec<Download>,

    /// A file with one installed capacity, likewise [default: the peak so far]
    #[arg(long, value_name = "[SOURCE=]FILE", requires = "measured", help_heading = HEADING)]
    capacity: Vec<Download>,
}

#[derive(Clone)]
struct Download {
    source: String,
    path: PathBuf,
}

impl FromStr for Download {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        let is_name =
            |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let named = text
            .split_once('=')
            .filter(|(name, _)| is_name(name) && !PathBuf::from(text).exists());
        let (source, path) = named.unwrap_or(("wind", text));
        Ok(Self {
            source: source.to_lowercase(),
            path: path.into(),
        })
    }
}

impl Downloads {
    pub(crate) fn is_empty(&self) -> bool {
        self.measured.is_empty()
    }

    /// Measurements and forecasts are joined at the longest of their steps. A
    /// capacity holds until the next one, so it sets neither step nor span.
    pub(crate) fn read(&self, reading: &ReadFlags) -> Result<History> {
        let read = |downloads: &[Download], column: &str| -> Result<Vec<Table>> {
            downloads
                .iter()
                .map(|download| download.read(column, reading))
                .collect()
        };
        let power = [
            read(&self.measured, "measured")?,
            read(&self.forecast, "forecast_da")?,
        ]
        .concat();
        let mut table =
            Table::join(&power, &JoinOptions::new()).context("joining the downloads")?;
        let axis = table.axis();
        notice(format!("the downloads are joined into {axis}"));
        if !self.capacity.is_empty() {
            let capacities = Table::join(&read(&self.capacity, "capacity")?, &JoinOptions::new());
            for (name, capacity_mw) in capacities.context("joining the capacities")?.columns() {
                let mut given = capacity_mw.iter().filter(|(_, mw)| !mw.is_nan()).peekable();
                let (mut latest, mut carried) = (f64::NAN, 0);
                let mut held = Vec::with_capacity(axis.len());
                for time in axis.times() {
                    while let Some((_, mw)) = given.next_if(|&(since, _)| since <= time) {
                        latest = mw;
                    }
                    carried += usize::from(capacity_mw.at(time).is_none());
                    held.push(latest);
                }
                if carried > 0 {
                    notice(format!(
                        "{name} has no value for {carried} periods; the last one before stands in, or else the peak so far"
                    ));
                }
                table.push(name, held)?;
            }
        }
        History::new(table)
    }
}

impl Download {
    /// The file's one series, in MW, as the history column `<source>_<column>_mw`.
    fn read(&self, column: &str, reading: &ReadFlags) -> Result<Table> {
        let whole = reading.read(&self.path)?;
        let power = whole.only_power_mw(&format!("{}_{column}_mw", self.source))?;
        for note in power.notes().iter().skip(whole.notes().len()) {
            notice(format!("{}: {note}", self.path.display()));
        }
        Ok(power)
    }
}

impl fmt::Display for Downloads {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = self
            .measured
            .iter()
            .chain(&self.forecast)
            .chain(&self.capacity);
        f.write_str(
            &all.map(|download| download.path.display().to_string())
                .collect::<Vec<_>>()
                .join(", "),
        )
    }
}
