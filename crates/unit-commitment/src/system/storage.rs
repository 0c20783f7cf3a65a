//! Everything that holds energy from one step to the next.

use vre_core::{Error, check};

use crate::Profile;
use crate::limits::{amount, share, signed_amount};

/// A reservoir, pumped storage, battery or heat tank. Over a step of `h` hours,
///
/// ```text
/// level = (1 − self_discharge)^h · previous level
///       + h · (inflow − spill + charge_efficiency · charge − discharge / discharge_efficiency)
/// ```
///
/// Only inflow can be spilled, so stored energy is never dumped. Of equally
/// cheap schedules, the one that leaves most in store is chosen. At a negative
/// price a lossy storage may charge and discharge at once, to waste energy.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Storage {
    /// The storage's name.
    pub name: String,
    /// The node that it feeds and draws from.
    pub node: String,
    /// The most that it holds.
    pub capacity_mwh: f64,
    /// The most that it delivers to the node. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub discharge_mw: f64,
    /// The most that it draws from the node. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub charge_mw: f64,
    /// Energy delivered for each MWh taken from store, from 0.01 to 1 (the default).
    #[cfg_attr(feature = "serde", serde(default = "lossless"))]
    pub discharge_efficiency: f64,
    /// Energy stored for each MWh drawn, from 0.01 to 1 (the default).
    #[cfg_attr(feature = "serde", serde(default = "lossless"))]
    pub charge_efficiency: f64,
    /// The share of the content lost in an hour. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub self_discharge_per_hour: f64,
    /// Natural inflow, 0 (the default) or more.
    #[cfg_attr(feature = "serde", serde(default))]
    pub inflow_mw: Profile,
    /// The content when a run starts. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub initial_mwh: f64,
    /// The cost of each MWh delivered. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub variable_cost_eur_per_mwh: f64,
    /// The worth of what is left at the far end of a window, after any tail.
    /// With the default, 0, a window plans to empty the storage by then.
    #[cfg_attr(feature = "serde", serde(default))]
    pub end_value_eur_per_mwh: f64,
    /// The content beyond which the end value is not paid. With a high end
    /// value this is a level to return to. The default is the capacity.
    pub end_target_mwh: Option<f64>,
    /// The reserve that it may hold in each direction, as a share of
    /// `discharge_mw + charge_mw`. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub reserve_share: f64,
}

const fn lossless() -> f64 {
    1.0
}

impl Storage {
    /// An empty, lossless storage that cannot yet charge or discharge.
    ///
    /// A reservoir needs discharge and inflow; a battery, heat tank or pumped
    /// storage needs discharge and charge.
    pub fn new(name: impl Into<String>, node: impl Into<String>, capacity_mwh: f64) -> Self {
        Self {
            name: name.into(),
            node: node.into(),
            capacity_mwh,
            discharge_mw: 0.0,
            charge_mw: 0.0,
            discharge_efficiency: lossless(),
            charge_efficiency: lossless(),
            self_discharge_per_hour: 0.0,
            inflow_mw: Profile::default(),
            initial_mwh: 0.0,
            variable_cost_eur_per_mwh: 0.0,
            end_value_eur_per_mwh: 0.0,
            end_target_mwh: None,
            reserve_share: 0.0,
        }
    }

    setters! {
        with_discharge_mw => discharge_mw: f64,
        with_charge_mw => charge_mw: f64,
        with_discharge_efficiency => discharge_efficiency: f64,
        with_charge_efficiency => charge_efficiency: f64,
        with_self_discharge_per_hour => self_discharge_per_hour: f64,
        with_inflow_mw => inflow_mw: impl Into<Profile>,
        with_initial_mwh => initial_mwh: f64,
        with_variable_cost_eur_per_mwh => variable_cost_eur_per_mwh: f64,
        with_end_value_eur_per_mwh => end_value_eur_per_mwh: f64,
        with_end_target_mwh => end_target_mwh: f64,
        with_reserve_share => reserve_share: f64,
    }

    pub(super) fn check(&self) -> vre_core::Result<()> {
        amount("capacity_mwh", self.capacity_mwh)?;
        amount("discharge_mw", self.discharge_mw)?;
        amount("charge_mw", self.charge_mw)?;
        check::within("discharge_efficiency", self.discharge_efficiency, 0.01, 1.0)?;
        check::within("charge_efficiency", self.charge_efficiency, 0.01, 1.0)?;
        share("self_discharge_per_hour", self.self_discharge_per_hour)?;
        self.inflow_mw.check("inflow_mw", amount)?;
        check::within("initial_mwh", self.initial_mwh, 0.0, self.capacity_mwh)?;
        signed_amount("variable_cost_eur_per_mwh", self.variable_cost_eur_per_mwh)?;
        amount("end_value_eur_per_mwh", self.end_value_eur_per_mwh)?;
        if let Some(target) = self.end_target_mwh {
            check::within("end_target_mwh", target, 0.0, self.capacity_mwh)?;
            if self.end_value_eur_per_mwh == 0.0 {
                let expected = "above 0 for an end target to have any effect";
                return Err(Error::out_of_range("end_value_eur_per_mwh", 0.0, expected));
            }
        }
        share("reserve_share", self.reserve_share).map(drop)
    }
}
