//! The mix of expected cost and CVaR that a bid minimises.

use vre_core::{PredictiveDistribution, Probability};

use super::search::Tangent;
use super::{CostForecast, Cvar, UnitCosts, quantile_bid_mw};
use crate::{Plant, Result};

/// The most pairs of an output and a cost scenario that one bid weighs.
const MAX_OUTCOMES: usize = 1_024;
const MAX_OUTPUTS: usize = 200;

/// A convex function of the bid, over equally likely outputs and cost scenarios.
pub(super) struct Objective<'a> {
    outputs_mw: Vec<f64>,
    costs: &'a CostForecast,
    cvar: Option<Cvar>,
    /// Working space for the cost of every outcome.
    outcomes: Vec<Tangent>,
}

impl<'a> Objective<'a> {
    pub(super) fn new(
        forecast_mw: &(impl PredictiveDistribution + ?Sized),
        costs: &'a CostForecast,
        cvar: Option<Cvar>,
        plant: &Plant,
    ) -> Result<Self> {
        let scenario_count = cvar.map_or(1, |_| costs.scenarios().len());
        let count = MAX_OUTPUTS.min(MAX_OUTCOMES / scenario_count);
        let outputs_mw = (0..count)
            .map(|index| Probability::saturating((index as f64 + 0.5) / count as f64))
            .map(|level| quantile_bid_mw(forecast_mw, level, plant))
            .collect::<Result<_>>()?;
        Ok(Self {
            outputs_mw,
            costs,
            cvar,
            outcomes: Vec::new(),
        })
    }

    pub(super) fn at(&mut self, bid_mw: f64) -> Tangent {
        let expected = self.expected_cost(bid_mw);
        match self.cvar {
            None => expected,
            Some(Cvar { confidence, weight }) => {
                expected * (1.0 - weight) + self.tail_cost(bid_mw, confidence) * weight
            }
        }
    }

    /// The cost is linear in the unit costs, so their means suffice.
    fn expected_cost(&self, bid_mw: f64) -> Tangent {
        let (mean, impact) = (self.costs.mean(), self.costs.price_impact_per_mw());
        let costs = self
            .outputs_mw
            .iter()
            .map(|output_mw| cost(output_mw - bid_mw, mean, impact));
        costs.sum::<Tangent>() * (self.outputs_mw.len() as f64).recip()
    }

    /// The mean of the worst outcomes, of which the last counts in part.
    fn tail_cost(&mut self, bid_mw: f64, confidence: Probability) -> Tangent {
        let impact = self.costs.price_impact_per_mw();
        self.outcomes.clear();
        for &scenario in self.costs.scenarios() {
            let row = self
                .outputs_mw
                .iter()
                .map(|output_mw| cost(output_mw - bid_mw, scenario, impact));
            self.outcomes.extend(row);
        }
        let size = (confidence.complement().get() * self.outcomes.len() as f64).max(1.0);
        let whole = size.ceil() as usize - 1;
        let (worst, last, _) = self
            .outcomes
            .select_nth_unstable_by(whole, |a, b| b.value.total_cmp(&a.value));
        (worst.iter().copied().sum::<Tangent>() + *last * (size - whole as f64)) * size.recip()
    }
}

/// An hour's cost of an imbalance, and its slope as the bid rises.
fn cost(imbalance_mw: f64, costs: UnitCosts, impact: f64) -> Tangent {
    let unit_cost = if imbalance_mw > 0.0 {
        costs.surplus
    } else {
        -costs.shortage
    };
    Tangent {
        value: (unit_cost + impact * imbalance_mw) * imbalance_mw,
        slope: -(unit_cost + 2.0 * impact * imbalance_mw),
    }
}
