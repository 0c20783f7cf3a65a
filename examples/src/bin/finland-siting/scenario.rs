//! The scenarios, and the Monte Carlo study of them.

use anyhow::Result;
use case_studies::progress_bar;
use vre_sim::fleet::MonteCarlo;
use vre_sim::variability::weighted_sum;

use crate::fleets::{ByFleet, Fleets, Siting, Year};
use crate::published::{CAPACITY_MW, MEAN_MW, SITINGS, WIND_CAPACITY_SHARES, WIND_ENERGY_SHARES};
use crate::statistic::{Averages, Yearly, measure};

/// A wind fleet and a PV fleet, each of twelve equal plants.
#[derive(Clone, Copy)]
pub(crate) struct Scenario {
    pub wind: Siting,
    pub pv: Siting,
    /// Of the energy or of the capacity, whichever is fixed.
    pub wind_share: f64,
    pub wind_capacity_mw: f64,
    pub pv_capacity_mw: f64,
}

impl Scenario {
    /// The capacities that give 1 TWh a year.
    fn of_energy(
        [wind, pv]: [Siting; 2],
        wind_share: f64,
        capacity_factors: &ByFleet<f64>,
    ) -> Self {
        Self {
            wind,
            pv,
            wind_share,
            wind_capacity_mw: wind_share * MEAN_MW / capacity_factors.wind(wind),
            pv_capacity_mw: (1.0 - wind_share) * MEAN_MW / capacity_factors.pv(pv),
        }
    }

    fn of_capacity([wind, pv]: [Siting; 2], wind_share: f64) -> Self {
        let wind_capacity_mw = wind_share * CAPACITY_MW;
        Self {
            wind,
            pv,
            wind_share,
            wind_capacity_mw,
            pv_capacity_mw: CAPACITY_MW - wind_capacity_mw,
        }
    }

    pub(crate) fn power_mw(&self, year: &Year) -> Result<Vec<f64>> {
        let capacities_mw = [self.wind_capacity_mw, self.pv_capacity_mw];
        Ok(weighted_sum(
            &[year.wind(self.wind), year.pv(self.pv)],
            &capacities_mw,
        )?)
    }

    fn measure(&self, year: &Year) -> Result<Yearly> {
        measure(
            &self.power_mw(year)?,
            self.wind_capacity_mw + self.pv_capacity_mw,
        )
    }
}

pub(crate) type Outcome = (Scenario, Averages);

pub(crate) struct Results {
    /// For 1 MW of each fleet alone.
    pub fleets: ByFleet<Averages>,
    /// In the order of the paper's Table II.
    pub fixed_energy: Vec<Outcome>,
    /// In the order of the paper's Table V.
    pub fixed_capacity: Vec<Outcome>,
}

impl Results {
    /// Measures every fleet and scenario in each run. No run is kept.
    pub(crate) fn simulate(
        fleets: &Fleets,
        capacity_factors: &ByFleet<f64>,
        runs: &MonteCarlo,
    ) -> Result<Self> {
        let (mut fixed_energy, mut fixed_capacity) = (Vec::new(), Vec::new());
        for sitings in SITINGS {
            fixed_energy.extend(
                WIND_ENERGY_SHARES
                    .map(|share| Scenario::of_energy(sitings, share, capacity_factors)),
            );
            fixed_capacity
                .extend(WIND_CAPACITY_SHARES.map(|share| Scenario::of_capacity(sitings, share)));
        }
        let unmeasured = |scenarios: &[Scenario]| {
            scenarios
                .iter()
                .map(|&scenario| (scenario, Averages::default()))
                .collect()
        };
        let mut results = Self {
            fleets: ByFleet::default(),
            fixed_energy: unmeasured(&fixed_energy),
            fixed_capacity: unmeasured(&fixed_capacity),
        };
        runs.stream_with_progress(
            |seed| {
                let year = fleets.year(seed)?;
                let alone = year.0.iter().map(|power_pu| measure(power_pu, 1.0));
                let scenarios = fixed_energy.iter().chain(&fixed_capacity);
                alone
                    .chain(scenarios.map(|scenario| scenario.measure(&year)))
                    .collect()
            },
            |year| results.add(year),
            progress_bar("Simulating"),
        )?;
        Ok(results)
    }

    /// `year` has the fleets and then the scenarios, in the order of the fields.
    fn add(&mut self, year: Vec<Yearly>) -> Result<()> {
        let outcomes = self.fixed_energy.iter_mut().chain(&mut self.fixed_capacity);
        let all = (self.fleets.0.iter_mut()).chain(outcomes.map(|(_, averages)| averages));
        all.zip(year)
            .try_for_each(|(averages, yearly)| averages.add(yearly))
    }
}
