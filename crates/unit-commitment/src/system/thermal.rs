//! Fuels and the units that burn them.

use vre_core::check;

use crate::limits::{amount, share, signed_amount};

/// A fuel's price and emissions, for each MWh of fuel energy.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Fuel {
    /// The fuel's name.
    pub name: String,
    /// Its price, 0 or more.
    pub price_eur_per_mwh: f64,
    /// Its emissions. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub co2_t_per_mwh: f64,
}

impl Fuel {
    /// A fuel without emissions.
    pub fn new(name: impl Into<String>, price_eur_per_mwh: f64) -> Self {
        Self {
            name: name.into(),
            price_eur_per_mwh,
            co2_t_per_mwh: 0.0,
        }
    }

    setters!(with_co2_t_per_mwh => co2_t_per_mwh: f64);

    pub(super) fn check(&self) -> vre_core::Result<()> {
        amount("price_eur_per_mwh", self.price_eur_per_mwh)?;
        amount("co2_t_per_mwh", self.co2_t_per_mwh).map(drop)
    }
}

/// The heat side of a combined heat and power (CHP) unit.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Cogeneration {
    /// The heat node that it feeds.
    pub node: String,
    /// Heat for each MW of electricity, from 0.01 to 100: the fixed ratio of a
    /// back-pressure unit, or the highest of an extraction unit.
    pub heat_per_power: f64,
    /// The electricity that an extraction unit gives up for each MW of heat,
    /// from 0 to 1. A back-pressure unit has none.
    pub power_loss_per_heat: Option<f64>,
}

impl Cogeneration {
    /// Heat in fixed proportion to electricity.
    pub fn back_pressure(node: impl Into<String>, heat_per_power: f64) -> Self {
        Self {
            node: node.into(),
            heat_per_power,
            power_loss_per_heat: None,
        }
    }

    /// Any heat from none to `heat_per_power` times the electricity. The unit's
    /// load, which its limits and costs refer to, is then
    /// `electricity + power_loss_per_heat · heat`.
    pub fn extraction(
        node: impl Into<String>,
        heat_per_power: f64,
        power_loss_per_heat: f64,
    ) -> Self {
        Self {
            power_loss_per_heat: Some(power_loss_per_heat),
            ..Self::back_pressure(node, heat_per_power)
        }
    }
}

/// A power plant, CHP plant or boiler, or a group of `count` equal ones.
///
/// Figures are for one unit. A group makes the problem no larger than one unit
/// does: it has one load and one number of units online. With `u` units online,
///
/// ```text
/// u · min_load_mw ≤ load ≤ u · capacity_mw
/// fuel = (no_load_fuel_share · u · capacity_mw + (1 − no_load_fuel_share) · load) / efficiency
/// ```
///
/// A unit with no minimum load, no-load fuel, start cost, start fuel or minimum
/// time has nothing to commit: it counts as always online.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct ThermalUnit {
    /// The unit's name.
    pub name: String,
    /// The node that it feeds: a heat node for a boiler.
    pub node: String,
    /// The name of its fuel.
    pub fuel: String,
    /// The highest load.
    pub capacity_mw: f64,
    /// The number of equal units, up to a million. The default is 1.
    #[cfg_attr(feature = "serde", serde(default = "one_unit"))]
    pub count: u32,
    /// Load over fuel at full load, from 0.01 to 1.2. With the default, 1, the
    /// fuel's price is the cost of output.
    #[cfg_attr(feature = "serde", serde(default = "lossless"))]
    pub efficiency: f64,
    /// The share of the full-load fuel that is burnt just by being online,
    /// which makes part load less efficient. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub no_load_fuel_share: f64,
    /// The lowest load when online. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub min_load_mw: f64,
    /// Operation and maintenance for each MWh of load. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub variable_cost_eur_per_mwh: f64,
    /// The cost of a start, besides its fuel. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub start_cost_eur: f64,
    /// The fuel that a start burns. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub start_fuel_mwh: f64,
    /// The least time online after a start, rounded up to whole steps. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub min_up_hours: f64,
    /// The least time offline after a stop, rounded up to whole steps. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub min_down_hours: f64,
    /// The fastest change of load, up or down, between the middles of two
    /// steps. In the step after a start and the one before a stop, the load is
    /// at most one such change or the minimum load, whichever is more. A group
    /// shares the sum of its units' ramps. The default is no limit.
    pub ramp_mw_per_hour: Option<f64>,
    /// The heat side, if it is a CHP unit.
    pub cogeneration: Option<Cogeneration>,
    /// The share of its online capacity that may be held as reserve in each
    /// direction. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub reserve_share: f64,
    /// The units online when a run starts. The default is 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub initial_online: u32,
    /// How long the units have then been on, or off. The default is long
    /// enough for no minimum time to bind.
    pub initial_state_hours: Option<f64>,
    /// The load of the whole group just before a run starts. Without it, units
    /// that are online then have no ramp limit in the first step.
    pub initial_load_mw: Option<f64>,
}

const fn one_unit() -> u32 {
    1
}

const fn lossless() -> f64 {
    1.0
}

impl ThermalUnit {
    /// One fully flexible unit.
    pub fn new(
        name: impl Into<String>,
        node: impl Into<String>,
        fuel: impl Into<String>,
        capacity_mw: f64,
    ) -> Self {
        Self {
            name: name.into(),
            node: node.into(),
            fuel: fuel.into(),
            capacity_mw,
            count: one_unit(),
            efficiency: lossless(),
            no_load_fuel_share: 0.0,
            min_load_mw: 0.0,
            variable_cost_eur_per_mwh: 0.0,
            start_cost_eur: 0.0,
            start_fuel_mwh: 0.0,
            min_up_hours: 0.0,
            min_down_hours: 0.0,
            ramp_mw_per_hour: None,
            cogeneration: None,
            reserve_share: 0.0,
            initial_online: 0,
            initial_state_hours: None,
            initial_load_mw: None,
        }
    }

    setters! {
        with_count => count: u32,
        with_efficiency => efficiency: f64,
        with_no_load_fuel_share => no_load_fuel_share: f64,
        with_min_load_mw => min_load_mw: f64,
        with_variable_cost_eur_per_mwh => variable_cost_eur_per_mwh: f64,
        with_start_cost_eur => start_cost_eur: f64,
        with_start_fuel_mwh => start_fuel_mwh: f64,
        with_min_up_hours => min_up_hours: f64,
        with_min_down_hours => min_down_hours: f64,
        with_ramp_mw_per_hour => ramp_mw_per_hour: f64,
        with_cogeneration => cogeneration: Cogeneration,
        with_reserve_share => reserve_share: f64,
        with_initial_online => initial_online: u32,
        with_initial_state_hours => initial_state_hours: f64,
        with_initial_load_mw => initial_load_mw: f64,
    }

    /// Whether being online costs or binds anything.
    pub(crate) fn needs_commitment(&self) -> bool {
        [
            self.min_load_mw,
            self.no_load_fuel_share,
            self.start_cost_eur,
            self.start_fuel_mwh,
            self.min_up_hours,
            self.min_down_hours,
        ]
        .iter()
        .any(|&value| value > 0.0)
    }

    pub(crate) fn online_at_start(&self) -> f64 {
        f64::from(if self.needs_commitment() {
            self.initial_online
        } else {
            self.count
        })
    }

    /// The rate at which fuel burns with `online` units sharing `load_mw`.
    pub(crate) fn fuel_mw(&self, online: f64, load_mw: f64) -> f64 {
        let idle = self.no_load_fuel_share;
        (idle * online * self.capacity_mw + (1.0 - idle) * load_mw) / self.efficiency
    }

    /// The load behind an output at the unit's own node and a heat output.
    pub(crate) fn load_mw(&self, output_mw: f64, heat_mw: f64) -> f64 {
        let loss = self
            .cogeneration
            .as_ref()
            .and_then(|heat| heat.power_loss_per_heat);
        output_mw + loss.unwrap_or(0.0) * heat_mw
    }

    pub(super) fn check(&self) -> vre_core::Result<()> {
        amount("capacity_mw", self.capacity_mw)?;
        let count = check::within("count", self.count.into(), 0.0, 1e6)?;
        amount("count times capacity_mw", count * self.capacity_mw)?;
        check::within("efficiency", self.efficiency, 0.01, 1.2)?;
        share("no_load_fuel_share", self.no_load_fuel_share)?;
        check::within("min_load_mw", self.min_load_mw, 0.0, self.capacity_mw)?;
        signed_amount("variable_cost_eur_per_mwh", self.variable_cost_eur_per_mwh)?;
        amount("start_cost_eur", self.start_cost_eur)?;
        amount("start_fuel_mwh", self.start_fuel_mwh)?;
        amount("min_up_hours", self.min_up_hours)?;
        amount("min_down_hours", self.min_down_hours)?;
        amount("ramp_mw_per_hour", self.ramp_mw_per_hour.unwrap_or(0.0))?;
        share("reserve_share", self.reserve_share)?;
        if let Some(heat) = &self.cogeneration {
            check::within("heat_per_power", heat.heat_per_power, 0.01, 100.0)?;
            share(
                "power_loss_per_heat",
                heat.power_loss_per_heat.unwrap_or(0.0),
            )?;
        }
        check::within("initial_online", self.initial_online.into(), 0.0, count)?;
        amount(
            "initial_state_hours",
            self.initial_state_hours.unwrap_or(0.0),
        )?;
        if let Some(load) = self.initial_load_mw {
            let online = self.online_at_start();
            check::within(
                "initial_load_mw",
                load,
                online * self.min_load_mw,
                online * self.capacity_mw,
            )?;
        }
        Ok(())
    }
}
