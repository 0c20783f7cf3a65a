//! How every study reads its files.

use std::path::Path;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use vre_core::Step;
use vre_io::{
    DateOrder, DecimalMark, Duplicates, ReadOptions, Records, Remedy, RepeatedHour, Stamps, Table,
};

use crate::notice;

const HEADING: &str = "For files that leave something open";

/// The flags that settle what a file does not say. Add them with `#[command(flatten)]`.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub struct ReadFlags {
    /// The zone of times that state none, such as Europe/Helsinki, UTC or +01:00
    #[arg(long, value_name = "NAME", help_heading = HEADING, allow_hyphen_values = true)]
    time_zone: Option<String>,

    /// How to read a date such as 01/02/2024
    #[arg(long, value_name = "ORDER", help_heading = HEADING, value_parser = one_of([
        ("day-first", DateOrder::DayFirst),
        ("month-first", DateOrder::MonthFirst),
    ]))]
    date_order: Option<DateOrder>,

    /// Which edge of its period a time stamp names
    #[arg(long, value_name = "EDGE", help_heading = HEADING, value_parser = one_of([
        ("start", Stamps::PeriodStart),
        ("end", Stamps::PeriodEnd),
    ]))]
    stamps: Option<Stamps>,

    /// The length of a row's period; this does not resample
    #[arg(long, value_name = "MINUTES", help_heading = HEADING, value_parser = parse_minutes)]
    row_minutes: Option<Step>,

    /// Which pass of the repeated autumn hour a lone row belongs to
    #[arg(long, value_name = "PASS", help_heading = HEADING, value_parser = one_of([
        ("earlier", RepeatedHour::Earlier),
        ("later", RepeatedHour::Later),
    ]))]
    repeated_hour: Option<RepeatedHour>,

    /// Which to keep of two rows that disagree about one period
    #[arg(long, value_name = "ROW", help_heading = HEADING, value_parser = one_of([
        ("first", Duplicates::KeepFirst),
        ("last", Duplicates::KeepLast),
    ]))]
    duplicates: Option<Duplicates>,

    /// The decimal mark of numbers that read both ways, as 1,234 does
    #[arg(long, value_name = "MARK", help_heading = HEADING, value_parser = one_of([
        ("point", DecimalMark::Point),
        ("comma", DecimalMark::Comma),
    ]))]
    decimal_mark: Option<DecimalMark>,

    /// A cell that means "missing", such as -999 (repeatable)
    #[arg(long, value_name = "TEXT", help_heading = HEADING, allow_hyphen_values = true)]
    missing_mark: Vec<String>,

    /// A column that says which series a row belongs to (repeatable; "" for none)
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    key_column: Vec<String>,
}

impl ReadFlags {
    /// Reads a file of time series, and gives notice of what was inferred.
    ///
    /// # Errors
    ///
    /// The file cannot be read. [`run`](crate::run) prints the file, the line, the
    /// cause and the flag that settles it.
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
        let notes = table.notes().iter().map(|note| format!("\n  {note}"));
        let notes: String = notes.collect();
        notice(format_args!("read {}{notes}", path.display()));
        Ok(table)
    }

    /// Reads a file whose rows are not periods, such as a list of sites.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_records(&self, path: impl AsRef<Path>) -> Result<Records> {
        let options = self.apply_to(ReadOptions::new());
        Ok(vre_io::read_records_with(path, &options)?)
    }

    fn apply_to(&self, mut options: ReadOptions) -> ReadOptions {
        let keys = self.key_column.iter().filter(|name| !name.is_empty());
        let keys = (!self.key_column.is_empty()).then_some(keys);
        options = set(
            options,
            self.time_zone.as_ref(),
            ReadOptions::with_time_zone,
        );
        options = set(options, self.date_order, ReadOptions::with_date_order);
        options = set(options, self.stamps, ReadOptions::with_stamps);
        options = set(options, self.row_minutes, ReadOptions::with_step);
        options = set(options, self.repeated_hour, ReadOptions::with_repeated_hour);
        options = set(options, self.duplicates, ReadOptions::with_duplicates);
        options = set(options, self.decimal_mark, ReadOptions::with_decimal_mark);
        options = set(options, keys, ReadOptions::with_key_columns);
        options.with_missing_marks(&self.missing_mark)
    }
}

/// The reader's message, naming a flag in place of a Rust method.
pub(crate) fn explain(error: &vre_io::Error) -> String {
    let flag = match error.remedy() {
        Some(Remedy::TimeZone) => "--time-zone NAME, such as UTC or Europe/Helsinki",
        Some(Remedy::DateOrder) => "--date-order day-first or month-first",
        Some(Remedy::Stamps) => "--stamps start or end",
        Some(Remedy::Step) => "--row-minutes MINUTES",
        Some(Remedy::RepeatedHour) => "--repeated-hour earlier or later",
        Some(Remedy::Duplicates) => "--duplicates first or last",
        Some(Remedy::DecimalMark) => "--decimal-mark point or comma",
        Some(Remedy::MissingMarks) => "--missing-mark TEXT",
        Some(Remedy::KeyColumns) => "--key-column NAME",
        _ => return error.to_string(),
    };
    format!("{}; settle it with {flag}", error.without_remedy())
}

fn set<T>(
    options: ReadOptions,
    value: Option<T>,
    with: impl FnOnce(ReadOptions, T) -> ReadOptions,
) -> ReadOptions {
    match value {
        Some(value) => with(options, value),
        None => options,
    }
}

/// Parses a flag that takes one of two words.
fn one_of<T: Copy + Send + Sync + 'static>(
    [first, second]: [(&'static str, T); 2],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new([first.0, second.0])
        .map(move |word| if word == first.0 { first.1 } else { second.1 })
}

fn parse_minutes(text: &str) -> Result<Step> {
    Ok(Step::from_minutes(text.parse()?)?)
}
