//! Every bid is the median, 5 MW. Expected values are worked out in the comments.

use market_trading::{Backtest, FixedQuantile, Ledger, Market, Settlement, Summary};
use vre_core::Step;

use crate::{
    MONDAY, assert_near, axis, data, level, plant, price_series, series, steady_prices, two_price,
};

#[test]
fn the_summary_has_every_row_of_the_papers_table() {
    // Outputs of 3 and 8 earn 60 and 290, against 120 and 320 with a perfect forecast.
    let axis = axis(MONDAY, Step::HOUR, 2);
    let data = data(series(axis, |i| [3.0, 8.0][i]), steady_prices(axis));
    let summary = two_price()
        .run(&data, &FixedQuantile::median())
        .unwrap()
        .summary();
    let payment = summary.payment;
    assert_eq!(
        (summary.contracted_mwh, summary.delivered_mwh),
        (10.0, 11.0)
    );
    assert_eq!(
        (
            summary.surplus_mwh,
            summary.shortage_mwh,
            summary.largest_imbalance_mw
        ),
        (3.0, 2.0, 3.0)
    );
    assert_eq!(
        (payment.down_regulation_cost, payment.up_regulation_cost),
        (30.0, 60.0)
    );
    assert_eq!(
        (payment.revenue(), payment.perfect_forecast_revenue()),
        (350.0, 440.0)
    );
    assert_eq!(
        (
            summary.average_price_per_mwh(),
            summary.perfect_forecast_price_per_mwh()
        ),
        (Some(35.0), Some(40.0))
    );
    assert_eq!(
        (
            summary.average_down_cost_per_mwh(),
            summary.average_up_cost_per_mwh()
        ),
        (Some(10.0), Some(30.0))
    );
    assert_eq!(
        (summary.imbalance_share(), summary.performance_ratio()),
        (Some(5.0 / 11.0), Some(350.0 / 440.0))
    );
}

#[test]
fn the_ratios_are_defined_as_in_the_paper() {
    // Lindberg et al., Table 3a, the column for PV alone, in GWh and thousands of euros.
    let mut summary = Summary::default();
    (summary.contracted_mwh, summary.delivered_mwh) = (22.13, 20.0);
    (summary.surplus_mwh, summary.shortage_mwh) = (3.82, 5.93);
    summary.payment.spot_value = 744.9;
    (
        summary.payment.down_regulation_cost,
        summary.payment.up_regulation_cost,
    ) = (10.75, 11.88);
    assert_near(summary.payment.revenue(), 722.2, 0.1);
    assert_near(summary.average_price_per_mwh().unwrap(), 32.64, 0.01);
    assert_near(summary.imbalance_share().unwrap(), 0.4865, 0.002);
    assert_near(summary.performance_ratio().unwrap(), 0.9696, 0.0001);
}

#[test]
fn curtailment_is_counted_and_is_no_imbalance() {
    // 9 MW are available. The limit of 6 takes 3, and the negative price all 9.
    let plant = plant()
        .with_grid_limit_mw(6.0)
        .unwrap()
        .with_curtailment_price_per_mwh(0.0)
        .unwrap();
    let axis = axis(MONDAY, Step::QUARTER_HOUR, 2);
    let data = data(
        series(axis, |_| 9.0),
        price_series(axis, |i| [[40.0; 3], [-20.0; 3]][i]),
    );
    let ledger = Backtest::new(Market::new(Settlement::SinglePrice), plant)
        .run(&data, &FixedQuantile::median())
        .unwrap();
    let summary = ledger.summary();
    assert_eq!(
        (
            summary.curtailed_mwh,
            summary.surplus_mwh,
            summary.shortage_mwh
        ),
        (3.0, 0.25, 0.0)
    );
    assert_eq!(summary.payment.revenue(), 60.0);
    assert_eq!(Summary::of(&ledger.trades()[1..]).performance_ratio(), None);
}

/// Each day has one MWh of surplus, at a single price this far below a spot of 100.
fn ledger_with_daily_costs(costs: &[f64]) -> Ledger {
    let axis = axis(MONDAY, Step::HOUR, 24 * costs.len());
    let prices = price_series(axis, |i| {
        [100.0, 100.0 - costs[i / 24], 100.0 - costs[i / 24]]
    });
    let data = data(
        series(axis, |i| if i % 24 == 0 { 6.0 } else { 5.0 }),
        prices,
    );
    Backtest::new(Market::new(Settlement::SinglePrice), plant())
        .run(&data, &FixedQuantile::median())
        .unwrap()
}

#[test]
fn risk_is_measured_by_day() {
    let ledger = ledger_with_daily_costs(&[10.0, -20.0, 40.0, -10.0, 30.0]);
    let risk = ledger.risk(level(0.7));
    assert_eq!(
        (risk.day_count, risk.mean_cost, risk.worst_cost),
        (5, 10.0, 40.0)
    );
    // The worst day and a half: (40 + 30 / 2) / 1.5. The worst run: 40 − 10 + 30.
    assert_eq!((risk.value_at_risk, risk.max_drawdown), (30.0, 60.0));
    assert_near(risk.conditional_value_at_risk, 55.0 / 1.5, 1e-12);
    // Squared deviations of 0, 900, 900, 400 and 400, over 4. A day delivers 121 MWh.
    assert_near(risk.cost_std_dev.unwrap(), 650.0_f64.sqrt(), 1e-9);
    assert_near(risk.revenue_std_dev.unwrap(), 650.0_f64.sqrt(), 1e-9);
    assert_eq!(risk.lowest_revenue, 12_100.0 - 40.0);

    for (confidence, value_at_risk, tail_mean) in [
        (0.0, -20.0, 10.0),
        (0.6, 10.0, 35.0),
        (0.99, 40.0, 40.0),
        (1.0, 40.0, 40.0),
    ] {
        let risk = ledger.risk(level(confidence));
        assert_eq!(risk.value_at_risk, value_at_risk);
        assert_near(risk.conditional_value_at_risk, tail_mean, 1e-12);
    }
}

#[test]
fn one_gainful_day_has_no_spread_and_no_drawdown() {
    let risk = ledger_with_daily_costs(&[-5.0]).risk(level(0.95));
    assert_eq!(
        (
            risk.cost_std_dev,
            risk.max_drawdown,
            risk.conditional_value_at_risk
        ),
        (None, 0.0, -5.0)
    );
}
