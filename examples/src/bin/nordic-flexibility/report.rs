//! The text of report.html.

use anyhow::Result;
use case_studies::{DataOrigin, Report};

use crate::comparison::{Comparison, Comparisons, Pair};
use crate::flags::Flags;
use crate::generation::FARMS_IN_AN_ONSHORE_AREA;
use crate::region::{Area, Region};
use crate::{Results, figures, tables};

pub(crate) fn report(
    results: &Results,
    compared: &Comparisons,
    flags: &Flags,
    origin: DataOrigin,
) -> Result<Report> {
    let region = results.region;
    let mut report = Report::new(
        "Nordic and Baltic flexibility needs",
        finding(region, compared),
        origin,
    );
    report
        .section("Beside the Flex4RES report")
        .paragraph(agreement(compared, flags))
        .table(
            "The relative standard deviation (RSD: SD over mean) and hourly ramps of wind and solar \
             power, the spread of net load, and the error of wind forecasts. Ramps and errors are \
             shares of capacity.",
            &tables::summary(region, compared),
        );

    let (levels, ramps) = figures::generation(results)?;
    report.section("Wind and solar power");
    add(
        &mut report,
        [
            &compared.aggregation,
            &compared.correlation,
            &compared.generation,
            &compared.ramps,
        ],
    );
    report
        .figure("generation", "The distribution of hourly power.", levels)
        .figure("generation-ramps", "The distribution of its ramps.", ramps);

    let (levels, ramps) = figures::net_load(&results.net_load.cases)?;
    report.section("Net load").paragraph(
        "Every scenario has the same consumption. The weather is drawn independently of it, so the \
         two share seasons and daylight, but cold spells are no calmer than other winter days.",
    );
    if !results.net_load.notes.is_empty() {
        report.list(&results.net_load.notes);
    }
    report.figure(
        "net-load",
        "Duration curves of consumption and net load.",
        levels,
    );
    add(&mut report, [&compared.net_load, &compared.net_load_ramps]);
    report.figure("net-load-ramps", "The distribution of hourly ramps.", ramps).table(
        format!(
            "Extremes in a {}-year simulation of both weather and consumption. The Flex4RES report \
             leaves these for later (section 8.6).",
            flags.tail_years
        ),
        &tables::net_load_tails(results),
    );

    report
        .section("Wind forecast errors")
        .paragraph(
            "In each area, an AR(4) forecast and a weather-model forecast are weighted by least squares \
             for each horizon. Measurements arrive five minutes late. The weights are fitted on the \
             first 40 % of the five-minute periods, and the rest are scored.",
        )
        .figure(
            "forecast-errors",
            "Errors of the adjusted forecast.",
            figures::forecast_errors(region, &compared.adjustment),
        );
    add(
        &mut report,
        [&compared.persistence, &compared.adjustment, &compared.tails],
    );
    report
        .table(
            "The same percentiles of a normal distribution fitted to the errors (Table XI's brackets).",
            &tables::beside_published(&compared.tails, is_normal),
        )
        .section("What is calibrated and assumed")
        .list(assumptions());
    Ok(report)
}

fn add<const N: usize>(report: &mut Report, comparisons: [&Comparison; N]) {
    for comparison in comparisons {
        let caption = format!(
            "Flex4RES Table {}: {}",
            comparison.table.number, comparison.table.caption
        );
        report.table(
            caption,
            &tables::beside_published(comparison, |quantity| !is_normal(quantity)),
        );
    }
}

/// Table XI is too wide for a page, so these quantities get a table of their own.
fn is_normal(quantity: &str) -> bool {
    quantity.starts_with("normal_")
}

fn finding(region: &Region, compared: &Comparisons) -> String {
    let last = region.years.len() - 1;
    let ends = |comparison: &Comparison, quantity| {
        let pairs = comparison.by_scenario(quantity);
        (pairs[0].simulated, pairs[last].simulated)
    };
    let mean = ends(&compared.net_load, "net_load_mean_gw");
    let spread = ends(&compared.net_load, "net_load_std_dev_gw");
    let ramp = ends(&compared.net_load_ramps, "net_load_ramp_std_dev_gw");
    let (_, error_pu) = ends(&compared.adjustment, "std_dev_60_min_pu");
    format!(
        "From the {} scenario to that of {}, mean net load goes from {:.1} to {:.1} GW while its standard \
         deviation changes by {:+.0} % and that of its hourly ramps by {:+.0} %, and hour-ahead wind \
         forecast errors reach a standard deviation of {:.0} MW.",
        region.years[0],
        region.years[last],
        mean.0,
        mean.1,
        100.0 * (spread.1 / spread.0 - 1.0),
        100.0 * (ramp.1 / ramp.0 - 1.0),
        error_pu * region.capacity_mw(last, Area::is_wind),
    )
}

fn agreement(compared: &Comparisons, flags: &Flags) -> String {
    if flags.region.is_some() {
        return "This run has a region of its own, so the published values may describe other \
                capacities and areas."
            .into();
    }
    let worst = |pairs: Vec<Pair>| {
        let deviations = pairs.into_iter().map(|pair| pair.deviation_percent().abs());
        deviations.fold(0.0, f64::max)
    };
    format!(
        "In this {}-year simulation, the RSD is at most {:.1} % from the report's Table V, and the ramps' \
         standard deviation at most {:.1} % from its Table VI. The published values are simulated too, \
         from a weather model's record of 2011 to 2015. The wind is calibrated on Table III: see the \
         last section.",
        flags.years,
        worst(compared.generation.by_scenario("rsd")),
        worst(compared.ramps.by_scenario("ramp_std_dev_pu")),
    )
}

fn assumptions() -> [String; 4] {
    [
        "Calibrated on Table III for 2014, with the built-in weather and region: three mean wind speeds \
         on its three means, the Weibull shape on western Denmark's SD, and the smoothing of the wind on \
         the whole region's ramps. Those values prove nothing, and nor do the levels of Tables V and \
         VI, which largely follow from them. The changes between scenarios are not tuned, and nothing \
         is tuned to Tables IV or VII to XI."
            .into(),
        "Capacities follow Tables I and II. Their split between areas, and all sites, are assumed: see \
         region.toml."
            .into(),
        format!(
            "Fluctuations within the hour are assumed: those of one farm at each offshore site, and of \
             {FARMS_IN_AN_ONSHORE_AREA} independent farms in each onshore area. They weigh most \
             at the shortest horizons."
        ),
        "Weather-model errors are sized on Finnish (onshore) and Danish (offshore) day-ahead forecasts. \
         Their correlation between areas is assumed to fall to 1/e in 200 km."
            .into(),
    ]
}
