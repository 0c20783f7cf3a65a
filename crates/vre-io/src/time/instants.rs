//! From times as written to instants in UTC.

use super::HOUR;
use super::edge::edge;
use super::order::date_order;
use super::stamp::{Period, Stamp, civil};
use super::zone::{Instants, Mark, Zone};
use crate::body::Body;
use crate::layout::Layout;
use crate::preamble::says_standard_time;
use crate::reading::Reading;
use crate::{DateOrder, NoteKind, Remedy, Result, Stamps};

/// The times of a body's rows, with the repeated autumn hour still open.
#[derive(Debug)]
pub(crate) struct Times {
    pub instants: Vec<Instants>,
    pub edge: Stamps,
    /// Whether neither the file nor the caller gave the edge.
    pub edge_is_assumed: bool,
    pub(super) zone: Option<Zone>,
    pub(super) order: DateOrder,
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
            && times.skips_more_than_zeros(body)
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
    pub(super) fn exact_offset(&self, mark: Mark) -> Option<i64> {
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
            (None, Some(given)) if !given.is_fixed() && says_standard_time(layout) => {
                Zone::fixed(given.winter_offset()).map(|zone| {
                    (
                        zone,
                        "the winter time of the zone given, as the file says standard time",
                    )
                })
            }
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

    pub(super) fn wall(&self, stamp: Stamp, line: usize, reading: &Reading) -> Result<i64> {
        stamp
            .wall_seconds(self.order)
            .ok_or_else(|| reading.malformed(line, "the calendar has no such date"))
    }

    pub(super) fn written(&self, body: &Body, row: usize) -> String {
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

    /// Zeros in the skipped hour may only be filling it, so they do not show the zone.
    fn skips_more_than_zeros(&self, body: &Body) -> bool {
        let mut skipped =
            (0..self.instants.len()).filter(|&row| self.instants[row] == Instants::None);
        skipped.any(|row| {
            body.columns
                .iter()
                .any(|column| column.values[row].abs() > 0.0)
        })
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
