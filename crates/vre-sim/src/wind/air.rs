//! The density and pressure of the air at hub height.

use vre_core::check;

use super::PowerCurve;
use super::curve::interpolate;
use super::turbine::check_speeds;
use crate::Result;

/// The density of air at sea level and 15 °C, for which power curves are published.
pub const STANDARD_AIR_DENSITY_KGM3: f64 = 1.225;
const GAS_CONSTANT_JKGK: f64 = 287.058;
const GRAVITY_MS2: f64 = 9.806_65;
const LAPSE_RATE_K_PER_M: f64 = 6.5e-3;
const ZERO_DEGC_K: f64 = 273.15;
/// L R / g, which links temperature and pressure in a column of air.
const COLUMN_EXPONENT: f64 = LAPSE_RATE_K_PER_M * GAS_CONSTANT_JKGK / GRAVITY_MS2;

/// Dry air at one height, in an atmosphere that cools by 6.5 K a kilometre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Air {
    pressure_pa: f64,
    temperature_degc: f64,
}

impl Air {
    /// Air at this pressure and temperature.
    ///
    /// # Errors
    /// A pressure outside 20,000 to 120,000 Pa, as one in hPa would be, or a temperature outside ±100 °C.
    pub fn new(pressure_pa: f64, temperature_degc: f64) -> Result<Self> {
        Ok(Self {
            pressure_pa: check::within("pressure_pa", pressure_pa, 2e4, 1.2e5)?,
            temperature_degc: check::within("temperature_degc", temperature_degc, -100.0, 100.0)?,
        })
    }

    /// The pressure.
    pub const fn pressure_pa(&self) -> f64 {
        self.pressure_pa
    }

    /// The temperature.
    pub const fn temperature_degc(&self) -> f64 {
        self.temperature_degc
    }

    /// The density of an ideal gas: p / (R T), with R = 287.058 J/kgK.
    pub fn density_kgm3(&self) -> f64 {
        self.pressure_pa / (GAS_CONSTANT_JKGK * self.temperature_k())
    }

    /// The air `height_m` higher up, by the barometric formula.
    ///
    /// # Errors
    /// A height outside ±5,000 m, or air there that [`Self::new`] refuses.
    pub fn above(&self, height_m: f64) -> Result<Self> {
        let cooling_k = LAPSE_RATE_K_PER_M * check::within("height_m", height_m, -5e3, 5e3)?;
        let thinning = (1.0 - cooling_k / self.temperature_k()).powf(1.0 / COLUMN_EXPONENT);
        Self::new(
            self.pressure_pa * thinning,
            self.temperature_degc - cooling_k,
        )
    }

    /// The height above this surface air of a weather model's level with the
    /// coefficients `a_pa` and `b` (Rasku et al., eqs. 3 and 4).
    ///
    /// The level's pressure is p = a + b pₛ, and its height (Tₛ / L) ((p / pₛ)^(−L R / g) − 1).
    /// At hub heights that is within 0.5 % of the inverse of [`Self::above`].
    /// Give `b` in full: a change of 0.001 moves the level by 8 m.
    ///
    /// # Errors
    /// Coefficients that put the level's pressure outside 1 Pa to the surface pressure.
    pub fn model_level_height_m(&self, a_pa: f64, b: f64) -> Result<f64> {
        let level_pa = check::finite("a_pa", a_pa)? + check::finite("b", b)? * self.pressure_pa;
        check::within("the level's pressure", level_pa, 1.0, self.pressure_pa)?;
        let ratio = level_pa / self.pressure_pa;
        Ok(self.temperature_k() / LAPSE_RATE_K_PER_M * (ratio.powf(-COLUMN_EXPONENT) - 1.0))
    }

    fn temperature_k(&self) -> f64 {
        self.temperature_degc + ZERO_DEGC_K
    }
}

/// The speeds that would carry the same power in standard air: w ∛(ρ / 1.225).
///
/// Pass them to a published curve where the density changes from period to
/// period. A period that lacks either value is missing.
///
/// # Errors
/// Unequal lengths, a speed that is negative or infinite, or a density outside 0.5 to 2 kg/m³.
pub fn standard_air_speeds_ms(wind_speed_ms: &[f64], air_density_kgm3: &[f64]) -> Result<Vec<f64>> {
    check::length(
        "air_density_kgm3",
        air_density_kgm3.len(),
        wind_speed_ms.len(),
    )?;
    check_speeds("wind_speed_ms", wind_speed_ms)?;
    check::each("air_density_kgm3", air_density_kgm3, |name, density| {
        if density.is_nan() {
            Ok(density)
        } else {
            check_density(name, density)
        }
    })?;
    let pairs = wind_speed_ms.iter().zip(air_density_kgm3);
    Ok(pairs
        .map(|(speed, density)| speed * (density / STANDARD_AIR_DENSITY_KGM3).cbrt())
        .collect())
}

impl PowerCurve {
    /// This curve for standard air, moved to another density.
    ///
    /// The speed w of each point up to the peak is multiplied by (1.225 / ρ)ᵖ,
    /// where p rises from ⅓ at 7.5 m/s to ⅔ at 12.5 m/s (Svenningsen 2010, as in
    /// windpowerlib). Unlike there, the storm end of the curve stays where it
    /// is, since turbines shut down by speed.
    ///
    /// # Errors
    /// A density outside 0.5 to 2 kg/m³.
    pub fn at_air_density(&self, air_density_kgm3: f64) -> Result<Self> {
        let thinness =
            STANDARD_AIR_DENSITY_KGM3 / check_density("air_density_kgm3", air_density_kgm3)?;
        let exponent = |speed| interpolate(&[7.5, 12.5], &[1.0 / 3.0, 2.0 / 3.0], speed);
        Ok(self.with_rise_moved(|speed| speed * thinness.powf(exponent(speed))))
    }
}

pub(super) fn check_density(argument: &'static str, density_kgm3: f64) -> vre_core::Result<f64> {
    check::within(argument, density_kgm3, 0.5, 2.0)
}
