//! Downscaling of hourly wind speeds.

use rand::RngExt;
use rand_distr::{StandardNormal, StudentT};
use vre_core::{Error, Seed, Series, Step, TimeAxis, check};

use super::spline::split_means;
use crate::Result;

/// The result and its working copies then take about 3 GB.
const MOST_PERIODS: f64 = 1e8;

/// Random wind fluctuations within the hour, from [`FluctuationParams`](super::FluctuationParams).
///
/// They are a first-order autoregression with Student-t shocks, drawn at least
/// every five minutes and averaged over each period, times a standard deviation
/// that grows with the speed. The smooth curve through their own hourly means is
/// taken off, so they add nothing to the hourly series and make no jumps on the hour.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct Fluctuations {
    pub(super) constant_ms: f64,
    pub(super) intensity: f64,
    pub(super) time_scale_hours: f64,
    pub(super) degrees_of_freedom: f64,
    pub(super) omitted_hours: usize,
}

impl Fluctuations {
    /// The standard deviation at a wind speed, before the hourly means are taken off.
    pub fn std_dev_ms(&self, wind_speed_ms: f64) -> f64 {
        self.constant_ms + self.intensity * wind_speed_ms
    }

    /// The number of hours with gaps that the fit left out.
    pub const fn omitted_hours(&self) -> usize {
        self.omitted_hours
    }

    /// Speeds at `step` that are never negative and have the given means. Missing hours stay missing.
    ///
    /// Give each site its own [`Seed::child`]: fluctuations this fast are local.
    /// The curve through the means leans on the hours that follow, so the result
    /// is a simulated outcome and must not serve as a forecast's input.
    ///
    /// # Errors
    /// A series whose step is above an hour or not a multiple of `step`, a speed
    /// outside 0 to 200 m/s, or a result of more than 100 million periods.
    pub fn downscale(&self, wind_speed_ms: &Series, step: Step, seed: Seed) -> Result<Series> {
        let (axis, means) = (wind_speed_ms.axis(), wind_speed_ms.values());
        check_speeds(means)?;
        if axis.step() > Step::HOUR {
            let problem = format!("has a step of {}, above an hour", axis.step());
            return Err(Error::time("wind_speed_ms", problem).into());
        }
        let parts = step.count_in(axis.step())?;
        check::within(
            "the number of periods",
            means.len() as f64 * parts as f64,
            0.0,
            MOST_PERIODS,
        )?;

        let mut speeds = split_means(means, parts);
        let deviations = self.deviations(&speeds, step, parts, seed);
        for (speed, deviation) in speeds.iter_mut().zip(deviations) {
            *speed += deviation;
        }
        for (hour, &mean) in speeds.chunks_mut(parts).zip(means) {
            keep_above_zero(hour, mean);
        }
        Ok(Series::new(
            TimeAxis::new(axis.start(), step, speeds.len())?,
            speeds,
        )?)
    }

    /// Fluctuations about the `smooth` speeds, with mean 0 over each `parts` periods.
    pub(super) fn deviations(
        &self,
        smooth: &[f64],
        step: Step,
        parts: usize,
        seed: Seed,
    ) -> Vec<f64> {
        let draws = step
            .seconds()
            .unsigned_abs()
            .div_ceil(Step::FIVE_MINUTES.seconds().unsigned_abs());
        let memory = (-step.hours() / draws as f64 / self.time_scale_hours).exp();
        let shock_scale = ((1.0 - memory * memory) * (1.0 - 2.0 / self.degrees_of_freedom)).sqrt();
        let shock =
            StudentT::new(self.degrees_of_freedom).expect("`build` checks the degrees of freedom");

        let mut rng = seed.rng();
        let mut state: f64 = rng.sample(StandardNormal);
        let mut next = || {
            state = memory * state + shock_scale * rng.sample(shock);
            state
        };
        let mut deviations: Vec<f64> = smooth
            .iter()
            .map(|&speed| {
                self.std_dev_ms(speed.abs()) * (0..draws).map(|_| next()).sum::<f64>()
                    / draws as f64
            })
            .collect();
        let slow = split_means(&means_of(&deviations, parts), parts);
        for (deviation, slow) in deviations.iter_mut().zip(slow) {
            *deviation -= slow;
        }
        deviations
    }
}

/// Fails on what cannot be a wind speed, such as a power. A missing speed passes.
pub(super) fn check_speeds(speeds_ms: &[f64]) -> vre_core::Result<()> {
    let plausible = |name, speed: f64| {
        check::within(name, if speed.is_nan() { 0.0 } else { speed }, 0.0, 200.0)
    };
    check::each("wind_speed_ms", speeds_ms, plausible)
}

/// The mean of each whole group of `parts` values.
pub(super) fn means_of(values: &[f64], parts: usize) -> Vec<f64> {
    let mean = |group: &[f64]| group.iter().sum::<f64>() / parts as f64;
    values.chunks_exact(parts).map(mean).collect()
}

/// Raises negative speeds to 0, and lowers the others so that the mean stays.
fn keep_above_zero(speeds: &mut [f64], mean: f64) {
    if speeds.iter().any(|&speed| speed < 0.0) {
        let total: f64 = speeds.iter().map(|speed| speed.max(0.0)).sum();
        let wanted = mean * speeds.len() as f64;
        for speed in speeds {
            *speed = if total > 0.0 {
                speed.max(0.0) * wanted / total
            } else {
                mean
            };
        }
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    constant_ms: f64,
    intensity: f64,
    time_scale_hours: f64,
    degrees_of_freedom: f64,
    omitted_hours: usize,
}

#[cfg(feature = "serde")]
impl From<Fluctuations> for Stored {
    fn from(model: Fluctuations) -> Self {
        Self {
            format_version: 1,
            constant_ms: model.constant_ms,
            intensity: model.intensity,
            time_scale_hours: model.time_scale_hours,
            degrees_of_freedom: model.degrees_of_freedom,
            omitted_hours: model.omitted_hours,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Fluctuations {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        check::format_version("fluctuation model", stored.format_version, 1)?;
        let model = super::FluctuationParams::default()
            .with_std_dev(stored.constant_ms, stored.intensity)
            .with_time_scale_hours(stored.time_scale_hours)
            .with_degrees_of_freedom(stored.degrees_of_freedom)
            .build()?;
        Ok(Self {
            omitted_hours: stored.omitted_hours,
            ..model
        })
    }
}
