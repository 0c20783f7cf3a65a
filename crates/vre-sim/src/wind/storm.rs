//! Turbines that stay stopped until a storm has eased.

use vre_core::check;

use super::TurbineModel;
use crate::Result;

/// Adds hysteresis to a turbine model: it stops above one speed, and starts
/// again only at or below a lower one.
///
/// A series begins with the turbines running. After a missing speed their
/// state is unknown, so power stays missing while the wind is between the two speeds.
#[derive(Clone, Debug, PartialEq)]
pub struct StormShutdown<M> {
    running: M,
    shutdown_ms: f64,
    restart_ms: f64,
}

impl<M: TurbineModel> StormShutdown<M> {
    /// `running` gives the power while the turbines run, and should do so up to `shutdown_ms`.
    ///
    /// # Errors
    /// A shutdown speed that is not above 0, or a restart speed outside 0 to that speed.
    pub fn new(running: M, shutdown_ms: f64, restart_ms: f64) -> Result<Self> {
        Ok(Self {
            running,
            shutdown_ms: check::positive("shutdown_ms", shutdown_ms)?,
            restart_ms: check::within("restart_ms", restart_ms, 0.0, shutdown_ms)?,
        })
    }
}

impl<M: TurbineModel> TurbineModel for StormShutdown<M> {
    fn power_pu_into(&self, wind_speed_ms: &[f64], power_pu: &mut [f64]) -> Result<()> {
        self.running.power_pu_into(wind_speed_ms, power_pu)?;
        // 1 while running, 0 while stopped, NaN while unknown.
        let mut state = 1.0;
        for (power, &speed) in power_pu.iter_mut().zip(wind_speed_ms) {
            if speed <= self.restart_ms {
                state = 1.0;
            } else if speed > self.shutdown_ms {
                state = 0.0;
            } else if speed.is_nan() {
                state = f64::NAN;
            }
            *power *= state;
        }
        Ok(())
    }
}
