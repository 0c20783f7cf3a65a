//! Small systems and shorthands.

use unit_commitment::*;
use vre_core::{Series, Step, Timestamp};

/// `hours` after the start of 2030.
pub(crate) fn hour(hours: i64) -> Timestamp {
    Timestamp::from_second(1_893_456_000 + 3_600 * hours).unwrap()
}

pub(crate) fn hourly(values: &[f64]) -> Series {
    Series::starting_at(hour(0), Step::HOUR, values.to_vec()).unwrap()
}

pub(crate) fn load(values: &[f64]) -> SeriesSet {
    SeriesSet::new().with("load", hourly(values))
}

pub(crate) fn solvers() -> impl Iterator<Item = Solver> {
    [Solver::Microlp, Solver::Highs]
        .into_iter()
        .filter(|solver| solver.is_available())
}

/// The node `bus` with the series `load`, a fuel `cheap` at 10 and a large backup at 100 EUR/MWh.
pub(crate) fn with_backup() -> System {
    System::new()
        .with_node(Node::electricity("bus", "load"))
        .with_fuel(Fuel::new("cheap", 10.0))
        .with_fuel(Fuel::new("dear", 100.0))
        .with_unit(ThermalUnit::new("backup", "bus", "dear", 1_000.0))
}

/// The unit `base`: 100 MW at 10 EUR/MWh.
pub(crate) fn base() -> ThermalUnit {
    ThermalUnit::new("base", "bus", "cheap", 100.0)
}

/// Windows of `hours` realised hours and nothing else.
pub(crate) fn myopic(hours: usize) -> SchedulerParams {
    SchedulerParams::new().with_tree(Tree::new(Step::HOUR, hours))
}

/// The first window's plan from each solver.
pub(crate) fn plans(
    params: &SchedulerParams,
    system: &System,
    actuals: &SeriesSet,
    forecaster: &dyn Forecaster,
) -> Vec<Plan> {
    let scheduler = |solver| params.clone().with_solver(solver).fit(system).unwrap();
    solvers()
        .map(|solver| {
            scheduler(solver)
                .plan(actuals, forecaster, hour(0))
                .unwrap()
        })
        .collect()
}

/// Each solver's plan for one window over all of `load_mw`.
pub(crate) fn solve(system: &System, load_mw: &[f64]) -> Vec<Plan> {
    plans(
        &myopic(load_mw.len()),
        system,
        &load(load_mw),
        &Climatology::new(),
    )
}

/// Each solver's run over all of `load_mw`, with perfect foresight within the tree.
pub(crate) fn roll(params: &SchedulerParams, system: &System, load_mw: &[f64]) -> Vec<Run> {
    let actuals = load(load_mw);
    let run = |solver| {
        let scheduler = params.clone().with_solver(solver).fit(system).unwrap();
        scheduler.run(
            &actuals,
            &PerfectForesight::new(&actuals),
            hour(0),
            hour(load_mw.len() as i64),
        )
    };
    solvers().map(|solver| run(solver).unwrap()).collect()
}

/// The tolerance allows for the tie-breaking costs, which shift prices by 10⁻⁴.
#[track_caller]
pub(crate) fn assert_near(actual: f64, expected: f64) {
    assert!(
        (actual - expected).abs() < 1e-3,
        "{actual} is not {expected}"
    );
}

#[track_caller]
pub(crate) fn assert_all_near(actual: &[f64], expected: &[f64]) {
    let near = actual
        .iter()
        .zip(expected)
        .all(|(a, b)| (a - b).abs() < 1e-3);
    assert!(
        near && actual.len() == expected.len(),
        "{actual:?} is not {expected:?}"
    );
}

/// Both the objective and the separately summed totals must give the cost.
#[track_caller]
pub(crate) fn assert_cost(plan: &Plan, cost_eur: f64) {
    assert_near(plan.expected_cost_eur, cost_eur);
    assert_near(plan.totals.costs.total_eur(), cost_eur);
}

/// A system with every kind of part and every option in use.
pub(crate) fn full_system() -> System {
    let coal = ThermalUnit::new("coal", "south", "coal", 60.0)
        .with_count(3)
        .with_efficiency(0.4)
        .with_no_load_fuel_share(0.1)
        .with_min_load_mw(25.0)
        .with_variable_cost_eur_per_mwh(3.0)
        .with_start_cost_eur(200.0)
        .with_start_fuel_mwh(10.0)
        .with_min_up_hours(8.0)
        .with_min_down_hours(5.0)
        .with_ramp_mw_per_hour(20.0)
        .with_reserve_share(0.2)
        .with_initial_online(1)
        .with_initial_state_hours(2.0)
        .with_initial_load_mw(40.0);
    let chp = ThermalUnit::new("chp", "south", "gas", 70.0)
        .with_efficiency(0.5)
        .with_cogeneration(Cogeneration::extraction("town", 1.5, 0.15));
    let lake = Storage::new("lake", "north", 4_000.0)
        .with_discharge_mw(90.0)
        .with_inflow_mw(Profile::scaled("inflow", 60.0))
        .with_initial_mwh(1_500.0)
        .with_variable_cost_eur_per_mwh(0.5)
        .with_end_value_eur_per_mwh(70.0)
        .with_end_target_mwh(2_000.0)
        .with_reserve_share(0.3);
    let battery = Storage::new("battery", "south", 60.0)
        .with_charge_mw(20.0)
        .with_discharge_mw(25.0)
        .with_charge_efficiency(0.9)
        .with_discharge_efficiency(0.95)
        .with_self_discharge_per_hour(0.001);
    System::new()
        .with_co2_price_eur_per_t(30.0)
        .with_node(Node::electricity("north", 50.0).with_unserved_penalty_eur_per_mwh(4_000.0))
        .with_node(Node::electricity("south", Profile::scaled("load", 300.0)))
        .with_node(
            Node::heat("town", Profile::scaled("heat", 90.0)).with_surplus_penalty_eur_per_mwh(0.0),
        )
        .with_line(
            Line::new("north", "south", 70.0)
                .with_backward_capacity_mw(40.0)
                .with_loss_share(0.01),
        )
        .with_fuel(Fuel::new("coal", 9.0).with_co2_t_per_mwh(0.34))
        .with_fuel(Fuel::new("gas", 28.0).with_co2_t_per_mwh(0.2))
        .with_unit(coal)
        .with_unit(chp)
        .with_unit(ThermalUnit::new("boiler", "town", "gas", 40.0).with_efficiency(0.9))
        .with_renewable(
            Renewable::wind("park", "south", Profile::scaled("wind", 250.0))
                .with_variable_cost_eur_per_mwh(1.0),
        )
        .with_renewable(Renewable::solar("roofs", "south", 5.0))
        .with_renewable(
            Renewable::run_of_river("rapids", "north", Profile::scaled("inflow", 30.0))
                .with_capacity_mw(20.0),
        )
        .with_storage(lake)
        .with_storage(battery)
        .with_reserve(
            Reserve::up("up", ["north", "south"], Profile::scaled("wind", 30.0))
                .with_duration_hours(0.5),
        )
        .with_reserve(
            Reserve::down("down", ["north", "south"], 10.0)
                .with_shortfall_penalty_eur_per_mwh(200.0),
        )
}

pub(crate) const FULL_SERIES: [&str; 4] = ["load", "heat", "wind", "inflow"];

/// Waves from 0 to 1 for [`full_system`], of which `shape` may change any value by its hour.
pub(crate) fn weather(phase: f64, hours: usize, shape: impl Fn(usize, f64) -> f64) -> SeriesSet {
    let wave = |period: f64| {
        let value =
            |at: usize| 0.5 + 0.5 * (phase + at as f64 / period * std::f64::consts::TAU).sin();
        hourly(
            &(0..hours)
                .map(|at| shape(at, value(at)))
                .collect::<Vec<_>>(),
        )
    };
    FULL_SERIES
        .into_iter()
        .zip([24.0, 31.0, 17.0, 70.0].map(wave))
        .collect()
}

/// Daily forecasts of the undisturbed [`weather`], in three branches.
pub(crate) fn daily_forecasts(phase: f64, days: usize) -> IssuedForecasts {
    let flat = |climatology: Climatology, name| climatology.with_monthly_means(name, [0.5; 12]);
    let climatology = FULL_SERIES
        .into_iter()
        .try_fold(Climatology::new(), flat)
        .unwrap();
    let mut forecasts = IssuedForecasts::new(&THREE_BRANCH_WEIGHTS, climatology).unwrap();
    for day in 0..days {
        for (name, series) in weather(phase, 24 * day + 48, |_, value| value).iter() {
            let paths = [0.7, 1.0, 1.3].map(|factor| series.map(|value| factor * value).unwrap());
            forecasts = forecasts
                .with_issue(name, hour(24 * day as i64), paths.to_vec())
                .unwrap();
        }
    }
    forecasts
}

/// Six realised hours, branches of lengthening steps and a tail.
pub(crate) fn small_tree() -> SchedulerParams {
    let tree = Tree::new(Step::HOUR, 6)
        .with_forecast(8, Step::HOUR)
        .with_forecast(36, Step::from_minutes(720).unwrap())
        .with_tail(372, Step::WEEK)
        .with_commitment_hours(24)
        .with_reserve_hours(8);
    SchedulerParams::new().with_tree(tree)
}
