//! Simulated weather-model forecasts of known power.

mod calibration;
mod noise;
mod params;
mod profile;
mod signal;
mod site;
mod vintage;

use rayon::prelude::*;
use vre_core::{Series, TimeAxis, Timestamp};

pub use params::SimulationParams;
pub use profile::ErrorProfile;
pub use site::ForecastSite;
pub use vintage::Vintage;

use crate::Result;
use noise::Noise;
use signal::Signal;

/// Every weather-model run at a set of sites. [`SimulationParams`] makes one.
///
/// Sites are numbered from 0 in the order given. A forecast is missing where
/// the true power is.
#[derive(Clone, Debug)]
pub struct SimulatedForecasts {
    params: SimulationParams,
    axis: TimeAxis,
    signals: Vec<Signal>,
    noise: Vec<Noise>,
}

impl SimulatedForecasts {
    /// The sites, with their true power.
    pub fn sites(&self) -> impl ExactSizeIterator<Item = &ForecastSite> {
        self.signals.iter().map(|signal| &signal.site)
    }

    /// One site's forecast of every period.
    ///
    /// # Errors
    ///
    /// If there is no such site, or the vintage's hours are negative or need
    /// runs that reach past the horizon.
    pub fn forecast_pu(&self, site: usize, vintage: Vintage) -> Result<Series> {
        self.check_site(site)?;
        let reissue_hours = self.params.reissue_hours;
        let needed_hours = vintage.longest_lead_hours(reissue_hours)?;
        if needed_hours > self.params.horizon_hours {
            let expected = format!("at least {needed_hours} for this vintage");
            let given = self.params.horizon_hours;
            return Err(vre_core::Error::out_of_range("horizon_hours", given, expected).into());
        }
        let signal = &self.signals[site];
        let correction = vintage
            .correction_age(self.axis.step().seconds())
            .map(|age| {
                let age_hours = age as f64 * self.axis.step().hours();
                let fading_hours = 2.0 * signal.site.profile.correlation_hours;
                (age, (-age_hours / fading_hours).exp())
            });
        let forecast = |index: usize| {
            let issued = vintage.issue_second(self.second(index), reissue_hours);
            let correction = correction.and_then(|(age, weight)| {
                let measured = index.checked_sub(age)?;
                Some(weight * (signal.true_state(measured)? - self.state(site, measured, issued)))
            });
            let state = self.state(site, index, issued) + correction.unwrap_or(0.0);
            signal.power_pu(index, state)
        };
        let indices = (0..self.axis.len()).into_par_iter().with_min_len(4_096);
        Ok(Series::new(self.axis, indices.map(forecast).collect())?)
    }

    /// The sum over sites of capacity times forecast. Load adds like any other
    /// site, so simulate it apart from production.
    ///
    /// # Errors
    ///
    /// As [`Self::forecast_pu`].
    pub fn total_mw(&self, vintage: Vintage) -> Result<Series> {
        let mut total_mw = Series::new(self.axis, vec![0.0; self.axis.len()])?;
        for (index, site) in self.sites().enumerate() {
            let forecast_pu = self.forecast_pu(index, vintage)?;
            total_mw = total_mw.zip_with(&forecast_pu, |mw, pu| mw + site.capacity_mw * pu)?;
        }
        Ok(total_mw)
    }

    /// The newest run at `time`: one site's forecast from that run's start to
    /// its horizon, as far as the true power covers it.
    ///
    /// # Errors
    ///
    /// If there is no such site, or the run covers none of the periods.
    pub fn run_pu(&self, site: usize, time: Timestamp) -> Result<Series> {
        self.check_site(site)?;
        let issued =
            Vintage::HoursAhead(0.0).issue_second(time.as_second(), self.params.reissue_hours);
        let periods_before = |second: i64| {
            let elapsed = (second - self.second(0)).max(0) as u64;
            let periods = elapsed.div_ceil(self.axis.step().seconds() as u64);
            periods.min(self.axis.len() as u64) as usize
        };
        let end = issued + (self.params.horizon_hours * 3_600.0) as i64;
        let covered = periods_before(issued)..periods_before(end);
        if covered.is_empty() {
            let problem = format!("the newest run at {time} covers none of {}", self.axis);
            return Err(vre_core::Error::time("time", problem).into());
        }
        let forecast = |index| self.signals[site].power_pu(index, self.state(site, index, issued));
        let axis = self.axis.slice(covered.clone());
        Ok(Series::new(axis, covered.map(forecast).collect())?)
    }

    /// What the run that starts at the second `issued` makes of a period.
    fn state(&self, site: usize, index: usize, issued: i64) -> f64 {
        let (signal, noise) = (&self.signals[site], &self.noise[site]);
        let lead_hours = (self.second(index) - issued).max(0) as f64 / 3_600.0;
        let spread = signal.site.profile.spread;
        signal.estimate(
            index,
            spread * noise.at(index as f64 * self.axis.step().hours(), lead_hours),
            spread * spread * noise.variance(lead_hours),
        )
    }

    fn second(&self, index: usize) -> i64 {
        self.axis.start().as_second() + index as i64 * self.axis.step().seconds()
    }

    fn check_site(&self, site: usize) -> vre_core::Result<()> {
        if site < self.signals.len() {
            Ok(())
        } else {
            let expected = format!("below the number of sites, {}", self.signals.len());
            Err(vre_core::Error::out_of_range("site", site as f64, expected))
        }
    }
}
