//! Forecasts are uniform from 0 to 10 MW, so the quantile at level p is 10 p.

use std::sync::Mutex;

use market_trading::{
    Backtest, Error, ExpectedCosts, FixedQuantile, Ledger, Market, PerfectPrices, PointForecast,
    PriceSeries, Settlement, Strategy, TradingData,
};
use vre_core::{Sample, Step};

use crate::{
    MONDAY, assert_near, assert_refused, axis, custom, data, level, plant, price_series, series,
    steady_prices, two_price, uniform,
};

fn first_bid_of_each_day(ledger: &Ledger) -> Vec<f64> {
    ledger
        .trades()
        .iter()
        .step_by(24)
        .map(|trade| trade.bid_mw)
        .collect()
}

#[test]
fn each_strategy_bids_what_its_name_says() {
    let axis = axis(MONDAY, Step::HOUR, 48);
    let data = data(series(axis, |_| 4.0), steady_prices(axis))
        .with_point_forecast_mw(series(axis, |i| 7.0 + i as f64))
        .unwrap();
    let cases: [(&dyn Strategy, &str, [f64; 2]); 5] = [
        (&PointForecast::new(), "point", [7.0, 10.0]),
        (&FixedQuantile::median(), "median", [5.0, 5.0]),
        (
            &FixedQuantile::new(level(0.75)),
            "quantile_0.75",
            [7.5, 7.5],
        ),
        (&ExpectedCosts::new(), "expected_costs", [5.0, 2.5]),
        (&PerfectPrices::new(), "perfect_prices", [2.5, 2.5]),
    ];
    for (strategy, name, bids) in cases {
        let ledger = two_price().run(&data, strategy).unwrap();
        assert_eq!(
            (ledger.strategy_name(), first_bid_of_each_day(&ledger)),
            (name, bids.to_vec())
        );
    }
}

#[test]
fn the_point_forecast_defaults_to_the_mean() {
    let axis = axis(MONDAY, Step::HOUR, 1);
    let skewed = vec![Sample::new(&[0.0, 0.0, 0.0, 8.0]).unwrap()];
    let data = TradingData::new(series(axis, |_| 4.0), skewed, steady_prices(axis)).unwrap();
    assert_eq!(
        two_price()
            .run(&data, &PointForecast::new())
            .unwrap()
            .trades()[0]
            .bid_mw,
        2.0
    );
}

#[test]
fn the_cost_window_reaches_back_before_the_first_trade() {
    // Trading starts at hour 96, when 83 hours are published. Of those, the
    // last 24 have costs 30 and 10, and the earlier ones 10 and 30.
    let prices = price_series(axis(MONDAY, Step::HOUR, 120), |i| {
        if i < 59 {
            [40.0, 30.0, 70.0]
        } else {
            [40.0, 10.0, 50.0]
        }
    });
    let data = data(
        series(axis("2021-01-07T23:00Z", Step::HOUR, 24), |_| 4.0),
        prices,
    );
    for (days, expected) in [
        (1, 7.5),
        (2, 5.0),
        (usize::MAX, (59.0 * 2.5 + 24.0 * 7.5) / 83.0),
    ] {
        let ledger = two_price()
            .run(&data, &ExpectedCosts::new().with_window_days(days).unwrap())
            .unwrap();
        assert_near(ledger.trades()[0].bid_mw, expected, 1e-12);
    }
}

#[test]
fn past_costs_leave_out_the_hours_in_which_the_plant_stops() {
    let axis = axis(MONDAY, Step::HOUR, 48);
    let prices = price_series(axis, |i| [[40.0, 30.0, 70.0], [-5.0, -500.0, -5.0]][i % 2]);
    let plant = plant().with_curtailment_price_per_mwh(0.0).unwrap();
    let backtest = Backtest::new(Market::new(Settlement::TwoPrice), plant);
    let ledger = backtest
        .run(&data(series(axis, |_| 4.0), prices), &ExpectedCosts::new())
        .unwrap();
    assert_eq!(first_bid_of_each_day(&ledger), [5.0, 2.5]);
}

#[test]
fn perfect_prices_bid_the_free_side() {
    let axis = axis(MONDAY, Step::HOUR, 3);
    let prices = price_series(axis, |i| {
        [[40.0, 40.0, 70.0], [40.0, 30.0, 40.0], [40.0; 3]][i]
    });
    let data = data(series(axis, |_| 4.0), prices);
    for (strategy, bids) in [
        (PerfectPrices::new(), [0.0, 10.0, 5.0]),
        (PerfectPrices::within_90_percent(), [0.5, 9.5, 5.0]),
    ] {
        let ledger = two_price().run(&data, &strategy).unwrap();
        assert_eq!(ledger.summary().performance_ratio(), Some(1.0));
        for (trade, bid) in ledger.trades().iter().zip(bids) {
            assert_near(trade.bid_mw, bid, 1e-12);
        }
    }
}

#[test]
fn strategies_allow_for_the_markets_price_impact() {
    // The first-order condition is 4b − 10 + 2k (b − 5) = 0, with k = 2.
    let market = Market::new(Settlement::TwoPrice)
        .with_price_impact_per_mw(2.0)
        .unwrap();
    let axis = axis(MONDAY, Step::HOUR, 48);
    let data = data(series(axis, |_| 4.0), steady_prices(axis));
    for strategy in [
        &ExpectedCosts::new() as &dyn Strategy,
        &PerfectPrices::new(),
    ] {
        assert_near(
            Backtest::new(market, plant())
                .run(&data, strategy)
                .unwrap()
                .trades()[47]
                .bid_mw,
            3.75,
            0.02,
        );
    }
}

#[test]
fn gaps_are_left_out_and_counted() {
    let axis = axis(MONDAY, Step::HOUR, 12);
    let gap_at = |gaps: &[usize], i, value| if gaps.contains(&i) { f64::NAN } else { value };
    let forecasts = (0..12).map(|i| (i != 0).then(uniform)).collect();
    // The prices also stop an hour early.
    let prices = price_series(axis.slice(0..11), |i| {
        [
            gap_at(&[4, 5], i, 40.0),
            gap_at(&[6], i, 30.0),
            gap_at(&[7], i, 70.0),
        ]
    });
    let data = TradingData::from_optional_forecasts(
        series(axis, |i| gap_at(&[0, 2, 3, 4], i, 3.0)),
        forecasts,
        prices,
    )
    .and_then(|data| data.with_point_forecast_mw(series(axis, |i| gap_at(&[1], i, 5.0))))
    .unwrap();
    for strategy in [
        &FixedQuantile::median() as &dyn Strategy,
        &ExpectedCosts::new(),
        &PerfectPrices::new(),
    ] {
        let ledger = two_price().run(&data, strategy).unwrap();
        let omitted = ledger.omitted();
        assert_eq!(
            (
                omitted.missing_forecast,
                omitted.missing_output,
                omitted.missing_price
            ),
            (2, 3, 4)
        );
        assert_eq!((omitted.total(), ledger.summary().delivered_mwh), (9, 9.0));
    }
}

#[test]
fn prices_of_another_step_give_the_same_revenue() {
    // A bid of 5 with an output of 3 earns 60 an hour, for a week.
    for (output_minutes, price_minutes) in [(15, 60), (60, 15), (5, 5), (10_080, 60)] {
        let week = |minutes: i64| {
            axis(
                MONDAY,
                Step::from_minutes(minutes).unwrap(),
                (10_080 / minutes) as usize,
            )
        };
        let data = data(
            series(week(output_minutes), |_| 3.0),
            steady_prices(week(price_minutes)),
        );
        let ledger = two_price().run(&data, &FixedQuantile::median()).unwrap();
        assert_near(ledger.summary().payment.revenue(), 60.0 * 168.0, 1e-6);
    }
}

#[test]
fn progress_counts_days() {
    let axis = axis(MONDAY, Step::HOUR, 49);
    let reports = Mutex::new(Vec::new());
    let data = data(series(axis, |_| 4.0), steady_prices(axis));
    two_price()
        .run_with_progress(&data, &PointForecast::new(), |p| {
            reports.lock().unwrap().push((p.done, p.total))
        })
        .unwrap();
    assert_eq!(reports.into_inner().unwrap(), [(1, 3), (2, 3), (3, 3)]);
}

#[test]
fn a_faulty_strategy_is_named() {
    let axis = axis(MONDAY, Step::HOUR, 2);
    let data = data(series(axis, |_| 4.0), steady_prices(axis));
    for bad in [f64::NAN, -0.1, 10.1] {
        let words = format!("`custom` bid {bad} MW for 2021-01-04T00:00:00Z (index 1)");
        assert_refused(
            two_price().run(&data, &custom(|_| Ok(vec![1.0, bad]))),
            &words,
        );
    }
    assert_refused(
        two_price().run(&data, &custom(|_| Ok(vec![1.0]))),
        "1 values where 2",
    );
    assert_refused(
        two_price().run(&data, &custom(|_| Err(Error::custom("no model")))),
        "2021-01-04: no model",
    );
}

#[test]
fn bad_data_is_named() {
    let (hours, median) = (axis(MONDAY, Step::HOUR, 2), FixedQuantile::median());
    let output = series(hours, |_| 4.0);
    let new = |count, prices| {
        TradingData::new(
            output.clone(),
            vec![uniform(); count],
            steady_prices(prices),
        )
    };
    assert_refused(new(3, hours), "forecasts_mw");
    assert_refused(new(2, axis("2021-01-03T23:30Z", Step::HOUR, 2)), "`prices`");
    assert_refused(
        new(2, hours)
            .unwrap()
            .with_point_forecast_mw(series(hours.slice(0..1), |_| 1.0)),
        "point_mw",
    );
    assert_refused(
        TradingData::<Sample>::new(
            series(hours.slice(0..0), |_| 1.0),
            vec![],
            steady_prices(hours),
        ),
        "empty",
    );
    assert_refused(ExpectedCosts::new().with_window_days(0), "window_days");

    let another_year = new(2, axis("2020-01-01T00:00Z", Step::HOUR, 2)).unwrap();
    assert_refused(two_price().run(&another_year, &median), "2 without a price");
    let spot_only = data(output.clone(), PriceSeries::new(output.clone()).unwrap());
    assert_refused(
        Backtest::new(Market::new(Settlement::SinglePrice), plant()).run(&spot_only, &median),
        "needs the imbalance price",
    );
    let last_hours = axis("9999-12-30T10:00Z", Step::HOUR, 2);
    assert_refused(
        two_price().run(
            &data(series(last_hours, |_| 4.0), steady_prices(last_hours)),
            &median,
        ),
        "gate_closure",
    );
}
