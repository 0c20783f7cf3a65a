//! The layout of a system file.

use super::{Fuel, Line, Node, Renewable, Reserve, Storage, System, ThermalUnit};
use crate::version::FormatVersion;
use crate::{Error, Result};

#[derive(serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Stored {
    format_version: FormatVersion,
    #[serde(default)]
    co2_price_eur_per_t: f64,
    nodes: Vec<Node>,
    #[serde(default)]
    lines: Vec<Line>,
    #[serde(default)]
    fuels: Vec<Fuel>,
    #[serde(default)]
    units: Vec<ThermalUnit>,
    #[serde(default)]
    renewables: Vec<Renewable>,
    #[serde(default)]
    storages: Vec<Storage>,
    #[serde(default)]
    reserves: Vec<Reserve>,
}

impl From<System> for Stored {
    fn from(system: System) -> Self {
        Self {
            format_version: FormatVersion,
            co2_price_eur_per_t: system.co2_price_eur_per_t,
            nodes: system.nodes,
            lines: system.lines,
            fuels: system.fuels,
            units: system.units,
            renewables: system.renewables,
            storages: system.storages,
            reserves: system.reserves,
        }
    }
}

impl TryFrom<Stored> for System {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        let system = Self {
            co2_price_eur_per_t: stored.co2_price_eur_per_t,
            nodes: stored.nodes,
            lines: stored.lines,
            fuels: stored.fuels,
            units: stored.units,
            renewables: stored.renewables,
            storages: stored.storages,
            reserves: stored.reserves,
        };
        system.validate()?;
        Ok(system)
    }
}
