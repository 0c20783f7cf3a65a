//! All that a strategy can see.

use std::fmt;
use std::time::Duration;

use jiff::civil::Date;
use vre_core::{PredictiveDistribution, Step, TimeAxis, Timestamp};

use crate::{Market, Plant, Prices, UnitCosts};

/// One day-ahead auction as it looks at gate closure.
///
/// It holds nothing that is published later, so a [`Strategy`](crate::Strategy)
/// cannot look ahead through it. The one exception is
/// [`Period::actual_prices`], for a strategy that declares itself an upper bound.
#[derive(Debug)]
pub struct Auction<'a> {
    pub(super) delivery_date: Date,
    pub(super) gate_closure: Timestamp,
    pub(super) market: &'a Market,
    pub(super) plant: &'a Plant,
    pub(super) periods: Vec<Period<'a>>,
    pub(super) past_output_mw: Past<'a, f64>,
    pub(super) past_prices: Past<'a, Option<Prices>>,
    pub(super) past_costs: Past<'a, Option<UnitCosts>>,
    pub(super) cleared_spot_per_mwh: Past<'a, f64>,
}

impl<'a> Auction<'a> {
    /// The delivery day, in the market's time zone.
    pub const fn delivery_date(&self) -> Date {
        self.delivery_date
    }

    /// When the bids are due.
    pub const fn gate_closure(&self) -> Timestamp {
        self.gate_closure
    }

    /// The settlement rule and fees.
    pub const fn market(&self) -> &'a Market {
        self.market
    }

    /// The plant that bids.
    pub const fn plant(&self) -> &'a Plant {
        self.plant
    }

    /// The length of a delivery period.
    pub const fn step(&self) -> Step {
        self.past_output_mw.axis.step()
    }

    /// The day's periods that have a forecast, in order; there is at least one.
    ///
    /// Those whose price or output will turn out to be missing are among them,
    /// since that is not known yet either.
    pub fn periods(&self) -> &[Period<'a>] {
        &self.periods
    }

    /// The output published so far, before any curtailment. NaN is missing.
    pub const fn past_output_mw(&self) -> Past<'a, f64> {
        self.past_output_mw
    }

    /// The prices of the periods whose balancing prices are published.
    pub const fn past_prices(&self) -> Past<'a, Option<Prices>> {
        self.past_prices
    }

    /// The [unit costs](Market::unit_costs) at each of [`Self::past_prices`].
    pub const fn past_costs(&self) -> Past<'a, Option<UnitCosts>> {
        self.past_costs
    }

    /// The spot prices of earlier auctions, which reach to the start of the
    /// delivery day. NaN is missing.
    pub const fn cleared_spot_per_mwh(&self) -> Past<'a, f64> {
        self.cleared_spot_per_mwh
    }
}

/// A period to bid for.
#[derive(Clone, Copy)]
pub struct Period<'a> {
    pub(super) start: Timestamp,
    pub(super) forecast_mw: &'a dyn PredictiveDistribution,
    pub(super) point_mw: Option<f64>,
    pub(super) actual_prices: Option<Prices>,
}

impl<'a> Period<'a> {
    /// When it starts.
    pub const fn start(&self) -> Timestamp {
        self.start
    }

    /// The forecast of the output, before any curtailment.
    pub const fn forecast_mw(&self) -> &'a dyn PredictiveDistribution {
        self.forecast_mw
    }

    /// The [point forecast](crate::TradingData::with_point_forecast_mw), or
    /// the mean of the distribution if none was given.
    pub fn point_mw(&self) -> f64 {
        self.point_mw.unwrap_or_else(|| self.forecast_mw.mean())
    }

    /// The prices that the period will be settled at.
    ///
    /// `None` unless the strategy [is an upper bound](crate::Strategy::is_upper_bound),
    /// and where a price that the settlement needs is missing.
    pub const fn actual_prices(&self) -> Option<Prices> {
        self.actual_prices
    }
}

impl fmt::Debug for Period<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Period")
            .field("start", &self.start)
            .field("point_mw", &self.point_mw)
            .field("actual_prices", &self.actual_prices)
            .finish_non_exhaustive()
    }
}

/// The part of a series that is known at gate closure, oldest first.
#[derive(Clone, Copy, Debug)]
pub struct Past<'a, T> {
    axis: TimeAxis,
    values: &'a [T],
    known_until: Timestamp,
}

impl<'a, T> Past<'a, T> {
    /// The periods of `axis` that have ended by `known_until`.
    pub(super) fn new(axis: TimeAxis, values: &'a [T], known_until: Timestamp) -> Self {
        let count = if known_until < axis.start() {
            0
        } else {
            axis.index_of(known_until).unwrap_or(axis.len())
        };
        Self {
            axis: axis.slice(0..count),
            values: &values[..count],
            known_until,
        }
    }

    /// The periods. Prices keep their own step, which need not be the auction's.
    pub const fn axis(&self) -> TimeAxis {
        self.axis
    }

    /// One value a period.
    pub const fn values(&self) -> &'a [T] {
        self.values
    }

    /// The periods within `span` of the latest time that can be known. It is
    /// empty if the series stopped longer ago than that.
    #[must_use]
    pub fn last(&self, span: Duration) -> Self {
        let from = self.known_until.checked_sub(span).unwrap_or(Timestamp::MIN);
        let range = self.axis.range(from, self.known_until);
        Self {
            axis: self.axis.slice(range.clone()),
            values: &self.values[range],
            known_until: self.known_until,
        }
    }
}
