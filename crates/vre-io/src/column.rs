//! One column's cells, gathered as numbers.

use std::collections::HashSet;

use crate::DecimalMark;
use crate::text::number::{self, Value};
use crate::text::unit::split_off_unit;

/// A cell kept for an error message.
#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub line: usize,
    pub text: String,
}

/// The numbers of a column, and what its other cells were.
#[derive(Debug, Default)]
pub(crate) struct Column {
    /// The column's position in the file.
    pub index: usize,
    /// NaN where a cell is missing or text.
    pub values: Vec<f64>,
    /// The decimal mark, once a cell has shown it.
    pub mark: Option<DecimalMark>,
    /// Rows read with a decimal point for now, and their values with a decimal comma.
    open: Vec<(usize, f64)>,
    pub first_open: Option<Example>,
    texts: usize,
    pub first_text: Option<Example>,
    texts_differ: bool,
    /// The unit that the cells give, such as the MW of `5 MW`.
    pub unit: Option<String>,
    with_unit: usize,
    first_with_unit: Option<Example>,
}

impl Column {
    pub(crate) fn new(index: usize) -> Self {
        Self {
            index,
            ..Self::default()
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, cell: &str, line: usize) {
        let decimal = self.mark.map(|mark| {
            if mark == DecimalMark::Point {
                b'.'
            } else {
                b','
            }
        });
        let value = match number::parse_short(cell, decimal) {
            Some(value) => value,
            None if cell.is_empty() => f64::NAN,
            None => self.examine(cell, line),
        };
        self.values.push(value);
    }

    fn examine(&mut self, cell: &str, line: usize) -> f64 {
        if self.mark == Some(DecimalMark::Point)
            && let Some(value) = number::parse_simple(cell)
        {
            return value;
        }
        let example = || Example {
            line,
            text: cell.to_owned(),
        };
        let value = match Value::of(cell) {
            Value::Text => self.without_unit(cell, line),
            value => value,
        };
        match (value, self.mark) {
            (Value::Missing, _) => f64::NAN,
            (Value::Plain(value), _)
            | (Value::Either { point: value, .. }, Some(DecimalMark::Point))
            | (Value::Either { comma: value, .. }, Some(DecimalMark::Comma)) => value,
            (Value::Either { point, comma }, None) => {
                self.first_open.get_or_insert_with(example);
                self.open.push((self.values.len(), comma));
                point
            }
            (Value::Marked(value, mark), known) if known.is_none_or(|known| known == mark) => {
                self.settle(mark);
                value
            }
            (Value::Marked(..) | Value::Text, _) => {
                self.texts += 1;
                self.texts_differ |= value == Value::Text
                    && self
                        .first_text
                        .as_ref()
                        .is_some_and(|first| first.text != cell);
                self.first_text.get_or_insert_with(example);
                f64::NAN
            }
        }
    }

    /// The number in a cell such as `5 MW`, if the cells above have no other unit.
    fn without_unit(&mut self, cell: &str, line: usize) -> Value {
        let Some((number, unit)) = split_off_unit(cell) else {
            return Value::Text;
        };
        let value = Value::of(number);
        if !value.is_number() || self.unit.get_or_insert_with(|| unit.to_owned()) != unit {
            return Value::Text;
        }
        self.with_unit += 1;
        self.first_with_unit.get_or_insert_with(|| Example {
            line,
            text: cell.to_owned(),
        });
        value
    }

    /// The first cell that is no number. One with a unit counts if other numbers have none.
    pub(crate) fn first_stray(&self) -> Option<&Example> {
        let with_unit = self
            .first_with_unit
            .iter()
            .filter(|_| self.with_unit < self.number_count());
        with_unit
            .chain(&self.first_text)
            .min_by_key(|cell| cell.line)
    }

    pub(crate) fn is_mostly_text(&self) -> bool {
        self.texts >= self.number_count()
    }

    /// Whether each number has its rows together, and there are two rows or more for each.
    pub(crate) fn comes_in_blocks(&self) -> bool {
        let mut seen = HashSet::new();
        let mut blocks = self.values.chunk_by(|a, b| a.to_bits() == b.to_bits());
        blocks.all(|block| seen.insert(block[0].to_bits()))
            && (seen.len() == 1 || 2 * seen.len() <= self.values.len())
    }

    /// Reads the numbers that were open with this mark.
    pub(crate) fn settle(&mut self, mark: DecimalMark) {
        for (row, with_comma) in self.open.drain(..) {
            if mark == DecimalMark::Comma {
                self.values[row] = with_comma;
            }
        }
        self.mark = Some(mark);
        self.first_open = None;
    }

    pub(crate) fn number_count(&self) -> usize {
        self.values.iter().filter(|value| !value.is_nan()).count()
    }

    /// Whether the column is text. Among numbers, one word however often it comes
    /// is more likely a mark for a missing value, and text with digits a damaged number.
    pub(crate) fn is_text(&self) -> bool {
        self.first_text.as_ref().is_some_and(|first| {
            let numbers = self.number_count();
            let has_digits = first.text.contains(|c: char| c.is_ascii_digit());
            numbers == 0 || (self.texts > numbers && self.texts_differ && !has_digits)
        })
    }

    /// The decimal mark, if the open numbers can only be thousands.
    ///
    /// A program prints a fixed number of decimals or trims the zeros. Neither
    /// puts 1.230 beside 987, but grouping whole numbers does.
    pub(crate) fn mark_from_grouping(&self) -> Option<DecimalMark> {
        let uses_point = self.first_open.as_ref()?.text.contains('.');
        let grouped = |&(row, comma): &(usize, f64)| comma.abs().max(self.values[row].abs());
        let keeps_zero = self.open.iter().any(|open| grouped(open) % 10.0 == 0.0);
        let mut open_rows = self.open.iter().map(|&(row, _)| row).peekable();
        let mut plain = self
            .values
            .iter()
            .enumerate()
            .filter(|(row, _)| open_rows.next_if_eq(row).is_none());
        let has_hundreds = plain.any(|(_, value)| (100.0..1_000.0).contains(&value.abs()));
        (keeps_zero && has_hundreds).then_some(if uses_point {
            DecimalMark::Comma
        } else {
            DecimalMark::Point
        })
    }

    pub(crate) fn is_whole_numbers(&self) -> bool {
        self.values
            .iter()
            .all(|value| value.is_nan() || value.fract() == 0.0)
    }

    /// Whether the column only counts the rows, from 0 or 1.
    pub(crate) fn is_row_counter(&self) -> bool {
        [0, 1].iter().any(|first| {
            self.values
                .iter()
                .enumerate()
                .all(|(row, &value)| value == (first + row) as f64)
        })
    }
}
