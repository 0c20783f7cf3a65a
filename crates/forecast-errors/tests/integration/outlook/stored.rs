use forecast_errors::{Adjustment, AdjustmentParams, ErrorProfile, Vintage};
use vre_core::{Seed, Step};

use super::windy;
use crate::stored::{fuzz, open, parse, reloaded};
use crate::support::hourly;

const PROFILE_V1: &str = include_str!("../../fixtures/error_profile_v1.json");
const ADJUSTMENT_V1: &str = include_str!("../../fixtures/adjustment_v1.json");

#[test]
fn version_1_of_the_profile_opens() {
    let expected = ErrorProfile::offshore_wind()
        .with_spread(0.1)
        .with_correlation_hours(3.0)
        .with_smoothing_hours(1.5)
        .with_volatility(0.25);
    assert_eq!(open::<ErrorProfile>(&parse(PROFILE_V1)), expected);
}

#[test]
fn version_1_of_the_adjustment_opens() {
    let model: Adjustment = open(&parse(ADJUSTMENT_V1));
    let forecast = model.forecast(
        &hourly([1.0, 0.5, 0.0, 0.0]),
        &hourly([0.5, 1.0, 0.0, 0.25]),
    );
    // 0.125 + (0.5 × 0.5 + 0.25 × 1) − (0.25 × 1 + 0.125 × 0.5) + 0.5 × 0.25
    assert_eq!(forecast.unwrap().values()[3], 0.4375);
}

#[test]
fn a_fitted_adjustment_round_trips() {
    let model = AdjustmentParams::new()
        .fit(&windy(Step::HOUR, 200, 1), &windy(Step::HOUR, 200, 2))
        .unwrap();
    assert_eq!(reloaded(&model), model);
}

#[test]
fn damaged_files_are_refused_or_still_usable() {
    let power_pu = windy(Step::HOUR, 30, 1);
    fuzz(PROFILE_V1, |profile: ErrorProfile| {
        let forecast = profile
            .forecast_pu(&power_pu, Vintage::Intraday(1.0), Seed::new(1))
            .unwrap();
        assert!(forecast.values().iter().all(|pu| (0.0..=1.0).contains(pu)));
    });
    fuzz(ADJUSTMENT_V1, |model: Adjustment| {
        if let Ok(forecast) = model.forecast(&power_pu, &power_pu) {
            assert_eq!(forecast.axis(), power_pu.axis());
        }
    });
}
