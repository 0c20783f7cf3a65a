//! The study's charts.

use anyhow::Result;
use case_studies::{Chart, Colour};

use crate::findings::{self, Parabola};
use crate::fleets::{Siting, Year};
use crate::published::{SITINGS, STD_DEV_MW, WIND_ENERGY_SHARES};
use crate::scenario::Results;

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

/// The spread of the output against wind's share as lines, and the published values as dots.
pub(crate) fn spread_by_share(results: &Results) -> Chart {
    let percents: Vec<f64> = (60..=100).map(f64::from).collect();
    let spreads_mw = findings::spreads_mw(results);
    let spreads_mw = spreads_mw.as_chunks().0.iter().zip(STD_DEV_MW.chunks(3));
    let mut chart = Chart::new("Wind's share of the energy (%)", "Standard deviation (MW)");
    for ((sitings, colour), (&ours, published)) in SITINGS.into_iter().zip(COLOURS).zip(spreads_mw)
    {
        let curve_mw = percents
            .iter()
            .map(|percent| Parabola::through(ours).spread_mw(percent / 100.0));
        chart = chart
            .line(&label(sitings), &percents, curve_mw.collect::<Vec<_>>())
            .colour(colour)
            .scatter("", WIND_ENERGY_SHARES.map(|share| 100.0 * share), published)
            .colour(colour);
    }
    chart
}

/// Scenarios 2, 5, 8 and 11, after Fig. 11 of the paper.
pub(crate) fn densities(results: &Results, years: &[Year]) -> Result<Chart> {
    let mut chart = Chart::new("Hourly output (MW)", "Density (1/MW)");
    for ((scenario, _), colour) in results.fixed_energy.iter().skip(1).step_by(3).zip(COLOURS) {
        let years_mw = years.iter().map(|year| scenario.power_mw(year));
        let power_mw = years_mw.collect::<Result<Vec<_>>>()?.concat();
        chart = chart
            .density(&label([scenario.wind, scenario.pv]), power_mw, 60)
            .colour(colour);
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
