//! Lines, renewables and the balance of each node.

use super::{Builder, LOSS_TIE_BREAK, Record, Role};
use crate::solver::{Expression, Probe, Solution, Variable};
use crate::{LineSchedule, NodeSchedule, RenewableSchedule, Result};

pub(super) struct LineStep {
    forward: Expression,
    backward: Expression,
}

pub(super) struct RenewableStep {
    output: Expression,
    available_mw: f64,
}

pub(super) struct NodeStep {
    demand_mw: f64,
    unserved: Expression,
    surplus: Variable,
    more_demand: Probe,
    hours: f64,
    unserved_penalty: f64,
}

impl Builder<'_> {
    pub(super) fn add_line(&mut self, index: usize) -> Vec<LineStep> {
        let line = &self.scheduler.system.lines[index];
        let (from, to) = self.scheduler.links.lines[index];
        let mut steps = Vec::new();
        for (at, stage) in self.layout.stages.iter().enumerate() {
            let mut send = |sender: usize, receiver: usize, limit_mw| {
                let flow = self.program.quantity(limit_mw, 0.0);
                self.supply[sender][at].add(-1.0, &flow);
                self.supply[receiver][at].add(1.0 - line.loss_share, &flow);
                if stage.realised {
                    self.program.break_ties(&flow, LOSS_TIE_BREAK * stage.hours);
                }
                flow
            };
            let step = LineStep {
                forward: send(from, to, line.capacity_mw),
                backward: send(to, from, line.backward_limit_mw()),
            };
            steps.extend(stage.realised.then_some(step));
        }
        steps
    }

    pub(super) fn add_renewable(&mut self, index: usize) -> Result<Vec<RenewableStep>> {
        let plant = &self.scheduler.system.renewables[index];
        let node = self.scheduler.links.renewable_nodes[index];
        let available = self.values(&plant.available_mw, Role::Supply)?;
        let mut steps = Vec::new();
        for (at, stage) in self.layout.stages.iter().enumerate() {
            let available_mw = available[at];
            let limit_mw = available_mw.min(plant.capacity_mw.unwrap_or(f64::INFINITY));
            let output = self.program.quantity(
                limit_mw,
                plant.variable_cost_eur_per_mwh * stage.expected_hours(),
            );
            self.supply[node][at].add(1.0, &output);
            steps.extend(stage.realised.then_some(RenewableStep {
                output,
                available_mw,
            }));
        }
        Ok(steps)
    }

    pub(super) fn close_node(&mut self, index: usize) -> Result<Vec<NodeStep>> {
        let node = &self.scheduler.system.nodes[index];
        let demand = self.values(&node.demand_mw, Role::Demand)?;
        let unserved_penalty = node.unserved_penalty_eur_per_mwh;
        let supplies = std::mem::take(&mut self.supply[index]);
        let mut steps = Vec::new();
        for ((stage, supply), demand_mw) in self.layout.stages.iter().zip(supplies).zip(demand) {
            // Only real demand can go unserved: a low penalty must not act as a power plant.
            let unserved = self
                .program
                .quantity(demand_mw, unserved_penalty * stage.expected_hours());
            let surplus = self.program.variable(
                f64::INFINITY,
                node.surplus_penalty_eur_per_mwh * stage.expected_hours(),
            );
            let balance = self
                .program
                .equal(supply.plus(1.0, &unserved).plus(-1.0, surplus), demand_mw);
            if stage.realised {
                // Curtailment comes before dumping, even where dumping is free.
                self.program
                    .break_ties(&surplus.into(), LOSS_TIE_BREAK * stage.hours);
                let more_demand = self.program.probe_right(balance);
                steps.push(NodeStep {
                    demand_mw,
                    unserved,
                    surplus,
                    more_demand,
                    hours: stage.hours,
                    unserved_penalty,
                });
            }
        }
        Ok(steps)
    }
}

impl Record for LineStep {
    type Schedule = LineSchedule;

    fn record(&self, solution: &Solution, schedule: &mut LineSchedule) {
        schedule.forward_mw.push(solution.value(&self.forward));
        schedule.backward_mw.push(solution.value(&self.backward));
    }
}

impl Record for RenewableStep {
    type Schedule = RenewableSchedule;

    fn record(&self, solution: &Solution, schedule: &mut RenewableSchedule) {
        let output_mw = solution.value(&self.output);
        schedule.output_mw.push(output_mw);
        schedule.unused_mw.push(self.available_mw - output_mw);
    }
}

impl Record for NodeStep {
    type Schedule = NodeSchedule;

    fn record(&self, solution: &Solution, schedule: &mut NodeSchedule) {
        schedule.demand_mw.push(self.demand_mw);
        schedule.unserved_mw.push(solution.value(&self.unserved));
        schedule.surplus_mw.push(solution.value(self.surplus));
        // More demand can always go unserved, which the bound on that variable hides.
        let price = solution.marginal_cost(self.more_demand) / self.hours;
        schedule
            .price_eur_per_mwh
            .push(price.min(self.unserved_penalty));
    }
}
