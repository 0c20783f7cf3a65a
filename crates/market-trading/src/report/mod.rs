//! What a backtest found.

mod risk;
mod summary;

use std::fmt;

use jiff::civil::Date;
use vre_core::{Probability, Timestamp};

pub use risk::Risk;
pub use summary::Summary;

use crate::{Error, Payment, Position, Result};

/// One settled period.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trade {
    /// When the period starts.
    pub start: Timestamp,
    /// Its delivery day, in the market's time zone.
    pub delivery_date: Date,
    /// What the strategy offered.
    pub bid_mw: f64,
    /// What the plant could have produced without curtailment.
    pub available_mw: f64,
    /// What was sold and delivered.
    pub position: Position,
    /// What was earned and paid.
    pub payment: Payment,
}

/// The periods that a backtest left out, each counted under the first cause that applies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omitted {
    /// Periods without a forecast.
    pub missing_forecast: usize,
    /// Periods without measured output.
    pub missing_output: usize,
    /// Periods without a price that the settlement needs.
    pub missing_price: usize,
}

impl Omitted {
    /// All the periods left out.
    pub const fn total(&self) -> usize {
        self.missing_forecast + self.missing_output + self.missing_price
    }
}

impl fmt::Display for Omitted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} without a forecast, {} without output and {} without a price",
            self.missing_forecast, self.missing_output, self.missing_price
        )
    }
}

/// The trades of one strategy in one backtest. There is at least one.
#[derive(Clone, Debug, PartialEq)]
pub struct Ledger {
    strategy_name: String,
    is_upper_bound: bool,
    trades: Vec<Trade>,
    omitted: Omitted,
}

impl Ledger {
    pub(crate) fn new(
        strategy_name: String,
        is_upper_bound: bool,
        trades: Vec<Trade>,
        omitted: Omitted,
    ) -> Result<Self> {
        if trades.is_empty() {
            return Err(Error::NothingToSettle(omitted));
        }
        Ok(Self {
            strategy_name,
            is_upper_bound,
            trades,
            omitted,
        })
    }

    /// The strategy's name.
    pub fn strategy_name(&self) -> &str {
        &self.strategy_name
    }

    /// Whether the strategy saw the delivery day's prices, so that nobody could
    /// have earned this. Say so wherever the figures are shown.
    pub const fn is_upper_bound(&self) -> bool {
        self.is_upper_bound
    }

    /// The settled periods, in order.
    pub fn trades(&self) -> &[Trade] {
        &self.trades
    }

    /// The periods left out.
    pub const fn omitted(&self) -> Omitted {
        self.omitted
    }

    /// The totals of the whole backtest. For a season, give [`Summary::of`] its trades.
    pub fn summary(&self) -> Summary {
        Summary::of(&self.trades)
    }

    /// The totals of each delivery day that has a settled period, in order.
    pub fn days(&self) -> impl Iterator<Item = (Date, Summary)> {
        let days = self
            .trades
            .chunk_by(|a, b| a.delivery_date == b.delivery_date);
        days.map(|trades| (trades[0].delivery_date, Summary::of(trades)))
    }

    /// How bad the bad days were. At a `confidence` of 0.95, the tail is the
    /// worst 5 % of [`Self::days`].
    pub fn risk(&self, confidence: Probability) -> Risk {
        let days: Vec<Payment> = self.days().map(|(_, day)| day.payment).collect();
        Risk::of(&days, confidence)
    }
}
