//! Fits an error profile to a history by simulated moments.

use vre_core::{Seed, Series, stats};

use super::profile::Source;
use super::{ErrorProfile, Vintage};
use crate::{Error, Result};

const ROUNDS: usize = 12;
/// The lag at which the noise's time constant shows best.
const LONG_LAG_HOURS: f64 = 4.0;
const LEAST_DAYS: f64 = 14.0;
/// A history is simulated repeatedly, up to this many days in all, which fixes
/// a standard deviation to about 1 %.
const SIMULATED_DAYS: f64 = 2_900.0;

impl ErrorProfile {
    /// This profile, tuned until its simulated day-ahead errors resemble those
    /// of a history. Gaps are left out.
    ///
    /// The spread is set by the errors' standard deviation, the smoothing by
    /// that of their change over one step, and the correlation time by that of
    /// their change over four hours (for load, one step). The first two fix the
    /// lag-one correlation. The volatility stays, and a bias is not copied. A
    /// history that the model cannot imitate gives settings at their limits.
    ///
    /// # Errors
    ///
    /// If the axes differ, there are under 14 days of errors, or as
    /// [`Self::forecast_pu`].
    pub fn calibrate(&self, measured_pu: &Series, day_ahead_pu: &Series) -> Result<Self> {
        self.check()?;
        let axis = measured_pu.axis();
        axis.check_same("day_ahead_pu", &day_ahead_pu.axis())?;
        let measured_pu = measured_pu.zip_with(day_ahead_pu, |measured, _| measured)?;
        let found = measured_pu.len() - measured_pu.missing_count();
        let steps_a_day = 24.0 / axis.step().hours();
        let needed = (LEAST_DAYS * steps_a_day).ceil() as usize;
        if found < needed {
            let purpose = "calibrating an error profile";
            return Err(Error::TooFewCases {
                purpose,
                needed,
                found,
            });
        }
        let repeats = (SIMULATED_DAYS * steps_a_day / axis.len() as f64).ceil() as u64;
        let mut profile = *self;
        let target = Variances::of(&measured_pu, day_ahead_pu)?;
        for _ in 0..ROUNDS {
            let simulated = Variances::simulated(&profile, &measured_pu, repeats)?;
            profile = profile.moved(&simulated, &target);
        }
        Ok(profile)
    }

    /// One step of a fixed-point iteration: each setting is scaled by how far
    /// its own statistic is off.
    fn moved(self, simulated: &Variances, target: &Variances) -> Self {
        let ratio = |wanted: f64, found: f64| {
            ((wanted + f64::MIN_POSITIVE) / (found + f64::MIN_POSITIVE)).clamp(0.25, 4.0)
        };
        let level = ratio(target.level, simulated.level);
        let short = ratio(target.short_change, simulated.short_change);
        let long = ratio(target.long_change, simulated.long_change);
        let (slower, smoothing_hours) = match self.source {
            Source::Load => ((level / short).sqrt(), self.smoothing_hours),
            _ => {
                let smoothing_hours = self.smoothing_hours.max(0.05) * short / level.sqrt();
                (level / long, smoothing_hours.min(6.0))
            }
        };
        Self {
            spread: (self.spread.max(1e-6) * level.sqrt()).min(1.0),
            correlation_hours: (self.correlation_hours * slower).clamp(0.1, 48.0),
            smoothing_hours,
            ..self
        }
    }
}

/// The variances of an error and of its changes.
#[derive(Default)]
struct Variances {
    level: f64,
    short_change: f64,
    long_change: f64,
}

impl Variances {
    fn of(measured: &Series, forecast: &Series) -> Result<Self> {
        let errors = measured.zip_with(forecast, |measured, forecast| measured - forecast)?;
        let long_lag = (LONG_LAG_HOURS / errors.axis().step().hours()).ceil() as usize;
        let errors = errors.values();
        let changes = |lag: usize| errors.iter().skip(lag).zip(errors).map(|(a, b)| a - b);
        Ok(Self {
            level: variance(errors.iter().copied())?,
            short_change: variance(changes(1))?,
            long_change: variance(changes(long_lag))?,
        })
    }

    /// The mean over simulations. Their seeds are the same in every round.
    fn simulated(profile: &ErrorProfile, measured_pu: &Series, repeats: u64) -> Result<Self> {
        let mut mean = Self::default();
        for repeat in 0..repeats {
            let seed = Seed::default().child(repeat);
            let forecast_pu = profile.forecast_pu(measured_pu, Vintage::DayAhead, seed)?;
            let one = Self::of(measured_pu, &forecast_pu)?;
            mean.level += one.level / repeats as f64;
            mean.short_change += one.short_change / repeats as f64;
            mean.long_change += one.long_change / repeats as f64;
        }
        Ok(mean)
    }
}

fn variance(values: impl Iterator<Item = f64>) -> Result<f64> {
    let present: Vec<f64> = values.filter(|value| !value.is_nan()).collect();
    if present.len() < 2 {
        return Err(Error::TooFewCases {
            purpose: "measuring how errors change between periods",
            needed: 2,
            found: present.len(),
        });
    }
    let variance = stats::std_dev(&present)?.powi(2);
    Ok(vre_core::check::finite("the errors' variance", variance)?)
}
