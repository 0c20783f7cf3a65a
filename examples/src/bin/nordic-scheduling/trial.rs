//! The rolling runs that are compared.

use anyhow::{Context, Result};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use unit_commitment::{
    Commitment, Forecaster, Run, Scheduler, SchedulerParams, Solver, System, Tree,
};
use vre_core::Step;

use crate::flags::Flags;
use crate::world::World;

/// How far perfect foresight reaches: the paper's longest horizon.
pub(crate) const FORESIGHT_HOURS: u32 = 348;
/// Beyond these leads, a window leaves out commitment and reserves.
pub(crate) const COMMITMENT_HOURS: u32 = 36;
pub(crate) const RESERVE_HOURS: u32 = 12;

pub(crate) const SOLVER: Solver = if Solver::Highs.is_available() {
    Solver::Highs
} else {
    Solver::Microlp
};

/// One rolling run, and what it knows of the future.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Trial {
    pub(crate) horizon_hours: u32,
    pub(crate) perfect_foresight: bool,
    pub(crate) run: Run,
    /// After each day, the cost so far plus the cost of carrying on from there.
    pub(crate) valued_costs_eur: Vec<f64>,
}

impl Trial {
    pub(crate) fn name(&self) -> String {
        if self.perfect_foresight {
            "Perfect foresight".into()
        } else {
            format!("{} h", self.horizon_hours)
        }
    }
}

/// Runs that go through the same weather side by side, a day at a time.
pub(crate) struct Comparison {
    /// By rising horizon, and then perfect foresight.
    pub(crate) trials: Vec<Trial>,
    /// Values the water and the online units that any run leaves.
    valuer: Scheduler,
}

impl Comparison {
    pub(crate) fn new(system: &System, flags: &Flags) -> Result<Self> {
        let far_step = Step::from_minutes(60 * i64::from(flags.far_step_hours))?;
        let scheduler = |horizon_hours| {
            let tree = Tree::extended(horizon_hours, far_step)
                .with_commitment_hours(COMMITMENT_HOURS)
                .with_reserve_hours(RESERVE_HOURS);
            let params = SchedulerParams::new().with_tree(tree).with_solver(SOLVER);
            params.with_commitment(Commitment::Relaxed).fit(system)
        };
        let trial = |(horizon_hours, perfect_foresight)| {
            let run = scheduler(horizon_hours)?.start(flags.from)?;
            Ok(Trial {
                horizon_hours,
                perfect_foresight,
                run,
                valued_costs_eur: Vec::new(),
            })
        };
        let forecast = flags.horizons().into_iter().map(|hours| (hours, false));
        let perfect = (!flags.no_perfect_foresight).then_some((FORESIGHT_HOURS, true));
        Ok(Self {
            trials: forecast.chain(perfect).map(trial).collect::<Result<_>>()?,
            valuer: scheduler(FORESIGHT_HOURS)?,
        })
    }

    pub(crate) fn days_done(&self) -> usize {
        self.trials[0].valued_costs_eur.len()
    }

    /// Issues the next day's forecasts, and takes every run through that day.
    pub(crate) fn advance_a_day(&mut self, world: &World) -> Result<()> {
        let day = self.days_done();
        let (issued, perfect) = (world.forecasts(day)?, world.perfect_foresight());
        let advance = |trial: &mut Trial| {
            let forecaster: &dyn Forecaster = if trial.perfect_foresight {
                &perfect
            } else {
                &issued
            };
            trial
                .run
                .advance(&world.actuals, forecaster, world.midnight(day + 1))?;
            let to_go_eur = self.valuer.cost_to_go_eur(&trial.run, &perfect)?;
            trial
                .valued_costs_eur
                .push(trial.run.totals().costs.total_eur() + to_go_eur);
            anyhow::Ok(())
        };
        self.trials.par_iter_mut().try_for_each(|trial| {
            advance(trial).with_context(|| format!("the run \"{}\"", trial.name()))
        })
    }

    /// The cost of carrying on after the last day with the water of the first.
    /// Measured from this, the totals of separate commands can be compared.
    pub(crate) fn untouched_cost_to_go_eur(&self, world: &World) -> Result<f64> {
        let untouched = self.valuer.start(world.midnight(self.days_done()))?;
        Ok(self
            .valuer
            .cost_to_go_eur(&untouched, &world.perfect_foresight())?)
    }
}
