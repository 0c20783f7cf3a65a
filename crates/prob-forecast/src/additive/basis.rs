//! The basis functions of a term, and their penalty.

use nalgebra::DMatrix;
use vre_core::{Result, check};

use super::term::MAX_COEFFICIENTS;
use crate::validate;

/// The basis functions that are not 0 at some point: index and value.
pub(super) type Active = [(usize, f64); 4];

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub(super) enum Basis {
    Smooth { start: f64, end: f64, count: usize },
    Cyclic { period: f64, count: usize },
    Factor { levels: Vec<f64> },
}

impl Basis {
    pub(super) fn check(&self) -> Result<()> {
        match self {
            Self::Smooth { start, end, .. } => {
                check::non_negative("the range of a term", end - start)?
            }
            Self::Cyclic { period, .. } => check::positive("period", *period)?,
            Self::Factor { levels } => {
                check::strictly_ascending("levels", levels)?;
                return validate::count(
                    "the levels of a factor",
                    levels.len(),
                    1,
                    MAX_COEFFICIENTS,
                );
            }
        };
        validate::count("basis_count", self.len(), 4, MAX_COEFFICIENTS)
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Smooth { count, .. } | Self::Cyclic { count, .. } => *count,
            Self::Factor { levels } => levels.len(),
        }
    }

    /// `None` for a value that is not a level of a factor.
    pub(super) fn at(&self, x: f64) -> Option<Active> {
        match *self {
            Self::Smooth { start, end, count } => {
                let intervals = (count - 3) as f64;
                // A feature that was constant in training has no effect.
                let share = if end > start {
                    (x - start) / (end - start)
                } else {
                    0.5
                };
                let position = share * intervals;
                let first = position.floor().clamp(0.0, intervals - 1.0);
                let values = cubic_splines(position - first);
                Some(std::array::from_fn(|k| (first as usize + k, values[k])))
            }
            Self::Cyclic { period, count } => {
                let position = x.rem_euclid(period) / period * count as f64;
                let values = cubic_splines(position.fract());
                Some(std::array::from_fn(|k| {
                    ((position as usize + k) % count, values[k])
                }))
            }
            Self::Factor { ref levels } => {
                let index = levels.partition_point(|&level| level < x);
                (levels.get(index) == Some(&x))
                    .then(|| [1.0, 0.0, 0.0, 0.0].map(|value| (index, value)))
            }
        }
    }

    /// The matrix P of the penalty βᵀPβ.
    pub(super) fn penalty(&self) -> DMatrix<f64> {
        let count = self.len();
        let difference_count = match self {
            Self::Smooth { .. } => count - 2,
            Self::Cyclic { .. } => count,
            Self::Factor { .. } => return DMatrix::identity(count, count),
        };
        let mut differences = DMatrix::zeros(difference_count, count);
        for row in 0..difference_count {
            for (offset, weight) in [1.0, -2.0, 1.0].into_iter().enumerate() {
                differences[(row, (row + offset) % count)] = weight;
            }
        }
        differences.tr_mul(&differences)
    }
}

/// The four uniform cubic B-splines over the interval from 0 to 1, continued
/// along their tangents outside it.
fn cubic_splines(position: f64) -> [f64; 4] {
    let t = position.clamp(0.0, 1.0);
    let inner = |u: f64| 2.0 / 3.0 - u * u * (1.0 - u / 2.0);
    let inner_slope = |u: f64| u * (1.5 * u - 2.0);
    let u = 1.0 - t;
    let values = [u.powi(3) / 6.0, inner(t), inner(u), t.powi(3) / 6.0];
    let slopes = [-u * u / 2.0, inner_slope(t), -inner_slope(u), t * t / 2.0];
    std::array::from_fn(|k| values[k] + slopes[k] * (position - t))
}
