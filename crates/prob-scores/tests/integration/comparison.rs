//! Groups, standard errors, tests and bootstrap intervals.

use prob_scores::SerialCorrelation::{Automatic, Independent, Lags};
use prob_scores::*;
use vre_core::{Seed, Step, TimeAxis, Timestamp};

use crate::support::{assert_all_close, assert_close, level, normal_draws, on_threads};

/// A stationary first-order autoregression with mean 0 and standard normal shocks.
fn autoregression(count: usize, correlation: f64, seed: u64) -> Vec<f64> {
    let mut values = normal_draws(count, seed);
    values[0] /= (1.0 - correlation * correlation).sqrt();
    for i in 1..count {
        values[i] += correlation * values[i - 1];
    }
    values
}

#[test]
fn bias_is_measured_minus_forecast() {
    assert_eq!(bias(&[1.0, 5.0], &[4.0, 4.0]).unwrap(), 1.0);
}

#[test]
fn skill_is_the_share_of_the_reference_saved() {
    assert_eq!(
        [0.0, 3.0, 8.0].map(|score| skill_score(score, 4.0).unwrap()),
        [1.0, 0.25, -1.0]
    );
}

#[test]
fn groups_get_their_own_means_and_standard_errors() {
    let table = scores_by_group(&[1.0, 9.0, 3.0], &["day", "night", "day"], Independent).unwrap();
    let (day, night) = (table["day"], table["night"]);
    assert_eq!(
        (day.mean, day.standard_error, day.case_count),
        (2.0, Some(1.0), 2)
    );
    assert_eq!((night.mean, night.standard_error), (9.0, None));
    // With one degree of freedom, t is Cauchy, whose quartiles are ±1.
    let interval = day.confidence_interval(level(0.5)).unwrap();
    assert_all_close(&[interval.lower, interval.upper], &[1.0, 3.0]);
    assert!(night.confidence_interval(level(0.5)).is_err());
}

#[test]
fn seasons_daylight_and_bins() {
    let seasons: Vec<Season> = TimeAxis::year(2024, Step::DAY)
        .unwrap()
        .times()
        .map(Season::of)
        .collect();
    let runs: Vec<String> = seasons
        .chunk_by(|a, b| a == b)
        .map(|run| format!("{} {}", run[0], run.len()))
        .collect();
    assert_eq!(
        runs,
        [
            "winter 60",
            "spring 92",
            "summer 92",
            "autumn 91",
            "winter 31"
        ]
    );
    assert_eq!(daylight(&[-20.0, 4.9, 5.0]).unwrap(), [false, false, true]);
    assert_eq!(
        bin_indices(&[1.0, 6.0, 30.0], &[6.0, 24.0]).unwrap(),
        [0, 1, 2]
    );
}

#[test]
fn days_are_binned_by_their_uncertainty() {
    let start: Timestamp = "1969-12-31T00:00Z".parse().unwrap();
    let times: Vec<Timestamp> = TimeAxis::new(start, Step::from_minutes(720).unwrap(), 6)
        .unwrap()
        .times()
        .collect();
    // Two values d apart have the uncertainty d/4.
    let observed_mw = [3.0, 3.0, 0.0, 10.0, 2.0, 5.0];
    assert_all_close(
        &daily_uncertainty(&times, &observed_mw).unwrap(),
        &[0.0, 0.0, 2.5, 2.5, 0.75, 0.75],
    );
    assert_eq!(
        daily_uncertainty_bins(&times, &observed_mw, 10.0).unwrap(),
        [0, 0, 4, 4, 1, 1]
    );
}

#[test]
fn the_standard_error_finds_the_long_run_variance() {
    // The mean of this autoregression has the standard error 1/((1 − ρ) √n).
    let error = mean_score(&autoregression(40_000, 0.8, 1), Automatic)
        .unwrap()
        .standard_error
        .unwrap();
    assert!((error / 0.025 - 1.0).abs() < 0.1, "{error}");
}

#[test]
fn serial_correlation_does_not_make_equal_forecasters_differ() {
    const RUNS: u64 = 400;
    let zeros = vec![0.0; 2000];
    let bootstrap = BlockBootstrap::new().with_resample_count(400);
    let mut alarms = [0.0; 4];
    for run in 0..RUNS {
        let scores = autoregression(zeros.len(), 0.8, run);
        let differs = [
            diebold_mariano_newey_west(&scores, &zeros, Independent)
                .unwrap()
                .p_value
                < 0.05,
            diebold_mariano_newey_west(&scores, &zeros, Automatic)
                .unwrap()
                .p_value
                < 0.05,
            diebold_mariano(&scores, &zeros, 24).unwrap().p_value < 0.05,
            !bootstrap
                .with_seed(Seed::new(run).child(1))
                .mean_difference(&scores, &zeros)
                .unwrap()
                .contains(0.0),
        ];
        for (share, differs) in alarms.iter_mut().zip(differs) {
            *share += f64::from(differs) / RUNS as f64;
        }
    }
    println!("false alarms at 5 % (independent, automatic, horizon 24, bootstrap): {alarms:.3?}");
    // Assuming independence makes the error three times too small, and P(|Z| > 1.96/3) is 0.51.
    assert!(alarms[0] > 0.4);
    assert!(alarms[1..].iter().all(|share| (0.02..0.1).contains(share)));
}

#[test]
fn equal_scores_and_constant_differences_are_ordinary() {
    let scores = [1.0, 4.0, 2.0, 8.0];
    let same = diebold_mariano(&scores, &scores, 2).unwrap();
    assert_eq!((same.statistic, same.p_value), (0.0, 1.0));
    let better = diebold_mariano_newey_west(&scores, &scores.map(|x| x + 1.0), Automatic).unwrap();
    assert_eq!(
        (better.mean_difference, better.statistic, better.p_value),
        (-1.0, f64::NEG_INFINITY, 0.0)
    );
    let flat = BlockBootstrap::new().mean(&[0.1; 9]).unwrap();
    assert_eq!((flat.lower, flat.estimate, flat.upper), (0.1, 0.1, 0.1));
    assert_eq!(
        mean_score(&[0.1; 9], Lags(usize::MAX))
            .unwrap()
            .standard_error,
        Some(0.0)
    );
}

#[test]
fn a_negative_variance_estimate_falls_back_on_newey_west() {
    let (scores, zeros) = ([2.0, 0.0].repeat(10), [0.0; 20]);
    assert_eq!(
        diebold_mariano(&scores, &zeros, 2).unwrap(),
        diebold_mariano_newey_west(&scores, &zeros, Lags(1)).unwrap()
    );
}

#[test]
fn the_bootstrap_depends_on_the_seed_and_not_on_the_threads() {
    let scores = autoregression(500, 0.5, 1);
    let interval = |threads, seed| {
        on_threads(threads, || {
            BlockBootstrap::new()
                .with_seed(Seed::new(seed))
                .mean(&scores)
                .unwrap()
        })
    };
    assert_eq!(interval(1, 7), interval(3, 7));
    assert_ne!(interval(1, 7), interval(1, 8));
}

#[test]
fn the_bootstrap_keeps_blocks_whole_and_cases_paired() {
    // Every block of four holds one whole cycle.
    let cycles = [1.0, 2.0, 3.0, 6.0].repeat(10);
    let interval = BlockBootstrap::new()
        .with_block_length(4)
        .mean(&cycles)
        .unwrap();
    assert_all_close(&[interval.lower, interval.upper], &[3.0, 3.0]);

    let reference: Vec<f64> = normal_draws(101, 1).iter().map(|x| x.abs()).collect();
    let scores: Vec<f64> = reference.iter().map(|x| 0.75 * x).collect();
    let skill = BlockBootstrap::new()
        .with_block_length(7)
        .skill(&scores, &reference)
        .unwrap();
    assert_all_close(&[skill.lower, skill.estimate, skill.upper], &[0.25; 3]);
}

#[test]
fn blocks_of_one_give_the_textbook_interval() {
    let scores = normal_draws(1000, 1);
    let bootstrap = BlockBootstrap::new()
        .with_block_length(1)
        .with_confidence(level(0.8));
    let resampled = bootstrap.mean(&scores).unwrap();
    let textbook = mean_score(&scores, Independent)
        .unwrap()
        .confidence_interval(level(0.8))
        .unwrap();
    assert_close(resampled.estimate, textbook.estimate);
    assert!(
        (resampled.lower - textbook.lower).abs() < 0.004
            && (resampled.upper - textbook.upper).abs() < 0.004
    );
}
