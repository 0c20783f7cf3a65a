//! Ordinary least squares over a stream of cases.

use nalgebra::{DMatrix, DVector};

use crate::{Error, Result};

/// Directions with a smaller share of the largest eigenvalue are rounding noise.
const NEGLIGIBLE: f64 = 1e-12;

/// The coefficients that best predict an outcome from `width` regressors.
///
/// `case` fills in the regressors of an index and returns its outcome. A case
/// with a gap is left out. Where regressors repeat each other, the result is
/// the solution of least norm.
pub(super) fn regress(
    width: usize,
    indices: impl Iterator<Item = usize>,
    case: impl Fn(usize, &mut [f64]) -> f64,
) -> Result<Vec<f64>> {
    let mut gram = DMatrix::zeros(width, width);
    let mut moments = DVector::zeros(width);
    let mut row = vec![0.0; width];
    let mut found = 0;
    for index in indices {
        let outcome = case(index, &mut row);
        if outcome.is_nan() || row.iter().any(|value| value.is_nan()) {
            continue;
        }
        found += 1;
        let columns = gram.as_mut_slice().chunks_exact_mut(width);
        for ((column, moment), a) in columns.zip(moments.as_mut_slice()).zip(&row) {
            *moment += a * outcome;
            for (sum, b) in column.iter_mut().zip(&row) {
                *sum += a * b;
            }
        }
    }
    if found < 2 * width {
        return Err(Error::TooFewCases {
            purpose: "fitting an adjustment",
            needed: 2 * width,
            found,
        });
    }
    solve(gram, &moments).ok_or_else(|| Error::Numerical {
        method: "least squares",
        cause: "the normal equations have no finite solution".to_owned(),
    })
}

fn solve(gram: DMatrix<f64>, moments: &DVector<f64>) -> Option<Vec<f64>> {
    if !gram.iter().all(|sum| sum.is_finite()) {
        return None;
    }
    let eigen = gram.try_symmetric_eigen(f64::EPSILON, 10_000)?;
    let least = NEGLIGIBLE * eigen.eigenvalues.max();
    let along = eigen.eigenvectors.tr_mul(moments);
    let scaled = along.zip_map(&eigen.eigenvalues, |moment, value| {
        if value > least { moment / value } else { 0.0 }
    });
    let solution = eigen.eigenvectors * scaled;
    let finite = solution.iter().all(|value| value.is_finite());
    finite.then(|| solution.as_slice().to_vec())
}
