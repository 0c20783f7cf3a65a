//! The study's charts.

use anyhow::Result;
use case_studies::{Chart, Colour};
use vre_core::stats;

use crate::fleets::{Siting, Year};
use crate::published::{SITINGS, STD_DEV_MW, WIND_ENERGY_SHARES};
use crate::scenario::{Results, Scenario};

/// One for each of [`SITINGS`].
const COLOURS: [Colour; 4] = [
    Colour::SkyBlue,
    Colour::Blue,
    Colour::Vermilion,
    Colour::Orange,
];

fn label([wind, pv]: [Siting; 2]) -> String {
    format!("Wind {}, PV {}", wind.name(), pv.name())
}

/// The output of 1 TWh a year, year after year.
fn power_mw(
    results: &Results,
    years: &[Year],
    sitings: [Siting; 2],
    wind_share: f64,
) -> Result<Vec<f64>> {
    let scenario = Scenario::of_energy(sitings, wind_share, &results.capacity_factors);
    let years = years.iter().map(|year| scenario.power_mw(year));
    Ok(years.collect::<Result<Vec<_>>>()?.concat())
}

/// The spread of the output against wind's share as lines, and the published values as dots.
pub(crate) fn spread_by_share(results: &Results, years: &[Year]) -> Result<Chart> {
    let percents: Vec<f64> = (60..=100).step_by(2).map(f64::from).collect();
    let mut chart = Chart::new("Wind's share of the energy (%)", "Standard deviation (MW)");
    for ((sitings, colour), published) in SITINGS.into_iter().zip(COLOURS).zip(STD_DEV_MW.chunks(3))
    {
        let spread_mw = |percent: &f64| {
            Ok(stats::std_dev(&power_mw(
                results,
                years,
                sitings,
                percent / 100.0,
            )?)?)
        };
        let spreads_mw = percents.iter().map(spread_mw).collect::<Result<Vec<_>>>()?;
        chart = chart
            .line(&label(sitings), &percents, spreads_mw)
            .colour(colour)
            .scatter("", WIND_ENERGY_SHARES.map(|share| 100.0 * share), published)
            .colour(colour);
    }
    Ok(chart)
}

/// After Fig. 11 of the paper.
pub(crate) fn densities(results: &Results, years: &[Year], wind_share: f64) -> Result<Chart> {
    let mut chart = Chart::new("Hourly output (MW)", "Density (1/MW)");
    for (sitings, colour) in SITINGS.into_iter().zip(COLOURS) {
        let power_mw = power_mw(results, years, sitings, wind_share)?;
        chart = chart.density(&label(sitings), power_mw, 60).colour(colour);
    }
    Ok(chart)
}

/// After Fig. 10 of the paper.
pub(crate) fn sites() -> Chart {
    let chart = Chart::new("Longitude (° E)", "Latitude (° N)");
    Siting::ALL.into_iter().fold(chart, |chart, siting| {
        let places = siting.places();
        chart.scatter(
            siting.name(),
            places.map(|place| place.2),
            places.map(|place| place.1),
        )
    })
}
