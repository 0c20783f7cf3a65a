//! On simulated errors, whose true distribution is known.

use forecast_errors::{AdaptiveModel, AdaptiveParams};
use rand::RngExt;
use vre_core::{
    Cases, ConditionalModel, Features, OnlineModel, PredictiveDistribution, Seed, SeededRng, Series,
};

use crate::support::{adaptive_history, assert_near, gauss, hourly, level};

/// Days of a swinging forecast that is 0 a third of the time, with errors of `error(day, level)`.
fn history(
    days: usize,
    mut error: impl FnMut(usize, f64, &mut SeededRng) -> f64,
) -> (Vec<Series>, Series) {
    let mut rng = Seed::new(1).rng();
    let levels: Vec<f64> = (0..24 * days)
        .map(|hour| (0.3 + 0.6 * (hour as f64 / 9.0).sin()).max(0.0))
        .collect();
    let errors: Vec<f64> = levels
        .iter()
        .enumerate()
        .map(|(hour, &level)| error(hour / 24, level, &mut rng))
        .collect();
    adaptive_history(&levels, &errors)
}

fn fit((features, errors): &(Vec<Series>, Series)) -> AdaptiveModel {
    let cases = Cases::new(features, errors).unwrap();
    AdaptiveParams::new()
        .fit(cases.times(), cases.features(), cases.outcomes())
        .unwrap()
}

/// The median and half the width of the central 68 % at a level, in a steady rise at noon.
fn centre_and_sigma(model: &AdaptiveModel, at: f64) -> (f64, f64) {
    let slope = (0.36 - (at - 0.3).powi(2)).sqrt() / 9.0;
    let error = model
        .predict(&[[at, 12.0, slope, 0.0, 2.0 * slope].as_slice(), &[0.0; 6]].concat())
        .unwrap();
    (
        error.quantile(level(0.5)),
        (error.quantile(level(0.8413)) - error.quantile(level(0.1587))) / 2.0,
    )
}

#[test]
fn it_learns_how_centre_and_spread_depend_on_the_level() {
    let model = fit(&history(500, |_, level, rng| {
        level * (-0.05 + 0.1 * gauss(rng))
    }));
    for at in [0.2, 0.7] {
        let (centre, sigma) = centre_and_sigma(&model, at);
        assert_near(centre, -0.05 * at, 0.03 * at);
        assert_near(sigma, 0.1 * at, 0.025 * at);
    }
    let night = model.predict(&[0.0; 11]).unwrap();
    assert!(night.quantile(level(0.99)) - night.quantile(level(0.01)) < 1e-4);
}

#[test]
fn it_follows_forecasts_that_improve() {
    let improving = history(900, |day, _, rng| {
        gauss(rng) * (0.08 - 0.02 * day as f64 / 900.0)
    });
    assert_near(centre_and_sigma(&fit(&improving), 0.5).1, 0.06, 0.007);
}

#[test]
fn a_false_reading_does_not_linger() {
    let sigma = |spike: f64| {
        let mut hour = 0;
        let spiked = history(200, |_, _, rng| {
            hour += 1;
            0.05 * gauss(rng) + if hour == 24 * 190 { spike } else { 0.0 }
        });
        centre_and_sigma(&fit(&spiked), 0.5).1
    };
    assert_near(sigma(1e6), sigma(0.0), 0.003);
}

#[test]
fn neither_a_dead_meter_nor_a_flawless_start_leaves_a_mark() {
    for (days, stuck_at) in [
        (150..153, -0.9),
        (100..112, -0.9),
        (0..30, 0.0),
        (0..2, 0.0),
    ] {
        let model = fit(&history(200, |day, _, rng| {
            if days.contains(&day) {
                stuck_at
            } else {
                0.02 * gauss(rng)
            }
        }));
        let error = model
            .predict(&[[0.4, 12.0].as_slice(), &[0.0; 9]].concat())
            .unwrap();
        for (p, z) in [(0.01, -2.326), (0.99, 2.326)] {
            assert_near(error.quantile(level(p)), 0.02 * z, 0.015);
        }
    }
}

#[test]
fn days_one_by_one_teach_the_same_as_all_at_once() {
    let whole = history(20, |_, _, rng| 0.05 * gauss(rng));
    let mut model = AdaptiveParams::new().model().unwrap();
    for day in 0..20 {
        let cases = Cases::within(&whole.0, &whole.1, 24 * day..24 * (day + 1)).unwrap();
        model
            .observe(cases.times(), cases.features(), cases.outcomes())
            .unwrap();
    }
    assert_eq!(model, fit(&whole));
}

/// The shares of the last 400 of 600 days' outcomes below the 5 % and above the 95 % quantile.
fn misses(params: &AdaptiveParams, outcome: impl Fn(usize, &mut SeededRng) -> f64) -> [f64; 2] {
    let (mut calibrator, mut rng) = (params.calibrator().unwrap(), Seed::new(2).rng());
    let times: Vec<_> = hourly(vec![0.0; 24 * 600]).axis().times().collect();
    let features = Features::from_rows(&[[100.0, 10.0, 10.0]; 24]).unwrap();
    let mut counts = [0.0; 2];
    for (day, times) in times.chunks(24).enumerate() {
        let predicted = calibrator.predict(&[100.0, 10.0, 10.0]).unwrap();
        let outcomes: Vec<f64> = (0..24).map(|_| 100.0 + outcome(day, &mut rng)).collect();
        for &outcome in outcomes.iter().filter(|_| day >= 200) {
            counts[0] += f64::from(outcome < predicted.quantile(level(0.05)));
            counts[1] += f64::from(outcome > predicted.quantile(level(0.95)));
        }
        calibrator.observe(times, &features, &outcomes).unwrap();
    }
    counts.map(|count| count / (24.0 * 400.0))
}

#[test]
fn the_calibrator_keeps_its_coverage_with_a_wrong_spread_and_a_skewed_shape() {
    let [steep, long] = misses(&AdaptiveParams::new(), |_, rng| {
        -70.0 * rng.random::<f64>().ln() - 50.0
    });
    assert_near(long, 0.05, 0.007);
    // Pooling the sides moves the bound out by 2 % of the width, which counts where the density is steep.
    assert!((0.025..0.057).contains(&steep), "{steep}");
}

#[test]
fn counting_misses_corrects_growth_that_memory_alone_lags() {
    let growing = |day: usize, rng: &mut SeededRng| 10.0 * gauss(rng) * (day as f64 / 900.0).exp();
    let missed = |rate| {
        misses(&AdaptiveParams::new().with_learning_rate(rate), growing)
            .iter()
            .sum::<f64>()
    };
    assert!(missed(0.0) > 0.11, "{}", missed(0.0));
    assert_near(missed(0.06), 0.1, 0.008);
}

#[test]
fn a_tracker_leans_away_from_capacity_unless_it_is_a_load() {
    // A fresh tracker expects a mean absolute error of 0.05, which is σ = 0.0627.
    let at_capacity = [[1.0].as_slice(), &[0.0; 10]].concat();
    for (is_load, lean) in [(false, 0.3), (true, 0.0)] {
        let error = AdaptiveParams::new()
            .with_load(is_load)
            .tracker()
            .unwrap()
            .predict(&at_capacity)
            .unwrap();
        assert_near(
            error.quantile(level(0.158_655)),
            -0.0627 * (1.0 + lean),
            1e-4,
        );
        assert_near(error.cdf(0.0627 * (1.0 - lean)), 0.8413, 1e-3);
    }
    let certain = AdaptiveParams::new()
        .calibrator()
        .unwrap()
        .predict(&[3.0, 0.0, 0.0])
        .unwrap();
    assert_eq!(
        (
            certain.cdf_below(3.0),
            certain.cdf(3.0),
            certain.quantile(level(0.3))
        ),
        (0.0, 1.0, 3.0)
    );
}

#[test]
fn a_refused_call_changes_nothing() {
    let whole = history(3, |_, _, rng| 0.05 * gauss(rng));
    let cases = Cases::new(&whole.0, &whole.1).unwrap();
    let fresh = AdaptiveParams::new().model().unwrap();
    let mut model = fresh.clone();
    let mut times = cases.times().to_vec();
    times[60] = times[59];
    let error = model
        .observe(&times, cases.features(), cases.outcomes())
        .unwrap_err();
    assert!(error.to_string().contains("index 60"), "{error}");
    let mut outcomes = cases.outcomes().to_vec();
    outcomes[70] = f64::NAN;
    assert!(
        model
            .observe(cases.times(), cases.features(), &outcomes)
            .is_err()
    );
    assert_eq!(model, fresh);
    assert!(
        AdaptiveParams::new()
            .with_learning_rate(f64::NAN)
            .model()
            .is_err()
    );
    assert!(
        AdaptiveParams::new()
            .with_spread_half_life_days(0.0)
            .model()
            .is_err()
    );
    assert!(
        AdaptiveParams::new()
            .calibrator()
            .unwrap()
            .predict(&[0.0, -1.0, 1.0])
            .is_err()
    );
}

#[test]
fn perfect_forecasts_give_all_but_a_point_mass() {
    let (centre, sigma) = centre_and_sigma(&fit(&history(100, |_, _, _| 0.0)), 0.5);
    assert!(centre.abs() < 1e-6 && sigma < 1e-6, "{centre} {sigma}");
}
