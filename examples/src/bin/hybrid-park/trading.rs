//! Day-ahead trading of a park of 1 MW, so that power per unit is power in MW.

use anyhow::{Context, Result};
use case_studies::notice;
use market_trading::{
    Backtest, BidRule, ExpectedCosts, FixedQuantile, Market, Omitted, PerfectPrices, Plant,
    PointForecast, Risk, Settlement, Strategy, Summary, TradingData,
};
use rayon::prelude::*;
use vre_core::{Probability, QuantileSet, Sample, TimeAxis};

use crate::flags::{Flags, Rule};
use crate::forecast::Forecasts;
use crate::prices::PriceFile;

/// The fee with which the Nordic single price began in 2021.
const IMBALANCE_FEE_EUR_PER_MWH: f64 = 1.15;

/// The krone is pegged to the euro at about this rate.
const DKK_PER_EUR: f64 = 7.46;

/// The tail of a risk measure is the worst 5 %.
const CONFIDENCE: f64 = 0.95;

/// A strategy and its name in the tables.
type Named = (String, Box<dyn Strategy + Sync>);

/// The market, the prices and the strategies.
pub(crate) struct Desk {
    pub market: Market,
    backtest: Backtest,
    prices: PriceFile,
    strategies: Vec<Named>,
}

/// How one strategy fared.
pub(crate) struct Traded {
    pub strategy: String,
    pub is_upper_bound: bool,
    /// Revenue over the most that any bids could have earned, which takes perfect
    /// forecasts of both output and prices. Under two prices those bids are the output
    /// itself, and this is the paper's ratio. Under a single price, a wrong bid can
    /// earn more than the right one, and the paper's ratio would pass 1.
    pub performance_ratio: Option<f64>,
    pub summary: Summary,
    pub risk: Risk,
    pub omitted: Omitted,
}

impl Desk {
    pub(crate) fn new(prices: PriceFile, flags: &Flags) -> Result<Self> {
        let market = market(flags, &prices.currency)?;
        Ok(Self {
            market,
            backtest: Backtest::new(market, plant(flags)?),
            prices,
            strategies: strategies(flags)?,
        })
    }

    pub(crate) fn currency(&self) -> &str {
        &self.prices.currency
    }

    pub(crate) fn price_axis(&self) -> TimeAxis {
        self.prices.series.axis()
    }

    /// Backtests every strategy.
    pub(crate) fn trade(&self, forecasts: &Forecasts) -> market_trading::Result<Vec<Traded>> {
        let (data, best_revenue) = (self.data(forecasts)?, self.best_revenue(forecasts)?);
        let trade =
            |(name, strategy): &Named| self.backtest(&data, name, strategy.as_ref(), best_revenue);
        self.strategies.par_iter().map(trade).collect()
    }

    /// Backtests the paper's own strategy alone.
    pub(crate) fn trade_with_perfect_prices(
        &self,
        forecasts: &Forecasts,
    ) -> market_trading::Result<Traded> {
        let strategy = PerfectPrices::within_90_percent();
        self.backtest(
            &self.data(forecasts)?,
            &strategy.name(),
            &strategy,
            self.best_revenue(forecasts)?,
        )
    }

    fn backtest(
        &self,
        data: &TradingData<QuantileSet>,
        name: &str,
        strategy: &dyn Strategy,
        best_revenue: f64,
    ) -> market_trading::Result<Traded> {
        let ledger = self.backtest.run(data, strategy)?;
        let summary = ledger.summary();
        Ok(Traded {
            strategy: name.into(),
            is_upper_bound: ledger.is_upper_bound(),
            performance_ratio: (best_revenue > 0.0)
                .then(|| summary.payment.revenue() / best_revenue),
            summary,
            risk: ledger.risk(Probability::new(CONFIDENCE)?),
            omitted: ledger.omitted(),
        })
    }

    fn data(&self, forecasts: &Forecasts) -> market_trading::Result<TradingData<QuantileSet>> {
        let distributions = forecasts
            .periods
            .iter()
            .map(|period| Some(period.as_ref()?.calibrated_pu.clone()));
        TradingData::from_optional_forecasts(
            forecasts.measured_pu.clone(),
            distributions.collect(),
            self.prices.series.clone(),
        )?
        .with_point_forecast_mw(forecasts.point_pu.clone())
    }

    /// The revenue of a bidder who knows output and prices, in the periods that are traded.
    fn best_revenue(&self, forecasts: &Forecasts) -> market_trading::Result<f64> {
        let periods = forecasts.periods.iter().zip(forecasts.measured_pu.values());
        let certain = periods.map(|(forecast, &pu)| forecast.as_ref().and(Sample::point(pu).ok()));
        let data = TradingData::from_optional_forecasts(
            forecasts.measured_pu.clone(),
            certain.collect(),
            self.prices.series.clone(),
        )?;
        Ok(self
            .backtest
            .run(&data, &PerfectPrices::new())?
            .summary()
            .payment
            .revenue())
    }
}

fn market(flags: &Flags, currency: &str) -> Result<Market> {
    let settlement = match flags.settlement {
        Rule::TwoPrice => Settlement::TwoPrice,
        Rule::SinglePrice => Settlement::SinglePrice,
    };
    let fee = flags
        .imbalance_fee
        .unwrap_or(match (flags.settlement, currency) {
            (Rule::TwoPrice, _) => 0.0,
            (_, "EUR") => IMBALANCE_FEE_EUR_PER_MWH,
            (_, "DKK") => IMBALANCE_FEE_EUR_PER_MWH * DKK_PER_EUR,
            _ => 0.0,
        });
    if flags.settlement == Rule::SinglePrice && flags.imbalance_fee.is_none() {
        notice(format!(
            "the imbalance fee is {fee:.2} {currency}/MWh; set another with --imbalance-fee"
        ));
    }
    Market::new(settlement)
        .with_imbalance_fee_per_mwh(fee)
        .context("--imbalance-fee")?
        .with_volume_fee_per_mwh(flags.volume_fee)
        .context("--volume-fee")?
        .with_price_impact_per_mw(flags.price_impact)
        .context("--price-impact")
}

fn plant(flags: &Flags) -> Result<Plant> {
    let mut plant = Plant::new(1.0)?;
    if let Some(share) = flags.grid_limit {
        plant = plant.with_grid_limit_mw(share).context("--grid-limit")?;
    }
    if let Some(price) = flags.curtail_below {
        plant = plant
            .with_curtailment_price_per_mwh(price)
            .context("--curtail-below")?;
    }
    Ok(plant)
}

/// Add your own strategy here.
fn strategies(flags: &Flags) -> Result<Vec<Named>> {
    fn named(strategy: impl Strategy + Sync + 'static, suffix: &str) -> Named {
        (strategy.name() + suffix, Box::new(strategy))
    }
    let level = Probability::new(flags.quantile).context("--quantile")?;
    let limited = BidRule::new()
        .with_deviation_limit_mw(flags.deviation_limit)
        .context("--deviation-limit")?;
    let cautious = BidRule::new()
        .with_cvar(Probability::new(CONFIDENCE)?, flags.cvar_weight)
        .context("--cvar-weight")?;

    let mut strategies = vec![
        named(PointForecast::new(), ""),
        named(FixedQuantile::median(), ""),
    ];
    if level != Probability::HALF {
        strategies.push(named(FixedQuantile::new(level), ""));
    }
    strategies.push(named(ExpectedCosts::new(), ""));
    if flags.settlement == Rule::SinglePrice {
        strategies.push(named(ExpectedCosts::new().with_rule(limited), "_limited"));
        strategies.push(named(ExpectedCosts::new().with_rule(cautious), "_cvar"));
    }
    strategies.push(named(PerfectPrices::within_90_percent(), ""));
    Ok(strategies)
}
