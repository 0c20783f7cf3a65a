//! Simulation of load.

use jiff::tz::TimeZone;
use vre_core::{Error, Seed, Series, Step, TimeAxis, check};

use super::calendar::{Moment, Profile, log_load};
use super::noise::Noise;
use crate::Result;

/// The result then takes 800 MB.
const MOST_PERIODS: f64 = 1e8;

/// Load as a calendar profile times lognormal noise with mean 1.
///
/// For each local hour of the day, the profile's logarithm has a level for each
/// weekday and three harmonics of the year. The noise is the sum of a slow
/// autoregression, for cold and mild spells, and a fast one, and its spread follows the season.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct LoadModel {
    mean_mw: f64,
    zone: TimeZone,
    profile: Box<Profile>,
    /// The yearly mean of the profile's exponential.
    profile_mean: f64,
    noise: Noise,
    pub(super) omitted_hours: usize,
    pub(super) spike_hours: usize,
}

impl LoadModel {
    pub(super) fn new(
        mean_mw: f64,
        zone_name: &str,
        profile: Box<Profile>,
        noise: Noise,
    ) -> Result<Self> {
        noise.check()?;
        for hour in profile.iter() {
            for terms in [&hour.weekdays[..], &hour.season] {
                check::each("profile", terms, |name, term| {
                    check::within(name, term, -10.0, 10.0)
                })?;
            }
        }
        let zone = check::time_zone(zone_name)?;
        // Any year would do: their means differ by a weekday in 365.
        let year = TimeAxis::year(2025, Step::HOUR)?;
        let level = |start| log_load(&profile, &Moment::of_period(start, 1.0, &zone)).exp();
        Ok(Self {
            mean_mw: check::positive("mean_mw", mean_mw)?,
            profile_mean: year.times().map(level).sum::<f64>() / year.len() as f64,
            zone,
            profile,
            noise,
            omitted_hours: 0,
            spike_hours: 0,
        })
    }

    /// The expected mean over a year.
    pub const fn mean_mw(&self) -> f64 {
        self.mean_mw
    }

    /// The same shape about another mean, as for a future year.
    ///
    /// # Errors
    /// A mean that is not above 0.
    pub fn with_mean_mw(&self, mean_mw: f64) -> Result<Self> {
        Ok(Self {
            mean_mw: check::positive("mean_mw", mean_mw)?,
            ..self.clone()
        })
    }

    /// The standard deviation of the logarithm of load about its profile, over the year.
    pub const fn noise(&self) -> f64 {
        self.noise.std_dev
    }

    /// The number of missing hours that the fit left out.
    pub const fn omitted_hours(&self) -> usize {
        self.omitted_hours
    }

    /// The number of hours that the fit left out as false readings.
    pub const fn spike_hours(&self) -> usize {
        self.spike_hours
    }

    /// The profile alone: the mean of all simulations of each period.
    ///
    /// # Errors
    /// A step above an hour, or more than 100 million periods.
    pub fn expected_mw(&self, axis: TimeAxis) -> Result<Series> {
        self.series(axis, |_| 0.0)
    }

    /// One random outcome. Give each run its own [`Seed::child`].
    ///
    /// # Errors
    /// As [`Self::expected_mw`].
    pub fn simulate(&self, axis: TimeAxis, seed: Seed) -> Result<Series> {
        let mut draw = self.noise.sampler(axis.step().hours(), seed);
        self.series(axis, |moment| {
            let variance = self.noise.variance(moment);
            variance.sqrt() * draw() - variance / 2.0
        })
    }

    fn series(&self, axis: TimeAxis, mut log_noise: impl FnMut(&Moment) -> f64) -> Result<Series> {
        if axis.step() > Step::HOUR {
            let problem = format!("load needs a step of 1 h or less, not {}", axis.step());
            return Err(Error::time("axis", problem).into());
        }
        check::within(
            "the number of periods",
            axis.len() as f64,
            0.0,
            MOST_PERIODS,
        )?;
        let scale_mw = self.mean_mw / self.profile_mean;
        let load_mw = |start| {
            let moment = Moment::of_period(start, axis.step().hours(), &self.zone);
            scale_mw * (log_load(&self.profile, &moment) + log_noise(&moment)).exp()
        };
        Ok(Series::new(axis, axis.times().map(load_mw).collect())?)
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    mean_mw: f64,
    time_zone: String,
    hours: Box<Profile>,
    noise: Noise,
    omitted_hours: usize,
    spike_hours: usize,
}

#[cfg(feature = "serde")]
impl From<LoadModel> for Stored {
    fn from(model: LoadModel) -> Self {
        Self {
            format_version: 1,
            mean_mw: model.mean_mw,
            time_zone: model.zone.iana_name().unwrap_or("UTC").to_owned(),
            hours: model.profile,
            noise: model.noise,
            omitted_hours: model.omitted_hours,
            spike_hours: model.spike_hours,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for LoadModel {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        check::format_version("load model", stored.format_version, 1)?;
        Ok(Self {
            omitted_hours: stored.omitted_hours,
            spike_hours: stored.spike_hours,
            ..Self::new(
                stored.mean_mw,
                &stored.time_zone,
                stored.hours,
                stored.noise,
            )?
        })
    }
}
