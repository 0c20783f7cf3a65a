//! The options of a scheduler, and the scheduler itself.

use vre_core::{Progress, TimeAxis, Timestamp};

use crate::solver::Settings;
use crate::system::Links;
use crate::window::{Inputs, Window};
use crate::{Error, Forecaster, Result, Run, Schedule, SeriesSet, Solver, System, Totals, Tree};

/// Whether the number of units online must be whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Commitment {
    /// Whole in the realised and the forecast steps: the most exact and the slowest.
    Integer,
    /// Whole in the realised steps, so the schedule can be followed, and relaxed in the branches.
    #[default]
    IntegerWhenRealised,
    /// Any fraction, which makes each window a linear program. Its cost is a
    /// lower bound, and close when groups have many units.
    Relaxed,
}

/// How to schedule: the tree, the kind of commitment and the solver.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct SchedulerParams {
    pub(crate) tree: Tree,
    pub(crate) commitment: Commitment,
    pub(crate) solving: Settings,
}

impl SchedulerParams {
    /// The default [`Tree`], [`Commitment`] and [`Solver`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the time structure of each window.
    #[must_use]
    pub fn with_tree(mut self, tree: Tree) -> Self {
        self.tree = tree;
        self
    }

    /// Sets where units must be wholly on or off.
    #[must_use]
    pub const fn with_commitment(mut self, commitment: Commitment) -> Self {
        self.commitment = commitment;
        self
    }

    /// Sets the solver.
    #[must_use]
    pub const fn with_solver(mut self, solver: Solver) -> Self {
        self.solving.solver = solver;
        self
    }

    /// Sets how far from the proven bound HiGHS may stop an integer search, as
    /// a share of a window's expected cost. That cost includes the tail, so the
    /// default, 10⁻⁶, is a hundredth of HiGHS's own.
    #[must_use]
    pub const fn with_relative_gap(mut self, relative_gap: f64) -> Self {
        self.solving.relative_gap = relative_gap;
        self
    }

    /// Makes a HiGHS solve that takes longer a failure. The default is no limit.
    #[must_use]
    pub const fn with_time_limit_seconds(mut self, seconds: f64) -> Self {
        self.solving.time_limit_seconds = Some(seconds);
        self
    }

    /// Sets the most integer variables that microlp is given; the default is
    /// 100. There is one for each committed group and integer step, or two for
    /// a ramp-limited group of several units. microlp's search cannot be
    /// interrupted, and its time can double with every few more.
    #[must_use]
    pub const fn with_microlp_integer_limit(mut self, limit: usize) -> Self {
        self.solving.microlp_integer_limit = limit;
        self
    }

    /// Checks the options and the system, and binds them together.
    ///
    /// # Errors
    ///
    /// - As [`System::validate`].
    /// - If the tree has no realised step, over 200,000 steps, a band that does
    ///   not end after the one before, or a step that is no multiple of the realised one.
    /// - If the gap is not from 0 to 1, or a time limit is not above 0 or is set for microlp.
    /// - If the solver is not in this build.
    pub fn fit(&self, system: &System) -> Result<Scheduler> {
        self.solving.require_solver()?;
        Scheduler::new(system.clone(), self.clone())
    }
}

/// A checked system with the options to schedule it.
///
/// Each window minimises the expected cost over its [`Tree`]:
///
/// ```text
/// Σ probability · (start costs + hours · (fuel + CO2 + variable costs + penalties))
///   − end value of the stored energy
/// ```
///
/// With the `serde` feature it is stored with `format_version: 1`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(
        try_from = "crate::stored::StoredScheduler",
        into = "crate::stored::StoredScheduler"
    )
)]
pub struct Scheduler {
    pub(crate) system: System,
    pub(crate) params: SchedulerParams,
    pub(crate) links: Links,
}

/// The solution of a single window.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The objective: the expected cost of the whole tree, less the end value of storage.
    pub expected_cost_eur: f64,
    /// The realised steps.
    pub schedule: Schedule,
    /// The sums over the realised steps.
    pub totals: Totals,
    /// The columns of the program.
    pub variable_count: usize,
    /// The rows of the program.
    pub constraint_count: usize,
}

impl Scheduler {
    pub(crate) fn new(system: System, params: SchedulerParams) -> Result<Self> {
        params.tree.check()?;
        params.solving.check()?;
        Ok(Self {
            links: Links::new(&system)?,
            system,
            params,
        })
    }

    /// The system.
    pub const fn system(&self) -> &System {
        &self.system
    }

    /// The options.
    pub const fn params(&self) -> &SchedulerParams {
        &self.params
    }

    /// Solves one window from the system's initial state.
    ///
    /// # Errors
    ///
    /// As [`Run::advance`].
    pub fn plan(
        &self,
        actuals: &SeriesSet,
        forecaster: &dyn Forecaster,
        start: Timestamp,
    ) -> Result<Plan> {
        let tree = &self.params.tree;
        let realised = TimeAxis::new(start, tree.step, tree.realised_steps)?;
        let mut schedule = Schedule::empty(&self.system, realised.slice(0..0));
        let window = Window::solve(
            self,
            Inputs {
                actuals,
                forecaster,
            },
            &schedule,
            realised,
            0,
        )?;
        window.record(&mut schedule)?;
        Ok(Plan {
            expected_cost_eur: window.expected_cost_eur(),
            totals: Totals::new(self, &schedule),
            schedule,
            variable_count: window.program.variable_count(),
            constraint_count: window.program.constraint_count(),
        })
    }

    /// A run that stands at `start` in the system's initial state, ready to [`Run::advance`].
    ///
    /// # Errors
    ///
    /// If `start` is not a whole second.
    pub fn start(&self, start: Timestamp) -> Result<Run> {
        let axis = TimeAxis::new(start, self.params.tree.step, 0)?;
        Ok(Run {
            scheduler: self.clone(),
            window_count: 0,
            schedule: Schedule::empty(&self.system, axis),
        })
    }

    /// Rolls from `from` up to `to`. To keep the windows before a failure, use
    /// [`Self::start`] and [`Run::advance`].
    ///
    /// # Errors
    ///
    /// As [`Run::advance`].
    pub fn run(
        &self,
        actuals: &SeriesSet,
        forecaster: &dyn Forecaster,
        from: Timestamp,
        to: Timestamp,
    ) -> Result<Run> {
        self.run_with_progress(actuals, forecaster, from, to, |_| {})
    }

    /// [`Self::run`], reporting after each window.
    ///
    /// # Errors
    ///
    /// As [`Run::advance`].
    pub fn run_with_progress(
        &self,
        actuals: &SeriesSet,
        forecaster: &dyn Forecaster,
        from: Timestamp,
        to: Timestamp,
        progress: impl Fn(Progress) + Sync,
    ) -> Result<Run> {
        let mut run = self.start(from)?;
        run.advance_with_progress(actuals, forecaster, to, progress)?;
        Ok(run)
    }

    /// The expected cost of carrying on from the end of a run: the fair way to
    /// value the water and the online units that it leaves.
    ///
    /// A run that empties its reservoirs looks cheap. To compare runs, add to
    /// each one's cost this figure from *one* scheduler and forecaster; only
    /// its differences mean anything. Unlike a fixed water value, it knows that
    /// a full reservoir may spill and that an empty one is dear to be without.
    ///
    /// It solves this scheduler's tree with no realised step, so the branches
    /// start at once and no actual value is needed.
    ///
    /// # Errors
    ///
    /// If the run is of another system, or there is no forecast or tail step
    /// to look at. Otherwise as [`Run::advance`].
    pub fn cost_to_go_eur(&self, run: &Run, forecaster: &dyn Forecaster) -> Result<f64> {
        if run.scheduler.system != self.system {
            return Err(Error::OtherSystem);
        }
        let nothing_realised = TimeAxis::new(run.time(), self.params.tree.step, 0)?;
        let inputs = Inputs {
            actuals: &SeriesSet::new(),
            forecaster,
        };
        let window = Window::solve(
            self,
            inputs,
            &run.schedule,
            nothing_realised,
            run.window_count,
        )?;
        Ok(window.expected_cost_eur())
    }
}
