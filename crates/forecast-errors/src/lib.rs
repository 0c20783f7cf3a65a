//! Models of wind, solar and load forecast errors.
//!
//! # Recipe: how wrong can tomorrow's wind forecast be?
//!
//! ```
//! use forecast_errors::{ClusteredParams, SourceHistory, features};
//! use vre_core::{Cases, ConditionalModel, PredictiveDistribution, Probability, Series, Step};
//!
//! // A made-up year in which the error is up to 20 % of the forecast.
//! let hourly = |value: fn(f64) -> f64| {
//!     let values = (0..8_760).map(|hour| value(f64::from(hour))).collect();
//!     Series::starting_at("2023-01-01T00:00Z".parse().unwrap(), Step::HOUR, values)
//! };
//! let forecast_mw = hourly(|t| 500.0 + 400.0 * (t / 17.0).sin())?;
//! let measured_mw = forecast_mw.zip_with(&hourly(|t| 0.2 * (t * t).sin())?, |mw, e| mw * (1.0 + e))?;
//! let wind = SourceHistory::new(measured_mw, forecast_mw)?.with_capacity_mw(&hourly(|_| 1_000.0)?)?;
//!
//! let level = wind.forecast_pu()?;
//! let cases = Cases::new(&features::day_ahead(&level, &level)?, &wind.error_pu()?)?;
//! let model = ClusteredParams::new().with_cluster_count(40).fit(cases.features(), cases.outcomes())?;
//!
//! // At 85 % of capacity, steady, at the longest horizon:
//! let shortfall_pu = model.predict(&[0.85, 0.0, 1.0])?.quantile(Probability::new(0.05)?);
//! assert!((-0.22..-0.14).contains(&shortfall_pu));
//! # Ok::<(), forecast_errors::Error>(())
//! ```
//!
//! # Recipe: a model that keeps learning
//!
//! ```
//! use forecast_errors::{AdaptiveParams, SourceHistory, features};
//! use vre_core::{Cases, ConditionalModel, OnlineModel, PredictiveDistribution, Series, Step};
//!
//! // A made-up forecast that runs 30 MW low.
//! let start = "2023-01-01T00:00Z".parse()?;
//! let hourly = |values: Vec<f64>| Series::starting_at(start, Step::HOUR, values);
//! let measured_mw = (0..2_400).map(|hour| 530.0 + 50.0 * f64::from(hour * hour).sin());
//! let wind = SourceHistory::new(hourly(measured_mw.collect())?, hourly(vec![500.0; 2_400])?)?
//!     .with_capacity_mw(&hourly(vec![1_000.0; 2_400])?)?;
//! let (features, error_pu) = (features::adaptive(&wind)?, wind.error_pu()?);
//! let day = |day: usize| Cases::within(&features, &error_pu, 24 * day..24 * (day + 1));
//!
//! let mut model = AdaptiveParams::new().model()?;
//! for known in 0..98 {
//!     let cases = day(known)?;
//!     model.observe(cases.times(), cases.features(), cases.outcomes())?;
//! }
//! let tomorrow = model.predict_all(day(99)?.features())?;
//! assert!((tomorrow[12].mean() - 0.03).abs() < 0.015);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: simulate a weather-model forecast and sharpen it with measurements
//!
//! ```
//! use forecast_errors::{AdjustmentParams, ErrorProfile, TailDiagnostics, Vintage};
//! use vre_core::{Seed, Series, Step, stats};
//!
//! let swings = (0..20_000).map(f64::from).map(|t| 0.4 + 0.3 * (t / 40.0).sin() + 0.01 * (t * t).sin());
//! let wind_pu = Series::starting_at("2030-01-01T00:00Z".parse()?, Step::QUARTER_HOUR, swings.collect())?;
//! let weather_pu = ErrorProfile::onshore_wind().forecast_pu(&wind_pu, Vintage::HoursAhead(1.0), Seed::new(1))?;
//!
//! // Fit on the first quarter of the year, and score on the rest.
//! let (start, split, end) = (wind_pu.axis().start(), "2030-04-01T00:00Z".parse()?, wind_pu.axis().end());
//! let params = AdjustmentParams::new().with_lead_minutes(60);
//! let adjustment = params.fit(&wind_pu.window(start, split), &weather_pu.window(start, split))?;
//! let spread = |forecast_pu: &Series| -> forecast_errors::Result<f64> {
//!     let error_pu = wind_pu.zip_with(forecast_pu, |a, b| a - b)?.window(split, end);
//!     Ok(TailDiagnostics::new(&stats::omit_missing(error_pu.values()).0)?.std_dev)
//! };
//! let adjusted = spread(&adjustment.forecast(&wind_pu, &weather_pu)?)?;
//! assert!(adjusted < spread(&weather_pu)? && adjusted < spread(&params.persistence(&wind_pu)?)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What is here
//!
//! | To | Use |
//! |---|---|
//! | Get per-unit errors | [`SourceHistory`] |
//! | Leave out curtailed hours | [`Exclusions`] |
//! | Go to quarter-hours | [`quarter_hour_means`], [`synthetic_quarter_hour_forecast`] |
//! | Model errors as published | [`ClusteredParams`], [`KernelDensity`] |
//! | Follow a changing fleet | [`AdaptiveParams`], [`AdaptiveModel`], [`Tracker`], [`Calibrator`] |
//! | Simulate one fleet's or load's forecasts | [`ErrorProfile`], [`Vintage`] |
//! | Simulate forecasts at correlated sites | [`SimulationParams`], [`ForecastSite`] |
//! | Forecast minutes to hours ahead | [`AdjustmentParams`] |
//! | Compare tails with a normal distribution | [`TailDiagnostics`] |
//!
//! An error is measured minus forecast. The `serde` feature makes fitted
//! models serialisable; each carries a format version and is checked on loading.
//!
//! "Pesonen 2024" is a master's thesis on the development of Finland's balancing needs.
//! "The Flex4RES report" is that project's study of the variability and
//! uncertainty of Nordic and Baltic wind and solar generation up to 2050.

mod adaptive;
mod adjustment;
mod calendar;
mod clustered;
mod error;
mod exclusions;
pub mod features;
mod history;
mod kernel_density;
mod magnitude;
mod quarter_hours;
mod simulation;
mod tails;

pub use adaptive::{AdaptiveDistribution, AdaptiveModel, AdaptiveParams, Calibrator, Tracker};
pub use adjustment::{Adjustment, AdjustmentParams, Blend};
pub use clustered::{Assignment, ClusterSearch, ClusteredModel, ClusteredParams};
pub use error::{Error, Result};
pub use exclusions::{Excluded, Exclusions};
pub use history::SourceHistory;
pub use kernel_density::{KernelDensity, Spread};
pub use quarter_hours::{quarter_hour_means, synthetic_quarter_hour_forecast};
pub use simulation::{ErrorProfile, ForecastSite, SimulatedForecasts, SimulationParams, Vintage};
pub use tails::{TailDiagnostics, TailQuantile};
