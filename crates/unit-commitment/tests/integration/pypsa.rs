//! The optimal cost against PyPSA's, from tests/reference/pypsa_commitment.py.

use std::collections::BTreeMap;

use serde_json::Value;
use unit_commitment::*;

use crate::common::*;

fn system() -> System {
    let coal = ThermalUnit::new("coal", "south", "coal", 200.0)
        .with_efficiency(0.4)
        .with_no_load_fuel_share(0.1)
        .with_min_load_mw(80.0)
        .with_variable_cost_eur_per_mwh(3.0)
        .with_start_cost_eur(2_000.0)
        .with_start_fuel_mwh(50.0)
        .with_min_up_hours(6.0)
        .with_min_down_hours(4.0)
        .with_ramp_mw_per_hour(30.0)
        .with_initial_state_hours(2.0);
    let gas = ThermalUnit::new("gas", "south", "gas", 80.0)
        .with_count(2)
        .with_efficiency(0.5)
        .with_min_load_mw(40.0)
        .with_start_cost_eur(400.0)
        .with_min_up_hours(4.0)
        .with_min_down_hours(3.0)
        .with_initial_online(1)
        .with_initial_state_hours(1.0);
    let chp = ThermalUnit::new("chp", "east", "wood", 50.0)
        .with_efficiency(0.3)
        .with_min_load_mw(25.0)
        .with_start_cost_eur(300.0)
        .with_cogeneration(Cogeneration::back_pressure("town", 2.0));
    let lake = Storage::new("lake", "north", 600.0)
        .with_discharge_mw(140.0)
        .with_discharge_efficiency(0.95)
        .with_inflow_mw("inflow")
        .with_initial_mwh(500.0)
        .with_variable_cost_eur_per_mwh(0.5);
    let battery = Storage::new("battery", "south", 90.0)
        .with_discharge_mw(30.0)
        .with_charge_mw(30.0)
        .with_charge_efficiency(0.9)
        .with_discharge_efficiency(0.92)
        .with_self_discharge_per_hour(0.01);
    let nodes = ["north", "south", "east"].map(|name| Node::electricity(name, name));
    nodes
        .into_iter()
        .fold(System::new(), System::with_node)
        .with_node(Node::heat("town", "town"))
        .with_line(
            Line::new("north", "south", 60.0)
                .with_backward_capacity_mw(40.0)
                .with_loss_share(0.02),
        )
        .with_line(Line::new("south", "east", 50.0).with_loss_share(0.01))
        .with_line(Line::new("north", "east", 30.0))
        .with_co2_price_eur_per_t(30.0)
        .with_fuel(Fuel::new("coal", 9.0).with_co2_t_per_mwh(0.34))
        .with_fuel(Fuel::new("gas", 25.0).with_co2_t_per_mwh(0.2))
        .with_fuel(Fuel::new("oil", 55.0).with_co2_t_per_mwh(0.27))
        .with_fuel(Fuel::new("wood", 20.0))
        .with_unit(coal)
        .with_unit(gas)
        .with_unit(chp)
        .with_unit(ThermalUnit::new("oil", "south", "oil", 400.0).with_efficiency(0.35))
        .with_unit(ThermalUnit::new("boiler", "town", "gas", 150.0).with_efficiency(0.9))
        .with_renewable(
            Renewable::wind("wind", "east", Profile::scaled("wind", 160.0))
                .with_variable_cost_eur_per_mwh(1.0),
        )
        .with_storage(lake)
        .with_storage(battery)
}

#[test]
fn four_nodes_with_storage_and_commitment_cost_what_pypsa_finds() {
    let reference: Value = serde_json::from_str(include_str!("../fixtures/pypsa.json")).unwrap();
    let cases = reference["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 5);
    for case in cases {
        let series: BTreeMap<String, Vec<f64>> =
            serde_json::from_value(case["series"].clone()).unwrap();
        let hours = series["wind"].len();
        let actuals = series
            .iter()
            .map(|(name, values)| (name, hourly(values)))
            .collect();
        let cost_eur = case["cost_eur"].as_f64().unwrap();
        // microlp needs seconds for a day's commitment, so it gets the short cases only.
        for solver in solvers().filter(|&solver| solver == Solver::Highs || hours < 24) {
            let plan = |commitment| {
                let params = myopic(hours)
                    .with_solver(solver)
                    .with_relative_gap(0.0)
                    .with_commitment(commitment);
                params
                    .fit(&system())
                    .unwrap()
                    .plan(&actuals, &Climatology::new(), hour(0))
                    .unwrap()
            };
            assert_cost(&plan(Commitment::Integer), cost_eur);
            // The case does test the commitment: relaxing it gives another cost.
            assert!(plan(Commitment::Relaxed).expected_cost_eur < cost_eur - 1.0);
        }
    }
}
