//! Turns the case into the scheduler's system.

use anyhow::Result;
use unit_commitment::{
    Cogeneration, Fuel, Line, Node, Profile, Renewable, Reserve, Storage, System, ThermalUnit,
};

use crate::case::{Case, Country, Technology};
use crate::profiles::{HEAT, INFLOW, LOAD, SUN, WIND};

/// The fuel burnt at no load, as a share of that at full load, for each unit of minimum load.
const NO_LOAD_FUEL_PER_MIN_LOAD: f64 = 0.25;
/// Boiler capacity over mean heat demand: enough for the coldest hour.
const BOILER_MARGIN: f64 = 10.0;

/// The chosen countries and the lines between them.
pub(crate) fn build(case: &Case, countries: &[&Country]) -> Result<System> {
    let mut system = System::new().with_co2_price_eur_per_t(case.co2_price_eur_per_t);
    for (name, price) in &case.fuels {
        let fuel = Fuel::new(name, price.eur_per_mwh).with_co2_t_per_mwh(price.co2_t_per_mwh);
        system.fuels.push(fuel);
    }
    for country in countries {
        add_demand(&mut system, case, country);
        add_wind_and_sun(&mut system, case, country);
        add_hydro(&mut system, case, country);
        let groups = case
            .technologies
            .iter()
            .filter_map(|kind| group(case, country, kind));
        system.units.extend(groups);
    }
    let is_chosen = |code: &str| countries.iter().any(|country| country.code == code);
    for line in &case.lines {
        if is_chosen(&line.from) && is_chosen(&line.to) {
            let line = Line::new(&line.from, &line.to, 1e3 * line.gw);
            system
                .lines
                .push(line.with_loss_share(case.line_loss_share));
        }
    }
    system.validate()?;
    Ok(system)
}

fn mean_mw(twh_a_year: f64) -> f64 {
    twh_a_year * 1e6 / 8_760.0
}

fn profile(country: &Country, series: &str, scale_mw: f64) -> Profile {
    Profile::scaled(country.name(series), scale_mw)
}

fn add_demand(system: &mut System, case: &Case, country: &Country) {
    let load = profile(country, LOAD, mean_mw(country.electricity_twh));
    system.nodes.push(Node::electricity(&country.code, load));
    if country.reserve_mw > 0.0 {
        let nodes = [country.code.as_str()];
        system.reserves.push(Reserve::up(
            country.name("reserve"),
            nodes,
            country.reserve_mw,
        ));
    }
    if country.heat_twh > 0.0 {
        let (node, heat_mw) = (country.name(HEAT), mean_mw(country.heat_twh));
        system
            .nodes
            .push(Node::heat(&node, profile(country, HEAT, heat_mw)));
        let (fuel, capacity_mw) = (&case.heat.boiler_fuel, BOILER_MARGIN * heat_mw);
        let boiler = ThermalUnit::new(country.name("boiler"), node, fuel, capacity_mw);
        system
            .units
            .push(boiler.with_efficiency(case.heat.boiler_efficiency));
    }
}

fn add_wind_and_sun(system: &mut System, case: &Case, country: &Country) {
    if country.wind_gw > 0.0 {
        let available = profile(country, WIND, 1e3 * country.wind_gw);
        let wind = Renewable::wind(country.name(WIND), &country.code, available);
        system
            .renewables
            .push(wind.with_variable_cost_eur_per_mwh(case.wind_cost_eur_per_mwh));
    }
    if country.solar_gw > 0.0 {
        let available = profile(country, SUN, 1e3 * country.solar_gw);
        system.renewables.push(Renewable::solar(
            country.name(SUN),
            &country.code,
            available,
        ));
    }
}

fn add_hydro(system: &mut System, case: &Case, country: &Country) {
    let (hydro, node) = (&case.hydro, &country.code);
    let inflow = |share: f64| profile(country, INFLOW, share * mean_mw(country.inflow_twh));
    let (capacity_mw, river_share) = (1e3 * country.hydro_gw, country.run_of_river_share);
    if capacity_mw > 0.0 && river_share > 0.0 {
        let river = Renewable::run_of_river(country.name("rivers"), node, inflow(river_share));
        system
            .renewables
            .push(river.with_capacity_mw(river_share * capacity_mw));
    }
    if capacity_mw > 0.0 && river_share < 1.0 {
        let size_mwh = 1e6 * country.reservoir_twh;
        system.storages.push(
            Storage::new(country.name("reservoir"), node, size_mwh)
                .with_discharge_mw((1.0 - river_share) * capacity_mw)
                .with_inflow_mw(inflow(1.0 - river_share))
                .with_initial_mwh(hydro.initial_share * size_mwh)
                .with_end_target_mwh(hydro.end_target_share * size_mwh)
                .with_end_value_eur_per_mwh(hydro.end_value_eur_per_mwh)
                .with_reserve_share(hydro.reserve_share),
        );
    }
    if country.pumped_gw > 0.0 {
        let power_mw = 1e3 * country.pumped_gw;
        system.storages.push(
            Storage::new(country.name("pumped"), node, hydro.pumped_hours * power_mw)
                .with_charge_mw(power_mw)
                .with_discharge_mw(power_mw)
                .with_charge_efficiency(hydro.pumped_efficiency),
        );
    }
}

/// A country's equal units of one technology, all online at first.
fn group(case: &Case, country: &Country, kind: &Technology) -> Option<ThermalUnit> {
    let total_mw = 1e3 * kind.share * country.thermal_gw.get(&kind.fuel)?;
    if total_mw == 0.0 {
        return None;
    }
    let count = (total_mw / kind.unit_mw).ceil();
    let unit_mw = total_mw / count;
    let mut group = ThermalUnit::new(country.name(&kind.name), &country.code, &kind.fuel, unit_mw)
        .with_count(count as u32)
        .with_initial_online(count as u32)
        .with_efficiency(kind.efficiency)
        .with_no_load_fuel_share(NO_LOAD_FUEL_PER_MIN_LOAD * kind.min_load_share)
        .with_min_load_mw(kind.min_load_share * unit_mw)
        .with_min_up_hours(kind.min_hours)
        .with_min_down_hours(kind.min_hours)
        .with_start_cost_eur(kind.start_eur_per_mw * unit_mw)
        .with_variable_cost_eur_per_mwh(kind.variable_eur_per_mwh)
        .with_reserve_share(kind.reserve_share);
    if kind.cogeneration && country.heat_twh > 0.0 {
        group = group.with_cogeneration(Cogeneration::extraction(
            country.name(HEAT),
            case.heat.heat_per_power,
            case.heat.power_loss_per_heat,
        ));
    }
    Some(group)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::NORDIC;

    #[test]
    fn the_nine_countries_have_the_capacities_of_table_1() {
        let case = Case::parse(NORDIC).unwrap();
        let system = build(&case, &case.select(&["all".into()]).unwrap()).unwrap();
        assert_eq!((system.nodes.len(), system.lines.len()), (18, 15));
        // The sums of the table's columns.
        for (fuel, gw) in [
            ("biomass", 18.8),
            ("nuclear", 11.5),
            ("coal", 62.3),
            ("gas", 43.3),
            ("oil", 2.8),
        ] {
            let groups = system
                .units
                .iter()
                .filter(|unit| unit.fuel == fuel && !unit.node.ends_with(HEAT));
            let mw: f64 = groups
                .map(|unit| unit.capacity_mw * f64::from(unit.count))
                .sum();
            assert!((mw - 1e3 * gw).abs() < 1e-6, "{fuel}: {mw}");
        }
        let reservoirs = system
            .storages
            .iter()
            .filter(|storage| storage.charge_mw == 0.0);
        let rivers_mw = system
            .renewables
            .iter()
            .filter_map(|plant| plant.capacity_mw);
        let hydro_mw: f64 = reservoirs
            .map(|storage| storage.discharge_mw)
            .chain(rivers_mw)
            .sum();
        assert!((hydro_mw - 70_600.0).abs() < 1e-6, "{hydro_mw}");
    }
}
