//! The settings of a forecast simulation.

use rayon::prelude::*;
use vre_core::{Progress, Seed, Step, TimeAxis, check};

use super::noise::Noise;
use super::signal::Signal;
use super::vintage::LONGEST_HOURS;
use super::{ForecastSite, SimulatedForecasts};
use crate::{Error, Result};

const MOST_SITES: usize = 2_000;

/// Simulates the weather-model forecasts that would have been made of known power.
///
/// The Flex4RES report (sections 2.2 and 6.1) uses such forecasts but does not
/// give their model; this one is the crate's own.
///
/// 1. Power *p* becomes the state *y* = asin √(*p*/*c*), where *c* is 1 for
///    wind. For PV it is the peak at that time of day within 15 days, and 0
///    whenever *p* is. So errors are largest at middling output, and forecasts
///    stay from 0 to *c*.
/// 2. A run sees *y* smoothed in time, plus noise of variance
///    *s*² = spread² (0.4 + 0.6 lead / 24 h). The newest run then has about 0.7
///    of the day-ahead error; Elia's latest forecasts have 0.6 to 0.8.
/// 3. The noise is correlated in time, between runs, and between sites as
///    exp(−distance / `correlation_km`). Its size drifts, which fattens the tails.
/// 4. The forecast moves what the run sees towards the mean of *y* by
///    *s*² / (*s*² + var *y*). As in a well-made real forecast, the error then
///    says little about the forecast, and long leads tend to the climate.
///
/// Load is multiplied by the exponential of the noise, whose variance is
/// spread² (0.8 + 0.2 lead / 24 h). No bias is added to any source.
///
/// ```
/// use forecast_errors::{ErrorProfile, ForecastSite, SimulationParams, Vintage};
/// use vre_core::{Series, Step};
///
/// let start = "2030-01-01T00:00Z".parse()?;
/// let power_pu = Series::starting_at(start, Step::FIVE_MINUTES, vec![0.5; 2_016])?;
/// let forecasts = SimulationParams::new().simulate(vec![
///     ForecastSite::new(ErrorProfile::onshore_wind(), power_pu.clone())
///         .with_location(vre_core::Location::new(56.2, 9.0)?)
///         .with_capacity_mw(3_000.0),
///     ForecastSite::new(ErrorProfile::offshore_wind(), power_pu)
///         .with_location(vre_core::Location::new(55.6, 7.7)?)
///         .with_capacity_mw(1_000.0),
/// ])?;
/// let total_mw = forecasts.total_mw(Vintage::DayAhead)?;
/// assert!(total_mw.values().iter().all(|mw| (0.0..=4_000.0).contains(mw)));
/// assert_eq!(forecasts.run_pu(1, start)?.len(), 48 * 12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SimulationParams {
    pub(super) reissue_hours: u32,
    pub(super) horizon_hours: f64,
    pub(super) correlation_km: f64,
    pub(super) seed: Seed,
}

impl Default for SimulationParams {
    fn default() -> Self {
        Self {
            reissue_hours: 6,
            horizon_hours: 48.0,
            correlation_km: 200.0,
            seed: Seed::default(),
        }
    }
}

impl SimulationParams {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the time between runs, which must divide a day (6 hours, as in the
    /// Flex4RES report). One run starts at midnight UTC.
    #[must_use]
    pub fn with_reissue_hours(self, reissue_hours: u32) -> Self {
        Self {
            reissue_hours,
            ..self
        }
    }

    /// Sets how far a run reaches, from 1 to 360 hours (48). It does not change
    /// the forecasts at shorter leads.
    #[must_use]
    pub fn with_horizon_hours(self, horizon_hours: f64) -> Self {
        Self {
            horizon_hours,
            ..self
        }
    }

    /// Sets the distance at which two sites' noise has correlation 1/e (200 km,
    /// an assumption).
    #[must_use]
    pub fn with_correlation_km(self, correlation_km: f64) -> Self {
        Self {
            correlation_km,
            ..self
        }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: Seed) -> Self {
        Self { seed, ..self }
    }

    /// Simulates every run at every site.
    ///
    /// # Errors
    ///
    /// If a setting is out of range; there are no sites or over 2,000; the step
    /// is over an hour; the noise would take over 2 GB; or ([`Error::Site`]) a
    /// site's power, place, capacity or profile is out of range, or its time
    /// axis differs from the first site's.
    pub fn simulate(&self, sites: Vec<ForecastSite>) -> Result<SimulatedForecasts> {
        self.simulate_with_progress(sites, |_| {})
    }

    /// [`Self::simulate`], reporting the layers of noise drawn.
    ///
    /// # Errors
    ///
    /// As [`Self::simulate`].
    pub fn simulate_with_progress(
        &self,
        sites: Vec<ForecastSite>,
        progress: impl Fn(Progress) + Sync,
    ) -> Result<SimulatedForecasts> {
        self.check()?;
        let axis = common_axis(&sites)?;
        let hours = (axis.len() as f64 * axis.step().hours()) as usize + 2;
        Ok(SimulatedForecasts {
            params: self.clone(),
            axis,
            noise: Noise::draw(self, &sites, hours, progress)?,
            signals: sites.into_par_iter().map(Signal::new).collect(),
        })
    }

    fn check(&self) -> vre_core::Result<()> {
        if !24_u32.is_multiple_of(self.reissue_hours) {
            return Err(vre_core::Error::out_of_range(
                "reissue_hours",
                f64::from(self.reissue_hours),
                "a divisor of 24",
            ));
        }
        check::within("horizon_hours", self.horizon_hours, 1.0, LONGEST_HOURS)?;
        check::positive("correlation_km", self.correlation_km)?;
        Ok(())
    }
}

/// Checks the sites, and returns the axis that they share.
fn common_axis(sites: &[ForecastSite]) -> Result<TimeAxis> {
    check::not_empty("sites", sites)?;
    let count = sites.len() as f64;
    check::within("the number of sites", count, 1.0, MOST_SITES as f64)?;
    let axis = sites[0].power_pu.axis();
    if axis.step() > Step::HOUR {
        let problem = format!("has a step of {}, but at most 1 h is allowed", axis.step());
        return Err(vre_core::Error::time("power_pu", problem).into());
    }
    for (index, site) in sites.iter().enumerate() {
        axis.check_same("power_pu", &site.power_pu.axis())
            .and_then(|()| site.check())
            .map_err(|cause| Error::Site { index, cause })?;
    }
    Ok(axis)
}
