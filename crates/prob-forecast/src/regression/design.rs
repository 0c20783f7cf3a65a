//! An orthonormal basis of the regressors, which takes the sting out of collinearity.

use nalgebra::DMatrix;
use vre_core::Features;

use super::kernels::{add_scaled, dot, orthogonalise};
use crate::validate::safe_scale;

/// A vector counts as a combination of earlier ones if less than this share of it is new.
const DEPENDENT: f64 = 1e-10;

/// Rows whose products are summed while they are in the cache.
const BLOCK: usize = 1024;

/// The factors QR of some vectors, built by Gram-Schmidt.
#[derive(Default)]
pub(super) struct Factors {
    pub(super) basis: Vec<Vec<f64>>,
    /// Each accepted vector in terms of the basis up to its own direction.
    pub(super) triangle: Vec<Vec<f64>>,
}

impl Factors {
    /// Accepts `vector` if it is independent of those before it.
    pub(super) fn push(&mut self, mut vector: Vec<f64>) -> bool {
        let length = dot(&vector, &vector).sqrt();
        let mut parts = orthogonalise(&mut vector, &self.basis);
        let new = dot(&vector, &vector).sqrt();
        let independent = new > DEPENDENT * length;
        if independent {
            vector.iter_mut().for_each(|value| *value /= new);
            parts.push(new);
            self.basis.push(vector);
            self.triangle.push(parts);
        }
        independent
    }
}

/// The intercept and the independent features, as orthonormal columns Q.
pub(super) struct Design {
    factors: Factors,
    /// For each column of Q, the coefficient it belongs to and that regressor's scale.
    sources: Vec<(usize, f64)>,
    coefficient_count: usize,
}

impl Design {
    pub(super) fn new(features: &Features) -> Self {
        let intercept = std::iter::once(vec![1.0; features.row_count()]);
        let columns = (0..features.column_count()).filter_map(|index| features.column(index));
        let (mut factors, mut sources) = (Factors::default(), Vec::new());
        for (index, mut column) in intercept.chain(columns).enumerate() {
            let scale = safe_scale(&column);
            column.iter_mut().for_each(|value| *value /= scale);
            if factors.push(column) {
                sources.push((index, scale));
            }
        }
        Self {
            factors,
            sources,
            coefficient_count: features.column_count() + 1,
        }
    }

    pub(super) fn columns(&self) -> &[Vec<f64>] {
        &self.factors.basis
    }

    /// Turns coefficients of Q into the intercept and the features' slopes.
    pub(super) fn original_coefficients(&self, mut rotated: Vec<f64>) -> Vec<f64> {
        let mut coefficients = vec![0.0; self.coefficient_count];
        for (k, parts) in self.factors.triangle.iter().enumerate().rev() {
            let value = rotated[k] / parts[k];
            add_scaled(&mut rotated[..k], -value, parts);
            let (index, scale) = self.sources[k];
            coefficients[index] = value / scale;
        }
        coefficients
    }

    /// Subtracts Qβ from `target`.
    #[inline(always)]
    pub(super) fn subtract_fit(&self, target: &mut [f64], coefficients: &[f64]) {
        for (column, coefficient) in self.columns().iter().zip(coefficients) {
            add_scaled(target, -coefficient, column);
        }
    }

    /// Qᵀv.
    #[inline(always)]
    pub(super) fn project(&self, vector: &[f64]) -> Vec<f64> {
        let mut parts = Vec::with_capacity(self.columns().len());
        for column in self.columns() {
            parts.push(dot(column, vector));
        }
        parts
    }

    /// The lower triangle of Qᵀ diag(weights) Q.
    #[inline(always)]
    pub(super) fn weighted_gram(&self, weights: &[f64]) -> DMatrix<f64> {
        let columns = self.columns();
        let mut gram = DMatrix::zeros(columns.len(), columns.len());
        let mut buffer = [0.0; BLOCK];
        for (block, weights) in weights.chunks(BLOCK).enumerate() {
            let rows = block * BLOCK..block * BLOCK + weights.len();
            let weighted = &mut buffer[..weights.len()];
            for (i, column) in columns.iter().enumerate() {
                for ((out, weight), x) in
                    weighted.iter_mut().zip(weights).zip(&column[rows.clone()])
                {
                    *out = weight * x;
                }
                for (j, other) in columns[..=i].iter().enumerate() {
                    gram[(i, j)] += dot(weighted, &other[rows.clone()]);
                }
            }
        }
        gram
    }
}
