//! The whole chain from irradiance to alternating-current power.

use vre_core::{Location, check};

use super::{Faiman, Huld, Orientation, PanelModel, PvWeather, SunTrack, Transposition, chain};
use crate::Result;

/// Fixed panels and their inverters.
///
/// In each period it finds the parts of the [`Irradiance`](super::Irradiance)
/// that the weather lacks, applies the [`Transposition`], [`Faiman`] and
/// [`Huld`] models, takes off the losses, and stops at the inverter's limit.
/// Without a wind speed it assumes 1 m/s. A period with no global irradiance
/// gives 0, even if its other values are missing.
///
/// The default faces south at 45°, as in the case study of Ekström et al.
#[derive(Clone, Debug, PartialEq)]
pub struct PvSystem {
    /// The normal of each plane, and its share of the rated power.
    pub(super) planes: Vec<([f64; 3], f64)>,
    pub(super) transposition: Transposition,
    pub(super) albedo: f64,
    pub(super) thermal: Faiman,
    pub(super) module: Huld,
    pub(super) losses: f64,
    pub(super) inverter_limit_pu: f64,
}

impl Default for PvSystem {
    fn default() -> Self {
        Self::new(Orientation::SOUTH_45)
    }
}

impl PvSystem {
    /// Panels that all face one way.
    pub fn new(orientation: Orientation) -> Self {
        Self::of_shares(&[(orientation, 1.0)], 1.0)
    }

    /// A region's rooftop panels, facing as [`Orientation::rooftops`] says.
    pub fn rooftops(location: Location) -> Self {
        Self::of_shares(&Orientation::rooftops(location), 1.0)
    }

    /// Groups of panels with weights in proportion to their rated power. Each has its own inverter.
    ///
    /// # Errors
    /// No groups, a negative weight, or weights that sum to 0.
    pub fn mixed(groups: &[(Orientation, f64)]) -> Result<Self> {
        let weights: Vec<f64> = groups.iter().map(|group| group.1).collect();
        Ok(Self::of_shares(groups, check::weights("groups", &weights)?))
    }

    fn of_shares(groups: &[(Orientation, f64)], total: f64) -> Self {
        Self {
            planes: groups
                .iter()
                .map(|(orientation, weight)| (orientation.normal(), weight / total))
                .collect(),
            transposition: Transposition::default(),
            albedo: 0.25,
            thermal: Faiman::default(),
            module: Huld::default(),
            losses: 0.1,
            inverter_limit_pu: 1.0,
        }
    }

    /// Sets how the sky's light is spread. The default is Hay and Davies's model.
    #[must_use]
    pub fn with_transposition(self, transposition: Transposition) -> Self {
        Self {
            transposition,
            ..self
        }
    }

    /// Sets the share of light that the ground reflects. The default is 0.25, as in pvlib.
    ///
    /// # Errors
    /// A share outside 0 to 1.
    pub fn with_albedo(self, albedo: f64) -> Result<Self> {
        let albedo = check::within("albedo", albedo, 0.0, 1.0)?;
        Ok(Self { albedo, ..self })
    }

    /// Sets how the modules shed heat.
    #[must_use]
    pub fn with_thermal(self, thermal: Faiman) -> Self {
        Self { thermal, ..self }
    }

    /// Sets the kind of module. The default is crystalline silicon.
    #[must_use]
    pub fn with_module(self, module: Huld) -> Self {
        Self { module, ..self }
    }

    /// Sets the share of power lost to dirt, reflection, wiring and the
    /// inverter. The default is 0.1 (Rasku et al., section 2.2.3).
    ///
    /// # Errors
    /// A share outside 0 to 1.
    pub fn with_losses(self, losses: f64) -> Result<Self> {
        let losses = check::within("losses", losses, 0.0, 1.0)?;
        Ok(Self { losses, ..self })
    }

    /// Sets the inverter's largest output as a share of the panels' rated
    /// power: one over the DC/AC ratio. The default is 1.
    ///
    /// # Errors
    /// A limit that is not above 0.
    pub fn with_inverter_limit_pu(self, inverter_limit_pu: f64) -> Result<Self> {
        let inverter_limit_pu = check::positive("inverter_limit_pu", inverter_limit_pu)?;
        Ok(Self {
            inverter_limit_pu,
            ..self
        })
    }
}

impl PanelModel for PvSystem {
    fn power_pu_into(
        &self,
        sun: &SunTrack,
        weather: &PvWeather<'_>,
        power_pu: &mut [f64],
    ) -> Result<()> {
        check::length("weather", weather.ghi_wm2().len(), sun.axis().len())?;
        check::length("power_pu", power_pu.len(), sun.axis().len())?;
        chain::run(self, sun.positions(), weather, power_pu);
        Ok(())
    }
}
