//! Rolling stochastic scheduling of hydro-thermal power and heat systems.
//!
//! Describe a [`System`], choose a [`Tree`] of time steps, and roll through the
//! data. Each window commits and dispatches its first hours against weighted
//! forecasts of what follows, then hands its state to the next.
//!
//! # Recipe: schedule a day
//!
//! ```
//! use unit_commitment::*;
//! use vre_core::{Series, Step};
//!
//! let system = System::new()
//!     .with_node(Node::electricity("north", 100.0))
//!     .with_fuel(Fuel::new("gas", 30.0).with_co2_t_per_mwh(0.2))
//!     .with_unit(
//!         ThermalUnit::new("turbine", "north", "gas", 120.0)
//!             .with_efficiency(0.5)
//!             .with_min_load_mw(40.0)
//!             .with_start_cost_eur(500.0),
//!     )
//!     .with_renewable(Renewable::wind("park", "north", Profile::scaled("wind", 150.0)))
//!     .with_storage(Storage::new("battery", "north", 200.0).with_charge_mw(50.0).with_discharge_mw(50.0));
//!
//! // Twelve windy hours, then a calm.
//! let start = "2030-01-01T00:00Z".parse()?;
//! let wind = Series::starting_at(start, Step::HOUR, [[1.0; 12], [0.0; 12]].concat())?;
//! let end = wind.axis().end();
//! let actuals = SeriesSet::new().with("wind", wind);
//!
//! let scheduler = SchedulerParams::new().fit(&system)?;
//! let run = scheduler.run(&actuals, &PerfectForesight::new(&actuals), start, end)?;
//!
//! // The battery moves 200 MWh into the calm. Gas gives 1,000 MWh at 60 EUR, after one start.
//! let totals = run.totals();
//! assert!((totals.costs.total_eur() - 60_500.0).abs() < 1e-3);
//! assert!((totals.curtailed_mwh - 400.0).abs() < 1e-6);
//! assert!((run.schedule().nodes[0].price_eur_per_mwh[20] - 60.0).abs() < 1e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: value water on three forecast branches
//!
//! ```
//! use unit_commitment::*;
//! use vre_core::{Series, Step};
//!
//! let system = System::new()
//!     .with_node(Node::electricity("valley", "load"))
//!     .with_fuel(Fuel::new("oil", 100.0))
//!     .with_unit(ThermalUnit::new("backup", "valley", "oil", 500.0))
//!     .with_storage(Storage::new("lake", "valley", 5e3).with_discharge_mw(500.0).with_initial_mwh(2e3));
//!
//! let now = "2030-01-01T00:00Z".parse()?;
//! let day = |load_mw| Series::starting_at(now, Step::DAY, vec![load_mw]);
//! let forecasts = IssuedForecasts::new(&THREE_BRANCH_WEIGHTS, Climatology::new())?
//!     .with_issue("load", now, vec![day(40.0)?, day(60.0)?, day(120.0)?])?;
//!
//! let tree = Tree::new(Step::HOUR, 6).with_forecast(24, Step::HOUR);
//! let scheduler = SchedulerParams::new().with_tree(tree).fit(&system)?;
//! let plan = scheduler.plan(&SeriesSet::new().with("load", day(60.0)?), &forecasts, now)?;
//!
//! // The lake runs dry only in the high branch, so water is worth 0.2 · 100 EUR/MWh.
//! assert!((plan.schedule.storages[0].value_eur_per_mwh[5] - 20.0).abs() < 1e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: plug in a forecaster
//!
//! ```
//! use unit_commitment::{Climatology, Forecaster, Period, THREE_BRANCH_WEIGHTS};
//! use vre_core::{Result, Timestamp};
//!
//! /// The normal values, and 10 % below and above them.
//! struct Spread(Climatology);
//!
//! impl Forecaster for Spread {
//!     fn weights(&self) -> &[f64] {
//!         &THREE_BRANCH_WEIGHTS
//!     }
//!
//!     fn forecast(&self, series: &str, branch: usize, _now: Timestamp, periods: &[Period]) -> Result<Vec<f64>> {
//!         let factor = [0.9, 1.0, 1.1][branch];
//!         Ok(self.climatology(series, periods)?.iter().map(|mean| factor * mean).collect())
//!     }
//!
//!     fn climatology(&self, series: &str, periods: &[Period]) -> Result<Vec<f64>> {
//!         self.0.climatology(series, periods)
//!     }
//! }
//! ```
//!
//! # Recipe: save a run and resume it
//!
//! ```
//! # #[cfg(feature = "serde")] {
//! use unit_commitment::*;
//!
//! let system: System = serde_json::from_str(r#"{
//!     "format_version": 1,
//!     "nodes": [{"name": "town", "carrier": "heat", "demand_mw": {"constant": 10}}],
//!     "fuels": [{"name": "wood", "price_eur_per_mwh": 25}],
//!     "units": [{"name": "boiler", "node": "town", "fuel": "wood", "capacity_mw": 20}]
//! }"#)?;
//! let (actuals, forecaster) = (SeriesSet::new(), Climatology::new());
//!
//! let mut run = SchedulerParams::new().fit(&system)?.start("2030-01-01T00:00Z".parse()?)?;
//! run.advance(&actuals, &forecaster, "2030-01-02T00:00Z".parse()?)?;
//! let checkpoint = serde_json::to_string(&run)?;
//!
//! let mut resumed: Run = serde_json::from_str(&checkpoint)?;
//! resumed.advance(&actuals, &forecaster, "2030-01-03T00:00Z".parse()?)?;
//! assert!((resumed.totals().costs.fuel_eur - 48.0 * 10.0 * 25.0).abs() < 1e-6);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Comparing runs
//!
//! Runs end with different amounts of water. Add [`Scheduler::cost_to_go_eur`]
//! to each one's cost before comparing them.
//!
//! # Larger systems
//!
//! The default solver, microlp, needs only Rust. For more than a few nodes,
//! turn on the `highs` feature (which builds HiGHS with cmake, a C++ compiler
//! and libclang) and choose [`Solver::Highs`]. With either, a window is quicker with
//!
//! - equal units gathered into a group with a [`count`](ThermalUnit::count);
//! - [`Commitment::Relaxed`];
//! - [`Tree::with_commitment_hours`] and [`Tree::with_reserve_hours`];
//! - a [`reserve_share`](ThermalUnit::reserve_share) only on the plant that matters.
//!
//! # Source
//!
//! The tree, the objective and the energy balances follow Rasku, Miettinen, Rinne
//! and Kiviluoma, "Impact of 15-day energy forecasts on the hydro-thermal
//! scheduling of a future Nordic power system", section 2.3 (equations 10 and
//! 11). The paper does not state its unit and reserve constraints or how its
//! branches merge: those documented at [`ThermalUnit`], [`Reserve`] and [`Tree`]
//! are this crate's. Reserves are chosen anew in each window, where the paper
//! commits them one window ahead.

mod error;
mod forecast;
mod limits;
mod run;
mod schedule;
mod scheduler;
mod solver;
#[cfg(feature = "serde")]
mod stored;
mod system;
mod totals;
mod tree;
#[cfg(feature = "serde")]
mod version;
mod window;

pub use error::{Error, Result, SolveFailure};
pub use forecast::{
    Climatology, Forecaster, IssuedForecasts, PerfectForesight, Period, SeriesSet,
    THREE_BRANCH_WEIGHTS,
};
pub use run::Run;
pub use schedule::{
    LineSchedule, NodeSchedule, RenewableSchedule, ReserveSchedule, Schedule, StorageSchedule,
    UnitSchedule,
};
pub use scheduler::{Commitment, Plan, Scheduler, SchedulerParams};
pub use solver::Solver;
pub use system::{
    Carrier, Cogeneration, Direction, Fuel, Line, Node, Profile, Renewable, RenewableKind, Reserve,
    Storage, System, ThermalUnit,
};
pub use totals::{Costs, Totals};
pub use tree::Tree;
