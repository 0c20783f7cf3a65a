//! From times as written to instants in UTC.

use std::collections::HashMap;

use super::edge::edge;
use super::order::date_order;
use super::repeated::{Visit, pass_from_neighbours, passes_shown, put_oldest_first};
use super::stamp::{Period, Stamp, civil};
use super::zone::{Instants, Mark, Zone};
use super::{DAY, HOUR, MINUTE};
use crate::body::Body;
use crate::layout::Layout;
use crate::reading::{Reading, Tally};
use crate::{DateOrder, NoteKind, Remedy, RepeatedHour, Result, Stamps};

/// A row's place in time, in seconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    /// The row's position in the body.
    pub row: usize,
    pub time: i64,
    /// The length of its period, or 0 if that is not known.
    pub length: i64,
}

/// The times of a body's rows, with the repeated autumn hour still open.
#[derive(Debug)]
pub(crate) struct Times {
    pub instants: Vec<Instants>,
    pub edge: Stamps,
    /// Whether neither the file nor the caller gave the edge.
    pub edge_is_assumed: bool,
    zone: Option<Zone>,
    order: DateOrder,
    /// Whether any stamp says summer time, so that CET means standard time.
    marks_summer: bool,
}

impl Times {
    pub(crate) fn new(body: &Body, layout: &Layout<'_>, reading: &mut Reading) -> Result<Self> {
        let stamps = body
            .lines
            .iter()
            .zip(&body.periods)
            .flat_map(|(&line, period)| {
                [Some(period.start), period.end]
                    .into_iter()
                    .flatten()
                    .map(move |stamp| (line, stamp))
            });
        let (order, reason) = date_order(stamps.clone(), reading)?;
        if let Some(reason) = reason {
            reading.note(NoteKind::Time, reason);
        }
        let (edge, edge_is_assumed) = edge(body, &layout.time, reading)?;
        let mut times = Self {
            instants: Vec::new(),
            edge,
            edge_is_assumed,
            zone: None,
            order,
            marks_summer: stamps
                .clone()
                .any(|(_, stamp)| matches!(stamp.mark, Mark::Summer(_))),
        };
        times.zone = times.choose_zone(body, layout, reading)?;
        times.instants = times.convert(body, reading)?;
        if let Some(region) = times.zone.as_ref().and_then(|zone| zone.loosely)
            && times.first_skipped_value(body).is_some()
        {
            reading.note(
                NoteKind::Time,
                "the hour that summer time skips has values, so standard time holds all year",
            );
            times.zone = Zone::fixed(region.standard_offset());
            times.instants = times.convert(body, reading)?;
        }
        if let (Some(row), Some(zone)) = (times.first_skipped_value(body), &times.zone) {
            let problem = format!(
                "{} has values, but the clocks of {zone} skip that time, so the file may be in another zone, such as {} all year",
                times.written(body, row),
                zone.winter_name()
            );
            return Err(reading.undecidable(body.lines[row], problem, Remedy::TimeZone));
        }
        Ok(times)
    }

    /// The offset that a mark fixes, whatever the file's zone.
    fn exact_offset(&self, mark: Mark) -> Option<i64> {
        match mark {
            Mark::Offset(seconds) => Some(seconds.into()),
            Mark::Summer(region) => Some(i64::from(region.standard_offset()) + HOUR),
            Mark::Standard(region) if self.marks_summer => Some(region.standard_offset().into()),
            _ => None,
        }
    }

    /// The zone of the stamps that have no offset of their own.
    fn choose_zone(
        &self,
        body: &Body,
        layout: &Layout<'_>,
        reading: &mut Reading,
    ) -> Result<Option<Zone>> {
        let given = reading
            .options
            .time_zone
            .as_deref()
            .map(Zone::from_option)
            .transpose()?;
        if body
            .periods
            .iter()
            .all(|period| period.start.clock.is_none())
        {
            reading.note(
                NoteKind::Time,
                "the dates have no time of day, and each is taken to start at 00:00 UTC",
            );
            return Ok(Zone::fixed(0));
        }
        let is_open = |period: &&Period| self.exact_offset(period.start.mark).is_none();
        let Some(open) = body.periods.iter().find(is_open) else {
            let source = match layout.time.places {
                Some(_) => "each place has its own, as listed above the header",
                None => "each stamp states its own",
            };
            reading.note(NoteKind::Time, format!("time zone: {source}"));
            return Ok(None);
        };
        let hinted = || Zone::in_prose(&layout.above, &layout.header[layout.time.main()]);
        let stated = (Zone::from_mark(open.start.mark))
            .or_else(|| {
                layout
                    .time
                    .used()
                    .into_iter()
                    .find_map(|column| Zone::in_text(&layout.header[column]))
            })
            .or_else(|| {
                open.end
                    .filter(|end| self.exact_offset(end.mark).is_none())
                    .and_then(|end| Zone::from_mark(end.mark))
            })
            .or_else(|| Zone::in_settings(&layout.above));
        let chosen = match (stated, given) {
            (Some(stated), Some(given))
                if stated.loosely.is_some() && stated.winter_offset() == given.winter_offset() =>
            {
                Some((given, "as given"))
            }
            (Some(stated), Some(_)) => Some((
                stated,
                "as the file states, which holds over the zone given",
            )),
            (Some(stated), None) => Some((stated, "as the file states")),
            (None, Some(given)) if hinted().is_some_and(|zone| zone != given) => Some((
                given,
                "as given, though the text above the header suggests another",
            )),
            (None, Some(given)) => Some((given, "as given")),
            (None, None) => hinted().map(|zone| (zone, "from the text above the header")),
        };
        Ok(chosen.map(|(zone, reason)| {
            reading.note(NoteKind::Time, format!("time zone: {zone}, {reason}"));
            zone
        }))
    }

    fn convert(&self, body: &Body, reading: &Reading) -> Result<Vec<Instants>> {
        let mut first_mark = None;
        let mut instants = Vec::with_capacity(body.lines.len());
        for (row, (&line, period)) in body.lines.iter().zip(&body.periods).enumerate() {
            let (wall, mark) = (self.wall(period.start, line, reading)?, period.start.mark);
            if let Some(offset) = self.exact_offset(mark) {
                instants.push(Instants::One(wall - offset));
                continue;
            }
            if mark != Mark::None && *first_mark.get_or_insert(mark) != mark {
                return Err(
                    reading.malformed(line, "the time is in another zone than those above it")
                );
            }
            let end_offset = period.end.and_then(|end| self.exact_offset(end.mark));
            instants.push(match (&self.zone, end_offset) {
                (Some(zone), _) if self.edge == Stamps::PeriodEnd => end_instants(zone, wall),
                (Some(zone), _) => zone.instants(wall),
                (None, Some(offset)) => Instants::One(wall - offset),
                (None, None) => {
                    let problem = format!(
                        "the file does not say which time zone {} is in",
                        self.written(body, row)
                    );
                    return Err(reading.undecidable(line, problem, Remedy::TimeZone));
                }
            });
        }
        Ok(instants)
    }

    fn wall(&self, stamp: Stamp, line: usize, reading: &Reading) -> Result<i64> {
        stamp
            .wall_seconds(self.order)
            .ok_or_else(|| reading.malformed(line, "the calendar has no such date"))
    }

    fn written(&self, body: &Body, row: usize) -> String {
        let time = body.periods[row]
            .start
            .wall_seconds(self.order)
            .and_then(civil);
        time.map_or_else(String::new, |time| {
            time.strftime("%Y-%m-%d %H:%M").to_string()
        })
    }

    fn first_skipped_value(&self, body: &Body) -> Option<usize> {
        (0..self.instants.len())
            .find(|&row| self.instants[row] == Instants::None && body.has_values(row))
    }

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

/// Reads 00:00:01 to 01:00:00, 00:00:00 to 00:59:59 and 00:00 to 00:59 as the whole hour.
fn close_interval(row: usize, start: i64, end: i64) -> Placed {
    let length = end - start;
    let falls_short_by =
        |missing: i64| length > 5 * MINUTE && (length + missing) % (5 * MINUTE) == 0;
    match start.rem_euclid(MINUTE) {
        1 if falls_short_by(1) => Placed {
            row,
            time: start - 1,
            length: length + 1,
        },
        0 if falls_short_by(1) => Placed {
            row,
            time: start,
            length: length + 1,
        },
        0 if falls_short_by(MINUTE) => Placed {
            row,
            time: start,
            length: length + MINUTE,
        },
        _ => Placed {
            row,
            time: start,
            length,
        },
    }
}

/// A period that ends as the clocks change may be stamped in the old time or the new.
fn end_instants(zone: &Zone, wall: i64) -> Instants {
    match (zone.instants(wall - 1), zone.instants(wall)) {
        (Instants::One(before), Instants::None) => Instants::One(before + 1),
        (Instants::Two(earlier, later), Instants::One(_)) => Instants::Two(earlier + 1, later + 1),
        (_, instants) => instants,
    }
}
