//! Named series on one time axis.

use std::{fmt, io};

use vre_core::{Series, TimeAxis};

use crate::{Cell, Error, Result, RowWriter};

/// Something that the reader inferred.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note(String);

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Named series on one time axis.
#[derive(Clone, Debug)]
pub struct Table {
    axis: TimeAxis,
    columns: Vec<(String, Series)>,
    notes: Vec<Note>,
    pub(crate) file: String,
}

impl Table {
    /// A table with no columns yet.
    pub fn new(axis: TimeAxis) -> Self {
        Self {
            axis,
            columns: Vec::new(),
            notes: Vec::new(),
            file: "the table".to_owned(),
        }
    }

    /// Adds a column; NaN is missing. Fails on a wrong length, an infinity or a name in use.
    pub fn push(&mut self, name: impl Into<String>, values: impl Into<Vec<f64>>) -> Result<()> {
        let name = name.into();
        if name == "time" || self.column(&name).is_some() {
            return Err(Error::NameTaken { name });
        }
        self.columns
            .push((name, Series::new(self.axis, values.into())?));
        Ok(())
    }

    /// The periods.
    pub const fn axis(&self) -> TimeAxis {
        self.axis
    }

    /// The names of the columns, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.columns.iter().map(|(name, _)| name.as_str())
    }

    /// The name and series of each column, in order.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = (&str, &Series)> + Clone {
        self.columns
            .iter()
            .map(|(name, series)| (name.as_str(), series))
    }

    /// The column of this name, if there is one.
    pub fn column(&self, name: &str) -> Option<&Series> {
        self.columns()
            .find(|column| column.0 == name)
            .map(|column| column.1)
    }

    /// The column of this name, or an error that lists the names there are.
    pub fn require(&self, name: &str) -> Result<&Series> {
        self.column(name).ok_or_else(|| Error::NoSuchColumn {
            file: self.file.clone(),
            name: name.to_owned(),
            available: self.names().map(str::to_owned).collect(),
        })
    }

    /// What the reader inferred.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Writes tidy CSV: `time` (ISO 8601, UTC, period start), then the columns.
    pub fn write_csv(&self, writer: impl io::Write) -> Result<()> {
        let mut rows = RowWriter::new(writer, std::iter::once("time").chain(self.names()))?;
        for (index, time) in self.axis.times().enumerate() {
            let values = self
                .columns()
                .map(|(_, series)| Cell::from(series.values()[index]));
            rows.write_row(std::iter::once(Cell::from(time)).chain(values))?;
        }
        rows.finish()
    }
}
