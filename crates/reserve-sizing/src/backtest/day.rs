//! What a method may know when it sizes a day.

use std::ops::Range;

use vre_core::{Step, TimeAxis, Timestamp};

use crate::Reliability;

const DAY: i64 = Step::DAY.seconds();

/// One UTC day of a [`Backtest`](super::Backtest), with the outcomes known by then and no others.
#[derive(Clone, Debug)]
pub struct Day<'a> {
    schedule: Schedule,
    /// The start of the UTC day, in seconds.
    midnight: i64,
    periods: Range<usize>,
    known_imbalance_mw: &'a [f64],
}

/// What all days of a backtest share.
#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    pub axis: TimeAxis,
    pub delay_days: usize,
    pub reliability: Reliability,
}

impl Schedule {
    /// The days that the periods `window` start in.
    pub(super) fn days(self, window: Range<usize>, imbalance_mw: &[f64]) -> Vec<Day<'_>> {
        let (start, step) = (self.axis.start().as_second(), self.axis.step().seconds());
        let mut days = Vec::new();
        let mut first = window.start;
        while first < window.end {
            let midnight = (start + first as i64 * step).div_euclid(DAY) * DAY;
            let end = ((midnight + DAY - start + step - 1) / step) as usize;
            // Only periods that have ended are known.
            let known = ((self.known_until(midnight) - start).max(0) / step) as usize;
            days.push(Day {
                schedule: self,
                midnight,
                periods: first..end.min(window.end),
                known_imbalance_mw: &imbalance_mw[..known.min(imbalance_mw.len())],
            });
            first = end;
        }
        days
    }

    const fn known_until(self, midnight: i64) -> i64 {
        midnight - (self.delay_days as i64 - 1) * DAY
    }
}

impl<'a> Day<'a> {
    /// The time axis of the whole history.
    pub const fn axis(&self) -> TimeAxis {
        self.schedule.axis
    }

    /// When the UTC day starts.
    pub fn start(&self) -> Timestamp {
        Timestamp::from_second(self.midnight).unwrap_or(Timestamp::MIN)
    }

    /// The indices, on [`Self::axis`], of the periods to size.
    pub fn periods(&self) -> Range<usize> {
        self.periods.clone()
    }

    /// When the known outcomes end.
    pub fn known_until(&self) -> Timestamp {
        Timestamp::from_second(self.schedule.known_until(self.midnight)).unwrap_or(Timestamp::MIN)
    }

    /// How many periods, from the start of the history, have known outcomes.
    /// A method with measurements of its own must read no more of them.
    pub const fn known_count(&self) -> usize {
        self.known_imbalance_mw.len()
    }

    /// The imbalance of those periods, which may be missing (NaN).
    pub const fn known_imbalance_mw(&self) -> &'a [f64] {
        self.known_imbalance_mw
    }

    /// The reliability that the day is sized for.
    pub const fn reliability(&self) -> Reliability {
        self.schedule.reliability
    }

    /// The days from period `first` up to this one, each knowing what it knew then.
    pub(super) fn earlier_days(&self, first: usize) -> Vec<Self> {
        self.schedule
            .days(first..self.periods.start, self.known_imbalance_mw)
    }
}
