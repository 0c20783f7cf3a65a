//! Puts the values of rows into the periods of an axis.

use std::ops::Range;

use vre_core::TimeAxis;

use crate::error::Quoted;
use crate::reading::{Reading, Tally};
use crate::time::place::Placed;
use crate::{Duplicates, NoteKind, Quantity, Remedy, Result};

/// The periods that each row of one group covers.
#[derive(Debug)]
pub(crate) struct Cover {
    /// In the file's order if any overlap, and otherwise in order of time.
    rows: Vec<(usize, Range<usize>)>,
    axis: TimeAxis,
    /// Whether the file has just these rows, one for each period and in order.
    pub is_whole_file: bool,
}

/// What filling had to do besides copying.
#[derive(Debug, Default)]
pub(crate) struct Report {
    spread: Tally,
    repeated: Tally,
    overruled: Tally,
    periods_without_row: usize,
}

impl Report {
    pub(crate) fn note(&self, reading: &mut Reading) {
        reading.note_lines(
            "longer than the step, so means are repeated and amounts split evenly",
            self.spread,
        );
        reading.note_lines(
            "for a period that another row has too, and merged with it",
            self.repeated,
        );
        if self.overruled.count > 0 {
            let Tally { count, first } = self.overruled;
            reading.note(NoteKind::Rows, format!("values that disagree with another row's, settled as given: {count}, from line {first}"));
        }
        if self.periods_without_row > 0 {
            reading.note(
                NoteKind::Rows,
                format!(
                    "periods that have no row, and are missing: {}",
                    self.periods_without_row
                ),
            );
        }
    }
}

impl Cover {
    /// `placed` lies on `axis`.
    pub(crate) fn new(
        mut placed: Vec<Placed>,
        axis: TimeAxis,
        lines: &[usize],
        report: &mut Report,
    ) -> Self {
        placed.sort_by_key(|placed| placed.time);
        let (start, step) = (axis.start().as_second(), axis.step().seconds());
        let (mut reached, mut covered, mut overlaps) = (0, 0, false);
        let mut rows = Vec::with_capacity(placed.len());
        for Placed { row, time, length } in placed {
            let first = ((time - start) / step) as usize;
            let end = first + (length / step) as usize;
            if length > step {
                report.spread.add(lines[row]);
            }
            if first < reached {
                report.repeated.add(lines[row]);
                overlaps = true;
            }
            covered += end.saturating_sub(first.max(reached));
            reached = reached.max(end);
            rows.push((row, first..end));
        }
        report.periods_without_row += axis.len() - covered;
        if overlaps {
            rows.sort_by_key(|&(row, _)| row);
        }
        let is_whole_file = [lines.len(), axis.len()] == [rows.len(); 2]
            && rows
                .iter()
                .enumerate()
                .all(|(index, (row, periods))| *row == index && *periods == (index..index + 1));
        Self {
            rows,
            axis,
            is_whole_file,
        }
    }

    /// The number of periods covered, with overlaps counted each time.
    pub(crate) fn work(&self) -> u64 {
        self.rows
            .iter()
            .map(|(_, periods)| periods.len() as u64)
            .sum()
    }

    /// One value for each period, from a column with one for each row.
    pub(crate) fn fill(
        &self,
        source: &Source<'_>,
        reading: &Reading,
        report: &mut Report,
    ) -> Result<Vec<f64>> {
        let mut filled = vec![f64::NAN; self.axis.len()];
        for (row, periods) in &self.rows {
            if periods.len() == 1 && filled[periods.start].is_nan() {
                filled[periods.start] = source.values[*row];
                continue;
            }
            let value = match source.quantity {
                Quantity::Mean => source.values[*row],
                Quantity::Amount => source.values[*row] / periods.len() as f64,
            };
            for period in periods.clone().filter(|_| !value.is_nan()) {
                let known = filled[period];
                if known.is_nan() || known == value {
                    filled[period] = value;
                    continue;
                }
                match reading.options.duplicates {
                    Duplicates::Refuse => return Err(self.conflict(source, *row, period, reading)),
                    Duplicates::KeepFirst => {}
                    Duplicates::KeepLast => filled[period] = value,
                }
                report.overruled.add(source.lines[*row]);
            }
        }
        Ok(filled)
    }

    fn conflict(
        &self,
        source: &Source<'_>,
        row: usize,
        period: usize,
        reading: &Reading,
    ) -> crate::Error {
        let earlier = self
            .rows
            .iter()
            .find(|(other, periods)| periods.contains(&period) && !source.values[*other].is_nan())
            .map_or(row, |(other, _)| *other);
        let problem = format!(
            "{} at {} is {} here, but {} on line {}",
            Quoted(source.name),
            self.axis.slice(period..period + 1).start(),
            source.values[row],
            source.values[earlier],
            source.lines[earlier],
        );
        reading.undecidable(source.lines[row], problem, Remedy::Duplicates)
    }
}

/// A column of the file.
#[derive(Debug)]
pub(crate) struct Source<'a> {
    pub name: &'a str,
    pub values: &'a [f64],
    pub lines: &'a [usize],
    pub quantity: Quantity,
}
