//! Verifies probabilistic forecasts: proper scores, calibration and significance.

mod crps;
mod error;
mod input;
mod point;
mod quadrature;
mod quantile;

pub use crps::distribution::{crps, crps_gridded, crps_sample};
pub use crps::ensemble::crps_ensemble;
pub use error::{Error, Result};
pub use point::{bias, mae, rmse};
pub use quantile::quantile_score;
