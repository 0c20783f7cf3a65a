//! The energy balance of a storage.

use super::{Builder, KEEP_TIE_BREAK, LOSS_TIE_BREAK, Record, Role};
use crate::solver::{Expression, Probe, Solution, Variable};
use crate::{Result, Storage, StorageSchedule};

/// A storage's variables in one stage.
struct Flows {
    charge: Expression,
    discharge: Expression,
    spill: Expression,
    /// At the end of the stage.
    level: Variable,
}

pub(super) struct StorageStep {
    flows: Flows,
    inflow_mw: f64,
    more_inflow: Probe,
}

impl Builder<'_> {
    pub(super) fn add_storage(
        &mut self,
        index: usize,
        initial_mwh: f64,
    ) -> Result<Vec<StorageStep>> {
        let storage = &self.scheduler.system.storages[index];
        let node = self.scheduler.links.storage_nodes[index];
        let inflows = self.values(&storage.inflow_mw, Role::Supply)?;
        let mut levels: Vec<Variable> = Vec::new();
        let mut steps = Vec::new();
        for ((at, stage), inflow_mw) in self.layout.stages.iter().enumerate().zip(inflows) {
            let discharge_cost = storage.variable_cost_eur_per_mwh * stage.expected_hours();
            let flows = Flows {
                charge: self.program.quantity(storage.charge_mw, 0.0),
                discharge: self.program.quantity(storage.discharge_mw, discharge_cost),
                spill: self.program.quantity(inflow_mw, 0.0),
                level: self.program.variable(storage.capacity_mwh, 0.0),
            };
            levels.push(flows.level);
            self.supply[node][at].add(1.0, flows.net_output());

            let start = Expression::from(if stage.parents.is_empty() {
                initial_mwh
            } else {
                0.0
            });
            let before = stage.parents.iter().fold(start, |sum, &(parent, share)| {
                sum.plus(share, levels[parent])
            });
            let retained = (1.0 - storage.self_discharge_per_hour).powf(stage.hours);
            let after = Expression::default()
                .plus(retained, before)
                .plus(stage.hours, flows.net_inflow(storage, inflow_mw));
            let balance = self.program.equal(flows.level, after);
            self.limit_storage_reserves(storage, node, at, &flows);

            if stage.realised {
                self.program
                    .break_ties(&flows.discharge, LOSS_TIE_BREAK * stage.hours);
                steps.push(StorageStep {
                    flows,
                    inflow_mw,
                    more_inflow: self.program.probe_right(balance),
                });
            }
        }
        if let Some(last) = steps.last() {
            self.program
                .break_ties(&last.flows.level.into(), KEEP_TIE_BREAK);
        }
        self.value_end_levels(storage, &levels);
        Ok(steps)
    }

    fn value_end_levels(&mut self, storage: &Storage, levels: &[Variable]) {
        if storage.end_value_eur_per_mwh > 0.0 {
            let target_mwh = storage.end_target_mwh.unwrap_or(storage.capacity_mwh);
            for &(leaf, probability) in &self.layout.leaves {
                let valued = self
                    .program
                    .variable(target_mwh, -probability * storage.end_value_eur_per_mwh);
                self.program.at_most(valued, levels[leaf]);
            }
        }
    }

    fn limit_storage_reserves(&mut self, storage: &Storage, node: usize, at: usize, flows: &Flows) {
        let limit_mw = storage.reserve_share * (storage.discharge_mw + storage.charge_mw);
        let [up, down] = self.offer_reserves(node, at, limit_mw);
        let program = &mut self.program;
        if up.is_some() {
            program.at_most(
                flows.net_output().plus(1.0, &up.power),
                storage.discharge_mw,
            );
            let deliverable = Expression::default().plus(storage.discharge_efficiency, flows.level);
            program.at_most(&up.energy, deliverable);
        }
        if down.is_some() {
            program.at_most(&down.power, flows.net_output().plus(1.0, storage.charge_mw));
            // A reservoir only holds back its output, and can spill what then does not fit.
            if storage.charge_mw > 0.0 {
                let filled =
                    Expression::from(flows.level).plus(storage.charge_efficiency, &down.energy);
                program.at_most(filled, storage.capacity_mwh);
            }
        }
        for held in [up, down].iter().filter(|held| held.is_shared) {
            program.at_most(&held.power, limit_mw);
        }
    }
}

impl Flows {
    fn net_output(&self) -> Expression {
        self.discharge.clone().plus(-1.0, &self.charge)
    }

    fn net_inflow(&self, storage: &Storage, inflow_mw: f64) -> Expression {
        Expression::from(inflow_mw)
            .plus(-1.0, &self.spill)
            .plus(storage.charge_efficiency, &self.charge)
            .plus(-1.0 / storage.discharge_efficiency, &self.discharge)
    }
}

impl Record for StorageStep {
    type Schedule = StorageSchedule;

    fn record(&self, solution: &Solution, schedule: &mut StorageSchedule) {
        schedule.charge_mw.push(solution.value(&self.flows.charge));
        schedule
            .discharge_mw
            .push(solution.value(&self.flows.discharge));
        schedule.inflow_mw.push(self.inflow_mw);
        schedule.spill_mw.push(solution.value(&self.flows.spill));
        schedule.level_mwh.push(solution.value(self.flows.level));
        // More inflow can always be spilled, which the bound on that variable hides.
        schedule
            .value_eur_per_mwh
            .push((-solution.marginal_cost(self.more_inflow)).max(0.0));
    }
}
