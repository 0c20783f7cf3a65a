//! The command line.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use case_studies::{CommonFlags, ReadFlags, notice, parse_date};
use clap::{Parser, ValueEnum};
use vre_core::{Step, TimeAxis, Timestamp};

const MARKET: &str = "The market and the plant (money is in the currency of the prices)";
const STRATEGIES: &str = "The strategies";

/// Forecasts and trades a park of wind and PV, for every share of wind in its capacity.
///
/// The forecast is fitted on the history up to two days before --from. Bids
/// close at 12:00 Central European time on the day before delivery. Writes
/// scores.csv, quantile_scores.csv, pit.csv, trading.csv, rotations.csv,
/// forecasts.csv and report.html.
#[derive(Parser)]
#[command(name = "hybrid-park", version, allow_negative_numbers = true)]
pub(crate) struct Flags {
    /// A history file: time, and for wind, solar or both SOURCE_measured_mw,
    /// SOURCE_forecast_da_mw and optionally SOURCE_capacity_mw [default: a simulated history]
    #[arg(long, value_name = "HISTORY", requires = "prices")]
    pub data: Option<PathBuf>,

    /// A price file: time, spot_eur_mwh, up_eur_mwh, down_eur_mwh and optionally
    /// imbalance_price_eur_mwh, with any currency in place of eur [default: simulated prices]
    #[arg(long, value_name = "FILE", requires = "data")]
    pub prices: Option<PathBuf>,

    /// The first day to score and trade, UTC [default: after a year of history, or half of it if that is less, once there are prices]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    from: Option<Timestamp>,

    /// The day after the last to score and trade, UTC [default: the end of the history or the prices]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    to: Option<Timestamp>,

    /// Which price an imbalance gets
    #[arg(long, value_name = "RULE", default_value = "two-price")]
    pub settlement: Rule,

    /// The history's source of wind [default: wind, else wind_onshore, else the first with "wind" in its name]
    #[arg(long, value_name = "SOURCE")]
    pub wind: Option<String>,

    /// The history's source of PV [default: solar, else pv, else the first with either in its name]
    #[arg(long, value_name = "SOURCE")]
    pub solar: Option<String>,

    /// The shares of wind in the capacity, as in 0,0.5,1 [default: 0 to 1 in steps of 0.1]
    #[arg(long, value_name = "SHARES", value_delimiter = ',')]
    pub wind_shares: Vec<f64>,

    /// Trees in each forest
    #[arg(long, value_name = "N", default_value_t = 60, value_parser = clap::value_parser!(u16).range(20..=5_000))]
    pub trees: u16,

    /// Refit the quantile regression every week, on this many of the latest days [default: fit once]
    #[arg(long, value_name = "DAYS", value_parser = clap::value_parser!(u16).range(14..=3_660))]
    pub recalibrate: Option<u16>,

    /// Skip the rotated splits, which take most of the time
    #[arg(long)]
    pub no_rotations: bool,

    #[command(flatten)]
    pub common: CommonFlags,

    /// The fee on each MWh of imbalance [default: under a single price 1.15 EUR, if prices are in EUR or DKK; else 0]
    #[arg(long, value_name = "PER_MWH", help_heading = MARKET)]
    pub imbalance_fee: Option<f64>,

    /// The fee on each MWh delivered
    #[arg(long, value_name = "PER_MWH", default_value_t = 0.0, help_heading = MARKET)]
    pub volume_fee: f64,

    /// How far an imbalance of the park's whole capacity moves its own price
    #[arg(long, value_name = "PER_MWH", default_value_t = 0.0, help_heading = MARKET)]
    pub price_impact: f64,

    /// The grid connection, as a share of the capacity [default: no limit]
    #[arg(long, value_name = "SHARE", help_heading = MARKET)]
    pub grid_limit: Option<f64>,

    /// Stop the park when the spot price is below this [default: never]
    #[arg(long, value_name = "PER_MWH", help_heading = MARKET)]
    pub curtail_below: Option<f64>,

    /// The level that the fixed-quantile strategy bids
    #[arg(long, value_name = "LEVEL", default_value_t = 0.4, help_heading = STRATEGIES)]
    pub quantile: f64,

    /// Under a single price: how far expected_costs_limited may bid from the median, as a share of the capacity
    #[arg(long, value_name = "SHARE", default_value_t = 0.1, help_heading = STRATEGIES)]
    pub deviation_limit: f64,

    /// Under a single price: the weight that expected_costs_cvar gives to the worst 5 % of outcomes
    #[arg(long, value_name = "WEIGHT", default_value_t = 0.1, help_heading = STRATEGIES)]
    pub cvar_weight: f64,

    #[command(flatten)]
    pub reading: ReadFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Rule {
    /// A surplus gets the down price and a shortage pays the up price: Nordic until October 2021
    TwoPrice,
    /// Both get the imbalance price: Nordic since November 2021
    SinglePrice,
}

impl Flags {
    /// The periods to score and trade.
    pub(crate) fn window(&self, history: TimeAxis, prices: TimeAxis) -> Result<TimeAxis> {
        const DAY: i64 = Step::DAY.seconds();
        let (start, end) = (history.start(), history.end());
        ensure!(
            prices.start() < end && start < prices.end(),
            "the prices ({prices}) do not overlap the history ({history})"
        );
        let to = self.to.unwrap_or(prices.end()).min(end);
        let from = match self.from {
            Some(from) => from,
            None => {
                let half_days = (to.as_second() - start.as_second()) / DAY / 2;
                let day = start.as_second().div_euclid(DAY) + half_days.min(366);
                Timestamp::from_second(day * DAY)?.max(prices.start())
            }
        };
        ensure!(
            from < end,
            "--from is {from}, but the history ends at {end}"
        );
        ensure!(
            from < prices.end(),
            "--from is {from}, but the prices end at {}",
            prices.end()
        );
        ensure!(from < to, "--to ({to}) must be after --from ({from})");
        if self.to.is_some_and(|to| to > end) {
            notice(format!("the history ends at {end}, before --to"));
        }
        Ok(history.slice(history.range(from, to)))
    }
}
