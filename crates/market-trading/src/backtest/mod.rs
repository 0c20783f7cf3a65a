//! Replays day-ahead auctions, one delivery day at a time.

mod auction;
mod calendar;
mod data;

use vre_core::{PredictiveDistribution, Progress, check};

pub use auction::{Auction, Past, Period};
use calendar::DeliveryDay;
pub use calendar::GateClosure;
pub use data::TradingData;

use crate::{
    Error, Ledger, Market, Omitted, Plant, Position, Prices, Result, Strategy, Trade, UnitCosts,
};

/// Trades a plant in a market, showing each strategy only what was known at gate closure.
///
/// The [crate page](crate#recipe-backtest-strategies) has an example.
#[derive(Clone, Debug, PartialEq)]
pub struct Backtest {
    market: Market,
    plant: Plant,
    gate_closure: GateClosure,
}

impl Backtest {
    /// A backtest with [`GateClosure::central_european`].
    pub fn new(market: Market, plant: Plant) -> Self {
        Self {
            market,
            plant,
            gate_closure: GateClosure::central_european(),
        }
    }

    /// Sets another gate closure.
    #[must_use]
    pub fn with_gate_closure(mut self, gate_closure: GateClosure) -> Self {
        self.gate_closure = gate_closure;
        self
    }

    /// Asks the strategy for each delivery day's bids, in order, and settles them.
    ///
    /// A period that lacks a forecast, the output or a price that the
    /// settlement needs is left out, and counted in [`Ledger::omitted`]. Which
    /// periods those are does not depend on the strategy.
    ///
    /// # Errors
    ///
    /// - [`Error::MissingPrice`] if the settlement needs a price series that is
    ///   not set. [`PriceSeries::with_derived_imbalance`](crate::PriceSeries::with_derived_imbalance)
    ///   can supply the imbalance price.
    /// - [`Error::Strategy`] or [`Error::BadBid`] if the strategy fails.
    /// - [`Error::NothingToSettle`] if every period is left out.
    /// - [`Error::Input`] if a delivery day lies at the very edge of the years ±9999.
    pub fn run<D: PredictiveDistribution>(
        &self,
        data: &TradingData<D>,
        strategy: &(impl Strategy + ?Sized),
    ) -> Result<Ledger> {
        self.run_with_progress(data, strategy, |_| {})
    }

    /// [`Self::run`], reporting each finished delivery day.
    ///
    /// # Errors
    ///
    /// As [`Self::run`].
    pub fn run_with_progress<D: PredictiveDistribution>(
        &self,
        data: &TradingData<D>,
        strategy: &(impl Strategy + ?Sized),
        progress: impl Fn(Progress) + Sync,
    ) -> Result<Ledger> {
        self.market.settlement().check_prices(&data.prices)?;
        let days = self.gate_closure.delivery_days(data.axis())?;
        let replay = Replay::new(self, data, strategy.name(), strategy.is_upper_bound());
        let (mut trades, mut omitted) = (Vec::with_capacity(data.axis().len()), Omitted::default());
        for (done, day) in days.iter().enumerate() {
            let (indices, auction) = replay.auction(day);
            omitted.missing_forecast += day.periods.len() - indices.len();
            let bids_mw = replay.collect_bids(strategy, &auction, &indices)?;
            for ((index, period), bid_mw) in indices.into_iter().zip(auction.periods()).zip(bids_mw)
            {
                let available_mw = data.output_mw.values()[index];
                if available_mw.is_nan() {
                    omitted.missing_output += 1;
                } else if let Some(prices) = replay.settlement_prices(index) {
                    let unconstrained = Position::new(bid_mw, available_mw, auction.step())?;
                    let position = self.plant.dispatch(&unconstrained, &prices);
                    trades.push(Trade {
                        start: period.start(),
                        delivery_date: day.date,
                        bid_mw,
                        available_mw,
                        position,
                        payment: self.market.settle(&position, &prices)?,
                    });
                } else {
                    omitted.missing_price += 1;
                }
            }
            progress(Progress::new(done + 1, days.len()));
        }
        Ledger::new(replay.strategy_name, replay.is_upper_bound, trades, omitted)
    }
}

/// The whole record of one run, from which each auction's view is cut.
struct Replay<'a, D> {
    backtest: &'a Backtest,
    data: &'a TradingData<D>,
    strategy_name: String,
    /// Asked once, so that what the strategy sees and its label cannot differ.
    is_upper_bound: bool,
    prices: Vec<Option<Prices>>,
    costs: Vec<Option<UnitCosts>>,
}

impl<'a, D: PredictiveDistribution> Replay<'a, D> {
    fn new(
        backtest: &'a Backtest,
        data: &'a TradingData<D>,
        strategy_name: String,
        is_upper_bound: bool,
    ) -> Self {
        let prices: Vec<_> = data.prices.iter().collect();
        let costs = prices
            .iter()
            .map(|prices| backtest.market.unit_costs(prices.as_ref()?).ok())
            .collect();
        Self {
            backtest,
            data,
            strategy_name,
            is_upper_bound,
            prices,
            costs,
        }
    }

    /// A period's prices, if they are enough to settle it.
    fn settlement_prices(&self, index: usize) -> Option<Prices> {
        self.data.period_prices[index]
            .filter(|prices| self.backtest.market.unit_costs(prices).is_ok())
    }

    /// The view at a day's gate closure, and the index of each of its periods.
    fn auction(&self, day: &DeliveryDay) -> (Vec<usize>, Auction<'_>) {
        let (output_mw, price_axis) = (&self.data.output_mw, self.data.prices.axis());
        let period = |index| {
            let (forecast_mw, point_mw) = self.data.forecast(index)?;
            let start = output_mw.axis().get(index)?;
            let actual_prices = self
                .settlement_prices(index)
                .filter(|_| self.is_upper_bound);
            Some((
                index,
                Period {
                    start,
                    forecast_mw,
                    point_mw,
                    actual_prices,
                },
            ))
        };
        let (indices, periods) = day.periods.clone().filter_map(period).unzip();
        let auction = Auction {
            delivery_date: day.date,
            gate_closure: day.closure,
            market: &self.backtest.market,
            plant: &self.backtest.plant,
            periods,
            past_output_mw: Past::new(output_mw.axis(), output_mw.values(), day.known_until),
            past_prices: Past::new(price_axis, &self.prices, day.known_until),
            past_costs: Past::new(price_axis, &self.costs, day.known_until),
            cleared_spot_per_mwh: Past::new(price_axis, self.data.prices.spot_per_mwh(), day.start),
        };
        (indices, auction)
    }

    /// One valid bid for each period of the auction.
    fn collect_bids(
        &self,
        strategy: &(impl Strategy + ?Sized),
        auction: &Auction<'_>,
        indices: &[usize],
    ) -> Result<Vec<f64>> {
        if indices.is_empty() {
            return Ok(Vec::new());
        }
        let failed = |cause| Error::Strategy {
            strategy: self.strategy_name.clone(),
            date: auction.delivery_date(),
            cause: Box::new(cause),
        };
        let bids_mw = strategy.bids_mw(auction).map_err(failed)?;
        check::length("bids_mw", bids_mw.len(), indices.len())
            .map_err(|cause| failed(cause.into()))?;
        let max_mw = self.backtest.plant.max_bid_mw();
        match bids_mw
            .iter()
            .position(|bid_mw| !(0.0..=max_mw).contains(bid_mw))
        {
            None => Ok(bids_mw),
            Some(bad) => Err(Error::BadBid {
                strategy: self.strategy_name.clone(),
                index: indices[bad],
                time: auction.periods()[bad].start(),
                bid_mw: bids_mw[bad],
                max_mw,
            }),
        }
    }
}
