//! Which columns hold the time.

mod sample;

use sample::Sample;
pub(crate) use sample::spelling_of;

use super::spelling::{ClockCell, Spelling, duration_seconds};
use super::stamp::{Form, Period, Stamp};
use super::zone::Mark;
use super::{DAY, HOUR, MINUTE};
use crate::Stamps;
use crate::preamble::PlaceOffsets;
use crate::text::number::parse_simple;
use crate::text::rows::Row;
use crate::text::words::{END, SIDE_TIME, START, Words};

/// A column whose cells hold at least a date.
#[derive(Clone, Copy, Debug)]
struct Dated {
    column: usize,
    spelling: Spelling,
}

impl Dated {
    fn parse(self, row: &Row<'_>) -> Option<Period> {
        self.spelling.parse(row.cell(self.column))
    }
}

#[derive(Clone, Copy, Debug)]
enum DateSource {
    Whole(Dated),
    Parts {
        year: usize,
        /// Without it, the day counts through the year.
        month: Option<usize>,
        day: usize,
    },
}

#[derive(Clone, Copy, Debug)]
enum ClockSource {
    WithDate,
    Text(usize),
    Parts { hour: usize, minute: Option<usize> },
}

#[derive(Clone, Copy, Debug)]
enum EndSource {
    Whole(Dated),
    Clock(usize),
    Duration(usize),
}

/// Where the rows of one table keep their time.
#[derive(Clone, Debug)]
pub(crate) struct TimeColumns {
    date: DateSource,
    clock: ClockSource,
    end: Option<EndSource>,
    zone: Option<usize>,
    end_zone: Option<usize>,
    /// Offsets from UTC that differ from row to row, and are listed above the header.
    pub places: Option<PlaceOffsets>,
    /// Other columns of times, which are not read.
    pub spare: Vec<usize>,
    /// The edge that the header gives to the stamps.
    pub edge: Option<Stamps>,
}

impl TimeColumns {
    /// Judges by the header and the first rows below it.
    pub(crate) fn find(names: &[String], rows: &[Row<'_>]) -> Option<Self> {
        let sample = Sample {
            names,
            words: names.iter().map(|name| Words::of(name)).collect(),
            rows,
        };
        let dated = sample.dated_columns();
        let best = dated
            .iter()
            .copied()
            .max_by_key(|&dated| sample.rank(dated));
        let date = match (best, sample.date_parts()) {
            (Some(best), Some(parts)) if sample.words[best.column].any(SIDE_TIME) => parts,
            (Some(best), _) => DateSource::Whole(best),
            (None, parts) => parts?,
        };
        let mut found = Self {
            date,
            clock: ClockSource::WithDate,
            end: None,
            zone: None,
            end_zone: None,
            places: None,
            spare: Vec::new(),
            edge: None,
        };
        if best.is_none_or(|best| !found.uses(best.column) || sample.lacks_clock(best)) {
            found.clock = sample.clock(&found.used());
        }
        let named = &sample.words[found.main()];
        found.edge = match (named.any(START), named.any(END)) {
            (true, false) => Some(Stamps::PeriodStart),
            (false, true) => Some(Stamps::PeriodEnd),
            _ => None,
        };
        if found.edge != Some(Stamps::PeriodEnd) {
            found.end = sample.end(&found, &dated);
        }
        found.zone = sample.find(|column| sample.is_zone(column));
        found.end_zone = sample.find(|column| {
            found.end.is_some()
                && !found.uses(column)
                && sample.words[column].any(END)
                && sample.is_zone(column)
        });
        found.spare = dated
            .iter()
            .map(|dated| dated.column)
            .filter(|&column| !found.uses(column))
            .collect();
        Some(found)
    }

    /// The column whose header says most about the time.
    pub(crate) const fn main(&self) -> usize {
        match (self.clock, self.date) {
            (ClockSource::Text(column) | ClockSource::Parts { hour: column, .. }, _) => column,
            (ClockSource::WithDate, _) => self.date_column(),
        }
    }

    pub(crate) const fn date_column(&self) -> usize {
        match self.date {
            DateSource::Whole(Dated { column, .. }) | DateSource::Parts { year: column, .. } => {
                column
            }
        }
    }

    /// The columns that the time is read from.
    pub(crate) fn used(&self) -> Vec<usize> {
        let mut used = match self.date {
            DateSource::Whole(dated) => vec![dated.column],
            DateSource::Parts { year, month, day } => [Some(year), month, Some(day)]
                .into_iter()
                .flatten()
                .collect(),
        };
        match self.clock {
            ClockSource::WithDate => {}
            ClockSource::Text(column) => used.push(column),
            ClockSource::Parts { hour, minute } => {
                used.extend([Some(hour), minute].into_iter().flatten())
            }
        }
        used.extend(self.end.map(|end| match end {
            EndSource::Whole(Dated { column, .. })
            | EndSource::Clock(column)
            | EndSource::Duration(column) => column,
        }));
        used.extend(self.zone);
        used.extend(self.end_zone);
        used
    }

    fn uses(&self, column: usize) -> bool {
        self.used().contains(&column)
    }

    /// Whether the time of day is a bare hour, which may count from 0 or from 1.
    pub(crate) const fn has_hour_numbers(&self) -> bool {
        matches!(self.clock, ClockSource::Parts { minute: None, .. })
    }

    /// The time of a row, if all its parts can be read.
    pub(crate) fn parse(&self, row: &Row<'_>) -> Option<Period> {
        let whole = |column| whole_number(row.cell(column));
        let Period { mut start, mut end } = match self.date {
            DateSource::Whole(dated) => dated.parse(row)?,
            DateSource::Parts { year, month, day } => {
                let year = whole(year).filter(|&year| year >= 1000)?;
                let start = match month {
                    Some(month) => Stamp::date(year, whole(month)?, whole(day)?, Form::Certain),
                    None => Stamp::day_of_year(year, whole(day)?),
                };
                Period {
                    start: start?,
                    end: None,
                }
            }
        };
        match self.clock {
            ClockSource::WithDate => {}
            // A date with a time of its own would have that time overwritten.
            _ if start.clock.is_some_and(|clock| clock != 0) => return None,
            ClockSource::Text(column) => {
                let cell = ClockCell::parse(row.cell(column))?;
                (start.clock, start.mark) = (Some(cell.start), cell.mark);
                end = cell.end.map(|clock| start.until(clock));
            }
            ClockSource::Parts { hour, minute } => {
                let minute = minute
                    .map_or(Some(0), whole)
                    .filter(|&minute| minute < 60)?;
                let seconds = whole(hour)? * HOUR + minute * MINUTE;
                start.clock = Some(i32::try_from(seconds).ok().filter(|_| seconds <= DAY)?);
            }
        }
        if let Some(column) = self.zone
            && start.mark == Mark::None
        {
            start.mark = Mark::parse(row.cell(column))?;
        }
        if let Some(places) = &self.places
            && start.mark == Mark::None
            && start.clock.is_some()
        {
            start.mark = Mark::Offset(*places.seconds.get(row.cell(places.column))?);
        }
        match self.end {
            None => {}
            Some(EndSource::Whole(dated)) => end = Some(dated.parse(row)?.start),
            Some(EndSource::Clock(column)) => {
                end = Some(start.until(ClockCell::parse(row.cell(column))?.start))
            }
            Some(EndSource::Duration(column)) => {
                let clock = start.clock.unwrap_or(0) + duration_seconds(row.cell(column))? as i32;
                end = Some(Stamp {
                    clock: Some(clock),
                    ..start
                });
            }
        }
        if let (Some(column), Some(end)) = (self.end_zone, &mut end) {
            end.mark = Mark::parse(row.cell(column))?;
        }
        Some(Period { start, end })
    }

    /// Whether the rows state a length, which leaves open which edge the stamp is.
    pub(crate) const fn has_durations(&self) -> bool {
        matches!(self.end, Some(EndSource::Duration(_)))
    }
}

fn whole_number(cell: &str) -> Option<i64> {
    parse_simple(cell)
        .filter(|value| value.fract() == 0.0 && (0.0..1e4).contains(value))
        .map(|value| value as i64)
}
