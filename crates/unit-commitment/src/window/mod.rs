//! Builds, solves and records one window.
//!
//! Each kind of part adds its variables for all stages, and its terms to the
//! nodes' supply and the reserves' provision. The balances are closed last.

mod history;
mod inputs;
mod layout;
mod network;
mod reserve;
mod storage;
mod thermal;

use history::UnitHistory;
pub(crate) use inputs::Inputs;
use inputs::Role;
use layout::{Layout, Stage};
use network::{LineStep, NodeStep, RenewableStep};
use reserve::ReserveStep;
use storage::StorageStep;
use thermal::UnitStep;
use vre_core::{TimeAxis, check};

use crate::limits::MOST_ENTRIES;
use crate::solver::{self, Expression, Program, Solution};
use crate::{Error, Profile, Result, Schedule, Scheduler};

/// Makes a realised flow or discharge lose a tie against curtailment, so that
/// free energy is not wasted in losses. In EUR/MWh.
const LOSS_TIE_BREAK: f64 = 1e-5;
/// Makes keeping energy in store win a tie against using or spilling it. In EUR/MWh.
const KEEP_TIE_BREAK: f64 = -1e-4;

/// A window's program while it is being built.
struct Builder<'a> {
    scheduler: &'a Scheduler,
    layout: &'a Layout,
    inputs: Inputs<'a>,
    program: Program,
    /// The net power into each node, by node and stage.
    supply: Vec<Vec<Expression>>,
    /// The capacity held for each reserve, by reserve and stage.
    provision: Vec<Vec<Expression>>,
}

impl Builder<'_> {
    fn values(&self, profile: &Profile, role: Role) -> Result<Vec<f64>> {
        self.inputs.values(self.layout, profile, role)
    }
}

/// The variables of the realised steps, by part and step.
struct Steps {
    units: Vec<Vec<UnitStep>>,
    storages: Vec<Vec<StorageStep>>,
    renewables: Vec<Vec<RenewableStep>>,
    lines: Vec<Vec<LineStep>>,
    reserves: Vec<Vec<ReserveStep>>,
    nodes: Vec<Vec<NodeStep>>,
}

/// A solved window.
pub(crate) struct Window {
    pub(crate) program: Program,
    solution: Solution,
    steps: Steps,
    realised: TimeAxis,
}

impl Window {
    /// Solves window `number`, which follows on from `past` and realises `realised`.
    pub(crate) fn solve(
        scheduler: &Scheduler,
        inputs: Inputs,
        past: &Schedule,
        realised: TimeAxis,
        number: usize,
    ) -> Result<Self> {
        let params = &scheduler.params;
        params.solving.require_solver()?;
        let layout = Layout::new(&params.tree, realised, inputs.forecaster)?;
        check::within(
            "matrix entries in a window",
            rough_entry_count(scheduler, &layout),
            0.0,
            MOST_ENTRIES,
        )?;
        let system = &scheduler.system;
        let empty_sums =
            |parts: usize| vec![vec![Expression::default(); layout.stages.len()]; parts];
        let mut builder = Builder {
            scheduler,
            layout: &layout,
            inputs,
            program: Program::default(),
            supply: empty_sums(system.nodes.len()),
            provision: empty_sums(system.reserves.len()),
        };
        let steps = Steps {
            units: each(&system.units, |index, unit| {
                Ok(builder.add_unit(index, &UnitHistory::new(unit, past, index)))
            })?,
            storages: each(&system.storages, |index, storage| {
                let level_mwh = past.storages[index].level_mwh.last().copied();
                builder.add_storage(index, level_mwh.unwrap_or(storage.initial_mwh))
            })?,
            renewables: each(&system.renewables, |index, _| builder.add_renewable(index))?,
            lines: each(&system.lines, |index, _| Ok(builder.add_line(index)))?,
            reserves: each(&system.reserves, |index, _| builder.close_reserve(index))?,
            nodes: each(&system.nodes, |index, _| builder.close_node(index))?,
        };
        let mut program = builder.program;
        let solution =
            solver::solve(&mut program, &params.solving).map_err(|cause| Error::Solve {
                window: number,
                start: realised.start(),
                cause,
            })?;
        Ok(Self {
            program,
            solution,
            steps,
            realised,
        })
    }

    pub(crate) fn expected_cost_eur(&self) -> f64 {
        self.solution.cost(&self.program)
    }

    /// Appends the realised steps to the schedule that the window follows on from.
    pub(crate) fn record(&self, schedule: &mut Schedule) -> Result<()> {
        let axis = schedule.axis;
        schedule.axis = TimeAxis::new(axis.start(), axis.step(), axis.len() + self.realised.len())?;
        let (steps, solution) = (&self.steps, &self.solution);
        record(&steps.units, solution, &mut schedule.units);
        record(&steps.storages, solution, &mut schedule.storages);
        record(&steps.renewables, solution, &mut schedule.renewables);
        record(&steps.lines, solution, &mut schedule.lines);
        record(&steps.reserves, solution, &mut schedule.reserves);
        record(&steps.nodes, solution, &mut schedule.nodes);
        Ok(())
    }
}

/// One part's variables in one realised step.
trait Record {
    type Schedule;

    fn record(&self, solution: &Solution, schedule: &mut Self::Schedule);
}

fn record<R: Record>(parts: &[Vec<R>], solution: &Solution, schedules: &mut [R::Schedule]) {
    for (steps, schedule) in parts.iter().zip(schedules) {
        for step in steps {
            step.record(solution, schedule);
        }
    }
}

fn each<T, U>(parts: &[T], mut add: impl FnMut(usize, &T) -> Result<U>) -> Result<Vec<U>> {
    parts
        .iter()
        .enumerate()
        .map(|(index, part)| add(index, part))
        .collect()
}

/// A cheap estimate, so that an absurd window is refused before it is built.
fn rough_entry_count(scheduler: &Scheduler, layout: &Layout) -> f64 {
    let system = &scheduler.system;
    let plants = system.units.len() + system.storages.len();
    let others =
        system.nodes.len() + system.lines.len() + system.renewables.len() + system.reserves.len();
    let reserves_at_a_node = scheduler
        .links
        .node_reserves
        .iter()
        .map(Vec::len)
        .max()
        .unwrap_or(0);
    let path_steps = (layout.realised.len() + layout.forecast.len()) as f64;
    let step_hours = scheduler.params.tree.step.hours();
    let minimum_time_steps = system
        .units
        .iter()
        .map(|unit| ((unit.min_up_hours + unit.min_down_hours) / step_hours).min(2.0 * path_steps));
    let per_stage = (plants * (10 + 3 * reserves_at_a_node) + 3 * others) as f64
        + minimum_time_steps.sum::<f64>();
    (layout.stages.len() as f64 * per_stage).round()
}
