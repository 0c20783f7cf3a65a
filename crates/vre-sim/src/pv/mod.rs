//! From sunlight to PV power.
//!
//! | Step | For one instant | For a series |
//! |---|---|---|
//! | The sun | [`SunPosition::at`] | [`Ephemeris`], then a [`SunTrack`] for each site |
//! | Clear sky | [`clear_sky`] | [`SunTrack::clear_sky_ghi_wm2`] |
//! | Direct and diffuse parts | [`Irradiance`] | [`PvSystem`] |
//! | Light on the panel | [`Transposition`] | [`PvSystem`] |
//! | Module temperature and power | [`Faiman`], [`Huld`] | [`PvSystem`] |
//! | Losses and inverter | | [`PvSystem`] |
//!
//! A [`PanelModel`] of your own can stand wherever a [`PvSystem`] does. Snow,
//! shading by surroundings and tracking are not modelled.
//!
//! "Ekström et al." is *A Statistical Model for Hourly Large-Scale Wind and
//! Photovoltaic Generation in New Locations*. For "Rasku et al." see [`wind`](crate::wind).
//!
//! # Recipe: convert measured weather
//!
//! ```
//! use vre_core::{Step, TimeAxis};
//! use vre_sim::pv::{Ephemeris, Orientation, PanelModel, PvSystem, PvWeather};
//! use vre_core::Location;
//!
//! let axis = TimeAxis::new("2024-06-21T09:00Z".parse()?, Step::HOUR, 3)?;
//! let sun = Ephemeris::new(axis)?.track(Location::new(60.2, 25.0)?);
//! let weather = PvWeather::new(&[760.0, f64::NAN, 240.0], &[19.0, 20.0, 18.0])?;
//!
//! let system = PvSystem::new(Orientation::new(30.0, 180.0)?).with_inverter_limit_pu(0.7)?;
//! let power_pu = system.power_pu(&sun, &weather)?;
//! assert_eq!(power_pu[0], 0.7); // clipped
//! assert!(power_pu[1].is_nan()); // missing stays missing
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod atmosphere;
mod chain;
mod clear_sky;
mod ephemeris;
mod irradiance;
mod module;
mod orientation;
mod panel;
mod sun;
mod system;

pub use clear_sky::{LinkeTurbidity, clear_sky};
pub use ephemeris::{Ephemeris, SunTrack};
pub use irradiance::{Irradiance, Transposition};
pub use module::{Faiman, Huld};
pub use orientation::Orientation;
pub use panel::{PanelModel, PvWeather};
pub use sun::SunPosition;
pub use system::PvSystem;
