//! Scores of quantile forecasts.

use vre_core::{Probability, check};

use crate::{Result, batch, input};

/// The pinball loss of one quantile, without a factor 2.
///
/// With u = observed − quantile and level τ, it is τu for u ≥ 0 and (τ − 1)u
/// otherwise (Koenker and Bassett 1978).
///
/// # Errors
/// A value that is not finite.
#[inline]
pub fn quantile_score(quantile: f64, observed: f64, level: Probability) -> Result<f64> {
    let error = check::finite("observed", observed)? - check::finite("quantile", quantile)?;
    input::no_overflow(pinball(error, level.get()))
}

/// The mean [`quantile_score`] of forecasts at one level.
///
/// # Errors
/// Empty or unequal slices, or a value that is not finite.
pub fn mean_quantile_score(quantiles: &[f64], observed: &[f64], level: Probability) -> Result<f64> {
    input::paired("quantiles", quantiles, observed)?;
    let losses = observed
        .iter()
        .zip(quantiles)
        .map(|(y, q)| pinball(y - q, level.get()));
    input::no_overflow(losses.sum::<f64>() / observed.len() as f64)
}

/// The mean [`quantile_score`] at each level, which shows where in the
/// distribution a forecast is weak.
///
/// `quantiles` holds one case after another, with a value for each level.
///
/// # Errors
/// Levels that do not rise, lengths that do not fit, or the first case with
/// crossing quantiles or a value that is not finite.
pub fn quantile_scores_by_level(
    levels: &[Probability],
    quantiles: &[f64],
    observed: &[f64],
) -> Result<Vec<f64>> {
    input::quantile_table(levels, quantiles, observed)?;
    let mut totals = vec![0.0; levels.len()];
    batch::each_row(quantiles, levels.len(), observed, |row, y| {
        input::quantile_case(row, levels.len(), y)?;
        totals
            .iter_mut()
            .zip(losses(levels, row, y))
            .for_each(|(total, loss)| *total += loss);
        Ok(())
    })?;
    totals
        .iter()
        .map(|total| input::no_overflow(total / observed.len() as f64))
        .collect()
}

/// The CRPS as approximated from quantiles: twice their mean [`quantile_score`].
///
/// It approaches the CRPS as evenly spaced levels get denser. For the exact
/// CRPS of straight lines between the quantiles, give [`crps`](crate::crps) a
/// [`QuantileSet`](vre_core::QuantileSet).
///
/// # Errors
/// Empty or unequal slices, levels that do not rise, crossing quantiles, or a
/// value that is not finite.
pub fn crps_quantiles(levels: &[Probability], quantiles: &[f64], observed: f64) -> Result<f64> {
    input::levels(levels)?;
    twice_the_mean_loss(levels, quantiles, observed)
}

/// [`crps_quantiles`] of every case, in parallel.
///
/// `quantiles` holds one case after another, with a value for each level.
///
/// # Errors
/// As [`quantile_scores_by_level`].
pub fn crps_quantiles_batch(
    levels: &[Probability],
    quantiles: &[f64],
    observed: &[f64],
) -> Result<Vec<f64>> {
    input::quantile_table(levels, quantiles, observed)?;
    batch::by_case(observed.len(), batch::CHEAP, |case| {
        twice_the_mean_loss(
            levels,
            batch::row(quantiles, levels.len(), case),
            observed[case],
        )
    })
}

fn twice_the_mean_loss(levels: &[Probability], quantiles: &[f64], observed: f64) -> Result<f64> {
    input::quantile_case(quantiles, levels.len(), observed)?;
    input::no_overflow(2.0 * losses(levels, quantiles, observed).sum::<f64>() / levels.len() as f64)
}

fn losses(levels: &[Probability], quantiles: &[f64], observed: f64) -> impl Iterator<Item = f64> {
    quantiles
        .iter()
        .zip(levels)
        .map(move |(q, level)| pinball(observed - q, level.get()))
}

/// The pinball loss of an error, measured minus forecast.
#[inline]
pub(crate) fn pinball(error: f64, level: f64) -> f64 {
    error.abs() * if error < 0.0 { 1.0 - level } else { level }
}
