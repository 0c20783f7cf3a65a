//! Irradiance under a cloudless sky.

use vre_core::{Location, check};

use super::atmosphere::{air_mass, relative_pressure};
use super::{Irradiance, SunPosition};
use crate::Result;

/// How hazy a cloudless sky is in each month: the number of clean, dry
/// atmospheres that would dim the beam as much. About 2 is very clear, 6 polluted.
///
/// The default is the mean of nine Nordic places from Copenhagen to Tromsø in
/// the SoDa climatology, as distributed with pvlib: 2 in winter to 3.4 in August.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "[f64; 12]", into = "[f64; 12]"))]
pub struct LinkeTurbidity([f64; 12]);

impl Default for LinkeTurbidity {
    fn default() -> Self {
        Self([
            2.4, 2.03, 2.29, 2.58, 2.85, 3.19, 3.28, 3.51, 3.22, 2.7, 2.26, 2.04,
        ])
    }
}

impl LinkeTurbidity {
    /// One factor for each month, from January.
    ///
    /// # Errors
    /// A factor outside 0.5 to 15.
    pub fn new(monthly: [f64; 12]) -> Result<Self> {
        check::each("linke_turbidity", &monthly, check_factor)?;
        Ok(Self(monthly))
    }

    /// The same factor all year.
    ///
    /// # Errors
    /// A factor outside 0.5 to 15.
    pub fn constant(factor: f64) -> Result<Self> {
        Ok(Self([check_factor("linke_turbidity", factor)?; 12]))
    }

    /// The factors, from January.
    pub const fn monthly(&self) -> [f64; 12] {
        self.0
    }
}

impl TryFrom<[f64; 12]> for LinkeTurbidity {
    type Error = crate::Error;

    fn try_from(monthly: [f64; 12]) -> Result<Self> {
        Self::new(monthly)
    }
}

impl From<LinkeTurbidity> for [f64; 12] {
    fn from(turbidity: LinkeTurbidity) -> Self {
        turbidity.0
    }
}

fn check_factor(argument: &'static str, factor: f64) -> vre_core::Result<f64> {
    check::within(argument, factor, 0.5, 15.0)
}

/// The clear sky of Ineichen and Perez (2002), in the form that pvlib uses by default.
///
/// GHI = c₁ I₀ cos z · exp(−c₂ m (f₁ + f₂ (T − 1))), where I₀ is the irradiance
/// above the atmosphere, z the zenith angle, m the air mass of Kasten and Young
/// (1989), T the turbidity, and c₁, c₂, f₁ and f₂ depend on the site's elevation.
/// All parts are 0 while the sun is below the horizon.
///
/// # Errors
/// A turbidity outside 0.5 to 15.
pub fn clear_sky(
    sun: &SunPosition,
    location: Location,
    linke_turbidity: f64,
) -> Result<Irradiance> {
    let sky = Ineichen::new(location, check_factor("linke_turbidity", linke_turbidity)?);
    if sun.cos_zenith() <= 0.0 {
        return Irradiance::new(0.0, 0.0, 0.0);
    }
    let air_mass = air_mass(sun.zenith_deg());
    let ghi_wm2 = sky.ghi_wm2(sun, air_mass);
    let dni_wm2 = sky
        .dni_wm2(sun, air_mass)
        .min(sky.largest_beam_share * ghi_wm2 / sun.cos_zenith());
    Ok(Irradiance {
        ghi_wm2,
        dni_wm2,
        dhi_wm2: ghi_wm2 - dni_wm2 * sun.cos_zenith(),
    })
}

/// The model's terms for one site and turbidity. Depths are per unit of sea-level air mass.
pub(super) struct Ineichen {
    global_scale: f64,
    global_depth: f64,
    beam_scale: f64,
    beam_depth: f64,
    largest_beam_share: f64,
}

impl Ineichen {
    pub(super) fn new(location: Location, turbidity: f64) -> Self {
        let (height_m, pressure) = (location.elevation_m(), relative_pressure(location));
        let (air, haze) = ((-height_m / 8_000.0).exp(), (-height_m / 1_250.0).exp());
        let least_diffuse = (0.1 - 0.2 * (-turbidity).exp()) / (0.1 + 0.882 / air);
        Self {
            global_scale: 0.868 + 5.09e-5 * height_m,
            global_depth: pressure
                * (0.038_7 + 3.92e-5 * height_m)
                * (air + haze * (turbidity - 1.0)),
            beam_scale: 0.664 + 0.163 / air,
            beam_depth: pressure * 0.09 * (turbidity - 1.0),
            largest_beam_share: (1.0 - least_diffuse).min(1.0),
        }
    }

    #[inline]
    pub(super) fn ghi_wm2(&self, sun: &SunPosition, air_mass: f64) -> f64 {
        let above_wm2 = sun.extraterrestrial_wm2 * sun.cos_zenith();
        self.global_scale * above_wm2 * (-self.global_depth * air_mass).exp()
    }

    fn dni_wm2(&self, sun: &SunPosition, air_mass: f64) -> f64 {
        self.beam_scale * sun.extraterrestrial_wm2 * (-self.beam_depth * air_mass).exp()
    }
}
