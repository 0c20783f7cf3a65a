//! The regular part of load: time of day, weekday and season.

use std::f64::consts::TAU;

use jiff::tz::TimeZone;
use vre_core::Timestamp;

pub(super) const DEFAULT_TIME_ZONE: &str = "Europe/Stockholm";
pub(super) const DAYS_PER_YEAR: f64 = 365.242_5;
/// The cosine and sine of one, two and three cycles a year.
pub(super) const SEASON_TERMS: usize = 6;

/// Where an instant lies in the local week and in the year.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    /// From 0 at the start of Monday up to 168.
    pub(super) hour_of_week: f64,
    pub(super) season: [f64; SEASON_TERMS],
}

impl Moment {
    /// The middle of the period of `hours` from `start`.
    pub(super) fn of_period(start: Timestamp, hours: f64, zone: &TimeZone) -> Self {
        let utc_hours = start.as_second() as f64 / 3_600.0 + hours / 2.0;
        let local_hours = utc_hours + f64::from(zone.to_offset(start).seconds()) / 3_600.0;
        // Hours count from the start of 1970, which was a Thursday.
        let (s, c) = (TAU * utc_hours / 24.0 / DAYS_PER_YEAR).sin_cos();
        Self {
            hour_of_week: (local_hours + 72.0).rem_euclid(168.0),
            season: [
                c,
                s,
                c * c - s * s,
                2.0 * s * c,
                c * (4.0 * c * c - 3.0),
                s * (3.0 - 4.0 * s * s),
            ],
        }
    }
}

/// The logarithm of load in one local hour of the day, but for a constant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct HourProfile {
    /// From Monday.
    pub(super) weekdays: [f64; 7],
    /// The factors of [`Moment::season`].
    pub(super) season: [f64; SEASON_TERMS],
}

pub(super) type Profile = [HourProfile; 24];

/// The profile at a moment, on straight lines between the middles of the hours.
pub(super) fn log_load(profile: &Profile, moment: &Moment) -> f64 {
    let at = |hour_of_week: usize| {
        let hour = &profile[hour_of_week % 24];
        let terms = hour
            .season
            .iter()
            .zip(moment.season)
            .map(|(factor, term)| factor * term);
        hour.weekdays[hour_of_week / 24 % 7] + terms.sum::<f64>()
    };
    let position = moment.hour_of_week + 167.5;
    let before = position as usize;
    at(before) + (position - before as f64) * (at(before + 1) - at(before))
}
