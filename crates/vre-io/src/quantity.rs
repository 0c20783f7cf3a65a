//! Whether values are averaged or summed over time.

use vre_core::{Series, Step, TimeAxis};

use crate::text::words::{Vocabulary, split};

/// How a value changes when its period does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// Power, price, speed, temperature: parts are averaged, and a whole is repeated in its parts.
    Mean,
    /// Energy, rainfall: parts are summed, and a whole is split evenly.
    Amount,
}

const OTHER_AMOUNT: Vocabulary = Vocabulary("mm j kj mj gj");
const PRICE: Vocabulary =
    Vocabulary("price prices pris hinta preis prijs eur dkk sek nok gbp usd öre øre snt ct per");
const LEVEL: Vocabulary = Vocabulary("stored level content capacity depth fylling kapasitet");
const PER_HOUR: Vocabulary = Vocabulary("h hr hour");

impl Quantity {
    /// Reads the unit in a column's name.
    ///
    /// Wh to TWh, joules and millimetres are amounts, unless the name makes
    /// them a price (`EUR/MWh`), a rate (`MWh/h`) or a level (`stored_twh`).
    /// Everything else is a mean.
    pub fn from_name(name: &str) -> Self {
        let words = split(name);
        let is_amount = |word: &str| energy_in_mwh(word).is_some() || OTHER_AMOUNT.has(word);
        let is_level = words.iter().any(|word| LEVEL.has(word));
        match words.iter().rposition(|word| is_amount(word)) {
            Some(unit) if !is_price(name, &words) && !is_level && !is_per_hour(&words, unit) => {
                Self::Amount
            }
            _ => Self::Mean,
        }
    }

    pub(crate) fn move_to(self, series: &Series, axis: TimeAxis) -> vre_core::Result<Series> {
        match self {
            _ if series.axis() == axis => Ok(series.clone()),
            Self::Mean => series.mean_on(axis),
            Self::Amount => series.sum_on(axis),
        }
    }
}

fn is_price(name: &str, words: &[String]) -> bool {
    let name = name.to_lowercase();
    name.contains(['€', '$', '£'])
        || ["/mwh", "/kwh"].iter().any(|per| name.contains(per))
        || words.iter().any(|word| PRICE.has(word))
}

fn is_per_hour(words: &[String], unit: usize) -> bool {
    words.get(unit + 1).is_some_and(|word| PER_HOUR.has(word))
}

fn power_in_mw(unit: &str) -> Option<f64> {
    match unit {
        "w" => Some(1e-6),
        "kw" => Some(1e-3),
        "mw" => Some(1.0),
        "gw" => Some(1e3),
        "tw" => Some(1e6),
        _ => None,
    }
}

fn energy_in_mwh(unit: &str) -> Option<f64> {
    power_in_mw(unit.strip_suffix('h')?)
}

/// The factor from a column's values to MW, or `None` for a price. A name with
/// no unit of power or energy is in MW, or in MWh if it is an amount.
pub(crate) fn factor_to_mw(name: &str, quantity: Quantity, step: Step) -> Option<f64> {
    let words = split(name);
    let scale = words
        .iter()
        .rev()
        .find_map(|word| power_in_mw(word).or_else(|| energy_in_mwh(word)));
    let hours = if quantity == Quantity::Amount {
        step.hours()
    } else {
        1.0
    };
    (!is_price(name, &words)).then(|| scale.unwrap_or(1.0) / hours)
}
