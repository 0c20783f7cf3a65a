//! Dispatch cases solved on paper.

use unit_commitment::*;
use vre_core::{Series, Step};

use crate::common::*;

#[test]
fn the_merit_order_sets_the_price_and_shortage_is_penalised() {
    // 60·10 + (100·10 + 50·100) + (100·10 + 1000·100 + 20·3000)
    for plan in solve(&with_backup().with_unit(base()), &[60.0, 150.0, 1_120.0]) {
        assert_cost(&plan, 167_600.0);
        assert_all_near(
            &plan.schedule.nodes[0].price_eur_per_mwh,
            &[10.0, 100.0, 3_000.0],
        );
        assert_all_near(&plan.schedule.nodes[0].unserved_mw, &[0.0, 0.0, 20.0]);
        assert_near(plan.totals.costs.unserved_eur, 60_000.0);
        assert_near(plan.totals.thermal_electricity_mwh["cheap"], 260.0);
    }
}

#[test]
fn a_node_without_plant_reports_shortage_and_surplus() {
    let system = System::new()
        .with_node(Node::electricity("bus", "load").with_surplus_penalty_eur_per_mwh(50.0));
    for plan in solve(&system, &[2.0, -4.0]) {
        assert_cost(&plan, 6_200.0);
        assert_near(plan.totals.surplus_mwh, 4.0);
        assert_all_near(&plan.schedule.nodes[0].price_eur_per_mwh, &[3_000.0, -50.0]);
    }
}

#[test]
fn costs_are_split_by_kind() {
    // Fuel: (0.2·100 + 0.8·50) / 0.4 = 150 MWh, and 10 for the start.
    let unit = ThermalUnit::new("coal", "bus", "coal", 100.0)
        .with_efficiency(0.4)
        .with_no_load_fuel_share(0.2)
        .with_variable_cost_eur_per_mwh(2.0)
        .with_start_cost_eur(300.0)
        .with_start_fuel_mwh(10.0);
    let coal = Fuel::new("coal", 8.0).with_co2_t_per_mwh(0.25);
    let system = with_backup()
        .with_co2_price_eur_per_t(20.0)
        .with_fuel(coal)
        .with_unit(unit);
    for plan in solve(&system, &[50.0]) {
        let costs = plan.totals.costs;
        assert_all_near(
            &[
                costs.fuel_eur,
                costs.co2_eur,
                costs.variable_eur,
                costs.start_eur,
            ],
            &[1_280.0, 800.0, 100.0, 300.0],
        );
        assert_near(plan.totals.co2_t, 40.0);
        assert_cost(&plan, 2_480.0);
        // One more MWh burns 0.8 / 0.4 MWh of fuel at 8 + 5.
        assert_near(plan.schedule.nodes[0].price_eur_per_mwh[0], 28.0);
    }
}

#[test]
fn a_line_loses_power_and_congests_in_either_direction() {
    let forward = Line::new("far", "bus", 50.0).with_backward_capacity_mw(5.0);
    let backward = Line::new("bus", "far", 5.0).with_backward_capacity_mw(50.0);
    for line in [forward, backward] {
        let system = with_backup()
            .with_node(Node::electricity("far", 0.0))
            .with_unit(ThermalUnit::new("remote", "far", "cheap", 100.0))
            .with_line(line.with_loss_share(0.2));
        // 25 MW sent bring 20. Then 50 sent bring 40, and the backup gives 20.
        for plan in solve(&system, &[20.0, 60.0]) {
            assert_cost(&plan, 250.0 + 500.0 + 2_000.0);
            assert_near(plan.totals.line_loss_mwh, 15.0);
            assert_all_near(&plan.schedule.nodes[0].price_eur_per_mwh, &[12.5, 100.0]);
            assert_all_near(&plan.schedule.nodes[1].price_eur_per_mwh, &[10.0, 10.0]);
        }
    }
}

#[test]
fn free_energy_is_curtailed_and_not_wasted_in_losses() {
    let system = with_backup()
        .with_node(Node::electricity("far", 0.0).with_surplus_penalty_eur_per_mwh(0.0))
        .with_line(Line::new("bus", "far", 50.0).with_loss_share(0.1))
        .with_renewable(Renewable::wind("park", "bus", 80.0));
    for plan in solve(&system, &[30.0]) {
        assert_near(plan.totals.curtailed_mwh, 50.0);
        assert_near(plan.totals.line_loss_mwh, 0.0);
    }
}

#[test]
fn a_river_spills_what_its_turbines_or_the_load_cannot_take() {
    let system = with_backup()
        .with_renewable(Renewable::run_of_river("rapids", "bus", 50.0).with_capacity_mw(40.0))
        .with_renewable(
            Renewable::solar("roofs", "bus", 10.0).with_variable_cost_eur_per_mwh(-1.0),
        );
    for plan in solve(&system, &[70.0, 25.0, 4.0]) {
        assert_all_near(
            &plan.schedule.renewable("rapids").unwrap().unused_mw,
            &[10.0, 35.0, 50.0],
        );
        let totals = &plan.totals;
        assert_all_near(
            &[
                totals.spilled_mwh,
                totals.curtailed_mwh,
                totals.solar_mwh,
                totals.run_of_river_mwh,
            ],
            &[95.0, 6.0, 24.0, 55.0],
        );
        assert_cost(&plan, 2_000.0 - 24.0);
    }
}

fn with_chp(cogeneration: Cogeneration) -> System {
    with_backup()
        .with_node(Node::heat("town", 60.0))
        .with_unit(ThermalUnit::new("boiler", "town", "dear", 100.0))
        .with_unit(base().with_cogeneration(cogeneration))
}

#[test]
fn a_back_pressure_unit_is_limited_by_the_smaller_demand() {
    // Hour 0: the heat load caps it at 30 MW. Hour 1: the power load caps its heat at 20 MW.
    for plan in solve(
        &with_chp(Cogeneration::back_pressure("town", 2.0)),
        &[50.0, 10.0],
    ) {
        assert_all_near(&plan.schedule.unit("base").unwrap().heat_mw, &[60.0, 20.0]);
        assert_cost(&plan, 300.0 + 2_000.0 + 100.0 + 4_000.0);
        assert_near(plan.totals.thermal_heat_mwh["dear"], 40.0);
        // More heat in hour 0 brings half a MWh of power that displaces the backup.
        assert_all_near(
            &plan.schedule.node("town").unwrap().price_eur_per_mwh,
            &[-45.0, 100.0],
        );
    }
}

#[test]
fn an_extraction_unit_trades_power_for_heat() {
    // 60 MW of heat cost 15 MW of power. At 10 MW of power, the heat is at most 20.
    for plan in solve(
        &with_chp(Cogeneration::extraction("town", 2.0, 0.25)),
        &[50.0, 120.0, 10.0],
    ) {
        let unit = plan.schedule.unit("base").unwrap();
        assert_all_near(&unit.output_mw, &[50.0, 85.0, 10.0]);
        assert_all_near(&unit.heat_mw, &[60.0, 60.0, 20.0]);
        assert_cost(&plan, 650.0 + (1_000.0 + 3_500.0) + (150.0 + 4_000.0));
    }
}

#[test]
fn quarter_hours_scale_energy_and_ramps_but_not_prices() {
    let unit = base().with_ramp_mw_per_hour(40.0).with_initial_load_mw(0.0);
    let actuals = SeriesSet::new().with(
        "load",
        Series::starting_at(hour(0), Step::HOUR, vec![35.0]).unwrap(),
    );
    let params = SchedulerParams::new().with_tree(Tree::new(Step::QUARTER_HOUR, 4));
    for plan in plans(
        &params,
        &with_backup().with_unit(unit),
        &actuals,
        &Climatology::new(),
    ) {
        assert_all_near(&plan.schedule.units[1].output_mw, &[10.0, 20.0, 30.0, 35.0]);
        assert_all_near(
            &plan.schedule.nodes[0].price_eur_per_mwh,
            &[100.0, 100.0, 100.0, 10.0],
        );
        assert_cost(&plan, (95.0 * 10.0 + 45.0 * 100.0) / 4.0);
    }
}
