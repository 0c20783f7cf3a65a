//! Wind fluctuations within the hour.
//!
//! Hourly means hide the swings that balancing must follow. [`Fluctuations`]
//! takes hourly wind speeds down to 15 or 5 minutes: it draws a smooth curve
//! through them, adds random fluctuations, and keeps every hourly mean.
//! Convert the result with a [`TurbineModel`](crate::wind::TurbineModel).
//!
//! # Recipe: five-minute offshore wind
//!
//! ```
//! use vre_core::{Seed, Series, Step};
//! use vre_sim::fluctuation::FluctuationParams;
//!
//! let hourly = Series::starting_at("2030-01-01T00:00Z".parse()?, Step::HOUR, vec![8.0, 11.0, 9.0])?;
//! let offshore = FluctuationParams::offshore().build()?;
//! let fine = offshore.downscale(&hourly, Step::FIVE_MINUTES, Seed::new(1))?;
//! assert_eq!(fine.len(), 36);
//! assert!((fine.resample_mean(Step::HOUR)?.values()[1] - 11.0).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod model;
mod params;
mod spline;

pub use model::Fluctuations;
pub use params::FluctuationParams;
