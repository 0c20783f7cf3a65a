//! How dispersing wind and PV over Finland, and mixing them, steadies their output.
//!
//! This is the case study in section VI of Ekström, Koivisto, Mellin, Millar and Lehtonen,
//! *A Statistical Model for Hourly Large-Scale Wind and Photovoltaic Generation in New Locations*.

mod figures;
mod findings;
mod flags;
mod fleets;
mod published;
mod report;
mod scenario;
mod statistic;
mod tables;
mod weather;

use std::process::ExitCode;

use anyhow::Result;
use case_studies::{notice, print, run};
use clap::Parser;
use vre_sim::fleet::MonteCarlo;

use flags::Flags;
use fleets::Fleets;
use scenario::Results;
use weather::Weather;

/// The densities are drawn from the first runs, up to this many.
const CHARTED_RUNS: u32 = 20;

fn main() -> ExitCode {
    run(|| study(&Flags::parse()))
}

fn study(flags: &Flags) -> Result<()> {
    let mut output = flags.common.output("finland-siting")?;
    let weather = Weather::new(flags)?;
    print(&weather.origin)?;
    weather.notes.iter().for_each(notice);

    let fleets = Fleets::new(&weather.model, flags.hub_height_wind()?, flags.runs)?;
    let runs = |count: u32| {
        MonteCarlo::new(count as usize).map(|runs| runs.with_seed(flags.common.seed()))
    };
    // The same years serve twice, so that every scenario makes 1 TWh in their average.
    let capacity_factors = fleets.capacity_factors(&runs(flags.runs)?)?;
    let results = Results::simulate(&fleets, &capacity_factors, &runs(flags.runs)?)?;
    let charted = runs(CHARTED_RUNS.min(flags.runs))?.map(|seed| fleets.year(seed))?;

    for (title, table) in [
        (
            "Table III: hourly output at 1 TWh a year",
            tables::spread(&results),
        ),
        (
            "Table IV: three hours in a row beyond a share of capacity",
            tables::spells(&results),
        ),
        (
            "Table V: relative standard deviation at 1,200 MW",
            tables::fixed_capacity(&results),
        ),
    ] {
        print(format_args!("\n{title}\n{table}"))?;
    }
    print(format_args!("\n{}", findings::headline(&results)))?;
    output.add_table("scenarios.csv", &tables::scenarios(&results))?;
    output.add_table("fixed_capacity.csv", &tables::fixed_capacity(&results))?;
    output.add_table("fleets.csv", &tables::fleets(&results))?;
    output.add_table("sites.csv", &tables::sites())?;
    output.add_report(&report::report(
        &results, &charted, &fleets, &weather, flags,
    )?)?;
    output.commit()
}
