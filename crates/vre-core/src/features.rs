//! The table of inputs that models are fitted on.

use std::slice::ChunksExact;

use crate::{Error, Result, check};

/// Finite numbers, with a row for each case and a column for each feature.
///
/// ```
/// use vre_core::Features;
///
/// let (speed_ms, hour) = ([4.0, 9.0, 7.5], [0.0, 1.0, 2.0]);
/// let features = Features::from_columns(&[speed_ms, hour])?;
/// assert_eq!(features.row(1), Some(&[9.0, 1.0][..]));
/// # Ok::<(), vre_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored"))]
pub struct Features {
    column_count: usize,
    values: Vec<f64>,
}

impl Features {
    /// Takes the rows laid end to end. Fails without columns, on an unfinished
    /// last row, and on a value that is not finite.
    pub fn from_flat(values: Vec<f64>, column_count: usize) -> Result<Self> {
        check::at_least("column_count", column_count, 1)?;
        check::length(
            "values",
            values.len(),
            values.len().next_multiple_of(column_count),
        )?;
        match values.iter().position(|value| !value.is_finite()) {
            None => Ok(Self {
                column_count,
                values,
            }),
            Some(i) => Err(Error::BadFeature {
                row: i / column_count,
                column: i % column_count,
                value: values[i],
            }),
        }
    }

    /// Fails without rows, on unequal lengths, and on a value that is not finite.
    pub fn from_rows(rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        let width = common_length("rows", rows)?;
        Self::from_flat(
            rows.iter().flat_map(AsRef::as_ref).copied().collect(),
            width,
        )
    }

    /// Fails without columns, on unequal lengths, and on a value that is not finite.
    pub fn from_columns(columns: &[impl AsRef<[f64]>]) -> Result<Self> {
        let rows = 0..common_length("columns", columns)?;
        let values = rows.flat_map(|row| columns.iter().map(move |column| column.as_ref()[row]));
        Self::from_flat(values.collect(), columns.len())
    }

    /// The number of cases.
    pub const fn row_count(&self) -> usize {
        self.values.len() / self.column_count
    }

    /// The number of features.
    pub const fn column_count(&self) -> usize {
        self.column_count
    }

    /// One case, if there is such a row.
    #[inline]
    pub fn row(&self, index: usize) -> Option<&[f64]> {
        self.rows().nth(index)
    }

    /// Every case in order.
    #[inline]
    pub fn rows(&self) -> ChunksExact<'_, f64> {
        self.values.chunks_exact(self.column_count)
    }

    /// A copy of one feature, if there is such a column.
    pub fn column(&self, index: usize) -> Option<Vec<f64>> {
        (index < self.column_count).then(|| self.rows().map(|row| row[index]).collect())
    }

    /// The rows laid end to end.
    pub fn as_flat(&self) -> &[f64] {
        &self.values
    }

    /// The rows with these indices, in this order. Fails on an index past the end.
    pub fn select_rows(&self, indices: impl IntoIterator<Item = usize>) -> Result<Self> {
        let mut values = Vec::new();
        for index in indices {
            values.extend_from_slice(self.row(index).ok_or_else(|| {
                Error::out_of_range(
                    "indices",
                    index as f64,
                    format!("below {}", self.row_count()),
                )
            })?);
        }
        Ok(Self {
            column_count: self.column_count,
            values,
        })
    }
}

fn common_length(argument: &'static str, lines: &[impl AsRef<[f64]>]) -> Result<usize> {
    check::not_empty(argument, lines)?;
    let length = lines[0].as_ref().len();
    lines
        .iter()
        .try_for_each(|line| check::length(argument, line.as_ref().len(), length))?;
    Ok(length)
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Stored {
    column_count: usize,
    values: Vec<f64>,
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Features {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        Self::from_flat(stored.values, stored.column_count)
    }
}
