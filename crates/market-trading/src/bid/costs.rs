//! What a bidder expects imbalances to cost.

use vre_core::{Probability, check};

use crate::{Result, magnitude};

/// What an MWh of imbalance costs, compared with having sold the right amount at spot.
///
/// [`Market::unit_costs`](crate::Market::unit_costs) works them out from
/// prices. One of the two may be negative, but not their sum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnitCosts {
    pub(crate) surplus: f64,
    pub(crate) shortage: f64,
}

impl UnitCosts {
    /// The costs of delivering an MWh too much, and an MWh too little.
    ///
    /// # Errors
    ///
    /// Fails on NaN, beyond ±10¹², and if the sum is negative, which would pay
    /// more for a surplus than it charges for a shortage.
    pub fn new(surplus_per_mwh: f64, shortage_per_mwh: f64) -> Result<Self> {
        let surplus = magnitude::signed("surplus_per_mwh", surplus_per_mwh)?;
        let shortage = magnitude::signed("shortage_per_mwh", shortage_per_mwh)?;
        check::non_negative("surplus_per_mwh + shortage_per_mwh", surplus + shortage)?;
        Ok(Self { surplus, shortage })
    }

    /// The cost of delivering an MWh too much: the down-regulation unit cost.
    pub const fn surplus_per_mwh(&self) -> f64 {
        self.surplus
    }

    /// The cost of delivering an MWh too little: the up-regulation unit cost.
    pub const fn shortage_per_mwh(&self) -> f64 {
        self.shortage
    }

    /// The level of the best quantile to bid: surplus / (surplus + shortage).
    ///
    /// Where both costs are 0 every bid earns the same, and the level is the
    /// median's. Where one is negative no quantile is far enough out, and
    /// there is no level; see [`optimal_bid_mw`](crate::optimal_bid_mw).
    pub fn optimal_level(&self) -> Option<Probability> {
        let total = self.surplus + self.shortage;
        if self.surplus < 0.0 || self.shortage < 0.0 {
            None
        } else if total == 0.0 {
            Some(Probability::HALF)
        } else {
            Some(Probability::saturating(self.surplus / total))
        }
    }

    /// Half the gap between the two costs. Under a single price it is the
    /// imbalance price minus spot.
    fn spread(&self) -> f64 {
        (self.shortage - self.surplus) / 2.0
    }
}

/// Bounds the work of a risk-averse bid, however long the price history.
const MAX_SCENARIOS: usize = 32;

/// The [`UnitCosts`] that a period may have, taken as independent of the output.
#[derive(Clone, Debug, PartialEq)]
pub struct CostForecast {
    mean: UnitCosts,
    scenarios: Vec<UnitCosts>,
    price_impact_per_mw: f64,
}

impl CostForecast {
    /// Costs known for certain, or known only by their expected values.
    pub fn certain(costs: UnitCosts) -> Self {
        Self {
            mean: costs,
            scenarios: vec![costs],
            price_impact_per_mw: 0.0,
        }
    }

    /// Equally likely costs, such as those of recent periods.
    ///
    /// More than 32 are ranked by shortage cost minus surplus cost and averaged
    /// in 32 equally likely groups. That keeps the expected costs, and narrows
    /// the spread a little.
    ///
    /// # Errors
    ///
    /// Fails if there are none.
    pub fn from_scenarios(scenarios: &[UnitCosts]) -> Result<Self> {
        check::not_empty("scenarios", scenarios)?;
        Ok(Self {
            mean: weighted_mean(scenarios.iter().map(|&costs| (costs, 1.0))),
            scenarios: grouped(scenarios),
            price_impact_per_mw: 0.0,
        })
    }

    /// Sets the price impact that the bidder allows for, as in
    /// [`Market::with_price_impact_per_mw`](crate::Market::with_price_impact_per_mw).
    /// The default is 0.
    ///
    /// # Errors
    ///
    /// Fails unless the slope is from 0 to 10¹².
    pub fn with_price_impact_per_mw(mut self, slope: f64) -> Result<Self> {
        self.price_impact_per_mw = magnitude::non_negative("price_impact_per_mw", slope)?;
        Ok(self)
    }

    /// The expected costs.
    pub const fn mean(&self) -> UnitCosts {
        self.mean
    }

    /// The price impact that the bidder allows for.
    pub const fn price_impact_per_mw(&self) -> f64 {
        self.price_impact_per_mw
    }

    pub(super) fn scenarios(&self) -> &[UnitCosts] {
        &self.scenarios
    }
}

fn weighted_mean(weighted: impl Iterator<Item = (UnitCosts, f64)>) -> UnitCosts {
    let (mut surplus, mut shortage, mut total) = (0.0, 0.0, 0.0);
    for (costs, weight) in weighted {
        surplus += weight * costs.surplus;
        shortage += weight * costs.shortage;
        total += weight;
    }
    UnitCosts {
        surplus: surplus / total,
        shortage: shortage / total,
    }
}

/// Lays the ranked scenarios along a line, `MAX_SCENARIOS` units each, and cuts
/// the line into equal groups. A scenario on a cut is shared.
fn grouped(scenarios: &[UnitCosts]) -> Vec<UnitCosts> {
    let mut ranked = scenarios.to_vec();
    if ranked.len() <= MAX_SCENARIOS {
        return ranked;
    }
    ranked.sort_by(|a, b| a.spread().total_cmp(&b.spread()));
    let group_mean = |group: usize| {
        let (start, end) = (group * ranked.len(), (group + 1) * ranked.len());
        weighted_mean(
            (start / MAX_SCENARIOS..end.div_ceil(MAX_SCENARIOS)).map(|index| {
                let overlap =
                    end.min((index + 1) * MAX_SCENARIOS) - start.max(index * MAX_SCENARIOS);
                (ranked[index], overlap as f64)
            }),
        )
    };
    (0..MAX_SCENARIOS).map(group_mean).collect()
}
