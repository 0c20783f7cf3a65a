//! Weather ensembles: removing their bias, and reducing them to a few paths.

mod bias;
mod reduction;

pub use bias::{BiasCorrection, BiasCorrectionParams, EnsembleForecast};
pub use reduction::{QuantilePath, QuantileReduction};
