//! What was done in each realised step.

use vre_core::TimeAxis;

use crate::System;

/// Declares the schedule of one kind of part: its name, and series with one value a step.
macro_rules! part_schedule {
    ($(#[$doc:meta])* $part:ident { $($(#[$field_doc:meta])* $field:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
        #[non_exhaustive]
        pub struct $part {
            /// The part's name in the system.
            pub name: String,
            $($(#[$field_doc])* pub $field: Vec<f64>,)*
        }

        impl $part {
            fn empty(name: &str) -> Self {
                Self { name: name.to_owned(), $($field: Vec::new(),)* }
            }
        }

        #[cfg(feature = "serde")]
        impl Columns for $part {
            fn name(&self) -> &str {
                &self.name
            }

            fn columns(&self) -> Vec<(&'static str, &[f64])> {
                vec![$((stringify!($field), &self.$field),)*]
            }
        }
    };
}

/// A part's series, for checking a schedule that is loaded.
#[cfg(feature = "serde")]
pub(crate) trait Columns {
    fn name(&self) -> &str;

    fn columns(&self) -> Vec<(&'static str, &[f64])>;
}

part_schedule! {
    /// The balance of a [`Node`](crate::Node).
    NodeSchedule {
        /// Consumption, served or not.
        demand_mw,
        /// Demand that was not met.
        unserved_mw,
        /// Energy that nothing could take.
        surplus_mw,
        /// The expected cost of one more MWh of demand, with any integer
        /// commitment held fixed. Where demand sits exactly on a step of the
        /// merit order, any price on that step is right.
        price_eur_per_mwh,
    }
}

part_schedule! {
    /// The flows on a [`Line`](crate::Line), before losses.
    LineSchedule {
        /// The power that `from` sends.
        forward_mw,
        /// The power that `to` sends.
        backward_mw,
    }
}

part_schedule! {
    /// The operation of a [`ThermalUnit`](crate::ThermalUnit) group.
    UnitSchedule {
        /// The power into its own node, which is heat for a boiler.
        output_mw,
        /// Cogenerated heat; 0 unless it is a CHP unit.
        heat_mw,
        /// The units online, which is a fraction only under relaxed commitment.
        online,
        /// The units started at the beginning of the step.
        starts,
    }
}

part_schedule! {
    /// The operation of a [`Renewable`](crate::Renewable).
    RenewableSchedule {
        /// The power produced.
        output_mw,
        /// The power curtailed or spilled.
        unused_mw,
    }
}

part_schedule! {
    /// The operation of a [`Storage`](crate::Storage).
    StorageSchedule {
        /// The power drawn from the node.
        charge_mw,
        /// The power delivered to the node.
        discharge_mw,
        /// Natural inflow.
        inflow_mw,
        /// Inflow that was let past.
        spill_mw,
        /// The content at the end of the step.
        level_mwh,
        /// The water value: the expected saving from one more MWh in store.
        value_eur_per_mwh,
    }
}

part_schedule! {
    /// How a [`Reserve`](crate::Reserve) was met.
    ReserveSchedule {
        /// The need.
        required_mw,
        /// The part of the need that was not held.
        shortfall_mw,
        /// The expected cost of holding one more MW for an hour.
        price_eur_per_mwh,
    }
}

/// The realised operation of a system.
///
/// The lists run parallel to the [`System`]'s, and each series has one value
/// for each period of `axis`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Schedule {
    /// The realised steps.
    pub axis: TimeAxis,
    /// Balances and prices.
    pub nodes: Vec<NodeSchedule>,
    /// Flows.
    pub lines: Vec<LineSchedule>,
    /// Thermal output and commitment.
    pub units: Vec<UnitSchedule>,
    /// Renewable output and curtailment.
    pub renewables: Vec<RenewableSchedule>,
    /// Storage levels, flows and water values.
    pub storages: Vec<StorageSchedule>,
    /// Reserve shortfalls and prices.
    pub reserves: Vec<ReserveSchedule>,
}

impl Schedule {
    /// A schedule with no steps yet, on an empty axis.
    pub(crate) fn empty(system: &System, axis: TimeAxis) -> Self {
        Self {
            axis,
            nodes: system
                .nodes
                .iter()
                .map(|node| NodeSchedule::empty(&node.name))
                .collect(),
            lines: system
                .lines
                .iter()
                .map(|line| LineSchedule::empty(&line.name))
                .collect(),
            units: system
                .units
                .iter()
                .map(|unit| UnitSchedule::empty(&unit.name))
                .collect(),
            renewables: system
                .renewables
                .iter()
                .map(|plant| RenewableSchedule::empty(&plant.name))
                .collect(),
            storages: system
                .storages
                .iter()
                .map(|storage| StorageSchedule::empty(&storage.name))
                .collect(),
            reserves: system
                .reserves
                .iter()
                .map(|reserve| ReserveSchedule::empty(&reserve.name))
                .collect(),
        }
    }

    /// The node of that name.
    pub fn node(&self, name: &str) -> Option<&NodeSchedule> {
        self.nodes.iter().find(|node| node.name == name)
    }

    /// The line of that name.
    pub fn line(&self, name: &str) -> Option<&LineSchedule> {
        self.lines.iter().find(|line| line.name == name)
    }

    /// The thermal unit of that name.
    pub fn unit(&self, name: &str) -> Option<&UnitSchedule> {
        self.units.iter().find(|unit| unit.name == name)
    }

    /// The renewable plant of that name.
    pub fn renewable(&self, name: &str) -> Option<&RenewableSchedule> {
        self.renewables.iter().find(|plant| plant.name == name)
    }

    /// The storage of that name.
    pub fn storage(&self, name: &str) -> Option<&StorageSchedule> {
        self.storages.iter().find(|storage| storage.name == name)
    }

    /// The reserve of that name.
    pub fn reserve(&self, name: &str) -> Option<&ReserveSchedule> {
        self.reserves.iter().find(|reserve| reserve.name == name)
    }
}
