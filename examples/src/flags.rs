//! The flags that every study takes.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use vre_core::Seed;

use crate::Output;

/// `--out`, `--seed` and `--svg`. Add them to a study with `#[command(flatten)]`.
#[derive(Clone, Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct CommonFlags {
    /// Folder for the CSV files and report.html [default: out/NAME, after the study]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Fixes everything random: the same seed gives the same results
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Also write each figure of the report as its own SVG file
    #[arg(long)]
    svg: bool,
}

impl CommonFlags {
    /// The seed of the whole study.
    pub const fn seed(&self) -> Seed {
        Seed::new(self.seed)
    }

    /// The output of the study called `name`. Call it before any long work.
    ///
    /// # Errors
    ///
    /// The folder cannot be written.
    pub fn output(&self, name: &str) -> Result<Output> {
        let default = || Path::new("out").join(name);
        Ok(Output::new(self.out.clone().unwrap_or_else(default))?.with_svg_files(self.svg))
    }
}

/// Reads `2022-01-31` or `2022-01-31T06:00` as UTC, and a time with an offset as it says.
///
/// Use it as `#[arg(long, value_name = "DATE", value_parser = parse_date)]`.
///
/// # Errors
///
/// Any other text, or a day that does not exist.
pub fn parse_date(text: &str) -> Result<Timestamp> {
    let as_utc = |_| {
        // A zone in brackets would be ignored, and the time shifted silently.
        let time: DateTime = text.parse().ok().filter(|_| !text.contains('['))?;
        Offset::UTC.to_timestamp(time).ok()
    };
    text.parse()
        .map_or_else(as_utc, Some)
        .ok_or_else(|| anyhow!("expected a UTC date such as 2022-01-31 or 2022-01-31T06:00"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_utc_unless_they_carry_an_offset() {
        let seconds = |text| parse_date(text).unwrap().as_second();
        assert_eq!(seconds("1970-01-02"), 86_400);
        assert_eq!(seconds("1970-01-01T06:00"), 21_600);
        assert_eq!(seconds("1970-01-01T06:00Z"), 21_600);
        assert_eq!(seconds("1970-01-01T06:00+02:00"), 14_400);
    }

    #[test]
    fn other_text_is_refused() {
        for text in [
            "",
            "2023-02-29",
            "1.2.2022",
            "2022-01-01T00:00[Europe/Oslo]",
        ] {
            assert!(parse_date(text).is_err(), "{text}");
        }
    }
}
