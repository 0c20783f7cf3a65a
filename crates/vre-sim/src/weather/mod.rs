//! Hourly wind speed and sunlight at any coordinates, correlated in time and space.
//!
//! The model follows Ekström, Koivisto, Mellin, Millar and Lehtonen, *A Statistical Model for
//! Hourly Large-Scale Wind and Photovoltaic Generation in New Locations*. At each site a normal
//! score, made of a monthly diurnal mean and a random anomaly, is mapped to the site's margin: a
//! [`Weibull`] distribution of wind speed, or a [`SolarMargin`] of the clear-sky index. The
//! anomalies follow one of two [`Structure`]s, and every fit holds both.
//!
//! | Task | Use |
//! |---|---|
//! | Start without data | [`WeatherModel::nordic`] |
//! | Fit on [`Station`]s | [`WeatherParams::fit`] |
//! | Check a fit's assumptions | [`Diagnostics::of`] |
//! | Simulate [`WeatherSite`]s | [`WeatherModel::simulator`] |
//! | Simulate power | [`Fleet`](crate::fleet::Fleet) |
//!
//! # Accuracy on real stations
//!
//! At Finnish and Dutch stations left out of the fit, the multiscale structure gets the spread
//! and the ramps of a fleet about right, where the paper's overstates ramps by half or more.
//! Correlation depends on distance alone, so it misses for unusually sheltered or coastal masts.
//! The manual's validation page has the figures.
//!
//! # Recipe: fit on stations, and simulate one that was left out
//!
//! ```
//! use vre_core::{Seed, Step, TimeAxis, stats};
//! use vre_core::Location;
//! use vre_sim::weather::{Station, WeatherModel, WeatherParams, WeatherSite, Weibull};
//!
//! let axis = TimeAxis::year(2023, Step::HOUR)?;
//! // Simulated series stand in for measurements here.
//! let (mut sites, weibull) = (Vec::new(), Weibull::new(8.0, 2.2)?);
//! for latitude_deg in [61.0, 62.0, 63.5, 65.0] {
//!     sites.push(WeatherSite::wind(Location::new(latitude_deg, 25.0)?, weibull));
//! }
//! let measured = WeatherModel::nordic().simulator(&sites, axis)?.run(Seed::new(1))?;
//! let mut stations: Vec<Station> = (sites.iter().zip(measured))
//!     .map(|(site, speeds)| Station::new("mast", site.location()).with_wind_speed_ms(speeds))
//!     .collect();
//!
//! let left_out = stations.remove(1).wind_site()?; // its coordinates and margin, nothing else
//! let model = WeatherParams::new().fit(&stations)?;
//! let simulated = model.simulator(&[left_out], axis)?.run(Seed::new(2))?;
//! assert!((stats::mean(simulated[0].values())? - weibull.mean_ms()).abs() < 1.0);
//! # Ok::<(), vre_sim::Error>(())
//! ```

mod algebra;
mod autoregression;
mod checks;
mod climate;
mod cycle;
mod diagnostics;
mod engine;
mod margin;
mod model;
mod multiscale;
mod nordic;
mod paper;
mod params;
mod record;
mod simulator;
mod site;
mod station;

pub use algebra::Repair;
pub use checks::{TestOutcome, augmented_dickey_fuller, ljung_box, partial_autocorrelation};
pub use diagnostics::{Diagnostics, PairCorrelation, SeriesDiagnostics};
pub(crate) use engine::{BATCH, Lookup, split};
pub use margin::{SolarMargin, Weibull};
pub use model::{Structure, WeatherModel};
pub use paper::Autoregression;
pub use params::WeatherParams;
pub use simulator::WeatherSimulator;
pub(crate) use simulator::{Scores, Sky};
pub use site::{Variable, WeatherSite};
pub use station::Station;
