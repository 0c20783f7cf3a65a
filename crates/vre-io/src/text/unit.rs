//! Units, in names and in cells.

use super::words::{Vocabulary, split};

const POWER_OR_ENERGY: Vocabulary = Vocabulary("kw mw gw tw wh kwh mwh gwh twh");
const OTHER: Vocabulary =
    Vocabulary("w m/s km/h °c ° % w/m2 w/m² hpa mm eur dkk sek nok gbp usd chf pln € $ £");

pub(crate) fn is_power_or_energy(text: &str) -> bool {
    POWER_OR_ENERGY.has(&text.to_lowercase())
}

/// Whether `text` is one unit, such as `MW`, `m/s` or `EUR/MWh`.
pub(crate) fn is_unit(text: &str) -> bool {
    let is_simple = |text: &str| is_power_or_energy(text) || OTHER.has(&text.to_lowercase());
    is_simple(text)
        || text
            .split_once('/')
            .is_some_and(|(of, per)| is_simple(of) && is_simple(per))
}

/// Whether a column's name has a unit of power or energy, which makes it a column of values.
pub(crate) fn names_power_or_energy(name: &str) -> bool {
    split(name).iter().any(|word| POWER_OR_ENERGY.has(word))
}

/// The two halves of a cell such as `5.5 MW`.
pub(crate) fn split_off_unit(cell: &str) -> Option<(&str, &str)> {
    if !cell.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '−' | '+')) {
        return None;
    }
    let at = cell.find(|c: char| c.is_alphabetic() || "°%€$£".contains(c))?;
    let (number, unit) = cell.split_at(at);
    is_unit(unit).then(|| (number.trim_end(), unit))
}

/// `name` with `unit` after it, unless it has that unit already.
pub(crate) fn name_with_unit(name: String, unit: &str) -> String {
    let (words, parts) = (split(&name), split(unit));
    let has_unit = match parts[..] {
        [] => name.contains(unit),
        _ => parts.iter().all(|part| words.contains(part)),
    };
    if has_unit {
        name
    } else {
        format!("{name} ({unit})")
    }
}
