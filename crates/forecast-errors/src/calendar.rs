//! UTC days and hours.

use std::ops::Range;

use vre_core::{Step, TimeAxis, Timestamp};

const DAY: i64 = Step::DAY.seconds();

/// The positions of each run of times that fall on one UTC day.
pub(crate) fn days(times: impl IntoIterator<Item = Timestamp>) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    let mut current = None;
    for (index, time) in times.into_iter().enumerate() {
        let day = Some(time.as_second().div_euclid(DAY));
        match runs.last_mut() {
            Some(run) if day == current => run.end = index + 1,
            _ => runs.push(index..index + 1),
        }
        current = day;
    }
    runs
}

/// Hours since midnight UTC, with the fraction.
pub(crate) fn hour_of_day(time: Timestamp) -> f64 {
    time.as_second().rem_euclid(DAY) as f64 / Step::HOUR.seconds() as f64
}

/// How many periods have ended by the end of day D − `delay_days`, where period `index` starts on day D.
pub(crate) fn known_count(axis: TimeAxis, index: usize, delay_days: usize) -> usize {
    let (start, step) = (axis.start().as_second(), axis.step().seconds());
    let midnight = (start + index as i64 * step).div_euclid(DAY) * DAY;
    ((midnight - (delay_days as i64 - 1) * DAY - start).max(0) / step) as usize
}
