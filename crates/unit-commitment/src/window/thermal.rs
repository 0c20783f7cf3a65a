//! The dispatch and commitment of a group of thermal units.
//!
//! The variables are the units online, the starts, and the load above the
//! minimum. The minimum load then needs no row, and the stops no column: they
//! are the starts less the rise in units online.

use super::history::{UnitHistory, binds};
use super::{Builder, Record, Stage};
use crate::solver::{Expression, Solution, Variable};
use crate::{Commitment, ThermalUnit, UnitSchedule};

/// A group's variables in one stage.
#[derive(Clone)]
struct Operation {
    /// The group's count, where it is not committed.
    online: Expression,
    starts: Expression,
    above_minimum: Variable,
    /// The minimum load of one unit: 0 where the group is not committed.
    minimum_mw: f64,
}

impl Operation {
    fn load(&self) -> Expression {
        Expression::from(self.above_minimum).plus(self.minimum_mw, &self.online)
    }

    fn is_committed(&self) -> bool {
        !self.online.is_constant()
    }
}

pub(super) struct UnitStep {
    output: Expression,
    heat: Expression,
    online: Expression,
    starts: Expression,
}

/// One group, and its stages so far.
struct Group<'a> {
    index: usize,
    unit: &'a ThermalUnit,
    history: &'a UnitHistory,
    stages: &'a [Stage],
    operations: Vec<Operation>,
}

impl Group<'_> {
    fn online_before(&self, at: usize) -> Expression {
        match self.stages[at].parent() {
            Some(parent) => self.operations[parent].online.clone(),
            None => self.history.online.into(),
        }
    }

    fn load_before(&self, at: usize) -> Option<Expression> {
        match self.stages[at].parent() {
            Some(parent) => Some(self.operations[parent].load()),
            None => self.history.load_mw.map(Expression::from),
        }
    }

    /// The most that one unit's load can change into this stage, if that is a limit.
    fn ramp_mw(&self, at: usize) -> Option<f64> {
        let stage = &self.stages[at];
        let hours_before = stage
            .parent()
            .map_or(self.history.step_hours, |parent| self.stages[parent].hours);
        let ramp_mw = self.unit.ramp_mw_per_hour? * (hours_before + stage.hours) / 2.0;
        (stage.has_commitment && ramp_mw < self.unit.capacity_mw).then_some(ramp_mw)
    }

    /// The starts from the first stage that a minimum time reaches back to, and that stage.
    fn starts_within(&self, at: usize, minimum_hours: f64) -> (Expression, usize) {
        let (mut starts, mut first) = (self.operations[at].starts.clone(), at);
        while let Some(parent) = self.stages[first].parent()
            && binds(
                minimum_hours,
                self.stages[at].offset_hours - self.stages[parent].offset_hours,
            )
        {
            starts.add(1.0, &self.operations[parent].starts);
            first = parent;
        }
        (starts, first)
    }
}

impl Builder<'_> {
    pub(super) fn add_unit(&mut self, index: usize, history: &UnitHistory) -> Vec<UnitStep> {
        let unit = &self.scheduler.system.units[index];
        let stages = &self.layout.stages;
        let mut group = Group {
            index,
            unit,
            history,
            stages,
            operations: Vec::new(),
        };
        let mut steps = Vec::new();
        for (at, stage) in stages.iter().enumerate() {
            let operation = self.add_operation(&group, at);
            group.operations.push(operation);
            let operation = &group.operations[at];
            if operation.is_committed() {
                self.limit_switching(&group, at);
            }
            self.limit_ramps(&group, at);
            let held_down = self.limit_load(&group, at);
            let (output, heat) = self.connect_outputs(&group, at, held_down);
            if stage.realised {
                // Without a ramp limit, a start matched by a stop gains nothing, yet may be free.
                let starts = match group.ramp_mw(at) {
                    Some(_) => operation.starts.clone(),
                    None => operation.online.clone().plus(-1.0, group.online_before(at)),
                };
                steps.push(UnitStep {
                    output,
                    heat,
                    online: operation.online.clone(),
                    starts,
                });
            }
        }
        steps
    }

    fn add_operation(&mut self, group: &Group, at: usize) -> Operation {
        let (unit, stage, system) = (group.unit, &group.stages[at], &self.scheduler.system);
        let fuel = &system.fuels[self.scheduler.links.units[group.index].fuel];
        let fuel_price = fuel.price_eur_per_mwh + fuel.co2_t_per_mwh * system.co2_price_eur_per_t;
        let cost = |online: f64, load_mw: f64| {
            let hourly = fuel_price * unit.fuel_mw(online, load_mw)
                + unit.variable_cost_eur_per_mwh * load_mw;
            hourly * stage.expected_hours()
        };
        let count = f64::from(unit.count);
        if !(stage.has_commitment && unit.needs_commitment()) {
            let full_load_cost = (fuel_price / unit.efficiency + unit.variable_cost_eur_per_mwh)
                * stage.expected_hours();
            return Operation {
                online: count.into(),
                starts: Expression::default(),
                above_minimum: self
                    .program
                    .variable(count * unit.capacity_mw, full_load_cost),
                minimum_mw: 0.0,
            };
        }
        let start_cost = unit.start_cost_eur + fuel_price * unit.start_fuel_mwh;
        let online = self.program.variable(count, cost(1.0, unit.min_load_mw));
        let starts = self.program.variable(count, stage.probability * start_cost);
        let whole_units = match self.scheduler.params.commitment {
            Commitment::Integer => true,
            Commitment::IntegerWhenRealised => stage.realised,
            Commitment::Relaxed => false,
        };
        if whole_units {
            self.program.require_integer(online);
            // Only a group can gain ramp by swapping units; otherwise the starts follow from `online`.
            if unit.count > 1 && group.ramp_mw(at).is_some() {
                self.program.require_integer(starts);
            }
        }
        Operation {
            online: online.into(),
            starts: starts.into(),
            above_minimum: self.program.variable(
                count * (unit.capacity_mw - unit.min_load_mw),
                cost(0.0, 1.0),
            ),
            minimum_mw: unit.min_load_mw,
        }
    }

    /// Counts the starts, and keeps units on or off for their minimum times.
    fn limit_switching(&mut self, group: &Group, at: usize) {
        let (unit, now) = (group.unit, &group.operations[at]);
        let offset_hours = group.stages[at].offset_hours;
        self.program
            .at_most(&now.online, group.online_before(at).plus(1.0, &now.starts));

        // A row about this stage alone only rules out idle starts, which ramps would reward.
        let is_needed =
            |first: usize, held: f64| first != at || held > 0.0 || group.ramp_mw(at).is_some();

        let (starts, first) = group.starts_within(at, unit.min_up_hours);
        let held_on = group.history.held_on(unit, offset_hours);
        if is_needed(first, held_on) {
            self.program.at_most(starts.plus(1.0, held_on), &now.online);
        }

        // A unit that starts within a down time must have been offline before it.
        let (starts, first) = group.starts_within(at, unit.min_down_hours);
        let held_off = group.history.held_off(unit, offset_hours);
        if is_needed(first, held_off) {
            self.program.at_most(
                starts.plus(1.0, group.online_before(first)),
                f64::from(unit.count) - held_off,
            );
        }
    }

    fn limit_ramps(&mut self, group: &Group, at: usize) {
        let (Some(ramp_mw), Some(load_before)) = (group.ramp_mw(at), group.load_before(at)) else {
            return;
        };
        let now = &group.operations[at];
        let staying = now.online.clone().plus(-1.0, &now.starts);
        let stops = group.online_before(at).plus(-1.0, &staying);
        let switching_mw = ramp_mw.max(now.minimum_mw);
        let allowed = |helping: &Expression, opposing: &Expression| {
            Expression::default()
                .plus(ramp_mw, &staying)
                .plus(switching_mw, helping)
                .plus(-now.minimum_mw, opposing)
        };
        self.program.at_most(
            now.load().plus(-1.0, &load_before),
            allowed(&now.starts, &stops),
        );
        self.program.at_most(
            load_before.plus(-1.0, now.load()),
            allowed(&stops, &now.starts),
        );
    }

    /// Keeps the load and the reserves within the online range. Returns the downward reserve.
    fn limit_load(&mut self, group: &Group, at: usize) -> Expression {
        let (unit, now) = (group.unit, &group.operations[at]);
        let node = self.scheduler.links.units[group.index].node;
        let range_mw = unit.capacity_mw - now.minimum_mw;
        let reserve_mw = unit.reserve_share * unit.capacity_mw;
        let [up, down] = self.offer_reserves(node, at, reserve_mw * f64::from(unit.count));
        let for_each_online = |mw: f64| Expression::default().plus(mw, &now.online);
        if now.is_committed() || up.is_some() {
            self.program.at_most(
                up.power.clone().plus(1.0, now.above_minimum),
                for_each_online(range_mw),
            );
        }
        if down.is_some() {
            self.program.at_most(&down.power, now.above_minimum);
        }
        for held in [&up, &down] {
            if held.is_some() && reserve_mw < range_mw && (held.is_shared || now.is_committed()) {
                self.program
                    .at_most(&held.power, for_each_online(reserve_mw));
            }
        }
        down.power
    }

    /// Feeds the nodes. Returns the output at the unit's own node, and the cogenerated heat.
    fn connect_outputs(
        &mut self,
        group: &Group,
        at: usize,
        held_down: Expression,
    ) -> (Expression, Expression) {
        let (unit, links) = (group.unit, self.scheduler.links.units[group.index]);
        let mut output = group.operations[at].load();
        let mut heat = Expression::default();
        if let (Some(cogeneration), Some(heat_node)) = (&unit.cogeneration, links.heat_node) {
            if let Some(power_loss) = cogeneration.power_loss_per_heat {
                let most_mw =
                    cogeneration.heat_per_power * unit.capacity_mw * f64::from(unit.count);
                heat = self.program.variable(most_mw, 0.0).into();
                output.add(-power_loss, &heat);
                self.program.at_most(
                    held_down.plus(1.0 / cogeneration.heat_per_power, &heat),
                    &output,
                );
            } else {
                heat.add(cogeneration.heat_per_power, &output);
            }
            self.supply[heat_node][at].add(1.0, &heat);
        }
        self.supply[links.node][at].add(1.0, &output);
        (output, heat)
    }
}

impl Record for UnitStep {
    type Schedule = UnitSchedule;

    fn record(&self, solution: &Solution, schedule: &mut UnitSchedule) {
        schedule
            .output_mw
            .push(solution.value(&self.output).max(0.0));
        schedule.heat_mw.push(solution.value(&self.heat));
        schedule.online.push(solution.value(&self.online));
        schedule.starts.push(solution.value(&self.starts).max(0.0));
    }
}
