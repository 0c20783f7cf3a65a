//! Sums over a schedule.

use std::collections::BTreeMap;

use crate::{Carrier, RenewableKind, Schedule, Scheduler};

/// The costs of the realised steps, by kind.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Costs {
    /// Fuel, including that of starts.
    pub fuel_eur: f64,
    /// Emissions, including those of starts.
    pub co2_eur: f64,
    /// Operation and maintenance of units, renewables and storages.
    pub variable_eur: f64,
    /// Starts, besides their fuel and emissions.
    pub start_eur: f64,
    /// The penalty on unserved energy.
    pub unserved_eur: f64,
    /// The penalty on surplus energy.
    pub surplus_eur: f64,
    /// The penalty on missing reserve.
    pub reserve_shortfall_eur: f64,
}

impl Costs {
    /// Fuel, emissions, variable costs and starts.
    pub fn operating_eur(&self) -> f64 {
        self.fuel_eur + self.co2_eur + self.variable_eur + self.start_eur
    }

    /// The operating costs and the penalties. Stored energy is not valued:
    /// see [`Scheduler::cost_to_go_eur`].
    pub fn total_eur(&self) -> f64 {
        self.operating_eur() + self.unserved_eur + self.surplus_eur + self.reserve_shortfall_eur
    }
}

/// The costs, emissions and energies of the realised steps.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Totals {
    /// Costs by kind.
    pub costs: Costs,
    /// Emissions.
    pub co2_t: f64,
    /// The electricity of thermal units, by fuel.
    pub thermal_electricity_mwh: BTreeMap<String, f64>,
    /// The heat of CHP units and boilers, by fuel.
    pub thermal_heat_mwh: BTreeMap<String, f64>,
    /// Wind generation.
    pub wind_mwh: f64,
    /// Solar generation.
    pub solar_mwh: f64,
    /// Run-of-river generation.
    pub run_of_river_mwh: f64,
    /// What storages delivered, reservoirs included.
    pub discharged_mwh: f64,
    /// What storages drew.
    pub charged_mwh: f64,
    /// Wind and sun that were not used.
    pub curtailed_mwh: f64,
    /// Water let past reservoirs and run-of-river plants.
    pub spilled_mwh: f64,
    /// Losses on lines.
    pub line_loss_mwh: f64,
    /// Electricity and heat demand that was not met.
    pub unserved_mwh: f64,
    /// Electricity and heat that nothing could take.
    pub surplus_mwh: f64,
    /// Missing reserve times its duration.
    pub reserve_shortfall_mwh: f64,
    /// The content of all storages at the end.
    pub stored_mwh: f64,
}

impl Totals {
    pub(crate) fn new(scheduler: &Scheduler, schedule: &Schedule) -> Self {
        let mut totals = Self::default();
        totals.add_units(scheduler, schedule);
        totals.add_renewables(scheduler, schedule);
        totals.add_storages(scheduler, schedule);
        totals.add_losses_and_penalties(scheduler, schedule);
        totals
    }

    fn add_units(&mut self, scheduler: &Scheduler, schedule: &Schedule) {
        let system = &scheduler.system;
        for ((unit, links), done) in system
            .units
            .iter()
            .zip(&scheduler.links.units)
            .zip(&schedule.units)
        {
            let fuel = &system.fuels[links.fuel];
            let (output_mwh, heat_mwh) = (
                integral(schedule, &done.output_mw),
                integral(schedule, &done.heat_mw),
            );
            let load_mwh = unit.load_mw(output_mwh, heat_mwh);
            let starts: f64 = done.starts.iter().sum();
            let fuel_mwh = unit.fuel_mw(integral(schedule, &done.online), load_mwh)
                + starts * unit.start_fuel_mwh;
            self.co2_t += fuel_mwh * fuel.co2_t_per_mwh;
            self.costs.fuel_eur += fuel_mwh * fuel.price_eur_per_mwh;
            self.costs.variable_eur += load_mwh * unit.variable_cost_eur_per_mwh;
            self.costs.start_eur += starts * unit.start_cost_eur;
            let by_fuel = match system.nodes[links.node].carrier {
                Carrier::Electricity => &mut self.thermal_electricity_mwh,
                Carrier::Heat => &mut self.thermal_heat_mwh,
            };
            *by_fuel.entry(fuel.name.clone()).or_default() += output_mwh;
            if unit.cogeneration.is_some() {
                *self.thermal_heat_mwh.entry(fuel.name.clone()).or_default() += heat_mwh;
            }
        }
        self.costs.co2_eur = self.co2_t * system.co2_price_eur_per_t;
    }

    fn add_renewables(&mut self, scheduler: &Scheduler, schedule: &Schedule) {
        for (plant, done) in scheduler.system.renewables.iter().zip(&schedule.renewables) {
            let (used, unused) = match plant.kind {
                RenewableKind::Wind => (&mut self.wind_mwh, &mut self.curtailed_mwh),
                RenewableKind::Solar => (&mut self.solar_mwh, &mut self.curtailed_mwh),
                RenewableKind::RunOfRiver => (&mut self.run_of_river_mwh, &mut self.spilled_mwh),
            };
            let output_mwh = integral(schedule, &done.output_mw);
            *used += output_mwh;
            *unused += integral(schedule, &done.unused_mw);
            self.costs.variable_eur += output_mwh * plant.variable_cost_eur_per_mwh;
        }
    }

    fn add_storages(&mut self, scheduler: &Scheduler, schedule: &Schedule) {
        for (storage, done) in scheduler.system.storages.iter().zip(&schedule.storages) {
            let discharged_mwh = integral(schedule, &done.discharge_mw);
            self.discharged_mwh += discharged_mwh;
            self.charged_mwh += integral(schedule, &done.charge_mw);
            self.spilled_mwh += integral(schedule, &done.spill_mw);
            self.stored_mwh += done.level_mwh.last().unwrap_or(&storage.initial_mwh);
            self.costs.variable_eur += discharged_mwh * storage.variable_cost_eur_per_mwh;
        }
    }

    fn add_losses_and_penalties(&mut self, scheduler: &Scheduler, schedule: &Schedule) {
        let system = &scheduler.system;
        for (line, done) in system.lines.iter().zip(&schedule.lines) {
            let sent_mwh =
                integral(schedule, &done.forward_mw) + integral(schedule, &done.backward_mw);
            self.line_loss_mwh += sent_mwh * line.loss_share;
        }
        for (node, done) in system.nodes.iter().zip(&schedule.nodes) {
            let (unserved_mwh, surplus_mwh) = (
                integral(schedule, &done.unserved_mw),
                integral(schedule, &done.surplus_mw),
            );
            self.unserved_mwh += unserved_mwh;
            self.surplus_mwh += surplus_mwh;
            self.costs.unserved_eur += unserved_mwh * node.unserved_penalty_eur_per_mwh;
            self.costs.surplus_eur += surplus_mwh * node.surplus_penalty_eur_per_mwh;
        }
        for (reserve, done) in system.reserves.iter().zip(&schedule.reserves) {
            let shortfall_mwh = integral(schedule, &done.shortfall_mw);
            self.reserve_shortfall_mwh += shortfall_mwh;
            self.costs.reserve_shortfall_eur +=
                shortfall_mwh * reserve.shortfall_penalty_eur_per_mwh;
        }
    }
}

/// The sum of the values times the step in hours.
fn integral(schedule: &Schedule, values: &[f64]) -> f64 {
    values.iter().sum::<f64>() * schedule.axis.step().hours()
}
