//! Ticks on whole hours, days, months or years.

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;

use super::scale::{Tick, multiples, round_step};

const HOUR: f64 = 3_600.0;
const DAY: f64 = 24.0 * HOUR;
const MONTH: f64 = 30.44 * DAY;
const CLOCK_STEPS: [f64; 9] = [
    60.0,
    300.0,
    900.0,
    1_800.0,
    HOUR,
    2.0 * HOUR,
    3.0 * HOUR,
    6.0 * HOUR,
    12.0 * HOUR,
];
const DAY_STEPS: [f64; 4] = [DAY, 2.0 * DAY, 7.0 * DAY, 14.0 * DAY];
const MONTH_STEPS: [f64; 4] = [1.0, 2.0, 3.0, 6.0];

/// At most about `most` ticks between two times, given in seconds since 1970.
pub(super) fn between(low: f64, high: f64, most: f64) -> Vec<Tick> {
    let (Some(first), Some(last)) = (civil(low), civil(high)) else {
        return Vec::new();
    };
    let least = (high - low) / most;
    let every_months = |step| {
        multiples(month_number(first), month_number(last), step)
            .filter_map(month_start)
            .filter(|time| *time >= low)
    };
    if let Some(step) = CLOCK_STEPS.into_iter().find(|step| *step >= least) {
        labelled(multiples(low, high, step), "%H:%M", "%-d %b %Y")
    } else if let Some(step) = DAY_STEPS.into_iter().find(|step| *step >= least) {
        labelled(multiples(low, high, step), "%-d %b", "%Y")
    } else if let Some(step) = MONTH_STEPS.into_iter().find(|step| step * MONTH >= least) {
        labelled(every_months(step), "%b", "%Y")
    } else {
        let years = round_step(least / (12.0 * MONTH)).max(1.0);
        labelled(every_months(12.0 * years), "%Y", "")
    }
}

/// Labels each time, with its `context` on a second line whenever that changes.
fn labelled(times: impl Iterator<Item = f64>, format: &str, context: &str) -> Vec<Tick> {
    let mut previous = String::new();
    let tick = |value| {
        let time = civil(value)?;
        let mut lines = vec![time.strftime(format).to_string()];
        let context = time.strftime(context).to_string();
        if context != previous {
            lines.push(context.clone());
            previous = context;
        }
        Some(Tick { value, lines })
    };
    times.filter_map(tick).collect()
}

fn civil(seconds: f64) -> Option<DateTime> {
    let time = Timestamp::from_second(seconds as i64).ok()?;
    Some(Offset::UTC.to_datetime(time))
}

/// Months since January of year 0.
fn month_number(time: DateTime) -> f64 {
    12.0 * f64::from(time.year()) + f64::from(time.month() - 1)
}

fn month_start(number: f64) -> Option<f64> {
    let (year, month) = (number.div_euclid(12.0), number.rem_euclid(12.0) + 1.0);
    let date = Date::new(year as i16, month as i8, 1).ok()?;
    Some(Offset::UTC.to_timestamp(date.into()).ok()?.as_second() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse_date;

    fn labels(from: &str, to: &str) -> String {
        let seconds = |text| parse_date(text).unwrap().as_second() as f64;
        let ticks = between(seconds(from), seconds(to), 4.0);
        let labels: Vec<String> = ticks.iter().map(|tick| tick.lines.join("/")).collect();
        labels.join(", ")
    }

    #[test]
    fn ticks_follow_the_calendar() {
        assert_eq!(
            labels("2024-02-28T11:00", "2024-02-29T07:00"),
            "12:00/28 Feb 2024, 18:00, 00:00/29 Feb 2024, 06:00"
        );
        assert_eq!(
            labels("2024-02-28", "2024-03-02"),
            "28 Feb/2024, 29 Feb, 1 Mar, 2 Mar"
        );
        assert_eq!(
            labels("2022-07-15", "2023-06-01"),
            "Oct/2022, Jan/2023, Apr"
        );
        assert_eq!(labels("2014-06-01", "2031-01-01"), "2015, 2020, 2025, 2030");
    }
}
