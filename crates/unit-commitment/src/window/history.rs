//! What a window inherits, read from the schedule so far.

use crate::{Schedule, ThermalUnit, UnitSchedule};

/// Far less than a second, far more than the rounding of a time in hours.
const HOURS_ROUNDING: f64 = 1e-7;

/// Whether a minimum time still binds after `elapsed_hours`.
pub(super) fn binds(minimum_hours: f64, elapsed_hours: f64) -> bool {
    elapsed_hours < minimum_hours - HOURS_ROUNDING
}

/// The state of a group of units at a window's start.
pub(super) struct UnitHistory {
    pub(super) online: f64,
    /// Unknown at the start of a run, unless it is given or no unit is online.
    pub(super) load_mw: Option<f64>,
    /// The length of the step that the load belongs to.
    pub(super) step_hours: f64,
    switches: Vec<Switch>,
}

struct Switch {
    age_hours: f64,
    starts: f64,
    stops: f64,
}

impl UnitHistory {
    pub(super) fn new(unit: &ThermalUnit, schedule: &Schedule, index: usize) -> Self {
        let past = &schedule.units[index];
        let step_hours = schedule.axis.step().hours();
        let online = past
            .online
            .last()
            .copied()
            .unwrap_or(unit.online_at_start());
        let last_outputs = past.output_mw.last().zip(past.heat_mw.last());
        let load_mw = last_outputs
            .map(|(&output, &heat)| unit.load_mw(output, heat))
            .or(unit.initial_load_mw)
            .or((online == 0.0).then_some(0.0))
            .map(|load| load.clamp(online * unit.min_load_mw, online * unit.capacity_mw));
        Self {
            online,
            load_mw,
            step_hours,
            switches: recent_switches(unit, past, step_hours),
        }
    }

    /// The units that earlier starts keep online `offset_hours` into the window.
    pub(super) fn held_on(&self, unit: &ThermalUnit, offset_hours: f64) -> f64 {
        let starts = self
            .binding(unit.min_up_hours, offset_hours)
            .map(|switch| switch.starts);
        starts.sum::<f64>().min(self.online)
    }

    /// The units that earlier stops keep offline `offset_hours` into the window.
    pub(super) fn held_off(&self, unit: &ThermalUnit, offset_hours: f64) -> f64 {
        let stops = self
            .binding(unit.min_down_hours, offset_hours)
            .map(|switch| switch.stops);
        stops.sum::<f64>().min(f64::from(unit.count) - self.online)
    }

    fn binding(&self, minimum_hours: f64, offset_hours: f64) -> impl Iterator<Item = &Switch> {
        self.switches
            .iter()
            .filter(move |switch| binds(minimum_hours, switch.age_hours + offset_hours))
    }
}

fn recent_switches(unit: &ThermalUnit, past: &UnitSchedule, step_hours: f64) -> Vec<Switch> {
    let steps = past.online.len();
    let initial_online = unit.online_at_start();
    let switch = |step: usize| {
        let before = step
            .checked_sub(1)
            .map_or(initial_online, |before| past.online[before]);
        Switch {
            age_hours: (steps - step) as f64 * step_hours,
            starts: past.starts[step],
            stops: (before + past.starts[step] - past.online[step]).max(0.0),
        }
    };
    let initial = unit.initial_state_hours.map(|hours| Switch {
        age_hours: hours + steps as f64 * step_hours,
        starts: initial_online,
        stops: f64::from(unit.count) - initial_online,
    });
    let memory_hours = unit.min_up_hours.max(unit.min_down_hours);
    let newest_first = (0..steps).rev().map(switch).chain(initial);
    newest_first
        .take_while(|switch| binds(memory_hours, switch.age_hours))
        .collect()
}
