//! Totals and averages of settled periods.

use crate::{Payment, Trade};

/// Energy and money over many periods: every row of Table 3 in [Lindberg et al.](crate#source)
///
/// | Row | Here | With a perfect forecast |
/// |---|---|---|
/// | Contracted | [`contracted_mwh`](Self::contracted_mwh) | [`delivered_mwh`](Self::delivered_mwh) |
/// | Surplus | [`surplus_mwh`](Self::surplus_mwh) | 0 |
/// | Shortage | [`shortage_mwh`](Self::shortage_mwh) | 0 |
/// | Down-regulation cost | [`Payment::down_regulation_cost`] | 0 |
/// | Up-regulation cost | [`Payment::up_regulation_cost`] | 0 |
/// | Total revenue | [`Payment::revenue`] | [`Payment::perfect_forecast_revenue`] |
/// | Average energy price | [`Self::average_price_per_mwh`] | [`Self::perfect_forecast_price_per_mwh`] |
/// | Average down-regulation unit cost | [`Self::average_down_cost_per_mwh`] | 0 |
/// | Average up-regulation unit cost | [`Self::average_up_cost_per_mwh`] | 0 |
/// | Part of imbalance | [`Self::imbalance_share`] | 0 |
/// | Performance ratio | [`Self::performance_ratio`] | 1 |
///
/// Two things differ from the printed table. A surplus here is delivered minus
/// contracted energy, as in the paper's text, while its table has the two rows
/// the other way round. And the average unit costs here are cost over energy;
/// the paper does not define its own, which are not that quotient.
///
/// A ratio is `None` unless its denominator is above 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of settled periods.
    pub period_count: usize,
    /// The energy sold day-ahead.
    pub contracted_mwh: f64,
    /// The energy fed in.
    pub delivered_mwh: f64,
    /// The energy lost to the grid limit and to low prices.
    pub curtailed_mwh: f64,
    /// The energy delivered beyond the contracts.
    pub surplus_mwh: f64,
    /// The energy contracted but not delivered.
    pub shortage_mwh: f64,
    /// The largest surplus or shortage of any period.
    pub largest_imbalance_mw: f64,
    /// The money.
    pub payment: Payment,
}

impl Summary {
    /// Adds up trades.
    pub fn of<'a>(trades: impl IntoIterator<Item = &'a Trade>) -> Self {
        let mut sum = Self::default();
        for trade in trades {
            let position = &trade.position;
            sum.period_count += 1;
            sum.contracted_mwh += position.contracted_mwh();
            sum.delivered_mwh += position.delivered_mwh();
            sum.curtailed_mwh +=
                (trade.available_mw - position.delivered_mw()) * position.step().hours();
            sum.surplus_mwh += position.surplus_mwh();
            sum.shortage_mwh += position.shortage_mwh();
            sum.largest_imbalance_mw = sum.largest_imbalance_mw.max(position.imbalance_mw().abs());
            sum.payment.accumulate(&trade.payment);
        }
        sum
    }

    /// Revenue over the revenue with a perfect forecast, as a fraction.
    ///
    /// Under two prices it is at most 1. Under a single price imbalances can
    /// earn money, so it can be more. It is negative if they cost more than the
    /// energy is worth.
    pub fn performance_ratio(&self) -> Option<f64> {
        ratio(
            self.payment.revenue(),
            self.payment.perfect_forecast_revenue(),
        )
    }

    /// Surplus plus shortage over delivered energy, as a fraction.
    pub fn imbalance_share(&self) -> Option<f64> {
        ratio(self.surplus_mwh + self.shortage_mwh, self.delivered_mwh)
    }

    /// Revenue over *contracted* energy, as in the paper. Low bids raise it, so
    /// rank strategies by [`Self::performance_ratio`].
    pub fn average_price_per_mwh(&self) -> Option<f64> {
        ratio(self.payment.revenue(), self.contracted_mwh)
    }

    /// The revenue with a perfect forecast over delivered energy.
    pub fn perfect_forecast_price_per_mwh(&self) -> Option<f64> {
        ratio(self.payment.perfect_forecast_revenue(), self.delivered_mwh)
    }

    /// The down-regulation cost over the surplus.
    pub fn average_down_cost_per_mwh(&self) -> Option<f64> {
        ratio(self.payment.down_regulation_cost, self.surplus_mwh)
    }

    /// The up-regulation cost over the shortage.
    pub fn average_up_cost_per_mwh(&self) -> Option<f64> {
        ratio(self.payment.up_regulation_cost, self.shortage_mwh)
    }
}

fn ratio(numerator: f64, denominator: f64) -> Option<f64> {
    (denominator > 0.0).then(|| numerator / denominator)
}
