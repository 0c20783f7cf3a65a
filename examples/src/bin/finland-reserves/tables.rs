//! The study's tables.

use anyhow::Result;
use case_studies::{ResultTable, row};
use reserve_sizing::{Error, Outcome, Summary};
use vre_core::jiff::tz::Offset;
use vre_core::{TimeAxis, Timestamp};

use crate::methods::Run;

/// A run of periods in one calendar year or month.
pub(crate) struct Stretch {
    pub label: String,
    from: Timestamp,
    to: Timestamp,
}

impl Stretch {
    /// Splits `axis` wherever its times, written in `format`, change.
    pub(crate) fn split(axis: TimeAxis, format: &str) -> Vec<Self> {
        let mut stretches: Vec<Self> = Vec::new();
        for from in axis.times() {
            let label = Offset::UTC.to_datetime(from).strftime(format).to_string();
            if stretches.last().is_none_or(|last| last.label != label) {
                if let Some(last) = stretches.last_mut() {
                    last.to = from;
                }
                stretches.push(Self {
                    label,
                    from,
                    to: axis.end(),
                });
            }
        }
        stretches
    }

    /// `None` if the stretch has no period to score.
    pub(crate) fn summary(&self, outcome: &Outcome) -> Result<Option<Summary>> {
        summary_of(&outcome.window(self.from, self.to))
    }
}

/// `None` if there is no period to score, as when only tomorrow is sized.
pub(crate) fn summary_of(outcome: &Outcome) -> Result<Option<Summary>> {
    match outcome.summary() {
        Err(Error::NothingToScore { .. }) => Ok(None),
        other => Ok(Some(other?)),
    }
}

/// The methods side by side, for each calendar year and for the whole backtest.
pub(crate) fn summary(runs: &[Run; 3]) -> Result<ResultTable> {
    let mut table = ResultTable::new()
        .text("period")
        .heading("Period")
        .text("method")
        .heading("Method")
        .number("coverage_percent", 1)
        .heading("Covered (%)")
        .number("up_coverage_percent", 1)
        .heading("Up covered (%)")
        .number("down_coverage_percent", 1)
        .heading("Down covered (%)")
        .number("mean_up_mw", 0)
        .heading("Mean up (MW)")
        .number("mean_down_mw", 0)
        .heading("Mean down (MW)")
        .number("pinball_mw", 2)
        .heading("Pinball (MW)")
        .number("crps_mw", 1)
        .heading("CRPS (MW)")
        .number("count", 0)
        .heading("Scored");
    let mut push = |period: &str, method: &str, summary: &Summary| {
        let Summary {
            coverage,
            up,
            down,
            pinball_mw,
            crps_mw,
            count,
            ..
        } = summary;
        table.push(row![
            period,
            method,
            100.0 * coverage,
            100.0 * up.coverage,
            100.0 * down.coverage,
            up.mean_need_mw,
            down.mean_need_mw,
            *pinball_mw,
            *crps_mw,
            *count,
        ]);
    };
    let years = Stretch::split(runs[0].outcome.imbalance_mw().axis(), "%Y");
    for year in years.iter().filter(|_| years.len() > 1) {
        for run in runs {
            if let Some(summary) = year.summary(&run.outcome)? {
                push(&year.label, run.name, &summary);
            }
        }
    }
    for run in runs {
        if let Some(summary) = summary_of(&run.outcome)? {
            push("all", run.name, &summary);
        }
    }
    Ok(table)
}

/// Margins and exceedances, as in Tables 1 and 2 of Pesonen (2024).
pub(crate) fn margins(runs: &[Run; 3]) -> Result<ResultTable> {
    let mut table = ResultTable::new()
        .text("method")
        .heading("Method")
        .text("quantity")
        .heading("Quantity")
        .number("count", 0)
        .heading("Periods")
        .number("p10_mw", 0)
        .heading("10th percentile (MW)")
        .number("mean_mw", 0)
        .heading("Mean (MW)")
        .number("p90_mw", 0)
        .heading("90th percentile (MW)")
        .number("max_mw", 0)
        .heading("Largest (MW)");
    for Run { name, outcome } in runs {
        let Some(summary) = summary_of(outcome)? else {
            continue;
        };
        let quantities = [
            ("margin", summary.margin),
            ("upward exceedance", summary.up.exceedance),
            ("downward exceedance", summary.down.exceedance),
        ];
        for (quantity, sizes) in quantities {
            table.push(row![
                *name,
                quantity,
                sizes.map_or(0, |sizes| sizes.count),
                sizes.map(|sizes| sizes.p10_mw),
                sizes.map(|sizes| sizes.mean_mw),
                sizes.map(|sizes| sizes.p90_mw),
                sizes.map(|sizes| sizes.max_mw),
            ]);
        }
    }
    Ok(table)
}
