//! Sizes balancing reserves from forecast errors by three methods, and backtests them.

mod downloads;
mod figures;
mod flags;
mod methods;
mod report;
mod tables;

use std::process::ExitCode;

use anyhow::{Context, Result};
use case_studies::{DataOrigin, History, notice, print, run};
use clap::Parser;
use reserve_sizing::{Backtest, Direction};
use vre_core::Series;
use vre_io::Table;

use flags::Flags;
use methods::Run;

fn main() -> ExitCode {
    run(|| study(&Flags::parse()))
}

fn study(flags: &Flags) -> Result<()> {
    let reliability = flags.reliability()?;
    let mut output = flags.common.output("finland-reserves")?;
    let (history, origin) = history(flags)?;
    print(&origin)?;

    let imbalance_mw = imbalance_mw(&history, flags)?;
    let (from, to) = flags.window(&imbalance_mw)?;
    let backtest = Backtest::new(from, to).with_reliability(reliability);
    let runs = methods::backtest_all(&backtest, &imbalance_mw, &history, flags)?;
    let unscored = runs[0].outcome.imbalance_mw().missing_count();
    if unscored > 0 {
        notice(format!(
            "{unscored} periods are not scored, for lack of a measurement, a forecast or a source's history"
        ));
    }

    let summary = tables::summary(&runs)?;
    print(&summary)?;
    output.add_series(
        "backtest.csv",
        &series(&imbalance_mw.window(from, to), &runs)?,
    )?;
    output.add_table("summary.csv", &summary)?;
    output.add_table("margins.csv", &tables::margins(&runs)?)?;
    output.add_report(&report::report(&runs, &summary, &history, flags, origin)?)?;
    output.commit()
}

fn history(flags: &Flags) -> Result<(History, DataOrigin)> {
    if let Some(path) = &flags.data {
        let history = History::read(path, &flags.reading)?;
        Ok((history, DataOrigin::Real(path.display().to_string())))
    } else if flags.downloads.is_empty() {
        let origin = "three years of wind, solar and load; give --data for a real history";
        Ok((
            History::simulated(flags.common.seed())?,
            DataOrigin::Simulated(origin.into()),
        ))
    } else {
        let history = flags.downloads.read(&flags.reading)?;
        Ok((history, DataOrigin::Real(flags.downloads.to_string())))
    }
}

/// What reserves must cover: the sum of the errors, or a measured imbalance.
fn imbalance_mw(history: &History, flags: &Flags) -> Result<Series> {
    match &flags.imbalance {
        None => history.imbalance_mw(),
        Some(name) => Ok(history
            .table()
            .require(name)
            .context("--imbalance")?
            .clone()),
    }
}

/// The columns of backtest.csv, to a kilowatt.
fn series(imbalance_mw: &Series, runs: &[Run; 3]) -> Result<Table> {
    let mut table = Table::new(imbalance_mw.axis());
    let mut push = |name: String, mw: &Series| {
        let rounded = mw.map(|mw| (mw * 1e3).round() / 1e3 + 0.0)?;
        anyhow::Ok(table.push(name, rounded.into_values())?)
    };
    push("imbalance_mw".into(), imbalance_mw)?;
    for run in runs {
        for direction in [Direction::Up, Direction::Down] {
            push(
                format!("{}_{direction}_mw", run.name),
                run.outcome.need_mw(direction),
            )?;
        }
    }
    Ok(table)
}
