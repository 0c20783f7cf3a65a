//! Shows how the studies read a file.

use std::path::PathBuf;
use std::process::ExitCode;

use case_studies::{ReadFlags, notice, print_series, run};
use clap::Parser;

/// Reads time series as they were downloaded, the way every study does.
///
/// Tidy CSV goes to standard output: `time` (ISO 8601, UTC, the start of the period),
/// then a column for each series. What was inferred goes to standard error.
#[derive(Parser)]
#[command(name = "read-series", version)]
struct Flags {
    /// The file to read
    file: PathBuf,

    #[command(flatten)]
    reading: ReadFlags,
}

fn main() -> ExitCode {
    let flags = Flags::parse();
    run(|| {
        let table = flags.reading.read(&flags.file)?;
        for (name, series) in table.columns() {
            let (missing, all) = (series.missing_count(), series.len());
            if missing > 0 {
                notice(format_args!(
                    "{name}: {missing} of {all} values are missing"
                ));
            }
        }
        print_series(&table)
    })
}
