//! Dates, clock times and intervals as they are written.

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;

use super::zone::Mark;
use super::{DAY, HOUR};
use crate::DateOrder;

/// How far a date's spelling shows which number is the day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// The year comes first, or the month has a name.
    Certain,
    /// 01.02.2024
    Dotted,
    /// 01/02/2024 or 01-02-2024
    Open,
}

/// A time as written. Unless the form is certain, `day` and `month` may be the wrong way round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stamp {
    pub year: i16,
    pub month: i8,
    pub day: i8,
    pub form: Form,
    /// Seconds after midnight, if a clock time is written. 24:00 is 86,400.
    pub clock: Option<i32>,
    pub mark: Mark,
}

impl Stamp {
    pub(crate) fn date(year: i64, month: i64, day: i64, form: Form) -> Option<Self> {
        let most_months = if form == Form::Certain { 12 } else { 31 };
        let is_valid = (1..=9998).contains(&year)
            && (1..=most_months).contains(&month)
            && (1..=31).contains(&day);
        is_valid.then_some(Self {
            year: year as i16,
            month: month as i8,
            day: day as i8,
            form,
            clock: None,
            mark: Mark::None,
        })
    }

    /// 1 January is day 1.
    pub(crate) fn day_of_year(year: i64, day: i64) -> Option<Self> {
        let first = Date::new(year.try_into().ok()?, 1, 1).ok()?;
        let date = first
            .with()
            .day_of_year(day.try_into().ok()?)
            .build()
            .ok()?;
        Self::date(year, date.month().into(), date.day().into(), Form::Certain)
    }

    /// The wall-clock time as seconds since 1970, if the calendar has that date.
    pub(crate) fn wall_seconds(self, order: DateOrder) -> Option<i64> {
        let (month, day) = match (self.form, order) {
            (Form::Certain, _) | (_, DateOrder::DayFirst) => (self.month, self.day),
            (_, DateOrder::MonthFirst) => (self.day, self.month),
        };
        let midnight = Offset::UTC
            .to_timestamp(Date::new(self.year, month, day).ok()?.into())
            .ok()?;
        Some(midnight.as_second() + i64::from(self.clock.unwrap_or(0)))
    }

    /// The end of a period from this stamp that is given as a clock time, which may be past midnight.
    pub(crate) fn until(self, clock: i32) -> Self {
        let is_next_day = self.clock.unwrap_or(0) - clock > HOUR as i32;
        Self {
            clock: Some(clock + if is_next_day { DAY as i32 } else { 0 }),
            ..self
        }
    }

    pub(super) fn from_seconds(seconds: i64, mark: Mark) -> Option<Self> {
        let time = civil(seconds)?;
        let date = Self::date(
            time.year().into(),
            time.month().into(),
            time.day().into(),
            Form::Certain,
        )?;
        Some(Self {
            clock: Some(seconds.rem_euclid(DAY) as i32),
            mark,
            ..date
        })
    }
}

/// The wall-clock time that is `seconds` after the start of 1970.
pub(crate) fn civil(seconds: i64) -> Option<DateTime> {
    Some(Offset::UTC.to_datetime(Timestamp::from_second(seconds).ok()?))
}

/// The time of one row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Period {
    pub start: Stamp,
    pub end: Option<Stamp>,
}
