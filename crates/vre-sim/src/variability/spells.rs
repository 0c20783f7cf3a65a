//! Unbroken stretches of low or high values.

use vre_core::check;

use crate::Result;

/// Consecutive periods beyond a threshold. One that touches an end of the series is cut short there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spell {
    /// The index of the first period.
    pub start: usize,
    /// The number of periods.
    pub periods: usize,
    /// The value furthest from the threshold.
    pub extreme: f64,
    /// The sum of the distances from the threshold: for hourly MW, the MWh that would fill or shave the spell.
    pub total_beyond: f64,
}

/// The stretches strictly below `threshold`, in order of time.
///
/// # Errors
/// A value or threshold that is missing or infinite.
pub fn spells_below(values: &[f64], threshold: f64) -> Result<Vec<Spell>> {
    spells(values, threshold, -1.0)
}

/// The stretches strictly above `threshold`, in order of time.
///
/// # Errors
/// A value or threshold that is missing or infinite.
pub fn spells_above(values: &[f64], threshold: f64) -> Result<Vec<Spell>> {
    spells(values, threshold, 1.0)
}

fn spells(values: &[f64], threshold: f64, sign: f64) -> Result<Vec<Spell>> {
    check::each("values", values, check::finite)?;
    check::finite("threshold", threshold)?;
    let beyond = |value: &f64| sign * (value - threshold);
    let (mut found, mut start) = (Vec::new(), 0);
    for stretch in values.chunk_by(|a, b| (beyond(a) > 0.0) == (beyond(b) > 0.0)) {
        if beyond(&stretch[0]) > 0.0 {
            found.push(Spell {
                start,
                periods: stretch.len(),
                extreme: sign * stretch.iter().map(|x| sign * x).fold(f64::MIN, f64::max),
                total_beyond: stretch.iter().map(beyond).sum(),
            });
        }
        start += stretch.len();
    }
    Ok(found)
}
