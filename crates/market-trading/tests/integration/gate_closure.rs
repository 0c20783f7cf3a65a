//! What a strategy can see. Central Europe is at UTC+1, and at UTC+2 from 01:00 UTC on
//! the last Sunday of March to the same time on the last Sunday of October.

use std::cell::RefCell;
use std::time::Duration;

use jiff::civil::{date, time};
use market_trading::{
    Backtest, BidRule, ExpectedCosts, FixedQuantile, GateClosure, Market, PerfectPrices,
    PointForecast, Settlement, Strategy, TradingData,
};
use vre_core::statrs::distribution::Uniform;
use vre_core::{Step, Timestamp};

use crate::{
    MONDAY, axis, custom, data, level, plant, price_series, series, steady_prices, two_price,
};

fn at(text: &str) -> Timestamp {
    text.parse().unwrap()
}

/// What `look` finds in each auction of a backtest.
fn seen<T>(
    backtest: &Backtest,
    data: &TradingData<Uniform>,
    look: impl Fn(&market_trading::Auction<'_>) -> T,
) -> Vec<T> {
    let found = RefCell::new(Vec::new());
    let spy = custom(|auction| {
        found.borrow_mut().push(look(auction));
        Ok(vec![0.0; auction.periods().len()])
    });
    backtest.run(data, &spy).unwrap();
    drop(spy);
    found.into_inner()
}

#[test]
fn the_gate_follows_the_clock_changes() {
    let spring = [
        ("2026-03-27T11:00Z", 96),
        ("2026-03-28T11:00Z", 92),
        ("2026-03-29T10:00Z", 96),
    ];
    let autumn = [
        ("2026-10-23T10:00Z", 96),
        ("2026-10-24T10:00Z", 100),
        ("2026-10-25T11:00Z", 96),
    ];
    for (start, days) in [("2026-03-27T23:00Z", spring), ("2026-10-23T22:00Z", autumn)] {
        let axis = axis(
            start,
            Step::QUARTER_HOUR,
            days.iter().map(|day| day.1).sum(),
        );
        let data = data(series(axis, |_| 4.0), steady_prices(axis));
        let found = seen(&two_price(), &data, |auction| {
            (auction.gate_closure(), auction.periods().len())
        });
        assert_eq!(found, days.map(|(closure, count)| (at(closure), count)));
    }
}

#[test]
fn four_megawatts_on_the_days_of_a_clock_change_make_92_and_100_mwh() {
    let axis = vre_core::TimeAxis::year(2026, Step::QUARTER_HOUR).unwrap();
    let ledger = two_price()
        .run(
            &data(series(axis, |_| 4.0), steady_prices(axis)),
            &FixedQuantile::median(),
        )
        .unwrap();
    let energy_mwh = |wanted| {
        ledger
            .days()
            .find(|day| day.0 == wanted)
            .unwrap()
            .1
            .delivered_mwh
    };
    assert_eq!(energy_mwh(date(2026, 3, 29)), 92.0);
    assert_eq!(energy_mwh(date(2026, 10, 25)), 100.0);
    assert_eq!(ledger.summary().delivered_mwh, 4.0 * 8_760.0);
}

#[test]
fn the_past_ends_with_the_last_whole_published_period() {
    let output = series(axis(MONDAY, Step::QUARTER_HOUR, 3 * 96), |_| 4.0);
    let data = data(output, steady_prices(axis(MONDAY, Step::HOUR, 3 * 24)));
    let delayed =
        |minutes| GateClosure::default().with_publication_delay(Duration::from_mins(minutes));
    // The third day's gate closes at 11:00 UTC on 5 January.
    for (gate, output_end, price_end) in [
        (delayed(0), "2021-01-05T11:00Z", "2021-01-05T11:00Z"),
        (delayed(20), "2021-01-05T10:30Z", "2021-01-05T10:00Z"),
        (
            GateClosure::default(),
            "2021-01-05T10:00Z",
            "2021-01-05T10:00Z",
        ),
    ] {
        let ends = seen(&two_price().with_gate_closure(gate), &data, |auction| {
            let (output, prices) = (
                auction.past_output_mw().axis(),
                auction.past_prices().axis(),
            );
            [
                output,
                prices,
                auction.past_costs().axis(),
                auction.cleared_spot_per_mwh().axis(),
            ]
            .map(|axis| axis.end())
        });
        assert_eq!(ends[0], [at(MONDAY); 4]);
        assert_eq!(
            ends[2],
            [output_end, price_end, price_end, "2021-01-05T23:00Z"].map(at)
        );
    }
}

#[test]
fn another_market_has_its_own_days() {
    let gate = GateClosure::new("America/New_York", time(10, 30, 0, 0));
    let axis = axis("2021-01-04T00:00Z", Step::HOUR, 29);
    let found = seen(
        &two_price().with_gate_closure(gate),
        &data(series(axis, |_| 4.0), steady_prices(axis)),
        |auction| (auction.gate_closure(), auction.periods().len()),
    );
    assert_eq!(
        found,
        [(at("2021-01-02T15:30Z"), 5), (at("2021-01-03T15:30Z"), 24)]
    );
}

/// Hours from the start of `record` to the gate closure and the start of its last day, 29 March 2021.
const CLOSURE: usize = 3 * 24 + 11;
const LAST_DAY: usize = 3 * 24 + 23;

/// Five days across a clock change. From hour `changed_from`, outputs and balancing prices
/// are `replacement`, and so are the spot prices that the last auction has yet to set.
fn record(changed_from: usize, replacement: f64) -> TradingData<Uniform> {
    let axis = axis("2021-03-24T23:00Z", Step::HOUR, LAST_DAY + 24);
    let value = |hour, from, usual| if hour >= from { replacement } else { usual };
    let prices = price_series(axis, |hour| {
        let swing = 20.0 * (hour as f64).sin();
        let balancing = |usual| value(hour, changed_from, usual);
        [
            value(hour, changed_from.max(LAST_DAY), 40.0),
            balancing(40.0 + swing.min(0.0)),
            balancing(40.0 + swing.max(0.0)),
        ]
    });
    data(series(axis, |hour| value(hour, changed_from, 4.0)), prices)
}

fn undelayed(settlement: Settlement) -> Backtest {
    let gate = GateClosure::default().with_publication_delay(Duration::ZERO);
    Backtest::new(Market::new(settlement), plant()).with_gate_closure(gate)
}

/// The debug form prints every field, so this covers all that a strategy could ever read.
#[test]
fn nothing_after_gate_closure_reaches_a_strategy() {
    for settlement in [Settlement::TwoPrice, Settlement::SinglePrice] {
        let view = |data| {
            seen(&undelayed(settlement), &data, |auction| {
                format!("{auction:?}")
            })
        };
        let original = view(record(usize::MAX, 0.0));
        for replacement in [900.0, f64::NAN] {
            assert!(view(record(CLOSURE, replacement)) == original);
            assert!(view(record(CLOSURE - 1, replacement)) != original);
        }
    }
}

#[test]
fn only_the_upper_bound_bids_on_the_future() {
    let cautious = BidRule::new().with_cvar(level(0.9), 0.3).unwrap();
    let strategies: [(Box<dyn Strategy>, bool); 5] = [
        (Box::new(PointForecast::new()), false),
        (Box::new(FixedQuantile::median()), false),
        (Box::new(ExpectedCosts::new()), false),
        (Box::new(ExpectedCosts::new().with_rule(cautious)), false),
        (Box::new(PerfectPrices::new()), true),
    ];
    for (strategy, sees_the_future) in strategies {
        let [original, changed] = [usize::MAX, CLOSURE].map(|from| {
            undelayed(Settlement::TwoPrice)
                .run(&record(from, 900.0), &strategy)
                .unwrap()
        });
        let differs = original
            .trades()
            .iter()
            .zip(changed.trades())
            .any(|(a, b)| a.bid_mw != b.bid_mw);
        assert_eq!(
            (differs, original.is_upper_bound()),
            (sees_the_future, sees_the_future)
        );
    }
}

#[test]
fn wrapping_the_upper_bound_without_its_label_gains_nothing() {
    let unlabelled = custom(|auction| PerfectPrices::new().bids_mw(auction));
    let ledger = two_price()
        .run(&record(usize::MAX, 0.0), &unlabelled)
        .unwrap();
    assert!(ledger.trades().iter().all(|trade| trade.bid_mw == 5.0));
}
