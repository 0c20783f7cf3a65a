//! What the case studies share: flags, reading, tables, charts, the report and its
//! output folder. Each study is then a short script that you can copy and change.
//!
//! # Recipe: a complete study
//!
//! Saved in `src/bin`, this runs on simulated data or on a file, prints a table, and
//! writes `ramps.csv` and `report.html`.
//!
//! ```no_run
//! use std::path::PathBuf;
//! use std::process::ExitCode;
//!
//! use anyhow::Result;
//! use case_studies::{Chart, CommonFlags, DataOrigin, ReadFlags, Report, ResultTable};
//! use case_studies::{print, row, run};
//! use clap::Parser;
//! use rand::RngExt;
//! use vre_core::{Series, Step, TimeAxis, stats};
//!
//! /// Measures how fast wind power changes.
//! #[derive(Parser)]
//! struct Flags {
//!     /// A file with the column wind_measured_mw [default: simulated data]
//!     #[arg(long)]
//!     data: Option<PathBuf>,
//!     #[command(flatten)]
//!     common: CommonFlags,
//!     #[command(flatten)]
//!     reading: ReadFlags,
//! }
//!
//! fn main() -> ExitCode {
//!     run(|| study(&Flags::parse()))
//! }
//!
//! fn study(flags: &Flags) -> Result<()> {
//!     let mut output = flags.common.output("wind-ramps")?;
//!     let (wind_mw, origin) = wind(flags)?;
//!     print(&origin)?;
//!
//!     let changes: Vec<f64> = wind_mw.values().windows(2).map(|w| w[1] - w[0]).collect();
//!     let (ramps_mw, omitted) = stats::omit_missing(&changes);
//!     let spread_mw = stats::std_dev(&ramps_mw)?;
//!     let mut table = ResultTable::new()
//!         .number("std_dev_mw", 1)
//!         .heading("Standard deviation (MW)")
//!         .number("omitted", 0);
//!     table.push(row![spread_mw, omitted]);
//!     print(&table)?;
//!
//!     let finding = format!("Ramps have a standard deviation of {spread_mw:.0} MW.");
//!     let power = Chart::over_time("Power (MW)").series("Wind", &wind_mw);
//!     let density = Chart::new("Ramp (MW)", "Density (1/MW)").density("Wind", &ramps_mw, 40);
//!     let mut report = Report::new("Wind ramps", finding, origin);
//!     report
//!         .section("Results")
//!         .table("Changes from one period to the next.", &table)
//!         .figure("power", "Wind power.", power)
//!         .figure("ramps", "The distribution of ramps.", density);
//!
//!     output.add_table("ramps.csv", &table)?;
//!     output.add_report(&report)?;
//!     output.commit()
//! }
//!
//! fn wind(flags: &Flags) -> Result<(Series, DataOrigin)> {
//!     if let Some(path) = &flags.data {
//!         let series = flags.reading.read(path)?.require("wind_measured_mw")?.clone();
//!         return Ok((series, DataOrigin::Real(path.display().to_string())));
//!     }
//!     let axis = TimeAxis::year(2024, Step::HOUR)?;
//!     let mut rng = flags.common.seed().rng();
//!     let noise = axis.times().map(|_| rng.random_range(0.0..100.0)).collect();
//!     Ok((Series::new(axis, noise)?, DataOrigin::Simulated("uniform noise".into())))
//! }
//! ```

mod chart;
mod console;
mod flags;
mod history;
mod output;
mod progress;
mod read;
mod report;
mod table;
mod text;

pub use chart::{Chart, Colour, Positions};
pub use console::{notice, print, print_series, run};
pub use flags::{CommonFlags, parse_date};
pub use history::{History, HistorySource};
pub use output::Output;
pub use progress::progress_bar;
pub use read::ReadFlags;
pub use report::{DataOrigin, Report};
pub use table::ResultTable;
