//! History files: the measurements and forecasts of any set of sources.

mod simulated;

use std::path::Path;

use anyhow::{Context, Result, bail};
use forecast_errors::SourceHistory;
use vre_core::{Series, TimeAxis};
use vre_io::Table;

use crate::{ReadFlags, notice};

/// About ten times the world's generating capacity.
const LARGEST_MW: f64 = 1e8;

/// The sources of a history file.
///
/// The file has `time` and, for each source, `<source>_measured_mw` and
/// `<source>_forecast_da_mw`; optionally also `<source>_capacity_mw` and other
/// vintages, `<source>_forecast_<vintage>_mw`. Case does not matter. The source
/// called `load` is consumption.
#[derive(Clone, Debug)]
pub struct History {
    table: Table,
    sources: Vec<HistorySource>,
}

/// One source of a [`History`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HistorySource {
    /// The name in the file's columns, in lower case.
    pub name: String,
    /// The measurements, the day-ahead forecast and the capacity.
    pub day_ahead: SourceHistory,
    /// Whether the file gives a capacity. If not, the peak so far stands in.
    pub has_capacity: bool,
}

impl HistorySource {
    /// Whether the source is consumption.
    pub fn is_load(&self) -> bool {
        self.name == "load"
    }

    /// The day-ahead error as a surplus: measured minus forecast, negated for load.
    ///
    /// # Errors
    ///
    /// A difference overflows.
    pub fn surplus_mw(&self) -> Result<Series> {
        let sign = if self.is_load() { -1.0 } else { 1.0 };
        Ok(self.day_ahead.error_mw()?.map(|mw| sign * mw)?)
    }
}

impl History {
    /// Reads a history file.
    ///
    /// # Errors
    ///
    /// The file cannot be read, or as for [`new`](Self::new).
    pub fn read(path: &Path, reading: &ReadFlags) -> Result<Self> {
        Self::new(reading.read(path)?).with_context(|| path.display().to_string())
    }

    /// Finds the sources in a table, and gives notice of those that lack a
    /// measurement or a day-ahead forecast.
    ///
    /// # Errors
    ///
    /// No source has both, or as for [`vintage`](Self::vintage).
    pub fn new(table: Table) -> Result<Self> {
        let mut names: Vec<String> = Vec::new();
        for name in table.names().filter_map(source_of) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        let mut history = Self {
            table,
            sources: Vec::new(),
        };
        for name in names {
            let needed = [
                format!("{name}_measured_mw"),
                format!("{name}_forecast_da_mw"),
            ];
            if let Some(lacking) = needed
                .iter()
                .find(|column| history.column(column).is_none())
            {
                notice(format!(
                    "{name} is left out: there are no values for {lacking}"
                ));
            } else if let Some(day_ahead) = history.vintage(&name, "da")? {
                let has_capacity = history.column(&format!("{name}_capacity_mw")).is_some();
                history.sources.push(HistorySource {
                    name,
                    day_ahead,
                    has_capacity,
                });
            }
        }
        if history.sources.is_empty() {
            let columns: Vec<&str> = history.table.names().collect();
            bail!(
                "no source has values for both <source>_measured_mw and <source>_forecast_da_mw; the columns are: {}",
                columns.join(", ")
            );
        }
        Ok(history)
    }

    /// The periods.
    pub const fn axis(&self) -> TimeAxis {
        self.table.axis()
    }

    /// All columns, those of no source included.
    pub const fn table(&self) -> &Table {
        &self.table
    }

    /// The sources, in the order of their columns.
    pub fn sources(&self) -> &[HistorySource] {
        &self.sources
    }

    /// The source of this name, if there is one.
    pub fn source(&self, name: &str) -> Option<&HistorySource> {
        self.sources.iter().find(|source| source.name == name)
    }

    /// The column of this name in any case, unless it is absent or wholly empty.
    pub fn column(&self, name: &str) -> Option<&Series> {
        let name = name.to_lowercase();
        let mut named = self
            .table
            .columns()
            .filter(|(column, _)| column.to_lowercase() == name);
        named.find_map(|(_, series)| (series.missing_count() < series.len()).then_some(series))
    }

    /// A source's measurements beside one vintage of its forecast, if the file has both.
    ///
    /// # Errors
    ///
    /// The source's capacity is negative, or a value is absurdly large.
    pub fn vintage(&self, source: &str, vintage: &str) -> Result<Option<SourceHistory>> {
        let column = |ending: &str| self.column(&format!("{source}_{ending}_mw"));
        let (Some(measured), Some(forecast)) =
            (column("measured"), column(&format!("forecast_{vintage}")))
        else {
            return Ok(None);
        };
        for (kind, series) in [("measurement", measured), ("forecast", forecast)] {
            if let Some((time, mw)) = series.iter().find(|(_, mw)| mw.abs() > LARGEST_MW) {
                bail!(
                    "the {kind} of {source} is {mw:e} MW at {time}, which no power system has; correct it or leave the cell empty"
                );
            }
        }
        let history = SourceHistory::new(measured.clone(), forecast.clone())?;
        let Some(capacity) = column("capacity") else {
            return Ok(Some(history));
        };
        if let Some((time, mw)) = capacity.iter().find(|&(_, mw)| mw < 0.0) {
            bail!("{source}_capacity_mw is {mw} at {time}, but a capacity cannot be negative");
        }
        Ok(Some(history.with_capacity_mw(capacity)?))
    }

    /// The sum of the sources' day-ahead surpluses, missing where any is.
    ///
    /// # Errors
    ///
    /// The sum overflows.
    pub fn imbalance_mw(&self) -> Result<Series> {
        let mut sum = Series::new(self.axis(), vec![0.0; self.axis().len()])?;
        for source in &self.sources {
            sum = sum.zip_with(&source.surplus_mw()?, |a, b| a + b)?;
        }
        Ok(sum)
    }
}

/// The source that a column belongs to.
fn source_of(column: &str) -> Option<String> {
    let column = column.to_lowercase();
    let rest = column.strip_suffix("_mw")?;
    let named = rest
        .strip_suffix("_measured")
        .or_else(|| rest.strip_suffix("_capacity"));
    Some(
        named
            .or_else(|| Some(rest.rsplit_once("_forecast")?.0))?
            .to_owned(),
    )
}
