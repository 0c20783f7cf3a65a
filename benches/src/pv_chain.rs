use anyhow::Result;
use rand::RngExt;
use rand_distr::Normal;
use rayon::prelude::*;
use vre_core::{Location, Seed, Step, TimeAxis};
use vre_sim::pv::{Ephemeris, LinkeTurbidity, PanelModel, PvSystem, PvWeather};

use crate::{HOURS, Workload};

/// 8,760 hours at 24 sites from 60° to 69° north: sun, clear sky, Erbs split,
/// Hay-Davies transposition, Faiman temperature and Huld power.
#[derive(Debug)]
pub struct PvChain {
    latitudes_deg: Vec<f64>,
    clear_sky_index: Vec<f64>,
    air_degc: Vec<f64>,
}

impl Workload for PvChain {
    const NAME: &'static str = "pv_chain";
    const SIZE: usize = 24;
    const UNIT: &'static str = "sites";
    type Output = Vec<Vec<f64>>;

    fn generate(sites: usize) -> Result<Self> {
        let (mut rng, air) = (Seed::new(1).rng(), Normal::new(5.0, 8.0)?);
        let spacing_deg = 9.0 / (sites.max(2) - 1) as f64;
        Ok(Self {
            latitudes_deg: (0..sites)
                .map(|site| 60.0 + spacing_deg * site as f64)
                .collect(),
            clear_sky_index: (0..HOURS).map(|_| rng.random_range(0.1..1.0)).collect(),
            air_degc: (0..HOURS).map(|_| rng.sample(air)).collect(),
        })
    }

    fn run(&self) -> Result<Self::Output> {
        let ephemeris = Ephemeris::new(TimeAxis::year(2023, Step::HOUR)?)?;
        let turbidity = LinkeTurbidity::constant(3.0)?;
        // The peer has no losses and no inverter limit.
        let system = PvSystem::default()
            .with_losses(0.0)?
            .with_inverter_limit_pu(2.0)?;
        let site = |&latitude_deg: &f64| {
            let sun = ephemeris.track(Location::new(latitude_deg, 25.0)?);
            let mut ghi_wm2 = sun.clear_sky_ghi_wm2(&turbidity);
            for (ghi, index) in ghi_wm2.iter_mut().zip(&self.clear_sky_index) {
                *ghi *= index;
            }
            Ok(system.power_pu(&sun, &PvWeather::new(&ghi_wm2, &self.air_degc)?)?)
        };
        self.latitudes_deg.par_iter().map(site).collect()
    }
}
