//! Simulates weather, wind and PV power at any site, and measures variability.

mod error;
pub mod pv;
pub mod wind;

pub use error::{Error, Result};
