//! The shared words of the toolkit: time axes and series, probabilities,
//! seeds, and the traits that join its crates.
//!
//! - A [`PredictiveDistribution`] has a `cdf` and a `quantile`. [`Sample`],
//!   [`QuantileSet`], [`Gridded`] and the continuous [`statrs`] distributions
//!   are all one, and scoring, bidding and reserve sizing accept any.
//! - A [`ConditionalModel`] turns features into such a distribution. An
//!   [`OnlineModel`] also learns from outcomes as they arrive.
//!
//! # Recipe: read an interval off an ensemble
//!
//! ```
//! use vre_core::{PredictiveDistribution, Probability, Sample};
//!
//! let ensemble = Sample::new(&[4.0, 1.0, 3.0, 2.0, 5.0])?;
//! assert_eq!(ensemble.quantile(Probability::new(0.9)?), 5.0);
//! assert_eq!(ensemble.cdf(2.5), 0.4);
//! # Ok::<(), vre_core::Error>(())
//! ```
//!
//! # Recipe: plug in a model of your own
//!
//! ```
//! use vre_core::statrs::distribution::Normal;
//! use vre_core::{ConditionalModel, Error, FnModel, PredictiveDistribution, Probability};
//!
//! // The error's spread grows with the forecast.
//! let model = FnModel::new(1, |features: &[f64]| {
//!     Normal::new(0.0, 20.0 + 0.1 * features[0]).map_err(Error::model)
//! });
//! let error_mw = model.predict(&[800.0])?;
//! assert!((error_mw.quantile(Probability::new(0.975)?) - 196.0).abs() < 0.01);
//! # Ok::<(), Error>(())
//! ```
//!
//! # Recipe: hourly means and energy from quarter-hours
//!
//! ```
//! use vre_core::{Series, Step};
//!
//! let start = "2024-01-01T00:00Z".parse()?;
//! let power_mw = Series::starting_at(start, Step::QUARTER_HOUR, vec![1.0, 2.0, 3.0, 6.0])?;
//! assert_eq!(power_mw.resample_mean(Step::HOUR)?.values(), [3.0]);
//! assert_eq!(power_mw.energy_mwh()?, 3.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Conventions
//!
//! Times are UTC, and a value belongs to the period that it starts. NaN means
//! missing and is never read as zero. An error is measured minus forecast.
//!
//! The `serde` feature makes the value types serialisable. Loading checks
//! what constructing checks.

mod cases;
pub mod check;
mod distribution;
mod error;
mod features;
mod location;
mod model;
mod moments;
pub mod normal;
mod probability;
mod progress;
mod seed;
mod series;
pub mod stats;
mod time;

pub use cases::Cases;
pub use distribution::{Gridded, PredictiveDistribution, QuantileSet, Sample, Scaled};
pub use error::{Error, Result};
pub use features::Features;
pub use jiff::{self, Timestamp};
pub use location::Location;
pub use model::{ConditionalModel, FnModel, OnlineModel};
pub use moments::Moments;
pub use probability::Probability;
pub use progress::Progress;
pub use seed::{Seed, SeededRng};
pub use series::Series;
pub use statrs;
pub use time::{Step, TimeAxis};
