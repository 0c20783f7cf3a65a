//! The best bid for one period.

mod costs;
mod objective;
mod search;

use vre_core::{PredictiveDistribution, Probability, check};

pub use costs::{CostForecast, UnitCosts};
use objective::Objective;

use crate::{Plant, Result, magnitude};

/// The bid with the highest expected revenue, for a forecast of output in MW.
///
/// It is the forecast's quantile at [`UnitCosts::optimal_level`] (eq. 17 of
/// [Lindberg et al.](crate#source)), kept within the plant's limits.
///
/// Under a single price, one cost turns negative once the expected spread
/// between the imbalance and spot prices passes the imbalance fee. The bid then
/// jumps to 0 or to the plant's maximum, whatever the forecast. A [`BidRule`]
/// restrains it.
///
/// # Errors
///
/// Fails if the forecast's quantile is NaN.
pub fn optimal_bid_mw(
    forecast_mw: &(impl PredictiveDistribution + ?Sized),
    costs: UnitCosts,
    plant: &Plant,
) -> Result<f64> {
    match costs.optimal_level() {
        Some(level) => quantile_bid_mw(forecast_mw, level, plant),
        None if costs.surplus < 0.0 => Ok(0.0),
        None => Ok(plant.max_bid_mw()),
    }
}

/// A quantile of the forecast within the plant's limits.
pub(crate) fn quantile_bid_mw(
    forecast_mw: &(impl PredictiveDistribution + ?Sized),
    level: Probability,
    plant: &Plant,
) -> Result<f64> {
    let bid_mw = plant.clamp_bid_mw(forecast_mw.quantile(level));
    Ok(check::finite("the forecast's quantile", bid_mw)?)
}

/// How much risk a bid may take.
///
/// The bid minimises, within the limits set here and the plant's,
///
/// ```text
/// (1 − weight) × E[cost] + weight × CVaR[cost]
/// cost = c_surplus max(d, 0) + c_shortage max(−d, 0) + k d²,   d = output − bid
/// ```
///
/// where the unit costs *c* and the price impact *k* come from a
/// [`CostForecast`], and the output is kept from 0 to [`Plant::max_bid_mw`].
/// The default has no limits and a weight of 0.
///
/// Without CVaR and price impact the bid is exact. With either, the forecast is
/// represented by 32 to 200 evenly spaced quantiles, fewer the more cost
/// scenarios there are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BidRule {
    deviation_limit_mw: Option<f64>,
    central_interval: Option<Probability>,
    cvar: Option<Cvar>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Cvar {
    confidence: Probability,
    weight: f64,
}

impl BidRule {
    /// Risk-neutral and without limits: the same as [`optimal_bid_mw`], unless
    /// the costs have a price impact.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps the bid within this distance of the forecast's median.
    ///
    /// # Errors
    ///
    /// Fails unless the limit is from 0 to 10¹².
    pub fn with_deviation_limit_mw(mut self, limit_mw: f64) -> Result<Self> {
        self.deviation_limit_mw = Some(magnitude::non_negative("deviation_limit_mw", limit_mw)?);
        Ok(self)
    }

    /// Keeps the bid within the forecast's central interval of this coverage:
    /// 0.9 allows the quantiles from 5 to 95 %. Unlike a limit in MW, it closes
    /// when the output is certain, as for PV at night.
    #[must_use]
    pub const fn with_central_interval(mut self, coverage: Probability) -> Self {
        self.central_interval = Some(coverage);
        self
    }

    /// Gives `weight` to the conditional value at risk of the period's imbalance
    /// cost: its mean over the worst 1 − `confidence` of outputs and prices.
    ///
    /// # Errors
    ///
    /// Fails unless the weight is from 0 to 1.
    pub fn with_cvar(mut self, confidence: Probability, weight: f64) -> Result<Self> {
        self.cvar = Some(Cvar {
            confidence,
            weight: check::within("weight", weight, 0.0, 1.0)?,
        });
        Ok(self)
    }

    /// The greatest distance from the median, if there is one.
    pub const fn deviation_limit_mw(&self) -> Option<f64> {
        self.deviation_limit_mw
    }

    /// The coverage of the interval that holds the bid, if there is one.
    pub const fn central_interval(&self) -> Option<Probability> {
        self.central_interval
    }

    /// The confidence level and the weight of the CVaR, if they are set.
    pub fn cvar(&self) -> Option<(Probability, f64)> {
        self.cvar.map(|cvar| (cvar.confidence, cvar.weight))
    }

    /// The best bid under this rule, for a forecast of output in MW.
    ///
    /// # Errors
    ///
    /// Fails if a quantile of the forecast is NaN.
    pub fn bid_mw(
        &self,
        forecast_mw: &(impl PredictiveDistribution + ?Sized),
        costs: &CostForecast,
        plant: &Plant,
    ) -> Result<f64> {
        let median_mw = quantile_bid_mw(forecast_mw, Probability::HALF, plant)?;
        let (low_mw, high_mw) = self.allowed_mw(forecast_mw, median_mw, plant)?;
        let cvar = self.cvar.filter(|cvar| cvar.weight > 0.0);
        if cvar.is_none() && costs.price_impact_per_mw() == 0.0 {
            // The expected cost is convex, so the nearest allowed bid is the best allowed bid.
            return Ok(optimal_bid_mw(forecast_mw, costs.mean(), plant)?.clamp(low_mw, high_mw));
        }
        let mut objective = Objective::new(forecast_mw, costs, cvar, plant)?;
        Ok(search::minimise(
            |bid_mw| objective.at(bid_mw),
            median_mw,
            low_mw..=high_mw,
        ))
    }

    /// The least and greatest bid allowed. The median is always between them.
    fn allowed_mw(
        &self,
        forecast_mw: &(impl PredictiveDistribution + ?Sized),
        median_mw: f64,
        plant: &Plant,
    ) -> Result<(f64, f64)> {
        let (mut low_mw, mut high_mw) = (0.0, plant.max_bid_mw());
        if let Some(coverage) = self.central_interval {
            let tail = Probability::saturating(coverage.complement().get() / 2.0);
            low_mw = quantile_bid_mw(forecast_mw, tail, plant)?.min(median_mw);
            high_mw = quantile_bid_mw(forecast_mw, tail.complement(), plant)?.max(median_mw);
        }
        if let Some(limit_mw) = self.deviation_limit_mw {
            low_mw = low_mw.max(median_mw - limit_mw);
            high_mw = high_mw.min(median_mw + limit_mw);
        }
        Ok((low_mw, high_mw))
    }
}
