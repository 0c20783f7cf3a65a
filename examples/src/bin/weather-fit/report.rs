//! The text of report.html.

use anyhow::Result;
use case_studies::{DataOrigin, Report};
use vre_sim::weather::{
    Diagnostics, Repair, SeriesDiagnostics, TestOutcome, Variable, WeatherModel,
};

use crate::comparison::Comparison;
use crate::stations::{Site, Split};
use crate::statistic::Statistic;
use crate::{figures, tables};

const SIGNIFICANCE: f64 = 0.05;

pub(crate) fn report(
    split: &Split,
    model: &WeatherModel,
    diagnostics: &Diagnostics,
    comparison: &Comparison<'_>,
    origin: DataOrigin,
) -> Result<Report> {
    let mut report = Report::new(
        "Weather at unmeasured sites",
        finding(split, comparison),
        origin,
    );
    report
        .section("Measured against simulated")
        .paragraph(stations_paragraph(split, comparison))
        .list([
            "Paper: the vector autoregression of Ekström, Koivisto, Mellin, Millar and Lehtonen, in which \
             sites share their hourly innovations by distance.",
            "Multiscale: a sum of processes, of which the slow ones reach far and the fast ones are local.",
        ])
        .table(
            "Statistics of the mean of the stations, unless marked otherwise. A ramp is the change from one hour to the next.",
            &tables::statistics(comparison),
        )
        .table(
            "Simulated less measured. The limits are this project's aims for the mean of six left-out stations.",
            &tables::errors(comparison),
        );
    let variables = comparison.targets.variables();
    for &variable in &variables {
        add_variable(&mut report, comparison, variable)?;
    }
    if variables.len() == 2 {
        report.section("Wind against sunlight").figure(
            "wind-solar",
            "Cross-correlation of the mean wind speed and the mean irradiance, over all hours.",
            figures::wind_solar(comparison),
        );
    }
    add_fit(&mut report, model, diagnostics)?;
    report
        .section("The paper's checks")
        .paragraph(repair_sentence(comparison.repair))
        .paragraph(checks_paragraph(diagnostics))
        .table(
            "Checks of each fitted series' anomalies: the augmented Dickey-Fuller test (ADF), the Ljung-Box test of \
             the autoregression's residuals, and partial autocorrelations (PACF) at lags of 1 to 4 hours.",
            &tables::checks(diagnostics),
        );
    Ok(report)
}

fn add_variable(
    report: &mut Report,
    comparison: &Comparison<'_>,
    variable: Variable,
) -> Result<()> {
    let (heading, name) = match variable {
        Variable::WindSpeed => ("Wind speed", "wind"),
        _ => ("Irradiance", "ghi"),
    };
    report
        .section(heading)
        .paragraph(format!(
            "The mean is of {} series, in the {} of {} hours in which none is missing.",
            comparison.targets.of(variable).len(),
            comparison.complete_hours(variable),
            comparison.targets.axis.len(),
        ))
        .figure(
            &format!("{name}-ramps"),
            "Hourly ramps of the mean, measured and in one run.",
            figures::ramps(comparison, variable)?,
        )
        .figure(
            &format!("{name}-duration"),
            "Duration curves of the mean, measured and in one run.",
            figures::duration_curves(comparison, variable),
        )
        .figure(
            &format!("{name}-autocorrelation"),
            "Autocorrelation of the mean.",
            figures::autocorrelation(comparison, variable),
        );
    if comparison.targets.of(variable).len() > 1 {
        report.figure(
            &format!("{name}-pairs"),
            "The correlation of every two stations.",
            figures::pairs(comparison, variable),
        );
    }
    Ok(())
}

fn add_fit(report: &mut Report, model: &WeatherModel, diagnostics: &Diagnostics) -> Result<()> {
    use Variable::{Irradiance, WindSpeed};
    report
        .section("The fit")
        .paragraph(format!(
            "An anomaly is a series' normal score less its monthly diurnal mean. model.json holds the parameters \
             of both structures and is set to {}, which also made the simulated files.",
            model.structure()
        ))
        .table("The stations' average autoregression, with Student-t innovations.", &tables::autoregressions(model)?);
    let curves = [
        ("fit-wind", "Wind with wind", [WindSpeed, WindSpeed]),
        (
            "fit-ghi",
            "Sunlight with sunlight",
            [Irradiance, Irradiance],
        ),
        (
            "fit-wind-solar",
            "Wind with sunlight",
            [WindSpeed, Irradiance],
        ),
    ];
    for (name, what, variables) in curves {
        if variables.iter().all(|&variable| model.has(variable)) {
            let chart = figures::distance_curves(model, diagnostics, variables)?;
            report.figure(name, format!("{what}, against distance."), chart);
        }
    }
    Ok(())
}

fn finding(split: &Split, comparison: &Comparison<'_>) -> String {
    let variable = comparison.targets.sites[0].variable();
    let count = comparison.targets.of(variable).len();
    let kind = if split.left_out.is_empty() {
        "fitted"
    } else {
        "left-out"
    };
    let stations = format!(
        "{count} {kind} station{}",
        if count == 1 { "" } else { "s" }
    );
    let [[paper, multiscale], [paper_ramps, multiscale_ramps]] =
        [Statistic::StdDev, Statistic::RampStdDev]
            .map(|of| comparison.get(of(variable)).differences_percent());
    if multiscale_ramps.is_nan() {
        return format!(
            "The {stations} share too few hours of {variable} to compare their mean with the simulations."
        );
    }
    format!(
        "For the mean {variable} of {stations}, the multiscale model is off by {multiscale:+.1} % in standard \
         deviation and {multiscale_ramps:+.1} % in hourly ramps; the paper's model by {paper:+.1} % and {paper_ramps:+.1} %."
    )
}

fn stations_paragraph(split: &Split, comparison: &Comparison<'_>) -> String {
    let names = |sites: &[Site]| {
        sites
            .iter()
            .map(|site| site.name.as_str())
            .collect::<Vec<_>>()
            .join(", ")
    };
    let tested = if split.left_out.is_empty() {
        "No station is left out, so the same ones are simulated, which flatters the model: give --leave-out for a fair test.".to_owned()
    } else {
        format!(
            "Left out, and simulated from their coordinates and margins alone: {}.",
            names(&split.left_out)
        )
    };
    let axis = comparison.targets.axis;
    format!(
        "Fitted on {}. {tested} Simulated figures are means over runs ({} for each structure) that cover the \
         measured hours, {} to {}, and are given the measurements' gaps.",
        names(&split.kept),
        comparison.run_count,
        axis.start().strftime("%F %R"),
        axis.end().strftime("%F %R UTC"),
    )
}

pub(crate) fn repair_sentence(repair: Option<Repair>) -> String {
    let subject =
        "At the simulated stations, the innovation covariance of the paper's structure (eq. 9)";
    match repair {
        None => format!("{subject} is positive definite, and needed no repair."),
        Some(repair) => format!(
            "{subject} was not positive definite, and was repaired: negative eigenvalues ({}, the lowest {:.4}) \
             were raised to zero, which moved no correlation by more than {:.4}.",
            repair.negative_eigenvalues, repair.smallest_eigenvalue, repair.largest_change
        ),
    }
}

fn checks_paragraph(diagnostics: &Diagnostics) -> String {
    let rejections = |test: fn(&SeriesDiagnostics) -> Option<TestOutcome>| {
        let outcomes = || diagnostics.series.iter().filter_map(test);
        let rejected = outcomes().filter(|outcome| outcome.p_value < SIGNIFICANCE);
        format!("{} of {}", rejected.count(), outcomes().count())
    };
    let partials = diagnostics
        .series
        .iter()
        .filter_map(|series| series.partial_autocorrelation.as_ref());
    let beyond_order = partials
        .flat_map(|partials| partials.iter().skip(4))
        .map(|partial| partial.abs());
    let order = beyond_order.reduce(f64::max).map_or_else(String::new, |largest| {
        format!(" Beyond the autoregression's three lags, the largest partial autocorrelation is {largest:.3} in size.")
    });
    format!(
        "At the 5 % level, the Dickey-Fuller test finds {} series stationary. The Ljung-Box test finds autocorrelation \
         left in the residuals of {}, where the paper found none; years of hours reveal even a slight one.{order}",
        rejections(|series| series.dickey_fuller),
        rejections(|series| series.ljung_box),
    )
}
