//! Expected values are worked out from the rules, in the comments or the expressions.

use market_trading::{Market, Plant, Position, PriceSeries, Prices, Settlement};
use proptest::prelude::*;
use vre_core::Step;

use crate::{MONDAY, assert_near, assert_refused, axis, plant, price_series, seeded, series};

fn regulated(spot: f64, down: f64, up: f64) -> Prices {
    Prices::new(spot)
        .unwrap()
        .with_down(down)
        .unwrap()
        .with_up(up)
        .unwrap()
}

fn single(spot: f64, imbalance: f64) -> Prices {
    Prices::new(spot)
        .unwrap()
        .with_imbalance(imbalance)
        .unwrap()
}

fn hour(contracted_mw: f64, delivered_mw: f64) -> Position {
    Position::new(contracted_mw, delivered_mw, Step::HOUR).unwrap()
}

#[test]
fn a_shortage_pays_the_up_price_and_a_surplus_gets_the_down_price() {
    let (market, prices) = (
        Market::new(Settlement::TwoPrice),
        regulated(40.0, 30.0, 70.0),
    );
    let short = market.settle(&hour(5.0, 3.0), &prices).unwrap();
    assert_eq!(
        (
            short.revenue(),
            short.up_regulation_cost,
            short.down_regulation_cost
        ),
        (60.0, 60.0, 0.0)
    );
    let long = market.settle(&hour(5.0, 8.0), &prices).unwrap();
    assert_eq!(
        (
            long.revenue(),
            long.up_regulation_cost,
            long.down_regulation_cost
        ),
        (290.0, 0.0, 30.0)
    );
}

#[test]
fn a_single_price_rewards_a_helpful_surplus_less_the_fee() {
    let market = Market::new(Settlement::SinglePrice)
        .with_imbalance_fee_per_mwh(1.15)
        .unwrap();
    // 5 × 40 + 3 × 70 − 3 × 1.15
    assert_near(
        market
            .settle(&hour(5.0, 8.0), &single(40.0, 70.0))
            .unwrap()
            .revenue(),
        406.55,
        1e-10,
    );
}

#[test]
fn two_prices_never_beat_spot() {
    let (market, prices) = (
        Market::new(Settlement::TwoPrice),
        regulated(40.0, 40.2, 39.9),
    );
    assert_eq!(
        market.settle(&hour(5.0, 3.0), &prices).unwrap().revenue(),
        120.0
    );
    assert_eq!(
        market.settle(&hour(5.0, 8.0), &prices).unwrap().revenue(),
        320.0
    );
}

#[test]
fn the_grid_limit_caps_contract_and_delivery() {
    let plant = plant().with_grid_limit_mw(6.0).unwrap();
    assert_eq!(
        plant.dispatch(&hour(7.0, 9.0), &single(40.0, 40.0)),
        hour(6.0, 6.0)
    );
    assert_eq!(
        plant.dispatch(&hour(4.0, 5.0), &single(-9.0, 40.0)),
        hour(4.0, 5.0)
    );
}

#[test]
fn the_plant_stops_only_when_spot_is_below_its_price() {
    let plant = plant().with_curtailment_price_per_mwh(0.0).unwrap();
    assert_eq!(
        plant.dispatch(&hour(5.0, 8.0), &single(-0.01, 50.0)),
        hour(0.0, 0.0)
    );
    assert_eq!(
        plant.dispatch(&hour(5.0, 8.0), &single(0.0, -500.0)),
        hour(5.0, 8.0)
    );
    assert_eq!(
        plant.dispatch(&hour(5.0, -0.1), &single(-5.0, 0.0)),
        hour(0.0, -0.1)
    );
}

#[test]
fn the_derived_imbalance_price_is_the_one_further_from_spot() {
    let cases = [
        ([40.0, 40.0, 70.0], Some(70.0)),
        ([40.0, -5.0, 40.0], Some(-5.0)),
        ([40.0, 40.0, 40.0], Some(40.0)),
        ([40.0, 10.0, 45.0], Some(10.0)),
        ([40.0, 30.0, 50.0], Some(40.0)),
        ([40.0, 40.1, 39.9], Some(40.0)),
        ([40.0, f64::NAN, 70.0], None),
        ([f64::NAN, 30.0, 70.0], None),
    ];
    let prices = price_series(axis(MONDAY, Step::HOUR, cases.len()), |i| cases[i].0);
    let derived: Vec<_> = prices
        .iter()
        .map(|prices| prices?.imbalance_per_mwh())
        .collect();
    assert_eq!(derived, cases.map(|case| case.1));
}

#[test]
fn bad_input_is_named() {
    let market = Market::new(Settlement::TwoPrice);
    assert_refused(Prices::new(f64::NAN), "spot_per_mwh");
    assert_refused(single(1.0, 1.0).with_up(1e300), "up_per_mwh");
    assert_refused(Position::new(-1.0, 1.0, Step::HOUR), "contracted_mw");
    assert_refused(Position::new(1.0, f64::NAN, Step::HOUR), "delivered_mw");
    assert_refused(Plant::new(0.0), "capacity_mw");
    assert_refused(plant().with_grid_limit_mw(f64::INFINITY), "grid_limit_mw");
    assert_refused(
        market.with_imbalance_fee_per_mwh(-1.0),
        "imbalance_fee_per_mwh",
    );
    assert_refused(
        market.settle(&hour(1.0, 1.0), &single(1.0, 1.0)),
        "needs the down price",
    );

    let spot = PriceSeries::new(series(axis(MONDAY, Step::HOUR, 2), |_| 1.0)).unwrap();
    assert_refused(
        spot.clone()
            .with_up(series(axis(MONDAY, Step::HOUR, 3), |_| 1.0)),
        "up_per_mwh",
    );
    assert_refused(
        spot.clone()
            .with_down(series(spot.axis(), |i| i as f64 * 1e300)),
        "at index 1",
    );
    assert_refused(spot.with_derived_imbalance(), "needs the up price");
}

proptest! {
    #![proptest_config(seeded())]

    /// The invoice's view: the contract at spot, the imbalance at its own price, then fees.
    #[test]
    fn revenue_is_the_sum_of_the_cash_flows(
        (contracted, delivered) in (0.0..10.0, -1.0..10.0_f64),
        (spot, fall, rise) in (-50.0..200.0, 0.0..90.0, 0.0..90.0_f64),
        (fee, volume_fee, impact) in (0.0..3.0, 0.0..3.0, 0.0..3.0_f64),
        minutes in 1..180_i64,
        is_single: bool,
    ) {
        let imbalance: f64 = delivered - contracted;
        let (settlement, price) = match (is_single, imbalance > 0.0) {
            (true, _) => (Settlement::SinglePrice, spot + rise - fall),
            (false, true) => (Settlement::TwoPrice, spot - fall),
            (false, false) => (Settlement::TwoPrice, spot + rise),
        };
        let hourly = spot * contracted + (price - impact * imbalance) * imbalance
            - fee * imbalance.abs() - volume_fee * delivered.abs();

        let market = Market::new(settlement)
            .with_imbalance_fee_per_mwh(fee)?
            .with_volume_fee_per_mwh(volume_fee)?
            .with_price_impact_per_mw(impact)?;
        let prices = regulated(spot, spot - fall, spot + rise).with_imbalance(spot + rise - fall)?;
        let position = Position::new(contracted, delivered, Step::from_minutes(minutes)?)?;
        assert_near(market.settle(&position, &prices)?.revenue(), hourly * minutes as f64 / 60.0, 1e-9);
    }
}
