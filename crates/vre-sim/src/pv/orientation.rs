//! Which way panels face.

use vre_core::{Location, check};

use crate::Result;

/// The tilt and compass bearing of a plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orientation {
    tilt_deg: f64,
    azimuth_deg: f64,
}

/// Gauss–Hermite nodes and weights for a standard normal variable.
const TILT_NODES: [(f64, f64); 3] = [
    (-1.732_050_807_568_877, 1.0 / 6.0),
    (0.0, 2.0 / 3.0),
    (1.732_050_807_568_877, 1.0 / 6.0),
];
/// Azimuths lie at even steps out to three standard deviations. Shading puts a
/// kink in the output against azimuth, which even steps follow better than Gaussian nodes.
const AZIMUTH_STEPS_EACH_SIDE: i32 = 4;
const AZIMUTH_STEP_SD: f64 = 0.75;

impl Orientation {
    /// A tilt of 0° is flat and 90° a wall. An azimuth of 90° faces east and 180° south.
    ///
    /// # Errors
    /// A tilt outside 0 to 180° or an azimuth outside 0 to 360°.
    pub fn new(tilt_deg: f64, azimuth_deg: f64) -> Result<Self> {
        Ok(Self {
            tilt_deg: check::within("tilt_deg", tilt_deg, 0.0, 180.0)?,
            azimuth_deg: check::within("azimuth_deg", azimuth_deg, 0.0, 360.0)?,
        })
    }

    /// South at 45°, as in the case study of Ekström et al.
    pub(super) const SOUTH_45: Self = Self {
        tilt_deg: 45.0,
        azimuth_deg: 180.0,
    };

    /// The angle from the horizontal.
    pub const fn tilt_deg(&self) -> f64 {
        self.tilt_deg
    }

    /// The compass bearing that the plane faces.
    pub const fn azimuth_deg(&self) -> f64 {
        self.azimuth_deg
    }

    /// The orientations of a region's rooftop panels, with shares that sum to 1.
    ///
    /// The tilt is normal with mean 0.78 × latitude − 9.06° and standard
    /// deviation 15°, and the azimuth normal about the equator's direction with
    /// standard deviation 40° (Pfenninger and Staffell 2016, as given by Rasku et
    /// al., eqs. 8 and 9). The result is a quadrature rule of 27 points, not a
    /// random draw. The fit is European: towards the tropics the mean tilt is held at 0.
    pub fn rooftops(location: Location) -> Vec<(Self, f64)> {
        let latitude_deg = location.latitude_deg();
        let mean_tilt_deg = (0.78 * latitude_deg.abs() - 9.06).max(0.0);
        let equator_deg = if latitude_deg < 0.0 { 0.0 } else { 180.0 };
        let azimuth_nodes = (-AZIMUTH_STEPS_EACH_SIDE..=AZIMUTH_STEPS_EACH_SIDE)
            .map(|step| f64::from(step) * AZIMUTH_STEP_SD)
            .map(|z| (z, vre_core::normal::pdf(z)));
        let total: f64 = azimuth_nodes.clone().map(|(_, density)| density).sum();

        let mut shares = Vec::new();
        for (tilt_z, weight) in TILT_NODES {
            let tilt_deg = mean_tilt_deg + 15.0 * tilt_z;
            // A negative tilt leans the other way.
            let facing_deg = equator_deg + if tilt_deg < 0.0 { 180.0 } else { 0.0 };
            shares.extend(azimuth_nodes.clone().map(|(z, density)| {
                let orientation = Self {
                    tilt_deg: tilt_deg.abs(),
                    azimuth_deg: (facing_deg + 40.0 * z).rem_euclid(360.0),
                };
                (orientation, weight * density / total)
            }));
        }
        shares
    }

    /// The unit vector out of the plane: east, north, up.
    pub(super) fn normal(&self) -> [f64; 3] {
        let (lean, up) = self.tilt_deg.to_radians().sin_cos();
        let (east, north) = self.azimuth_deg.to_radians().sin_cos();
        [lean * east, lean * north, up]
    }
}
