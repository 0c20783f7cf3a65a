//! Laws that every rolling run obeys.

use std::sync::Mutex;

use unit_commitment::*;
use vre_core::Timestamp;

use crate::common::*;

fn full_run(params: &SchedulerParams, phase: f64, actuals: &SeriesSet, hours: i64) -> Run {
    let scheduler = params.fit(&full_system()).unwrap();
    scheduler
        .run(actuals, &daily_forecasts(phase, 4), hour(0), hour(hours))
        .unwrap()
}

fn value_at(profile: &Profile, actuals: &SeriesSet, step: usize) -> f64 {
    match profile {
        Profile::Constant(value) => *value,
        Profile::Series { name, scale, .. } => scale * actuals.get(name).unwrap().values()[step],
        _ => unreachable!(),
    }
}

/// Supply less demand at a node, worked out from the system, the data and the schedule.
fn imbalance_mw(
    system: &System,
    actuals: &SeriesSet,
    schedule: &Schedule,
    node: &Node,
    step: usize,
) -> f64 {
    let here = |name: &String, power_mw: f64| if *name == node.name { power_mw } else { 0.0 };
    let slack = schedule.node(&node.name).unwrap();
    let mut sum =
        slack.unserved_mw[step] - slack.surplus_mw[step] - value_at(&node.demand_mw, actuals, step);
    for (unit, done) in system.units.iter().zip(&schedule.units) {
        sum += here(&unit.node, done.output_mw[step]);
        sum += unit
            .cogeneration
            .as_ref()
            .map_or(0.0, |heat| here(&heat.node, done.heat_mw[step]));
    }
    for (plant, done) in system.renewables.iter().zip(&schedule.renewables) {
        sum += here(
            &plant.node,
            value_at(&plant.available_mw, actuals, step) - done.unused_mw[step],
        );
    }
    for (storage, done) in system.storages.iter().zip(&schedule.storages) {
        sum += here(
            &storage.node,
            done.discharge_mw[step] - done.charge_mw[step],
        );
    }
    for line in &system.lines {
        let done = schedule.line(&line.name).unwrap();
        let (forward, backward, kept) = (
            done.forward_mw[step],
            done.backward_mw[step],
            1.0 - line.loss_share,
        );
        sum +=
            here(&line.from, kept * backward - forward) + here(&line.to, kept * forward - backward);
    }
    sum
}

fn assert_storage_balanced(storage: &Storage, actuals: &SeriesSet, done: &StorageSchedule) {
    let mut level_mwh = storage.initial_mwh;
    for step in 0..done.level_mwh.len() {
        level_mwh *= 1.0 - storage.self_discharge_per_hour;
        level_mwh += value_at(&storage.inflow_mw, actuals, step) - done.spill_mw[step];
        level_mwh += storage.charge_efficiency * done.charge_mw[step]
            - done.discharge_mw[step] / storage.discharge_efficiency;
        assert!((level_mwh - done.level_mwh[step]).abs() < 1e-6);
        assert!((0.0..=storage.capacity_mwh).contains(&done.level_mwh[step]));
    }
}

/// The coal units of [`full_system`]: 25 to 60 MW, up for 8 hours and down for 5.
fn assert_coal_within_limits(done: &UnitSchedule) {
    let before = |step: usize| {
        step.checked_sub(1)
            .map_or(1.0, |before| done.online[before])
    };
    for (step, &online) in done.online.iter().enumerate() {
        assert!((25.0 * online - 1e-6..=60.0 * online + 1e-6).contains(&done.output_mw[step]));
        let starts: f64 = done.starts[step.saturating_sub(7)..=step].iter().sum();
        let stops: f64 = (step.saturating_sub(4)..=step)
            .map(|at| before(at) + done.starts[at] - done.online[at])
            .sum();
        assert!(
            starts <= online + 1e-6 && stops <= 3.0 - online + 1e-6,
            "step {step}"
        );
    }
    assert!(done.starts.iter().sum::<f64>() > 1.0);
}

#[test]
fn energy_balances_at_every_node_and_step() {
    let system = full_system();
    let cases = [
        (Commitment::IntegerWhenRealised, 0.0),
        (Commitment::IntegerWhenRealised, 2.0),
        (Commitment::Relaxed, 4.0),
    ];
    for (solver, (commitment, phase)) in
        solvers().flat_map(|solver| cases.map(|case| (solver, case)))
    {
        // The weather is not what was forecast, and the run ends inside a window.
        let actuals = weather(phase + 0.4, 75, |_, value| value);
        let run = full_run(
            &small_tree().with_solver(solver).with_commitment(commitment),
            phase,
            &actuals,
            75,
        );
        let schedule = run.schedule();
        assert_eq!(
            (run.window_count(), schedule.axis.len(), run.time()),
            (13, 75, hour(75))
        );
        for (node, step) in system
            .nodes
            .iter()
            .flat_map(|node| (0..75).map(move |step| (node, step)))
        {
            let imbalance = imbalance_mw(&system, &actuals, schedule, node, step);
            assert!(
                imbalance.abs() < 1e-6,
                "{} in step {step}: {imbalance}",
                node.name
            );
        }
        for (storage, done) in system.storages.iter().zip(&schedule.storages) {
            assert_storage_balanced(storage, &actuals, done);
        }
        assert_coal_within_limits(&schedule.units[0]);
    }
}

#[test]
fn nothing_beyond_the_realised_hours_is_seen() {
    for solver in solvers() {
        let params = small_tree().with_solver(solver);
        let run = |changed_from: usize, changed: f64| {
            let actuals = weather(
                1.0,
                96,
                |at, value| if at < changed_from { value } else { changed },
            );
            full_run(&params, 1.0, &actuals, 18)
        };
        let undisturbed = run(96, 0.0);
        assert_eq!(run(18, 1.0), undisturbed);
        assert_eq!(run(18, f64::NAN), undisturbed);
        // The last realised hour is seen.
        assert_ne!(run(17, 1.0), undisturbed);
    }
}

#[test]
fn a_forecast_is_not_used_before_it_is_issued() {
    let actuals = weather(1.0, 24, |_, value| value);
    let scheduler = small_tree().fit(&full_system()).unwrap();
    let run = |forecasts: &IssuedForecasts| {
        scheduler
            .run(&actuals, forecasts, hour(0), hour(18))
            .unwrap()
    };
    let with_calm = |issued: Timestamp| {
        daily_forecasts(1.0, 1)
            .with_issue("wind", issued, vec![hourly(&[0.0; 60])])
            .unwrap()
    };
    // The last window starts at hour 12.
    assert_eq!(run(&with_calm(hour(13))), run(&daily_forecasts(1.0, 1)));
    assert_ne!(run(&with_calm(hour(12))), run(&daily_forecasts(1.0, 1)));
}

#[test]
fn a_run_stopped_by_missing_data_goes_on_as_if_unbroken() {
    let (actuals, forecasts) = (weather(0.0, 30, |_, value| value), daily_forecasts(0.0, 4));
    let with_gap = weather(0.0, 30, |at, value| if at == 20 { f64::NAN } else { value });
    let mut run = small_tree()
        .fit(&full_system())
        .unwrap()
        .start(hour(0))
        .unwrap();
    let error = run
        .advance(&with_gap, &forecasts, hour(30))
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("window from 2030-01-01T18:00:00Z") && error.contains("index 20"),
        "{error}"
    );
    assert_eq!(run.time(), hour(18));

    let reports = Mutex::new(Vec::new());
    let report = |progress: vre_core::Progress| {
        reports
            .lock()
            .unwrap()
            .push((progress.done, progress.total))
    };
    run.advance_with_progress(&actuals, &forecasts, hour(30), report)
        .unwrap();
    assert_eq!(reports.into_inner().unwrap(), [(1, 2), (2, 2)]);
    assert_eq!(run, full_run(&small_tree(), 0.0, &actuals, 30));
}

#[cfg(feature = "serde")]
#[test]
fn a_run_saved_and_resumed_after_every_window_equals_an_unbroken_one() {
    let (actuals, forecasts) = (weather(0.3, 48, |_, value| value), daily_forecasts(0.0, 4));
    for solver in solvers() {
        for commitment in [Commitment::IntegerWhenRealised, Commitment::Relaxed] {
            let params = small_tree().with_solver(solver).with_commitment(commitment);
            let mut run = params.fit(&full_system()).unwrap().start(hour(0)).unwrap();
            for window in 1..=8 {
                run = serde_json::from_str(&serde_json::to_string(&run).unwrap()).unwrap();
                run.advance(&actuals, &forecasts, hour(6 * window)).unwrap();
            }
            assert_eq!(run, full_run(&params, 0.0, &actuals, 48));
        }
    }
}

#[cfg(feature = "highs")]
#[test]
fn the_solvers_agree_on_the_full_tree() {
    let params = SchedulerParams::new().with_commitment(Commitment::Relaxed);
    let plans = plans(
        &params,
        &full_system(),
        &weather(0.3, 6, |_, value| value),
        &daily_forecasts(0.0, 1),
    );
    assert!((plans[0].expected_cost_eur / plans[1].expected_cost_eur - 1.0).abs() < 1e-8);
}

#[test]
fn the_default_solver_does_not_depend_on_features() {
    assert_eq!(
        SchedulerParams::new(),
        SchedulerParams::new().with_solver(Solver::Microlp)
    );
}

#[test]
fn schedulers_and_runs_can_be_shared_between_threads() {
    let (scheduler, actuals) = (myopic(1).fit(&with_backup()).unwrap(), load(&[3.0]));
    let work = || scheduler.run(&actuals, &Climatology::new(), hour(0), hour(1));
    let run = std::thread::scope(|scope| scope.spawn(work).join().unwrap()).unwrap();
    assert_near(run.totals().costs.fuel_eur, 300.0);
}
