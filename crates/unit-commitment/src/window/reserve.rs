//! Offers of reserve, and the requirements that they meet.

use super::{Builder, Record, Role};
use crate::solver::{Expression, Probe, Solution, Variable};
use crate::{Direction, ReserveSchedule, Result};

/// What one plant holds in one direction and stage, over all reserves.
#[derive(Default)]
pub(super) struct Held {
    pub(super) power: Expression,
    /// The energy that it delivers or absorbs if it is activated in full.
    pub(super) energy: Expression,
    /// Whether the power is a sum, which the bounds of its terms do not limit.
    pub(super) is_shared: bool,
}

impl Held {
    pub(super) fn is_some(&self) -> bool {
        !self.power.is_constant()
    }
}

pub(super) struct ReserveStep {
    required_mw: f64,
    shortfall: Variable,
    more_need: Probe,
    hours: f64,
}

impl Builder<'_> {
    /// Lets a plant at `node` hold up to `limit_mw` for each reserve there. Returns up and down.
    pub(super) fn offer_reserves(&mut self, node: usize, at: usize, limit_mw: f64) -> [Held; 2] {
        let (mut up, mut down) = (Held::default(), Held::default());
        if limit_mw > 0.0 && self.layout.stages[at].has_reserves {
            for &index in &self.scheduler.links.node_reserves[node] {
                let reserve = &self.scheduler.system.reserves[index];
                let offer = self.program.variable(limit_mw, 0.0);
                self.provision[index][at].add(1.0, offer);
                let held = match reserve.direction {
                    Direction::Up => &mut up,
                    Direction::Down => &mut down,
                };
                held.is_shared = held.is_some();
                held.power.add(1.0, offer);
                held.energy.add(reserve.duration_hours, offer);
            }
        }
        [up, down]
    }

    pub(super) fn close_reserve(&mut self, index: usize) -> Result<Vec<ReserveStep>> {
        let reserve = &self.scheduler.system.reserves[index];
        let required = self.values(&reserve.required_mw, Role::Reserve)?;
        let provisions = std::mem::take(&mut self.provision[index]);
        let mut steps = Vec::new();
        for ((stage, provision), required_mw) in
            self.layout.stages.iter().zip(provisions).zip(required)
        {
            if !stage.has_reserves {
                continue;
            }
            let penalty = reserve.shortfall_penalty_eur_per_mwh * stage.expected_hours();
            let shortfall = self.program.variable(f64::INFINITY, penalty);
            let requirement = self
                .program
                .at_most(required_mw, provision.plus(1.0, shortfall));
            if stage.realised {
                let more_need = self.program.probe_left(requirement);
                steps.push(ReserveStep {
                    required_mw,
                    shortfall,
                    more_need,
                    hours: stage.hours,
                });
            }
        }
        Ok(steps)
    }
}

impl Record for ReserveStep {
    type Schedule = ReserveSchedule;

    fn record(&self, solution: &Solution, schedule: &mut ReserveSchedule) {
        schedule.required_mw.push(self.required_mw);
        schedule.shortfall_mw.push(solution.value(self.shortfall));
        schedule
            .price_eur_per_mwh
            .push(solution.marginal_cost(self.more_need) / self.hours);
    }
}
