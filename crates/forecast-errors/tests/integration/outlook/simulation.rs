use std::sync::Mutex;

use forecast_errors::{
    Error, ErrorProfile, ForecastSite, SimulatedForecasts, SimulationParams, Vintage,
};
use proptest::prelude::*;
use vre_core::jiff::SignedDuration;
use vre_core::{Location, Seed, Series, Step, Timestamp};

use super::{autocorrelation, correlation, errors, tails, windy};
use crate::support::{assert_near, hourly, seeded, series, start};

const VINTAGES: [Vintage; 3] = [
    Vintage::DayAhead,
    Vintage::HoursAhead(1.0),
    Vintage::Intraday(1.0),
];

fn hour(hours: i64) -> Timestamp {
    start() + SignedDuration::from_hours(hours)
}

fn simulate(sites: Vec<ForecastSite>) -> SimulatedForecasts {
    SimulationParams::new().simulate(sites).unwrap()
}

fn wind_site(power_pu: &Series) -> ForecastSite {
    ForecastSite::new(ErrorProfile::onshore_wind(), power_pu.clone())
}

/// A small spread on a steady load leaves the noise itself as the error.
fn bare_noise(volatility: f64, vintage: Vintage) -> Series {
    let load = hourly(vec![1.0; 200_000]);
    let profile = ErrorProfile::load()
        .with_spread(0.001)
        .with_volatility(volatility);
    errors(
        &load,
        &profile.forecast_pu(&load, vintage, Seed::new(1)).unwrap(),
    )
}

#[test]
fn the_noise_has_the_documented_variance_and_kurtosis() {
    // Day-ahead leads average 29.5 hours, and those of the newest run 2.5.
    let normal = tails(&bare_noise(0.0, Vintage::DayAhead));
    assert_near(
        normal.std_dev * 1e3,
        (0.8_f64 + 0.2 * 29.5 / 24.0).sqrt(),
        0.025,
    );
    assert_near(normal.kurtosis.unwrap(), 3.0, 0.15);
    let fat = tails(&bare_noise(0.3, Vintage::HoursAhead(0.0)));
    assert_near(
        fat.std_dev * 1e3,
        (0.8_f64 + 0.2 * 2.5 / 24.0).sqrt(),
        0.025,
    );
    assert_near(fat.kurtosis.unwrap(), 3.0 * (4.0_f64 * 0.09).exp(), 0.4);
}

#[test]
fn errors_grow_with_lead_last_for_hours_and_are_fat_tailed() {
    let power_pu = windy(Step::HOUR, 20_000, 1);
    let forecasts = simulate(vec![wind_site(&power_pu)]);
    let vintages = [
        Vintage::Intraday(1.0),
        Vintage::HoursAhead(1.0),
        Vintage::HoursAhead(12.0),
        Vintage::HoursAhead(42.0),
    ];
    let errors =
        vintages.map(|vintage| errors(&power_pu, &forecasts.forecast_pu(0, vintage).unwrap()));
    for pair in errors.windows(2) {
        assert!(tails(&pair[1]).std_dev > 1.1 * tails(&pair[0]).std_dev);
        assert!(correlation(pair[0].values(), pair[1].values()) > 0.5);
    }
    let longest = &errors[3];
    assert!(autocorrelation(longest, 1) > 0.7);
    assert_near(autocorrelation(longest, 200), 0.0, 0.1);
    // As with a well-made forecast, its level does not give its error away.
    let forecast = forecasts.forecast_pu(0, vintages[3]).unwrap();
    assert_near(correlation(longest.values(), forecast.values()), 0.0, 0.15);
    assert!(tails(longest).kurtosis.unwrap() > 3.5);
}

#[test]
fn errors_are_correlated_by_distance() {
    let steady = hourly(vec![0.5; 40_000]);
    let calm =
        |profile: ErrorProfile| ForecastSite::new(profile.with_volatility(0.0), steady.clone());
    let wind = calm(ErrorProfile::onshore_wind());
    // A degree of latitude is 111.2 km, so 1.8° is the default 200 km.
    let forecasts = simulate(vec![
        wind.clone()
            .with_location(Location::new(60.0, 20.0).unwrap()),
        wind.clone()
            .with_location(Location::new(60.0, 20.0).unwrap()),
        wind.clone()
            .with_location(Location::new(61.8, 20.0).unwrap()),
        wind.clone()
            .with_location(Location::new(60.0, 23.6).unwrap()),
        wind,
        calm(ErrorProfile::load()).with_location(Location::new(60.0, 20.0).unwrap()),
    ]);
    let forecast = |site| forecasts.forecast_pu(site, Vintage::DayAhead).unwrap();
    for (site, expected) in [(1, 1.0), (2, 0.368), (3, 0.368), (4, 0.0), (5, 0.0)] {
        assert_near(
            correlation(forecast(0).values(), forecast(site).values()),
            expected,
            0.06,
        );
    }
}

#[test]
fn vintages_are_cut_from_runs_six_hours_apart() {
    let forecasts = simulate(vec![wind_site(&windy(Step::QUARTER_HOUR, 960, 1))]);
    let run = |hours| forecasts.run_pu(0, hour(hours)).unwrap();
    assert_eq!(run(30), run(35));
    assert_ne!(run(30).at(hour(40)), run(36).at(hour(40)));
    assert_eq!(
        (run(35).axis().start(), run(35).axis().end()),
        (hour(30), hour(78))
    );
    for (vintage, from, to) in [
        (Vintage::DayAhead, 48, 72),
        (Vintage::HoursAhead(2.0), 32, 38),
    ] {
        let forecast = forecasts.forecast_pu(0, vintage).unwrap();
        assert_eq!(
            forecast.window(hour(from), hour(to)),
            run(30).window(hour(from), hour(to))
        );
    }
    assert_eq!(run(-6).len(), 42 * 4);
    assert!(forecasts.run_pu(0, hour(240)).is_err());
}

#[test]
fn a_perfect_model_gives_the_truth_and_totals_weigh_by_capacity() {
    let perfect = ErrorProfile::onshore_wind()
        .with_spread(0.0)
        .with_smoothing_hours(0.0);
    let site =
        |values: [f64; 3], mw| ForecastSite::new(perfect, hourly(values)).with_capacity_mw(mw);
    let forecasts = simulate(vec![
        site([0.0, 0.3, 1.0], 100.0),
        site([0.5, f64::NAN, 0.25], 40.0),
    ]);
    let total_mw = forecasts.total_mw(Vintage::DayAhead).unwrap().into_values();
    assert_near(total_mw[0], 20.0, 1e-4);
    assert!(total_mw[1].is_nan());
    assert_near(total_mw[2], 110.0, 1e-4);
}

#[test]
fn the_seed_fixes_the_result_whatever_the_threads_and_horizon() {
    let power_pu = windy(Step::HOUR, 10_000, 1);
    let forecast = |threads, seed, horizon_hours| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let params = SimulationParams::new()
            .with_seed(Seed::new(seed))
            .with_horizon_hours(horizon_hours);
        let sites = [60.0, 61.0]
            .map(|north| wind_site(&power_pu).with_location(Location::new(north, 20.0).unwrap()));
        pool.install(|| params.simulate(sites.to_vec())?.total_mw(Vintage::DayAhead))
            .unwrap()
    };
    assert_eq!(forecast(1, 5, 42.0), forecast(3, 5, 100.0));
    assert_ne!(forecast(1, 5, 42.0), forecast(1, 6, 42.0));
}

#[test]
fn progress_reaches_its_total() {
    let seen = Mutex::new(Vec::new());
    let sites = vec![wind_site(&hourly([0.5]))];
    SimulationParams::new()
        .simulate_with_progress(sites, |p| seen.lock().unwrap().push(p))
        .unwrap();
    assert!(seen.into_inner().unwrap().iter().any(|p| p.done == p.total));
}

#[test]
fn calibration_recovers_the_profile_that_made_the_forecasts() {
    let power_pu = windy(Step::HOUR, 35_000, 2);
    let truth = ErrorProfile::onshore_wind()
        .with_spread(0.13)
        .with_correlation_hours(5.0)
        .with_smoothing_hours(0.5);
    let day_ahead_pu = truth
        .forecast_pu(&power_pu, Vintage::DayAhead, Seed::new(9))
        .unwrap();
    let found = ErrorProfile::onshore_wind()
        .calibrate(&power_pu, &day_ahead_pu)
        .unwrap();
    assert_near(found.spread(), 0.13, 0.01);
    assert_near(found.correlation_hours(), 5.0, 1.0);
    assert_near(found.smoothing_hours(), 0.5, 0.2);
}

#[test]
fn bad_input_is_refused_by_name() {
    let good = wind_site(&hourly([0.5, 0.5]));
    let params = SimulationParams::new;
    let loud = ErrorProfile::pv().with_spread(f64::NAN);
    for (params, site, words) in [
        (
            params(),
            wind_site(&hourly([0.5, 800.0])),
            "site 1: `power_pu` at index 1 is 800",
        ),
        (params(), wind_site(&hourly([0.5])), "site 1: `power_pu`"),
        (params(), good.clone().with_capacity_mw(-1.0), "capacity_mw"),
        (
            params(),
            ForecastSite::new(loud, hourly([0.5, 0.5])),
            "spread",
        ),
        (
            params().with_reissue_hours(0),
            good.clone(),
            "reissue_hours",
        ),
        (
            params().with_reissue_hours(5),
            good.clone(),
            "reissue_hours",
        ),
        (
            params().with_horizon_hours(1e18),
            good.clone(),
            "horizon_hours",
        ),
        (
            params().with_correlation_km(0.0),
            good.clone(),
            "correlation_km",
        ),
    ] {
        let error = params.simulate(vec![good.clone(), site]).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    for sites in [
        vec![],
        vec![wind_site(&hourly([]))],
        vec![wind_site(&series(Step::DAY, [0.5]))],
        vec![good.clone(); 2_001],
    ] {
        assert!(params().simulate(sites).is_err());
    }
    let forecasts = simulate(vec![good]);
    assert!(forecasts.forecast_pu(1, Vintage::DayAhead).is_err());
    for hours in [-1.0, 43.0, f64::NAN, f64::INFINITY] {
        assert!(forecasts.forecast_pu(0, Vintage::Intraday(hours)).is_err());
    }
    let short = hourly([0.5; 100]);
    let refused = ErrorProfile::pv().calibrate(&short, &short);
    assert!(matches!(
        refused,
        Err(Error::TooFewCases {
            needed: 336,
            found: 100,
            ..
        })
    ));
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn forecasts_keep_bounds_nights_and_gaps(
        values in prop::collection::vec(prop_oneof![Just(0.0), Just(1.0), Just(f64::NAN), 0.0..1.0], 1..400),
        minutes in 5_i64..=60,
        spread in 0.0..1.0,
        seed: u64,
    ) {
        let power_pu = series(Step::from_minutes(minutes).unwrap(), values);
        for (profile, is_pv) in [(ErrorProfile::offshore_wind(), false), (ErrorProfile::pv(), true)] {
            for vintage in VINTAGES {
                let forecast = profile.with_spread(spread).forecast_pu(&power_pu, vintage, Seed::new(seed))?;
                for (&power, &forecast) in power_pu.values().iter().zip(forecast.values()) {
                    prop_assert_eq!(power.is_nan(), forecast.is_nan());
                    prop_assert!(power.is_nan() || (0.0..=1.0).contains(&forecast));
                    prop_assert!(!(is_pv && power == 0.0) || forecast == 0.0);
                }
            }
        }
    }
}
