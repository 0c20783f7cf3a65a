//! Judges from the first rows what each column says about time.

use std::cmp::Reverse;

use super::{ClockSource, DateSource, Dated, EndSource, TimeColumns, whole_number};
use crate::DateOrder;
use crate::text::number::is_missing;
use crate::text::rows::Row;
use crate::text::words::{self, END, SIDE_TIME, Vocabulary, Words, ZONE};
use crate::time::spelling::{ClockCell, Spelling, duration_seconds};
use crate::time::stamp::Stamp;
use crate::time::zone::{Mark, Zone};
use crate::time::{HOUR, MINUTE};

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
pub(super) struct Sample<'a> {
    pub names: &'a [String],
    pub words: Vec<Words>,
    pub rows: &'a [Row<'a>],
}

impl Sample<'_> {
    fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cell(column))
    }

    fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        is_mostly(self.cells(column), test)
    }

    pub(super) fn find(&self, test: impl Fn(usize) -> bool) -> Option<usize> {
        (0..self.names.len()).find(|&column| test(column))
    }

    /// Beside a column of written times, bare numbers are values.
    pub(super) fn dated_columns(&self) -> Vec<Dated> {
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

    pub(super) fn lacks_clock(&self, dated: Dated) -> bool {
        let stamps: Vec<_> = self.starts(dated).collect();
        let is_midnight = |stamp: &Stamp| stamp.clock == Some(0) && stamp.mark == Mark::None;
        let repeats = stamps.windows(2).any(|pair| pair[0] == pair[1]);
        stamps
            .iter()
            .all(|stamp| stamp.clock.is_none() || (repeats && is_midnight(stamp)))
    }

    /// Orders the columns of times from the least to the most likely to be the values' own.
    pub(super) fn rank(&self, dated: Dated) -> impl Ord + use<> {
        let stamps: Vec<_> = self.starts(dated).collect();
        let words = &self.words[dated.column];
        let is_full = 2 * stamps.len() >= self.rows.len();
        let is_round = is_round(&stamps);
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

    pub(super) fn date_parts(&self) -> Option<DateSource> {
        let year = self.part(words::YEAR, &[])?;
        let (month, day) = match self.part(words::MONTH, &[]).zip(self.part(words::DAY, &[])) {
            Some((month, day)) => (Some(month), day),
            None => (None, self.part(words::DAY_OF_YEAR, &[])?),
        };
        Some(DateSource::Parts { year, month, day })
    }

    pub(super) fn is_zone(&self, column: usize) -> bool {
        self.words[column].any(ZONE) && self.mostly(column, |cell| Mark::parse(cell).is_some())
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
    pub(super) fn clock(&self, taken: &[usize]) -> ClockSource {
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

    pub(super) fn end(&self, found: &TimeColumns, dated: &[Dated]) -> Option<EndSource> {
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

/// Whether the times lie on five minutes or go minute by minute, as times of logging do not.
fn is_round(stamps: &[Stamp]) -> bool {
    let clocks = || {
        stamps
            .iter()
            .map(|stamp| i64::from(stamp.clock.unwrap_or(0)))
    };
    let steps = clocks().zip(clocks().skip(1)).map(|(a, b)| (a - b).abs());
    let (minutes, others): (Vec<_>, Vec<_>) = steps
        .filter(|&step| step > 0)
        .partition(|&step| step == MINUTE);
    clocks().all(|clock| (clock + 1) % (5 * MINUTE) <= 2) || minutes.len() > others.len()
}
