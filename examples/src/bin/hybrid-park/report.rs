//! The text of report.html.

use anyhow::Result;
use case_studies::{DataOrigin, Report};
use market_trading::Settlement;

use crate::park::Sources;
use crate::rotations::Rotated;
use crate::trading::{Desk, Traded};
use crate::{Run, figures, tables};

pub(crate) fn report(
    runs: &[Run],
    rotations: &[Rotated],
    sources: &Sources,
    desk: &Desk,
    origin: DataOrigin,
) -> Result<Report> {
    let crps = |run: &Run| run.scores[0].parts.crps;
    let best = runs.iter().fold(
        &runs[0],
        |best, run| if crps(run) < crps(best) { run } else { best },
    );
    let axis = best.forecasts.point_pu.axis();
    let mut report = Report::new(
        "Forecasting and trading a wind and PV park",
        finding(runs, best),
        origin,
    );
    report
        .section("The park")
        .paragraph(format!(
            "A park of 1 MW is made of {}. If the history is that of a bidding zone, the zone stands in for a park: \
             its output is smoother and easier to forecast than one site's. A quantile forest, calibrated by quantile \
             regression, turns the day-ahead point forecast into 19 quantiles. It is fitted on earlier data, then \
             scored and traded from {} up to {}.",
            sources.description(),
            axis.start().strftime("%F"),
            axis.end().strftime("%F"),
        ))
        .table(tables::SUMMARY_CAPTION, &tables::summary(runs));
    add_scores(&mut report, runs)?;
    add_trading(&mut report, runs, best, desk);
    if !rotations.is_empty() {
        report.section("Rotated splits").figure(
            "rotations",
            "The CRPS when each year is forecast from the others. Later years are used too, so this is no backtest.",
            figures::rotations(runs, rotations),
        );
    }
    Ok(report)
}

fn add_scores(report: &mut Report, runs: &[Run]) -> Result<()> {
    let hours = if runs[0].scores[0].daylight_only {
        "These scores are over daylight, when the solar forecast is at least 1 % of capacity, since nights flatter PV. scores.csv also has all hours."
    } else {
        "These scores are over all hours."
    };
    report
        .section("Accuracy")
        .paragraph(format!("{hours} Lower is better, except for resolution."))
        .figure(
            "crps",
            "The CRPS by season.",
            figures::by_season(runs, "CRPS (% of capacity)", |scores| scores.parts.crps),
        )
        .figure(
            "crps-parts",
            "The CRPS is uncertainty minus resolution plus reliability.",
            figures::crps_parts(runs),
        )
        .figure(
            "interval-scores",
            "The score of the central 80 % interval, by season.",
            figures::by_season(runs, "Interval score (% of capacity)", |scores| {
                scores.interval_scores[3]
            }),
        )
        .figure(
            "quantile-scores",
            "The pinball loss at each level.",
            figures::quantile_scores(runs),
        )
        .section("Sharpness and calibration")
        .figure(
            "sharpness",
            "The mean width of central intervals.",
            figures::sharpness(runs),
        );
    report.paragraph("A histogram that slopes shows a bias that has arisen since the fit. --recalibrate follows such drift.");
    for (index, run) in figures::examples(runs).into_iter().enumerate() {
        let caption = format!(
            "The PIT histogram at {}, before and after calibration. The band would hold 90 % of a calibrated \
             forecast's bars if periods were independent; as they are not, it is too narrow.",
            figures::share_name(run)
        );
        report.figure(
            &format!("pit-{}", index + 1),
            caption,
            figures::pit(&run.scores[0])?,
        );
    }
    Ok(())
}

fn add_trading(report: &mut Report, runs: &[Run], best: &Run, desk: &Desk) {
    let currency = desk.currency();
    let rule = if desk.market.settlement() == Settlement::TwoPrice {
        "Imbalances are settled at two prices, the Nordic rule until October 2021. The performance ratio is revenue \
         over that of bidding exactly the output."
    } else {
        "Imbalances are settled at a single price, so a wrong bid can earn more than the right one. The performance \
         ratio is revenue over the most that bids could earn knowing both output and prices. That includes gains from \
         pure speculation, so compare shares of wind in the figure below, which measures against bidding the output."
    };
    report
        .section("Trading")
        .paragraph(format!(
            "Bids close at 12:00 Central European time on the day before delivery. {rule} The imbalance fee is {:.2} \
             {currency}/MWh. Nobody can follow perfect_prices: it knows each period's prices, and bids a quantile from 5 to 95 %.",
            desk.market.imbalance_fee_per_mwh()
        ))
        .list(comparisons(runs))
        .figure(
            "revenue",
            "Revenue as a share of what bidding exactly the output would earn.",
            figures::by_strategy(runs, "Revenue (%)", |traded| 100.0 * traded.summary.performance_ratio().unwrap_or(f64::NAN)),
        )
        .figure(
            "risk",
            "The mean imbalance cost of the worst 5 % of days.",
            figures::by_strategy(runs, &format!("Daily cost ({currency}/MW)"), |traded| traded.risk.conditional_value_at_risk),
        )
        .table(format!("The accounts at {}.", figures::share_name(best)), &tables::accounts(best, currency));
}

/// Where each strategy that can be followed earned less than the point forecast or the median.
fn comparisons(runs: &[Run]) -> Vec<String> {
    let revenue = |run: &Run, index: usize| run.traded[index].summary.payment.revenue();
    let verdict = |index: usize, baseline: usize| {
        let name = &runs[0].traded[baseline].strategy;
        match runs
            .iter()
            .filter(|run| revenue(run, index) < revenue(run, baseline))
            .count()
        {
            0 => format!("earns no less than {name}"),
            losses if losses == runs.len() => format!("loses to {name}"),
            losses => format!(
                "loses to {name} at {losses} of {} shares of wind",
                runs.len()
            ),
        }
    };
    let compare = |(index, traded): (usize, &Traded)| {
        // The first two strategies are the baselines.
        let verdicts: Vec<String> = (0..index.min(2))
            .map(|baseline| verdict(index, baseline))
            .collect();
        format!("{} {}.", traded.strategy, verdicts.join(", and "))
    };
    let others = runs[0].traded.iter().enumerate().skip(1);
    others
        .filter(|(_, traded)| !traded.is_upper_bound)
        .map(compare)
        .collect()
}

fn finding(runs: &[Run], best: &Run) -> String {
    let earned = |name: &str| {
        let traded = best.traded.iter().find(|traded| traded.strategy == name);
        let ratio = traded.and_then(|traded| traded.summary.performance_ratio());
        ratio.map_or_else(
            || "an undefined share".into(),
            |ratio| format!("{:.1} %", 100.0 * ratio),
        )
    };
    format!(
        "The CRPS over {} hours is {}{:.2} % of capacity at {}, where bidding the median earns {} of what bidding the \
         true output would, and the point forecast {}.",
        best.scores[0].hours_name(),
        if runs.len() > 1 { "lowest, " } else { "" },
        100.0 * best.scores[0].parts.crps,
        figures::share_name(best),
        earned("median"),
        earned("point"),
    )
}
