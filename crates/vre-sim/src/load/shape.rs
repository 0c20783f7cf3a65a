//! A load model from a few figures.

use std::f64::consts::TAU;

use vre_core::check;

use super::LoadModel;
use super::calendar::{DAYS_PER_YEAR, DEFAULT_TIME_ZONE, HourProfile};
use super::noise::Noise;
use crate::Result;

/// The cosine and sine factors of one and two cycles a day: a night trough and a
/// long day with a morning and an evening peak. Peak less trough is about 2.
const DAY_SHAPE: [(f64, f64); 2] = [(-0.72, -0.535), (-0.058, -0.413)];

/// The shape of a load for which there is no series to fit.
///
/// Swings are changes in the logarithm of load, so about relative changes. The
/// defaults and the shape of the day are rounded from the sum of 13 Nordic and
/// Estonian bidding zones in 2020 and 2021 (data: ENTSO-E, Fingrid, Svenska kraftnät).
#[derive(Clone, Debug, PartialEq)]
pub struct LoadShape {
    time_zone: String,
    seasonal_swing: f64,
    peak_day: f64,
    daily_swing: f64,
    weekend_drop: f64,
    noise: f64,
    spell_hours: f64,
}

impl Default for LoadShape {
    fn default() -> Self {
        Self {
            time_zone: DEFAULT_TIME_ZONE.to_owned(),
            seasonal_swing: 0.225,
            peak_day: 19.0,
            daily_swing: 0.11,
            weekend_drop: 0.075,
            noise: 0.06,
            spell_hours: 200.0,
        }
    }
}

impl LoadShape {
    /// The Nordic shape.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the IANA zone whose clock people follow. The default is `Europe/Stockholm`.
    #[must_use]
    pub fn with_time_zone(self, name: impl Into<String>) -> Self {
        Self {
            time_zone: name.into(),
            ..self
        }
    }

    /// Sets how far the high season lies above the year's middle level. The default is 0.225.
    #[must_use]
    pub fn with_seasonal_swing(self, seasonal_swing: f64) -> Self {
        Self {
            seasonal_swing,
            ..self
        }
    }

    /// Sets the days from New Year to the high season's peak. The default is 19.
    #[must_use]
    pub fn with_peak_day(self, peak_day: f64) -> Self {
        Self { peak_day, ..self }
    }

    /// Sets half the rise from the night's trough to the day's peak. The default is 0.11.
    #[must_use]
    pub fn with_daily_swing(self, daily_swing: f64) -> Self {
        Self {
            daily_swing,
            ..self
        }
    }

    /// Sets how far the mean of a Saturday or Sunday lies below a weekday's. The
    /// drop is twice that at noon and none at midnight. The default is 0.075.
    #[must_use]
    pub fn with_weekend_drop(self, weekend_drop: f64) -> Self {
        Self {
            weekend_drop,
            ..self
        }
    }

    /// Sets the standard deviation about the profile. Its variance is 60 %
    /// higher at the seasonal peak and 60 % lower half a year on. The default is 0.06.
    #[must_use]
    pub fn with_noise(self, noise: f64) -> Self {
        Self { noise, ..self }
    }

    /// Sets the time in which a spell of high or low load fades to 1/e. The default is 200 h.
    #[must_use]
    pub fn with_spell_hours(self, spell_hours: f64) -> Self {
        Self {
            spell_hours,
            ..self
        }
    }

    /// The model with this shape and yearly mean.
    ///
    /// # Errors
    /// A mean that is not above 0, an unknown time zone, a swing or noise outside
    /// 0 to 1, a drop outside ±1, a peak day outside 0 to 366, or spells outside 0.1 to 10,000 h.
    pub fn build(&self, mean_mw: f64) -> Result<LoadModel> {
        check::within("seasonal_swing", self.seasonal_swing, 0.0, 1.0)?;
        check::within("daily_swing", self.daily_swing, 0.0, 1.0)?;
        check::within("weekend_drop", self.weekend_drop, -1.0, 1.0)?;
        let peak_day = check::within("peak_day", self.peak_day, 0.0, 366.0)?;
        let (sine, cosine) = (TAU * peak_day / DAYS_PER_YEAR).sin_cos();

        let profile = std::array::from_fn(|hour| {
            let angle = TAU * (hour as f64 + 0.5) / 24.0;
            let waves = DAY_SHAPE.iter().zip([angle, 2.0 * angle]);
            let level = self.daily_swing
                * waves
                    .map(|((a, b), x)| a * x.cos() + b * x.sin())
                    .sum::<f64>();
            let drop = self.weekend_drop * (1.0 - angle.cos());
            // Weekdays rise by what weekends lose, so that the week's mean day keeps its shape.
            let mut profile = HourProfile {
                weekdays: [level + drop * 2.0 / 7.0; 7],
                ..HourProfile::default()
            };
            profile.weekdays[5..].fill(level - drop * 5.0 / 7.0);
            profile.season[..2]
                .copy_from_slice(&[self.seasonal_swing * cosine, self.seasonal_swing * sine]);
            profile
        });
        let noise = Noise {
            std_dev: self.noise,
            variance_swing: [0.6 * cosine, 0.6 * sine],
            slow_hours: self.spell_hours,
            fast_hours: 3.0,
            fast_share: 0.02,
        };
        LoadModel::new(mean_mw, &self.time_zone, Box::new(profile), noise)
    }
}
