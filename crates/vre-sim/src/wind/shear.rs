//! How wind speed grows with height.

use vre_core::check;

use super::turbine::check_speeds;
use crate::Result;

/// The exponent of neutral air over open land.
const NEUTRAL_EXPONENT: f64 = 1.0 / 7.0;
const EXPONENT_LIMITS: (f64, f64) = (-1.0, 2.0);

/// A wind speed and its height above the ground.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WindAtHeight {
    speed_ms: f64,
    height_m: f64,
}

impl WindAtHeight {
    /// A measured or modelled wind.
    ///
    /// # Errors
    /// A speed that is negative or missing, or a height outside 0.1 to 5,000 m.
    pub fn new(speed_ms: f64, height_m: f64) -> Result<Self> {
        Ok(Self {
            speed_ms: check::non_negative("speed_ms", speed_ms)?,
            height_m: check_height("height_m", height_m)?,
        })
    }
}

/// A wind profile. The default is the power law with exponent 1/7, of neutral air over open land.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shear(Profile);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Profile {
    PowerLaw { exponent: f64 },
    Logarithmic { roughness_length_m: f64 },
}

impl Default for Shear {
    fn default() -> Self {
        Self(Profile::PowerLaw {
            exponent: NEUTRAL_EXPONENT,
        })
    }
}

impl Shear {
    /// Speed in proportion to height to the power `exponent` (Rasku et al., eq. 5).
    ///
    /// # Errors
    /// An exponent outside −1 to 2.
    pub fn power_law(exponent: f64) -> Result<Self> {
        let exponent = check::within("exponent", exponent, EXPONENT_LIMITS.0, EXPONENT_LIMITS.1)?;
        Ok(Self(Profile::PowerLaw { exponent }))
    }

    /// The power law through the winds at two heights: α = ln(w₁ / w₂) / ln(h₁ / h₂) (eq. 6).
    ///
    /// Near calm the ratio means little: α is kept from −1 to 2, and is 1/7 if either speed is 0.
    ///
    /// # Errors
    /// Equal heights.
    pub fn through(first: WindAtHeight, second: WindAtHeight) -> Result<Self> {
        let rise = (first.height_m / second.height_m).ln();
        check::positive("the distance between the heights", rise.abs())?;
        if first.speed_ms == 0.0 || second.speed_ms == 0.0 {
            return Ok(Self::default());
        }
        let exponent = (first.speed_ms / second.speed_ms).ln() / rise;
        Self::power_law(exponent.clamp(EXPONENT_LIMITS.0, EXPONENT_LIMITS.1))
    }

    /// Speed in proportion to ln(height / roughness length).
    ///
    /// # Errors
    /// A roughness length outside 10⁻⁶ to 10 m.
    pub fn logarithmic(roughness_length_m: f64) -> Result<Self> {
        check::within("roughness_length_m", roughness_length_m, 1e-6, 10.0)?;
        Ok(Self(Profile::Logarithmic { roughness_length_m }))
    }

    /// The exponent, if this is a power law.
    pub const fn exponent(&self) -> Option<f64> {
        match self.0 {
            Profile::PowerLaw { exponent } => Some(exponent),
            Profile::Logarithmic { .. } => None,
        }
    }

    /// The speed at `to_m` over that at `from_m`. It also scales a Weibull distribution.
    ///
    /// # Errors
    /// A height outside 0.1 to 5,000 m, or not above the roughness length.
    pub fn speed_ratio(&self, from_m: f64, to_m: f64) -> Result<f64> {
        let (from_m, to_m) = (check_height("from_m", from_m)?, check_height("to_m", to_m)?);
        match self.0 {
            Profile::PowerLaw { exponent } => Ok((to_m / from_m).powf(exponent)),
            Profile::Logarithmic { roughness_length_m } => {
                let clearance_m = from_m.min(to_m) - roughness_length_m;
                check::positive("the height above the roughness length", clearance_m)?;
                Ok((to_m / roughness_length_m).ln() / (from_m / roughness_length_m).ln())
            }
        }
    }

    /// Moves speeds from one height to another. Missing speeds stay missing.
    ///
    /// # Errors
    /// A speed that is negative or infinite, and as [`Self::speed_ratio`].
    pub fn speeds_ms(&self, wind_speed_ms: &[f64], from_m: f64, to_m: f64) -> Result<Vec<f64>> {
        check_speeds("wind_speed_ms", wind_speed_ms)?;
        let ratio = self.speed_ratio(from_m, to_m)?;
        Ok(wind_speed_ms.iter().map(|speed| speed * ratio).collect())
    }
}

fn check_height(argument: &'static str, height_m: f64) -> vre_core::Result<f64> {
    check::within(argument, height_m, 0.1, 5e3)
}
