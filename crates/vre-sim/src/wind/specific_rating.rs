//! A generic turbine, described by its rated power per swept area.

use vre_core::{Error, check};

use super::air::check_density;
use super::{PowerCurve, STANDARD_AIR_DENSITY_KGM3};
use crate::Result;

/// No rotor takes a larger share of the wind's power.
const BETZ_LIMIT: f64 = 16.0 / 27.0;
/// Straight pieces from cut-in to rated speed: they stray from the cubic by under 10⁻⁴.
const PIECES: u32 = 100;

/// A turbine in wind without turbulence (Rasku et al., appendix B).
///
/// From the cut-in speed, power is ρ cₚ w³ / (2 S) for the air density ρ, power
/// coefficient cₚ and specific rating S, until it reaches 1. Around the cut-off
/// speed it falls in a straight line to 0.
///
/// The defaults are the paper's 300 W/m² and a run-down from 21 to 23 m/s, in
/// standard air. The paper gives no cₚ or cut-in speed: 0.45 and 3 m/s are assumed.
/// [`Self::fit_zero_turbulence`] finds a cₚ of 0.44 to 0.47 for five turbines of 2 to 5 MW.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpecificRating {
    specific_rating_wm2: f64,
    power_coefficient: f64,
    air_density_kgm3: f64,
    cut_in_ms: f64,
    cut_off_ms: f64,
    run_down_ms: f64,
}

impl Default for SpecificRating {
    fn default() -> Self {
        Self {
            specific_rating_wm2: 300.0,
            power_coefficient: 0.45,
            air_density_kgm3: STANDARD_AIR_DENSITY_KGM3,
            cut_in_ms: 3.0,
            cut_off_ms: 22.0,
            run_down_ms: 1.0,
        }
    }
}

impl SpecificRating {
    /// A turbine with this rated power per square metre of rotor.
    ///
    /// # Errors
    /// A rating outside 50 to 2,000 W/m².
    pub fn new(specific_rating_wm2: f64) -> Result<Self> {
        Ok(Self {
            specific_rating_wm2: check::within(
                "specific_rating_wm2",
                specific_rating_wm2,
                50.0,
                2_000.0,
            )?,
            ..Self::default()
        })
    }

    /// Sets the share of the wind's power that becomes electricity below the rated speed.
    ///
    /// # Errors
    /// A share below 0.05 or above Betz's limit of 16/27.
    pub fn with_power_coefficient(mut self, power_coefficient: f64) -> Result<Self> {
        self.power_coefficient =
            check::within("power_coefficient", power_coefficient, 0.05, BETZ_LIMIT)?;
        Ok(self)
    }

    /// Sets the power coefficient unchecked, for the rounds of a fit.
    pub(super) const fn with_any_power_coefficient(mut self, power_coefficient: f64) -> Self {
        self.power_coefficient = power_coefficient;
        self
    }

    /// Sets the density of the air.
    ///
    /// # Errors
    /// A density outside 0.5 to 2 kg/m³.
    pub fn with_air_density_kgm3(mut self, air_density_kgm3: f64) -> Result<Self> {
        self.air_density_kgm3 = check_density("air_density_kgm3", air_density_kgm3)?;
        Ok(self)
    }

    /// Sets the lowest speed that gives power.
    ///
    /// # Errors
    /// A speed outside 0 to 10 m/s.
    pub fn with_cut_in_ms(mut self, cut_in_ms: f64) -> Result<Self> {
        self.cut_in_ms = check::within("cut_in_ms", cut_in_ms, 0.0, 10.0)?;
        Ok(self)
    }

    /// Runs power down from `cut_off_ms − run_down_ms` to `cut_off_ms + run_down_ms`.
    /// With no run-down the turbine stops at once.
    ///
    /// # Errors
    /// A cut-off above 50 m/s, a negative run-down, or one that does not begin above 10 m/s.
    pub fn with_cut_off_ms(mut self, cut_off_ms: f64, run_down_ms: f64) -> Result<Self> {
        self.cut_off_ms = check::within("cut_off_ms", cut_off_ms, 10.0, 50.0)?;
        self.run_down_ms = check::non_negative("run_down_ms", run_down_ms)?;
        if cut_off_ms - run_down_ms <= 10.0 {
            let start = cut_off_ms - run_down_ms;
            return Err(Error::out_of_range("cut_off_ms − run_down_ms", start, "above 10").into());
        }
        Ok(self)
    }

    /// The rated power per square metre of rotor.
    pub const fn specific_rating_wm2(&self) -> f64 {
        self.specific_rating_wm2
    }

    /// The share of the wind's power that becomes electricity below the rated speed.
    pub const fn power_coefficient(&self) -> f64 {
        self.power_coefficient
    }

    /// The lowest speed that gives power.
    pub const fn cut_in_ms(&self) -> f64 {
        self.cut_in_ms
    }

    /// The speed at which power reaches 1: ∛(2 S / (ρ cₚ)).
    pub fn rated_speed_ms(&self) -> f64 {
        (2.0 * self.specific_rating_wm2 / (self.air_density_kgm3 * self.power_coefficient)).cbrt()
    }

    /// The power curve.
    pub fn curve(&self) -> PowerCurve {
        let rated_ms = self.rated_speed_ms();
        let (full_ms, stopped_ms) = (
            self.cut_off_ms - self.run_down_ms,
            self.cut_off_ms + self.run_down_ms,
        );
        let rise_ms = (rated_ms.min(stopped_ms) - self.cut_in_ms).max(0.0);
        let rising =
            (0..=PIECES).map(|i| self.cut_in_ms + rise_ms * f64::from(i) / f64::from(PIECES));
        PowerCurve::tabulate(rising.chain([full_ms, stopped_ms]), |speed| {
            let running = if speed <= full_ms {
                1.0
            } else {
                (stopped_ms - speed).max(0.0) / (stopped_ms - full_ms).max(f64::EPSILON)
            };
            (speed / rated_ms).powi(3).min(1.0) * running
        })
    }
}
