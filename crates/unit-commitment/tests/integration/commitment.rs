//! Commitment cases solved on paper.

use unit_commitment::*;
use vre_core::Step;

use crate::common::*;

/// `base` with a minimum load of 40 MW.
fn stiff() -> ThermalUnit {
    base().with_min_load_mw(40.0)
}

fn online(schedule: &Schedule) -> &[f64] {
    &schedule.unit("base").unwrap().online
}

#[test]
fn a_start_must_pay_for_itself() {
    // An hour of 50 MW saves 4,500 EUR over the backup.
    let system = with_backup().with_unit(stiff().with_start_cost_eur(5_000.0));
    for plan in solve(&system, &[50.0, 10.0, 50.0, 50.0]) {
        assert_eq!(online(&plan.schedule), [0.0, 0.0, 1.0, 1.0]);
        assert_cost(&plan, 6_000.0 + 5_000.0 + 1_000.0);
    }
}

#[test]
fn relaxed_commitment_starts_part_of_a_unit() {
    let system = with_backup().with_unit(stiff().with_start_cost_eur(5_000.0));
    let params = myopic(1).with_commitment(Commitment::Relaxed);
    for plan in plans(&params, &system, &load(&[20.0]), &Climatology::new()) {
        assert_all_near(online(&plan.schedule), &[0.2]);
        assert_cost(&plan, 1_000.0 + 200.0);
    }
}

#[test]
fn the_branches_are_whole_only_under_full_integer_commitment() {
    // The forecast hour's 20 MW are below the minimum load.
    let actuals = load(&[0.0, 20.0]);
    let tree = Tree::new(Step::HOUR, 1).with_forecast(2, Step::HOUR);
    for (commitment, tree, cost_eur) in [
        (Commitment::Integer, tree.clone(), 2_000.0),
        (Commitment::IntegerWhenRealised, tree.clone(), 200.0),
        (Commitment::Integer, tree.with_commitment_hours(1), 200.0),
    ] {
        let params = SchedulerParams::new()
            .with_tree(tree)
            .with_commitment(commitment);
        for plan in plans(
            &params,
            &with_backup().with_unit(stiff()),
            &actuals,
            &PerfectForesight::new(&actuals),
        ) {
            assert_near(plan.expected_cost_eur, cost_eur);
        }
    }
}

#[test]
fn a_minimum_up_time_skips_a_short_peak() {
    let system = with_backup().with_unit(stiff().with_min_up_hours(2.5));
    for plan in solve(&system, &[50.0, 50.0, 0.0, 50.0, 50.0, 50.0, 0.0]) {
        assert_eq!(online(&plan.schedule), [0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 0.0]);
        assert_cost(&plan, 10_000.0 + 1_500.0);
    }
}

#[test]
fn a_stop_in_the_last_step_holds_for_three_steps_of_the_next_window() {
    let system = with_backup().with_unit(stiff().with_min_down_hours(4.0));
    for run in roll(
        &myopic(4),
        &system,
        &[50.0, 50.0, 50.0, 0.0, 50.0, 50.0, 50.0, 50.0],
    ) {
        assert_eq!(
            online(run.schedule()),
            [1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0]
        );
    }
}

#[test]
fn a_minimum_up_time_outlasts_several_windows() {
    let system = with_backup().with_unit(stiff().with_min_up_hours(5.0));
    for run in roll(
        &myopic(2),
        &system,
        &[0.0, 50.0, 30.0, 30.0, 30.0, 30.0, 30.0, 30.0],
    ) {
        assert_eq!(
            online(run.schedule()),
            [0.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0]
        );
        assert_near(run.totals().surplus_mwh, 40.0);
    }
}

#[test]
fn the_initial_state_binds_across_windows() {
    // One unit has been on for an hour and the other off.
    let unit = stiff()
        .with_count(2)
        .with_min_up_hours(3.0)
        .with_min_down_hours(5.0);
    let system = with_backup().with_unit(unit.with_initial_online(1).with_initial_state_hours(1.0));
    for run in roll(
        &myopic(1),
        &system,
        &[0.0, 0.0, 0.0, 150.0, 150.0, 150.0, 150.0, 150.0],
    ) {
        assert_eq!(
            online(run.schedule()),
            [1.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0, 2.0]
        );
    }
}

#[test]
fn ramps_limit_starts_stops_and_changes() {
    // It starts at its minimum, gains 25 MW an hour, and must be back at 40 before it stops.
    let system = with_backup().with_unit(stiff().with_ramp_mw_per_hour(25.0));
    for plan in solve(&system, &[100.0, 100.0, 100.0, 100.0, 100.0, 0.0]) {
        assert_all_near(
            &plan.schedule.units[1].output_mw,
            &[40.0, 65.0, 90.0, 65.0, 40.0, 0.0],
        );
    }
}

#[test]
fn ramps_carry_from_window_to_window() {
    let system = with_backup().with_unit(stiff().with_ramp_mw_per_hour(25.0));
    for run in roll(&myopic(1), &system, &[100.0, 100.0, 100.0, 50.0]) {
        assert_all_near(
            &run.schedule().units[1].output_mw,
            &[40.0, 65.0, 90.0, 65.0],
        );
    }
}

#[test]
fn ramps_and_minimum_times_count_hours_in_long_steps() {
    let tree = Tree::new(Step::HOUR, 1).with_forecast(7, Step::from_minutes(180).unwrap());
    let params = SchedulerParams::new()
        .with_tree(tree)
        .with_commitment(Commitment::Integer);
    let expected_costs = |unit: ThermalUnit, load_mw: &[f64]| {
        let actuals = load(load_mw);
        let plans = plans(
            &params,
            &with_backup().with_unit(unit),
            &actuals,
            &PerfectForesight::new(&actuals),
        );
        plans.into_iter().map(|plan| plan.expected_cost_eur)
    };
    // The middles are 2 and 3 hours apart: 10, 30 and 60 MW give 280 of the 700 MWh.
    for cost_eur in expected_costs(
        base().with_ramp_mw_per_hour(10.0).with_initial_load_mw(0.0),
        &[100.0; 7],
    ) {
        assert_near(cost_eur, 2_800.0 + 42_000.0);
    }
    // Four hours of load suit a minimum up time of 4 hours, but not one of 5.
    for (min_up_hours, expected) in [(4.0, 2_000.0), (5.0, 20_000.0)] {
        for cost_eur in expected_costs(
            stiff().with_min_up_hours(min_up_hours),
            &[50.0, 50.0, 50.0, 50.0, 0.0, 0.0, 0.0],
        ) {
            assert_near(cost_eur, expected);
        }
    }
}

#[test]
fn an_empty_group_and_a_unit_without_capacity_do_nothing() {
    let system = with_backup()
        .with_unit(stiff().with_count(0))
        .with_unit(ThermalUnit::new("none", "bus", "cheap", 0.0).with_start_cost_eur(1.0));
    for plan in solve(&system, &[50.0]) {
        assert_cost(&plan, 5_000.0);
    }
}
