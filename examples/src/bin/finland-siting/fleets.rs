//! The sites, and the four fleets on them: wind and PV, each dispersed and concentrated.

use std::f64::consts::PI;

use anyhow::{Result, ensure};
use case_studies::progress_bar;
use vre_core::{Location, Seed, Step, TimeAxis, stats};
use vre_sim::fleet::{Fleet, FleetSimulator, MonteCarlo, PvSite, WindSite};
use vre_sim::pv::PvSystem;
use vre_sim::variability::weighted_sum;
use vre_sim::weather::{Repair, WeatherModel, Weibull};
use vre_sim::wind::{Smoothing, SpecificRating};

const SITES_A_FLEET: usize = 12;

/// From this many runs on, tables of the power models save more time than they take to make.
const TABULATED_RUNS: u32 = 20;

/// The paper's turbine has 5 MW on a rotor of 128 m.
pub(crate) const SPECIFIC_RATING_WM2: f64 = 5e6 / (PI * 64.0 * 64.0);
/// Assumed: the share of the wind speed that a farm's average turbine loses to wakes.
pub(crate) const WAKE_DEFICIT: f64 = 0.05;

/// Name, and degrees north and east.
type Place = (&'static str, f64, f64);

/// From the south coast to Lapland.
const DISPERSED: [Place; SITES_A_FLEET] = [
    ("Hanko", 59.82, 22.97),
    ("Kotka", 60.47, 26.95),
    ("Pori", 61.49, 21.80),
    ("Savonlinna", 61.87, 28.88),
    ("Jyväskylä", 62.24, 25.75),
    ("Vaasa", 63.10, 21.62),
    ("Lieksa", 63.32, 30.02),
    ("Kajaani", 64.23, 27.73),
    ("Raahe", 64.68, 24.48),
    ("Tornio", 65.85, 24.15),
    ("Kuusamo", 65.96, 29.19),
    ("Sodankylä", 67.42, 26.59),
];

/// Ostrobothnia, on and behind the west coast.
const CONCENTRATED: [Place; SITES_A_FLEET] = [
    ("Kristinestad", 62.27, 21.38),
    ("Kauhajoki", 62.43, 22.18),
    ("Närpes", 62.47, 21.34),
    ("Teuva", 62.49, 21.75),
    ("Kurikka", 62.62, 22.40),
    ("Korsnäs", 62.79, 21.19),
    ("Seinäjoki", 62.79, 22.84),
    ("Malax", 62.94, 21.55),
    ("Lapua", 62.97, 23.01),
    ("Laihia", 62.98, 22.01),
    ("Vörå", 63.13, 22.25),
    ("Nykarleby", 63.52, 22.53),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Siting {
    Dispersed,
    Concentrated,
}

impl Siting {
    pub(crate) const ALL: [Self; 2] = [Self::Dispersed, Self::Concentrated];

    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Dispersed => "dispersed",
            Self::Concentrated => "concentrated",
        }
    }

    pub(crate) const fn places(self) -> [Place; SITES_A_FLEET] {
        match self {
            Self::Dispersed => DISPERSED,
            Self::Concentrated => CONCENTRATED,
        }
    }

    fn locations(self) -> Result<Vec<Location>> {
        let places = self.places().into_iter();
        places
            .map(|(_, north, east)| Ok(Location::new(north, east)?))
            .collect()
    }

    /// The mean distance between two of the sites.
    pub(crate) fn mean_distance_km(self) -> Result<f64> {
        let all = self.locations()?;
        let distances_km = all
            .iter()
            .flat_map(|from| all.iter().map(|to| from.distance_km(to)));
        Ok(distances_km.sum::<f64>() / (all.len() * (all.len() - 1)) as f64)
    }
}

/// One value for each of the four fleets.
#[derive(Default)]
pub(crate) struct ByFleet<T>(pub [T; 4]);

impl<T> ByFleet<T> {
    pub(crate) const fn wind(&self, siting: Siting) -> &T {
        &self.0[siting as usize]
    }

    pub(crate) const fn pv(&self, siting: Siting) -> &T {
        &self.0[2 + siting as usize]
    }
}

/// A year's hourly output, as a share of each fleet's capacity.
pub(crate) type Year = ByFleet<Vec<f64>>;

/// Simulates the four fleets together, so that every scenario meets the same weather.
pub(crate) struct Fleets {
    simulator: FleetSimulator,
}

impl Fleets {
    pub(crate) fn new(
        model: &WeatherModel,
        hub_height_wind: Weibull,
        run_count: u32,
    ) -> Result<Self> {
        let turbine = SpecificRating::new(SPECIFIC_RATING_WM2)?.curve();
        let farm = turbine
            .with_wake_deficit(WAKE_DEFICIT)?
            .smoothed(Smoothing::default());
        let (mut wind, mut pv) = (Vec::new(), Vec::new());
        for siting in Siting::ALL {
            for location in siting.locations()? {
                wind.push(WindSite::new(location, 1.0, hub_height_wind, farm.clone())?);
                pv.push(PvSite::new(location, 1.0, PvSystem::default())?);
            }
        }
        let common_year = TimeAxis::year(2030, Step::HOUR)?;
        let mut simulator = Fleet::new()
            .with_wind(wind)
            .with_pv(pv)
            .simulator(model, common_year)?;
        if run_count >= TABULATED_RUNS {
            simulator = simulator.tabulated()?;
        }
        Ok(Self { simulator })
    }

    /// Each fleet's mean output over these runs, as a share of its capacity.
    pub(crate) fn capacity_factors(&self, runs: &MonteCarlo) -> Result<ByFleet<f64>> {
        let (mut sums, mut count) = ([0.0; 4], 0.0);
        runs.stream_with_progress(
            |seed| Ok(self.year(seed)?.0.map(|power_pu| stats::mean(&power_pu))),
            |means| {
                for (sum, mean) in sums.iter_mut().zip(means) {
                    *sum += mean?;
                }
                count += 1.0;
                anyhow::Ok(())
            },
            progress_bar("Sizing the fleets"),
        )?;
        ensure!(
            sums.iter().all(|&sum| sum > 0.0),
            "with this weather a fleet makes no power, so no capacity gives 1 TWh"
        );
        Ok(ByFleet(sums.map(|sum| sum / count)))
    }

    pub(crate) fn year(&self, seed: Seed) -> Result<Year> {
        let sites_pu = self.simulator.run_power_pu(seed)?;
        let mut year = Year::default();
        for (fleet_pu, sites_pu) in year.0.iter_mut().zip(sites_pu.chunks(SITES_A_FLEET)) {
            *fleet_pu = weighted_sum(sites_pu, &[1.0 / SITES_A_FLEET as f64; SITES_A_FLEET])?;
        }
        Ok(year)
    }

    pub(crate) const fn repair(&self) -> Option<Repair> {
        self.simulator.repair()
    }
}
