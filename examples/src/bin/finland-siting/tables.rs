//! The study's tables, each result beside the published one.

use case_studies::{ResultTable, row};
use vre_io::Cell;

use crate::findings::{self, Parabola};
use crate::fleets::Siting;
use crate::published;
use crate::scenario::{Outcome, Results};
use crate::statistic::Statistic;

/// A statistic as a column.
struct Column {
    name: &'static str,
    heading: &'static str,
    digits: u8,
    statistic: Statistic,
    published: Option<[f64; 12]>,
}

impl Column {
    const fn new(
        name: &'static str,
        heading: &'static str,
        digits: u8,
        statistic: Statistic,
    ) -> Self {
        Self {
            name,
            heading,
            digits,
            statistic,
            published: None,
        }
    }

    const fn beside(mut self, published: [f64; 12]) -> Self {
        self.published = Some(published);
        self
    }
}

const MEAN: Column = Column::new("mean_mw", "Mean (MW)", 1, Statistic::MeanMw);
const STD_DEV: Column =
    Column::new("std_dev_mw", "σ (MW)", 1, Statistic::StdDevMw).beside(published::STD_DEV_MW);
const RSD: Column = Column::new("rsd", "RSD", 4, Statistic::Rsd);
const RAMPS: Column = Column::new("ramp_std_dev_mw", "Ramp σ (MW)", 1, Statistic::RampStdDevMw);
const BELOW_10: Column = Column::new("below_10_percent", "<10 % (%)", 1, Statistic::Below10)
    .beside(published::BELOW_10_PERCENT);
const ABOVE_90: Column = Column::new("above_90_percent", ">90 % (%)", 2, Statistic::Above90)
    .beside(published::ABOVE_90_PERCENT);
const LOW_SPELL: Column = Column::new(
    "below_20_for_3h_percent",
    "<20 % for 3 h (%)",
    2,
    Statistic::LowSpell,
)
.beside(published::LOW_SPELL_PERCENT);
const HIGH_SPELL: Column = Column::new(
    "above_80_for_3h_percent",
    ">80 % for 3 h (%)",
    4,
    Statistic::HighSpell,
)
.beside(published::HIGH_SPELL_PERCENT);
const OF_PEAK: [Column; 4] = [
    Column::new(
        "below_10_of_peak_percent",
        BELOW_10.heading,
        1,
        Statistic::Below10OfPeak,
    ),
    Column::new(
        "above_90_of_peak_percent",
        ABOVE_90.heading,
        2,
        Statistic::Above90OfPeak,
    ),
    Column::new(
        "below_20_of_peak_for_3h_percent",
        LOW_SPELL.heading,
        2,
        Statistic::LowSpellOfPeak,
    ),
    Column::new(
        "above_80_of_peak_for_3h_percent",
        HIGH_SPELL.heading,
        4,
        Statistic::HighSpellOfPeak,
    ),
];

/// How a table tells its scenarios apart, after their number.
#[derive(Clone, Copy, PartialEq)]
enum Key {
    Number,
    EnergyShare,
    EnergyShareAndCapacities,
    CapacityShare,
}

fn table(outcomes: &[Outcome], key: Key, columns: &[Column]) -> ResultTable {
    let mut table = ResultTable::new().number("scenario", 0).heading("No.");
    if key != Key::Number {
        table = table
            .text("wind_siting")
            .heading("Wind")
            .text("pv_siting")
            .heading("PV");
        table = match key {
            Key::CapacityShare => table
                .number("wind_capacity_percent", 0)
                .heading("Wind capacity (%)"),
            _ => table
                .number("wind_energy_percent", 0)
                .heading("Wind energy (%)"),
        };
    }
    if key == Key::EnergyShareAndCapacities {
        table = table
            .number("wind_capacity_mw", 0)
            .heading("Wind (MW)")
            .number("pv_capacity_mw", 0)
            .heading("PV (MW)");
    }
    for column in columns {
        table = table
            .number(column.name, column.digits)
            .heading(column.heading);
        if column.published.is_some() {
            table = table
                .number(&format!("published_{}", column.name), column.digits)
                .heading("Paper");
        }
    }
    for (index, (scenario, averages)) in outcomes.iter().enumerate() {
        let mut cells = vec![Cell::from(index + 1)];
        if key != Key::Number {
            cells.extend(row![
                scenario.wind.name(),
                scenario.pv.name(),
                (100.0 * scenario.wind_share).round()
            ]);
        }
        if key == Key::EnergyShareAndCapacities {
            cells.extend(row![scenario.wind_capacity_mw, scenario.pv_capacity_mw]);
        }
        for column in columns {
            cells.push(averages.mean(column.statistic).into());
            cells.extend(column.published.map(|values| Cell::from(values[index])));
        }
        table.push(cells);
    }
    table
}

/// Everything about the twelve scenarios of 1 TWh.
pub(crate) fn scenarios(results: &Results) -> ResultTable {
    let mut columns = vec![
        MEAN, STD_DEV, RSD, RAMPS, BELOW_10, ABOVE_90, LOW_SPELL, HIGH_SPELL,
    ];
    columns.extend(OF_PEAK);
    table(
        &results.fixed_energy,
        Key::EnergyShareAndCapacities,
        &columns,
    )
}

/// The paper's Table II, with the capacities and ramps that it leaves out.
pub(crate) fn capacities(results: &Results) -> ResultTable {
    table(
        &results.fixed_energy,
        Key::EnergyShareAndCapacities,
        &[RAMPS],
    )
}

/// The paper's Table III.
pub(crate) fn spread(results: &Results) -> ResultTable {
    table(
        &results.fixed_energy,
        Key::EnergyShare,
        &[STD_DEV, BELOW_10, ABOVE_90],
    )
}

/// The paper's Table IV.
pub(crate) fn spells(results: &Results) -> ResultTable {
    table(&results.fixed_energy, Key::Number, &[LOW_SPELL, HIGH_SPELL])
}

/// The paper's Table V.
pub(crate) fn fixed_capacity(results: &Results) -> ResultTable {
    table(
        &results.fixed_capacity,
        Key::CapacityShare,
        &[RSD.beside(published::RSD)],
    )
}

/// The limits of Tables III and IV, taken as shares of each year's highest output.
pub(crate) fn against_peak(results: &Results) -> ResultTable {
    let mut columns = OF_PEAK;
    for (column, twin) in columns
        .iter_mut()
        .zip([BELOW_10, ABOVE_90, LOW_SPELL, HIGH_SPELL])
    {
        column.published = twin.published;
    }
    table(&results.fixed_energy, Key::Number, &columns)
}

pub(crate) fn steadiest_shares(results: &Results) -> ResultTable {
    let mut table = ResultTable::new()
        .text("Wind")
        .text("PV")
        .number("Wind energy (%)", 1)
        .number("Paper", 1);
    let spreads_mw = findings::spreads_mw(results);
    let spreads_mw = spreads_mw
        .as_chunks()
        .0
        .iter()
        .zip(published::STD_DEV_MW.as_chunks().0);
    for ([wind, pv], (ours, theirs)) in published::SITINGS.into_iter().zip(spreads_mw) {
        let [ours, theirs] = [*ours, *theirs].map(|mw| Parabola::through(mw).steadiest_percent());
        table.push(row![wind.name(), pv.name(), ours, theirs]);
    }
    table
}

/// Each fleet alone.
pub(crate) fn fleets(results: &Results) -> ResultTable {
    let mut table = ResultTable::new()
        .text("source")
        .heading("Source")
        .text("siting")
        .heading("Siting")
        .number("capacity_factor", 4)
        .heading("Capacity factor")
        .number("published_capacity_factor", 4)
        .heading("Paper")
        .number("rsd", 3)
        .heading("RSD")
        .number("published_rsd", 3)
        .heading("Paper")
        .number("ramp_std_dev_pu", 4)
        .heading("Ramp σ (of capacity)");
    for siting in Siting::ALL {
        let sources = [
            (
                "wind",
                results.fleets.wind(siting),
                published::WIND_CAPACITY_FACTOR,
                published::WIND_RSD,
            ),
            (
                "pv",
                results.fleets.pv(siting),
                published::PV_CAPACITY_FACTOR,
                published::PV_RSD,
            ),
        ];
        for (source, fleet, capacity_factor, rsd) in sources {
            table.push(row![
                source,
                siting.name(),
                fleet.mean(Statistic::MeanMw),
                capacity_factor,
                fleet.mean(Statistic::Rsd),
                (siting == Siting::Dispersed).then_some(rsd),
                fleet.mean(Statistic::RampStdDevMw),
            ]);
        }
    }
    table
}

pub(crate) fn sites() -> ResultTable {
    let mut table = ResultTable::new()
        .text("site")
        .text("siting")
        .number("lat_deg", 2)
        .number("lon_deg", 2);
    for siting in Siting::ALL {
        for (name, latitude_deg, longitude_deg) in siting.places() {
            table.push(row![name, siting.name(), latitude_deg, longitude_deg]);
        }
    }
    table
}
