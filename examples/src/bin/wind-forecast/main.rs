//! Forecasts quantiles of wind farms' power month by month, as in GEFCom2014, and scores them.

mod farms;
mod features;
mod flags;
mod model;
mod report;
mod results;
mod simulated;
mod windows;

use std::process::ExitCode;

use anyhow::{Result, ensure};
use case_studies::{DataOrigin, notice, print, progress_bar, run};
use clap::Parser;
use vre_core::{Progress, TimeAxis};

use farms::Farm;
use flags::Flags;
use model::Model;
use results::Outcome;

fn main() -> ExitCode {
    run(|| study(&Flags::parse()))
}

fn study(flags: &Flags) -> Result<()> {
    let mut output = flags.common.output("wind-forecast")?;
    let (farms, origin) = farms(flags)?;
    print(&origin)?;

    let months = flags.months(farms[0].power_pu.axis())?;
    let model = Model {
        tree_count: flags.trees.into(),
        seed: flags.common.seed(),
    };
    let outcomes = backtest(model, &farms, &months)?;
    ensure!(
        !outcomes.is_empty(),
        "no period between --from and --to has forecast winds"
    );
    give_notice_of_gaps(
        &outcomes,
        farms.len() * months.iter().map(TimeAxis::len).sum::<usize>(),
    );

    let scores = results::scores(&outcomes);
    print(&scores)?;
    output.add_bytes("quantiles.csv", results::quantiles_csv(&outcomes)?)?;
    output.add_table("scores.csv", &scores)?;
    output.add_table("calibration.csv", &results::calibration(&outcomes)?)?;
    output.add_report(&report::report(&outcomes, origin)?)?;
    output.commit()
}

fn farms(flags: &Flags) -> Result<(Vec<Farm>, DataOrigin)> {
    Ok(match &flags.data {
        Some(folder) => (
            farms::read(folder, &flags.reading)?,
            DataOrigin::Real(folder.display().to_string()),
        ),
        None => (
            simulated::farms(flags.common.seed())?,
            DataOrigin::Simulated(simulated::DESCRIPTION.into()),
        ),
    })
}

/// Forecasts and scores each month in turn. The outcomes are in order of time, then zone.
fn backtest(model: Model, farms: &[Farm], months: &[TimeAxis]) -> Result<Vec<Outcome>> {
    let (levels, progress) = (model::levels(), progress_bar("Forecasting months"));
    let mut outcomes = Vec::new();
    for (done, &month) in months.iter().enumerate() {
        progress(Progress::new(done, months.len()));
        for (farm, forecasts) in farms.iter().zip(model.forecast(farms, month)?) {
            for forecast in &forecasts {
                outcomes.push(Outcome::new(farm, forecast, &levels)?);
            }
        }
    }
    outcomes.sort_by_key(|outcome| (outcome.time, outcome.zone));
    Ok(outcomes)
}

fn give_notice_of_gaps(outcomes: &[Outcome], wanted_count: usize) {
    let without_winds = wanted_count - outcomes.len();
    if without_winds > 0 {
        notice(format!(
            "{without_winds} periods lack forecast winds, and get no forecast"
        ));
    }
    let unscored = outcomes
        .iter()
        .filter(|outcome| outcome.pinball.is_none())
        .count();
    if unscored > 0 {
        notice(format!(
            "{unscored} forecasts lack a measurement, and are not scored"
        ));
    }
}
