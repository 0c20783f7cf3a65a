//! Which weather-model run a forecast comes from.

use vre_core::check;

use crate::Result;

/// The longest lead that is simulated: 15 days.
pub(super) const LONGEST_HOURS: f64 = 360.0;

const HOUR: i64 = 3_600;
const DAY: i64 = 24 * HOUR;
/// The last run to be ready for the day-ahead auction starts at 06:00 UTC.
const DAY_AHEAD_CUT_OFF: i64 = 6 * HOUR;

/// When the forecast of each period is made.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Vintage {
    /// Each UTC day from the newest run at 06:00 UTC the day before. With runs
    /// every six hours, leads are 18 to 42 hours.
    DayAhead,
    /// The newest run this many hours before the period starts. It uses no
    /// measurements, and is the input of an [`Adjustment`](crate::Adjustment).
    HoursAhead(f64),
    /// As [`Self::HoursAhead`], corrected by that run's error in the last period
    /// measured by then, as operators' intraday forecasts are. The correction
    /// fades as exp(−age / 2τ), τ being the profile's correlation time.
    Intraday(f64),
}

impl Vintage {
    /// The horizon that runs must have to supply this vintage.
    pub(super) fn longest_lead_hours(self, reissue_hours: u32) -> Result<f64> {
        let interval = f64::from(reissue_hours);
        Ok(match self {
            Self::DayAhead => {
                let newest_run = floor_to(DAY_AHEAD_CUT_OFF, i64::from(reissue_hours) * HOUR);
                ((2 * DAY - newest_run) / HOUR) as f64
            }
            Self::HoursAhead(hours) | Self::Intraday(hours) => {
                check::within("the vintage's hours", hours, 0.0, LONGEST_HOURS - interval)?
                    + interval
            }
        })
    }

    /// The start of the run that forecasts the period starting at `second`.
    pub(super) fn issue_second(self, second: i64, reissue_hours: u32) -> i64 {
        let made = match self {
            Self::DayAhead => floor_to(second, DAY) - DAY + DAY_AHEAD_CUT_OFF,
            Self::HoursAhead(hours) | Self::Intraday(hours) => second - seconds(hours),
        };
        floor_to(made, i64::from(reissue_hours) * HOUR)
    }

    /// How many periods back the measurement that corrects the forecast lies.
    pub(super) fn correction_age(self, step_seconds: i64) -> Option<usize> {
        match self {
            Self::Intraday(hours) => {
                Some((seconds(hours) as usize).div_ceil(step_seconds as usize) + 1)
            }
            Self::DayAhead | Self::HoursAhead(_) => None,
        }
    }
}

fn seconds(hours: f64) -> i64 {
    (hours * HOUR as f64).round() as i64
}

fn floor_to(second: i64, interval: i64) -> i64 {
    second - second.rem_euclid(interval)
}
