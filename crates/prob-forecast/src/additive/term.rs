//! The terms that a user asks for.

use vre_core::{Features, Result, check};

use super::basis::Basis;
use crate::validate;

/// The most coefficients in a model.
pub(super) const MAX_COEFFICIENTS: usize = 1000;

/// Beyond this, a penalty drowns the data in rounding.
const MAX_SMOOTHING: f64 = 1e9;

/// One effect of an [`AdditiveModel`](crate::AdditiveModel): a function of one feature.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Term {
    pub(super) column: usize,
    pub(super) smoothing: Option<f64>,
    shape: Shape,
    basis_count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Smooth,
    Cyclic { period: f64 },
    Factor,
}

impl Term {
    /// Cubic B-splines on even knots over the training range, continued as a
    /// straight line outside it. The penalty is the sum of squared second
    /// differences of the coefficients, so heavy smoothing leaves a line.
    pub const fn smooth(column: usize) -> Self {
        Self::new(column, Shape::Smooth)
    }

    /// As [`Self::smooth`], but splines and differences wrap round from
    /// `period` to 0, so heavy smoothing leaves a constant.
    pub const fn cyclic(column: usize, period: f64) -> Self {
        Self::new(column, Shape::Cyclic { period })
    }

    /// A constant for each value that the feature takes in training; any other
    /// value is an error. The penalty is the sum of their squares.
    pub const fn factor(column: usize) -> Self {
        Self::new(column, Shape::Factor)
    }

    const fn new(column: usize, shape: Shape) -> Self {
        Self {
            column,
            smoothing: None,
            shape,
            basis_count: 20,
        }
    }

    /// The number of splines, at least 4. The default, 20, is that of
    /// Rasku et al. and of pyGAM. A factor ignores it.
    pub const fn with_basis_count(mut self, basis_count: usize) -> Self {
        self.basis_count = basis_count;
        self
    }

    /// Fixes the weight λ of the penalty, from 0 to 10⁹; it is pyGAM's `lam`.
    /// By default generalised cross-validation chooses it.
    pub const fn with_smoothing(mut self, smoothing: f64) -> Self {
        self.smoothing = Some(smoothing);
        self
    }

    /// The basis of this term for a training set with at least one row.
    pub(super) fn basis(&self, features: &Features) -> Result<Basis> {
        validate::column("the column of a term", self.column, features.column_count())?;
        check::within(
            "smoothing",
            self.smoothing.unwrap_or(0.0),
            0.0,
            MAX_SMOOTHING,
        )?;
        let mut levels: Vec<f64> = features.rows().map(|row| row[self.column]).collect();
        levels.sort_unstable_by(f64::total_cmp);
        levels.dedup();
        let count = self.basis_count;
        let basis = match self.shape {
            Shape::Smooth => Basis::Smooth {
                start: levels[0],
                end: levels[levels.len() - 1],
                count,
            },
            Shape::Cyclic { period } => Basis::Cyclic { period, count },
            Shape::Factor => Basis::Factor { levels },
        };
        basis.check().map(|()| basis)
    }
}
