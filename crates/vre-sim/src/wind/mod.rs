//! From wind speed to wind power.

mod curve;
mod specific_rating;
mod turbine;

pub use curve::PowerCurve;
pub use specific_rating::{STANDARD_AIR_DENSITY_KGM3, SpecificRating};
pub use turbine::TurbineModel;
