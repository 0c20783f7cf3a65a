//! Agreement to 1e-9 with scoringrules, scores, SciPy, statsmodels and scikit-learn.
//!
//! tests/reference/prob_scores_peers.py makes the fixture, where each entry
//! names the function and version that gave its values.

use prob_scores::*;
use serde_json::Value;
use vre_core::statrs::distribution::{
    Beta, DiscreteCDF, Gamma, Laplace, Normal, Poisson, StudentsT,
};
use vre_core::{Gridded, Sample, normal};

use crate::support::{FromCdf, level, levels, mean};

/// Compares our results with the peer's, for the arguments of each case of an entry.
#[track_caller]
fn agree_on_all(name: &str, ours: impl Fn(&[Vec<f64>]) -> Result<Vec<f64>>) {
    let entries: Value = serde_json::from_str(include_str!("../fixtures/peers.json")).unwrap();
    let cases: Vec<Vec<Vec<Value>>> =
        serde_json::from_value(entries[name]["cases"].clone()).unwrap();
    assert!(!cases.is_empty());
    let number = |x: &Value| {
        x.as_f64()
            .unwrap_or_else(|| x.as_str().unwrap().parse().unwrap())
    };
    for case in cases {
        let mut arguments: Vec<Vec<f64>> = case
            .iter()
            .map(|list| list.iter().map(number).collect())
            .collect();
        let theirs = arguments.pop().unwrap();
        let ours = ours(&arguments).unwrap();
        let close = ours.len() == theirs.len()
            && ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() < 1e-9);
        assert!(
            close,
            "{name}{arguments:?}: {ours:?}, but {theirs:?} by {}",
            entries[name]["origin"]
        );
    }
}

#[track_caller]
fn agree(name: &str, ours: impl Fn(&[Vec<f64>]) -> Result<f64>) {
    agree_on_all(name, |arguments| Ok(vec![ours(arguments)?]));
}

/// For entries whose arguments are all single numbers.
#[track_caller]
fn agree_on_numbers<const N: usize>(name: &str, ours: impl Fn([f64; N]) -> Result<f64>) {
    agree(name, |arguments| {
        ours(arguments.concat().try_into().unwrap())
    });
}

#[test]
fn ensembles() {
    agree("ensemble", |a| crps_ensemble(&a[1], a[0][0]));
    agree("ensemble", |a| crps(&Sample::new(&a[1])?, a[0][0]));
    agree_on_all("ensemble", |a| {
        crps_ensemble_batch(&a[1], a[1].len(), &a[0])
    });
    agree("fair", |a| crps_ensemble_fair(&a[1], a[0][0]));
    agree("weighted", |a| {
        crps_ensemble_weighted(&a[1], &a[2], a[0][0])
    });
    agree("weighted", |a| {
        crps_sample(&Sample::weighted(&a[1], &a[2])?, a[0][0])
    });
    agree("kernel", |a| log_score_ensemble(&a[1], 0.7, a[0][0]));
}

#[test]
fn threshold_weighted() {
    let thresholds = Bounds::new(0.5, 2.5).unwrap();
    let scorer = EnsembleCrps::new().with_thresholds(thresholds);
    agree("thresholds", |a| Ok(scorer.score(&a[1], a[0][0])?.crps));
    agree("thresholds", |a| {
        crps_threshold_weighted(&Sample::new(&a[1])?, thresholds, a[0][0])
    });
}

#[test]
fn vectors() {
    agree("energy", |a| energy_score(&a[1], &a[0]));
    agree("energy_fair", |a| energy_score_fair(&a[1], &a[0]));
    agree("variogram", |a| variogram_score(&a[1], &a[0], a[2][0]));
    agree("variogram_weighted", |a| {
        variogram_score_weighted(&a[1], &a[2], &a[0], 0.5)
    });
}

#[test]
fn closed_forms() {
    agree_on_numbers("normal", |[y, mean, sd]| crps_normal(mean, sd, y));
    agree_on_numbers("logistic", |[y, location, scale]| {
        crps_logistic(location, scale, y)
    });
    agree_on_numbers("lognormal", |[y, mean, sd]| crps_log_normal(mean, sd, y));
    agree("mixture", |a| {
        crps_normal_mixture(&a[1], &a[2], &a[3], a[0][0])
    });
}

#[test]
fn censored_and_truncated() {
    let bounded = |name, score: fn(f64, f64, Bounds, f64) -> Result<f64>| {
        agree_on_numbers(name, |[y, location, scale, lower, upper]| {
            score(location, scale, Bounds::new(lower, upper)?, y)
        });
    };
    bounded("cnormal", crps_censored_normal);
    bounded("tnormal", crps_truncated_normal);
    bounded("clogistic", crps_censored_logistic);
    bounded("tlogistic", crps_truncated_logistic);
    bounded("tnormal_remote", crps_truncated_normal);
}

#[test]
fn quadrature_against_their_closed_forms() {
    agree_on_numbers("normal", |[y, mean, sd]| {
        crps(&Normal::new(mean, sd).unwrap(), y)
    });
    // The log-normal `cdf` of statrs is good to only ten digits.
    agree_on_numbers("lognormal", |[y, mean, sd]| {
        crps(
            &FromCdf(|x: f64| normal::cdf((x.max(0.0).ln() - mean) / sd)),
            y,
        )
    });
    agree_on_numbers("laplace", |[y, location, scale]| {
        crps(&Laplace::new(location, scale).unwrap(), y)
    });
    agree_on_numbers("gamma", |[y, shape, rate]| {
        crps(&Gamma::new(shape, rate).unwrap(), y)
    });
    agree_on_numbers("beta", |[y, a, b]| crps(&Beta::new(a, b).unwrap(), y));
    agree_on_numbers("student", |[y, freedom]| {
        crps(&StudentsT::new(0.0, 1.0, freedom).unwrap(), y)
    });
    agree_on_numbers("poisson", |[y, rate]| {
        let counts = Poisson::new(rate).unwrap();
        crps(
            &FromCdf(|x| if x < 0.0 { 0.0 } else { counts.cdf(x as u64) }),
            y,
        )
    });
}

#[test]
fn gridded() {
    agree("gridded", |a| {
        crps(&Gridded::new(-1.0, 0.5, &a[1])?, a[0][0])
    });
    agree("gridded", |a| {
        crps_gridded(&Gridded::new(-1.0, 0.5, &a[1])?, a[0][0])
    });
}

#[test]
fn logarithmic() {
    agree_on_numbers("log_normal", |[y, mean, sd]| {
        log_score(&Normal::new(mean, sd).unwrap(), y)
    });
    agree_on_numbers("log_logistic", |[y, location, scale]| {
        log_score_logistic(location, scale, y)
    });
    agree("log_mixture", |a| {
        log_score_normal_mixture(&a[1], &a[2], &a[3], a[0][0])
    });
    // The Dawid-Sebastiani score is twice the normal log score, less ln 2π.
    agree_on_numbers("log_normal", |[y, mean, sd]| {
        Ok(0.5 * (dawid_sebastiani_score(mean, sd, y)? + std::f64::consts::TAU.ln()))
    });
}

#[test]
fn quantiles_and_intervals() {
    agree("quantiles", |a| {
        crps_quantiles(&levels(&a[2]), &a[1], a[0][0])
    });
    agree_on_all("pinball", |a| {
        quantile_scores_by_level(&levels(&a[2]), &a[1], &a[0])
    });
    agree_on_all("pinball", |a| {
        (0..5)
            .map(|i| quantile_score(a[1][i], a[0][0], level(a[2][i])))
            .collect()
    });
    agree_on_numbers("interval", |[y, lower, upper, alpha]| {
        interval_score(lower, upper, y, level(1.0 - alpha))
    });
    agree("weighted_interval", |a| {
        weighted_interval_score(&levels(&a[2]), &a[1], a[0][0])
    });
}

#[test]
fn events() {
    let occurred = |outcomes: &[f64]| outcomes.iter().map(|&o| o == 1.0).collect::<Vec<_>>();
    agree_on_all("brier", |a| brier_score_batch(&a[1], &occurred(&a[0])));
    agree_on_all("log_binary", |a| {
        a[1].iter()
            .zip(occurred(&a[0]))
            .map(|(&p, o)| log_score_binary(&[p], &[o]))
            .collect()
    });
    // Their categories count from 1.
    agree("ranked", |a| {
        ranked_probability_score(&a[1], a[0][0] as usize - 1)
    });
    // The score after isotonic recalibration, by both routes.
    let parts = |a: &[Vec<f64>]| brier_decomposition_isotonic(&a[1], &occurred(&a[0]));
    agree("isotonic", |a| {
        parts(a).map(|parts| parts.score - parts.reliability)
    });
    agree("isotonic", |a| {
        parts(a).map(|parts| parts.uncertainty - parts.resolution)
    });
}

#[test]
fn binomial_bands() {
    agree_on_all("binomial", |a| {
        let band = consistency_band(a[0][0] as usize, level(a[1][0]), level(a[2][0]))?;
        Ok(vec![band.lower * a[0][0], band.upper * a[0][0]])
    });
}

#[test]
fn point_forecasts() {
    agree("mae", |a| mae(&a[0], &a[1]));
    agree("rmse", |a| rmse(&a[0], &a[1]));
    // Their bias is forecast minus measured.
    agree("additive_bias", |a| Ok(-bias(&a[0], &a[1])?));
}

#[test]
fn standard_errors_and_tests() {
    agree_on_all("diebold_mariano", |a| {
        let test = diebold_mariano(&a[0], &vec![0.0; a[0].len()], a[1][0] as usize)?;
        let interval = test.confidence_interval(level(0.95))?;
        Ok(vec![
            test.statistic,
            test.p_value,
            interval.lower,
            interval.upper,
        ])
    });
    agree("newey_west", |a| {
        Ok(
            mean_score(&a[0], SerialCorrelation::Lags(a[1][0] as usize))?
                .standard_error
                .unwrap(),
        )
    });
}

#[test]
fn student_distribution_from_two_cases_to_very_many() {
    agree_on_all("student_interval", |a| {
        // Alternating ±1 has the standard error 1/√(n − 1).
        let (count, statistic) = (a[0][0] as usize, a[1][0]);
        let shift = statistic / (count as f64 - 1.0).sqrt();
        let scores: Vec<f64> = (0..count).map(|i| shift + [1.0, -1.0][i % 2]).collect();
        let test = diebold_mariano(&scores, &vec![0.0; count], 1)?;
        let margin = test.confidence_interval(level(0.95))?.upper - mean(&scores);
        Ok(vec![margin / test.standard_error, test.p_value])
    });
}
