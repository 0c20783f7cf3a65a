//! Nodes and lines.

use vre_core::check;

use crate::Profile;
use crate::limits::{amount, signed_amount};

/// The form of energy at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Carrier {
    /// Electricity.
    Electricity,
    /// District heat.
    Heat,
}

/// A place where supply meets demand in every step:
///
/// `output + discharge − charge + received − sent + unserved − surplus = demand`
///
/// The last two terms are penalised and reported. They give every window a solution.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Node {
    /// The node's name.
    pub name: String,
    /// What is balanced here.
    pub carrier: Carrier,
    /// Consumption. A negative value is an injection that cannot be curtailed.
    pub demand_mw: Profile,
    /// The cost of demand that is not met. The default, 3,000, is far above any fuel cost.
    #[cfg_attr(feature = "serde", serde(default = "default_penalty"))]
    pub unserved_penalty_eur_per_mwh: f64,
    /// The cost of energy that nothing can take, as from a unit held at its
    /// minimum load. The default is 3,000; 0 suits a heat node with a cooler.
    #[cfg_attr(feature = "serde", serde(default = "default_penalty"))]
    pub surplus_penalty_eur_per_mwh: f64,
}

const fn default_penalty() -> f64 {
    3_000.0
}

impl Node {
    /// An electricity node.
    pub fn electricity(name: impl Into<String>, demand_mw: impl Into<Profile>) -> Self {
        Self {
            name: name.into(),
            carrier: Carrier::Electricity,
            demand_mw: demand_mw.into(),
            unserved_penalty_eur_per_mwh: default_penalty(),
            surplus_penalty_eur_per_mwh: default_penalty(),
        }
    }

    /// A heat node.
    pub fn heat(name: impl Into<String>, demand_mw: impl Into<Profile>) -> Self {
        Self {
            carrier: Carrier::Heat,
            ..Self::electricity(name, demand_mw)
        }
    }

    setters! {
        with_unserved_penalty_eur_per_mwh => unserved_penalty_eur_per_mwh: f64,
        with_surplus_penalty_eur_per_mwh => surplus_penalty_eur_per_mwh: f64,
    }

    pub(super) fn check(&self) -> vre_core::Result<()> {
        amount(
            "unserved_penalty_eur_per_mwh",
            self.unserved_penalty_eur_per_mwh,
        )?;
        amount(
            "surplus_penalty_eur_per_mwh",
            self.surplus_penalty_eur_per_mwh,
        )?;
        self.demand_mw.check("demand_mw", signed_amount)
    }
}

/// A connection whose flow is chosen freely within its limits (a transport model).
///
/// The limits apply to the power sent, of which `1 − loss_share` arrives. At a
/// negative price a lossy line may send both ways at once, to waste energy.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Line {
    /// The line's name.
    pub name: String,
    /// The node where forward flow starts.
    pub from: String,
    /// The node where forward flow ends.
    pub to: String,
    /// The most that `from` can send.
    pub capacity_mw: f64,
    /// The most that `to` can send. The default is `capacity_mw`.
    pub backward_capacity_mw: Option<f64>,
    /// The share of the power sent that is lost, up to 0.99. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub loss_share: f64,
}

impl Line {
    /// A lossless line named `from-to`, with the same limit both ways.
    pub fn new(from: impl Into<String>, to: impl Into<String>, capacity_mw: f64) -> Self {
        let (from, to) = (from.into(), to.into());
        Self {
            name: format!("{from}-{to}"),
            from,
            to,
            capacity_mw,
            backward_capacity_mw: None,
            loss_share: 0.0,
        }
    }

    setters! {
        with_name => name: impl Into<String>,
        with_backward_capacity_mw => backward_capacity_mw: f64,
        with_loss_share => loss_share: f64,
    }

    pub(crate) fn backward_limit_mw(&self) -> f64 {
        self.backward_capacity_mw.unwrap_or(self.capacity_mw)
    }

    pub(super) fn check(&self) -> vre_core::Result<()> {
        amount("capacity_mw", self.capacity_mw)?;
        amount("backward_capacity_mw", self.backward_limit_mw())?;
        check::within("loss_share", self.loss_share, 0.0, 0.99).map(drop)
    }
}
