//! Files that are not regular series.

use std::path::Path;

use vre_core::Timestamp;

use crate::{Error, Result};

/// Reads a file of rows under a header.
pub fn read_records(path: impl AsRef<Path>) -> Result<Records> {
    let file = path.as_ref().display().to_string();
    let failed = |error: csv::Error| Error::Read {
        file: file.clone(),
        cause: error.into(),
    };
    let mut reader = csv::Reader::from_path(path).map_err(failed)?;
    let names = reader
        .headers()
        .map_err(failed)?
        .iter()
        .map(str::to_owned)
        .collect();
    let rows = reader.records().collect::<Result<_, _>>().map_err(failed)?;
    Ok(Records { file, names, rows })
}

/// Rows under a header, in the file's order.
#[derive(Clone, Debug)]
pub struct Records {
    pub(crate) file: String,
    names: Vec<String>,
    rows: Vec<csv::StringRecord>,
}

impl Records {
    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The names of the columns, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter().map(String::as_str)
    }

    /// Whether a column has this name.
    pub fn has_column(&self, name: &str) -> bool {
        self.names().any(|other| other == name)
    }

    /// The rows.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Record<'_>> + Clone {
        (0..self.len()).map(|index| Record {
            records: self,
            index,
        })
    }

    /// A column of numbers, with NaN where one is missing.
    pub fn numbers(&self, name: &str) -> Result<Vec<f64>> {
        self.rows()
            .map(|row| Ok(row.optional_number(name)?.unwrap_or(f64::NAN)))
            .collect()
    }

    /// A column of text.
    pub fn texts(&self, name: &str) -> Result<Vec<&str>> {
        self.rows().map(|row| row.text(name)).collect()
    }

    /// A column of times, as stamped.
    pub fn times(&self, name: &str) -> Result<Vec<Timestamp>> {
        self.rows().map(|row| row.time(name)).collect()
    }
}

/// One row of [`Records`].
#[derive(Clone, Copy, Debug)]
pub struct Record<'a> {
    records: &'a Records,
    index: usize,
}

impl<'a> Record<'a> {
    /// The row's line in the file, from 1.
    pub fn line(&self) -> usize {
        self.records.rows[self.index]
            .position()
            .map_or(0, |at| at.line() as usize)
    }

    /// The cell's text.
    pub fn text(&self, name: &str) -> Result<&'a str> {
        let records = self.records;
        let column = records
            .names()
            .position(|other| other == name)
            .ok_or_else(|| Error::NoSuchColumn {
                file: records.file.clone(),
                name: name.to_owned(),
                available: records.names.clone(),
            })?;
        Ok(&records.rows[self.index][column])
    }

    /// The cell's number, which must be there.
    pub fn number(&self, name: &str) -> Result<f64> {
        self.optional_number(name)?
            .ok_or_else(|| self.error(format!("{name:?} is missing")))
    }

    /// The cell's number, unless it is missing.
    pub fn optional_number(&self, name: &str) -> Result<Option<f64>> {
        let text = self.text(name)?;
        match text.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Some(value)),
            _ if text.is_empty() => Ok(None),
            _ => Err(self.error(format!("{text:?} in {name:?} is not a number"))),
        }
    }

    /// The cell's time, as stamped.
    pub fn time(&self, name: &str) -> Result<Timestamp> {
        let text = self.text(name)?;
        text.parse()
            .map_err(|_| self.error(format!("{text:?} in {name:?} is not a time")))
    }

    /// An error that names this row's file and line, for the caller's own checks.
    pub fn error(&self, problem: impl Into<String>) -> Error {
        Error::Malformed {
            file: self.records.file.clone(),
            line: self.line(),
            problem: problem.into(),
        }
    }
}
