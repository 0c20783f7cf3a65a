//! Delivery days and their gate closures.

use std::ops::Range;
use std::time::Duration;

use jiff::civil::{self, Date, Time};
use jiff::tz::TimeZone;
use vre_core::{TimeAxis, Timestamp};

use crate::Result;

/// When bids are due, and how fresh the information then is.
///
/// A delivery day runs from midnight to midnight in the market's time zone, so
/// it has 92 or 100 quarter-hours when the clocks change. A period belongs to
/// the day in which it starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GateClosure {
    time_zone: String,
    time: Time,
    publication_delay: Duration,
}

impl GateClosure {
    /// The European day-ahead auction, and the default: 12:00 Central European
    /// time, with summer time, on the day before delivery. It holds in Finland too.
    pub fn central_european() -> Self {
        Self {
            time_zone: "Europe/Stockholm".to_owned(),
            time: civil::time(12, 0, 0, 0),
            publication_delay: Duration::from_hours(1),
        }
    }

    /// An auction that closes at this local time on the day before delivery.
    /// A backtest fails if the IANA time zone is unknown.
    pub fn new(time_zone: impl Into<String>, time: Time) -> Self {
        Self {
            time_zone: time_zone.into(),
            time,
            ..Self::central_european()
        }
    }

    /// Sets how long after a period's end its balancing prices and output become
    /// known. The default of one hour is a cautious choice, not a market rule.
    #[must_use]
    pub const fn with_publication_delay(mut self, delay: Duration) -> Self {
        self.publication_delay = delay;
        self
    }

    /// The days in which the periods of `axis` start, in order.
    pub(super) fn delivery_days(&self, axis: TimeAxis) -> Result<Vec<DeliveryDay>> {
        let refuse = |error: jiff::Error| vre_core::Error::time("gate_closure", error.to_string());
        let zone = vre_core::check::time_zone(&self.time_zone)?;
        let (mut days, mut next) = (Vec::new(), 0);
        while let Some(time) = axis.get(next) {
            let date = zone.to_datetime(time).date();
            let (closure, start, end) = self.instants(date, &zone).map_err(refuse)?;
            // Zones that skip or repeat midnight must not stall the loop or open the gate late.
            let periods = next..axis.range(time, end).end.max(next + 1);
            let closure = closure.min(start);
            let known_until = closure
                .checked_sub(self.publication_delay)
                .unwrap_or(Timestamp::MIN);
            next = periods.end;
            days.push(DeliveryDay {
                date,
                start,
                closure,
                known_until,
                periods,
            });
        }
        Ok(days)
    }

    /// A delivery day's gate closure, start and end.
    fn instants(
        &self,
        date: Date,
        zone: &TimeZone,
    ) -> Result<(Timestamp, Timestamp, Timestamp), jiff::Error> {
        let at = |date: Date, time| zone.to_timestamp(date.to_datetime(time));
        Ok((
            at(date.yesterday()?, self.time)?,
            at(date, Time::MIN)?,
            at(date.tomorrow()?, Time::MIN)?,
        ))
    }
}

impl Default for GateClosure {
    fn default() -> Self {
        Self::central_european()
    }
}

#[derive(Clone, Debug)]
pub(super) struct DeliveryDay {
    pub(super) date: Date,
    pub(super) start: Timestamp,
    pub(super) closure: Timestamp,
    /// Periods that have ended by this time are published at gate closure.
    pub(super) known_until: Timestamp,
    pub(super) periods: Range<usize>,
}
