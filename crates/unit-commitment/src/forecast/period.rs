//! One step of a window.

use vre_core::{Error, Result, Series, Timestamp};

/// A stretch of time from its start up to, but without, its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Period {
    start: Timestamp,
    end: Timestamp,
}

impl Period {
    /// The period between two times.
    ///
    /// # Errors
    ///
    /// Unless both are whole seconds and `end` is after `start`.
    pub fn new(start: Timestamp, end: Timestamp) -> Result<Self> {
        if start < end && start.subsec_nanosecond() == 0 && end.subsec_nanosecond() == 0 {
            Ok(Self { start, end })
        } else {
            Err(Error::time(
                "end",
                format!("{start} to {end} is not a period of whole seconds"),
            ))
        }
    }

    /// The first instant.
    pub const fn start(self) -> Timestamp {
        self.start
    }

    /// The first instant after it.
    pub const fn end(self) -> Timestamp {
        self.end
    }

    /// The length.
    pub fn hours(self) -> f64 {
        self.seconds() as f64 / 3_600.0
    }

    fn seconds(self) -> i64 {
        self.end.as_second() - self.start.as_second()
    }

    /// The mean of a series over this period, weighted by time.
    ///
    /// # Errors
    ///
    /// If the series does not cover the period, or has a gap in it.
    pub fn mean_of(self, series: &Series) -> Result<f64> {
        let axis = series.axis();
        if self.start < axis.start() || axis.end() < self.end {
            let problem = format!("{axis} do not cover {} to {}", self.start, self.end);
            return Err(Error::time("series", problem));
        }
        let step = axis.step().seconds();
        let from = self.start.as_second() - axis.start().as_second();
        let to = from + self.seconds();
        let mut mean = 0.0;
        for index in from / step..=(to - 1) / step {
            let value = series.values()[index as usize];
            if value.is_nan() {
                let time = axis.get(index as usize).unwrap_or(self.start);
                let problem = format!("the value at index {index}, for {time}, is missing");
                return Err(Error::time("series", problem));
            }
            let overlap = to.min((index + 1) * step) - from.max(index * step);
            mean += value * (overlap as f64 / self.seconds() as f64);
        }
        Ok(mean)
    }

    /// The mean of `before` up to `cut` and of `after` from there on.
    pub(super) fn spliced_mean(
        self,
        cut: Timestamp,
        before: impl FnOnce(Self) -> Result<f64>,
        after: impl FnOnce(Self) -> Result<f64>,
    ) -> Result<f64> {
        if self.end <= cut {
            return before(self);
        }
        if cut <= self.start {
            return after(self);
        }
        let (first, second) = (Self { end: cut, ..self }, Self { start: cut, ..self });
        Ok((before(first)? * first.hours() + after(second)? * second.hours()) / self.hours())
    }
}
