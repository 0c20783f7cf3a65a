//! What a panel model is given, and what it must do.

use std::fmt::Debug;

use vre_core::check;

use super::SunTrack;
use super::irradiance::IRRADIANCE_LIMITS_WM2;
use crate::Result;

/// Turns weather into PV power. [`PvSystem`](super::PvSystem) is one; implement it for your own.
pub trait PanelModel: Debug + Send + Sync {
    /// Writes each period's power as a share of the panels' rated power.
    /// Missing weather (NaN) gives missing power.
    ///
    /// # Errors
    /// `weather` or `power_pu` does not have one value for each period of `sun`.
    fn power_pu_into(
        &self,
        sun: &SunTrack,
        weather: &PvWeather<'_>,
        power_pu: &mut [f64],
    ) -> Result<()>;

    /// [`Self::power_pu_into`] a new vector.
    ///
    /// # Errors
    /// As [`Self::power_pu_into`].
    fn power_pu(&self, sun: &SunTrack, weather: &PvWeather<'_>) -> Result<Vec<f64>> {
        let mut power_pu = vec![0.0; sun.axis().len()];
        self.power_pu_into(sun, weather, &mut power_pu)?;
        Ok(power_pu)
    }
}

/// Measured or simulated weather at a site: equally long series of period means, NaN where missing.
#[derive(Clone, Copy, Debug)]
pub struct PvWeather<'a> {
    ghi_wm2: &'a [f64],
    air_temperature_degc: &'a [f64],
    dhi_wm2: Option<&'a [f64]>,
    dni_wm2: Option<&'a [f64]>,
    wind_speed_ms: Option<&'a [f64]>,
}

impl<'a> PvWeather<'a> {
    /// Global horizontal irradiance and air temperature.
    ///
    /// # Errors
    /// Unequal lengths, an irradiance outside −50 to 3,000 W/m², or a
    /// temperature outside ±100 °C, as one in kelvin would be.
    pub fn new(ghi_wm2: &'a [f64], air_temperature_degc: &'a [f64]) -> Result<Self> {
        let len = ghi_wm2.len();
        Ok(Self {
            ghi_wm2: checked("ghi_wm2", ghi_wm2, len, IRRADIANCE_LIMITS_WM2)?,
            air_temperature_degc: checked(
                "air_temperature_degc",
                air_temperature_degc,
                len,
                (-100.0, 100.0),
            )?,
            dhi_wm2: None,
            dni_wm2: None,
            wind_speed_ms: None,
        })
    }

    /// Adds diffuse horizontal irradiance, so that it need not be estimated.
    ///
    /// # Errors
    /// Another length, or a value outside −50 to 3,000 W/m².
    pub fn with_dhi_wm2(mut self, dhi_wm2: &'a [f64]) -> Result<Self> {
        self.dhi_wm2 = Some(checked(
            "dhi_wm2",
            dhi_wm2,
            self.ghi_wm2.len(),
            IRRADIANCE_LIMITS_WM2,
        )?);
        Ok(self)
    }

    /// Adds direct normal irradiance, so that it need not be estimated.
    ///
    /// # Errors
    /// Another length, or a value outside −50 to 3,000 W/m².
    pub fn with_dni_wm2(mut self, dni_wm2: &'a [f64]) -> Result<Self> {
        self.dni_wm2 = Some(checked(
            "dni_wm2",
            dni_wm2,
            self.ghi_wm2.len(),
            IRRADIANCE_LIMITS_WM2,
        )?);
        Ok(self)
    }

    /// Adds the wind speed at the height of the panels, which cools them.
    ///
    /// # Errors
    /// Another length, or a value outside 0 to 150 m/s.
    pub fn with_wind_speed_ms(mut self, wind_speed_ms: &'a [f64]) -> Result<Self> {
        self.wind_speed_ms = Some(checked(
            "wind_speed_ms",
            wind_speed_ms,
            self.ghi_wm2.len(),
            (0.0, 150.0),
        )?);
        Ok(self)
    }

    /// Global horizontal irradiance.
    pub const fn ghi_wm2(&self) -> &'a [f64] {
        self.ghi_wm2
    }

    /// Air temperature.
    pub const fn air_temperature_degc(&self) -> &'a [f64] {
        self.air_temperature_degc
    }

    /// Diffuse horizontal irradiance, if given.
    pub const fn dhi_wm2(&self) -> Option<&'a [f64]> {
        self.dhi_wm2
    }

    /// Direct normal irradiance, if given.
    pub const fn dni_wm2(&self) -> Option<&'a [f64]> {
        self.dni_wm2
    }

    /// Wind speed at the panels, if given.
    pub const fn wind_speed_ms(&self) -> Option<&'a [f64]> {
        self.wind_speed_ms
    }
}

fn checked<'a>(
    argument: &'static str,
    values: &'a [f64],
    len: usize,
    (low, high): (f64, f64),
) -> Result<&'a [f64]> {
    check::length(argument, values.len(), len)?;
    let outside = |value: f64| (value < low) | (value > high);
    // A scan with no early exit becomes vector code. The index is sought only on failure.
    let any_outside = pulp::Arch::new().dispatch(
        #[inline(always)]
        || values.iter().fold(false, |found, &x| found | outside(x)),
    );
    if any_outside {
        check::each(argument, values, |name, value| {
            if outside(value) {
                check::within(name, value, low, high)
            } else {
                Ok(value)
            }
        })?;
    }
    Ok(values)
}
