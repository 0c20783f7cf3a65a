//! Needs held over procurement blocks.

use vre_core::jiff::SignedDuration;
use vre_core::jiff::tz::TimeZone;
use vre_core::{Series, Step, TimeAxis, Timestamp, check};

use crate::{Need, Result};

const HOUR_SECONDS: i64 = 3_600;
const DAY_SECONDS: i64 = 24 * HOUR_SECONDS;

/// The blocks of the day in which reserve is bought. Throughout a block, the
/// largest need of any of its periods is held.
///
/// Local blocks follow the clock: when it changes, one of four hours lasts
/// three or five. Blocks of an hour or less keep their length. A block that
/// the data cover only in part takes the largest need of that part.
///
/// ```
/// use reserve_sizing::Blocks;
/// use vre_core::{Series, Step};
///
/// // 21:00 UTC is 23:00 in Helsinki, the last hour of a block.
/// let start = "2024-01-01T21:00Z".parse()?;
/// let need_mw = Series::starting_at(start, Step::HOUR, vec![900.0, 500.0, 700.0, 600.0])?;
/// let blocks = Blocks::local(Step::from_minutes(240)?, "Europe/Helsinki")?;
/// assert_eq!(blocks.hold_series(&need_mw)?.values(), [900.0, 700.0, 700.0, 700.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Blocks {
    length: Step,
    zone: TimeZone,
    start_hour: u8,
}

impl Blocks {
    /// Blocks of `length` from midnight UTC.
    ///
    /// # Errors
    ///
    /// Unless a whole number of them make a day.
    pub fn utc(length: Step) -> Result<Self> {
        if DAY_SECONDS % length.seconds() != 0 {
            let problem = format!("blocks of {} hours do not divide a day", length.hours());
            return Err(vre_core::Error::time("length", problem).into());
        }
        Ok(Self {
            length,
            zone: TimeZone::UTC,
            start_hour: 0,
        })
    }

    /// Blocks of `length` from midnight in an IANA time zone, such as `Europe/Helsinki`.
    ///
    /// # Errors
    ///
    /// If the zone is unknown, and as [`Self::utc`].
    pub fn local(length: Step, time_zone: &str) -> Result<Self> {
        let zone = vre_core::check::time_zone(time_zone)?;
        Ok(Self {
            zone,
            ..Self::utc(length)?
        })
    }

    /// Sets the hour of the clock at which the day's first block starts (0).
    ///
    /// # Errors
    ///
    /// If it is above 23.
    pub fn with_start_hour(self, start_hour: u8) -> Result<Self> {
        check::within("start_hour", f64::from(start_hour), 0.0, 23.0)?;
        Ok(Self { start_hour, ..self })
    }

    /// What is held in each period of `axis`, given what each needs.
    ///
    /// # Errors
    ///
    /// If the lengths differ, a need is negative or not finite, or a period lies in two blocks.
    pub fn hold(&self, axis: TimeAxis, needs: &[Need]) -> Result<Vec<Need>> {
        check::length("needs", needs.len(), axis.len())?;
        let (up_mw, down_mw): (Vec<f64>, Vec<f64>) =
            needs.iter().map(|need| (need.up_mw, need.down_mw)).unzip();
        check::each("up_mw", &up_mw, check::non_negative)?;
        check::each("down_mw", &down_mw, check::non_negative)?;
        let blocks = self.of_periods(axis)?;
        let held = largest(&blocks, &up_mw).zip(largest(&blocks, &down_mw));
        Ok(held
            .map(|(up_mw, down_mw)| Need { up_mw, down_mw })
            .collect())
    }

    /// The same for one direction. A block with a missing period is missing.
    ///
    /// # Errors
    ///
    /// If a period lies in two blocks.
    pub fn hold_series(&self, need_mw: &Series) -> Result<Series> {
        let blocks = self.of_periods(need_mw.axis())?;
        Ok(Series::new(
            need_mw.axis(),
            largest(&blocks, need_mw.values()).collect(),
        )?)
    }

    /// For each period, a number that changes from one block to the next.
    fn of_periods(&self, axis: TimeAxis) -> Result<Vec<i64>> {
        let to_last_second = SignedDuration::from_secs(axis.step().seconds() - 1);
        let of_period = |start: Timestamp| {
            let block = self.at(start);
            if start
                .checked_add(to_last_second)
                .is_ok_and(|last| self.at(last) == block)
            {
                return Ok(block);
            }
            let problem = format!("the period from {start} lies in more than one block");
            Err(vre_core::Error::time("axis", problem).into())
        };
        axis.times().map(of_period).collect()
    }

    /// When the block that holds `time` starts, in seconds.
    fn at(&self, time: Timestamp) -> i64 {
        let offset = i64::from(self.zone.to_offset(time).seconds());
        let clock = time.as_second() + offset - i64::from(self.start_hour) * HOUR_SECONDS;
        let start = clock - clock.rem_euclid(self.length.seconds());
        // Short blocks are told apart in UTC, as the clock repeats an hour in autumn.
        if self.length.seconds() <= HOUR_SECONDS {
            start - offset
        } else {
            start
        }
    }
}

/// For each period, the largest value of its block, or NaN if any is.
fn largest(blocks: &[i64], mut values: &[f64]) -> impl Iterator<Item = f64> {
    blocks.chunk_by(|a, b| a == b).flat_map(move |block| {
        let (own, rest) = values.split_at(block.len());
        values = rest;
        let larger = |a: f64, &b: &f64| if b > a || b.is_nan() { b } else { a };
        std::iter::repeat_n(own.iter().fold(f64::NEG_INFINITY, larger), own.len())
    })
}
