//! The tables of results.

use anyhow::Result;
use case_studies::{ResultTable, row};
use unit_commitment::Totals;
use vre_io::Table;

use crate::outcome::Outcome;

/// horizons.csv, or perfect_foresight.csv: a row for each run of that kind.
pub(crate) fn horizons(outcomes: &[Outcome], perfect_foresight: bool) -> ResultTable {
    let columns = [
        "horizon_hours",
        "total_cost_eur",
        "co2_t",
        "curtailed_mwh",
        "spilled_mwh",
        "unserved_mwh",
        "fuel_cost_eur",
        "co2_cost_eur",
        "variable_cost_eur",
        "start_cost_eur",
        "penalty_cost_eur",
        "storage_cost_eur",
        "stored_mwh",
        "saving_eur",
        "saving_std_error_eur",
    ];
    let mut table = columns
        .iter()
        .fold(ResultTable::new(), |table, name| table.number(name, 0));
    for outcome in outcomes
        .iter()
        .filter(|outcome| outcome.trial.perfect_foresight == perfect_foresight)
    {
        let (totals, costs) = (&outcome.totals, outcome.totals.costs);
        table.push(row![
            f64::from(outcome.trial.horizon_hours),
            outcome.total_cost_eur,
            totals.co2_t,
            totals.curtailed_mwh,
            totals.spilled_mwh,
            totals.unserved_mwh,
            costs.fuel_eur,
            costs.co2_eur,
            costs.variable_eur,
            costs.start_eur,
            costs.total_eur() - costs.operating_eur(),
            outcome.total_cost_eur - outcome.running_cost_eur(),
            totals.stored_mwh,
            outcome.saving_eur(),
            outcome.saving_error_eur().unwrap_or(f64::NAN),
        ]);
    }
    table
}

/// The short table that is printed.
pub(crate) fn summary(outcomes: &[Outcome]) -> ResultTable {
    let mut table = ResultTable::new()
        .text("Run")
        .number("Running (MEUR)", 2)
        .number("Total (MEUR)", 2)
        .number("Saving (%)", 3)
        .number("± (%)", 3)
        .number("CO2 (kt)", 1)
        .number("Curtailed (GWh)", 1)
        .number("Spilled (GWh)", 1)
        .number("Unserved (MWh)", 0);
    let percent = |eur: Option<f64>| {
        eur.and_then(|eur| outcomes[0].percent(eur))
            .unwrap_or(f64::NAN)
    };
    for outcome in outcomes {
        table.push(row![
            outcome.trial.name(),
            outcome.running_cost_eur() / 1e6,
            outcome.total_cost_eur / 1e6,
            percent(Some(outcome.saving_eur())),
            percent(outcome.saving_error_eur()),
            outcome.totals.co2_t / 1e3,
            outcome.totals.curtailed_mwh / 1e3,
            outcome.totals.spilled_mwh / 1e3,
            outcome.totals.unserved_mwh,
        ]);
    }
    table
}

/// generation.csv: a row for each run and source of electricity.
pub(crate) fn generation(outcomes: &[Outcome]) -> ResultTable {
    let mut table = ResultTable::new()
        .text("run")
        .text("source")
        .number("electricity_mwh", 0);
    for outcome in outcomes {
        for (source, mwh) in electricity_mwh(&outcome.totals) {
            table.push(row![outcome.trial.name(), source, mwh]);
        }
    }
    table
}

/// Electricity by source. That of storage is net of pumping.
pub(crate) fn electricity_mwh(totals: &Totals) -> Vec<(&str, f64)> {
    let thermal = totals
        .thermal_electricity_mwh
        .iter()
        .map(|(fuel, &mwh)| (fuel.as_str(), mwh));
    let others = [
        ("wind", totals.wind_mwh),
        ("solar", totals.solar_mwh),
        ("run-of-river", totals.run_of_river_mwh),
        ("storage", totals.discharged_mwh - totals.charged_mwh),
    ];
    thermal.chain(others).collect()
}

/// storage.csv: the energy in all storages at the end of each hour, in each run.
pub(crate) fn storage(outcomes: &[Outcome]) -> Result<Table> {
    let mut table = Table::new(outcomes[0].trial.run.schedule().axis);
    for Outcome { trial, .. } in outcomes {
        let schedule = trial.run.schedule();
        let total = |hour: usize| {
            schedule
                .storages
                .iter()
                .fold(0.0, |sum, storage| sum + storage.level_mwh[hour])
        };
        let levels: Vec<f64> = (0..schedule.axis.len())
            .map(|hour| total(hour).round())
            .collect();
        let name = if trial.perfect_foresight {
            "perfect".into()
        } else {
            format!("{}h", trial.horizon_hours)
        };
        table.push(format!("stored_{name}_mwh"), levels)?;
    }
    Ok(table)
}
