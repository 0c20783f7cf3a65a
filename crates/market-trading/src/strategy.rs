//! Ways to turn forecasts into bids.

use std::time::Duration;

use vre_core::{Probability, check};

use crate::bid::quantile_bid_mw;
use crate::{Auction, BidRule, CostForecast, Result, UnitCosts};

/// Makes the bids of one day-ahead auction from what is known at its gate closure.
///
/// The [crate page](crate#recipe-write-a-strategy) shows one in full.
pub trait Strategy {
    /// A short name for reports and errors.
    fn name(&self) -> String;

    /// One bid for each of [`Auction::periods`], from 0 to
    /// [`Plant::max_bid_mw`](crate::Plant::max_bid_mw).
    ///
    /// # Errors
    ///
    /// Any error ends the backtest. [`Error::custom`](crate::Error::custom)
    /// wraps one of your own.
    fn bids_mw(&self, auction: &Auction<'_>) -> Result<Vec<f64>>;

    /// Whether the strategy needs prices that nobody has at gate closure.
    ///
    /// Only if this is `true` does [`Period::actual_prices`](crate::Period::actual_prices)
    /// hold any, and the [`Ledger`](crate::Ledger) then carries the label.
    fn is_upper_bound(&self) -> bool {
        false
    }
}

impl<S: Strategy + ?Sized> Strategy for Box<S> {
    fn name(&self) -> String {
        (**self).name()
    }

    fn bids_mw(&self, auction: &Auction<'_>) -> Result<Vec<f64>> {
        (**self).bids_mw(auction)
    }

    fn is_upper_bound(&self) -> bool {
        (**self).is_upper_bound()
    }
}

/// Bids the [point forecast](crate::Period::point_mw). Its name is `point`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PointForecast;

impl PointForecast {
    /// The strategy, which has no settings.
    pub const fn new() -> Self {
        Self
    }
}

impl Strategy for PointForecast {
    fn name(&self) -> String {
        "point".into()
    }

    fn bids_mw(&self, auction: &Auction<'_>) -> Result<Vec<f64>> {
        let periods = auction.periods().iter();
        Ok(periods
            .map(|period| auction.plant().clamp_bid_mw(period.point_mw()))
            .collect())
    }
}

/// Bids the same quantile of every forecast.
///
/// Its name is `median` at level 0.5, and otherwise like `quantile_0.4`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FixedQuantile {
    level: Probability,
}

impl FixedQuantile {
    /// Bids the quantile at this level.
    pub const fn new(level: Probability) -> Self {
        Self { level }
    }

    /// Bids the median, which makes the expected imbalance energy least.
    pub const fn median() -> Self {
        Self::new(Probability::HALF)
    }
}

impl Strategy for FixedQuantile {
    fn name(&self) -> String {
        if self.level == Probability::HALF {
            "median".into()
        } else {
            format!("quantile_{}", self.level)
        }
    }

    fn bids_mw(&self, auction: &Auction<'_>) -> Result<Vec<f64>> {
        let periods = auction.periods().iter();
        periods
            .map(|period| quantile_bid_mw(period.forecast_mw(), self.level, auction.plant()))
            .collect()
    }
}

/// Expects the unit costs of the recent past, and bids by a [`BidRule`].
/// Its name is `expected_costs`.
///
/// Each priced period of the window is a cost scenario, except those in which
/// the plant would have stopped, since no bid matters then. With no scenario it
/// bids the median. The market's fee and price impact are allowed for.
///
/// Past costs are a weak guide: in the [Finnish test](crate#on-real-data) this
/// strategy earns less than the median. Under a single price, give it a rule
/// that restrains it, or it mostly bids nothing or everything.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExpectedCosts {
    window: Duration,
    rule: BidRule,
}

const SECONDS_PER_DAY: u64 = 86_400;

impl ExpectedCosts {
    /// Risk-neutral, with a window of 30 days: a round month, not a tuned value.
    pub fn new() -> Self {
        Self {
            window: Duration::from_secs(30 * SECONDS_PER_DAY),
            rule: BidRule::new(),
        }
    }

    /// Sets how far back from the last published price the window reaches.
    ///
    /// # Errors
    ///
    /// Fails on 0.
    pub fn with_window_days(mut self, days: usize) -> Result<Self> {
        let days = check::at_least("window_days", days, 1)? as u64;
        self.window = Duration::from_secs(days.saturating_mul(SECONDS_PER_DAY));
        Ok(self)
    }

    /// Sets the limits and risk aversion.
    #[must_use]
    pub const fn with_rule(mut self, rule: BidRule) -> Self {
        self.rule = rule;
        self
    }

    fn scenarios(&self, auction: &Auction<'_>) -> Vec<UnitCosts> {
        let prices = auction.past_prices().last(self.window).values();
        let costs = auction.past_costs().last(self.window).values();
        let periods = prices.iter().zip(costs);
        periods
            .filter(|(prices, _)| prices.is_some_and(|prices| !auction.plant().stops_at(&prices)))
            .filter_map(|(_, costs)| *costs)
            .collect()
    }
}

impl Default for ExpectedCosts {
    fn default() -> Self {
        Self::new()
    }
}

impl Strategy for ExpectedCosts {
    fn name(&self) -> String {
        "expected_costs".into()
    }

    fn bids_mw(&self, auction: &Auction<'_>) -> Result<Vec<f64>> {
        let scenarios = self.scenarios(auction);
        if scenarios.is_empty() {
            return FixedQuantile::median().bids_mw(auction);
        }
        let costs = CostForecast::from_scenarios(&scenarios)?
            .with_price_impact_per_mw(auction.market().price_impact_per_mw())?;
        let periods = auction.periods().iter();
        periods
            .map(|period| {
                self.rule
                    .bid_mw(period.forecast_mw(), &costs, auction.plant())
            })
            .collect()
    }
}

/// **An upper bound, not a strategy that anyone can follow**: bids knowing each
/// period's actual prices, though not its output. Its name is `perfect_prices`.
///
/// Under two prices one unit cost is nearly always 0, so the bid is an end of
/// the forecast, and the result depends on how far the ends reach. With ends at
/// 0 and capacity, the performance ratio is close to 1 however poor the
/// forecast. To compare forecasts, use [`Self::within_90_percent`].
///
/// Under a single price it gains from every spread, and the ratio can pass 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PerfectPrices {
    rule: BidRule,
}

impl PerfectPrices {
    /// Risk-neutral and without limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Bids only quantiles from 5 to 95 %, the range that the forecasts of
    /// [Lindberg et al.](crate#source) have (sections 2.2.2 and 2.4).
    pub fn within_90_percent() -> Self {
        Self::new().with_rule(BidRule::new().with_central_interval(Probability::saturating(0.9)))
    }

    /// Replaces the limits and risk aversion.
    #[must_use]
    pub const fn with_rule(mut self, rule: BidRule) -> Self {
        self.rule = rule;
        self
    }
}

impl Strategy for PerfectPrices {
    fn name(&self) -> String {
        "perfect_prices".into()
    }

    fn bids_mw(&self, auction: &Auction<'_>) -> Result<Vec<f64>> {
        let (market, plant) = (auction.market(), auction.plant());
        let bids_mw = auction.periods().iter().map(|period| {
            let Some(prices) = period.actual_prices() else {
                return quantile_bid_mw(period.forecast_mw(), Probability::HALF, plant);
            };
            let costs = CostForecast::certain(market.unit_costs(&prices)?)
                .with_price_impact_per_mw(market.price_impact_per_mw())?;
            self.rule.bid_mw(period.forecast_mw(), &costs, plant)
        });
        bids_mw.collect()
    }

    fn is_upper_bound(&self) -> bool {
        true
    }
}
