//! Simulates weather, wind and PV power at any site, and measures variability.
//!
//! # Recipe: a year of wind and PV in Finland
//!
//! ```
//! use vre_core::{Seed, Step, TimeAxis};
//! use vre_sim::fleet::{Fleet, PvSite, WindSite};
//! use vre_sim::pv::{PvSystem};
//! use vre_core::Location;
//! use vre_sim::weather::{WeatherModel, Weibull};
//! use vre_sim::wind::PowerCurve;
//!
//! let (vaasa, oulu) = (Location::new(63.1, 21.6)?, Location::new(65.0, 25.5)?);
//! let hub_height_wind = Weibull::new(8.0, 2.3)?; // from a wind atlas
//! let fleet = Fleet::new()
//!     .with_wind([
//!         WindSite::new(vaasa, 300.0, hub_height_wind, PowerCurve::default())?,
//!         WindSite::new(oulu, 200.0, hub_height_wind, PowerCurve::default())?,
//!     ])
//!     .with_pv([PvSite::new(vaasa, 100.0, PvSystem::rooftops(vaasa))?]);
//!
//! let simulator = fleet.simulator(&WeatherModel::nordic(), TimeAxis::year(2030, Step::HOUR)?)?;
//! let year = simulator.run(Seed::new(1))?;
//! let full_load_hours = year.pv_mw.energy_mwh()? / fleet.pv_capacity_mw();
//! assert!((600.0..1_000.0).contains(&full_load_hours));
//! # Ok::<(), vre_sim::Error>(())
//! ```
//!
//! # Recipe: rare ramps, from many years on all cores
//!
//! ```
//! # use vre_core::{Probability, Seed, Step, TimeAxis};
//! # use vre_sim::fleet::{Fleet, MonteCarlo, WindSite};
//! # use vre_sim::weather::{WeatherModel, Weibull};
//! # use vre_sim::{wind::PowerCurve};
//! # use vre_core::Location;
//! # let (at, wind) = (Location::new(63.1, 21.6)?, Weibull::new(8.0, 2.3)?);
//! # let fleet = Fleet::new().with_wind([WindSite::new(at, 300.0, wind, PowerCurve::default())?]);
//! let year = TimeAxis::year(2030, Step::HOUR)?;
//! let simulator = fleet.simulator(&WeatherModel::nordic(), year)?.tabulated()?;
//! let summary = MonteCarlo::new(50)?.with_seed(Seed::new(7)).summarise(&simulator)?;
//!
//! let drop_mw = summary.total_mw.ramps().quantile(Probability::new(0.001)?);
//! assert!(drop_mw < Some(-50.0));
//!
//! // Or work out a figure of your own for each year.
//! let energy_mwh = MonteCarlo::new(10)?
//!     .map(|seed| Ok::<_, vre_sim::Error>(simulator.run(seed)?.total_mw.energy_mwh()?))?;
//! assert_eq!(energy_mwh.len(), 10);
//! # Ok::<(), vre_sim::Error>(())
//! ```
//!
//! # Other tasks
//!
//! | Task | Module |
//! |---|---|
//! | Fit the weather on your own stations, or simulate wind speed and irradiance alone | [`weather`] |
//! | Simulate fleets, once or as a Monte Carlo study | [`fleet`] |
//! | Convert wind speeds to power, or plug in a turbine model | [`wind`] |
//! | Convert irradiance to power, or plug in a panel model | [`pv`] |
//! | Measure spread, ramps, correlation, spells and net load | [`variability`] |
//! | Go from hourly wind to 15 or 5 minutes | [`fluctuation`] |
//! | Simulate consumption | [`load`] |
//!
//! # Conventions
//!
//! Times are UTC, and a value belongs to the period that it starts. NaN means missing and is
//! never read as zero. A name ends in its unit, where `_pu` is a share of capacity. A seed fixes
//! a result on any number of threads.
//!
//! The `serde` feature stores fitted models and summaries, each with a format version: for
//! example, `serde_json::to_string(&model)`. Loading checks what constructing checks.

mod error;
pub mod fleet;
pub mod fluctuation;
pub mod load;
pub mod pv;
pub mod variability;
pub mod weather;
pub mod wind;

pub use error::{Error, Result};
