//! Named series on one time axis.

use std::io;

use vre_core::{Series, TimeAxis};

use crate::error::Quoted;
use crate::names::Names;
use crate::quantity::factor_to_mw;
use crate::{Cell, Error, Note, NoteKind, Quantity, Result, RowWriter};

/// The name of the first column of tidy CSV.
pub(crate) const TIME: &str = "time";

/// Named series on one time axis.
///
/// Names are kept as the file has them. Looking one up ignores case, spaces
/// and punctuation, so `wind_mw` finds `Wind (MW)`.
///
/// Two tables are equal if they have the same axis, names, values and gaps.
#[derive(Clone, Debug)]
pub struct Table {
    axis: TimeAxis,
    names: Names,
    pub(crate) columns: Vec<(Series, Quantity)>,
    pub(crate) notes: Vec<Note>,
    pub(crate) file: String,
}

impl Table {
    /// A table with no columns yet.
    pub fn new(axis: TimeAxis) -> Self {
        Self {
            axis,
            names: Names::default(),
            columns: Vec::new(),
            notes: Vec::new(),
            file: "the table".to_owned(),
        }
    }

    /// Adds a column, whose quantity is [`Quantity::from_name`]. NaN is missing.
    ///
    /// # Errors
    ///
    /// Unless there is one value a period and none is infinite, or if the name
    /// is `time` or in use.
    pub fn push(&mut self, name: impl Into<String>, values: impl Into<Vec<f64>>) -> Result<()> {
        let name = name.into();
        if name == TIME || self.names.find_exact(&name).is_some() {
            return Err(Error::NameTaken { name });
        }
        let quantity = Quantity::from_name(&name);
        self.add(name, Series::new(self.axis, values.into())?, quantity);
        Ok(())
    }

    /// Adds a series that is on this table's axis. A name that is taken is made distinct.
    pub(crate) fn add(&mut self, name: String, series: Series, quantity: Quantity) {
        self.names.push(if name == TIME {
            format!("{TIME} (values)")
        } else {
            name
        });
        self.columns.push((series, quantity));
    }

    /// A table from the same file, with the same notes and no columns.
    pub(crate) fn emptied(&self, axis: TimeAxis) -> Self {
        Self {
            notes: self.notes.clone(),
            file: self.file.clone(),
            ..Self::new(axis)
        }
    }

    pub(crate) fn position(&self, exact_name: &str) -> Option<usize> {
        self.names.find_exact(exact_name)
    }

    /// The periods.
    pub const fn axis(&self) -> TimeAxis {
        self.axis
    }

    /// The names of the columns, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.as_slice().iter().map(String::as_str)
    }

    /// The name and series of each column, in order.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = (&str, &Series)> + Clone {
        self.names()
            .zip(self.columns.iter().map(|(series, _)| series))
    }

    /// The column of this name, if there is one.
    pub fn column(&self, name: &str) -> Option<&Series> {
        Some(&self.columns[self.names.find(name)?].0)
    }

    /// The column of this name.
    ///
    /// # Errors
    ///
    /// If there is none. The message lists the names there are.
    pub fn require(&self, name: &str) -> Result<&Series> {
        Ok(&self.columns[self.names.require(name, &self.file)?].0)
    }

    /// Whether the column of this name is averaged or summed over time.
    pub fn quantity(&self, name: &str) -> Option<Quantity> {
        Some(self.columns[self.names.find(name)?].1)
    }

    /// Says whether a column is averaged or summed over time.
    ///
    /// # Errors
    ///
    /// If there is no such column.
    pub fn set_quantity(&mut self, name: &str, quantity: Quantity) -> Result<()> {
        self.columns[self.names.require(name, &self.file)?].1 = quantity;
        Ok(())
    }

    /// The name and series of the one column that holds values, whatever it is called.
    ///
    /// # Errors
    ///
    /// If none does, or several do.
    pub fn only_column(&self) -> Result<(&str, &Series)> {
        let has_values = |(_, series): &(&str, &Series)| series.missing_count() < series.len();
        match self.columns().filter(has_values).collect::<Vec<_>>()[..] {
            [only] => Ok(only),
            ref found => Err(Error::NotOneSeries {
                file: self.file.clone(),
                found: found.iter().map(|&(name, _)| name.to_owned()).collect(),
            }),
        }
    }

    /// A table of the columns named first in each pair, under the names that come second.
    ///
    /// # Errors
    ///
    /// If a column is not there, or a new name is `time` or used twice.
    pub fn select<'a>(
        &self,
        columns: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self> {
        let mut table = self.emptied(self.axis);
        for (name, new_name) in columns {
            let (series, quantity) = &self.columns[self.names.require(name, &self.file)?];
            table.push(new_name, series.values())?;
            table.set_quantity(new_name, *quantity)?;
        }
        Ok(table)
    }

    /// A table of [`Self::only_column`] as mean power in MW, called `name`.
    ///
    /// The unit comes from the column's name: kW and GW are scaled, and energy
    /// is divided by the length of the period. A name with no unit is taken to
    /// be in MW. A note says what was done.
    ///
    /// # Errors
    ///
    /// As [`Self::only_column`], or if the column is a price or `name` is `time`.
    pub fn only_power_mw(&self, name: &str) -> Result<Self> {
        let (old_name, series) = self.only_column()?;
        let quantity = self.quantity(old_name).unwrap_or(Quantity::Mean);
        let factor =
            factor_to_mw(old_name, quantity, self.axis.step()).ok_or_else(|| Error::Mismatch {
                file: self.file.clone(),
                problem: format!("{} is a price, not power or energy", Quoted(old_name)),
            })?;
        let mut table = self.emptied(self.axis);
        table.push(name, series.map(|value| value * factor)?.into_values())?;
        table.set_quantity(name, Quantity::Mean)?;
        let note = format!(
            "{} times {factor} is taken as {}, in MW",
            Quoted(old_name),
            Quoted(name)
        );
        table.notes.push(Note::new(NoteKind::Columns, note));
        Ok(table)
    }

    /// What the reader inferred, and every line or column that it left out, merged or moved.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Writes tidy CSV: `time` (ISO 8601, UTC, period start), then the columns.
    ///
    /// A missing value is an empty cell, and numbers read back exactly. Names
    /// stay text in a spreadsheet, as [`RowWriter`] explains.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn write_csv(&self, writer: impl io::Write) -> Result<()> {
        let mut rows = RowWriter::new(writer, std::iter::once(TIME).chain(self.names()))?;
        for (index, time) in self.axis.times().enumerate() {
            let values = self
                .columns
                .iter()
                .map(|(series, _)| Cell::from(series.values()[index]));
            rows.write_row(std::iter::once(Cell::from(time)).chain(values))?;
        }
        rows.finish()
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.axis == other.axis && self.columns().eq(other.columns())
    }
}
