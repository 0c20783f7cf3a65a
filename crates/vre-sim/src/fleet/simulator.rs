//! A fleet set up for given weather and hours.

use rayon::prelude::*;
use vre_core::{Seed, Series, TimeAxis, check};

use super::Fleet;
use super::conversion::Conversion;
use super::tables::Table;
use crate::weather::{Repair, Scores, Sky, WeatherModel, WeatherSimulator};
use crate::{Error, Result};

/// At about 35 bytes an hour, 0.5 GB of tables.
const MOST_TABULATED_PV_HOURS: f64 = 1.5e7;

/// Simulates a [`Fleet`] on a fixed hourly axis, as often as wanted.
///
/// Every way to run it sees the same weather under the same seed.
#[derive(Clone, Debug)]
pub struct FleetSimulator {
    weather: WeatherSimulator,
    plants: Vec<Plant>,
}

#[derive(Clone, Debug)]
struct Plant {
    capacity_mw: f64,
    conversion: Conversion,
    table: Option<Table>,
}

/// A fleet's output in one run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FleetRun {
    /// The sum of the wind sites.
    pub wind_mw: Series,
    /// The sum of the PV sites.
    pub pv_mw: Series,
    /// The sum of all sites.
    pub total_mw: Series,
}

/// One site's weather and output in one run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SiteRun {
    /// Wind speed in m/s at a wind site, and global horizontal irradiance in W/m² at a PV site.
    pub weather: Series,
    /// The site's output.
    pub power_mw: Series,
}

impl FleetSimulator {
    pub(super) fn new(fleet: &Fleet, model: &WeatherModel, axis: TimeAxis) -> Result<Self> {
        let sites: Vec<_> = fleet.sites.iter().map(|s| s.weather().clone()).collect();
        let weather = model.simulator(&sites, axis)?;
        let (mut sky, mut plants) = (Sky::new(axis), Vec::new());
        for (index, site) in fleet.sites.iter().enumerate() {
            plants.push(Plant {
                capacity_mw: site.capacity_mw(),
                conversion: at_site(index, Conversion::new(site, model, &weather, &mut sky))?,
                table: None,
            });
        }
        Ok(Self { weather, plants })
    }

    /// Replaces the turbine and panel models by tables, which pays from about 50 runs on.
    ///
    /// A turbine that [is memoryless](crate::wind::TurbineModel::is_memoryless) is tabulated
    /// against the normal score, and others stay as they are. A panel is tabulated at 32
    /// clear-sky indices for each daylight hour, which takes 0.3 MB a site and year, so use this
    /// only with panel models whose power depends on the hour's own weather, as that of
    /// [`PvSystem`](crate::pv::PvSystem) does. With the default power curve and a tilted
    /// panel, a site's yearly energy moves by less than 0.1 %.
    ///
    /// # Errors
    ///
    /// If a site's model fails, or on over 15 million PV site-hours.
    pub fn tabulated(mut self) -> Result<Self> {
        let hours = |site| self.weather.clear_sky_wm2(site).len() as f64;
        let pv_hours = (0..self.plants.len()).map(hours).sum();
        check::within("the PV site-hours", pv_hours, 0.0, MOST_TABULATED_PV_HOURS)?;
        let table = |(site, plant): (usize, &Plant)| {
            at_site(site, Table::new(&plant.conversion, &self.weather, site))
        };
        let tables: Vec<_> = self.plants.par_iter().enumerate().map(table).collect();
        for (plant, table) in self.plants.iter_mut().zip(tables) {
            plant.table = table?;
        }
        Ok(self)
    }

    /// The hours simulated.
    pub const fn axis(&self) -> TimeAxis {
        self.weather.axis()
    }

    /// What was done to make the innovation covariance positive definite, if anything.
    pub const fn repair(&self) -> Option<Repair> {
        self.weather.repair()
    }

    /// The fleet's wind, PV and total output.
    ///
    /// # Errors
    ///
    /// [`Error::Site`] if a site's model fails or gives a value that is not finite.
    pub fn run(&self, seed: Seed) -> Result<FleetRun> {
        let scores = self.weather.scores(seed);
        let (mut wind_mw, mut pv_mw) = (self.zeros(), self.zeros());
        for (site, plant) in self.plants.iter().enumerate() {
            let sum = match plant.conversion {
                Conversion::Wind(_) => &mut wind_mw,
                Conversion::Pv { .. } => &mut pv_mw,
            };
            self.add_power(&scores, site, plant.capacity_mw, sum)?;
        }
        let total_mw = wind_mw.iter().zip(&pv_mw).map(|(a, b)| a + b).collect();
        Ok(FleetRun {
            wind_mw: Series::new(self.axis(), wind_mw)?,
            pv_mw: Series::new(self.axis(), pv_mw)?,
            total_mw: Series::new(self.axis(), total_mw)?,
        })
    }

    /// Every site's weather and output, in the fleet's order.
    ///
    /// # Errors
    ///
    /// As [`Self::run`].
    pub fn run_sites(&self, seed: Seed) -> Result<Vec<SiteRun>> {
        let scores = self.weather.scores(seed);
        let site_run = |(site, plant): (usize, &Plant)| {
            let mut power_mw = self.zeros();
            self.add_power(&scores, site, plant.capacity_mw, &mut power_mw)?;
            Ok(SiteRun {
                weather: Series::new(self.axis(), self.weather.weather(&scores, site))?,
                power_mw: Series::new(self.axis(), power_mw)?,
            })
        };
        self.plants.iter().enumerate().map(site_run).collect()
    }

    /// Every site's output as a share of its capacity, in the fleet's order. Weighted sums of
    /// these give many capacity scenarios from one run.
    ///
    /// # Errors
    ///
    /// As [`Self::run`].
    pub fn run_power_pu(&self, seed: Seed) -> Result<Vec<Vec<f64>>> {
        let scores = self.weather.scores(seed);
        let power_pu = |site| {
            let mut power_pu = self.zeros();
            self.add_power(&scores, site, 1.0, &mut power_pu)?;
            Ok(power_pu)
        };
        (0..self.plants.len()).map(power_pu).collect()
    }

    fn add_power(&self, scores: &Scores, site: usize, scale: f64, out: &mut [f64]) -> Result<()> {
        let plant = &self.plants[site];
        if let Some(table) = &plant.table {
            table.add_power(scores, site, scale, out);
            return Ok(());
        }
        let weather = self.weather.weather(scores, site);
        let power_pu = at_site(site, plant.conversion.power_pu(&weather))?;
        for (sum, share) in out.iter_mut().zip(power_pu) {
            *sum += scale * share;
        }
        Ok(())
    }

    fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.axis().len()]
    }
}

fn at_site<T>(index: usize, result: Result<T>) -> Result<T> {
    result.map_err(|cause| Error::Site {
        index,
        cause: Box::new(cause),
    })
}
