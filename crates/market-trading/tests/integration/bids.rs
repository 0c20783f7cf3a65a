//! Expected values come from first-order conditions, or from a brute-force search.

use market_trading::{
    BidRule, CostForecast, Market, Prices, Settlement, UnitCosts, optimal_bid_mw,
};
use proptest::collection::vec;
use proptest::prelude::*;
use vre_core::statrs::distribution::{Normal, Triangular, Uniform};
use vre_core::{PredictiveDistribution, Probability, Sample};

use crate::{assert_near, assert_refused, level, plant, seeded, uniform};

fn costs(surplus: f64, shortage: f64) -> UnitCosts {
    UnitCosts::new(surplus, shortage).unwrap()
}

fn cvar(confidence: f64, weight: f64) -> BidRule {
    BidRule::new().with_cvar(level(confidence), weight).unwrap()
}

#[test]
fn the_two_price_bid_is_the_quantile_at_the_cost_ratio() {
    let prices = Prices::new(40.0)
        .unwrap()
        .with_down(30.0)
        .unwrap()
        .with_up(70.0)
        .unwrap();
    let costs = Market::new(Settlement::TwoPrice)
        .unit_costs(&prices)
        .unwrap();
    assert_eq!(optimal_bid_mw(&uniform(), costs, &plant()).unwrap(), 2.5);
}

#[test]
fn without_regulation_the_bid_is_the_median() {
    let free = CostForecast::certain(costs(0.0, 0.0));
    for rule in [BidRule::new(), cvar(0.9, 0.5)] {
        assert_eq!(rule.bid_mw(&uniform(), &free, &plant()).unwrap(), 5.0);
    }
}

#[test]
fn an_unbounded_forecast_is_bid_within_the_plants_limits() {
    let (forecast, plant) = (
        Normal::new(5.0, 2.0).unwrap(),
        plant().with_grid_limit_mw(7.0).unwrap(),
    );
    assert_eq!(
        optimal_bid_mw(&forecast, costs(0.0, 9.0), &plant).unwrap(),
        0.0
    );
    assert_eq!(
        optimal_bid_mw(&forecast, costs(9.0, 0.0), &plant).unwrap(),
        7.0
    );
}

#[test]
fn a_single_price_bid_jumps_once_the_spread_passes_the_fee() {
    let market = Market::new(Settlement::SinglePrice)
        .with_imbalance_fee_per_mwh(1.15)
        .unwrap();
    // Within the fee, the level is (fee − spread) / (2 fee).
    for (spread, expected) in [
        (0.0, 5.0),
        (0.575, 4.5),
        (-0.575, 5.5),
        (1.16, 0.0),
        (-1.16, 10.0),
    ] {
        let prices = Prices::new(40.0)
            .unwrap()
            .with_imbalance(40.0 + spread)
            .unwrap();
        let costs = market.unit_costs(&prices).unwrap();
        assert_near(
            optimal_bid_mw(&Uniform::new(4.0, 6.0).unwrap(), costs, &plant()).unwrap(),
            expected,
            1e-9,
        );
    }
}

#[test]
fn the_tighter_limit_holds() {
    let within = |limit_mw| {
        BidRule::new()
            .with_central_interval(level(0.8))
            .with_deviation_limit_mw(limit_mw)
            .unwrap()
    };
    for (limit_mw, surplus, expected) in [
        (2.0, -5.0, 3.0),
        (2.0, 5.0, 7.0),
        (4.5, -5.0, 1.0),
        (4.5, 5.0, 9.0),
        (0.0, 5.0, 5.0),
    ] {
        let costs = CostForecast::certain(costs(surplus, -surplus));
        assert_near(
            within(limit_mw)
                .bid_mw(&uniform(), &costs, &plant())
                .unwrap(),
            expected,
            1e-12,
        );
    }
}

#[test]
fn price_impact_pulls_the_bid_towards_the_mean() {
    // −c_surplus (1 − b/10) + c_shortage b/10 + 2k (b − 5) = 0, with k = 2.
    for (costs, expected) in [(costs(10.0, 30.0), 3.75), (costs(-8.0, 8.0), 3.0)] {
        let costs = CostForecast::certain(costs)
            .with_price_impact_per_mw(2.0)
            .unwrap();
        assert_near(
            BidRule::new().bid_mw(&uniform(), &costs, &plant()).unwrap(),
            expected,
            0.02,
        );
    }
}

#[test]
fn the_pure_cvar_bid_has_its_closed_form() {
    // The worst 20 % splits 10 : 30 into outputs below the 5 % and above the 85 %
    // quantile, whose costs are equal: 30 (b − low) = 10 (high − b).
    let forecast = Triangular::new(0.0, 10.0, 1.0).unwrap();
    let expected = 0.75 * forecast.quantile(level(0.05)) + 0.25 * forecast.quantile(level(0.85));
    let bid = cvar(0.8, 1.0).bid_mw(
        &forecast,
        &CostForecast::certain(costs(10.0, 30.0)),
        &plant(),
    );
    assert_near(bid.unwrap(), expected, 0.03);
}

#[test]
fn a_certain_output_is_bid_when_prices_are_risky() {
    let risky = CostForecast::from_scenarios(&[costs(25.0, -25.0), costs(-30.0, 30.0)]).unwrap();
    for output_mw in [0.0, 3.3, 10.0] {
        let bid = cvar(0.95, 0.5).bid_mw(&Sample::point(output_mw).unwrap(), &risky, &plant());
        assert_near(bid.unwrap(), output_mw, 1e-9);
    }
}

#[test]
fn grouping_many_scenarios_keeps_their_mean() {
    // At confidence 0 the CVaR is the mean. The mean costs are 22 and 66, so the level is 0.25.
    let scenarios: Vec<_> = (0..45)
        .map(|i| costs(f64::from(i), 3.0 * f64::from(44 - i)))
        .collect();
    let forecast = CostForecast::from_scenarios(&scenarios).unwrap();
    assert_eq!(forecast.mean(), costs(22.0, 66.0));
    assert_near(
        cvar(0.0, 1.0)
            .bid_mw(&uniform(), &forecast, &plant())
            .unwrap(),
        2.5,
        10.0 / 64.0 + 1e-9,
    );
}

#[test]
fn grouping_many_scenarios_keeps_their_risk() {
    // Alternating spreads of −25 and 30 must not cancel into a certain 2.5, which bids 0.
    let scenarios = [costs(25.0, -25.0), costs(-30.0, 30.0)].repeat(320);
    let forecast = CostForecast::from_scenarios(&scenarios).unwrap();
    assert_near(
        cvar(0.95, 0.5)
            .bid_mw(&Sample::point(4.0).unwrap(), &forecast, &plant())
            .unwrap(),
        4.0,
        1e-9,
    );
}

#[test]
fn bad_input_is_named() {
    struct Broken;
    impl PredictiveDistribution for Broken {
        fn cdf(&self, _: f64) -> f64 {
            f64::NAN
        }

        fn quantile(&self, _: Probability) -> f64 {
            f64::NAN
        }
    }
    assert_refused(
        optimal_bid_mw(&Broken, costs(1.0, 1.0), &plant()),
        "quantile",
    );
    assert_refused(
        UnitCosts::new(-2.0, 1.0),
        "surplus_per_mwh + shortage_per_mwh",
    );
    assert_refused(CostForecast::from_scenarios(&[]), "empty");
    assert_refused(BidRule::new().with_cvar(level(0.9), 1.5), "weight");
    assert_refused(
        BidRule::new().with_deviation_limit_mw(f64::NAN),
        "deviation_limit_mw",
    );
}

/// CVaR as the least of t + E[max(cost − t, 0)] / (1 − confidence) over thresholds t.
fn brute_force_cvar(costs: &[f64], confidence: f64) -> f64 {
    let excess =
        |t: f64| costs.iter().map(|cost| (cost - t).max(0.0)).sum::<f64>() / costs.len() as f64;
    costs
        .iter()
        .map(|&t| t + excess(t) / (1.0 - confidence))
        .fold(f64::INFINITY, f64::min)
}

proptest! {
    #![proptest_config(seeded())]

    /// Eight outputs and up to five scenarios are represented without error.
    #[test]
    fn no_bid_on_a_grid_does_better(
        outputs in vec(prop_oneof![Just(0.0), 0.0..10.0], 8),
        spreads_and_fees in vec((-30.0..30.0, prop_oneof![Just(0.0), 0.0..30.0]), 1..=5),
        impact in prop_oneof![Just(0.0), 0.0..3.0],
        weight in prop_oneof![Just(0.0), Just(1.0), 0.0..1.0],
        confidence in 0.0..0.999,
    ) {
        let scenarios: Vec<_> = spreads_and_fees.iter().map(|(spread, fee)| costs(fee - spread, fee + spread)).collect();
        let objective = |bid: f64| {
            let cost = |unit: &UnitCosts, d: f64| {
                unit.surplus_per_mwh() * d.max(0.0) + unit.shortage_per_mwh() * (-d).max(0.0) + impact * d * d
            };
            let all: Vec<f64> = scenarios.iter().flat_map(|unit| outputs.iter().map(|y| cost(unit, y - bid))).collect();
            (1.0 - weight) * all.iter().sum::<f64>() / all.len() as f64 + weight * brute_force_cvar(&all, confidence)
        };
        let forecast = CostForecast::from_scenarios(&scenarios)?.with_price_impact_per_mw(impact)?;
        let bid = cvar(confidence, weight).bid_mw(&Sample::new(&outputs)?, &forecast, &plant())?;
        let best = (0..=100).map(|i| objective(f64::from(i) / 10.0)).fold(f64::INFINITY, f64::min);
        prop_assert!((0.0..=10.0).contains(&bid));
        prop_assert!(objective(bid) <= best + 1e-4, "{} against {best}", objective(bid));
    }
}
