//! A simple stochastic model of electricity consumption.
//!
//! A few measured years say little about the highest net load. A [`LoadModel`]
//! gives as many years as you need: a calendar profile in local time, times
//! random spells of high and low demand. Fit it to a series with
//! [`LoadParams`], or build it from a mean and a [`LoadShape`].
//!
//! The spells are independent of simulated wind and sun, so the model does not
//! know that cold spells tend to be calm. It has no public holidays and no trend.
//!
//! # Recipe: the load exceeded one hour a year
//!
//! ```
//! use vre_core::{Probability, Seed, Step, TimeAxis};
//! use vre_sim::load::LoadShape;
//! use vre_sim::variability::Summary;
//!
//! let model = LoadShape::new().with_time_zone("Europe/Helsinki").build(9_500.0)?;
//! let year = TimeAxis::year(2030, Step::HOUR)?;
//! let mut load_mw = Summary::new();
//! for run in 0..20 {
//!     load_mw.add(model.simulate(year, Seed::new(1).child(run))?.values())?;
//! }
//! let peak_mw = load_mw.quantile(Probability::new(1.0 - 1.0 / 8_760.0)?);
//! assert!(peak_mw > Some(14_000.0) && peak_mw < Some(18_000.0));
//! # Ok::<(), vre_sim::Error>(())
//! ```

mod calendar;
mod fit;
mod model;
mod noise;
mod shape;

pub use fit::LoadParams;
pub use model::LoadModel;
pub use shape::LoadShape;
