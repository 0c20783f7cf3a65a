//! Schedules a hydro-thermal system on 15-day ensemble forecasts, and asks what
//! a longer forecast horizon saves.

mod case;
mod checkpoint;
mod ensemble;
mod flags;
mod outcome;
mod profiles;
mod report;
mod system;
mod tables;
mod trial;
mod weather;
mod world;

use std::process::ExitCode;

use anyhow::{Context, Result};
use case_studies::{DataOrigin, notice, print, progress_bar, run};
use clap::Parser;
use unit_commitment::Solver;
use vre_core::Progress;

use case::{Case, Country};
use checkpoint::Checkpoint;
use flags::Flags;
use outcome::Outcome;
use trial::{Comparison, SOLVER};
use world::World;

/// With more countries, a solve takes the pure-Rust solver many seconds.
const MOST_COUNTRIES_FOR_MICROLP: usize = 3;

fn main() -> ExitCode {
    run(|| study(&Flags::parse()))
}

fn study(flags: &Flags) -> Result<()> {
    let mut output = flags.common.output("nordic-scheduling")?;
    let (case_name, case_text) = flags.case_file()?;
    let case = Case::parse(&case_text).with_context(|| case_name.clone())?;
    let countries = case.select(&flags.country_codes())?;
    let system = system::build(&case, &countries).with_context(|| case_name.clone())?;
    let origin = origin(&countries, &case_name);
    print(&origin)?;
    advise(flags, countries.len());

    let (days, seed) = (usize::from(flags.days), flags.common.seed());
    let mut comparison = Comparison::new(&system, flags)?;
    let mut checkpoint = flags
        .checkpoint
        .as_deref()
        .map(|path| Checkpoint::new(path, &case, seed));
    if let Some(checkpoint) = &checkpoint {
        checkpoint.resume(&mut comparison.trials, days)?;
    }
    let world = World::simulate(&case, &countries, flags.from, days, seed)?;
    schedule(&mut comparison, &world, days, checkpoint.as_mut())?;

    let outcomes = Outcome::all(
        &comparison.trials,
        comparison.untouched_cost_to_go_eur(&world)?,
    );
    print(tables::summary(&outcomes))?;
    print(report::finding(&outcomes))?;
    output.add_table("horizons.csv", &tables::horizons(&outcomes, false))?;
    output.add_table("perfect_foresight.csv", &tables::horizons(&outcomes, true))?;
    output.add_table("generation.csv", &tables::generation(&outcomes))?;
    output.add_series("storage.csv", &tables::storage(&outcomes)?)?;
    output.add_bytes("case.toml", case_text)?;
    output.add_report(&report::report(&outcomes, &world, &countries, origin)?)?;
    output.commit()
}

/// Takes the runs to the end of the last day.
fn schedule(
    comparison: &mut Comparison,
    world: &World,
    days: usize,
    mut checkpoint: Option<&mut Checkpoint>,
) -> Result<()> {
    let first_day = comparison.days_done();
    if first_day > 0 {
        notice(format!("resuming after day {first_day}"));
    }
    let progress = progress_bar("Scheduling days");
    for day in first_day..days {
        if let Some(checkpoint) = &mut checkpoint {
            checkpoint.save_if_due(&comparison.trials)?;
        }
        progress(Progress::new(day, days));
        comparison.advance_a_day(world)?;
    }
    checkpoint.map_or(Ok(()), |checkpoint| checkpoint.save(&comparison.trials))
}

fn origin(countries: &[&Country], case_name: &str) -> DataOrigin {
    let codes: Vec<&str> = countries
        .iter()
        .map(|country| country.code.as_str())
        .collect();
    let solver = if SOLVER == Solver::Highs {
        "HiGHS"
    } else {
        "microlp"
    };
    DataOrigin::Simulated(format!(
        "weather, forecasts and demand for {} from {case_name}, scheduled with {solver}",
        codes.join(", ")
    ))
}

fn advise(flags: &Flags, country_count: usize) {
    if flags.is_small_case() {
        notice(
            "this is the small case; for the nine countries, give --countries all to a build with --features highs",
        );
    } else if SOLVER == Solver::Microlp && country_count > MOST_COUNTRIES_FOR_MICROLP {
        notice(format!(
            "{country_count} countries are very slow without HiGHS; build with --features highs"
        ));
    }
}
