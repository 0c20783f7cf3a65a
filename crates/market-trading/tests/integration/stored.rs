//! The stored formats, which every later release must read.

use market_trading::{Backtest, BidRule, ExpectedCosts, Market, Plant, Settlement};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{from_str, to_string};
use vre_core::Step;

use crate::{MONDAY, axis, data, level, seeded, series, steady_prices};

const MARKET: &str = include_str!("../fixtures/market_v1.json");
const PLANT: &str = include_str!("../fixtures/plant_v1.json");
const RULE: &str = include_str!("../fixtures/bid_rule_v1.json");

#[test]
fn the_fixtures_open_whole() -> Result<(), Box<dyn std::error::Error>> {
    let market = Market::new(Settlement::SinglePrice)
        .with_imbalance_fee_per_mwh(1.15)?
        .with_volume_fee_per_mwh(0.25)?
        .with_price_impact_per_mw(0.02)?;
    let plant = Plant::new(8.7)?
        .with_grid_limit_mw(6.0)?
        .with_curtailment_price_per_mwh(-2.0)?;
    let rule = BidRule::new()
        .with_deviation_limit_mw(1.5)?
        .with_central_interval(level(0.9))
        .with_cvar(level(0.95), 0.25)?;
    assert_eq!(
        (from_str(MARKET)?, from_str(PLANT)?, from_str(RULE)?),
        (market, plant, rule)
    );
    assert_eq!(
        [to_string(&market)?, to_string(&plant)?, to_string(&rule)?],
        [MARKET, PLANT, RULE].map(str::trim)
    );
    assert_eq!(
        from_str::<BidRule>(&to_string(&BidRule::new())?)?,
        BidRule::new()
    );
    Ok(())
}

#[test]
fn loading_checks_what_constructing_checks() {
    let errors = [
        (
            from_str::<Market>(&MARKET.replace(":1,", ":2,")).unwrap_err(),
            "format version 2",
        ),
        (
            from_str::<Market>(&MARKET.replace("1.15", "-1")).unwrap_err(),
            "imbalance_fee_per_mwh",
        ),
        (
            from_str::<Plant>(&PLANT.replace("8.7", "0")).unwrap_err(),
            "capacity_mw",
        ),
        (
            from_str::<Plant>(&PLANT.replace("grid_limit_mw", "grid_limit")).unwrap_err(),
            "unknown field",
        ),
        (
            from_str::<BidRule>(&RULE.replace("0.25", "2")).unwrap_err(),
            "weight",
        ),
    ];
    for (error, words) in errors {
        assert!(error.to_string().contains(words), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_mutated_file_is_refused_or_usable(
        file in 0..3_usize,
        place: Index,
        value in select(vec!["0", "1", "-1", "0.5", "1e12", "-1e12", "1e308", "5e-324", "null", "[]", "\"two_price\""]),
    ) {
        let mut files = [MARKET, PLANT, RULE].map(String::from);
        let starts: Vec<usize> = files[file].match_indices(':').map(|(at, _)| at + 1).collect();
        let start = *place.get(&starts);
        let end = start + files[file][start..].find([',', '}']).unwrap();
        files[file].replace_range(start..end, value);
        if let (Ok(market), Ok(plant), Ok(rule)) = (from_str(&files[0]), from_str(&files[1]), from_str(&files[2])) {
            let axis = axis(MONDAY, Step::HOUR, 26);
            let data = data(series(axis, |_| 4.0), steady_prices(axis));
            let ledger = Backtest::new(market, plant).run(&data, &ExpectedCosts::new().with_rule(rule))?;
            prop_assert!(ledger.summary().payment.revenue().is_finite());
        }
    }
}
