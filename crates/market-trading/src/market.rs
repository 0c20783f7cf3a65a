//! The rules by which imbalances are settled.

use crate::prices::require;
use crate::{Position, PriceSeries, Prices, Result, UnitCosts, magnitude};

/// Which price an imbalance gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Settlement {
    /// A surplus is sold at the down price and a shortage is bought at the up
    /// price, never on better terms than spot. The Nordic rule for production
    /// until 2021-10-31.
    TwoPrice,
    /// Both get the imbalance price, so an imbalance that helps the system
    /// earns more than spot. The Nordic rule since 2021-11-01.
    SinglePrice,
}

impl Settlement {
    const fn description(self) -> &'static str {
        match self {
            Self::TwoPrice => "two-price settlement",
            Self::SinglePrice => "single-price settlement",
        }
    }

    /// Fails if a whole series that this rule needs is absent.
    pub(crate) fn check_prices(self, prices: &PriceSeries) -> Result<()> {
        match self {
            Self::TwoPrice => prices.require_regulation(self.description()),
            Self::SinglePrice => prices.require_imbalance(self.description()),
        }
    }

    /// The unit costs before fees.
    fn regulation_costs(self, prices: &Prices) -> Result<UnitCosts> {
        let (spot, rule) = (prices.spot_per_mwh(), self.description());
        Ok(match self {
            Self::TwoPrice => UnitCosts {
                surplus: (spot - require(prices.down_per_mwh(), "down", rule)?).max(0.0),
                shortage: (require(prices.up_per_mwh(), "up", rule)? - spot).max(0.0),
            },
            Self::SinglePrice => {
                let imbalance = require(prices.imbalance_per_mwh(), "imbalance", rule)?;
                UnitCosts {
                    surplus: spot - imbalance,
                    shortage: imbalance - spot,
                }
            }
        })
    }
}

/// A settlement rule, its fees, and how far a producer moves the price.
///
/// Fees and price impact are 0 until set, since they differ by country, year
/// and currency.
///
/// # Errors
///
/// The setters fail unless the value is from 0 to 10¹².
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Market {
    settlement: Settlement,
    imbalance_fee_per_mwh: f64,
    volume_fee_per_mwh: f64,
    price_impact_per_mw: f64,
}

impl Market {
    /// A market without fees or price impact.
    pub const fn new(settlement: Settlement) -> Self {
        Self {
            settlement,
            imbalance_fee_per_mwh: 0.0,
            volume_fee_per_mwh: 0.0,
            price_impact_per_mw: 0.0,
        }
    }

    /// Sets the fee on each MWh of surplus or shortage. The Nordic single-price
    /// rule began in 2021 with 1.15 EUR/MWh.
    pub fn with_imbalance_fee_per_mwh(mut self, fee: f64) -> Result<Self> {
        self.imbalance_fee_per_mwh = magnitude::non_negative("imbalance_fee_per_mwh", fee)?;
        Ok(self)
    }

    /// Sets the fee on each metered MWh. It does not depend on the bid.
    pub fn with_volume_fee_per_mwh(mut self, fee: f64) -> Result<Self> {
        self.volume_fee_per_mwh = magnitude::non_negative("volume_fee_per_mwh", fee)?;
        Ok(self)
    }

    /// Sets by how much each MW of the producer's own imbalance moves its
    /// settlement price per MWh: down for a surplus, up for a shortage.
    ///
    /// Recorded prices do not answer to a simulated bid, so without this a
    /// backtest overrates large deliberate imbalances.
    pub fn with_price_impact_per_mw(mut self, slope: f64) -> Result<Self> {
        self.price_impact_per_mw = magnitude::non_negative("price_impact_per_mw", slope)?;
        Ok(self)
    }

    /// The settlement rule.
    pub const fn settlement(&self) -> Settlement {
        self.settlement
    }

    /// The fee on each MWh of surplus or shortage.
    pub const fn imbalance_fee_per_mwh(&self) -> f64 {
        self.imbalance_fee_per_mwh
    }

    /// The fee on each metered MWh.
    pub const fn volume_fee_per_mwh(&self) -> f64 {
        self.volume_fee_per_mwh
    }

    /// The move in the settlement price for each MW of imbalance.
    pub const fn price_impact_per_mw(&self) -> f64 {
        self.price_impact_per_mw
    }

    /// What an MWh of imbalance costs at these prices, the imbalance fee included.
    ///
    /// | Settlement | Surplus | Shortage |
    /// |---|---|---|
    /// | Two-price | max(spot − down, 0) + fee | max(up − spot, 0) + fee |
    /// | Single-price | spot − imbalance + fee | imbalance − spot + fee |
    ///
    /// # Errors
    ///
    /// [`Error::MissingPrice`](crate::Error::MissingPrice) if the rule needs a
    /// price that is not set.
    pub fn unit_costs(&self, prices: &Prices) -> Result<UnitCosts> {
        let regulation = self.settlement.regulation_costs(prices)?;
        Ok(UnitCosts {
            surplus: regulation.surplus + self.imbalance_fee_per_mwh,
            shortage: regulation.shortage + self.imbalance_fee_per_mwh,
        })
    }

    /// Settles one period.
    ///
    /// With delivered power *y*, imbalance *d* = *y* − contracted, a period of
    /// *h* hours, the [unit costs](Self::unit_costs) *c* and price impact *k*:
    ///
    /// ```text
    /// revenue = h × (spot y − volume fee |y| − c_surplus max(d, 0) − c_shortage max(−d, 0) − k d²)
    /// ```
    ///
    /// Under two prices, with no fees or impact, this is eqs. 13 to 16 of
    /// [Lindberg et al.](crate#source) Their eq. 14 is printed with the two
    /// unit costs swapped.
    ///
    /// # Errors
    ///
    /// As [`Self::unit_costs`].
    pub fn settle(&self, position: &Position, prices: &Prices) -> Result<Payment> {
        let regulation = self.settlement.regulation_costs(prices)?;
        let (surplus_mwh, shortage_mwh) = (position.surplus_mwh(), position.shortage_mwh());
        let imbalance_mwh = surplus_mwh + shortage_mwh;
        Ok(Payment {
            spot_value: prices.spot_per_mwh() * position.delivered_mwh(),
            volume_fee: self.volume_fee_per_mwh * position.delivered_mwh().abs(),
            down_regulation_cost: regulation.surplus * surplus_mwh,
            up_regulation_cost: regulation.shortage * shortage_mwh,
            imbalance_fee: self.imbalance_fee_per_mwh * imbalance_mwh,
            price_impact_cost: self.price_impact_per_mw
                * position.imbalance_mw().abs()
                * imbalance_mwh,
        })
    }
}

/// The money of one period or of many, in the currency of the prices.
///
/// Under a single price the regulation costs are negative when the imbalance
/// helped the system.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Payment {
    /// The delivered energy at the spot price.
    pub spot_value: f64,
    /// The fee on metered energy.
    pub volume_fee: f64,
    /// How much less than spot the surplus was sold for.
    pub down_regulation_cost: f64,
    /// How much more than spot the shortage was bought for.
    pub up_regulation_cost: f64,
    /// The fee on surplus and shortage.
    pub imbalance_fee: f64,
    /// What the producer lost by moving the price.
    pub price_impact_cost: f64,
}

impl Payment {
    /// What the producer is left with.
    pub fn revenue(&self) -> f64 {
        self.perfect_forecast_revenue() - self.imbalance_cost()
    }

    /// The revenue had the contract been exactly what was delivered.
    pub fn perfect_forecast_revenue(&self) -> f64 {
        self.spot_value - self.volume_fee
    }

    /// All that the imbalance cost: regulation, fee and price impact.
    pub fn imbalance_cost(&self) -> f64 {
        self.down_regulation_cost
            + self.up_regulation_cost
            + self.imbalance_fee
            + self.price_impact_cost
    }

    pub(crate) fn accumulate(&mut self, other: &Self) {
        self.spot_value += other.spot_value;
        self.volume_fee += other.volume_fee;
        self.down_regulation_cost += other.down_regulation_cost;
        self.up_regulation_cost += other.up_regulation_cost;
        self.imbalance_fee += other.imbalance_fee;
        self.price_impact_cost += other.price_impact_cost;
    }
}
