//! Storage, tree and water-value cases solved on paper.

use unit_commitment::*;
use vre_core::Step;

use crate::common::*;

fn lake(initial_mwh: f64) -> Storage {
    Storage::new("lake", "bus", 100.0)
        .with_discharge_mw(100.0)
        .with_initial_mwh(initial_mwh)
}

#[test]
fn water_without_a_use_in_one_window_is_kept_for_the_next() {
    // 50 MWh, all there at the start or partly flowing in.
    for storage in [lake(50.0), lake(10.0).with_inflow_mw(20.0)] {
        for run in roll(
            &myopic(1),
            &with_backup().with_storage(storage),
            &[10.0, 40.0],
        ) {
            assert_near(run.totals().spilled_mwh, 0.0);
            assert_all_near(&run.schedule().units[0].output_mw, &[0.0, 0.0]);
        }
    }
}

#[test]
fn a_full_reservoir_spills_only_the_excess() {
    for plan in solve(
        &with_backup().with_storage(lake(90.0).with_inflow_mw(30.0)),
        &[10.0, 10.0],
    ) {
        assert_near(plan.totals.spilled_mwh, 30.0);
        assert_near(plan.totals.stored_mwh, 100.0);
    }
}

#[test]
fn a_battery_shifts_energy_with_its_losses() {
    // 50 MW drawn store 40 MWh, 30 are left an hour later, and they deliver 15.
    let battery = Storage::new("battery", "bus", 100.0)
        .with_charge_mw(50.0)
        .with_discharge_mw(50.0)
        .with_charge_efficiency(0.8)
        .with_self_discharge_per_hour(0.25)
        .with_discharge_efficiency(0.5)
        .with_variable_cost_eur_per_mwh(4.0);
    for plan in solve(
        &with_backup().with_unit(base()).with_storage(battery),
        &[0.0, 150.0],
    ) {
        let done = plan.schedule.storage("battery").unwrap();
        assert_all_near(&done.level_mwh, &[40.0, 0.0]);
        assert_all_near(&done.value_eur_per_mwh, &[0.75 * 48.0, 0.5 * (100.0 - 4.0)]);
        assert_all_near(
            &[plan.totals.charged_mwh, plan.totals.discharged_mwh],
            &[50.0, 15.0],
        );
        assert_cost(&plan, 1_500.0 + 3_500.0 + 60.0);
    }
}

fn three_loads(weights: &[f64], loads_mw: [f64; 3], tail_mw: f64) -> IssuedForecasts {
    let climatology = Climatology::new()
        .with_monthly_means("load", [tail_mw; 12])
        .unwrap();
    let paths = loads_mw.map(|load_mw| hourly(&[f64::NAN, load_mw]));
    IssuedForecasts::new(weights, climatology)
        .unwrap()
        .with_issue("load", hour(0), paths.to_vec())
        .unwrap()
}

#[test]
fn water_is_kept_for_a_branch_if_its_weight_justifies_it() {
    // Water saves 10 now. Next hour it saves 100 in the high branch alone, for the first 30 MWh.
    let system = with_backup().with_unit(base()).with_storage(lake(50.0));
    let params =
        SchedulerParams::new().with_tree(Tree::new(Step::HOUR, 1).with_forecast(2, Step::HOUR));
    for (weights, kept_mwh, cost_eur) in [
        (THREE_BRANCH_WEIGHTS, 30.0, 600.0 + 0.2 * 1_000.0),
        ([45.0, 50.0, 5.0], 0.0, 300.0 + 0.05 * 4_000.0),
        ([1.0, 1.0, 0.0], 0.0, 300.0),
    ] {
        for plan in plans(
            &params,
            &system,
            &load(&[80.0]),
            &three_loads(&weights, [0.0, 0.0, 130.0], 0.0),
        ) {
            assert_near(plan.totals.stored_mwh, kept_mwh);
            assert_near(plan.expected_cost_eur, cost_eur);
        }
    }
}

#[test]
fn the_tail_gives_water_its_value() {
    // The tail needs 240 MWh of backup, so all 50 MWh wait for it in every branch.
    let system = with_backup().with_unit(base()).with_storage(lake(50.0));
    let tree = Tree::new(Step::HOUR, 1)
        .with_forecast(2, Step::HOUR)
        .with_tail(26, Step::DAY);
    let forecasts = three_loads(&THREE_BRANCH_WEIGHTS, [10.0, 20.0, 60.0], 110.0);
    for plan in plans(
        &SchedulerParams::new().with_tree(tree),
        &system,
        &load(&[80.0]),
        &forecasts,
    ) {
        assert_near(plan.totals.stored_mwh, 50.0);
        assert_near(plan.schedule.storages[0].value_eur_per_mwh[0], 100.0);
        assert_near(plan.expected_cost_eur, 800.0 + 260.0 + 24_000.0 + 19_000.0);
    }
}

#[test]
fn an_end_value_is_paid_up_to_the_target() {
    let valued = lake(50.0).with_end_value_eur_per_mwh(40.0);
    for (storage, kept_mwh) in [
        (valued.clone(), 50.0),
        (valued.with_end_target_mwh(20.0), 20.0),
    ] {
        for plan in solve(
            &with_backup().with_unit(base()).with_storage(storage),
            &[80.0],
        ) {
            assert_near(plan.totals.stored_mwh, kept_mwh);
            assert_near(
                plan.expected_cost_eur,
                10.0 * (30.0 + kept_mwh) - 40.0 * kept_mwh,
            );
        }
    }
}

#[test]
fn the_cost_to_go_charges_a_run_for_the_water_that_it_used() {
    let system = with_backup().with_unit(base()).with_storage(lake(50.0));
    let climatology = Climatology::new()
        .with_monthly_means("load", [110.0; 12])
        .unwrap();
    let actuals = load(&[80.0]);
    for solver in solvers() {
        let tree = Tree::new(Step::HOUR, 1).with_tail(24, Step::DAY);
        let prudent = SchedulerParams::new()
            .with_tree(tree)
            .with_solver(solver)
            .fit(&system)
            .unwrap();
        let hasty = myopic(1).with_solver(solver).fit(&system).unwrap();
        // The day ahead costs 24,000 for the base unit, and 100 for each MWh of 240 not in store.
        for (scheduler, spent_eur, to_go_eur) in
            [(&prudent, 800.0, 43_000.0), (&hasty, 300.0, 48_000.0)]
        {
            let run = scheduler
                .run(&actuals, &climatology, hour(0), hour(1))
                .unwrap();
            assert_near(run.totals().costs.total_eur(), spent_eur);
            assert_near(
                prudent.cost_to_go_eur(&run, &climatology).unwrap(),
                to_go_eur,
            );
        }
    }
}
