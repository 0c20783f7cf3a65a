//! Which columns hold the time.

use std::cmp::Reverse;

use super::stamp::{ClockCell, Form, Period, Spelling, Stamp, duration_seconds};
use super::zone::{Mark, Zone};
use super::{DAY, HOUR, MINUTE};
use crate::text::number::{is_missing, parse_simple};
use crate::text::rows::Row;
use crate::text::words::{self, END, SIDE_TIME, START, Vocabulary, Words, ZONE};
use crate::{DateOrder, Stamps};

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
        month: usize,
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
        found.zone = sample.find(|column| {
            sample.words[column].any(ZONE)
                && sample.mostly(column, |cell| Mark::parse(cell).is_some())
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
            DateSource::Parts { year, month, day } => vec![year, month, day],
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
                Period {
                    start: Stamp::date(year, whole(month)?, whole(day)?, Form::Certain)?,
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

/// The spelling that most of a column's cells have. Bare numbers count only under a name for time.
pub(crate) fn spelling_of<'a>(
    words: &Words,
    cells: impl Iterator<Item = &'a str> + Clone,
) -> Option<Spelling> {
    let cells = cells.filter(|cell| !is_missing(cell));
    let is_short_range = |cell: &str| {
        let length = || {
            let period = Spelling::TightRange.parse(cell)?;
            Some(period.end?.clock? - period.start.clock?)
        };
        !cell.contains('T') && length().is_some_and(|seconds| (1..=HOUR as i32).contains(&seconds))
    };
    if cells.clone().next().is_some() && cells.clone().all(is_short_range) {
        return Some(Spelling::TightRange);
    }
    let spellings = [
        Spelling::Text,
        Spelling::Digits,
        Spelling::Unix,
        Spelling::Serial,
    ];
    let tried = if words.is_time() {
        &spellings[..]
    } else {
        &spellings[..1]
    };
    tried
        .iter()
        .copied()
        .find(|spelling| is_mostly(cells.clone(), |cell| spelling.parse(cell).is_some()))
}

fn is_mostly<'a>(cells: impl Iterator<Item = &'a str>, test: impl Fn(&str) -> bool) -> bool {
    let (passed, all) = cells.fold((0, 0), |(passed, all), cell| {
        (passed + usize::from(test(cell)), all + 1)
    });
    passed > 0 && 2 * passed >= all
}

/// A header and the first rows below it.
struct Sample<'a> {
    names: &'a [String],
    words: Vec<Words>,
    rows: &'a [Row<'a>],
}

impl Sample<'_> {
    fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cell(column))
    }

    fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        is_mostly(self.cells(column), test)
    }

    fn find(&self, test: impl Fn(usize) -> bool) -> Option<usize> {
        (0..self.names.len()).find(|&column| test(column))
    }

    /// Beside a column of written times, bare numbers are values.
    fn dated_columns(&self) -> Vec<Dated> {
        let dated = |column| {
            Some(Dated {
                column,
                spelling: spelling_of(&self.words[column], self.cells(column))?,
            })
        };
        let mut all: Vec<_> = (0..self.names.len()).filter_map(dated).collect();
        let is_written =
            |dated: &Dated| matches!(dated.spelling, Spelling::Text | Spelling::TightRange);
        if all
            .iter()
            .any(|dated| is_written(dated) && !self.words[dated.column].any(SIDE_TIME))
        {
            all.retain(is_written);
        }
        all
    }

    fn starts(&self, dated: Dated) -> impl Iterator<Item = Stamp> {
        self.rows
            .iter()
            .filter_map(move |row| Some(dated.parse(row)?.start))
    }

    fn lacks_clock(&self, dated: Dated) -> bool {
        let stamps: Vec<_> = self.starts(dated).collect();
        let is_midnight = |stamp: &Stamp| stamp.clock == Some(0) && stamp.mark == Mark::None;
        let repeats = stamps.windows(2).any(|pair| pair[0] == pair[1]);
        stamps
            .iter()
            .all(|stamp| stamp.clock.is_none() || (repeats && is_midnight(stamp)))
    }

    /// Orders the columns of times from the least to the most likely to be the values' own.
    fn rank(&self, dated: Dated) -> impl Ord + use<> {
        let stamps: Vec<_> = self.starts(dated).collect();
        let words = &self.words[dated.column];
        let is_full = 2 * stamps.len() >= self.rows.len();
        let is_round = stamps
            .iter()
            .all(|stamp| (i64::from(stamp.clock.unwrap_or(0)) + 1) % (5 * MINUTE) <= 2);
        let varies = stamps.windows(2).any(|pair| {
            pair[0].wall_seconds(DateOrder::DayFirst) != pair[1].wall_seconds(DateOrder::DayFirst)
        });
        let zone = stamps
            .first()
            .and_then(|stamp| Zone::from_mark(stamp.mark))
            .or_else(|| Zone::in_text(&self.names[dated.column]));
        let certainty = zone.map(|zone| (zone.is_fixed(), zone.winter_offset() == 0));
        let has_clock = stamps.iter().any(|stamp| stamp.clock.is_some());
        let is_plain = !words.any(words::LOCAL);
        (
            is_full,
            !words.any(SIDE_TIME),
            !words.any(END),
            is_round,
            varies,
            certainty,
            has_clock,
            is_plain,
            Reverse(dated.column),
        )
    }

    fn part(&self, name: Vocabulary, taken: &[usize]) -> Option<usize> {
        self.find(|column| {
            !taken.contains(&column)
                && self.words[column].is(name)
                && self.mostly(column, |cell| whole_number(cell).is_some())
        })
    }

    fn date_parts(&self) -> Option<DateSource> {
        let year = self.part(words::YEAR, &[])?;
        let month = self.part(words::MONTH, &[])?;
        Some(DateSource::Parts {
            year,
            month,
            day: self.part(words::DAY, &[])?,
        })
    }

    fn is_clock(&self, column: usize) -> bool {
        let is_named = self.words[column].is_time();
        let is_clock = |cell: &str| {
            let is_plain = cell.bytes().all(|byte| byte.is_ascii_digit());
            ClockCell::parse(cell).is_some()
                && (cell.contains(':') || (is_named && (!is_plain || cell.len() >= 4)))
        };
        self.mostly(column, is_clock)
    }

    /// `taken` are the columns of the date.
    fn clock(&self, taken: &[usize]) -> ClockSource {
        let clocks = (0..self.names.len())
            .filter(|column| !taken.contains(column) && self.is_clock(*column));
        let rank = |&column: &usize| {
            let words = &self.words[column];
            (
                words.is_time(),
                !words.any(END),
                Zone::in_text(&self.names[column]).map(|zone| zone.is_fixed()),
                Reverse(column),
            )
        };
        if let Some(column) = clocks.max_by_key(rank) {
            return ClockSource::Text(column);
        }
        // With one row a day, a column of hours is a value, such as hours of sunshine.
        let same_date = |pair: &[Row<'_>]| {
            taken
                .iter()
                .all(|&column| pair[0].cell(column) == pair[1].cell(column))
        };
        let is_daily = self.rows.len() > 2 && !self.rows.windows(2).any(same_date);
        match self.part(words::HOUR, taken).filter(|_| !is_daily) {
            Some(hour) => {
                let minute = self
                    .part(words::MINUTE, taken)
                    .filter(|minute| minute.abs_diff(hour) == 1);
                ClockSource::Parts { hour, minute }
            }
            None => ClockSource::WithDate,
        }
    }

    fn end(&self, found: &TimeColumns, dated: &[Dated]) -> Option<EndSource> {
        let zone = Zone::in_text(&self.names[found.main()]);
        let is_end = |column: usize| {
            let is_named = self.words[column].any(END) && !self.words[column].any(SIDE_TIME);
            is_named && !found.uses(column) && Zone::in_text(&self.names[column]) == zone
        };
        let stated = match found.clock {
            ClockSource::WithDate => {
                let is_timed = |dated: &Dated| !self.lacks_clock(*dated);
                dated
                    .iter()
                    .copied()
                    .filter(is_timed)
                    .find(|dated| is_end(dated.column))
                    .map(EndSource::Whole)
            }
            _ => self
                .find(|column| is_end(column) && self.is_clock(column))
                .map(EndSource::Clock),
        };
        stated.or_else(|| {
            self.find(|column| self.mostly(column, |cell| duration_seconds(cell).is_some()))
                .map(EndSource::Duration)
        })
    }
}
