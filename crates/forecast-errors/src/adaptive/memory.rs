//! Averages and regressions that forget.

use nalgebra::{DMatrix, DVector};
use vre_core::{Features, Timestamp, check};

use crate::calendar::days;
use crate::{Error, Result};

/// A gap in the data fades the past by no more than this, so that an outage
/// does not leave a model with nothing.
const LONGEST_GAP_DAYS: f64 = 7.0;

/// Cases of one UTC day, which a model predicts together and then learns from.
pub(super) struct Batch<'a> {
    /// Since the batch before.
    pub elapsed_days: f64,
    pub cases: Vec<Case<'a>>,
}

pub(super) struct Case<'a> {
    pub features: &'a [f64],
    pub outcome: f64,
    /// The case's weight. Four quarter-hours say about as much as one hour.
    pub hours: f64,
}

/// Checks what an online model is given, and splits it by day. Moves `latest` on.
pub(super) fn batches<'a>(
    latest: &mut Option<Timestamp>,
    times: &[Timestamp],
    features: &'a Features,
    outcomes: &[f64],
) -> Result<Vec<Batch<'a>>> {
    check::length("times", times.len(), features.row_count())?;
    check::length("outcomes", outcomes.len(), features.row_count())?;
    check::each("outcomes", outcomes, check::finite)?;
    let mut rows = features.rows().zip(outcomes);
    let mut batches = Vec::new();
    for day in days(times.iter().copied()) {
        let (mut cases, mut elapsed_hours) = (Vec::new(), 0.0);
        for (index, (features, &outcome)) in day.zip(&mut rows) {
            let time = times[index];
            let gap_hours = match latest.replace(time) {
                Some(previous) if time <= previous => {
                    return Err(Error::OutOfOrder {
                        index,
                        time,
                        previous,
                    });
                }
                Some(previous) => time.duration_since(previous).as_secs_f64() / 3_600.0,
                None => 1.0,
            };
            elapsed_hours += gap_hours;
            cases.push(Case {
                features,
                outcome,
                hours: gap_hours.min(1.0),
            });
        }
        batches.push(Batch {
            elapsed_days: (elapsed_hours / 24.0).min(LONGEST_GAP_DAYS),
            cases,
        });
    }
    Ok(batches)
}

impl Batch<'_> {
    /// The share of its weight that the past keeps.
    pub(super) fn kept(&self, half_life_days: f64) -> f64 {
        (-self.elapsed_days / half_life_days).exp2()
    }
}

/// A weighted mean in which old values fade.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct FadingMean {
    sum: f64,
    weight: f64,
}

impl FadingMean {
    pub(super) fn fade(&mut self, kept: f64) {
        self.sum *= kept;
        self.weight *= kept;
    }

    pub(super) fn add(&mut self, value: f64, weight: f64) {
        self.sum += weight * value;
        self.weight += weight;
    }

    /// The mean, as if `prior` had also been seen with the weight `prior_weight`.
    pub(super) fn shrunk_to(&self, prior: f64, prior_weight: f64) -> f64 {
        (self.sum + prior_weight * prior) / (self.weight + prior_weight)
    }

    /// Checks a stored mean of values that are at least `least`.
    #[cfg(feature = "serde")]
    pub(super) fn check(&self, least: f64) -> Result<()> {
        check::within("a stored weight", self.weight, 0.0, 1e30)?;
        check::within("a stored sum", self.sum, least * 1e30, 1e30)?;
        Ok(())
    }
}

/// Ridge regression in which old cases fade. The first regressor is the
/// constant 1, and goes all but unpenalised.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct FadingRegression {
    /// XᵀWX, row after row.
    gram: Vec<f64>,
    /// XᵀWy.
    moments: Vec<f64>,
    coefficients: Vec<f64>,
}

impl FadingRegression {
    /// Predicts `constant` until it has seen a case.
    pub(super) fn new(size: usize, constant: f64) -> Self {
        let mut coefficients = vec![0.0; size];
        coefficients[0] = constant;
        Self {
            gram: vec![0.0; size * size],
            moments: vec![0.0; size],
            coefficients,
        }
    }

    pub(super) fn predict(&self, regressors: &[f64]) -> f64 {
        self.coefficients
            .iter()
            .zip(regressors)
            .map(|(b, x)| b * x)
            .sum()
    }

    pub(super) fn fade(&mut self, kept: f64) {
        self.gram
            .iter_mut()
            .chain(&mut self.moments)
            .for_each(|sum| *sum *= kept);
    }

    /// Adds a case. Predictions change only with [`Self::solve`].
    pub(super) fn add(&mut self, regressors: &[f64], target: f64, weight: f64) {
        let rows = self
            .gram
            .chunks_exact_mut(regressors.len())
            .zip(&mut self.moments);
        for ((row, moment), x) in rows.zip(regressors).filter(|(_, x)| **x != 0.0) {
            *moment += weight * x * target;
            row.iter_mut()
                .zip(regressors)
                .for_each(|(sum, other)| *sum += weight * x * other);
        }
    }

    pub(super) fn solve(&mut self, penalty: f64) -> Result<()> {
        let size = self.moments.len();
        let mut gram = DMatrix::from_row_slice(size, size, &self.gram);
        for index in 0..size {
            gram[(index, index)] += if index == 0 { 1e-6 } else { penalty };
        }
        let factors = gram.cholesky().ok_or_else(|| Error::Numerical {
            method: "ridge regression",
            cause: "the sums of squares are not positive definite".into(),
        })?;
        self.coefficients = factors
            .solve(&DVector::from_column_slice(&self.moments))
            .data
            .into();
        Ok(())
    }

    #[cfg(feature = "serde")]
    pub(super) fn check(&self, size: usize) -> Result<()> {
        let parts = [
            ("gram", &self.gram, size * size),
            ("moments", &self.moments, size),
            ("coefficients", &self.coefficients, size),
        ];
        for (name, values, length) in parts {
            check::length(name, values.len(), length)?;
            check::each(name, values, |name, value| {
                check::within(name, value, -1e30, 1e30)
            })?;
        }
        Ok(())
    }
}
