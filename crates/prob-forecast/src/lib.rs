//! Probabilistic forecasts of wind power, PV power and demand.
//!
//! Each model has settings (`...Params`) whose `fit` gives an immutable
//! [`ConditionalModel`](vre_core::ConditionalModel): features in, a predictive
//! distribution out.
//!
//! # Recipe: quantiles of wind power from forecast wind speed
//!
//! ```
//! use prob_forecast::QuantileForestParams;
//! use vre_core::{ConditionalModel, Features, PredictiveDistribution, Probability};
//!
//! // A made-up history, in which the wind is up to 2 m/s off its forecast.
//! let forecast_ms: Vec<f64> = (0..1000).map(|i| f64::from(i) * 0.015).collect();
//! let power = |(i, ms): (i32, &f64)| ((ms + f64::from(i % 5 - 2) - 3.0) / 9.0).clamp(0.0, 1.0);
//! let power_pu: Vec<f64> = (0..).zip(&forecast_ms).map(power).collect();
//!
//! let features = Features::from_columns(&[forecast_ms])?;
//! let forest = QuantileForestParams::new().with_tree_count(100).fit(&features, &power_pu)?;
//!
//! let at_7_5_ms = forest.predict(&[7.5])?;
//! assert!((at_7_5_ms.quantile(Probability::HALF) - 0.5).abs() < 0.05);
//!
//! // Many cases at once, in parallel.
//! let tomorrow = Features::from_columns(&[[0.5, 7.5, 14.8]])?;
//! let percentiles = forest.predict_quantiles(&tomorrow, &Probability::evenly_spaced(99))?;
//! assert_eq!(percentiles[2].quantile(Probability::HALF), 1.0);
//! # Ok::<(), prob_forecast::Error>(())
//! ```
//!
//! # Recipe: choose settings, then calibrate a forest for each lead time
//!
//! ```
//! use prob_forecast::{
//!     CalibratedForestParams, GridSearch, PerLeadParams, QuantileForestParams,
//!     QuantileRegressionParams,
//! };
//! use vre_core::{ConditionalModel, Features};
//!
//! # let rows: Vec<_> = (0..600).map(|i| [f64::from(24 + i % 2), f64::from(i * 37 % 150) / 10.0]).collect();
//! # let power_pu: Vec<_> = (0..).zip(&rows).map(|(i, row)| (row[1] + f64::from(i % 7)) / 21.0).collect();
//! // Rows in time order: lead time in hours, and forecast wind speed.
//! let features = Features::from_rows(&rows)?;
//!
//! let forest = QuantileForestParams::new().with_tree_count(30);
//! let candidates = [10, 200].map(|size| forest.clone().with_min_leaf_size(size));
//! let search = GridSearch::new().run(&candidates, &features, &power_pu, QuantileForestParams::fit)?;
//! assert_eq!(search.best_index, 0);
//!
//! let calibrated = CalibratedForestParams::new()
//!     .with_forest(search.best)
//!     .with_regression(QuantileRegressionParams::new().with_bounds(0.0, 1.0));
//! let model = PerLeadParams::new(0).fit(&features, &power_pu, |x, y| calibrated.fit(x, y))?;
//! assert_eq!(model.predict(&[25.0, 8.0])?.values().len(), 19);
//! # Ok::<(), prob_forecast::Error>(())
//! ```
//!
//! # Recipe: scenarios for a whole day
//!
//! ```
//! use prob_forecast::{GaussianCopula, ScenarioGenerator};
//! use vre_core::{Probability, QuantileSet, Seed};
//!
//! let hour = QuantileSet::new(&Probability::evenly_spaced(3), &[0.2, 0.3, 0.5])?;
//! let day = vec![hour.with_bounds(0.0, 1.0)?; 24];
//!
//! // Errors whose correlation falls to 1/e in six hours.
//! let paths = GaussianCopula::exponential(24, 6.0)?.scenarios(&day, 100, Seed::new(1))?;
//! assert_eq!((paths.len(), paths[0].len()), (100, 24));
//! # Ok::<(), prob_forecast::Error>(())
//! ```
//!
//! # Recipe: correct an ensemble, and reduce it to three weighted paths
//!
//! ```
//! use prob_forecast::{BiasCorrectionParams, EnsembleForecast, QuantileReduction};
//! use vre_core::Timestamp;
//!
//! // Past forecasts whose median was too high by a tenth of the lead time.
//! let issued: Timestamp = "2024-01-01T00:00Z".parse()?;
//! let forecast = |lead_hours: f64| {
//!     let members = [9.0, 10.0, 11.0].map(|ms| ms + 0.1 * lead_hours);
//!     EnsembleForecast::new(issued, lead_hours, &members)
//! };
//! let past = (0..48).map(|lead| forecast(f64::from(lead))).collect::<Result<Vec<_>, _>>()?;
//! let correction = BiasCorrectionParams::new().with_lower_bound(0.0).fit(&past, &[10.0; 48])?;
//!
//! let steps = [correction.correct(&forecast(12.0)?)?, correction.correct(&forecast(36.0)?)?];
//! let paths = QuantileReduction::new().reduce(&steps)?;
//! assert_eq!(paths[1].weight, 0.6);
//! assert!((paths[1].values[1] - 10.0).abs() < 1e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: electricity demand from temperature
//!
//! ```
//! use prob_forecast::{DemandKind, DemandParams};
//! use vre_core::{Series, Step};
//!
//! # let degc = (0..1400).map(|hour| -10.0 * (f64::from(hour) / 37.0).sin()).collect();
//! let temperature_degc = Series::starting_at("2024-01-01T00:00Z".parse()?, Step::HOUR, degc)?;
//! let load_mw = temperature_degc.map(|degc| 9000.0 - 100.0 * degc)?;
//! let model = DemandParams::new(DemandKind::Electricity)
//!     .with_time_zone("Europe/Helsinki")
//!     .fit(&temperature_degc, &load_mw)?;
//!
//! let cold = Series::starting_at("2025-01-15T08:00Z".parse()?, Step::HOUR, vec![-8.0])?;
//! assert!((model.demand_mw(&cold)?.values()[0] - 9800.0).abs() < 1.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What is here
//!
//! | Task | Start at |
//! |---|---|
//! | Prepare a park's data | [`CleaningRules`], [`deaccumulate_irradiance`] |
//! | Forecast quantiles | [`QuantileForest`], [`QuantileRegression`], [`CalibratedForest`] |
//! | Split by lead time, choose settings | [`PerLead`], [`GridSearch`] |
//! | Compare with a baseline | [`Climatology`], [`Persistence`], [`PointForest`] |
//! | Draw paths through time | [`GaussianCopula`], [`SchaakeShuffle`] |
//! | Fit smooth effects | [`AdditiveModel`] |
//! | Prepare a weather ensemble for scheduling | [`BiasCorrection`], [`QuantileReduction`] |
//! | Turn temperature into demand | [`DemandModel`] |
//!
//! The `serde` feature makes fitted models serialisable, with a format
//! version. Loading checks what fitting checks. For a JSON copy to predict the
//! very same numbers, turn on the `float_roundtrip` feature of `serde_json`.
//!
//! # Sources
//!
//! - Lindberg, Lingfors, Arnqvist, van der Meer and Munkhammar, *Day-ahead
//!   probabilistic forecasting at a co-located wind and solar power park in
//!   Sweden: Trading and forecast verification*.
//! - Rasku et al., *Impact of 15-day energy forecasts on the hydro-thermal
//!   scheduling of a future Nordic power system*.

mod additive;
mod baselines;
mod bounds;
mod calibrated;
mod cleaning;
mod demand;
mod ensemble;
mod error;
mod forest;
mod irradiance;
mod per_lead;
mod progress;
mod regression;
mod scenarios;
mod search;
mod simd;
#[cfg(feature = "serde")]
mod storage;
mod validate;

pub use additive::{AdditiveModel, AdditiveModelParams, Term};
pub use baselines::{
    Climatology, ClimatologyParams, Persistence, PersistenceParams, PointForest, PointForestParams,
};
pub use calibrated::{CalibratedForest, CalibratedForestParams, CalibrationSet};
pub use cleaning::{CleanedPark, CleaningRules, PlantRecord};
pub use demand::{DemandKind, DemandModel, DemandParams};
pub use ensemble::{
    BiasCorrection, BiasCorrectionParams, EnsembleForecast, QuantilePath, QuantileReduction,
};
pub use error::{Error, Result};
pub use forest::{QuantileForest, QuantileForestParams, Sampling};
pub use irradiance::deaccumulate_irradiance;
pub use per_lead::{PerLead, PerLeadParams};
pub use regression::{QuantileRegression, QuantileRegressionParams};
pub use scenarios::{GaussianCopula, GaussianCopulaParams, ScenarioGenerator, SchaakeShuffle};
pub use search::{GridSearch, SearchResult};
