//! The tables of the terminal, the report and the CSV files.

use anyhow::Result;
use case_studies::{ResultTable, row};
use reserve_sizing::Direction;
use vre_core::stats;
use vre_io::{Cell, Table};

use crate::densities::{Densities, HORIZON_NAMES};
use crate::histories::Record;
use crate::hours::Hours;
use crate::needs::{Case, DIRECTIONS, mid_wind};
use crate::scenarios::Scenarios;
use crate::source::{PerSource, Source};
use crate::thesis;

/// A table of text columns and then columns of numbers, each as its name and heading.
fn columns(texts: &[(&str, &str)], numbers: &[(&str, &str)], digits: u8) -> ResultTable {
    let mut table = ResultTable::new();
    for (name, heading) in texts {
        table = table.text(name).heading(heading);
    }
    for (name, heading) in numbers {
        table = table.number(name, digits).heading(heading);
    }
    table
}

/// The columns that [`cells`] starts a row with.
const CASE: [(&str, &str); 4] = [
    ("year", "Year"),
    ("sub_scenario", "Sub-scenario"),
    ("climate_year", "Wind"),
    ("direction", "Direction"),
];

fn cells(
    case: &Case,
    direction: Direction,
    numbers: impl IntoIterator<Item = f64>,
) -> impl Iterator<Item = Cell<'static>> {
    let names = row![
        case.hours.year.to_string(),
        case.sub_scenario.to_owned(),
        case.hours.climate.to_string(),
        direction.to_string(),
    ];
    names.into_iter().chain(numbers.into_iter().map(Cell::from))
}

/// Which history and vintage serves each of the eight densities.
pub(crate) fn densities(
    records: &PerSource<Record>,
    densities: &PerSource<Densities>,
) -> Result<ResultTable> {
    let texts = [
        ("source", "Source"),
        ("horizon", "Horizon"),
        ("kind", "Kind"),
        ("vintage", "Vintage"),
    ];
    let mut table = columns(&texts, &[("periods", "Periods")], 0)
        .number("bias_percent", 1)
        .heading("Bias (%)")
        .number("std_dev_percent", 1)
        .heading("SD (%)")
        .text("history")
        .heading("History");
    for source in Source::ALL {
        let record = &records[source];
        for (horizon, forecast) in record.forecasts.iter().enumerate() {
            let errors_pu = densities[source].horizons[horizon].cases.outcomes();
            table.push(row![
                source.to_string(),
                HORIZON_NAMES[horizon],
                forecast.kind,
                forecast.vintage.as_str(),
                errors_pu.len(),
                100.0 * stats::mean(errors_pu)?,
                100.0 * stats::std_dev(errors_pu)?,
                record.measured.as_ref().map_or("simulated", |m| &m.file),
            ]);
        }
    }
    Ok(table)
}

/// Tables 3 and 4, beside the published values.
pub(crate) fn needs(cases: &[Case], directions: &[Direction]) -> ResultTable {
    let numbers = [
        ("min_mw", "Min (MW)"),
        ("mean_mw", "Mean (MW)"),
        ("max_mw", "Max (MW)"),
        ("thesis_min_mw", "Thesis min"),
        ("thesis_mean_mw", "Thesis mean"),
        ("thesis_max_mw", "Thesis max"),
    ];
    let mut table = columns(&CASE, &numbers, 0);
    for case in cases {
        for &direction in directions {
            let both = [
                case.summary_mw(direction),
                thesis::summary_mw(case, direction),
            ];
            table.push(cells(case, direction, both.concat()));
        }
    }
    table
}

/// The mean needs of the mid-wind year.
pub(crate) fn overview(cases: &[Case]) -> ResultTable {
    let numbers = [
        ("up_mw", "Mean up (MW)"),
        ("thesis_up_mw", "Thesis"),
        ("down_mw", "Mean down (MW)"),
        ("thesis_down_mw", "Thesis"),
    ];
    let mut table = columns(&CASE[..3], &numbers, 0);
    for (case, _) in mid_wind(cases) {
        let means = DIRECTIONS.map(|d| [case.mean_mw(d), thesis::summary_mw(case, d)[1]]);
        let names = cells(case, Direction::Up, []).take(3);
        table.push(names.chain(means.concat().into_iter().map(Cell::from)));
    }
    table
}

/// A row for each case of the mid-wind year, direction and reliability level.
pub(crate) fn sensitivity(cases: &[Case]) -> ResultTable {
    let numbers = [("reliability", "Reliability"), ("mean_mw", "Mean (MW)")];
    let mut table = columns(&CASE, &numbers, 3);
    for (case, details) in mid_wind(cases) {
        for direction in DIRECTIONS {
            for &(level, need) in &details.by_reliability {
                table.push(cells(case, direction, [level, need.mw(direction)]));
            }
        }
    }
    table
}

/// [`sensitivity`] for people: a column for each level.
pub(crate) fn sensitivity_by_level(cases: &[Case], levels: &[f64]) -> ResultTable {
    let mut table = columns(&CASE, &[], 0);
    for &level in levels {
        table = table.number(&format!("{} %", percent(level)), 0);
    }
    for (case, details) in mid_wind(cases) {
        for direction in DIRECTIONS {
            let means_mw = details
                .by_reliability
                .iter()
                .map(|(_, need)| need.mw(direction));
            table.push(cells(case, direction, means_mw));
        }
    }
    table
}

/// A level as a percentage that prints without rounding noise.
pub(crate) fn percent(level: f64) -> f64 {
    (level * 1e8).round() / 1e6
}

/// Each source's share of the need.
pub(crate) fn shares(cases: &[Case]) -> ResultTable {
    let mut table = columns(&CASE, &[], 0);
    for source in Source::ALL {
        table = table
            .number(&format!("{source}_percent"), 0)
            .heading(&format!("{} (%)", source.label()));
    }
    for (case, details) in mid_wind(cases) {
        for (side, direction) in DIRECTIONS.into_iter().enumerate() {
            let shares = Source::ALL.map(|source| 100.0 * details.shares[source][side]);
            table.push(cells(case, direction, shares));
        }
    }
    table
}

/// Mean needs under each treatment of the two horizons.
pub(crate) fn dependence(cases: &[Case]) -> ResultTable {
    let numbers = [
        ("independent_mw", "Independent (MW)"),
        ("dependent_mw", "Dependent (MW)"),
        ("hidden_percent", "Hidden (%)"),
        ("one_hour_only_mw", "One-hour only (MW)"),
        ("thesis_one_hour_only_mw", "Thesis"),
    ];
    let mut table = columns(&CASE, &numbers, 0);
    for (case, details) in mid_wind(cases) {
        for direction in DIRECTIONS {
            let (before_mw, after_mw) = (case.mean_mw(direction), details.dependent.mw(direction));
            let numbers = [
                before_mw,
                after_mw,
                growth_percent(before_mw, after_mw),
                details.one_hour_only.mw(direction),
                thesis::one_hour_only_mw(case, direction).unwrap_or(f64::NAN),
            ];
            table.push(cells(case, direction, numbers));
        }
    }
    table
}

/// NaN from nothing.
pub(crate) fn growth_percent(before: f64, after: f64) -> f64 {
    if before > 0.0 {
        100.0 * (after / before - 1.0)
    } else {
        f64::NAN
    }
}

/// The size of each year's system, and what its climate years produce.
pub(crate) fn years(hours: &[Hours]) -> Result<ResultTable> {
    let numbers = [
        ("wind_onshore_mw", "Onshore (MW)"),
        ("wind_offshore_mw", "Offshore (MW)"),
        ("solar_mw", "PV (MW)"),
        ("peak_load_mw", "Peak load (MW)"),
    ];
    let mut table = columns(&[CASE[0], CASE[2]], &numbers, 0);
    for source in Source::ALL {
        table = table
            .number(&format!("{source}_twh"), 1)
            .heading(&format!("{} (TWh)", source.label()));
    }
    for hours in hours {
        let mut cells = Vec::from(row![hours.year.to_string(), hours.climate.to_string()]);
        cells.extend(Source::ALL.map(|source| Cell::from(hours.size_mw[source])));
        for source in Source::ALL {
            cells.push((hours.power_mw[source].energy_mwh()? / 1e6).into());
        }
        table.push(cells);
    }
    Ok(table)
}

/// The assumptions of each sub-scenario.
pub(crate) fn sub_scenarios(scenarios: &Scenarios) -> ResultTable {
    let mut table = columns(&[CASE[1], ("assumption", "Assumption")], &[], 0);
    for source in Source::ALL {
        table = table.number(&format!("{} (%)", source.label()), 0);
    }
    for sub in &scenarios.sub_scenarios {
        for (what, shares) in [
            ("on the day-ahead forecast", sub.day_ahead_share),
            ("smaller errors", sub.improvement),
        ] {
            let shares = Source::ALL.map(|source| Cell::from(100.0 * shares[source]));
            table.push(row![sub.name.as_str(), what].into_iter().chain(shares));
        }
    }
    table
}

/// One year's hours and needs, to a kilowatt. It reads back as a market simulation.
pub(crate) fn series(hours: &Hours, cases: &[Case]) -> Result<Table> {
    let rounded =
        |mw: &[f64]| -> Vec<f64> { mw.iter().map(|mw| (mw * 1e3).round() / 1e3 + 0.0).collect() };
    let mut table = Table::new(hours.axis());
    for source in Source::ALL {
        table.push(
            format!("{source}_mw"),
            rounded(hours.power_mw[source].values()),
        )?;
    }
    for case in cases.iter().filter(|case| case.hours.is(hours)) {
        for direction in DIRECTIONS {
            let name = format!("{}_{direction}_mw", case.sub_scenario);
            table.push(name, rounded(&case.needs_mw(direction)))?;
        }
    }
    Ok(table)
}
