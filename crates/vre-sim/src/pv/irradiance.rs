//! The parts of sunlight, and how much of them falls on a tilted plane.

use vre_core::check;

use super::sun::dot;
use super::{Orientation, SunPosition};
use crate::Result;

/// Pyranometers read a little below zero at night. Values beyond these limits
/// are codes for missing data, or in other units.
pub(super) const IRRADIANCE_LIMITS_WM2: (f64, f64) = (-50.0, 3_000.0);
/// cos 87°. A lower sun gives no beam, since the division by cos z would amplify every error.
const LEAST_COS_ZENITH_OF_BEAM: f64 = 0.052_335_956_242_943_966;

/// Global, direct and diffuse irradiance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Irradiance {
    /// All light on a horizontal plane.
    pub ghi_wm2: f64,
    /// The beam, on a plane that faces the sun.
    pub dni_wm2: f64,
    /// The light of the sky alone, on a horizontal plane.
    pub dhi_wm2: f64,
}

impl Irradiance {
    /// Three known parts. Readings just below zero count as zero.
    ///
    /// # Errors
    /// A part that is missing or outside −50 to 3,000 W/m².
    pub fn new(ghi_wm2: f64, dni_wm2: f64, dhi_wm2: f64) -> Result<Self> {
        Ok(Self {
            ghi_wm2: reading("ghi_wm2", ghi_wm2)?,
            dni_wm2: reading("dni_wm2", dni_wm2)?,
            dhi_wm2: reading("dhi_wm2", dhi_wm2)?,
        })
    }

    /// Splits global irradiance by the correlation of Erbs, Klein and Duffie (1982).
    ///
    /// With the clearness k = GHI / (I₀ max(cos z, 0.065)), the diffuse share is
    /// 1 − 0.09 k up to k = 0.22, a quartic up to 0.8, and 0.165 beyond. The beam
    /// is then limited as in [`Self::from_diffuse`].
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn from_global(sun: &SunPosition, ghi_wm2: f64) -> Result<Self> {
        let ghi_wm2 = reading("ghi_wm2", ghi_wm2)?;
        Ok(Self::close(sun, ghi_wm2, erbs_diffuse_wm2(sun, ghi_wm2)))
    }

    /// Finds the beam from global and diffuse irradiance: DNI = (GHI − DHI) / cos z.
    ///
    /// There is no beam within 3° of the horizon or below it, and never more
    /// than above the atmosphere. Whatever is not beam counts as diffuse.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn from_diffuse(sun: &SunPosition, ghi_wm2: f64, dhi_wm2: f64) -> Result<Self> {
        let (ghi_wm2, dhi_wm2) = (reading("ghi_wm2", ghi_wm2)?, reading("dhi_wm2", dhi_wm2)?);
        Ok(Self::close(sun, ghi_wm2, dhi_wm2))
    }

    #[inline(always)]
    pub(super) fn close(sun: &SunPosition, ghi_wm2: f64, dhi_wm2: f64) -> Self {
        let up = sun.cos_zenith();
        let beam = at_most(
            at_least((ghi_wm2 - dhi_wm2) / up, 0.0),
            sun.extraterrestrial_wm2,
        );
        let dni_wm2 = if up < LEAST_COS_ZENITH_OF_BEAM {
            0.0
        } else {
            beam
        };
        Self {
            ghi_wm2,
            dni_wm2,
            dhi_wm2: ghi_wm2 - dni_wm2 * up,
        }
    }
}

fn reading(argument: &'static str, value_wm2: f64) -> Result<f64> {
    let (low, high) = IRRADIANCE_LIMITS_WM2;
    Ok(check::within(argument, value_wm2, low, high)?.max(0.0))
}

#[inline(always)]
pub(super) fn erbs_diffuse_wm2(sun: &SunPosition, ghi_wm2: f64) -> f64 {
    let k = ghi_wm2 / (sun.extraterrestrial_wm2 * at_least(sun.cos_zenith(), 0.065));
    let partly_cloudy = 0.951_1 + k * (-0.160_4 + k * (4.388 + k * (-16.638 + k * 12.336)));
    let share = if k > 0.22 {
        partly_cloudy
    } else {
        1.0 - 0.09 * k
    };
    ghi_wm2 * if k > 0.8 { 0.165 } else { share }
}

/// How the light of the sky is spread, which decides how much of it a tilted plane gets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transposition {
    /// Evenly over the sky.
    Isotropic,
    /// The share DNI / I₀ comes from the sun's direction and the rest evenly (Hay and Davies 1980).
    #[default]
    HayDavies,
}

impl Transposition {
    /// The irradiance on a tilted plane, over ground that reflects the share `albedo`:
    ///
    /// DNI cos θ + DHI (A cos θ / cos z + (1 − A)(1 + cos β) / 2) + albedo · GHI (1 − cos β) / 2,
    ///
    /// for the angle of incidence θ, the tilt β, and the share A of the sky's
    /// light that comes from the sun's direction. A sun that is behind the
    /// plane or below the horizon adds no beam.
    ///
    /// # Errors
    /// An albedo outside 0 to 1.
    pub fn plane_irradiance_wm2(
        self,
        sun: &SunPosition,
        light: &Irradiance,
        orientation: Orientation,
        albedo: f64,
    ) -> Result<f64> {
        let albedo = check::within("albedo", albedo, 0.0, 1.0)?;
        Ok(self
            .sources(sun, light, albedo)
            .on(sun.direction, orientation.normal()))
    }

    #[inline(always)]
    pub(super) fn sources(self, sun: &SunPosition, light: &Irradiance, albedo: f64) -> Sources {
        let dni_wm2 = if sun.cos_zenith() > 0.0 {
            light.dni_wm2
        } else {
            0.0
        };
        let around_sun_wm2 = match self {
            Self::Isotropic => 0.0,
            Self::HayDavies => light.dhi_wm2 * at_most(dni_wm2 / sun.extraterrestrial_wm2, 1.0),
        };
        Sources {
            // The floor is cos 89°.
            sun_wm2: dni_wm2 + around_sun_wm2 / at_least(sun.cos_zenith(), 0.017_45),
            sky_wm2: light.dhi_wm2 - around_sun_wm2,
            ground_wm2: albedo * light.ghi_wm2,
        }
    }
}

/// What a plane would get from each source if it faced that source.
pub(super) struct Sources {
    pub(super) sun_wm2: f64,
    pub(super) sky_wm2: f64,
    pub(super) ground_wm2: f64,
}

impl Sources {
    #[inline(always)]
    pub(super) fn on(&self, to_sun: [f64; 3], normal: [f64; 3]) -> f64 {
        let sky_view = 0.5 * (1.0 + normal[2]);
        self.sun_wm2 * at_least(dot(to_sun, normal), 0.0)
            + self.sky_wm2 * sky_view
            + self.ground_wm2 * (1.0 - sky_view)
    }
}

/// Unlike `f64::max`, keeps a missing `value` missing.
#[inline(always)]
pub(super) fn at_least(value: f64, floor: f64) -> f64 {
    if value < floor { floor } else { value }
}

/// Unlike `f64::min`, keeps a missing `value` missing.
#[inline(always)]
pub(super) fn at_most(value: f64, ceiling: f64) -> f64 {
    if value > ceiling { ceiling } else { value }
}
