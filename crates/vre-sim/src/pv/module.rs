//! How warm a module gets and what it then produces.

use vre_core::check;

use super::irradiance::at_least;
use crate::Result;

/// Module temperature after Faiman (2008): T = T_air + G / (u₀ + u₁ v), for the
/// irradiance G on the module and the wind speed v beside it.
///
/// The default is Faiman's fit for modules on open racks: u₀ = 25 W/m²K and u₁ = 6.84 Ws/m³K.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Faiman {
    still_air_wm2k: f64,
    per_wind_speed_wsm3k: f64,
}

impl Default for Faiman {
    fn default() -> Self {
        Self {
            still_air_wm2k: 25.0,
            per_wind_speed_wsm3k: 6.84,
        }
    }
}

impl Faiman {
    /// The heat loss factors u₀ and u₁. With u₁ = 0 this is Ross's model with k = 1 / u₀.
    ///
    /// # Errors
    /// A u₀ outside 1 to 1,000 or a u₁ outside 0 to 1,000.
    pub fn new(still_air_wm2k: f64, per_wind_speed_wsm3k: f64) -> Result<Self> {
        Ok(Self {
            still_air_wm2k: check::within("still_air_wm2k", still_air_wm2k, 1.0, 1e3)?,
            per_wind_speed_wsm3k: check::within(
                "per_wind_speed_wsm3k",
                per_wind_speed_wsm3k,
                0.0,
                1e3,
            )?,
        })
    }

    /// The module's temperature. A missing input gives a missing result.
    pub fn module_temperature_degc(
        &self,
        plane_wm2: f64,
        air_temperature_degc: f64,
        wind_speed_ms: f64,
    ) -> f64 {
        air_temperature_degc + plane_wm2 * self.warming_per_wm2(wind_speed_ms)
    }

    #[inline(always)]
    pub(super) fn warming_per_wm2(&self, wind_speed_ms: f64) -> f64 {
        1.0 / (self.still_air_wm2k + self.per_wind_speed_wsm3k * wind_speed_ms)
    }
}

/// Module power after Huld et al. (2011), as a share of the rated power:
///
/// g (1 + k₁ ln g + k₂ ln² g + t (k₃ + k₄ ln g + k₅ ln² g) + k₆ t²),
///
/// where g is the irradiance over 1,000 W/m² and t the module temperature less
/// 25 °C. The formula turns negative below a few W/m²; the power is then 0.
///
/// The named coefficients are those of PVGIS 5. The default is crystalline silicon.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Huld([f64; 6]);

impl Default for Huld {
    fn default() -> Self {
        Self::CRYSTALLINE_SILICON
    }
}

impl Huld {
    /// Mono- and polycrystalline silicon.
    pub const CRYSTALLINE_SILICON: Self = Self([
        -0.017_237, -0.040_465, -0.004_702, 0.000_149, 0.000_170, 0.000_005,
    ]);
    /// Copper indium selenide.
    pub const COPPER_INDIUM_SELENIDE: Self = Self([
        -0.005_554, -0.038_724, -0.003_723, -0.000_905, -0.001_256, 0.000_001,
    ]);
    /// Cadmium telluride.
    pub const CADMIUM_TELLURIDE: Self = Self([
        -0.046_689, -0.072_844, -0.002_262, 0.000_276, 0.000_159, -0.000_006,
    ]);

    /// The coefficients k₁ to k₆, for a rated power of 1.
    ///
    /// # Errors
    /// A coefficient outside ±1.
    pub fn new(coefficients: [f64; 6]) -> Result<Self> {
        check::each("coefficients", &coefficients, |name, k| {
            check::within(name, k, -1.0, 1.0)
        })?;
        Ok(Self(coefficients))
    }

    /// The direct-current power. A missing input gives a missing result.
    pub fn power_pu(&self, plane_wm2: f64, module_temperature_degc: f64) -> f64 {
        self.power_pu_with(f64::ln, plane_wm2, module_temperature_degc)
    }

    #[inline(always)]
    pub(super) fn power_pu_with(
        &self,
        ln: impl Fn(f64) -> f64,
        plane_wm2: f64,
        module_temperature_degc: f64,
    ) -> f64 {
        let [k1, k2, k3, k4, k5, k6] = self.0;
        let (g, t) = (
            at_least(plane_wm2 * 1e-3, 0.0),
            module_temperature_degc - 25.0,
        );
        let log = ln(at_least(g, f64::MIN_POSITIVE));
        let efficiency = 1.0 + t * (k3 + k6 * t) + log * (k1 + k4 * t + log * (k2 + k5 * t));
        g * at_least(efficiency, 0.0)
    }
}
