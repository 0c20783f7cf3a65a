//! Checks a system and turns its names into positions.

use std::collections::HashMap;

use vre_core::check;

use crate::limits::amount;
use crate::{
    Carrier, Error, Fuel, Line, Node, Renewable, Reserve, Result, Storage, System, ThermalUnit,
};

/// Where each part's references point. The lists run parallel to the system's.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Links {
    /// The `from` and `to` nodes.
    pub(crate) lines: Vec<(usize, usize)>,
    pub(crate) units: Vec<UnitLinks>,
    pub(crate) renewable_nodes: Vec<usize>,
    pub(crate) storage_nodes: Vec<usize>,
    /// For each node, the reserves that its plant may provide.
    pub(crate) node_reserves: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct UnitLinks {
    pub(crate) node: usize,
    pub(crate) heat_node: Option<usize>,
    pub(crate) fuel: usize,
}

impl Links {
    pub(crate) fn new(system: &System) -> Result<Self> {
        check::not_empty("nodes", &system.nodes)?;
        amount("co2_price_eur_per_t", system.co2_price_eur_per_t)?;
        let (nodes, fuels) = (Names::of(&system.nodes)?, Names::of(&system.fuels)?);
        Names::of(&system.lines)?;
        Names::of(&system.units)?;
        Names::of(&system.renewables)?;
        Names::of(&system.storages)?;
        Names::of(&system.reserves)?;
        let links = Self {
            lines: each(&system.lines, |line| link_line(line, &nodes))?,
            units: each(&system.units, |unit| link_unit(unit, &nodes, &fuels))?,
            renewable_nodes: each(&system.renewables, |plant| nodes.find(&plant.node, plant))?,
            storage_nodes: each(&system.storages, |storage| {
                nodes.find(&storage.node, storage)
            })?,
            node_reserves: link_reserves(&system.reserves, &nodes)?,
        };
        links.check_providers(system)?;
        Ok(links)
    }

    fn check_providers(&self, system: &System) -> Result<()> {
        let units = system.units.iter().zip(&self.units);
        let storages = system.storages.iter().zip(&self.storage_nodes);
        let offers = units
            .map(|(unit, links)| (unit.reserve_share, links.node))
            .chain(storages.map(|(storage, &node)| (storage.reserve_share, node)));
        let mut provided = vec![false; system.reserves.len()];
        for (_, node) in offers.filter(|offer| offer.0 > 0.0) {
            for &reserve in &self.node_reserves[node] {
                provided[reserve] = true;
            }
        }
        match provided.iter().position(|provided| !provided) {
            Some(reserve) => Err(system.reserves[reserve]
                .inconsistent("no unit or storage at its nodes has a `reserve_share` above 0")),
            None => Ok(()),
        }
    }
}

fn each<T, U>(parts: &[T], link: impl Fn(&T) -> Result<U>) -> Result<Vec<U>> {
    parts.iter().map(link).collect()
}

fn link_line(line: &Line, nodes: &Names<Node>) -> Result<(usize, usize)> {
    let (from, to) = (nodes.find(&line.from, line)?, nodes.find(&line.to, line)?);
    if from == to {
        Err(line.inconsistent("both ends are at one node"))
    } else if nodes.parts[from].carrier != nodes.parts[to].carrier {
        Err(line.inconsistent("its ends have different carriers"))
    } else {
        Ok((from, to))
    }
}

fn link_unit(unit: &ThermalUnit, nodes: &Names<Node>, fuels: &Names<Fuel>) -> Result<UnitLinks> {
    let node = nodes.find(&unit.node, unit)?;
    let heat = unit.cogeneration.as_ref();
    let heat_node = heat.map(|heat| nodes.find(&heat.node, unit)).transpose()?;
    if let Some(heat_node) = heat_node
        && [node, heat_node].map(|node| nodes.parts[node].carrier)
            != [Carrier::Electricity, Carrier::Heat]
    {
        return Err(unit.inconsistent(
            "a CHP unit stands at an electricity node and sends its heat to a heat node",
        ));
    }
    Ok(UnitLinks {
        node,
        heat_node,
        fuel: fuels.find(&unit.fuel, unit)?,
    })
}

fn link_reserves(reserves: &[Reserve], nodes: &Names<Node>) -> Result<Vec<Vec<usize>>> {
    let mut node_reserves = vec![Vec::new(); nodes.parts.len()];
    for (index, reserve) in reserves.iter().enumerate() {
        for name in &reserve.nodes {
            let at_node = &mut node_reserves[nodes.find(name, reserve)?];
            if at_node.last() == Some(&index) {
                return Err(reserve.inconsistent(format!("the node `{name}` is listed twice")));
            }
            at_node.push(index);
        }
    }
    Ok(node_reserves)
}

/// A named part of a system.
trait Part {
    const KIND: &'static str;

    fn name(&self) -> &str;

    fn check_numbers(&self) -> vre_core::Result<()>;

    fn inconsistent(&self, problem: impl Into<String>) -> Error {
        Error::Inconsistent {
            kind: Self::KIND,
            name: self.name().to_owned(),
            problem: problem.into(),
        }
    }
}

macro_rules! parts {
    ($($part:ty => $kind:literal),*) => {$(
        impl Part for $part {
            const KIND: &'static str = $kind;

            fn name(&self) -> &str {
                &self.name
            }

            fn check_numbers(&self) -> vre_core::Result<()> {
                self.check()
            }
        }
    )*};
}

parts!(
    Node => "node", Line => "line", Fuel => "fuel", ThermalUnit => "unit",
    Renewable => "renewable", Storage => "storage", Reserve => "reserve"
);

/// Checked parts of one kind, found by name.
struct Names<'a, T> {
    parts: &'a [T],
    positions: HashMap<&'a str, usize>,
}

impl<'a, T: Part> Names<'a, T> {
    fn of(parts: &'a [T]) -> Result<Self> {
        let mut positions = HashMap::new();
        for (position, part) in parts.iter().enumerate() {
            part.check_numbers().map_err(|cause| Error::Element {
                kind: T::KIND,
                name: part.name().to_owned(),
                cause,
            })?;
            if positions.insert(part.name(), position).is_some() {
                return Err(part.inconsistent("the name is used twice"));
            }
        }
        Ok(Self { parts, positions })
    }

    fn find(&self, name: &str, user: &impl Part) -> Result<usize> {
        let unknown = || user.inconsistent(format!("there is no {} `{name}`", T::KIND));
        self.positions.get(name).copied().ok_or_else(unknown)
    }
}
