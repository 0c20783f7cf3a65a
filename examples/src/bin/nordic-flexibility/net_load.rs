//! Consumption less wind and solar power (section 5 of the report), and its extremes over many
//! years, which section 8.6 leaves for later.

use anyhow::Result;
use case_studies::progress_bar;
use vre_core::{Seed, Series, Step, TimeAxis};
use vre_sim::fleet::MonteCarlo;
use vre_sim::load::LoadModel;
use vre_sim::variability::{Summary, net_load};
use vre_sim::weather::WeatherModel;

use crate::consumption::Consumption;
use crate::generation::{Generation, Generator};
use crate::region::Region;

/// The calendar of each simulated year: one of 365 days.
const TAIL_CALENDAR_YEAR: i16 = 2030;

pub(crate) struct NetLoad {
    /// Consumption alone, and then each scenario.
    pub cases: Vec<Case>,
    pub notes: Vec<String>,
}

pub(crate) struct Case {
    /// `None` for consumption alone.
    pub year: Option<u16>,
    /// On the hours of the consumption.
    pub hourly_mw: Series,
    /// Every hour of the many simulated years.
    pub long_run_mw: Summary,
}

impl NetLoad {
    /// The weather is drawn for the consumption's own dates, so seasons and daylight agree.
    pub(crate) fn simulate(
        region: &Region,
        weather: &WeatherModel,
        consumption: Consumption,
        tail_years: u16,
        seed: Seed,
    ) -> Result<Self> {
        let Consumption {
            load_mw,
            model,
            notes,
        } = consumption;
        let generation = Generator::new(region, weather, load_mw.axis())?.run(seed.child(0))?;
        let hourly = each_case_mw(region, load_mw, &generation)?;
        let runs = MonteCarlo::new(tail_years.into())?.with_seed(seed.child(1));
        let long_run = long_run_mw(region, weather, &model, &runs)?;

        let years = std::iter::once(None).chain(region.years.iter().copied().map(Some));
        let case = |((year, hourly_mw), long_run_mw)| Case {
            year,
            hourly_mw,
            long_run_mw,
        };
        let cases = years.zip(hourly).zip(long_run).map(case).collect();
        Ok(Self { cases, notes })
    }
}

impl Case {
    pub(crate) fn label(&self) -> String {
        self.year
            .map_or("consumption".into(), |year| year.to_string())
    }
}

/// The consumption, and then each scenario's net load.
fn each_case_mw(region: &Region, load_mw: Series, generation: &Generation) -> Result<Vec<Series>> {
    let mut cases = vec![load_mw];
    for (scenario, _) in region.scenarios() {
        cases.push(net_load(&cases[0], &[&generation.total_mw(scenario)?])?);
    }
    Ok(cases)
}

fn long_run_mw(
    region: &Region,
    weather: &WeatherModel,
    load: &LoadModel,
    runs: &MonteCarlo,
) -> Result<Vec<Summary>> {
    let axis = TimeAxis::year(TAIL_CALENDAR_YEAR, Step::HOUR)?;
    let generator = Generator::new(region, weather, axis)?;
    let year = |seed: Seed| {
        let load_mw = load.simulate(axis, seed.child(0))?;
        each_case_mw(region, load_mw, &generator.run(seed.child(1))?)
    };
    let mut summaries = vec![Summary::new(); region.years.len() + 1];
    let add = |cases: Vec<Series>| {
        for (summary, case) in summaries.iter_mut().zip(cases) {
            summary.add(case.values())?;
        }
        Ok(())
    };
    runs.stream_with_progress(year, add, progress_bar("Simulating net load"))?;
    Ok(summaries)
}
