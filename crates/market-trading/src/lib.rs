//! Bids and settles uncertain generation in day-ahead and imbalance markets,
//! for any [predictive distribution](vre_core::PredictiveDistribution), period
//! length and currency.
//!
//! # Recipe: bid for one hour, and settle it
//!
//! ```
//! use market_trading::{Market, Plant, Position, Prices, Settlement, optimal_bid_mw};
//! use vre_core::Step;
//! use vre_core::statrs::distribution::Uniform;
//!
//! let market = Market::new(Settlement::TwoPrice);
//! let prices = Prices::new(40.0)?.with_down(30.0)?.with_up(70.0)?;
//! let forecast_mw = Uniform::new(0.0, 10.0)?;
//!
//! // A shortage costs three times as much as a surplus, so bid the lower quartile.
//! let bid_mw = optimal_bid_mw(&forecast_mw, market.unit_costs(&prices)?, &Plant::new(10.0)?)?;
//! assert_eq!(bid_mw, 2.5);
//!
//! let payment = market.settle(&Position::new(bid_mw, 8.0, Step::HOUR)?, &prices)?;
//! assert_eq!(payment.revenue(), 2.5 * 40.0 + 5.5 * 30.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: backtest strategies
//!
//! A [`Backtest`] replays one auction a day. A strategy sees what was published
//! by 12:00 Central European time on the day before delivery, and no more.
//!
//! ```
//! use market_trading::{
//!     Backtest, ExpectedCosts, FixedQuantile, Market, PerfectPrices, Plant, PointForecast,
//!     PriceSeries, Settlement, Strategy, TradingData,
//! };
//! use vre_core::statrs::distribution::Normal;
//! use vre_core::{Probability, Series, Step, TimeAxis};
//!
//! // Two made-up weeks. Real series come from `vre-io`.
//! let axis = TimeAxis::new("2021-03-01T00:00Z".parse()?, Step::HOUR, 14 * 24)?;
//! let series = |value: fn(f64) -> f64| {
//!     Series::new(axis, (0..axis.len()).map(|hour| value(hour as f64)).collect())
//! };
//! let prices = PriceSeries::new(series(|_| 40.0)?)?
//!     .with_up(series(|hour| 40.0 + 30.0 * hour.sin().max(0.0))?)?
//!     .with_down(series(|hour| 40.0 + 10.0 * hour.sin().min(0.0))?)?;
//! let output_mw = series(|hour| 5.0 + 2.0 * (0.37 * hour).sin())?;
//! let data = TradingData::new(output_mw, vec![Normal::new(5.0, 1.4)?; axis.len()], prices)?;
//!
//! let backtest = Backtest::new(Market::new(Settlement::TwoPrice), Plant::new(10.0)?);
//! let strategies: [&dyn Strategy; 4] = [
//!     &PointForecast::new(),
//!     &FixedQuantile::median(),
//!     &ExpectedCosts::new(),
//!     &PerfectPrices::within_90_percent(),
//! ];
//! for strategy in strategies {
//!     let ledger = backtest.run(&data, strategy)?;
//!     println!(
//!         "{}{}: ratio {:.3?}, cost on the worst 5 % of days {:.0}, {} periods left out",
//!         ledger.strategy_name(),
//!         if ledger.is_upper_bound() { " (upper bound)" } else { "" },
//!         ledger.summary().performance_ratio(),
//!         ledger.risk(Probability::new(0.95)?).conditional_value_at_risk,
//!         ledger.omitted().total(),
//!     );
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: restrain a bid under a single imbalance price
//!
//! Once the expected spread passes the imbalance fee, a risk-neutral bid is
//! nothing or everything. A limit, CVaR or price impact each bring it back.
//!
//! ```
//! use market_trading::{BidRule, CostForecast, Market, Plant, Prices, Settlement};
//! use vre_core::Probability;
//! use vre_core::statrs::distribution::Uniform;
//!
//! let market = Market::new(Settlement::SinglePrice).with_imbalance_fee_per_mwh(1.15)?;
//! let at = |imbalance| market.unit_costs(&Prices::new(40.0)?.with_imbalance(imbalance)?);
//! let costs = CostForecast::from_scenarios(&[at(15.0)?, at(70.0)?])?;
//! let (forecast_mw, plant) = (Uniform::new(3.0, 7.0)?, Plant::new(10.0)?);
//! let bid_mw = |rule: BidRule, costs| rule.bid_mw(&forecast_mw, costs, &plant);
//!
//! assert_eq!(bid_mw(BidRule::new(), &costs)?, 0.0);
//! assert_eq!(bid_mw(BidRule::new().with_deviation_limit_mw(1.0)?, &costs)?, 4.0);
//!
//! let cautious = BidRule::new().with_cvar(Probability::new(0.95)?, 0.5)?;
//! assert!((4.5..5.0).contains(&bid_mw(cautious, &costs)?));
//!
//! let with_impact = costs.clone().with_price_impact_per_mw(1.0)?;
//! assert!((4.0..4.1).contains(&bid_mw(BidRule::new(), &with_impact)?));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: quarter-hours, a grid limit and negative prices
//!
//! ```
//! use market_trading::{Market, Plant, Position, Prices, Settlement};
//! use vre_core::Step;
//!
//! let market = Market::new(Settlement::SinglePrice);
//! let plant = Plant::new(12.0)?.with_grid_limit_mw(8.0)?.with_curtailment_price_per_mwh(0.0)?;
//! let bid_and_wind = Position::new(8.0, 11.0, Step::QUARTER_HOUR)?;
//! let revenue = |spot| {
//!     let prices = Prices::new(spot)?.with_imbalance(spot)?;
//!     let position = plant.dispatch(&bid_and_wind, &prices);
//!     market.settle(&position, &prices).map(|payment| payment.revenue())
//! };
//! assert_eq!(revenue(40.0)?, 80.0);
//! assert_eq!(revenue(-5.0)?, 0.0);
//! # Ok::<(), market_trading::Error>(())
//! ```
//!
//! # Recipe: write a strategy
//!
//! ```
//! use market_trading::{Auction, Result, Strategy, optimal_bid_mw};
//!
//! /// Expects the last published costs to hold all the next day.
//! struct LatestCosts;
//!
//! impl Strategy for LatestCosts {
//!     fn name(&self) -> String {
//!         "latest_costs".into()
//!     }
//!
//!     fn bids_mw(&self, auction: &Auction<'_>) -> Result<Vec<f64>> {
//!         let latest = auction.past_costs().values().iter().flatten().next_back();
//!         let bids_mw = auction.periods().iter().map(|period| match latest {
//!             Some(&costs) => optimal_bid_mw(period.forecast_mw(), costs, auction.plant()),
//!             None => Ok(auction.plant().clamp_bid_mw(period.point_mw())),
//!         });
//!         bids_mw.collect()
//!     }
//! }
//! ```
//!
//! # On real data
//!
//! Finland's wind output per unit of capacity (data from Fingrid and ENTSO-E),
//! with distributions made by binning 2020's outcomes by the day-ahead forecast.
//! The ratio is revenue over that of a perfect forecast. The tail is the mean
//! imbalance cost of the worst 5 % of days, in EUR per MW of capacity.
//!
//! | Two prices, January to October 2021 | Ratio | Tail |
//! |---|---|---|
//! | Point forecast | 95.42 % | 129 |
//! | Median | 95.55 % | 128 |
//! | Expected costs from the last 30 days | 95.32 % | 144 |
//! | Upper bound: perfect prices, quantiles from 5 to 95 % | 99.58 % | 18 |
//! | Upper bound: perfect prices, no limit | 99.93 % | 4 |
//!
//! | Single price (derived), 2022, fee 1.15 EUR/MWh | Ratio | Tail |
//! |---|---|---|
//! | Median | 94.09 % | 440 |
//! | Expected costs from the last 30 days | 86.77 % | 3,079 |
//! | The same, within 0.1 of capacity from the median | 93.21 % | 682 |
//! | The same, with weight 0.1 on the 95 % CVaR | 93.47 % | 659 |
//!
//! Under both rules, bidding on past prices lost to bidding the median. With
//! `VRE_DATA_DIR` set to the data folder, this prints the figures:
//!
//! ```text
//! cargo test --release -p market-trading --test integration -- --ignored --nocapture
//! ```
//!
//! # Conventions and limits
//!
//! Powers are means over a period, in MW. Prices and fees are per MWh, all in
//! one currency. A positive imbalance is a surplus. NaN in a series is missing:
//! the period is left out and counted.
//!
//! The producer does not move the spot price, and does not trade intraday.
//!
//! The `serde` feature makes [`Market`], [`Plant`] and [`BidRule`]
//! serialisable. Loading checks what constructing checks.
//!
//! # Source
//!
//! Lindberg, Lingfors, Arnqvist, van der Meer and Munkhammar, "Day-ahead
//! probabilistic forecasting at a co-located wind and solar power park in
//! Sweden: Trading and forecast verification", *Advances in Applied Energy*,
//! [doi:10.1016/j.adapen.2022.100120](https://doi.org/10.1016/j.adapen.2022.100120),
//! sections 2.4 and 3.3.

mod backtest;
mod bid;
mod error;
mod magnitude;
mod market;
mod plant;
mod prices;
mod report;
#[cfg(feature = "serde")]
mod stored;
mod strategy;

pub use backtest::{Auction, Backtest, GateClosure, Past, Period, TradingData};
pub use bid::{BidRule, CostForecast, UnitCosts, optimal_bid_mw};
pub use error::{Error, Result};
pub use market::{Market, Payment, Settlement};
pub use plant::{Plant, Position};
pub use prices::{PriceSeries, Prices};
pub use report::{Ledger, Omitted, Risk, Summary, Trade};
pub use strategy::{ExpectedCosts, FixedQuantile, PerfectPrices, PointForecast, Strategy};
