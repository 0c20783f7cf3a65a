//! Least squares and matrix factors.

use nalgebra::{DMatrix, DVector};

/// Σ xᵢ yᵢ, with enough partial sums to vectorise.
pub(super) fn dot(x: &[f64], y: &[f64]) -> f64 {
    let ((x_chunks, x_rest), (y_chunks, y_rest)) = (x.as_chunks::<8>(), y.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in x_chunks.iter().zip(y_chunks) {
        for lane in 0..8 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + x_rest.iter().zip(y_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// The normal equations of a weighted linear regression.
#[derive(Clone, Debug)]
pub(super) struct LeastSquares {
    gram: Vec<f64>,
    moments: Vec<f64>,
    target_squares: f64,
    pub(super) rows: usize,
}

/// An ordinary least-squares estimate.
#[derive(Debug)]
pub(super) struct Estimate {
    pub(super) coefficients: Vec<f64>,
    pub(super) standard_errors: Vec<f64>,
}

impl LeastSquares {
    pub(super) fn new(unknowns: usize) -> Self {
        Self {
            gram: vec![0.0; unknowns * unknowns],
            moments: vec![0.0; unknowns],
            target_squares: 0.0,
            rows: 0,
        }
    }

    /// Adds a row, unless some of it is missing.
    pub(super) fn add(&mut self, regressors: &[f64], target: f64, weight: f64) {
        if target.is_nan() || regressors.iter().any(|x| x.is_nan()) {
            return;
        }
        let gram_rows = self.gram.chunks_exact_mut(regressors.len());
        for ((row, moment), x) in gram_rows.zip(&mut self.moments).zip(regressors) {
            *moment += weight * x * target;
            for (entry, other) in row.iter_mut().zip(regressors) {
                *entry += weight * x * other;
            }
        }
        self.target_squares += weight * target * target;
        self.rows += 1;
    }

    /// `None` with too few rows or collinear regressors.
    pub(super) fn solve(&self) -> Option<Estimate> {
        let unknowns = self.moments.len();
        let freedom = self.rows.checked_sub(unknowns).filter(|&n| n > 0)?;
        let gram = DMatrix::from_row_slice(unknowns, unknowns, &self.gram);
        let inverse = gram.clone().cholesky()?.inverse();
        let inflation = |i: usize| inverse[(i, i)] * gram[(i, i)];
        if !(0..unknowns).all(|i| inflation(i) < 1e12) {
            return None;
        }
        let solution = &inverse * DVector::from_column_slice(&self.moments);
        let explained = dot(solution.as_slice(), &self.moments);
        let variance = (self.target_squares - explained).max(0.0) / freedom as f64;
        let errors = (0..unknowns).map(|i| (variance * inverse[(i, i)]).sqrt());
        Some(Estimate {
            coefficients: solution.as_slice().to_vec(),
            standard_errors: errors.collect(),
        })
    }

    /// The solution with each unknown inside its `(low, high)`, which must include 0, by
    /// coordinate descent. A positive `ridge` makes it unique.
    pub(super) fn solve_within(&self, bounds: &[(f64, f64)], ridge: f64) -> Vec<f64> {
        const MOST_SWEEPS: usize = 20_000;
        let mut solution = vec![0.0; bounds.len()];
        for _ in 0..MOST_SWEEPS {
            let mut largest_move: f64 = 0.0;
            for (i, row) in self.gram.chunks_exact(bounds.len()).enumerate() {
                let pull = self.moments[i] - dot(row, &solution) - ridge * solution[i];
                let moved = (solution[i] + pull / (row[i] + ridge)).clamp(bounds[i].0, bounds[i].1);
                largest_move = largest_move.max((moved - solution[i]).abs());
                solution[i] = moved;
            }
            if largest_move < 1e-9 {
                break;
            }
        }
        solution
    }
}

/// What was done to an innovation covariance that was not positive definite.
///
/// Distance curves fitted one by one need not fit together. The negative eigenvalues of the
/// correlation matrix are then raised to zero and its diagonal scaled back to 1, so every
/// site keeps its variance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Repair {
    /// How many eigenvalues of the correlation matrix were negative.
    pub negative_eigenvalues: usize,
    /// The lowest of them.
    pub smallest_eigenvalue: f64,
    /// The largest change to any correlation.
    pub largest_change: f64,
}

/// The lower Cholesky factor of a correlation matrix, repaired if need be. Sites at one spot
/// make the matrix singular, which is no fault. `None` if no repair is found.
pub(super) fn factor(correlation: &DMatrix<f64>) -> Option<(DMatrix<f64>, Option<Repair>)> {
    let size = correlation.nrows();
    let cholesky = |matrix: &DMatrix<f64>| {
        let definite = matrix + DMatrix::identity(size, size) * 1e-10;
        definite.cholesky().map(|found| found.unpack())
    };
    if let Some(lower) = cholesky(correlation) {
        return Some((lower, None));
    }
    let mut eigen = correlation.clone().try_symmetric_eigen(1e-14, 100 * size)?;
    let negative_eigenvalues = eigen.eigenvalues.iter().filter(|&&x| x < 0.0).count();
    let smallest_eigenvalue = eigen.eigenvalues.min();
    eigen.eigenvalues.apply(|value| *value = value.max(1e-8));
    let raised = eigen.recompose();
    let rescaled = |i, j| raised[(i, j)] / (raised[(i, i)] * raised[(j, j)]).sqrt();
    let repaired = DMatrix::from_fn(size, size, rescaled);
    let repair = Repair {
        negative_eigenvalues,
        smallest_eigenvalue,
        largest_change: (&repaired - correlation).amax(),
    };
    Some((cholesky(&repaired)?, Some(repair)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impossible_correlation_is_repaired_and_reported() {
        // Three variables with correlation −0.8 have the eigenvalue 1 − 2 × 0.8, and the
        // lowest correlation that three can share is −0.5.
        let impossible = DMatrix::from_fn(3, 3, |i, j| if i == j { 1.0 } else { -0.8 });
        let (lower, repair) = factor(&impossible).unwrap();
        let (repaired, repair) = (&lower * lower.transpose(), repair.unwrap());
        assert_eq!(repair.negative_eigenvalues, 1);
        assert!((repair.smallest_eigenvalue + 0.6).abs() < 1e-9);
        assert!((repair.largest_change - 0.3).abs() < 1e-6);
        assert!((repaired[(0, 1)] + 0.5).abs() < 1e-6 && (repaired[(2, 2)] - 1.0).abs() < 1e-6);
    }
}
