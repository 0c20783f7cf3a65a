//! Gives each row its one time and its length.

use std::collections::HashMap;

use super::instants::Times;
use super::repeated::{Visit, pass_from_neighbours, passes_shown, put_oldest_first};
use super::stamp::Stamp;
use super::zone::Instants;
use super::{DAY, MINUTE};
use crate::body::Body;
use crate::reading::{Reading, Tally};
use crate::{Remedy, RepeatedHour, Result, Stamps};

/// A row's place in time, in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    /// The row's position in the body.
    pub row: usize,
    pub time: i64,
    /// The length of its period, or 0 if that is not known.
    pub length: i64,
}

impl Times {
    /// Gives each row of each series its one time, and its length if it states one.
    pub(crate) fn place(
        &self,
        series: &[Vec<usize>],
        body: &Body,
        reading: &mut Reading,
    ) -> Result<Vec<Vec<Placed>>> {
        let (mut skipped, mut repeated) = (Tally::default(), Tally::default());
        let mut all = Vec::with_capacity(series.len());
        for rows in series {
            let passes = self.passes(rows, body, reading)?;
            let mut placed = Vec::with_capacity(rows.len());
            for &row in rows {
                let time = match self.instants[row] {
                    Instants::None => {
                        skipped.add(body.lines[row]);
                        continue;
                    }
                    Instants::One(time) => time,
                    Instants::Two(earlier, later) => {
                        repeated.add(body.lines[row]);
                        if passes.get(&row) == Some(&RepeatedHour::Later) {
                            later
                        } else {
                            earlier
                        }
                    }
                };
                placed.push(match body.periods[row].end {
                    Some(end) => self.with_length(row, time, end, body, reading)?,
                    None => Placed {
                        row,
                        time,
                        length: 0,
                    },
                });
            }
            all.push(placed);
        }
        reading.note_lines(
            "empty and in the hour that the clocks skip, so passed over",
            skipped,
        );
        reading.note_lines(
            "in the hour that the clocks repeat, and placed in order",
            repeated,
        );
        Ok(all)
    }

    /// Which pass through the repeated hour each of one series' rows in it belongs to.
    fn passes(
        &self,
        rows: &[usize],
        body: &Body,
        reading: &Reading,
    ) -> Result<HashMap<usize, RepeatedHour>> {
        let mut passes = HashMap::new();
        if !rows
            .iter()
            .any(|&row| matches!(self.instants[row], Instants::Two(..)))
        {
            return Ok(passes);
        }
        let mut visits: Vec<_> = rows
            .iter()
            .filter_map(|&row| match self.instants[row] {
                Instants::None => None,
                Instants::One(time) => Some(Visit {
                    row,
                    time,
                    is_repeated: false,
                }),
                Instants::Two(time, _) => Some(Visit {
                    row,
                    time,
                    is_repeated: true,
                }),
            })
            .collect();
        let is_ordered = put_oldest_first(&mut visits);
        let mut seen = 0;
        for run in
            visits.chunk_by(|a, b| a.is_repeated == b.is_repeated && (a.time - b.time).abs() < DAY)
        {
            let (before, after) = (&visits[..seen], &visits[seen + run.len()..]);
            seen += run.len();
            if !run[0].is_repeated {
                continue;
            }
            let beside = pass_from_neighbours(before, run, after).filter(|_| is_ordered);
            for (visit, shown) in run.iter().zip(passes_shown(run)) {
                let pass = (shown.filter(|_| is_ordered))
                    .or(reading.options.repeated_hour)
                    .or_else(|| self.pass_at_bound(visit, body))
                    .or(beside);
                let pass = pass.ok_or_else(|| {
                    let problem = format!("the clocks show {} twice, and the order of the rows does not tell which is meant", self.written(body, visit.row));
                    reading.undecidable(body.lines[visit.row], problem, Remedy::RepeatedHour)
                })?;
                passes.insert(visit.row, pass);
            }
        }
        Ok(passes)
    }

    /// A lone end stamp at either bound of the repeated hour closes a period outside it.
    fn pass_at_bound(&self, visit: &Visit, body: &Body) -> Option<RepeatedHour> {
        let zone = self
            .zone
            .as_ref()
            .filter(|_| self.edge == Stamps::PeriodEnd)?;
        let wall = body.periods[visit.row].start.wall_seconds(self.order)?;
        match (zone.instants(wall - 1), zone.instants(wall)) {
            (Instants::One(_), _) => Some(RepeatedHour::Earlier),
            (_, Instants::One(_)) => Some(RepeatedHour::Later),
            _ => None,
        }
    }

    fn with_length(
        &self,
        row: usize,
        time: i64,
        end: Stamp,
        body: &Body,
        reading: &Reading,
    ) -> Result<Placed> {
        let (start, line) = (body.periods[row].start, body.lines[row]);
        let wall = self.wall(end, line, reading)?;
        // Round a clock change an end is written in the start's offset or in its own.
        let in_start_offset = wall - (self.wall(start, line, reading)? - time);
        let ends = match (
            self.exact_offset(end.mark),
            self.zone.as_ref().map(|zone| zone.instants(wall)),
        ) {
            (Some(offset), _) => [wall - offset; 3],
            (None, Some(Instants::One(end))) => [in_start_offset, end, end],
            (None, Some(Instants::Two(earlier, later))) => [in_start_offset, earlier, later],
            (None, _) => [in_start_offset; 3],
        };
        match ends.into_iter().filter(|&end| end > time).min() {
            Some(end) => Ok(close_interval(row, time, end)),
            None if ends.contains(&time) => Ok(Placed {
                row,
                time,
                length: 0,
            }),
            None => Err(reading.malformed(line, "the period ends before it starts")),
        }
    }
}

/// Reads 00:00:01 to 01:00:00, 00:00:00 to 00:59:59, 00:00:01 to 00:59:59 and 00:00 to 00:59 as the whole hour.
fn close_interval(row: usize, start: i64, end: i64) -> Placed {
    let length = end - start;
    let late = i64::from(start.rem_euclid(MINUTE) == 1);
    let is_whole = |missing: &i64| {
        length > 5 * MINUTE
            && (start - late) % MINUTE == 0
            && (length + missing) % (5 * MINUTE) == 0
    };
    match [late, late + 1, MINUTE]
        .into_iter()
        .find(|missing| *missing >= 1 && is_whole(missing))
    {
        Some(missing) => Placed {
            row,
            time: start - late,
            length: length + missing,
        },
        None => Placed {
            row,
            time: start,
            length,
        },
    }
}
