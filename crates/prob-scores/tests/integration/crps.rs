//! The CRPS of distributions: derivations, and closed forms against quadrature.

use std::cell::Cell;
use std::f64::consts::{LN_2, PI};

use prob_scores::*;
use vre_core::statrs::distribution::{Cauchy, Dirac, LogNormal, Normal, Pareto, Uniform};
use vre_core::{Gridded, PredictiveDistribution, QuantileSet, Sample, Scaled, normal};

use crate::support::{FromCdf, assert_close, levels};

const OBSERVED: [f64; 6] = [-7.0, 0.0, 0.3, 1.0, 2.5, 40.0];

fn logistic(x: f64) -> f64 {
    1.0 / (1.0 + (-x).exp())
}

#[test]
fn every_form_of_the_uniform_distribution_scores_alike() {
    let grid = Gridded::new(0.0, 0.25, &[1.0; 4]).unwrap();
    let quantiles = QuantileSet::new(&levels(&[0.1, 0.6]), &[0.1, 0.6])
        .unwrap()
        .with_bounds(0.0, 1.0)
        .unwrap();
    let mirrored = Scaled::new(&grid, -1.0).unwrap().with_offset(1.0).unwrap();
    let forms: [&dyn PredictiveDistribution; 4] =
        [&grid, &quantiles, &mirrored, &Uniform::standard()];
    for y in OBSERVED {
        // ∫x² up to z and ∫(1 − x)² from z, plus the distance to the support.
        let z = y.clamp(0.0, 1.0);
        let expected = (z.powi(3) + (1.0 - z).powi(3)) / 3.0 + (y - z).abs();
        assert_close(crps_gridded(&grid, y).unwrap(), expected);
        for form in forms {
            assert_close(crps(form, y).unwrap(), expected);
        }
    }
}

#[test]
fn a_point_mass_among_quantiles_is_exact() {
    // F is ½ at 0, then rises straight to 1 at 4: ∫(½ − x/8)² = 1/3.
    let dawn = QuantileSet::new(&levels(&[0.25, 0.5]), &[0.0, 0.0])
        .unwrap()
        .with_bounds(0.0, 4.0)
        .unwrap();
    assert_close(crps(&dawn, 0.0).unwrap(), 1.0 / 3.0);
}

#[test]
fn zero_spread_scores_the_absolute_error() {
    let bounds = Bounds::new(0.0, 3.0).unwrap();
    for y in OBSERVED {
        let mut scores = vec![
            crps(&Sample::point(1.0).unwrap(), y),
            crps(&Dirac::new(1.0).unwrap(), y),
            crps_ensemble_fair(&[1.0; 3], y),
            crps_truncated_normal(5.0, 2.0, Bounds::new(1.0, 1.0).unwrap(), y),
            crps_censored_normal(-4.0, 0.0, Bounds::at_least(1.0).unwrap(), y),
        ];
        for scale in [0.0, 1e-300, 1e-12] {
            scores.extend([
                crps_normal(1.0, scale, y),
                crps_logistic(1.0, scale, y),
                crps_log_normal(0.0, scale, y),
                crps_normal_mixture(&[1.0, 1.0], &[scale, 0.0], &[1.0, 2.0], y),
                crps_censored_normal(1.0, scale, bounds, y),
                crps_truncated_normal(1.0, scale, bounds, y),
                crps_truncated_logistic(1.0, scale, bounds, y),
                crps_truncated_normal(9.0, scale, Bounds::at_most(1.0).unwrap(), y),
            ]);
        }
        scores
            .into_iter()
            .for_each(|score| assert_close(score.unwrap(), (y - 1.0).abs()));
    }
}

#[test]
fn closed_forms_match_quadrature() {
    let mixture =
        FromCdf(|x| 0.25 * normal::cdf((x + 30.0) / 0.1) + 0.75 * normal::cdf((x - 1.0) / 2.0));
    for y in OBSERVED {
        let pairs = [
            (
                crps_normal(1.0, 2.0, y),
                crps(&Normal::new(1.0, 2.0).unwrap(), y),
            ),
            (
                crps_logistic(1.0, 2.0, y),
                crps(&FromCdf(|x| logistic((x - 1.0) / 2.0)), y),
            ),
            (
                crps_log_normal(0.5, 1.5, y),
                crps(&LogNormal::new(0.5, 1.5).unwrap(), y),
            ),
            (
                crps_normal_mixture(&[-30.0, 1.0], &[0.1, 2.0], &[1.0, 3.0], y),
                crps(&mixture, y),
            ),
        ];
        for (closed, integrated) in pairs {
            assert_close(closed.unwrap(), integrated.unwrap());
        }
    }
}

#[test]
fn bounded_closed_forms_match_quadrature() {
    type Score = fn(f64, f64, Bounds, f64) -> Result<f64>;
    let check = |standard: fn(f64) -> f64, censored: Score, truncated: Score| {
        let far = f64::INFINITY;
        // Wide and narrow, on both sides of each switch to quadrature.
        let ranges = [
            (0.0, far),
            (-far, 0.5),
            (-1.0, 3.0),
            (0.0, 0.99),
            (0.0, 1.01),
            (0.9, 1.1),
            (-12.0, -10.9),
            (-far, -11.1),
            (-50.0, -30.0),
        ];
        for (lower, upper) in ranges {
            let bounds = Bounds::new(lower, upper).unwrap();
            let cdf = |x: f64| standard((x - 1.0) / 2.0);
            let piled = FromCdf(|x| {
                if x < lower {
                    0.0
                } else if x < upper {
                    cdf(x)
                } else {
                    1.0
                }
            });
            let cut = FromCdf(|x: f64| {
                (cdf(x.clamp(lower, upper)) - cdf(lower)) / (cdf(upper) - cdf(lower))
            });
            for y in OBSERVED.into_iter().chain([-11.5, -30.1]) {
                assert_close(
                    censored(1.0, 2.0, bounds, y).unwrap(),
                    crps(&piled, y).unwrap(),
                );
                assert_close(
                    truncated(1.0, 2.0, bounds, y).unwrap(),
                    crps(&cut, y).unwrap(),
                );
            }
        }
    };
    check(normal::cdf, crps_censored_normal, crps_truncated_normal);
    check(logistic, crps_censored_logistic, crps_truncated_logistic);
}

#[test]
fn a_remote_logistic_tail_is_exponential() {
    // The CRPS of the standard exponential distribution is y + 2 exp(−y) − 3/2.
    let score = crps_truncated_logistic(-900.0, 1.0, Bounds::at_least(0.0).unwrap(), 2.0);
    assert_close(score.unwrap(), 0.5 + 2.0 * (-2.0_f64).exp());
}

#[test]
fn quadrature_keeps_its_digits_at_any_scale() {
    let at_the_mean = (2_f64.sqrt() - 1.0) / PI.sqrt();
    for (mean, std_dev) in [(0.0, 1e-200), (0.0, 1e200), (1e4, 0.1)] {
        assert_close(
            crps(&Normal::new(mean, std_dev).unwrap(), mean).unwrap() / std_dev,
            at_the_mean,
        );
    }
}

#[test]
fn heavy_tails_converge_or_say_so() {
    // 2 ∫ (arctan(1/x)/π)² over the positive numbers, where ∫ arctan(1/x)² = π ln 2.
    assert_close(
        crps(&Cauchy::new(0.0, 1.0).unwrap(), 0.0).unwrap(),
        2.0 * LN_2 / PI,
    );
    // (1 − F)² = x^−0.8 has no integral.
    let divergent = crps(&Pareto::new(1.0, 0.4).unwrap(), 2.0);
    assert!(
        matches!(divergent, Err(Error::NotConverged { .. })),
        "{divergent:?}"
    );
}

#[test]
fn quadrature_of_a_smooth_forecast_takes_under_a_thousand_calls() {
    struct Counted(Normal, Cell<usize>);
    impl PredictiveDistribution for Counted {
        fn cdf(&self, x: f64) -> f64 {
            self.1.update(|calls| calls + 1);
            self.0.cdf(x)
        }
        fn quantile(&self, level: vre_core::Probability) -> f64 {
            self.0.quantile(level)
        }
    }
    for y in OBSERVED {
        let forecast = Counted(Normal::standard(), Cell::new(0));
        crps(&forecast, y).unwrap();
        assert!(forecast.1.get() < 1000, "{} calls", forecast.1.get());
    }
}

#[test]
fn threshold_weighting_is_censoring_of_both_sides() {
    let forecast = Normal::new(1.0, 2.0).unwrap();
    for (lower, upper) in [
        (2.0, f64::INFINITY),
        (f64::NEG_INFINITY, 0.0),
        (-1.0, 1.5),
        (1.0, 1.0),
        (30.0, 35.0),
    ] {
        let bounds = Bounds::new(lower, upper).unwrap();
        for y in OBSERVED {
            let censored = crps_censored_normal(1.0, 2.0, bounds, y.clamp(lower, upper));
            assert_close(
                crps_threshold_weighted(&forecast, bounds, y).unwrap(),
                censored.unwrap(),
            );
        }
    }
}

#[test]
fn log_scores_of_bins_and_grids() {
    // Three quarters lie in a cell of width 10.
    let grid = Gridded::new(0.0, 10.0, &[1.0, 3.0]).unwrap();
    assert_close(log_score_gridded(&grid, 12.0).unwrap(), -0.075_f64.ln());
    assert_close(log_score_binned(&grid, 2.0, 12.0).unwrap(), -0.075_f64.ln());
    assert_eq!(log_score_gridded(&grid, 21.0).unwrap(), f64::INFINITY);
    let night = Sample::new(&[0.0, 0.0, 0.0, 8.0]).unwrap();
    assert_close(log_score_binned(&night, 1.0, 0.0).unwrap(), -0.75_f64.ln());
    assert_eq!(log_score_binned(&night, 1.0, 4.0).unwrap(), f64::INFINITY);
    // 100 standard deviations out, the density itself underflows.
    assert_close(
        log_score_ensemble(&[0.0], 1.0, 100.0).unwrap(),
        5000.0 + 0.5 * (2.0 * PI).ln(),
    );
    assert_eq!(log_score_binary(&[0.0, 1.0], &[false, true]).unwrap(), 0.0);
    assert_eq!(log_score_binary(&[0.0], &[true]).unwrap(), f64::INFINITY);
}
