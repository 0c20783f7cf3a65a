//! Finland's balancing needs from 2026 to 2033, after Pesonen (2024, chapters 4 and 5).

mod densities;
mod dependence;
mod figures;
mod histories;
mod hours;
mod needs;
mod ramps;
mod report;
mod scenarios;
mod screening;
mod source;
mod sun;
mod tables;
mod thesis;
mod weather;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use case_studies::{CommonFlags, ReadFlags, print, run};
use clap::Parser;

use densities::Densities;
use scenarios::Scenarios;
use source::PerSource;
use weather::Weather;

/// Estimates Finland's balancing needs in future years, for three sub-scenarios of market
/// behaviour and three climate years, by convolving eight densities of forecast errors.
///
/// What no history covers is simulated, and labelled so.
#[derive(Parser)]
struct Flags {
    /// A history file with any of the sources wind (or wind_onshore), wind_offshore, solar
    /// and load; repeat it to combine countries [default: simulated data]
    #[arg(long, value_name = "HISTORY")]
    data: Vec<PathBuf>,

    /// The assumptions, which can point to your own market simulation. Start from the
    /// scenarios.toml that every run writes [default: built in]
    #[arg(long, value_name = "FILE")]
    scenarios: Option<PathBuf>,

    #[command(flatten)]
    common: CommonFlags,

    #[command(flatten)]
    reading: ReadFlags,
}

fn main() -> ExitCode {
    run(|| study(&Flags::parse()))
}

fn study(flags: &Flags) -> Result<()> {
    let seed = flags.common.seed();
    let mut output = flags.common.output("finland-outlook")?;
    let (scenarios, scenarios_text) = Scenarios::read(flags.scenarios.as_deref())?;
    let files = histories::read(&flags.data, &flags.reading)?;
    let weather = Weather::new(&scenarios.weather, seed.child(0))?;

    // Phase 1: the conditional densities of past errors.
    let records = histories::records(&files, &scenarios.errors, &weather, seed.child(1))?;
    let densities = PerSource::try_from_fn(|source| {
        Densities::fit(&records[source], scenarios.errors.clusters, seed.child(2))
    })?;
    let origin = report::origin(&records, &scenarios);
    let density_table = tables::densities(&records, &densities)?;
    print(format_args!("{origin}\n\n{density_table}\n"))?;

    // Phase 2: the hours of each year and climate year.
    let hours = hours::all(
        &scenarios,
        &weather,
        &records,
        &flags.reading,
        seed.child(3),
    )?;

    // Phase 3: the need of every hour in every sub-scenario.
    let cases = needs::size_all(&scenarios, &hours, &densities, seed.child(4))?;
    print(tables::overview(&cases))?;

    output.add_bytes("scenarios.toml", scenarios_text)?;
    output.add_table("densities.csv", &density_table)?;
    output.add_table("needs.csv", &tables::needs(&cases, &needs::DIRECTIONS))?;
    output.add_table("sensitivity.csv", &tables::sensitivity(&cases))?;
    output.add_table("shares.csv", &tables::shares(&cases))?;
    output.add_table("dependence.csv", &tables::dependence(&cases))?;
    output.add_table("ramps.csv", &ramps::table(&hours, &records)?)?;
    for year in &hours {
        let name = format!("hours_{}_{}.csv", year.year, year.climate);
        output.add_series(&name, &tables::series(year, &cases)?)?;
    }
    let results = report::Results {
        scenarios: &scenarios,
        records: &records,
        densities: &densities,
        hours: &hours,
        cases: &cases,
    };
    output.add_report(&results.report()?)?;
    output.commit()
}
