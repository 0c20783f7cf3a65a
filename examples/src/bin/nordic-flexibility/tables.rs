//! The study's tables.

use anyhow::Result;
use case_studies::{ResultTable, row};
use vre_core::Probability;
use vre_io::{Cell, Table};

use crate::Results;
use crate::comparison::{Comparison, Comparisons, Pair};
use crate::forecasts::HORIZONS_MINUTES;
use crate::published::{AGGREGATION, CALIBRATED};
use crate::region::{Area, Region};

/// The main figures of each scenario.
pub(crate) fn summary(region: &Region, tables: &Comparisons) -> ResultTable {
    let quantities = [
        (&tables.generation, "rsd", "RSD"),
        (&tables.ramps, "ramp_std_dev_pu", "Ramp SD"),
        (&tables.net_load, "net_load_std_dev_gw", "Net load SD (GW)"),
        (&tables.adjustment, "std_dev_60_min_pu", "Hour-ahead SD"),
    ];
    let mut table = ResultTable::new().text("year").heading("Year");
    for (comparison, quantity, heading) in quantities {
        let digits = comparison.table.digits;
        table = table.number(quantity, digits).heading(heading);
        table = table
            .number(&format!("published_{quantity}"), digits)
            .heading("published");
    }
    for (scenario, year) in region.scenarios() {
        let pairs =
            quantities.map(|(comparison, quantity, _)| comparison.by_scenario(quantity)[scenario]);
        table.push(row![year.to_string()].into_iter().chain(cells(&pairs)));
    }
    table
}

/// Tables V to VIII, with a row for each scenario.
pub(crate) fn variability(region: &Region, tables: &Comparisons) -> ResultTable {
    let joined = [
        &tables.generation,
        &tables.ramps,
        &tables.net_load,
        &tables.net_load_ramps,
    ];
    let mut table = ResultTable::new()
        .number("year", 0)
        .number("capacity_mw", 0);
    for (quantity, _) in joined.iter().flat_map(|part| part.table.columns) {
        table = with_pair(table, quantity);
    }
    for (scenario, year) in region.scenarios() {
        let keys = row![u32::from(year), region.capacity_mw(scenario, |_| true)];
        let values = joined.iter().flat_map(|part| cells(part.row(year, "")));
        table.push(keys.into_iter().chain(values));
    }
    table
}

/// Tables IX to XI, with a row for each scenario and horizon.
pub(crate) fn forecast_errors(
    Results { region, .. }: &Results,
    tables: &Comparisons,
) -> ResultTable {
    let mut table = ResultTable::new()
        .number("year", 0)
        .number("horizon_minutes", 0)
        .number("wind_capacity_mw", 0)
        .number("std_dev_mw", 0);
    let tails = tables.tails.table.columns.iter().map(|column| column.0);
    for quantity in ["std_dev_pu", "persistence_std_dev_pu"]
        .into_iter()
        .chain(tails)
    {
        table = with_pair(table, quantity);
    }
    for (scenario, year) in region.scenarios() {
        let wind_mw = region.capacity_mw(scenario, Area::is_wind);
        for (horizon, minutes) in HORIZONS_MINUTES.into_iter().enumerate() {
            let spreads = [
                tables.adjustment.row(year, "")[horizon],
                tables.persistence.row(year, "persistence")[horizon],
            ];
            let keys = row![
                u32::from(year),
                minutes,
                wind_mw,
                wind_mw * spreads[0].simulated
            ];
            let tails = tables.tails.row(year, &format!("{minutes} min"));
            table.push(keys.into_iter().chain(cells(&spreads)).chain(cells(tails)));
        }
    }
    table
}

/// Every value of Tables III to XI on a row of its own.
pub(crate) fn comparison(tables: &Comparisons) -> ResultTable {
    let mut table = ResultTable::new()
        .text("table")
        .number("year", 0)
        .text("case")
        .text("quantity")
        .number("simulated", 4)
        .number("published", 4)
        .number("deviation_percent", 1)
        .text("calibrated");
    for Comparison {
        table: layout,
        rows,
    } in tables.all()
    {
        for row in rows {
            for (&(quantity, _), pair) in layout.columns.iter().zip(&row.values) {
                let is_target = |year| CALIBRATED.contains(&(year, &row.case, quantity));
                let calibrated =
                    layout.number == AGGREGATION.number && row.year.is_some_and(is_target);
                table.push(row![
                    layout.number,
                    row.year.map(u32::from),
                    &row.case,
                    quantity,
                    pair.simulated,
                    pair.published,
                    pair.deviation_percent(),
                    if calibrated { "yes" } else { "no" },
                ]);
            }
        }
    }
    table
}

/// The `shown` quantities of one table, with each published row below its simulated one.
pub(crate) fn beside_published(
    comparison: &Comparison,
    shown: impl Fn(&str) -> bool,
) -> ResultTable {
    let layout = comparison.table;
    let mut table = ResultTable::new()
        .text("case")
        .heading("Case")
        .text("origin")
        .heading("From");
    for &(quantity, heading) in layout.columns.iter().filter(|column| shown(column.0)) {
        let digits = if quantity == "kurtosis" {
            2
        } else {
            layout.digits
        };
        table = table.number(quantity, digits).heading(heading);
    }
    for row in &comparison.rows {
        let year = row.year.map(|year| year.to_string()).unwrap_or_default();
        let label = format!("{year} {}", row.case);
        let (simulated, published): (Vec<f64>, Vec<f64>) = (layout.columns.iter().zip(&row.values))
            .filter(|(column, _)| shown(column.0))
            .map(|(_, pair)| (pair.simulated, pair.published))
            .unzip();
        table.push(
            row![label.trim(), "this run"]
                .into_iter()
                .chain(simulated.into_iter().map(Cell::from)),
        );
        if published.iter().any(|value| !value.is_nan()) {
            table.push(
                row!["", "published"]
                    .into_iter()
                    .chain(published.into_iter().map(Cell::from)),
            );
        }
    }
    table
}

/// The extremes of consumption and net load over the many simulated years.
pub(crate) fn net_load_tails(results: &Results) -> ResultTable {
    let mut table = ResultTable::new()
        .text("case")
        .heading("Case")
        .number("p001_gw", 1)
        .heading("0.1 % (GW)")
        .number("p99_gw", 1)
        .heading("99 % (GW)")
        .number("p999_gw", 1)
        .heading("99.9 % (GW)")
        .number("max_gw", 1)
        .heading("Highest (GW)")
        .number("surplus_hours_per_year", 1)
        .heading("Below zero (h a year)");
    for case in &results.net_load.cases {
        let summary = &case.long_run_mw;
        let gw = |level| {
            summary
                .quantile(Probability::saturating(level))
                .map(|mw| mw / 1e3)
        };
        table.push(row![
            case.label(),
            gw(0.001),
            gw(0.99),
            gw(0.999),
            summary.max().map(|mw| mw / 1e3),
            summary.share_up_to(0.0).map(|share| 8_760.0 * share.get()),
        ]);
    }
    table
}

/// The hours behind Tables VII and VIII, to a megawatt.
pub(crate) fn net_load(results: &Results) -> Result<Table> {
    let cases = &results.net_load.cases;
    let mut table = Table::new(cases[0].hourly_mw.axis());
    for case in cases {
        let name = case
            .year
            .map_or("load_mw".into(), |year| format!("net_load_{year}_mw"));
        table.push(
            name,
            case.hourly_mw.map(|mw| mw.round() + 0.0)?.into_values(),
        )?;
    }
    Ok(table)
}

fn with_pair(table: ResultTable, quantity: &str) -> ResultTable {
    table
        .number(quantity, 4)
        .number(&format!("published_{quantity}"), 4)
}

fn cells(pairs: &[Pair]) -> impl Iterator<Item = Cell<'_>> {
    pairs
        .iter()
        .flat_map(|pair| row![pair.simulated, pair.published])
}
