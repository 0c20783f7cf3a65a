//! Bad input is refused with its cause.

use unit_commitment::*;
use vre_core::{Step, Timestamp};

use crate::common::*;

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn a_bad_system_names_the_part_and_the_field() {
    let unit = |unit| with_backup().with_unit(unit);
    let storage = |storage| with_backup().with_storage(storage);
    let lake = || Storage::new("lake", "bus", 10.0);
    let with_town = || with_backup().with_node(Node::heat("town", 1.0));
    for (system, words) in [
        (System::new(), "`nodes` is empty"),
        (
            with_backup().with_co2_price_eur_per_t(f64::INFINITY),
            "`co2_price_eur_per_t` is inf",
        ),
        (
            unit(base().with_efficiency(f64::NAN)),
            "unit `base`: `efficiency` is NaN",
        ),
        (
            unit(base().with_min_load_mw(101.0)),
            "`min_load_mw` is 101, but must be from 0 to 100",
        ),
        (unit(base().with_initial_online(2)), "`initial_online` is 2"),
        (
            unit(base().with_min_load_mw(1.0).with_initial_load_mw(5.0)),
            "`initial_load_mw` is 5",
        ),
        (unit(base().with_start_cost_eur(1e13)), "`start_cost_eur`"),
        (
            unit(base()).with_unit(base()),
            "unit `base`: the name is used twice",
        ),
        (
            unit(ThermalUnit::new("x", "bus", "peat", 1.0)),
            "unit `x`: there is no fuel `peat`",
        ),
        (
            unit(base().with_cogeneration(Cogeneration::back_pressure("bus", 1.0))),
            "to a heat node",
        ),
        (
            storage(lake().with_initial_mwh(11.0)),
            "storage `lake`: `initial_mwh` is 11",
        ),
        (storage(lake().with_inflow_mw(-1.0)), "`inflow_mw` is -1"),
        (
            storage(lake().with_end_target_mwh(5.0)),
            "for an end target",
        ),
        (
            with_backup().with_renewable(Renewable::wind("park", "sea", 1.0)),
            "there is no node `sea`",
        ),
        (
            with_backup().with_line(Line::new("bus", "bus", 1.0)),
            "both ends",
        ),
        (
            with_town().with_line(Line::new("bus", "town", 1.0).with_name("pipe")),
            "line `pipe`: its ends have different",
        ),
        (
            with_backup().with_reserve(Reserve::up("up", ["bus"], 1.0)),
            "`reserve_share` above 0",
        ),
        (
            with_backup().with_reserve(Reserve::up("up", ["bus", "bus"], 1.0)),
            "listed twice",
        ),
    ] {
        assert_refused(system.validate(), words);
        assert_refused(SchedulerParams::new().fit(&system), words);
    }
}

#[test]
fn bad_options_are_refused() {
    let tree = |tree| SchedulerParams::new().with_tree(tree);
    let six_hours = || Tree::new(Step::HOUR, 6);
    for (params, words) in [
        (myopic(0), "`realised_steps` is 0"),
        (myopic(usize::MAX), "`realised_steps`"),
        (
            tree(six_hours().with_forecast(6, Step::HOUR)),
            "beyond hour 6",
        ),
        (
            tree(
                six_hours()
                    .with_forecast(48, Step::HOUR)
                    .with_tail(24, Step::DAY),
            ),
            "beyond hour 48",
        ),
        (
            tree(six_hours().with_forecast(9, Step::QUARTER_HOUR)),
            "not a whole multiple",
        ),
        (
            tree(Tree::extended(u32::MAX, Step::DAY)),
            "steps in the tree",
        ),
        (
            myopic(1).with_relative_gap(f64::NAN),
            "`relative_gap` is NaN",
        ),
        (
            myopic(1).with_time_limit_seconds(5.0),
            "cannot be interrupted",
        ),
    ] {
        assert_refused(params.fit(&with_backup()), words);
    }
}

#[test]
fn bad_series_and_times_are_refused() {
    let system = with_backup().with_renewable(Renewable::wind("park", "bus", "wind"));
    let scheduler = myopic(2).fit(&system).unwrap();
    let run = |actuals: &SeriesSet, to| scheduler.run(actuals, &Climatology::new(), hour(0), to);
    let with_wind = |wind: &[f64]| load(&[1.0, 1.0]).with("wind", hourly(wind));
    assert_refused(
        run(&load(&[1.0, 1.0]), hour(2)),
        "there is no series `wind`",
    );
    assert_refused(run(&with_wind(&[1.0, -1.0]), hour(2)), "index 1 is -1");
    assert_refused(run(&with_wind(&[1.0, 1e300]), hour(2)), "the series `wind`");
    assert_refused(
        run(&with_wind(&[1.0, 1.0]), hour(9_000_000)),
        "do not cover",
    );
    assert_refused(run(&with_wind(&[1.0, 1.0]), hour(-1)), "before the start");
    assert_refused(
        run(
            &with_wind(&[1.0, 1.0]),
            "2030-01-01T00:30Z".parse().unwrap(),
        ),
        "whole number of steps",
    );
}

struct Fixed {
    weights: Vec<f64>,
    means: Vec<f64>,
}

impl Forecaster for Fixed {
    fn weights(&self) -> &[f64] {
        &self.weights
    }

    fn forecast(
        &self,
        _: &str,
        _: usize,
        _: Timestamp,
        _: &[Period],
    ) -> vre_core::Result<Vec<f64>> {
        Ok(self.means.clone())
    }

    fn climatology(&self, _: &str, _: &[Period]) -> vre_core::Result<Vec<f64>> {
        Err(vre_core::Error::model("no normals"))
    }
}

#[test]
fn a_forecaster_is_not_trusted() {
    let tree = Tree::new(Step::HOUR, 1)
        .with_forecast(2, Step::HOUR)
        .with_tail(3, Step::HOUR);
    let scheduler = SchedulerParams::new()
        .with_tree(tree)
        .fit(&with_backup())
        .unwrap();
    for (weights, means, words) in [
        (vec![], vec![1.0], "`weights` is empty"),
        (vec![1.0, -1.0], vec![1.0], "`weights` at index 1"),
        (vec![1.0], vec![1.0, 1.0], "has 2 values where 1"),
        (vec![1.0], vec![f64::NAN], "forecast of the series `load`"),
        (vec![1.0], vec![1.0], "no normals"),
    ] {
        assert_refused(
            scheduler.plan(&load(&[1.0]), &Fixed { weights, means }, hour(0)),
            words,
        );
    }
}

#[test]
fn an_absurd_window_is_refused_before_it_is_built() {
    let system = with_backup().with_unit(base().with_min_up_hours(1e5));
    let scheduler = myopic(100_000).fit(&system).unwrap();
    assert_refused(
        scheduler.plan(&load(&[1.0]), &Climatology::new(), hour(0)),
        "matrix entries",
    );
}

#[test]
fn a_failed_solve_stops_the_run_and_names_its_window() {
    let system = with_backup().with_unit(base().with_min_load_mw(10.0));
    let (actuals, forecaster) = (load(&[50.0; 9]), Climatology::new());
    let mut run = myopic(4)
        .with_microlp_integer_limit(3)
        .fit(&system)
        .unwrap()
        .start(hour(0))
        .unwrap();
    run.advance(&actuals, &forecaster, hour(3)).unwrap();
    let before = run.clone();
    let failure = run.advance(&actuals, &forecaster, hour(9));
    assert_refused(
        failure,
        "window 1, from 2030-01-01T03:00:00Z, was not solved: its 4 integer variables",
    );
    assert_eq!(run, before);
}

#[test]
fn the_cost_to_go_needs_the_same_system_and_something_ahead() {
    let scheduler = myopic(1).fit(&with_backup()).unwrap();
    let run = scheduler.start(hour(0)).unwrap();
    assert_refused(
        scheduler.cost_to_go_eur(&run, &Climatology::new()),
        "`steps in the window` is empty",
    );
    let other = small_tree().fit(&full_system()).unwrap();
    assert_refused(
        other.cost_to_go_eur(&run, &Climatology::new()),
        "another system",
    );
}

#[cfg(not(feature = "highs"))]
#[test]
fn an_absent_solver_is_not_replaced_by_another() {
    assert_refused(
        myopic(1).with_solver(Solver::Highs).fit(&with_backup()),
        "the `highs` feature",
    );
}

#[cfg(feature = "highs")]
#[test]
fn a_time_limit_is_a_failure_and_not_a_poor_schedule() {
    let params = SchedulerParams::new()
        .with_solver(Solver::Highs)
        .with_time_limit_seconds(1e-9);
    let scheduler = params.fit(&full_system()).unwrap();
    let plan = scheduler.plan(
        &weather(0.0, 6, |_, value| value),
        &daily_forecasts(0.0, 1),
        hour(0),
    );
    assert_refused(
        plan,
        "window 0, from 2030-01-01T00:00:00Z, was not solved: the time limit",
    );
}
