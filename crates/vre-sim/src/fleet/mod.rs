//! Fleets of wind and PV sites, simulated to MW, once or thousands of times.
//!
//! A [`Fleet`] lists [`WindSite`]s and [`PvSite`]s. With a
//! [`WeatherModel`](crate::weather::WeatherModel) and an hourly axis it becomes a
//! [`FleetSimulator`], whose runs [`MonteCarlo`] spreads over all cores. The
//! [crate page](crate) has recipes.

mod conversion;
mod monte_carlo;
mod simulator;
mod sites;
mod summary;
mod tables;

pub use monte_carlo::MonteCarlo;
pub use simulator::{FleetRun, FleetSimulator, SiteRun};
pub use sites::{Fleet, PvSite, WindSite};
pub use summary::FleetSummary;
