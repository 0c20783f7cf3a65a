//! The spread and the tail of daily results.

use vre_core::{Probability, stats};

use crate::Payment;

/// The risk that a strategy ran, by delivery day, in the currency of the prices.
///
/// Most figures are of the [imbalance cost](Payment::imbalance_cost): the part
/// of the revenue that bids decide. The rest swings with the weather and the
/// spot price under any strategy. A partly settled day counts as a day.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Risk {
    /// The number of days.
    pub day_count: usize,
    /// The mean daily imbalance cost.
    pub mean_cost: f64,
    /// Its sample standard deviation; `None` for a single day.
    pub cost_std_dev: Option<f64>,
    /// The least daily cost that at least the confidence level's share of days stay within.
    pub value_at_risk: f64,
    /// The mean cost of the worst 1 − confidence of days (CVaR).
    pub conditional_value_at_risk: f64,
    /// The cost of the worst day.
    pub worst_cost: f64,
    /// The greatest cost of any run of consecutive days, or 0 if all gained:
    /// the deepest fall from a peak, measured against a perfect forecast.
    pub max_drawdown: f64,
    /// The sample standard deviation of daily revenue; `None` for a single day.
    pub revenue_std_dev: Option<f64>,
    /// The revenue of the poorest day.
    pub lowest_revenue: f64,
}

/// A share of days can fall just short of a level that it reaches on paper.
const ROUNDING: f64 = 1e-13;

impl Risk {
    /// `days` is in time order and not empty.
    pub(super) fn of(days: &[Payment], confidence: Probability) -> Self {
        let revenues: Vec<f64> = days.iter().map(Payment::revenue).collect();
        let mut costs: Vec<f64> = days.iter().map(Payment::imbalance_cost).collect();
        let max_drawdown = max_drawdown(&costs);
        costs.sort_unstable_by(f64::total_cmp);
        let count = costs.len() as f64;
        let within = (confidence.get() * count * (1.0 - ROUNDING)).ceil() as usize;
        let value_at_risk = costs[within.saturating_sub(1)];
        // CVaR = VaR + E[max(cost − VaR, 0)] / (1 − confidence). A tail under a day is that day.
        let excess: f64 = costs
            .iter()
            .map(|cost| (cost - value_at_risk).max(0.0))
            .sum();
        let tail_days = (confidence.complement().get() * count).max(1.0);
        Self {
            day_count: costs.len(),
            mean_cost: costs.iter().sum::<f64>() / count,
            cost_std_dev: stats::std_dev(&costs).ok(),
            value_at_risk,
            conditional_value_at_risk: value_at_risk + excess / tail_days,
            worst_cost: costs[costs.len() - 1],
            max_drawdown,
            revenue_std_dev: stats::std_dev(&revenues).ok(),
            lowest_revenue: revenues.iter().copied().fold(f64::INFINITY, f64::min),
        }
    }
}

fn max_drawdown(costs: &[f64]) -> f64 {
    let (mut current, mut deepest) = (0.0_f64, 0.0_f64);
    for cost in costs {
        current = (current + cost).max(0.0);
        deepest = deepest.max(current);
    }
    deepest
}
