//! Variability, net load and wind forecast errors in the Nordic and Baltic countries up to 2050,
//! beside Tables III to XI of the Flex4RES report.

mod comparison;
mod consumption;
mod figures;
mod flags;
mod forecasts;
mod generation;
mod net_load;
mod published;
mod region;
mod report;
mod tables;

use std::process::ExitCode;

use anyhow::Result;
use case_studies::{print, run};
use clap::Parser;

use comparison::Comparisons;
use consumption::Consumption;
use flags::Flags;
use forecasts::ForecastErrors;
use generation::{Generation, Generator};
use net_load::NetLoad;
use region::Region;

/// Everything that the tables and figures are made from.
struct Results<'a> {
    region: &'a Region,
    generation: Generation<'a>,
    net_load: NetLoad,
    errors: Vec<ForecastErrors>,
}

fn main() -> ExitCode {
    run(|| study(&Flags::parse()))
}

fn study(flags: &Flags) -> Result<()> {
    let mut output = flags.common.output("nordic-flexibility")?;
    let region = Region::read(flags.region.as_deref())?;
    let weather = flags.weather_model()?;
    let seed = flags.common.seed();
    let consumption = match &flags.load {
        Some(path) => Consumption::read(path, &flags.reading, &region)?,
        None => Consumption::simulated(&region, flags.axis()?, seed.child(0))?,
    };
    let origin = flags.origin(&consumption);
    print(&origin)?;

    let generation = Generator::new(&region, &weather, flags.axis()?)?.run(seed.child(1))?;
    let results = Results {
        region: &region,
        net_load: NetLoad::simulate(
            &region,
            &weather,
            consumption,
            flags.tail_years,
            seed.child(2),
        )?,
        errors: forecasts::simulate(&region, &generation, seed.child(3))?,
        generation,
    };
    let comparisons = Comparisons::new(&results)?;

    print(tables::summary(&region, &comparisons))?;
    output.add_table(
        "variability.csv",
        &tables::variability(&region, &comparisons),
    )?;
    output.add_table(
        "forecast_errors.csv",
        &tables::forecast_errors(&results, &comparisons),
    )?;
    output.add_table("comparison.csv", &tables::comparison(&comparisons))?;
    output.add_table("net_load_tails.csv", &tables::net_load_tails(&results))?;
    output.add_series("net_load.csv", &tables::net_load(&results)?)?;
    output.add_bytes("region.toml", region.text.as_str())?;
    output.add_report(&report::report(&results, &comparisons, flags, origin)?)?;
    output.commit()
}
