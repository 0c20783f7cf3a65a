//! Regular time axes in UTC.

use std::fmt;
use std::ops::Range;

use jiff::Timestamp;

use crate::{Error, Result};

/// The length of a period: a positive, whole number of seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "i64", into = "i64"))]
pub struct Step(i64);

impl Step {
    /// 5 minutes.
    pub const FIVE_MINUTES: Self = Self(300);
    /// 15 minutes.
    pub const QUARTER_HOUR: Self = Self(900);
    /// 60 minutes.
    pub const HOUR: Self = Self(3_600);
    /// 24 hours.
    pub const DAY: Self = Self(86_400);
    /// 168 hours.
    pub const WEEK: Self = Self(604_800);

    /// Fails unless `seconds` is from 1 to a hundred years.
    pub fn from_seconds(seconds: i64) -> Result<Self> {
        if (1..=36_525 * Self::DAY.0).contains(&seconds) {
            Ok(Self(seconds))
        } else {
            Err(Error::out_of_range(
                "step",
                seconds as f64,
                "from 1 second to 100 years",
            ))
        }
    }

    /// Fails unless `minutes` is from 1 to a hundred years.
    pub fn from_minutes(minutes: i64) -> Result<Self> {
        Self::from_seconds(minutes.saturating_mul(60))
    }

    /// The length in seconds.
    pub const fn seconds(self) -> i64 {
        self.0
    }

    /// The length in hours: the factor from MW to MWh.
    pub const fn hours(self) -> f64 {
        self.0 as f64 / 3_600.0
    }

    /// How many of these steps make up `longer`. Fails unless that is a whole number.
    pub fn count_in(self, longer: Self) -> Result<usize> {
        if longer.0 % self.0 == 0 {
            Ok((longer.0 / self.0) as usize)
        } else {
            Err(Error::time(
                "step",
                format!("{longer} is not a whole multiple of {self}"),
            ))
        }
    }
}

impl TryFrom<i64> for Step {
    type Error = Error;

    fn try_from(seconds: i64) -> Result<Self> {
        Self::from_seconds(seconds)
    }
}

impl From<Step> for i64 {
    fn from(step: Step) -> Self {
        step.0
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            s if s % 86_400 == 0 => write!(f, "{} d", s / 86_400),
            s if s % 3_600 == 0 => write!(f, "{} h", s / 3_600),
            s if s % 60 == 0 => write!(f, "{} min", s / 60),
            s => write!(f, "{s} s"),
        }
    }
}

/// Back-to-back periods of equal length, each named by its start.
///
/// ```
/// use vre_core::{Step, TimeAxis};
///
/// let axis = TimeAxis::year(2024, Step::HOUR)?;
/// assert_eq!(axis.len(), 8_784);
/// assert_eq!(axis.index_of("2024-01-02T00:30Z".parse()?), Some(24));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "StoredAxis"))]
pub struct TimeAxis {
    start: Timestamp,
    #[cfg_attr(feature = "serde", serde(rename = "step_seconds"))]
    step: Step,
    len: usize,
}

impl TimeAxis {
    /// `len` periods from `start`. Fails if `start` is not a whole second, or
    /// the axis would run past the year 9999.
    pub fn new(start: Timestamp, step: Step, len: usize) -> Result<Self> {
        if start.subsec_nanosecond() != 0 {
            return Err(Error::time(
                "start",
                format!("{start} is not a whole second"),
            ));
        }
        let end = i128::from(start.as_second()) + i128::from(step.0) * len as i128;
        if end > i128::from(Timestamp::MAX.as_second()) {
            let problem = format!("{len} periods of {step} from {start} run past the year 9999");
            return Err(Error::time("len", problem));
        }
        Ok(Self { start, step, len })
    }

    /// The periods from `start` that begin before `end`. Fails if `end` is before `start`.
    pub fn between(start: Timestamp, end: Timestamp, step: Step) -> Result<Self> {
        if end < start {
            return Err(Error::time(
                "end",
                format!("{end} is before the start, {start}"),
            ));
        }
        Self::new(start, step, periods_before(start, step, end))
    }

    /// A calendar year in UTC. Fails outside the years ±9998.
    pub fn year(year: i16, step: Step) -> Result<Self> {
        let new_year = |year| {
            jiff::civil::Date::new(year, 1, 1)
                .and_then(|date| jiff::tz::Offset::UTC.to_timestamp(date.into()))
                .map_err(|error| Error::time("year", error.to_string()))
        };
        Self::between(new_year(year)?, new_year(year.saturating_add(1))?, step)
    }

    /// The start of the first period.
    pub const fn start(&self) -> Timestamp {
        self.start
    }

    /// The end of the last period.
    pub fn end(&self) -> Timestamp {
        self.boundary(self.len)
    }

    /// The length of a period.
    pub const fn step(&self) -> Step {
        self.step
    }

    /// The number of periods.
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no periods.
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The start of period `index`, if the axis has it.
    pub fn get(&self, index: usize) -> Option<Timestamp> {
        (index < self.len).then(|| self.boundary(index))
    }

    /// The start of every period.
    pub fn times(&self) -> impl ExactSizeIterator<Item = Timestamp> + DoubleEndedIterator + use<> {
        let axis = *self;
        (0..self.len).map(move |index| axis.boundary(index))
    }

    /// The period that contains `time`, if any does.
    pub fn index_of(&self, time: Timestamp) -> Option<usize> {
        (self.start <= time && time < self.end())
            .then(|| (time.duration_since(self.start).as_secs() / self.step.0) as usize)
    }

    /// The indices of the periods that start at or after `from` and before `to`.
    pub fn range(&self, from: Timestamp, to: Timestamp) -> Range<usize> {
        let count = |time| periods_before(self.start, self.step, time).min(self.len);
        count(from)..count(to.max(from))
    }

    /// The periods with these indices. Indices past the end are left out.
    #[must_use]
    pub fn slice(&self, indices: Range<usize>) -> Self {
        let first = indices.start.min(self.len);
        let len = indices.end.min(self.len).saturating_sub(first);
        Self {
            start: self.boundary(first),
            step: self.step,
            len,
        }
    }

    /// Fails unless `other` is the same axis; `argument` names it in the error.
    pub fn check_same(&self, argument: &'static str, other: &Self) -> Result<()> {
        if self == other {
            Ok(())
        } else {
            Err(Error::time(
                argument,
                format!("has {other}, where {self} are needed"),
            ))
        }
    }

    /// `new` has checked that every boundary up to `len` is a valid time.
    fn boundary(&self, index: usize) -> Timestamp {
        Timestamp::from_second(self.start.as_second() + self.step.0 * index as i64)
            .unwrap_or(Timestamp::MAX)
    }
}

/// How many periods of an endless axis start before `time`.
fn periods_before(start: Timestamp, step: Step, time: Timestamp) -> usize {
    let nanoseconds = time.duration_since(start).as_nanos().max(0) as u128;
    usize::try_from(nanoseconds.div_ceil(step.0 as u128 * 1_000_000_000)).unwrap_or(usize::MAX)
}

impl fmt::Display for TimeAxis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} periods of {} from {}",
            self.len, self.step, self.start
        )
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct StoredAxis {
    start: Timestamp,
    step_seconds: Step,
    len: usize,
}

#[cfg(feature = "serde")]
impl TryFrom<StoredAxis> for TimeAxis {
    type Error = Error;

    fn try_from(stored: StoredAxis) -> Result<Self> {
        Self::new(stored.start, stored.step_seconds, stored.len)
    }
}
