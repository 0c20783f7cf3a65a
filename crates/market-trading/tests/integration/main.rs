//! Tests of `market-trading` through its public API.

mod backtest;
mod bids;
mod gate_closure;
mod real_data;
mod report;
mod settlement;
#[cfg(feature = "serde")]
mod stored;

use market_trading::{
    Auction, Backtest, Market, Plant, PriceSeries, Result, Settlement, Strategy, TradingData,
};
use proptest::test_runner::{Config, RngSeed};
use vre_core::statrs::distribution::Uniform;
use vre_core::{Probability, Series, Step, TimeAxis};

/// Midnight in Central Europe, at the start of 2021-01-04.
const MONDAY: &str = "2021-01-03T23:00Z";

fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

fn level(value: f64) -> Probability {
    Probability::new(value).unwrap()
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(
        message.contains(words),
        "{message:?} does not say {words:?}"
    );
}

fn axis(start: &str, step: Step, len: usize) -> TimeAxis {
    TimeAxis::new(start.parse().unwrap(), step, len).unwrap()
}

fn series(axis: TimeAxis, value: impl Fn(usize) -> f64) -> Series {
    Series::new(axis, (0..axis.len()).map(value).collect()).unwrap()
}

/// From each period's spot, down and up price.
fn price_series(axis: TimeAxis, prices: impl Fn(usize) -> [f64; 3]) -> PriceSeries {
    PriceSeries::new(series(axis, |i| prices(i)[0]))
        .and_then(|set| set.with_down(series(axis, |i| prices(i)[1])))
        .and_then(|set| set.with_up(series(axis, |i| prices(i)[2])))
        .and_then(PriceSeries::with_derived_imbalance)
        .unwrap()
}

/// Spot 40, down 30 and up 70: a surplus costs 10 and a shortage 30.
fn steady_prices(axis: TimeAxis) -> PriceSeries {
    price_series(axis, |_| [40.0, 30.0, 70.0])
}

fn plant() -> Plant {
    Plant::new(10.0).unwrap()
}

fn uniform() -> Uniform {
    Uniform::new(0.0, 10.0).unwrap()
}

/// Every forecast is uniform from 0 to 10 MW.
fn data(output_mw: Series, prices: PriceSeries) -> TradingData<Uniform> {
    let forecasts = vec![uniform(); output_mw.len()];
    TradingData::new(output_mw, forecasts, prices).unwrap()
}

fn two_price() -> Backtest {
    Backtest::new(Market::new(Settlement::TwoPrice), plant())
}

/// A user's strategy, given as a closure.
struct Custom<F>(F);

impl<F: Fn(&Auction<'_>) -> Result<Vec<f64>>> Strategy for Custom<F> {
    fn name(&self) -> String {
        "custom".into()
    }

    fn bids_mw(&self, auction: &Auction<'_>) -> Result<Vec<f64>> {
        self.0(auction)
    }
}

fn custom(bids_mw: impl Fn(&Auction<'_>) -> Result<Vec<f64>>) -> impl Strategy {
    Custom(bids_mw)
}
