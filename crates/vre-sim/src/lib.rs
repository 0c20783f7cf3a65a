//! Simulates weather, wind and PV power at any site, and measures variability.

mod error;
pub mod fluctuation;
pub mod load;
pub mod pv;
pub mod variability;
pub mod wind;

pub use error::{Error, Result};
