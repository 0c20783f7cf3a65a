//! Turns distributions of forecast errors into balancing reserve needs, and backtests them.
//!
//! # Recipe: reserves for one hour
//!
//! ```
//! use reserve_sizing::{Reliability, size};
//! use vre_core::Scaled;
//! use vre_core::statrs::distribution::Normal;
//!
//! // Errors are measured minus forecast. Extra load is a deficit, so it enters negated.
//! let wind = Scaled::new(Normal::new(20.0, 300.0)?, 1.0)?;
//! let load = Scaled::new(Normal::new(50.0, 100.0)?, -1.0)?;
//! let need = size(&[wind, load], Reliability::new(0.97)?)?;
//! assert_eq!((need.up_mw.round(), need.down_mw.round()), (716.0, 656.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: backtest a model of your own
//!
//! ```
//! use reserve_sizing::{Backtest, Convolved, Source};
//! use vre_core::{Cases, FnModel, Sample, Scaled, Series, Step};
//!
//! // A made-up year in which the error grows with the forecast.
//! let hourly = |value: fn(f64) -> f64| {
//!     let values = (0..8_760).map(|hour| value(f64::from(hour))).collect();
//!     Series::starting_at("2023-01-01T00:00Z".parse().unwrap(), Step::HOUR, values)
//! };
//! let forecast_pu = hourly(|t| 0.5 + 0.4 * (t / 17.0).sin())?;
//! let error_pu = forecast_pu.zip_with(&hourly(|t| 0.1 * (t * t).sin())?, |pu, share| pu * share)?;
//! let imbalance_mw = error_pu.map(|pu| 2_000.0 * pu)?;
//! let wind = Source::generation("wind", error_pu, hourly(|_| 2_000.0)?, vec![forecast_pu])?;
//!
//! // The model: past errors as shares of the forecast, times today's forecast.
//! let method = Convolved::new(vec![wind], |_: &Source, past: &Cases| {
//!     let cases = past.outcomes().iter().zip(past.features().rows());
//!     let shares = Sample::new(&cases.map(|(error, row)| error / row[0]).collect::<Vec<_>>())?;
//!     Ok(FnModel::new(1, move |row: &[f64]| Scaled::new(shares.clone(), row[0])))
//! });
//! let backtest = Backtest::new("2023-12-01T00:00Z".parse()?, "2024-01-01T00:00Z".parse()?);
//! assert!(backtest.run(method, &imbalance_mw)?.summary()?.coverage > 0.95);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What is here
//!
//! | To | Use |
//! |---|---|
//! | Size from independent errors | [`size`], [`Convolution`] |
//! | Size a year of hours at once | [`Catalogue`] |
//! | Split a source between day-ahead and one-hour errors, or improve its forecasts | [`Exposure`] |
//! | Size from errors that depend on each other | [`JointSample`] |
//! | Add forced outages | [`Outage`], [`outage_table`] |
//! | Cover the largest single fault | [`ReferenceIncident`] |
//! | Net imbalances between zones | [`Netting`] |
//! | Hold needs over procurement blocks | [`Blocks`] |
//! | Find each source's share of a need | [`contributions`], [`Catalogue::contributions`], [`JointSample::contributions`] |
//! | Compare methods on a history | [`Backtest`] with [`StaticRule`], [`Convolved`], [`Online`] or your own [`Method`] |
//!
//! A positive imbalance is a surplus and needs downward reserve. Needs are
//! never negative. No operator's dimensioning rule is claimed to be met.
//!
//! "Pesonen 2024" is a master's thesis on the development of Finland's balancing needs.

mod backtest;
mod blocks;
mod contribution;
mod convolution;
mod error;
mod exposure;
mod incident;
mod joint;
mod need;
mod netting;
mod outage;

pub use backtest::{
    Backtest, Convolved, Day, DirectionSummary, Method, Online, Outcome, Sizes, Source, StaticRule,
    Summary,
};
pub use blocks::Blocks;
pub use contribution::{Contribution, contributions};
pub use convolution::{Catalogue, Convolution, size};
pub use error::{Error, Result};
pub use exposure::{Exposure, Horizon};
pub use incident::{Combination, ReferenceIncident};
pub use joint::JointSample;
pub use need::{Direction, Need, Reliability};
pub use netting::Netting;
pub use outage::{Outage, outage_table};
