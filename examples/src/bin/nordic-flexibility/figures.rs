//! The study's charts.

use anyhow::Result;
use case_studies::{Chart, Colour};
use vre_sim::variability::ramps;

use crate::Results;
use crate::comparison::Comparison;
use crate::net_load::Case;
use crate::region::Region;

const BINS: usize = 50;

/// The densities of the region's hourly power, and of its ramps (the report's Figs. 9 and 10).
pub(crate) fn generation(results: &Results) -> Result<(Chart, Chart)> {
    let density = "Density (per percentage point)";
    let mut levels = Chart::new("Wind and solar power (% of capacity)", density);
    let mut changes = Chart::new("Change in an hour (% of capacity)", density);
    for (scenario, year) in results.region.scenarios() {
        let power_pu = results.generation.share_pu(scenario, |_| true)?;
        let percent: Vec<f64> = power_pu.iter().flatten().map(|pu| 100.0 * pu).collect();
        changes = changes.density(&year.to_string(), ramps(&percent, 1)?, BINS);
        levels = levels.density(&year.to_string(), percent, BINS);
    }
    Ok((levels, changes))
}

/// Duration curves of consumption and net load, and the densities of their ramps (Fig. 14).
pub(crate) fn net_load(cases: &[Case]) -> Result<(Chart, Chart)> {
    let mut levels = Chart::new(
        "Share of the hours with a higher value (%)",
        "Net load (GW)",
    );
    let mut changes = Chart::new("Change in an hour (GW)", "Density (1/GW)");
    for (index, case) in cases.iter().enumerate() {
        let colour = index.checked_sub(1).map_or(Colour::Grey, Colour::nth);
        let hourly_gw = case.hourly_mw.map(|mw| mw / 1e3)?.into_values();
        changes = changes
            .density(&case.label(), ramps(&hourly_gw, 1)?, BINS)
            .colour(colour);
        levels = levels
            .duration_curve(&case.label(), hourly_gw)
            .colour(colour);
    }
    Ok((levels, changes))
}

/// The error at each horizon, beside the published one.
pub(crate) fn forecast_errors(region: &Region, adjustment: &Comparison) -> Chart {
    let mut chart = Chart::categories(
        "Scenario",
        &region.years,
        "SD of the error (% of wind capacity)",
    );
    for (index, &(quantity, horizon)) in adjustment.table.columns.iter().enumerate() {
        let pairs = adjustment.by_scenario(quantity);
        let (simulated, published): (Vec<f64>, Vec<f64>) = (pairs.iter())
            .map(|pair| (100.0 * pair.simulated, 100.0 * pair.published))
            .unzip();
        let colour = Colour::nth(index);
        chart = chart
            .line(horizon, 0..pairs.len(), &simulated)
            .colour(colour)
            .scatter(horizon, 0..pairs.len(), &simulated)
            .colour(colour)
            .line(&format!("{horizon}, published"), 0..pairs.len(), published)
            .colour(colour)
            .dashed();
    }
    chart
}
