//! The stored layouts of a scheduler and a run, and the checks on loading them.

use vre_core::check;

use crate::schedule::Columns;
use crate::version::FormatVersion;
use crate::{Error, Result, Run, Schedule, Scheduler, SchedulerParams, System};

#[derive(serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StoredScheduler {
    format_version: FormatVersion,
    system: System,
    params: SchedulerParams,
}

impl From<Scheduler> for StoredScheduler {
    fn from(scheduler: Scheduler) -> Self {
        Self {
            format_version: FormatVersion,
            system: scheduler.system,
            params: scheduler.params,
        }
    }
}

/// The solver need not be in this build, so that results can be read anywhere.
impl TryFrom<StoredScheduler> for Scheduler {
    type Error = Error;

    fn try_from(stored: StoredScheduler) -> Result<Self> {
        Self::new(stored.system, stored.params)
    }
}

#[derive(serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StoredRun {
    format_version: FormatVersion,
    scheduler: Scheduler,
    window_count: usize,
    schedule: Schedule,
}

impl From<Run> for StoredRun {
    fn from(run: Run) -> Self {
        Self {
            format_version: FormatVersion,
            scheduler: run.scheduler,
            window_count: run.window_count,
            schedule: run.schedule,
        }
    }
}

impl TryFrom<StoredRun> for Run {
    type Error = Error;

    fn try_from(stored: StoredRun) -> Result<Self> {
        let StoredRun {
            scheduler,
            window_count,
            schedule,
            ..
        } = stored;
        let (tree, axis) = (&scheduler.params.tree, schedule.axis);
        if axis.step() != tree.step {
            let problem = format!(
                "has steps of {}, but the tree has steps of {}",
                axis.step(),
                tree.step
            );
            return Err(vre_core::Error::time("schedule", problem).into());
        }
        let fewest_windows = axis.len().div_ceil(tree.realised_steps);
        check::within(
            "window_count",
            window_count as f64,
            fewest_windows as f64,
            axis.len() as f64,
        )?;
        check_shape(&schedule, &scheduler.system)?;
        check_state(&schedule, &scheduler.system)?;
        Ok(Self {
            scheduler,
            window_count,
            schedule,
        })
    }
}

fn check_shape(schedule: &Schedule, system: &System) -> Result<()> {
    let expected = Schedule::empty(system, schedule.axis);
    let steps = schedule.axis.len();
    check_parts("nodes", &schedule.nodes, &expected.nodes, steps)?;
    check_parts("lines", &schedule.lines, &expected.lines, steps)?;
    check_parts("units", &schedule.units, &expected.units, steps)?;
    check_parts(
        "renewables",
        &schedule.renewables,
        &expected.renewables,
        steps,
    )?;
    check_parts("storages", &schedule.storages, &expected.storages, steps)?;
    check_parts("reserves", &schedule.reserves, &expected.reserves, steps)
}

fn check_parts<T: Columns>(
    list: &'static str,
    parts: &[T],
    expected: &[T],
    steps: usize,
) -> Result<()> {
    check::length(list, parts.len(), expected.len())?;
    for (part, expected) in parts.iter().zip(expected) {
        if part.name() != expected.name() {
            return Err(Error::Inconsistent {
                kind: KIND,
                name: part.name().to_owned(),
                problem: format!("the system has `{}` in its place", expected.name()),
            });
        }
        for (field, values) in part.columns() {
            let signed = matches!(field, "demand_mw" | "price_eur_per_mwh");
            check::length(field, values.len(), steps)
                .and_then(|()| {
                    check::each(
                        field,
                        values,
                        if signed {
                            check::finite
                        } else {
                            check::non_negative
                        },
                    )
                })
                .map_err(|cause| refusal(part.name(), cause))?;
        }
    }
    Ok(())
}

/// Checks what the next window starts from against the system's limits.
fn check_state(schedule: &Schedule, system: &System) -> Result<()> {
    let at_most = |name: &str, field, values: &[f64], limit: f64| {
        check::each(field, values, |field, value| {
            check::within(field, value, 0.0, limit)
        })
        .map_err(|cause| refusal(name, cause))
    };
    for (unit, done) in system.units.iter().zip(&schedule.units) {
        at_most(&unit.name, "online", &done.online, unit.count.into())?;
        at_most(&unit.name, "starts", &done.starts, unit.count.into())?;
        if !unit.needs_commitment()
            && done
                .online
                .iter()
                .any(|&online| online != f64::from(unit.count))
        {
            return Err(Error::Inconsistent {
                kind: KIND,
                name: unit.name.clone(),
                problem: "a unit with nothing to commit is always online".to_owned(),
            });
        }
    }
    for (storage, done) in system.storages.iter().zip(&schedule.storages) {
        at_most(
            &storage.name,
            "level_mwh",
            &done.level_mwh,
            storage.capacity_mwh,
        )?;
    }
    Ok(())
}

const KIND: &str = "the schedule of";

fn refusal(name: &str, cause: vre_core::Error) -> Error {
    Error::Element {
        kind: KIND,
        name: name.to_owned(),
        cause,
    }
}
