//! Settings of the fluctuations, and their fit.

use vre_core::{Error, Seed, Series, Step, check};

use super::Fluctuations;
use super::model::{check_speeds, means_of};
use super::spline::split_means;
use crate::Result;

/// A fit compares the data with at least this many simulated hours.
const HOURS_TO_COMPARE: usize = 20_000;

/// Settings for [`Fluctuations`]. The default is [`Self::onshore`].
///
/// The presets are assumptions for the mean wind of one farm, not fits. With
/// measurements, use [`Self::fit`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FluctuationParams {
    constant_ms: f64,
    intensity: f64,
    time_scale_hours: f64,
    degrees_of_freedom: f64,
    farm_count: f64,
    omit_missing: bool,
}

impl Default for FluctuationParams {
    fn default() -> Self {
        Self::onshore()
    }
}

impl FluctuationParams {
    /// The same as [`Self::onshore`].
    pub const fn new() -> Self {
        Self::onshore()
    }

    /// A farm on land: a standard deviation of 0.15 m/s plus 5 % of the speed.
    pub const fn onshore() -> Self {
        Self {
            constant_ms: 0.15,
            intensity: 0.05,
            time_scale_hours: 1.0,
            degrees_of_freedom: 5.0,
            farm_count: 1.0,
            omit_missing: false,
        }
    }

    /// A farm at sea, whose turbines stand close together in the same wind: 0.2 m/s plus 7 % of the speed.
    pub const fn offshore() -> Self {
        Self::onshore().with_std_dev(0.2, 0.07)
    }

    /// Sets the standard deviation at the speed w to `constant_ms + intensity × w`.
    /// Only the part that is faster than an hour shows in the result.
    #[must_use]
    pub const fn with_std_dev(self, constant_ms: f64, intensity: f64) -> Self {
        Self {
            constant_ms,
            intensity,
            ..self
        }
    }

    /// Sets the time in which the autocorrelation falls to 1/e. The default is 1 h.
    #[must_use]
    pub const fn with_time_scale_hours(self, time_scale_hours: f64) -> Self {
        Self {
            time_scale_hours,
            ..self
        }
    }

    /// Sets the tails of the Student-t shocks: fewer degrees make large jumps commoner. The default is 5.
    #[must_use]
    pub const fn with_degrees_of_freedom(self, degrees_of_freedom: f64) -> Self {
        Self {
            degrees_of_freedom,
            ..self
        }
    }

    /// For the mean wind of an area with this many equal farms, which fluctuate
    /// independently: divides the standard deviation by the count's root. The default is 1.
    #[must_use]
    pub const fn with_farm_count(self, farm_count: f64) -> Self {
        Self { farm_count, ..self }
    }

    /// Lets [`Self::fit`] leave out hours with a gap, which it otherwise refuses.
    /// [`Fluctuations::omitted_hours`] says how many.
    #[must_use]
    pub const fn with_omit_missing(self, omit_missing: bool) -> Self {
        Self {
            omit_missing,
            ..self
        }
    }

    /// The model with these settings.
    ///
    /// # Errors
    /// A constant outside 0 to 10 m/s, an intensity outside 0 to 1, a time scale
    /// outside 0.01 to 100 h, degrees of freedom outside 2.5 to 10⁶, or fewer than one farm.
    pub fn build(&self) -> Result<Fluctuations> {
        let shrink = check::within("farm_count", self.farm_count, 1.0, 1e9)?.sqrt();
        Ok(Fluctuations {
            constant_ms: check::within("constant_ms", self.constant_ms, 0.0, 10.0)? / shrink,
            intensity: check::within("intensity", self.intensity, 0.0, 1.0)? / shrink,
            time_scale_hours: check::within(
                "time_scale_hours",
                self.time_scale_hours,
                0.01,
                100.0,
            )?,
            degrees_of_freedom: check::within(
                "degrees_of_freedom",
                self.degrees_of_freedom,
                2.5,
                1e6,
            )?,
            omitted_hours: 0,
        })
    }

    /// The model with these settings, but with the standard deviation scaled to
    /// match measured speeds at a step below an hour.
    ///
    /// What is matched is the mean square distance of the speeds from the smooth
    /// curve through their hourly means. Parts of hours at either end are not used.
    ///
    /// # Errors
    /// A step that does not divide an hour into two or more parts, a speed that
    /// is missing or outside 0 to 200 m/s, fewer than 24 whole hours, settings with no spread
    /// to scale, and as [`Self::build`].
    pub fn fit(&self, wind_speed_ms: &Series) -> Result<Fluctuations> {
        let (shape, step) = (self.build()?, wind_speed_ms.axis().step());
        check_speeds(wind_speed_ms.values())?;
        if !self.omit_missing {
            check::each("wind_speed_ms", wind_speed_ms.values(), check::finite)?;
        }
        let parts = step.count_in(Step::HOUR)?;
        if parts < 2 {
            return Err(Error::time("wind_speed_ms", "a fit needs a step below an hour").into());
        }
        let first = wind_speed_ms
            .axis()
            .times()
            .position(|time| time.as_second() % 3_600 == 0);
        let measured = &wind_speed_ms.values()[first.unwrap_or(0)..];
        let means = means_of(measured, parts);
        let hours = means.iter().filter(|mean| !mean.is_nan()).count();
        check::at_least("the number of whole hours", hours, 24)?;

        let smooth = split_means(&means, parts);
        let found = sum_of_squares(
            measured
                .iter()
                .zip(&smooth)
                .map(|(speed, smooth)| speed - smooth),
        );
        let repeats = HOURS_TO_COMPARE.div_ceil(hours);
        let simulate = |run| {
            sum_of_squares(shape.deviations(
                &smooth,
                step,
                parts,
                Seed::default().child(run as u64),
            ))
        };
        let expected = (0..repeats).map(simulate).sum::<f64>() / repeats as f64;
        let scale = (found / check::positive("the spread of the settings", expected)?).sqrt();

        let scaled = self
            .with_farm_count(1.0)
            .with_std_dev(shape.constant_ms * scale, shape.intensity * scale);
        Ok(Fluctuations {
            omitted_hours: means.len() - hours,
            ..scaled.build()?
        })
    }
}

fn sum_of_squares(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .filter(|x| !x.is_nan())
        .map(|x| x * x)
        .sum()
}
