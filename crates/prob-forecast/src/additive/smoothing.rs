//! Penalised least squares, and the choice of penalties by GCV.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;
use vre_core::Features;

use super::basis::Basis;
use crate::{Error, Result};

/// The powers of ten between which λ is sought.
const LOG_RANGE: (i32, i32) = (-3, 7);

/// The most passes over all terms on the grid of whole powers of ten.
const MAX_SWEEPS: usize = 5;

/// Added to the diagonal, as a share of the rows, to settle what the data leave open.
const RIDGE: f64 = 1e-11;

/// The normal equations. Coefficient 0 is the intercept; the terms follow in order.
pub(super) struct Equations {
    gram: DMatrix<f64>,
    moments: DVector<f64>,
    sum_of_squares: f64,
    row_count: f64,
    /// The first coefficient and the penalty matrix of each term.
    penalties: Vec<(usize, DMatrix<f64>)>,
    /// The factor γ of the GCV score.
    inflation: f64,
}

pub(super) struct Solution {
    pub(super) smoothing: Vec<f64>,
    pub(super) coefficients: DVector<f64>,
    pub(super) degrees_of_freedom: f64,
    score: f64,
}

impl Equations {
    /// `terms` gives the feature column and basis of each term.
    pub(super) fn new(
        terms: &[(usize, Basis)],
        features: &Features,
        outcomes: &[f64],
        inflation: f64,
    ) -> Self {
        let (mut size, mut penalties) = (1, Vec::new());
        for (_, basis) in terms {
            penalties.push((size, basis.penalty()));
            size += basis.len();
        }
        let (mut gram, mut moments) = (DMatrix::zeros(size, size), DVector::zeros(size));
        let mut active = vec![(0, 1.0)];
        for (row, outcome) in features.rows().zip(outcomes) {
            active.truncate(1);
            for ((column, basis), (first, _)) in terms.iter().zip(&penalties) {
                let values = basis.at(row[*column]).into_iter().flatten();
                active.extend(
                    values
                        .filter(|&(_, b)| b != 0.0)
                        .map(|(k, b)| (first + k, b)),
                );
            }
            for &(j, b) in &active {
                moments[j] += b * outcome;
                for &(i, a) in &active {
                    gram[(i, j)] += a * b;
                }
            }
        }
        Self {
            gram,
            moments,
            sum_of_squares: outcomes.iter().map(|y| y * y).sum(),
            row_count: outcomes.len() as f64,
            penalties,
            inflation,
        }
    }

    /// Solves with the given weights, choosing each missing one in turn: first
    /// among whole powers of ten, then in ever finer steps.
    pub(super) fn solve_by_gcv(&self, fixed: &[Option<f64>]) -> Result<Solution> {
        let free: Vec<usize> = (0..fixed.len())
            .filter(|&term| fixed[term].is_none())
            .collect();
        let grid: Vec<f64> = (LOG_RANGE.0..=LOG_RANGE.1)
            .map(|power| 10_f64.powi(power))
            .collect();
        let (least, most) = (grid[0], grid[grid.len() - 1]);
        // Starting smooth makes the smoothest fit win when data are too few to score any.
        let start = fixed.iter().map(|weight| weight.unwrap_or(most)).collect();
        let mut best = self.solve(start).ok_or_else(|| Error::Numerical {
            what: "the additive model",
            problem: "the smoothing is too heavy for so few rows".to_owned(),
        })?;
        for _ in 0..MAX_SWEEPS {
            let before = best.smoothing.clone();
            for &term in &free {
                best = self.improve(best, term, &grid);
            }
            if best.smoothing == before {
                break;
            }
        }
        for factor in [0.5, 0.25, 0.125].map(|power| 10_f64.powf(power)) {
            for &term in &free {
                let weight = best.smoothing[term];
                let nearby = [weight / factor, weight * factor].map(|w| w.clamp(least, most));
                best = self.improve(best, term, &nearby);
            }
        }
        Ok(best)
    }

    fn improve(&self, best: Solution, term: usize, weights: &[f64]) -> Solution {
        let attempt = |&weight: &f64| {
            let mut smoothing = best.smoothing.clone();
            smoothing[term] = weight;
            self.solve(smoothing)
        };
        let attempts: Vec<Solution> = weights.par_iter().filter_map(attempt).collect();
        let better =
            |best: Solution, next: Solution| if next.score < best.score { next } else { best };
        attempts.into_iter().fold(best, better)
    }

    fn solve(&self, smoothing: Vec<f64>) -> Option<Solution> {
        let mut matrix = self.gram.clone();
        for ((first, penalty), &weight) in self.penalties.iter().zip(&smoothing) {
            let mut block = matrix.view_mut((*first, *first), penalty.shape());
            block += penalty * weight;
            // Any constant could move between a term and the intercept. This
            // makes the term's coefficients sum to 0, and changes no fitted value.
            block.add_scalar_mut(1.0);
            let ridge = RIDGE * self.row_count + 16.0 * f64::EPSILON * weight;
            block.set_diagonal(&block.diagonal().add_scalar(ridge));
        }
        let factor = matrix.cholesky()?;
        let coefficients = factor.solve(&self.moments);
        let degrees_of_freedom = factor.solve(&self.gram).trace();
        let explained = coefficients.dot(&(2.0 * &self.moments - &self.gram * &coefficients));
        let squared_error = (self.sum_of_squares - explained).max(0.0);
        let spare = self.row_count - self.inflation * degrees_of_freedom;
        let score = if spare > 0.0 {
            self.row_count * squared_error / (spare * spare)
        } else {
            f64::INFINITY
        };
        Some(Solution {
            smoothing,
            coefficients,
            degrees_of_freedom,
            score,
        })
    }
}
