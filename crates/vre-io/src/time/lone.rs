//! Times that are read one by one, with no help from the order of the rows.

use vre_core::Timestamp;

use super::HOUR;
use super::columns::spelling_of;
use super::order::date_order;
use super::spelling::Spelling;
use super::stamp::Form;
use super::zone::{Instants, Mark, Zone};
use crate::error::Quoted;
use crate::reading::Reading;
use crate::text::words::Words;
use crate::{DateOrder, Remedy, RepeatedHour, Result};

/// How one column writes its times.
#[derive(Clone, Debug)]
pub(crate) struct LoneTimes {
    name: String,
    spelling: Spelling,
    order: Option<DateOrder>,
    header_zone: Option<Zone>,
    has_clocks: bool,
}

impl LoneTimes {
    /// `cells` come with their lines.
    pub(crate) fn new<'a>(
        name: &str,
        cells: impl Iterator<Item = (usize, &'a str)> + Clone,
        reading: &Reading,
    ) -> Self {
        let sample = cells.clone().take(50).map(|(_, cell)| cell);
        let spelling = spelling_of(&Words::of(name), sample).unwrap_or(Spelling::Text);
        let mut stamps =
            cells.filter_map(move |(line, cell)| Some((line, spelling.parse(cell)?.start)));
        Self {
            name: name.to_owned(),
            spelling,
            order: date_order(stamps.clone(), reading)
                .ok()
                .map(|(order, _)| order),
            header_zone: Zone::in_text(name),
            has_clocks: stamps.any(|(_, stamp)| stamp.clock.is_some()),
        }
    }

    pub(crate) fn read(&self, cell: &str, line: usize, reading: &Reading) -> Result<Timestamp> {
        let not_a_time = || {
            reading.malformed(
                line,
                format!("{} in {} is not a time", Quoted(cell), Quoted(&self.name)),
            )
        };
        let open = |problem: &str, remedy| {
            reading.undecidable(line, format!("{} {problem}", Quoted(cell)), remedy)
        };
        let stamp = self.spelling.parse(cell).ok_or_else(not_a_time)?.start;
        let order = self
            .order
            .or((stamp.form == Form::Certain).then_some(DateOrder::DayFirst));
        let order =
            order.ok_or_else(|| open("may have the day or the month first", Remedy::DateOrder))?;
        let wall = stamp.wall_seconds(order).ok_or_else(not_a_time)?;
        let instants = match stamp.mark {
            _ if !self.has_clocks => Instants::One(wall),
            Mark::Offset(seconds) => Instants::One(wall - i64::from(seconds)),
            Mark::Summer(region) => {
                Instants::One(wall - i64::from(region.standard_offset()) - HOUR)
            }
            mark => match (
                Zone::from_mark(mark).or_else(|| self.header_zone.clone()),
                &reading.options.time_zone,
            ) {
                (Some(zone), _) => zone.instants(wall),
                (None, Some(name)) => Zone::from_option(name)?.instants(wall),
                (None, None) => {
                    return Err(open(
                        "does not say which time zone it is in",
                        Remedy::TimeZone,
                    ));
                }
            },
        };
        let pass = if matches!(stamp.mark, Mark::Standard(_)) {
            Some(RepeatedHour::Later)
        } else {
            reading.options.repeated_hour
        };
        let seconds = match (instants, pass) {
            (Instants::One(time), _)
            | (Instants::Two(time, _), Some(RepeatedHour::Earlier))
            | (Instants::Two(_, time), Some(RepeatedHour::Later)) => time,
            (Instants::Two(..), None) => {
                return Err(open(
                    "is a time that the clocks show twice",
                    Remedy::RepeatedHour,
                ));
            }
            (Instants::None, _) => {
                return Err(open("is a time that the clocks skip", Remedy::TimeZone));
            }
        };
        Timestamp::from_second(seconds).map_err(|_| not_a_time())
    }
}
