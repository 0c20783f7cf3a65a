//! Plants whose energy must be used at once or lost.

use crate::Profile;
use crate::limits::{amount, signed_amount};

/// What drives a [`Renewable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum RenewableKind {
    /// Wind. What is not used counts as curtailed.
    Wind,
    /// Sunshine. What is not used counts as curtailed.
    Solar,
    /// A river without a reservoir. What is not used counts as spilled.
    RunOfRiver,
}

/// A plant that produces anything from 0 to what the weather offers.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Renewable {
    /// The plant's name.
    pub name: String,
    /// The node that it feeds.
    pub node: String,
    /// What drives it.
    pub kind: RenewableKind,
    /// The power on offer, 0 or more.
    pub available_mw: Profile,
    /// A limit on output, such as a river's turbines. The default is none.
    pub capacity_mw: Option<f64>,
    /// The cost of producing; a subsidy is negative. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub variable_cost_eur_per_mwh: f64,
}

impl Renewable {
    /// Wind power.
    pub fn wind(
        name: impl Into<String>,
        node: impl Into<String>,
        available_mw: impl Into<Profile>,
    ) -> Self {
        Self {
            name: name.into(),
            node: node.into(),
            kind: RenewableKind::Wind,
            available_mw: available_mw.into(),
            capacity_mw: None,
            variable_cost_eur_per_mwh: 0.0,
        }
    }

    /// Solar power.
    pub fn solar(
        name: impl Into<String>,
        node: impl Into<String>,
        available_mw: impl Into<Profile>,
    ) -> Self {
        Self {
            kind: RenewableKind::Solar,
            ..Self::wind(name, node, available_mw)
        }
    }

    /// Run-of-river hydropower, with its inflow in electrical terms.
    pub fn run_of_river(
        name: impl Into<String>,
        node: impl Into<String>,
        inflow_mw: impl Into<Profile>,
    ) -> Self {
        Self {
            kind: RenewableKind::RunOfRiver,
            ..Self::wind(name, node, inflow_mw)
        }
    }

    setters! {
        with_capacity_mw => capacity_mw: f64,
        with_variable_cost_eur_per_mwh => variable_cost_eur_per_mwh: f64,
    }

    pub(super) fn check(&self) -> vre_core::Result<()> {
        amount("capacity_mw", self.capacity_mw.unwrap_or(0.0))?;
        signed_amount("variable_cost_eur_per_mwh", self.variable_cost_eur_per_mwh)?;
        self.available_mw.check("available_mw", amount)
    }
}
