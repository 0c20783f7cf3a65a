use anyhow::Result;
use rand::RngExt;
use vre_core::{Location, Seed, Step, TimeAxis, stats};
use vre_sim::fleet::{self, Fleet, FleetSimulator, PvSite, WindSite};
use vre_sim::pv::PvSystem;
use vre_sim::weather::{Structure, WeatherModel, Weibull};
use vre_sim::wind::PowerCurve;

use crate::Workload;

/// 1,000 hourly years of 12 wind and 12 PV sites, with t-innovations and a
/// VAR(3). The output is the standard deviation of each year's total.
#[derive(Debug)]
pub struct MonteCarlo {
    fleet: Fleet,
    years: usize,
}

impl MonteCarlo {
    /// The simulator before its turbines and panels are replaced by tables.
    pub fn simulator(&self) -> Result<FleetSimulator> {
        let model = WeatherModel::nordic().with_structure(Structure::Paper);
        Ok(self
            .fleet
            .simulator(&model, TimeAxis::year(2023, Step::HOUR)?)?)
    }

    /// The standard deviation of the total in each year that `simulator` gives.
    pub fn spreads_mw(&self, simulator: &FleetSimulator) -> Result<Vec<f64>> {
        let year = |seed: Seed| Ok(stats::std_dev(simulator.run(seed)?.total_mw.values())?);
        fleet::MonteCarlo::new(self.years)?.map(year)
    }
}

impl Workload for MonteCarlo {
    const NAME: &'static str = "monte_carlo";
    const SIZE: usize = 1_000;
    const UNIT: &'static str = "years";
    type Output = Vec<f64>;

    fn generate(years: usize) -> Result<Self> {
        let mut rng = Seed::new(1).rng();
        // About 800 km by 800 km.
        let mut place =
            || Location::new(rng.random_range(60.0..67.2), rng.random_range(15.0..31.0));
        let weibull = Weibull::new(8.0, 2.2)?;
        let curve = PowerCurve::from_table(&[3.0, 12.0, 25.0], &[0.0, 1.0, 1.0], 25.0)?;
        let mut fleet = Fleet::new();
        for _ in 0..12 {
            fleet = fleet
                .with_wind([WindSite::new(place()?, 1.0, weibull, curve.clone())?])
                .with_pv([PvSite::new(place()?, 1.0, PvSystem::default())?]);
        }
        Ok(Self { fleet, years })
    }

    fn run(&self) -> Result<Self::Output> {
        self.spreads_mw(&self.simulator()?.tabulated()?)
    }
}
