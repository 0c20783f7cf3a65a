//! From wind speed to wind power.
//!
//! 1. Bring speeds to hub height with a [`Shear`]. [`Air`] gives the density
//!    there, and the heights of a weather model's levels.
//! 2. Take a [`PowerCurve`] from a manufacturer's table, from a
//!    [`SpecificRating`] or from observations.
//! 3. Make it a farm's or an area's: [`PowerCurve::smoothed`],
//!    [`PowerCurve::with_wake_deficit`], [`PowerCurve::mixed`], [`StormShutdown`].
//! 4. Convert with the methods of [`TurbineModel`], which a model of your own can implement.
//!
//! "Rasku et al." is *Impact of 15-day energy forecasts on the hydro-thermal
//! scheduling of a future Nordic power system*.
//!
//! # Recipe: a farm's output from measured wind
//!
//! ```
//! use vre_sim::wind::{PowerCurve, Shear, Smoothing, TurbineModel};
//!
//! let turbine = PowerCurve::from_table(&[3.0, 8.0, 12.0], &[0.0, 1_500.0, 3_000.0], 25.0)?;
//! let farm = turbine.with_wake_deficit(0.05)?.smoothed(Smoothing::default());
//!
//! let at_hub_ms = Shear::power_law(0.2)?.speeds_ms(&[0.5, f64::NAN, 10.0], 10.0, 140.0)?;
//! let power_pu = farm.power_pu(&at_hub_ms)?;
//! assert!(power_pu[0] < 0.01 && power_pu[1].is_nan() && power_pu[2] > 0.99);
//! # Ok::<(), vre_sim::Error>(())
//! ```

mod air;
mod curve;
mod farm;
mod shear;
mod simplex;
mod smoothing;
mod smoothing_fit;
mod specific_rating;
mod storm;
mod turbine;
mod zero_turbulence;

pub use air::{Air, STANDARD_AIR_DENSITY_KGM3, standard_air_speeds_ms};
pub use curve::PowerCurve;
pub use shear::{Shear, WindAtHeight};
pub use smoothing::Smoothing;
pub use smoothing_fit::SmoothingParams;
pub use specific_rating::SpecificRating;
pub use storm::StormShutdown;
pub use turbine::TurbineModel;
