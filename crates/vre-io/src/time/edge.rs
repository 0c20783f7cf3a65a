//! Whether a stamp starts or ends its period.

use vre_core::Step;

use super::columns::TimeColumns;
use super::zone::Mark;
use super::{DAY, HOUR};
use crate::body::Body;
use crate::layout::Layout;
use crate::reading::Reading;
use crate::text::words::squash;
use crate::{NoteKind, Remedy, Result, Stamps};

/// Parts of the names that weather services give to their columns.
const WEATHER: [&str; 17] = [
    "windspeed",
    "temperatur",
    "precipitation",
    "radiation",
    "irradian",
    "tuulennopeus",
    "lämpötila",
    "sademäärä",
    "säteily",
    "vindhastighet",
    "byvind",
    "middelvind",
    "nederbörd",
    "nedbør",
    "solsken",
    "solskin",
    "stråling",
];

/// Which edge of its period a stamp names, and whether that is only assumed.
pub(super) fn edge(
    body: &Body,
    columns: &TimeColumns,
    reading: &mut Reading,
) -> Result<(Stamps, bool)> {
    let has_clock = |seconds: i64| {
        body.periods
            .iter()
            .any(|period| period.start.clock == Some(seconds as i32))
    };
    let has_ends =
        !columns.has_durations() && body.periods.iter().any(|period| period.end.is_some());
    let (edge, reason) = match (columns.edge, reading.options.stamps) {
        _ if has_ends => (Stamps::PeriodStart, "and each row states its end"),
        (Some(edge), _) => (edge, "as the header says"),
        (None, Some(edge)) => (edge, "as given"),
        _ if has_clock(DAY) && !has_clock(0) => (Stamps::PeriodEnd, "as the days run to 24:00"),
        _ if columns.has_hour_numbers() && has_clock(HOUR) && !has_clock(0) => {
            let problem = "the hours have neither 0 nor 24, so they may count from 0 or from 1";
            return Err(reading.undecidable(body.lines[0], problem, Remedy::Stamps));
        }
        _ => {
            reading.note(NoteKind::Time, "a stamp is assumed to be the start of its period, as the header says neither start nor end");
            return Ok((Stamps::PeriodStart, true));
        }
    };
    let meaning = match edge {
        Stamps::PeriodStart => "the start of its period",
        Stamps::PeriodEnd => "the end of its period, and is moved back to the start",
    };
    reading.note(NoteKind::Time, format!("a stamp is {meaning}, {reason}"));
    Ok((edge, false))
}

/// Warns that the assumed start is likely to be wrong for a weather service's means and sums.
pub(crate) fn warn_of_weather(body: &Body, layout: &Layout<'_>, step: Step, reading: &mut Reading) {
    // The tables that this crate writes have starts already.
    let is_tidy = layout.header[layout.time.main()] == "time"
        && layout.above.is_empty()
        && body.periods[0].start.mark == Mark::Offset(0);
    let is_weather = |name: String| WEATHER.iter().any(|part| name.contains(part));
    if !is_tidy
        && step.seconds() < DAY
        && body
            .columns
            .iter()
            .any(|column| is_weather(squash(&layout.header[column.index])))
    {
        reading.note(NoteKind::Time, format!("this looks like weather data, and SMHI, FMI and most weather services stamp a mean, sum or maximum at the end of its period; such values are {step} late here, unless stamps are set to be ends"));
    }
}
