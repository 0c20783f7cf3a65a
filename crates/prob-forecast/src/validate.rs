//! Argument checks that several models share.

use vre_core::{Error, Features, Probability, Result, check};

/// The most numbers that one model or result may hold.
const MAX_CELLS: usize = 1 << 30;

/// Fails unless there is one finite outcome for each row, and at least one row.
pub(crate) fn training_set(features: &Features, outcomes: &[f64]) -> Result<()> {
    check::length("outcomes", outcomes.len(), features.row_count())?;
    check::data("outcomes", outcomes)
}

/// Fails unless the table has as many columns as the model has features.
pub(crate) fn width(features: &Features, feature_count: usize) -> Result<()> {
    check::length("features", features.column_count(), feature_count)
}

/// Fails unless a count is from `least` to `most`.
pub(crate) fn count(argument: &'static str, count: usize, least: usize, most: usize) -> Result<()> {
    check::within(argument, count as f64, least as f64, most as f64).map(drop)
}

/// Fails unless `column` is one of `feature_count` columns.
pub(crate) fn column(argument: &'static str, column: usize, feature_count: usize) -> Result<()> {
    if column < feature_count {
        return Ok(());
    }
    let expected = format!("below the number of features, {feature_count}");
    Err(Error::out_of_range(argument, column as f64, expected))
}

/// Fails if a table of this shape is too large to allocate.
pub(crate) fn size(argument: &'static str, rows: usize, columns: usize) -> Result<()> {
    if rows.saturating_mul(columns) <= MAX_CELLS {
        return Ok(());
    }
    let (cells, expected) = (rows as f64 * columns as f64, format!("at most {MAX_CELLS}"));
    Err(Error::out_of_range(argument, cells, expected))
}

/// Fails unless there are levels and they rise strictly.
pub(crate) fn levels(argument: &'static str, levels: &[Probability]) -> Result<()> {
    check::not_empty(argument, levels)?;
    let values: Vec<f64> = levels.iter().map(|level| level.get()).collect();
    check::strictly_ascending(argument, &values)
}

/// The largest magnitude, or 1 if all values are 0: a divisor that keeps squares finite.
pub(crate) fn safe_scale(values: &[f64]) -> f64 {
    let largest = values.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
    if largest > 0.0 { largest } else { 1.0 }
}
