//! The study's tables.

use anyhow::Result;
use case_studies::{ResultTable, row};
use vre_core::Probability;
use vre_io::{Cell, RowWriter};

use crate::Run;
use crate::forecast::levels;
use crate::scores::{COVERAGES, Scores};
use crate::trading::Traded;

/// The share of calibrated histograms' bars that the consistency band holds, as in the paper.
pub(crate) const PIT_CONFIDENCE: f64 = 0.9;

fn percent(share: Option<f64>) -> Option<f64> {
    share.map(|share| 100.0 * share)
}

/// What [`summary`] shows.
pub(crate) const SUMMARY_CAPTION: &str = "The CRPS as a share of capacity, and each strategy's revenue as a share of what bidding exactly the output would earn.";

pub(crate) fn summary(runs: &[Run]) -> ResultTable {
    let crps = format!("CRPS, {} hours (%)", runs[0].scores[0].hours_name());
    let mut table = ResultTable::new().number("Wind (%)", 0).number(&crps, 2);
    for traded in &runs[0].traded {
        table = table.number(&format!("{} (%)", label(traded)), 2);
    }
    for run in runs {
        let ratios = run
            .traded
            .iter()
            .map(|traded| Cell::from(percent(traded.summary.performance_ratio())));
        table.push(
            row![100.0 * run.wind_share, 100.0 * run.scores[0].parts.crps]
                .into_iter()
                .chain(ratios),
        );
    }
    table
}

/// A strategy's name for people.
pub(crate) fn label(traded: &Traded) -> String {
    let warning = if traded.is_upper_bound {
        ", upper bound"
    } else {
        ""
    };
    format!("{}{warning}", traded.strategy)
}

/// The columns that say which periods a row is about.
fn keyed() -> ResultTable {
    ResultTable::new()
        .number("wind_share", 2)
        .text("season")
        .text("hours")
}

fn key(run: &Run, scores: &Scores) -> impl Iterator<Item = Cell<'static>> + use<> {
    row![run.wind_share, scores.season_name(), scores.hours_name()].into_iter()
}

fn all_scores(runs: &[Run]) -> impl Iterator<Item = (&Run, &Scores)> {
    runs.iter()
        .flat_map(|run| run.scores.iter().map(move |scores| (run, scores)))
}

pub(crate) fn scores(runs: &[Run]) -> ResultTable {
    let mut table = keyed().number("periods", 0);
    for name in [
        "crps",
        "reliability",
        "resolution",
        "uncertainty",
        "point_mae",
    ] {
        table = table.number(name, 4);
    }
    for name in ["width", "interval_score"] {
        for coverage in COVERAGES {
            table = table.number(&format!("{name}_{coverage}"), 4);
        }
    }
    for (run, scores) in all_scores(runs) {
        let parts = scores.parts;
        let cells = row![
            parts.case_count,
            parts.crps,
            parts.reliability,
            parts.resolution,
            parts.uncertainty,
            scores.point_mae
        ];
        let intervals = scores
            .widths
            .iter()
            .chain(&scores.interval_scores)
            .copied()
            .map(Cell::from);
        table.push(key(run, scores).chain(cells).chain(intervals));
    }
    table
}

pub(crate) fn quantile_scores(runs: &[Run]) -> ResultTable {
    let mut table = keyed().number("level", 2).number("quantile_score", 4);
    for (run, scores) in all_scores(runs) {
        for (level, &score) in levels().into_iter().zip(&scores.quantile_scores) {
            table.push(key(run, scores).chain(row![level.get(), score]));
        }
    }
    table
}

pub(crate) fn pit(runs: &[Run]) -> Result<ResultTable> {
    let mut table = keyed();
    for name in [
        "bin_from",
        "bin_to",
        "forest",
        "calibrated",
        "band_lower",
        "band_upper",
    ] {
        table = table.number(name, 4);
    }
    for (run, scores) in all_scores(runs) {
        let (forest, calibrated) = (
            scores.forest_pit.frequencies()?,
            scores.calibrated_pit.frequencies()?,
        );
        let bands = scores
            .calibrated_pit
            .consistency_bands(Probability::new(PIT_CONFIDENCE)?)?;
        for (bin, edges) in scores.calibrated_pit.edges().windows(2).enumerate() {
            let cells = row![
                edges[0],
                edges[1],
                forest[bin],
                calibrated[bin],
                bands[bin].lower,
                bands[bin].upper
            ];
            table.push(key(run, scores).chain(cells));
        }
    }
    Ok(table)
}

/// A column of trading.csv: its name, its heading with `¤` for the currency, its decimals and its value.
type Measure = (&'static str, &'static str, u8, fn(&Traded) -> Option<f64>);

/// The rows of the paper's Table 3, then fees and risk.
#[rustfmt::skip]
const MEASURES: [Measure; 22] = [
    ("performance_ratio", "Performance ratio", 4, |t| t.performance_ratio),
    ("perfect_output_ratio", "Revenue over that of bidding the output", 4, |t| t.summary.performance_ratio()),
    ("contracted_mwh", "Contracted (MWh)", 0, |t| Some(t.summary.contracted_mwh)),
    ("delivered_mwh", "Delivered (MWh)", 0, |t| Some(t.summary.delivered_mwh)),
    ("surplus_mwh", "Surplus (MWh)", 0, |t| Some(t.summary.surplus_mwh)),
    ("shortage_mwh", "Shortage (MWh)", 0, |t| Some(t.summary.shortage_mwh)),
    ("down_regulation_cost", "Down-regulation cost (¤)", 0, |t| Some(t.summary.payment.down_regulation_cost)),
    ("up_regulation_cost", "Up-regulation cost (¤)", 0, |t| Some(t.summary.payment.up_regulation_cost)),
    ("revenue", "Revenue (¤)", 0, |t| Some(t.summary.payment.revenue())),
    ("perfect_output_revenue", "Revenue of bidding the output (¤)", 0, |t| Some(t.summary.payment.perfect_forecast_revenue())),
    ("average_price_per_mwh", "Revenue over contracted energy (¤/MWh)", 2, |t| t.summary.average_price_per_mwh()),
    ("average_down_cost_per_mwh", "Cost of surplus (¤/MWh)", 2, |t| t.summary.average_down_cost_per_mwh()),
    ("average_up_cost_per_mwh", "Cost of shortage (¤/MWh)", 2, |t| t.summary.average_up_cost_per_mwh()),
    ("imbalance_share", "Imbalance over delivered energy", 3, |t| t.summary.imbalance_share()),
    ("curtailed_mwh", "Curtailed (MWh)", 0, |t| Some(t.summary.curtailed_mwh)),
    ("fees", "Fees (¤)", 0, |t| Some(t.summary.payment.imbalance_fee + t.summary.payment.volume_fee)),
    ("price_impact_cost", "Cost of price impact (¤)", 0, |t| Some(t.summary.payment.price_impact_cost)),
    ("daily_cost_var", "Daily imbalance cost, 95 % quantile (¤)", 0, |t| Some(t.risk.value_at_risk)),
    ("daily_cost_cvar", "Mean of the worst 5 % of days (¤)", 0, |t| Some(t.risk.conditional_value_at_risk)),
    ("worst_daily_cost", "Worst day (¤)", 0, |t| Some(t.risk.worst_cost)),
    ("max_drawdown", "Costliest run of days (¤)", 0, |t| Some(t.risk.max_drawdown)),
    ("periods", "Periods traded", 0, |t| Some(t.summary.period_count as f64)),
];

pub(crate) fn trading(runs: &[Run], currency: &str) -> ResultTable {
    let mut table = ResultTable::new().number("wind_share", 2).text("strategy");
    for (name, _, digits, _) in MEASURES {
        table = table.number(name, digits);
    }
    table = table.text("currency").text("upper_bound");
    for run in runs {
        for traded in &run.traded {
            let measures = MEASURES.map(|(.., value)| Cell::from(value(traded)));
            let labels = row![currency, traded.is_upper_bound.to_string()];
            table.push(
                row![run.wind_share, &traded.strategy]
                    .into_iter()
                    .chain(measures)
                    .chain(labels),
            );
        }
    }
    table
}

/// One park's accounts, with a column for each strategy.
pub(crate) fn accounts(run: &Run, currency: &str) -> ResultTable {
    let mut table = ResultTable::new().text("For each MW of capacity");
    for traded in &run.traded {
        table = table.number(&label(traded).replace('_', " "), 0);
    }
    for (_, heading, digits, value) in MEASURES {
        let values = run.traded.iter().map(|traded| Cell::from(value(traded)));
        table.push_with_digits(
            row![heading.replace('¤', currency)]
                .into_iter()
                .chain(values),
            digits,
        );
    }
    table
}

/// Every forecast, to four decimals.
pub(crate) fn forecasts_csv(runs: &[Run]) -> Result<Vec<u8>> {
    let percentiles = levels()
        .into_iter()
        .map(|level| format!("q{:02.0}", 100.0 * level.get()));
    let names = ["time", "wind_share", "measured_pu", "point_pu"].map(String::from);
    let mut csv = Vec::new();
    let mut writer = RowWriter::new(&mut csv, names.into_iter().chain(percentiles))?;
    for (index, time) in runs[0].forecasts.point_pu.axis().times().enumerate() {
        for Run {
            wind_share,
            forecasts,
            ..
        } in runs
        {
            if let Some(forecast) = &forecasts.periods[index] {
                let known = [
                    forecasts.measured_pu.values()[index],
                    forecasts.point_pu.values()[index],
                ];
                let values = known.iter().chain(forecast.calibrated_pu.values());
                let rounded = values.map(|pu| Cell::from((pu * 1e4).round() / 1e4));
                writer.write_row(row![time, *wind_share].into_iter().chain(rounded))?;
            }
        }
    }
    writer.finish()?;
    Ok(csv)
}
