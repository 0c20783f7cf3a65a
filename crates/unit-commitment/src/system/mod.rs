//! The energy system as plain data.

/// Writes a `with_*` method for each listed public field.
macro_rules! setters {
    ($($method:ident => $field:ident: $kind:ty),* $(,)?) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $method(mut self, $field: $kind) -> Self {
            self.$field = $field.into();
            self
        }
    )*};
}

mod links;
mod network;
mod profile;
mod renewable;
mod reserve;
mod storage;
#[cfg(feature = "serde")]
mod stored;
mod thermal;

pub(crate) use links::Links;
pub use network::{Carrier, Line, Node};
pub use profile::Profile;
pub use renewable::{Renewable, RenewableKind};
pub use reserve::{Direction, Reserve};
pub use storage::Storage;
pub use thermal::{Cogeneration, Fuel, ThermalUnit};

use crate::Result;

/// Nodes, the lines between them and the plant at them.
///
/// Parts refer to each other, and to time series, by name. Names are unique
/// within each list. With the `serde` feature a system is a file format with
/// `format_version: 1`, whose fields are those of these types. A field that no
/// constructor asks for may be left out, an unknown one is an error, and
/// loading calls [`Self::validate`].
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(try_from = "stored::Stored", into = "stored::Stored")
)]
#[non_exhaustive]
pub struct System {
    /// The price of emitting CO2. The default is 0.
    pub co2_price_eur_per_t: f64,
    /// The places where energy must balance.
    pub nodes: Vec<Node>,
    /// Connections between nodes.
    pub lines: Vec<Line>,
    /// What the thermal units burn.
    pub fuels: Vec<Fuel>,
    /// Power plants, CHP plants and boilers.
    pub units: Vec<ThermalUnit>,
    /// Wind, PV and run-of-river plants.
    pub renewables: Vec<Renewable>,
    /// Reservoirs, pumped storage, batteries and heat tanks.
    pub storages: Vec<Storage>,
    /// Reserve requirements.
    pub reserves: Vec<Reserve>,
}

impl System {
    /// A system with no parts.
    pub fn new() -> Self {
        Self::default()
    }

    setters!(with_co2_price_eur_per_t => co2_price_eur_per_t: f64);

    /// Adds a node.
    #[must_use]
    pub fn with_node(mut self, node: Node) -> Self {
        self.nodes.push(node);
        self
    }

    /// Adds a line.
    #[must_use]
    pub fn with_line(mut self, line: Line) -> Self {
        self.lines.push(line);
        self
    }

    /// Adds a fuel.
    #[must_use]
    pub fn with_fuel(mut self, fuel: Fuel) -> Self {
        self.fuels.push(fuel);
        self
    }

    /// Adds a thermal unit, or a group of equal ones.
    #[must_use]
    pub fn with_unit(mut self, unit: ThermalUnit) -> Self {
        self.units.push(unit);
        self
    }

    /// Adds a wind, PV or run-of-river plant.
    #[must_use]
    pub fn with_renewable(mut self, renewable: Renewable) -> Self {
        self.renewables.push(renewable);
        self
    }

    /// Adds a storage.
    #[must_use]
    pub fn with_storage(mut self, storage: Storage) -> Self {
        self.storages.push(storage);
        self
    }

    /// Adds a reserve requirement.
    #[must_use]
    pub fn with_reserve(mut self, reserve: Reserve) -> Self {
        self.reserves.push(reserve);
        self
    }

    /// Checks every number and name.
    ///
    /// # Errors
    ///
    /// Names the part and field if a number is outside its stated range or
    /// beyond 10¹², or a name is unknown or used twice. Also fails without a
    /// node, on a line between unlike carriers, on cogeneration that does not
    /// join an electricity node to a heat node, and on a reserve that nothing
    /// can provide.
    pub fn validate(&self) -> Result<()> {
        Links::new(self).map(drop)
    }
}
