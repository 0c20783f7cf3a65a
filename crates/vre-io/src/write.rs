//! CSV output that a spreadsheet opens safely.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};

use vre_core::{Timestamp, check};

use crate::{Error, Result};

/// One cell of output. Text, numbers, times and `Option`s of them convert with `into`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// An empty cell.
    Missing,
    /// The shortest digits that read back as the same number. NaN is an empty cell.
    Number(f64),
    /// A whole number.
    Integer(i128),
    /// ISO 8601 in UTC.
    Time(Timestamp),
    /// Text, which stays text in a spreadsheet.
    Text(Cow<'a, str>),
}

impl Cell<'_> {
    /// `value` rounded to `decimals` places (at most 15).
    pub fn rounded(value: f64, decimals: u8) -> Self {
        let scale = 10_f64.powi(decimals.min(15).into());
        let rounded = (value * scale).round() / scale;
        Self::Number(if rounded.is_finite() { rounded } else { value })
    }
}

impl From<f64> for Cell<'_> {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

macro_rules! cell_from_integer {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Cell<'_> {
            fn from(value: $integer) -> Self {
                Self::Integer(value as i128)
            }
        }
    )*};
}

cell_from_integer!(i8, i16, i32, i64, u8, u16, u32, u64, usize);

impl From<Timestamp> for Cell<'_> {
    fn from(time: Timestamp) -> Self {
        Self::Time(time)
    }
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl<'a> From<&'a String> for Cell<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Cell<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell<'_> {
    fn from(cell: Option<T>) -> Self {
        cell.map_or(Self::Missing, Into::into)
    }
}

/// Writes a table of results as CSV, a row at a time.
///
/// A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@` as a
/// formula. Such text gets an apostrophe in front, which this crate's readers
/// take off again. Numbers, negative ones too, are left alone.
///
/// ```
/// use vre_io::RowWriter;
///
/// let mut csv = Vec::new();
/// let mut rows = RowWriter::new(&mut csv, ["site", "bias_mw"])?;
/// rows.write_row(["=1+1".into(), (-2.5).into()])?;
/// rows.finish()?;
/// assert_eq!(csv, b"site,bias_mw\n'=1+1,-2.5\n");
/// # Ok::<(), vre_io::Error>(())
/// ```
#[derive(Debug)]
pub struct RowWriter<W: Write> {
    writer: BufWriter<W>,
    width: usize,
    row: String,
}

impl<W: Write> RowWriter<W> {
    /// Writes the header. Output is buffered.
    ///
    /// # Errors
    ///
    /// If the header is empty or writing fails.
    pub fn new(writer: W, header: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let names: Vec<_> = header.into_iter().collect();
        if names.is_empty() {
            return Err(vre_core::Error::Empty { argument: "header" }.into());
        }
        let mut rows = Self {
            writer: BufWriter::new(writer),
            width: names.len(),
            row: String::new(),
        };
        rows.write_row(names.iter().map(|name| name.as_ref().into()))?;
        Ok(rows)
    }

    /// Writes one row.
    ///
    /// # Errors
    ///
    /// If the row is not as wide as the header, holds an infinity, or writing
    /// fails. Nothing of a refused row is written.
    pub fn write_row<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) -> Result<()> {
        self.row.clear();
        let mut count = 0;
        for cell in cells {
            if count > 0 {
                self.row.push(',');
            }
            if let Cell::Number(value) = cell
                && value.is_infinite()
            {
                let index = Some(count);
                return Err(vre_core::Error::NotFinite {
                    argument: "cells",
                    index,
                    value,
                }
                .into());
            }
            push_cell(&mut self.row, &cell)
                .map_err(|error| Error::Write(io::Error::other(error)))?;
            count += 1;
        }
        check::length("cells", count, self.width)?;
        if self.row.is_empty() {
            // Readers pass over a blank line.
            self.row.push_str("\"\"");
        }
        self.row.push('\n');
        self.writer
            .write_all(self.row.as_bytes())
            .map_err(Error::Write)
    }

    /// Flushes the output. Dropping the writer does too, but hides a failure.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn finish(mut self) -> Result<()> {
        self.writer.flush().map_err(Error::Write)
    }
}

fn push_cell(row: &mut String, cell: &Cell<'_>) -> std::fmt::Result {
    match cell {
        Cell::Missing => Ok(()),
        Cell::Number(value) if value.is_nan() => Ok(()),
        Cell::Number(value) if *value == 0.0 => row.write_char('0'),
        Cell::Number(value) if (1e-7..1e17).contains(&value.abs()) => write!(row, "{value}"),
        Cell::Number(value) => write!(row, "{value:e}"),
        Cell::Integer(value) => write!(row, "{value}"),
        Cell::Time(time) => write!(row, "{time}"),
        Cell::Text(text) => row.write_str(&escape(text)),
    }
}

/// Guards and quotes text.
///
/// A spreadsheet set to split at semicolons or tabs ignores quotes that do not
/// open its own cell, so what follows those characters is guarded too.
fn escape(text: &str) -> String {
    let mut guarded = String::with_capacity(text.len());
    for piece in text.split_inclusive(CELL_BREAKS) {
        if needs_guard(piece) {
            guarded.push('\'');
        }
        guarded.push_str(piece);
    }
    if guarded.contains([',', '"', '|']) || guarded.contains(CELL_BREAKS) {
        format!("\"{}\"", guarded.replace('"', "\"\""))
    } else {
        guarded
    }
}

/// Takes off the apostrophes that [`escape`] puts on.
pub(crate) fn unguard(text: &str) -> Cow<'_, str> {
    if !text.contains('\'') {
        return text.into();
    }
    text.split_inclusive(CELL_BREAKS)
        .map(|piece| {
            piece
                .strip_prefix('\'')
                .filter(|rest| needs_guard(rest))
                .unwrap_or(piece)
        })
        .collect()
}

const CELL_BREAKS: [char; 4] = [';', '\t', '\r', '\n'];

/// Whether `text` looks like a formula, or like one that is already guarded.
fn needs_guard(text: &str) -> bool {
    text.trim_start_matches(|c: char| c == '\'' || c == '"' || c.is_whitespace())
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}
