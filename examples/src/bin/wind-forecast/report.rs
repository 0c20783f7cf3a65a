//! The text and charts of report.html.

use anyhow::Result;
use case_studies::{Chart, Colour, DataOrigin, Report};
use vre_core::Timestamp;

use crate::model::levels;
use crate::results::{self, Outcome, Pinball, grouped};

/// The periods that the example shows: a week of hours.
const EXAMPLE_LENGTH: usize = 168;

pub(crate) fn report(outcomes: &[Outcome], origin: DataOrigin) -> Result<Report> {
    let mut report = Report::new(
        "Quantile forecasts of wind power",
        finding(outcomes),
        origin,
    );
    report
        .section("The forecast")
        .paragraph("Each month is fitted on the power before it, and sees every farm's forecast winds up to its end.")
        .list([
            "A forest turns the forecast winds of all farms into each farm's expected power.",
            "A median regression blends those expectations across hours and farms.",
            "A quantile forest gives 99 quantiles of the blend's error.",
        ])
        .figure("example", "The first forecasts for the first farm.", example(outcomes))
        .section("Scores")
        .figure("months", "The mean pinball loss of all farms, by month. Lower is better.", by_month(outcomes))
        .table(
            "The mean pinball loss over the 99 levels, per unit of capacity. Climatology is the quantiles of all earlier power.",
            &results::scores(outcomes),
        )
        .section("Calibration")
        .figure(
            "calibration",
            "How far the share of measurements below each quantile is from its level. Ties, as at zero power, are split evenly.",
            calibration(outcomes)?,
        );
    Ok(report)
}

fn finding(outcomes: &[Outcome]) -> String {
    match Pinball::mean(outcomes) {
        (_, 0) => format!(
            "None of the {} forecasts has a measurement to be scored against.",
            outcomes.len()
        ),
        (mean, count) => format!(
            "Over {count} forecasts the mean pinball loss is {:.5} of capacity, against {:.5} for the first forest alone and {:.5} for climatology.",
            mean.model, mean.first_forest, mean.climatology
        ),
    }
}

fn example(outcomes: &[Outcome]) -> Chart {
    let of_first_farm = outcomes
        .iter()
        .filter(|outcome| outcome.zone == outcomes[0].zone);
    let shown: Vec<&Outcome> = of_first_farm.take(EXAMPLE_LENGTH).collect();
    let times: Vec<Timestamp> = shown.iter().map(|outcome| outcome.time).collect();
    let percentile = |percent: usize| -> Vec<f64> {
        shown
            .iter()
            .map(|outcome| 100.0 * outcome.quantiles_pu[percent - 1])
            .collect()
    };
    let measured: Vec<f64> = shown
        .iter()
        .map(|outcome| 100.0 * outcome.power_pu)
        .collect();
    Chart::over_time("Power (% of capacity)")
        .band("5 to 95 %", &times, percentile(5), percentile(95))
        .colour(Colour::SkyBlue)
        .band("25 to 75 %", &times, percentile(25), percentile(75))
        .colour(Colour::Blue)
        .line("median", &times, percentile(50))
        .colour(Colour::Blue)
        .line("measured", &times, measured)
        .colour(Colour::Vermilion)
}

fn by_month(outcomes: &[Outcome]) -> Chart {
    let months = grouped(outcomes, Outcome::month);
    let percent = |of: fn(Pinball) -> f64| -> Vec<f64> {
        months
            .values()
            .map(|group| 100.0 * of(Pinball::mean(group.iter().copied()).0))
            .collect()
    };
    Chart::categories(
        "Month",
        months.keys().map(String::as_str),
        "Pinball loss (% of capacity)",
    )
    .bars("model", percent(|loss| loss.model))
    .bars("first forest alone", percent(|loss| loss.first_forest))
    .bars("climatology", percent(|loss| loss.climatology))
}

fn calibration(outcomes: &[Outcome]) -> Result<Chart> {
    let percents: Vec<f64> = levels().iter().map(|level| 100.0 * level.get()).collect();
    let shares = results::shares_below(outcomes)?;
    let excess: Vec<f64> = shares
        .iter()
        .zip(&percents)
        .map(|(share, percent)| 100.0 * share - percent)
        .collect();
    Ok(Chart::new("Level (%)", "Share below minus level (points)")
        .line("model", percents, excess)
        .horizontal("calibrated", 0.0))
}
