//! Fits the weights to the covariances of the stations' levels and of their changes.
//!
//! A fleet's ramps hang on covariances of hourly changes of about 0.005, which a fit to lagged
//! correlations of about 0.5 would never see. So the changes are targets in their own right,
//! each lag weighted by the inverse of its size.

use rayon::prelude::*;

use super::hermite::Expansion;
use super::{RANGES, SCALES, Weights, in_space, in_time};
use crate::weather::Variable;
use crate::weather::algebra::LeastSquares;
use crate::weather::record::Records;

/// Lag 0 stands for the levels, and the others for the change over so many hours.
const LAGS_H: [usize; 10] = [0, 1, 2, 3, 6, 12, 24, 48, 96, 192];

/// How much more the levels and the hourly changes count than the other lags.
const EMPHASIS: f64 = 10.0;

/// Spreads weight over terms that fit equally well, for each unit of the rows' weight.
const RIDGE: f64 = 1e-4;

/// What two series show at one lag.
struct Target {
    variables: [Variable; 2],
    with_itself: bool,
    distance_km: f64,
    lag_hours: usize,
    /// C(0) at lag 0 and C(0) − C(h) at the others, in normal scores.
    value: f64,
    /// The weight of the hours behind it.
    support: f64,
}

/// The measured covariances of every pair of series.
pub(crate) struct Targets(Vec<Target>);

impl Targets {
    pub(crate) fn measure(records: &Records) -> Self {
        let (series, pairs) = (&records.all, records.pairs());
        let margins: Vec<_> = series.iter().map(|r| Expansion::of(&r.margin)).collect();
        let level = |&(i, j): &(usize, usize)| {
            let (first, second) = (&series[i].anomalies, &series[j].anomalies);
            first.covariance(second, 0)
        };
        let levels: Vec<_> = pairs.par_iter().map(level).collect();
        let mut targets = Vec::new();
        for lag_hours in LAGS_H {
            let changes = series.par_iter().map(|r| r.anomalies.changes(lag_hours));
            let changes: Vec<_> = changes.collect();
            targets.par_extend(pairs.par_iter().zip(&levels).map(|(&(i, j), level)| {
                let in_scores = |of_values| margins[i].score_correlation(&margins[j], of_values);
                let (mut value, mut support) = (in_scores(level.value), level.weight);
                if lag_hours > 0 {
                    let change = changes[i].covariance(&changes[j], 0);
                    value -= in_scores(level.value - 0.5 * change.value);
                    support = change.weight;
                }
                Target {
                    variables: records.variables((i, j)),
                    with_itself: i == j,
                    distance_km: records.distance_km((i, j)),
                    lag_hours,
                    value,
                    support,
                }
            }));
        }
        Self(targets)
    }

    /// The variances of one variable, summing to 1.
    pub(crate) fn variances(&self, variable: Variable) -> Weights {
        let weights = self.solve([variable; 2], &[(0.0, 1.0); SCALES * RANGES]);
        let total: f64 = weights.variances().iter().sum();
        Weights(weights.0.map(|ranges| ranges.map(|weight| weight / total)))
    }

    /// The covariances of wind and sunlight.
    pub(crate) fn cross(&self, wind: &Weights, solar: &Weights) -> Weights {
        self.solve(Variable::ALL, &cross_bounds(wind, solar))
    }

    fn between(&self, variables: [Variable; 2]) -> impl Iterator<Item = &Target> {
        self.0.iter().filter(move |t| t.variables == variables)
    }

    /// The stations' average target with themselves.
    fn size(&self, variable: Variable, lag_hours: usize) -> f64 {
        let (mut sum, mut support) = (0.0, f64::MIN_POSITIVE);
        for target in self.between([variable; 2]) {
            if target.with_itself && target.lag_hours == lag_hours {
                sum += target.support * target.value;
                support += target.support;
            }
        }
        (sum / support).max(1e-3)
    }

    fn solve(&self, variables: [Variable; 2], bounds: &[(f64, f64)]) -> Weights {
        let supports = self.between(variables).map(|target| target.support);
        let best_support = supports.fold(f64::MIN_POSITIVE, f64::max);
        let (mut equations, mut total) = (LeastSquares::new(bounds.len()), 1.0);
        for lag_hours in LAGS_H {
            let emphasis = if lag_hours <= 1 { EMPHASIS } else { 1.0 };
            let size: f64 = variables.iter().map(|&v| self.size(v, lag_hours)).product();
            let time = in_time(lag_hours).map(|r| if lag_hours == 0 { r } else { 1.0 - r });
            for target in self.between(variables).filter(|t| t.lag_hours == lag_hours) {
                let weight = emphasis * target.support / best_support;
                equations.add(
                    &terms(time, target.distance_km),
                    target.value,
                    weight / size,
                );
                total += weight;
            }
        }
        weights_from(&equations.solve_within(bounds, RIDGE * total))
    }
}

/// The wind-solar covariance closest to `donor` that these wind and solar parts allow.
pub(crate) fn transfer_cross(donor: &Weights, wind: &Weights, solar: &Weights) -> Weights {
    let mut equations = LeastSquares::new(SCALES * RANGES);
    for lag_hours in LAGS_H {
        for distance_km in [0.0, 20.0, 50.0, 100.0, 150.0, 200.0, 300.0, 500.0, 800.0] {
            let row = terms(in_time(lag_hours), distance_km);
            equations.add(&row, donor.covariance(distance_km, lag_hours), 1.0);
        }
    }
    let ridge = RIDGE * equations.rows as f64;
    weights_from(&equations.solve_within(&cross_bounds(wind, solar), ridge))
}

fn cross_bounds(wind: &Weights, solar: &Weights) -> Vec<(f64, f64)> {
    let limits = Weights::cross_limits(wind, solar);
    limits.into_iter().map(|limit| (-limit, limit)).collect()
}

/// What each weight is multiplied by.
fn terms(time: [f64; SCALES], distance_km: f64) -> [f64; SCALES * RANGES] {
    let space = in_space(distance_km);
    std::array::from_fn(|term| time[term / RANGES] * space[term % RANGES])
}

fn weights_from(terms: &[f64]) -> Weights {
    Weights(std::array::from_fn(|scale| {
        std::array::from_fn(|range| terms[scale * RANGES + range])
    }))
}
