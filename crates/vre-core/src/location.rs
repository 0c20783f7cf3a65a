//! Places on the Earth.

use crate::{Result, check};

/// The mean radius of the Earth.
const EARTH_RADIUS_KM: f64 = 6_371.008_8;

/// A place on the Earth, at sea level unless an elevation is given.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored"))]
pub struct Location {
    latitude_deg: f64,
    longitude_deg: f64,
    elevation_m: f64,
}

impl Location {
    /// North and east are positive.
    ///
    /// # Errors
    /// A latitude outside ±90° or a longitude outside ±180°.
    pub fn new(latitude_deg: f64, longitude_deg: f64) -> Result<Self> {
        Ok(Self {
            latitude_deg: check::within("latitude_deg", latitude_deg, -90.0, 90.0)?,
            longitude_deg: check::within("longitude_deg", longitude_deg, -180.0, 180.0)?,
            elevation_m: 0.0,
        })
    }

    /// Sets the height of the ground above sea level.
    ///
    /// # Errors
    /// An elevation outside −500 to 9,000 m.
    pub fn with_elevation_m(self, elevation_m: f64) -> Result<Self> {
        Ok(Self {
            elevation_m: check::within("elevation_m", elevation_m, -500.0, 9_000.0)?,
            ..self
        })
    }

    /// Degrees north of the equator.
    pub const fn latitude_deg(&self) -> f64 {
        self.latitude_deg
    }

    /// Degrees east of Greenwich.
    pub const fn longitude_deg(&self) -> f64 {
        self.longitude_deg
    }

    /// The height of the ground above sea level.
    pub const fn elevation_m(&self) -> f64 {
        self.elevation_m
    }

    /// The great-circle distance on a sphere of the Earth's mean radius, by the haversine formula.
    pub fn distance_km(&self, other: &Self) -> f64 {
        let haversine = |angle_deg: f64| (angle_deg.to_radians() / 2.0).sin().powi(2);
        let narrowing =
            self.latitude_deg.to_radians().cos() * other.latitude_deg.to_radians().cos();
        let total = haversine(other.latitude_deg - self.latitude_deg)
            + narrowing * haversine(other.longitude_deg - self.longitude_deg);
        2.0 * EARTH_RADIUS_KM * total.sqrt().min(1.0).asin()
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Stored {
    latitude_deg: f64,
    longitude_deg: f64,
    #[serde(default)]
    elevation_m: f64,
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Location {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        Self::new(stored.latitude_deg, stored.longitude_deg)?.with_elevation_m(stored.elevation_m)
    }
}
