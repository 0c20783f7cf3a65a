//! The text of report.html.

use anyhow::Result;
use case_studies::{DataOrigin, History, Report, ResultTable};
use vre_core::Step;

use crate::flags::Flags;
use crate::methods::Run;
use crate::{figures, tables};

pub(crate) fn report(
    runs: &[Run; 3],
    summary: &ResultTable,
    history: &History,
    flags: &Flags,
    origin: DataOrigin,
) -> Result<Report> {
    let target = flags.reliability()?.overall();
    let axis = runs[0].outcome.imbalance_mw().axis();
    let fortnight = (2 * Step::WEEK.seconds() / axis.step().seconds()) as usize;
    let last_fortnight = axis.slice(axis.len().saturating_sub(fortnight.max(1))..axis.len());

    let mut report = Report::new(
        "Balancing reserves from forecast errors",
        finding(runs, target.get())?,
        origin,
    );
    report
        .section("The three methods")
        .paragraph(format!(
            "The backtest runs from {} up to {}. {} Each UTC day is sized from its forecasts and from \
             outcomes up to the end of the day before yesterday. A surplus needs downward reserve.",
            axis.start().strftime("%F"),
            axis.end().strftime("%F"),
            imbalance_sentence(history, flags),
        ))
        .list([
            "Static: quantiles of the imbalance over the trailing year.",
            "Clustered: a kernel density for each cluster of forecast level, ramp and horizon, scaled to \
             capacity and convolved (Pesonen 2024). It is fitted on the first day, on each 1 January, \
             and whenever a source's history has doubled.",
            "Adaptive: regressions for the centre and spread of each source's error that forget old days, \
             and a distribution of their sum that corrects its own coverage.",
        ])
        .table(
            "Coverage in all and by direction, mean need, and scores. The pinball loss is the mean for \
             the two bounds, and the CRPS scores the whole distribution; lower is better for both.",
            summary,
        )
        .figure("coverage", "Coverage by month.", figures::monthly_coverage(runs, target)?)
        .section("Needs against the imbalance")
        .figure(
            "fortnight",
            "The last two weeks. Downward need is drawn above zero, and upward need below.",
            figures::needs(runs, last_fortnight, |_| true)?,
        )
        .figure(
            "needs",
            "The whole backtest, for the static and adaptive methods.",
            figures::needs(runs, axis, |run| run.name != "clustered")?,
        )
        .figure("duration", "Duration curves of the needs.", figures::duration_curves(runs))
        .table(
            "The margin is the distance to the nearer bound when reserves sufficed, and an exceedance \
             is what was lacking when they did not.",
            &tables::margins(runs)?,
        )
        .section("The errors")
        .figure(
            "errors",
            "Densities of the day-ahead errors over the backtest, where the forecast is above zero. \
             A normal distribution would be a parabola.",
            figures::error_densities(history, axis)?,
        );
    Ok(report)
}

fn finding(runs: &[Run; 3], target: f64) -> Result<String> {
    let fared = |run: &Run| {
        anyhow::Ok(tables::summary_of(&run.outcome)?.map(|summary| {
            format!(
                "{:.1} % with {:.0} MW",
                100.0 * summary.coverage,
                summary.up.mean_need_mw + summary.down.mean_need_mw
            )
        }))
    };
    let percent = (target * 1e8).round() / 1e6;
    Ok(
        match (fared(&runs[0])?, fared(&runs[1])?, fared(&runs[2])?) {
            (Some(fixed), Some(clustered), Some(adaptive)) => format!(
                "Aiming to cover {percent} % of periods, the adaptive method covered {adaptive} of reserve on average, \
             up and down together; the static rule covered {fixed}, and the clustered method {clustered}."
            ),
            _ => format!(
                "Reserves are sized to cover {percent} % of periods, but no period can be scored yet."
            ),
        },
    )
}

fn imbalance_sentence(history: &History, flags: &Flags) -> String {
    let described = history.sources().iter().map(|source| {
        let unit = if source.has_capacity {
            "capacity"
        } else {
            "peak so far"
        };
        format!("{} (per unit of its {unit})", source.name)
    });
    let sources = described.collect::<Vec<_>>().join(", ");
    match &flags.imbalance {
        None => format!(
            "The imbalance is generation's forecast error minus consumption's, for {sources}."
        ),
        Some(column) => format!(
            "The imbalance is the measured {column}, and the errors modelled are those of {sources}."
        ),
    }
}
