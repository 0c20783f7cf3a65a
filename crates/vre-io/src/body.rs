//! Reads the rows below the header.

use std::collections::HashSet;

use crate::column::Column;
use crate::error::{Listed, Quoted};
use crate::layout::Layout;
use crate::names::Names;
use crate::other_lines::OtherLines;
use crate::reading::{Reading, Tally};
use crate::text::number;
use crate::text::rows::Row;
use crate::text::unit::names_power_or_energy;
use crate::text::words::{REMARK, Words};
use crate::time::stamp::Period;
use crate::time::zone::Zone;
use crate::{DateOrder, DecimalMark, NoteKind, Result};

/// Numbers that publishers use for a missing value, and that could also be real.
pub(crate) const SENTINELS: [f64; 3] = [-999.0, -9999.0, -99999.0];

/// The rows that have a time.
#[derive(Debug, Default)]
pub(crate) struct Body {
    pub lines: Vec<usize>,
    pub periods: Vec<Period>,
    /// The columns that hold values.
    pub columns: Vec<Column>,
    /// The positions of the columns that hold text or codes.
    pub labels: Vec<usize>,
}

impl Body {
    pub(crate) fn read(layout: &Layout<'_>, names: &Names, reading: &mut Reading) -> Result<Self> {
        let mut body = Self::gather(layout, reading)?;
        body.sort_columns(layout, names, reading)?;
        body.settle_numbers(layout, names, reading)?;
        Ok(body)
    }

    pub(crate) fn has_values(&self, row: usize) -> bool {
        self.columns
            .iter()
            .any(|column| !column.values[row].is_nan())
    }

    /// Whether over a tenth of the rows have the time of another, as when series are interleaved.
    fn times_repeat(&self) -> bool {
        let times: HashSet<_> = self
            .periods
            .iter()
            .map(|period| {
                period
                    .start
                    .wall_seconds(DateOrder::DayFirst)
                    .or(period.start.wall_seconds(DateOrder::MonthFirst))
            })
            .collect();
        10 * times.len() < 9 * self.periods.len()
    }

    fn reserve(&mut self, rows: usize) {
        self.lines.reserve_exact(rows);
        self.periods.reserve_exact(rows);
        for column in &mut self.columns {
            column.values.reserve_exact(rows);
        }
    }

    fn gather(layout: &Layout<'_>, reading: &mut Reading) -> Result<Self> {
        let width = layout.header.len();
        let mut is_time = vec![false; width];
        for &column in layout.time.used().iter().chain(&layout.time.spare) {
            is_time[column] = true;
        }
        let columns = (0..width)
            .filter(|&column| !is_time[column])
            .map(Column::new)
            .collect();
        let mut body = Self {
            columns,
            ..Self::default()
        };
        let limits = reading.options.limits;
        let most_rows = limits.values_from(reading.bytes) / body.columns.len().max(1) as u64;
        // Every cell of a full row takes a byte, which bounds what is reserved.
        body.reserve(
            layout
                .body
                .line_feeds_left()
                .min(reading.bytes / (width + 8))
                .min(most_rows as usize)
                + 1,
        );
        let named_width = layout.header_row.width();
        let marks = &reading.options.missing_marks;
        let mut others = OtherLines::new(layout);
        let (mut short, mut broken) = (Tally::default(), Tally::default());
        let (mut rows, mut row) = (layout.body.clone(), Row::default());
        while rows.read_into(&mut row) {
            let Some(period) = layout.time.parse(&row).filter(|_| !row.is_comment()) else {
                others.take(&row, reading)?;
                continue;
            };
            if let Some(error) = others.interruption.take() {
                return Err(error);
            }
            check_width(&row, width, reading)?;
            if body.lines.len() as u64 >= most_rows {
                let problem = limits.size_problem(most_rows + 1, body.columns.len(), reading.bytes);
                return Err(reading.too_large(
                    Some(row.line),
                    problem.unwrap_or_else(|| "there are too many rows".to_owned()),
                ));
            }
            if row.cells.len() < named_width {
                short.add(row.line);
            }
            if rows.line() > row.line + 1 {
                broken.add(row.line);
            }
            body.lines.push(row.line);
            body.periods.push(period);
            for column in &mut body.columns {
                let cell = row.cell(column.index);
                column.push(
                    if number::is_given_mark(cell, marks) {
                        ""
                    } else {
                        cell
                    },
                    row.line,
                );
            }
        }
        if body.lines.is_empty() {
            return Err(reading.malformed(layout.body.line(), "no row has a time that can be read"));
        }
        reading.note_lines(
            "shorter than the header, so the last cells are missing",
            short,
        );
        reading.note_lines(
            "with a quoted cell that runs on over the next lines",
            broken,
        );
        reading.note_lines(
            "comments, totals, footers or repeated headers, passed over",
            others.passed_over,
        );
        Ok(body)
    }

    /// Keeps the columns of values, and sets text and codes aside as labels.
    fn sort_columns(
        &mut self,
        layout: &Layout<'_>,
        names: &Names,
        reading: &mut Reading,
    ) -> Result<()> {
        let given_keys = reading
            .options
            .key_columns
            .as_ref()
            .map(|keys| {
                keys.iter()
                    .map(|key| names.require(key, &reading.file))
                    .collect::<Result<Vec<_>>>()
            })
            .transpose()?;
        let mut left_out = layout.time.spare.clone();
        let mut times_repeat = None;
        for column in std::mem::take(&mut self.columns) {
            let name = &layout.header[column.index];
            let words = Words::of(name);
            let is_empty = || column.first_text.is_none() && column.number_count() == 0;
            let is_key = match &given_keys {
                Some(keys) => keys.contains(&column.index),
                None => {
                    words.is_key()
                        && column.is_whole_numbers()
                        && !is_empty()
                        && (column.comes_in_blocks()
                            || *times_repeat.get_or_insert_with(|| self.times_repeat()))
                }
            };
            if is_key || is_label(&column, name) {
                self.labels.push(column.index);
            } else if name.is_empty() && is_empty() {
                // A separator at the end of each line.
            } else if (name.is_empty() && column.is_row_counter())
                || (words.mentions_time() && Zone::in_text(name).is_some() && is_empty())
            {
                left_out.push(column.index);
            } else {
                self.columns.push(column);
            }
        }
        let named = |columns: &[usize]| {
            columns
                .iter()
                .map(|&column| names.as_slice()[column].as_str())
                .collect::<Vec<_>>()
        };
        reading.note(
            NoteKind::Time,
            format!("time is read from {}", Listed(&named(&layout.time.used()))),
        );
        if !left_out.is_empty() {
            reading.note(
                NoteKind::Columns,
                format!(
                    "left out as further times or row numbers: {}",
                    Listed(&named(&left_out))
                ),
            );
        }
        if self.columns.is_empty() {
            let problem = match &self.labels[..] {
                [] => "no column holds numbers".to_owned(),
                labels => format!(
                    "no column holds numbers; text or codes are in {}",
                    Listed(&named(labels))
                ),
            };
            return Err(reading.malformed(self.lines[0], problem));
        }
        Ok(())
    }

    /// Refuses stray text, and gives each column its decimal mark.
    fn settle_numbers(
        &mut self,
        layout: &Layout<'_>,
        names: &Names,
        reading: &mut Reading,
    ) -> Result<()> {
        let name = |column: &Column| names.as_slice()[column.index].as_str();
        let strays = self
            .columns
            .iter()
            .filter_map(|column| Some((column.first_stray()?, name(column))));
        if let Some((cell, name)) = strays.min_by_key(|(cell, _)| cell.line) {
            return Err(number::not_a_number_error(
                &cell.text, name, cell.line, reading,
            ));
        }
        let shown = self.columns.iter().filter_map(|column| column.mark);
        let shared = number::shared_mark(shown, reading);
        let grouping = number::shared_mark(
            self.columns.iter().filter_map(Column::mark_from_grouping),
            reading,
        );
        for column in &mut self.columns {
            if let Some(cell) = &column.first_open {
                let mark = shared
                    .or_else(|| number::mark_from_separator(&cell.text, layout.separator))
                    .or(grouping);
                column.settle(mark.ok_or_else(|| {
                    number::open_mark_error(&cell.text, name(column), cell.line, reading)
                })?);
            }
        }
        if self
            .columns
            .iter()
            .any(|column| column.mark == Some(DecimalMark::Comma))
        {
            reading.note(NoteKind::Format, "decimal mark: comma");
        }
        for column in &self.columns {
            if let Some(unit) = &column.unit {
                reading.note(
                    NoteKind::Columns,
                    format!(
                        "every number in {} has {} after it, which is read as its unit",
                        Quoted(name(column)),
                        Quoted(unit)
                    ),
                );
            }
            if let Some(row) = column
                .values
                .iter()
                .position(|value| *value < -998.0 && SENTINELS.contains(value))
            {
                let (value, line) = (column.values[row], self.lines[row]);
                reading.note(
                    NoteKind::Columns,
                    format!(
                        "{value} in {} on line {line} is read as a number, but may mean missing",
                        Quoted(name(column))
                    ),
                );
            }
        }
        Ok(())
    }
}

/// Whether a column holds text or flags, and not values of which some are damaged.
fn is_label(column: &Column, name: &str) -> bool {
    if column.first_text.is_none() || (names_power_or_energy(name) && column.number_count() > 0) {
        return false;
    }
    Words::of(name).any(REMARK) || (name.is_empty() && column.is_mostly_text()) || column.is_text()
}

/// Refuses a row with cells past the header's last: its values may have slipped sideways.
#[inline]
pub(crate) fn check_width(row: &Row<'_>, width: usize, reading: &Reading) -> Result<()> {
    if row.cells.len() > reading.options.limits.columns {
        return Err(reading.too_wide(row.line));
    }
    if row.cells.len() > width && row.width() > width {
        let problem = format!(
            "the row has {} cells and the header {width}; a decimal comma or a separator in text needs quotes round its cell",
            row.width()
        );
        return Err(reading.malformed(row.line, problem));
    }
    Ok(())
}
