//! How every study reads time series.

use std::path::Path;

use anyhow::Result;
use vre_io::{ReadOptions, Stamps, Table};

use crate::notice;

/// The flags that settle what a file does not say. Add them with `#[command(flatten)]`.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub struct ReadFlags {
    /// Which edge of its period a time stamp names
    #[arg(long, value_name = "EDGE", help_heading = HEADING)]
    stamps: Option<Edge>,
}

const HEADING: &str = "Reading files";

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Edge {
    Start,
    End,
}

impl ReadFlags {
    /// Reads a file of time series, and gives notice of what was inferred.
    ///
    /// # Errors
    ///
    /// The file cannot be read. The error names the file, the line and the cause.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Table> {
        self.read_with(path, ReadOptions::new())
    }

    /// [`read`](Self::read) for a kind of file with conventions of its own, such as
    /// stamps that end their period. The user's flags override `defaults`.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_with(&self, path: impl AsRef<Path>, defaults: ReadOptions) -> Result<Table> {
        let path = path.as_ref();
        let table = vre_io::read_table(path, &self.apply_to(defaults))?;
        for note in table.notes() {
            notice(format_args!("{}: {note}", path.display()));
        }
        Ok(table)
    }

    fn apply_to(&self, mut options: ReadOptions) -> ReadOptions {
        if let Some(edge) = self.stamps {
            options = options.with_stamps(match edge {
                Edge::Start => Stamps::PeriodStart,
                Edge::End => Stamps::PeriodEnd,
            });
        }
        options
    }
}
