//! The text of report.html.

use anyhow::Result;
use case_studies::Report;

use crate::flags::Flags;
use crate::fleets::{Fleets, SPECIFIC_RATING_WM2, WAKE_DEFICIT, Year};
use crate::scenario::Results;
use crate::statistic::Statistic;
use crate::weather::Weather;
use crate::{figures, findings, tables};

pub(crate) fn report(
    results: &Results,
    charted: &[Year],
    fleets: &Fleets,
    weather: &Weather,
    flags: &Flags,
) -> Result<Report> {
    let years = charted.len();
    let mut report = Report::new(
        "Siting wind and PV in Finland",
        findings::headline(results),
        weather.origin.clone(),
    );
    report
        .section("One terawatt-hour a year")
        .paragraph(format!(
            "These are the scenarios of Ekström, Koivisto, Mellin, Millar and Lehtonen, A Statistical Model for Hourly \
             Large-Scale Wind and Photovoltaic Generation in New Locations, section VI, on sites of our own. Every \
             figure is worked out for each simulated year and then averaged, and a column headed Paper gives the \
             published value of the one before it.{}",
            precision_sentence(results)
        ))
        .figure(
            "spread",
            "The standard deviation of hourly output. Lines are simulated here, and dots are the published values.",
            figures::spread_by_share(results),
        )
        .table(
            "The share of the energy from wind that is steadiest. Variance is a parabola in the share, so each siting's three scenarios fix it.",
            &tables::steadiest_shares(results),
        )
        .table(
            "The paper's Table III: the standard deviation σ, and the share of hours below 10 % and above 90 % of the installed capacity.",
            &tables::spread(results),
        )
        .table(
            "The paper's Table IV: the chance that three hours in a row all lie below 20 % or above 80 % of the installed capacity.",
            &tables::spells(results),
        )
        .table("The capacities that give 1 TWh, and the standard deviation of hourly ramps.", &tables::capacities(results))
        .figure(
            "densities",
            format!("Hourly output with 80 % of the energy from wind (runs 1 to {years})."),
            figures::densities(results, charted)?,
        )
        .section("A capacity of 1,200 MW")
        .table("The paper's Table V: the relative standard deviation (RSD), which is σ over the mean.", &tables::fixed_capacity(results))
        .section("Why the figures differ from the published ones")
        .list(findings::differences(results)?)
        .table("Each fleet alone.", &tables::fleets(results))
        .table(
            "The limits of Tables III and IV, taken as shares of each year's highest output in place of the installed capacity.",
            &tables::against_peak(results),
        )
        .section("Assumptions")
        .list(assumptions(fleets, weather, flags))
        .figure("sites", "The sites. Each can hold a wind farm and a PV plant.", figures::sites());
    Ok(report)
}

fn precision_sentence(results: &Results) -> String {
    let errors = (results.fixed_energy.iter())
        .filter_map(|(_, averages)| averages.standard_error(Statistic::StdDevMw));
    errors
        .reduce(f64::max)
        .map_or_else(String::new, |error_mw| {
            format!(" The Monte Carlo standard error of σ is at most {error_mw:.2} MW.")
        })
}

fn assumptions(fleets: &Fleets, weather: &Weather, flags: &Flags) -> Vec<String> {
    let mut assumptions = vec![
        format!(
            "Wind at hub height has a mean of {} m/s and a Weibull shape of {} at every site. The turbine is a generic one of \
             {SPECIFIC_RATING_WM2:.0} W/m², the specific rating of the paper's, smoothed for a farm and losing {:.0} % of the wind speed to wakes.",
            flags.mean_wind_speed,
            flags.weibull_shape,
            100.0 * WAKE_DEFICIT,
        ),
        "Panels are crystalline silicon, face south at 45° and lose 10 %. No snow covers them."
            .to_owned(),
    ];
    assumptions.extend(weather.notes.iter().cloned());
    assumptions.extend(fleets.repair().map(|repair| {
        format!(
            "The innovation covariance was not positive definite, and was repaired: negative eigenvalues ({}) were raised \
             to zero, which moved no correlation by more than {:.4}.",
            repair.negative_eigenvalues, repair.largest_change
        )
    }));
    assumptions
}
