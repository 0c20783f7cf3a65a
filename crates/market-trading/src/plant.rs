//! The producer: what it may sell and what it delivers.

use vre_core::Step;

use crate::{Prices, Result, magnitude};

/// The power sold and the power delivered in one period of any length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    contracted_mw: f64,
    delivered_mw: f64,
    step: Step,
}

impl Position {
    /// Both powers are means over the period. Delivery may be negative, as
    /// when idle inverters draw power.
    ///
    /// # Errors
    ///
    /// Fails on NaN, a negative contract, and beyond ±10¹².
    pub fn new(contracted_mw: f64, delivered_mw: f64, step: Step) -> Result<Self> {
        Ok(Self {
            contracted_mw: magnitude::non_negative("contracted_mw", contracted_mw)?,
            delivered_mw: magnitude::signed("delivered_mw", delivered_mw)?,
            step,
        })
    }

    /// The length of the period.
    pub const fn step(&self) -> Step {
        self.step
    }

    /// The power sold day-ahead.
    pub const fn contracted_mw(&self) -> f64 {
        self.contracted_mw
    }

    /// The power fed in.
    pub const fn delivered_mw(&self) -> f64 {
        self.delivered_mw
    }

    /// Delivered minus contracted power: positive is a surplus.
    pub const fn imbalance_mw(&self) -> f64 {
        self.delivered_mw - self.contracted_mw
    }

    /// The energy sold day-ahead.
    pub const fn contracted_mwh(&self) -> f64 {
        self.contracted_mw * self.step.hours()
    }

    /// The energy fed in.
    pub const fn delivered_mwh(&self) -> f64 {
        self.delivered_mw * self.step.hours()
    }

    /// The energy delivered beyond the contract; 0 or more.
    pub const fn surplus_mwh(&self) -> f64 {
        self.imbalance_mw().max(0.0) * self.step.hours()
    }

    /// The energy contracted but not delivered; 0 or more.
    pub const fn shortage_mwh(&self) -> f64 {
        (self.contracted_mw - self.delivered_mw).max(0.0) * self.step.hours()
    }
}

/// A wind, PV or hybrid park behind one grid connection.
///
/// For a fleet that grows, trade per unit of capacity, with a capacity of 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plant {
    capacity_mw: f64,
    grid_limit_mw: Option<f64>,
    curtailment_price_per_mwh: Option<f64>,
}

impl Plant {
    /// A plant that feeds in all it can produce, whatever the price.
    ///
    /// The capacity bounds the bids. Metered output above it is settled as it is.
    ///
    /// # Errors
    ///
    /// Fails unless the capacity is above 0 and at most 10¹².
    pub fn new(capacity_mw: f64) -> Result<Self> {
        Ok(Self {
            capacity_mw: magnitude::positive("capacity_mw", capacity_mw)?,
            grid_limit_mw: None,
            curtailment_price_per_mwh: None,
        })
    }

    /// Sets the most that the connection carries. It bounds the bids, and
    /// output above it is curtailed.
    ///
    /// # Errors
    ///
    /// Fails unless the limit is above 0 and at most 10¹².
    pub fn with_grid_limit_mw(mut self, limit_mw: f64) -> Result<Self> {
        self.grid_limit_mw = Some(magnitude::positive("grid_limit_mw", limit_mw)?);
        Ok(self)
    }

    /// Offers the power at this price: when spot clears below it, nothing is
    /// sold and the plant stops. Use 0 to avoid negative prices, or the running
    /// cost less any subsidy.
    ///
    /// This needs no foresight, since spot is published before delivery. The
    /// plant does not react to imbalance prices, which are published after it.
    ///
    /// # Errors
    ///
    /// Fails on NaN and beyond ±10¹².
    pub fn with_curtailment_price_per_mwh(mut self, price: f64) -> Result<Self> {
        self.curtailment_price_per_mwh =
            Some(magnitude::signed("curtailment_price_per_mwh", price)?);
        Ok(self)
    }

    /// The installed capacity.
    pub const fn capacity_mw(&self) -> f64 {
        self.capacity_mw
    }

    /// The connection limit, if there is one.
    pub const fn grid_limit_mw(&self) -> Option<f64> {
        self.grid_limit_mw
    }

    /// The spot price below which the plant stops, if there is one.
    pub const fn curtailment_price_per_mwh(&self) -> Option<f64> {
        self.curtailment_price_per_mwh
    }

    /// The largest bid: the lower of the capacity and the grid limit.
    pub fn max_bid_mw(&self) -> f64 {
        self.grid_limit_mw
            .map_or(self.capacity_mw, |limit| limit.min(self.capacity_mw))
    }

    /// The nearest bid from 0 to [`Self::max_bid_mw`]. NaN stays NaN.
    pub fn clamp_bid_mw(&self, power_mw: f64) -> f64 {
        power_mw.clamp(0.0, self.max_bid_mw())
    }

    /// What becomes of a bid and the available output, given as `unconstrained`,
    /// once the limits and the curtailment price have had their effect.
    pub fn dispatch(&self, unconstrained: &Position, prices: &Prices) -> Position {
        let (max_contract_mw, max_delivery_mw) = if self.stops_at(prices) {
            (0.0, 0.0)
        } else {
            (
                self.max_bid_mw(),
                self.grid_limit_mw.unwrap_or(f64::INFINITY),
            )
        };
        Position {
            contracted_mw: unconstrained.contracted_mw.min(max_contract_mw),
            delivered_mw: unconstrained.delivered_mw.min(max_delivery_mw),
            step: unconstrained.step,
        }
    }

    pub(crate) fn stops_at(&self, prices: &Prices) -> bool {
        self.curtailment_price_per_mwh
            .is_some_and(|price| prices.spot_per_mwh() < price)
    }
}
