//! What a turbine model must do.

use std::fmt::Debug;

use vre_core::{Series, check};

use crate::Result;

/// Turns hub-height wind speeds into power, for a turbine, a farm or an area.
/// [`PowerCurve`](super::PowerCurve) is one; implement it for your own.
pub trait TurbineModel: Debug + Send + Sync {
    /// Writes the power of consecutive periods as a share of capacity. A missing
    /// speed (NaN) gives missing power. Nothing carries over from one call to the next.
    ///
    /// # Errors
    /// Unequal lengths, or a speed that is negative or infinite.
    fn power_pu_into(&self, wind_speed_ms: &[f64], power_pu: &mut [f64]) -> Result<()>;

    /// Whether a period's power depends on its own wind speed alone, so that a
    /// simulation may replace the model by a table. The default is `false`.
    fn is_memoryless(&self) -> bool {
        false
    }

    /// [`Self::power_pu_into`] a new vector.
    ///
    /// # Errors
    /// As [`Self::power_pu_into`].
    fn power_pu(&self, wind_speed_ms: &[f64]) -> Result<Vec<f64>> {
        let mut power_pu = vec![0.0; wind_speed_ms.len()];
        self.power_pu_into(wind_speed_ms, &mut power_pu)?;
        Ok(power_pu)
    }

    /// The output of `capacity_mw` of such turbines, on the axis of the wind speeds.
    ///
    /// # Errors
    /// A negative capacity, and as [`Self::power_pu_into`].
    fn power_mw(&self, wind_speed_ms: &Series, capacity_mw: f64) -> Result<Series> {
        check::non_negative("capacity_mw", capacity_mw)?;
        let mut power = self.power_pu(wind_speed_ms.values())?;
        power.iter_mut().for_each(|value| *value *= capacity_mw);
        Ok(Series::new(wind_speed_ms.axis(), power)?)
    }
}

/// Fails on a speed that is negative or infinite, but lets a missing one pass.
pub(super) fn check_speeds(argument: &'static str, speeds_ms: &[f64]) -> Result<()> {
    Ok(check::each(argument, speeds_ms, |name, speed| {
        if speed.is_nan() {
            Ok(speed)
        } else {
            check::non_negative(name, speed)
        }
    })?)
}
