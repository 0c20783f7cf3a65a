//! Reserve cases solved on paper.

use unit_commitment::*;
use vre_core::Step;

use crate::common::*;

fn up(name: &str, required_mw: f64) -> Reserve {
    Reserve::up(name, ["bus"], required_mw)
}

fn down(required_mw: f64) -> Reserve {
    Reserve::down("down", ["bus"], required_mw)
}

#[track_caller]
fn assert_shortfall(system: &System, load_mw: f64, shortfall_mwh: f64) {
    for plan in solve(system, &[load_mw]) {
        assert_near(plan.totals.reserve_shortfall_mwh, shortfall_mwh);
        assert_near(plan.totals.costs.total_eur(), plan.expected_cost_eur);
    }
}

#[test]
fn a_reserve_series_holds_back_the_cheap_unit_at_its_opportunity_cost() {
    let system = with_backup()
        .with_unit(base().with_reserve_share(1.0))
        .with_reserve(Reserve::up("up", ["bus"], "need"));
    let actuals = load(&[95.0, 95.0]).with("need", hourly(&[2.0, 20.0]));
    for plan in plans(&myopic(2), &system, &actuals, &Climatology::new()) {
        assert_all_near(&plan.schedule.units[1].output_mw, &[95.0, 80.0]);
        assert_all_near(
            &plan.schedule.reserve("up").unwrap().price_eur_per_mwh,
            &[0.0, 90.0],
        );
        assert_cost(&plan, 950.0 + 800.0 + 1_500.0);
    }
}

#[test]
fn only_online_units_hold_reserve_and_only_their_share() {
    // 50 MW of load keep one of three units online, which may hold 10 MW.
    let unit = base()
        .with_count(3)
        .with_min_load_mw(40.0)
        .with_reserve_share(0.1);
    assert_shortfall(
        &with_backup().with_unit(unit).with_reserve(up("up", 25.0)),
        50.0,
        15.0,
    );
}

#[test]
fn a_megawatt_serves_one_reserve_only() {
    let two_needs = with_backup()
        .with_reserve(up("fast", 20.0))
        .with_reserve(up("slow", 20.0));
    assert_shortfall(
        &two_needs.clone().with_unit(base().with_reserve_share(0.3)),
        10.0,
        10.0,
    );
    let lake = Storage::new("lake", "bus", 500.0)
        .with_discharge_mw(100.0)
        .with_initial_mwh(500.0);
    assert_shortfall(
        &two_needs.with_storage(lake.with_reserve_share(0.3)),
        10.0,
        10.0,
    );
}

#[test]
fn downward_reserve_ends_at_the_minimum_load() {
    let unit = base().with_min_load_mw(40.0).with_reserve_share(1.0);
    assert_shortfall(
        &with_backup().with_unit(unit).with_reserve(down(25.0)),
        50.0,
        15.0,
    );
}

#[test]
fn a_battery_needs_content_and_room_for_the_whole_duration() {
    let battery = Storage::new("battery", "bus", 30.0)
        .with_discharge_mw(50.0)
        .with_reserve_share(1.0)
        .with_initial_mwh(20.0);
    // 20 MWh deliver 16, which last two hours at 8 MW.
    let system = with_backup().with_storage(battery.clone().with_discharge_efficiency(0.8));
    assert_shortfall(
        &system.with_reserve(up("up", 25.0).with_duration_hours(2.0)),
        0.0,
        17.0,
    );
    // 10 MWh of room take 5 MW for two hours.
    let system = with_backup().with_storage(battery.with_charge_mw(50.0));
    assert_shortfall(
        &system.with_reserve(down(25.0).with_duration_hours(2.0)),
        0.0,
        20.0,
    );
}

#[test]
fn reserves_can_be_left_out_of_far_steps() {
    // Holding 20 MW costs 1,800 EUR in each hour that has the requirement.
    let system = with_backup()
        .with_unit(base().with_reserve_share(1.0))
        .with_reserve(up("up", 20.0));
    let actuals = load(&[100.0; 4]);
    let tree = Tree::new(Step::HOUR, 1)
        .with_forecast(3, Step::HOUR)
        .with_tail(4, Step::HOUR);
    for (tree, hours) in [
        (tree.clone(), 3.0),
        (tree.clone().with_reserve_hours(2), 2.0),
        (tree.with_reserve_hours(0), 1.0),
    ] {
        for plan in plans(
            &SchedulerParams::new().with_tree(tree),
            &system,
            &actuals,
            &PerfectForesight::new(&actuals),
        ) {
            assert_near(plan.expected_cost_eur, 4_000.0 + 1_800.0 * hours);
        }
    }
}
