//! Wind and prices from Fingrid, Energinet and ENTSO-E. `--nocapture` prints the figures.

use std::path::PathBuf;

use market_trading::{
    Backtest, BidRule, ExpectedCosts, FixedQuantile, Market, PerfectPrices, Plant, PointForecast,
    PriceSeries, Settlement, Strategy, TradingData,
};
use vre_core::{Probability, QuantileSet, Series, stats};
use vre_io::{ReadOptions, Table, read_table};

use crate::{assert_near, level};

fn grid_table(name: &str) -> Table {
    let folder = PathBuf::from(std::env::var_os("VRE_DATA_DIR").expect("VRE_DATA_DIR is not set"));
    read_table(folder.join("grid").join(name), &ReadOptions::new()).unwrap()
}

fn prices_of(table: &Table) -> PriceSeries {
    let column = |name| table.require(name).unwrap().clone();
    PriceSeries::new(column("spot_eur_mwh"))
        .and_then(|prices| prices.with_up(column("up_eur_mwh")))
        .and_then(|prices| prices.with_down(column("down_eur_mwh")))
        .and_then(PriceSeries::with_derived_imbalance)
        .unwrap()
}

/// The percentiles of past outcomes in each of 20 equally full bins of the point forecast.
struct BinnedOutcomes {
    edges: Vec<f64>,
    bins: Vec<QuantileSet>,
}

impl BinnedOutcomes {
    fn fit(point: &Series, outcome: &Series) -> Self {
        let (point, outcome, _) =
            stats::omit_missing_pairs(point.values(), outcome.values()).unwrap();
        let edges = stats::quantiles(&point, &Probability::evenly_spaced(19)).unwrap();
        let mut members = vec![Vec::new(); 20];
        for (point, outcome) in point.into_iter().zip(outcome) {
            members[edges.partition_point(|&edge| edge < point)].push(outcome);
        }
        let levels = Probability::evenly_spaced(99);
        let distribution = |outcomes: &Vec<f64>| {
            let percentiles = stats::quantiles(outcomes, &levels)?;
            QuantileSet::new(&levels, &percentiles)?.with_bounds(0.0, 1.0)
        };
        Self {
            edges,
            bins: members
                .iter()
                .map(|outcomes| distribution(outcomes).unwrap())
                .collect(),
        }
    }

    fn predict(&self, point: f64) -> Option<QuantileSet> {
        (!point.is_nan())
            .then(|| self.bins[self.edges.partition_point(|&edge| edge < point)].clone())
    }
}

/// Finnish wind per unit of capacity, fitted on 2020 and traded from `from` to `to`.
fn finnish_wind(from: &str, to: &str) -> TradingData<QuantileSet> {
    let table = grid_table("fi_wind_load_hourly_2020_2023.csv");
    let capacity_mw = table.require("wind_capacity_mw").unwrap();
    let per_unit = |name| {
        table
            .require(name)
            .unwrap()
            .zip_with(capacity_mw, |mw, capacity| mw / capacity)
            .unwrap()
    };
    let (point, outcome) = (
        per_unit("wind_forecast_da_mw"),
        per_unit("wind_measured_mw"),
    );

    // Fitting stops before the first gate closure, at 11:00 UTC on 2020-12-31.
    let fitted = |series: &Series| {
        series.window(series.axis().start(), "2020-12-31T10:00Z".parse().unwrap())
    };
    let model = BinnedOutcomes::fit(&fitted(&point), &fitted(&outcome));
    let traded = |series: &Series| series.window(from.parse().unwrap(), to.parse().unwrap());
    let forecasts = traded(&point)
        .values()
        .iter()
        .map(|&point| model.predict(point))
        .collect();
    let prices = prices_of(&grid_table("prices_fi_hourly_2021_2022.csv"));
    TradingData::from_optional_forecasts(traded(&outcome), forecasts, prices)
        .and_then(|data| data.with_point_forecast_mw(traded(&point)))
        .unwrap()
}

/// The performance ratio in per cent, and the mean cost of the worst 5 % of days.
fn trade(
    market: Market,
    data: &TradingData<QuantileSet>,
    label: &str,
    strategy: &dyn Strategy,
) -> (f64, f64) {
    let ledger = Backtest::new(market, Plant::new(1.0).unwrap())
        .run(data, strategy)
        .unwrap();
    let percent = 100.0 * ledger.summary().performance_ratio().unwrap();
    let tail_cost = ledger.risk(level(0.95)).conditional_value_at_risk;
    println!(
        "{label}: {percent:.2} %, daily CVaR {tail_cost:.0} EUR/MW; left out: {}",
        ledger.omitted()
    );
    (percent, tail_cost)
}

/// The expected ratios come from a separate calculation on the same files with NumPy and pandas.
#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn finnish_wind_under_two_prices() {
    let data = finnish_wind("2021-01-01T00:00Z", "2021-10-31T23:00Z");
    let percent = |label, strategy: &dyn Strategy| {
        trade(Market::new(Settlement::TwoPrice), &data, label, strategy).0
    };
    let median = percent("median", &FixedQuantile::median());
    let trailing = percent("30-day costs", &ExpectedCosts::new());
    assert_near(percent("point", &PointForecast::new()), 95.4, 0.1);
    assert_near(median, 95.6, 0.1);
    assert_near(trailing, 95.3, 0.1);
    assert!(trailing < median);
    assert_near(
        percent(
            "perfect prices, 5 to 95 %",
            &PerfectPrices::within_90_percent(),
        ),
        99.6,
        0.1,
    );
    assert_near(
        percent("perfect prices, no limit", &PerfectPrices::new()),
        99.9,
        0.1,
    );
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn each_restraint_cuts_the_risk_under_a_single_price() {
    let data = finnish_wind("2021-12-31T23:00Z", "2022-12-31T23:00Z");
    let market = Market::new(Settlement::SinglePrice)
        .with_imbalance_fee_per_mwh(1.15)
        .unwrap();
    let tail_cost =
        |market, label, rule| trade(market, &data, label, &ExpectedCosts::new().with_rule(rule)).1;
    let unrestrained = tail_cost(market, "risk-neutral", BidRule::new());
    assert!(trade(market, &data, "median", &FixedQuantile::median()).1 < unrestrained);
    for (market, label, rule) in [
        (
            market,
            "limit 0.1",
            BidRule::new().with_deviation_limit_mw(0.1).unwrap(),
        ),
        (
            market,
            "CVaR",
            BidRule::new().with_cvar(level(0.95), 0.1).unwrap(),
        ),
        (
            market.with_price_impact_per_mw(50.0).unwrap(),
            "impact 50",
            BidRule::new(),
        ),
    ] {
        assert!(tail_cost(market, label, rule) < unrestrained);
    }
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn the_derived_imbalance_price_matches_the_published_one() {
    for name in [
        "prices_dk2_hourly_2019_2020.csv",
        "prices_dk1_hourly_2024_2025.csv",
    ] {
        let table = grid_table(name);
        let prices = prices_of(&table);
        let published = table.require("imbalance_price_eur_mwh").unwrap();
        let errors: Vec<f64> = (prices.axis().times().zip(prices.iter()))
            .filter_map(|(time, prices)| Some(prices?.imbalance_per_mwh()? - published.at(time)?))
            .collect();
        let share =
            errors.iter().filter(|error| error.abs() < 0.1).count() as f64 / errors.len() as f64;
        println!(
            "{name}: {:.2} % of {} hours within 0.1 EUR/MWh",
            100.0 * share,
            errors.len()
        );
        assert!(share > 0.99);
    }
}
