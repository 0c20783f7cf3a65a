//! Simple forecasts that a good model must beat.

mod climatology;
mod persistence;
mod point_forest;

pub use climatology::{Climatology, ClimatologyParams};
pub use persistence::{Persistence, PersistenceParams};
pub use point_forest::{PointForest, PointForestParams};
