//! Fits the weather model on stations, and tests it on stations that the fit never saw.

mod built_in;
mod comparison;
mod figures;
mod flags;
mod report;
mod stations;
mod statistic;
mod tables;
mod targets;

use std::process::ExitCode;

use anyhow::Result;
use case_studies::{DataOrigin, notice, print, progress_bar, run};
use clap::Parser;
use vre_sim::weather::{Diagnostics, Variable, WeatherParams};

use comparison::Comparison;
use flags::Flags;
use stations::Split;
use targets::Targets;

const SIMULATED_FILES: [(Variable, &str); 2] = [
    (Variable::WindSpeed, "simulated_wind_speed.csv"),
    (Variable::Irradiance, "simulated_ghi.csv"),
];

fn main() -> ExitCode {
    run(|| study(&Flags::parse()))
}

fn study(flags: &Flags) -> Result<()> {
    let mut output = flags.common.output("weather-fit")?;
    let seed = flags.common.seed();
    let (split, origin) = stations(flags)?;
    print(&origin)?;

    let fitted = split.stations_to_fit();
    let params = WeatherParams::new().with_structure(flags.model.into());
    let model = params.fit_with_progress(&fitted, progress_bar("Fitting"))?;
    let diagnostics = Diagnostics::of(&fitted)?;
    output.add_bytes("model.json", serde_json::to_vec(&model)?)?;

    // `targets.sites` holds coordinates and margins, and is all that a simulation is given.
    let targets = Targets::new(split.tested(), &model)?;
    let simulator = model.simulator(&targets.sites, targets.calendar_years(flags.years)?)?;
    let simulated = simulator.run(seed.child(0))?;
    for (variable, file) in SIMULATED_FILES {
        if let Some(table) = targets.table(variable, &simulated)? {
            output.add_series(file, &table)?;
        }
    }

    let comparison = Comparison::new(&model, &targets, flags.years, seed.child(1))?;
    if comparison.repair.is_some() {
        notice(report::repair_sentence(comparison.repair));
    }
    let (statistics, errors) = (tables::statistics(&comparison), tables::errors(&comparison));
    print(format_args!("{statistics}\n\n{errors}"))?;
    output.add_table("comparison.csv", &statistics)?;
    output.add_table("errors.csv", &errors)?;
    output.add_table("pairs.csv", &tables::pairs(&comparison))?;
    output.add_table("checks.csv", &tables::checks(&diagnostics))?;
    output.add_report(&report::report(
        &split,
        &model,
        &diagnostics,
        &comparison,
        origin,
    )?)?;
    output.commit()
}

fn stations(flags: &Flags) -> Result<(Split, DataOrigin)> {
    let mut leave_out = flags.leave_out();
    let (all, origin) = if let Some(folder) = &flags.data {
        let origin = DataOrigin::Real(folder.display().to_string());
        (stations::read(folder, &flags.reading)?, origin)
    } else {
        if flags.leave_out.is_none() {
            leave_out = built_in::LEFT_OUT.to_vec();
        }
        let origin = "three years at 16 Finnish towns, drawn from the built-in multiscale model, \
                      which favours that structure; give --data for real stations";
        let all = built_in::stations(flags.common.seed().child(2))?;
        (all, DataOrigin::Simulated(origin.into()))
    };
    Ok((Split::new(all, &leave_out, flags.window()?)?, origin))
}
