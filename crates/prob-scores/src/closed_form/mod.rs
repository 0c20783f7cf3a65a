//! The CRPS of parametric distributions in closed form.
//!
//! A scale of 0 is a point mass everywhere.

mod bounded;
pub(crate) mod logistic;
pub(crate) mod normal;
