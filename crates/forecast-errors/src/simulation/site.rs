//! An area whose forecasts are simulated.

use vre_core::{Location, Series, check};

use super::ErrorProfile;
use super::profile::Source;

/// How far rounding may carry a per-unit power past 0 or 1.
const ROUNDING: f64 = 1e-9;

/// An area's true power, with the kind of errors its forecasts have.
#[derive(Clone, Debug, PartialEq)]
pub struct ForecastSite {
    pub(super) profile: ErrorProfile,
    pub(super) power_pu: Series,
    pub(super) capacity_mw: f64,
    location: Option<Location>,
}

impl ForecastSite {
    /// A site of 1 MW whose errors are independent of all others. Its power is
    /// from 0 to 1 (load may be higher), and may have gaps.
    pub const fn new(profile: ErrorProfile, power_pu: Series) -> Self {
        Self {
            profile,
            power_pu,
            capacity_mw: 1.0,
            location: None,
        }
    }

    /// Places the site, which correlates its errors with those of other placed
    /// sites: wind with wind (onshore or offshore), PV with PV, load with load.
    #[must_use]
    pub fn with_location(self, location: Location) -> Self {
        Self {
            location: Some(location),
            ..self
        }
    }

    /// Sets what one unit is, for sums over sites.
    #[must_use]
    pub fn with_capacity_mw(self, capacity_mw: f64) -> Self {
        Self {
            capacity_mw,
            ..self
        }
    }

    /// The true power.
    pub const fn power_pu(&self) -> &Series {
        &self.power_pu
    }

    /// What one unit is.
    pub const fn capacity_mw(&self) -> f64 {
        self.capacity_mw
    }

    pub(super) fn check(&self) -> vre_core::Result<()> {
        self.profile.check()?;
        check::within("capacity_mw", self.capacity_mw, 0.0, 1e12)?;
        let highest = match self.profile.source {
            Source::Load => 1e12,
            _ => 1.0,
        };
        check::not_empty("power_pu", self.power_pu.values())?;
        check::each("power_pu", self.power_pu.values(), |name, power| {
            if power.is_nan() || (-ROUNDING..=highest + ROUNDING).contains(&power) {
                Ok(power)
            } else {
                check::within(name, power, 0.0, highest)
            }
        })?;
        Ok(())
    }

    /// The correlation of two different sites' noise, which falls exponentially with distance.
    pub(super) fn correlation(&self, other: &Self, correlation_km: f64) -> f64 {
        match (self.location, other.location) {
            (Some(a), Some(b)) if self.driver() == other.driver() => {
                (-a.distance_km(&b) / correlation_km).exp()
            }
            _ => 0.0,
        }
    }

    fn driver(&self) -> Source {
        match self.profile.source {
            Source::OffshoreWind => Source::OnshoreWind,
            other => other,
        }
    }
}
