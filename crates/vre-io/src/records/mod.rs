//! Files that are not regular series.

mod head;

use std::path::Path;
use std::sync::OnceLock;

use vre_core::Timestamp;

use self::head::{Head, has_number};
use crate::body::check_width;
use crate::error::Quoted;
use crate::layout::{is_units, note_layout};
use crate::names::Names;
use crate::reading::{Reading, Tally};
use crate::text::decode::{decode, load};
use crate::text::number::{self, Value};
use crate::text::rows::{Row, Rows, SEPARATORS};
use crate::time::lone::LoneTimes;
use crate::write::unguard;
use crate::{DecimalMark, Error, Note, ReadOptions, Result};

/// Reads a file of rows under a header: sites, a power curve, an ensemble.
///
/// Encodings, separators, titles, decimal marks and marks for missing values
/// are handled as by [`read_table`](crate::read_table). The rows stay as they are,
/// and a total or a footer is a row like any other.
///
/// # Errors
///
/// If the file cannot be opened, is empty or past the [`Limits`](crate::Limits),
/// or has a row that is wider than its header.
pub fn read_records(path: impl AsRef<Path>) -> Result<Records> {
    read_records_with(path, &ReadOptions::new())
}

/// As [`read_records`], with options for the time zone, date order, repeated
/// hour, decimal mark, missing marks and limits.
///
/// # Errors
///
/// As [`read_records`].
pub fn read_records_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Records> {
    let path = path.as_ref();
    read_records_bytes(
        &path.display().to_string(),
        &load(path, &options.limits)?,
        options,
    )
}

/// As [`read_records_with`], for a file in memory. `file` is its name in messages.
///
/// # Errors
///
/// As [`read_records`].
pub fn read_records_bytes(file: &str, bytes: &[u8], options: &ReadOptions) -> Result<Records> {
    let mut reading = Reading::new(file, bytes.len(), options);
    let text = decode(bytes, &mut reading)?;
    let max_cells = options.limits.columns;
    // Decimal commas are in most rows of a semicolon file, so the comma loses a tie.
    let heads =
        SEPARATORS.map(|separator| Head::find(Rows::new(&text, separator, max_cells), separator));
    let head = heads.into_iter().flatten().max_by_key(|head| head.merit);
    let Head {
        header,
        mut body,
        separator,
        ..
    } = head.ok_or_else(|| reading.malformed(1, "there is no header"))?;
    check_width(&header, header.cells.len(), &reading)?;
    note_layout(separator, header.line, &mut reading);

    let names: Vec<_> = header.cells[..header.width()]
        .iter()
        .map(|cell| unguard(cell).into_owned())
        .collect();
    let mut records = Records::empty(&names, separator, reading);
    let (mut row, mut passed_over) = (Row::default(), Tally::default());
    while body.read_into(&mut row) {
        let is_unit_row = || records.is_empty() && is_units(&row) && !has_number(&row);
        if row.width() == 0 {
            continue;
        } else if (row.is_comment() && !has_number(&row))
            || row.cells == header.cells
            || is_unit_row()
        {
            passed_over.add(row.line);
        } else {
            records.push(&row)?;
        }
    }
    records.reading.note_lines(
        "comments, units or repeated headers, passed over",
        passed_over,
    );
    Ok(records)
}

/// Rows under a header, in the file's order.
///
/// Looking a column up ignores case, spaces and punctuation.
#[derive(Clone, Debug)]
pub struct Records {
    reading: Reading,
    separator: u8,
    names: Names,
    lines: Vec<usize>,
    /// Every cell, row by row, and where each ends.
    text: String,
    ends: Vec<usize>,
    /// The decimal mark that each column shows, and how it writes times; found on first use.
    marks: OnceLock<Vec<Option<DecimalMark>>>,
    times: Vec<OnceLock<LoneTimes>>,
}

impl Records {
    fn empty(header: &[String], separator: u8, reading: Reading) -> Self {
        Self {
            reading,
            separator,
            names: Names::of_header(header),
            lines: Vec::new(),
            text: String::new(),
            ends: vec![0],
            marks: OnceLock::new(),
            times: vec![OnceLock::new(); header.len()],
        }
    }

    fn width(&self) -> usize {
        self.names.as_slice().len()
    }

    fn push(&mut self, row: &Row<'_>) -> Result<()> {
        let reading = &self.reading;
        check_width(row, self.width(), reading)?;
        if let Some(problem) =
            reading
                .options
                .limits
                .size_problem(self.len() as u64 + 1, self.width(), reading.bytes)
        {
            return Err(reading.too_large(Some(row.line), problem));
        }
        self.lines.push(row.line);
        for column in 0..self.width() {
            self.text.push_str(&unguard(row.cell(column)));
            self.ends.push(self.text.len());
        }
        Ok(())
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        let index = row * self.width() + column;
        &self.text[self.ends[index]..self.ends[index + 1]]
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.lines
            .iter()
            .enumerate()
            .map(move |(row, &line)| (line, self.cell(row, column)))
    }

    fn position(&self, name: &str) -> Result<usize> {
        self.names.require(name, &self.reading.file)
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The names of the columns, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.as_slice().iter().map(String::as_str)
    }

    /// Whether a column has this name.
    pub fn has_column(&self, name: &str) -> bool {
        self.names.find(name).is_some()
    }

    /// What the reader inferred, and the lines that it passed over.
    pub fn notes(&self) -> &[Note] {
        &self.reading.notes
    }

    /// The rows.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Record<'_>> + Clone {
        (0..self.len()).map(|row| Record { records: self, row })
    }

    /// A column of numbers, with NaN where one is missing.
    ///
    /// # Errors
    ///
    /// As [`Record::optional_number`].
    pub fn numbers(&self, name: &str) -> Result<Vec<f64>> {
        let column = self.position(name)?;
        (0..self.len())
            .map(|row| Ok(self.number_at(row, column)?.unwrap_or(f64::NAN)))
            .collect()
    }

    /// A column of text.
    ///
    /// # Errors
    ///
    /// If there is no such column.
    pub fn texts(&self, name: &str) -> Result<Vec<&str>> {
        Ok(self
            .cells(self.position(name)?)
            .map(|(_, cell)| cell)
            .collect())
    }

    /// A column of times, as stamped: the end of a period is not moved to its start.
    ///
    /// # Errors
    ///
    /// As [`Record::time`].
    pub fn times(&self, name: &str) -> Result<Vec<Timestamp>> {
        let column = self.position(name)?;
        (0..self.len())
            .map(|row| self.time_at(row, column))
            .collect()
    }

    fn marks(&self) -> &[Option<DecimalMark>] {
        let shown = |column| {
            let mut marked = self
                .cells(column)
                .filter(|(_, cell)| cell.contains(['.', ',']));
            marked.find_map(|(_, cell)| match Value::of(cell) {
                Value::Marked(_, mark) => Some(mark),
                _ => None,
            })
        };
        self.marks.get_or_init(|| {
            let own: Vec<_> = (0..self.width()).map(shown).collect();
            let shared = number::shared_mark(own.iter().flatten().copied(), &self.reading);
            own.into_iter().map(|mark| mark.or(shared)).collect()
        })
    }

    fn number_at(&self, row: usize, column: usize) -> Result<Option<f64>> {
        let (cell, line, name) = (
            self.cell(row, column),
            self.lines[row],
            &self.names.as_slice()[column],
        );
        if number::is_given_mark(cell, &self.reading.options.missing_marks) {
            return Ok(None);
        }
        match Value::of(cell) {
            Value::Missing => Ok(None),
            Value::Plain(value) | Value::Marked(value, _) => Ok(Some(value)),
            Value::Either { point, comma } => match self.marks()[column]
                .or_else(|| number::mark_from_separator(cell, self.separator))
            {
                Some(DecimalMark::Point) => Ok(Some(point)),
                Some(DecimalMark::Comma) => Ok(Some(comma)),
                None => Err(number::open_mark_error(cell, name, line, &self.reading)),
            },
            Value::Text => Err(number::not_a_number_error(cell, name, line, &self.reading)),
        }
    }

    fn time_at(&self, row: usize, column: usize) -> Result<Timestamp> {
        let times = self.times[column].get_or_init(|| {
            LoneTimes::new(
                &self.names.as_slice()[column],
                self.cells(column),
                &self.reading,
            )
        });
        times.read(self.cell(row, column), self.lines[row], &self.reading)
    }
}

/// One row of [`Records`].
#[derive(Clone, Copy, Debug)]
pub struct Record<'a> {
    records: &'a Records,
    row: usize,
}

impl<'a> Record<'a> {
    /// The row's line in the file, from 1.
    pub fn line(&self) -> usize {
        self.records.lines[self.row]
    }

    /// The cell's text, trimmed.
    ///
    /// # Errors
    ///
    /// If there is no such column.
    pub fn text(&self, name: &str) -> Result<&'a str> {
        Ok(self.records.cell(self.row, self.records.position(name)?))
    }

    /// The cell's number.
    ///
    /// # Errors
    ///
    /// As [`Self::optional_number`], or if the number is missing.
    pub fn number(&self, name: &str) -> Result<f64> {
        self.optional_number(name)?
            .ok_or_else(|| self.error(format!("{} is missing", Quoted(name))))
    }

    /// The cell's number, unless it is missing.
    ///
    /// # Errors
    ///
    /// If there is no such column, the cell is text, or its decimal mark cannot be decided.
    pub fn optional_number(&self, name: &str) -> Result<Option<f64>> {
        self.records
            .number_at(self.row, self.records.position(name)?)
    }

    /// The cell's time, as stamped. A date alone is its midnight in UTC.
    ///
    /// # Errors
    ///
    /// If there is no such column, the cell is not a time, or its zone or date order cannot be decided.
    pub fn time(&self, name: &str) -> Result<Timestamp> {
        self.records.time_at(self.row, self.records.position(name)?)
    }

    /// An error that names this row's file and line, for the caller's own checks.
    pub fn error(&self, problem: impl Into<String>) -> Error {
        self.records.reading.malformed(self.line(), problem)
    }
}
