//! Scores of central prediction intervals.

use vre_core::{Probability, check};

use crate::{Result, batch, crps_quantiles, crps_quantiles_batch, input};

/// How far two levels may be from summing to 1 and still count as a pair.
const LEVEL_ROUNDING: f64 = 1e-9;

/// Winkler's score of a central interval that should hold the share `coverage`
/// of the outcomes: 0.9 for the quantiles at 0.05 and 0.95.
///
/// It is the width plus 2/α times the distance by which the observation misses,
/// where α = 1 − `coverage` (Gneiting and Raftery 2007).
///
/// # Errors
/// A value that is not finite, `upper` below `lower`, or a `coverage` of 0 or 1.
pub fn interval_score(lower: f64, upper: f64, observed: f64, coverage: Probability) -> Result<f64> {
    let alpha = 1.0 - input::strictly_between("coverage", coverage)?;
    let width = width(lower, upper)?;
    let miss = (check::finite("observed", observed)? - observed.clamp(lower, upper)).abs();
    input::no_overflow(width + 2.0 / alpha * miss)
}

/// [`interval_score`] of every case, in parallel.
///
/// # Errors
/// Empty or unequal slices, a `coverage` of 0 or 1, or the first case that is refused.
pub fn interval_score_batch(
    lower: &[f64],
    upper: &[f64],
    observed: &[f64],
    coverage: Probability,
) -> Result<Vec<f64>> {
    input::strictly_between("coverage", coverage)?;
    check_lengths(lower, upper)?;
    check::length("observed", observed.len(), lower.len())?;
    batch::by_case(observed.len(), batch::CHEAP, |case| {
        interval_score(lower[case], upper[case], observed[case], coverage)
    })
}

/// The weighted interval score of a median and K central intervals, given as
/// 2K + 1 quantiles in rising order (Bracher et al. 2021).
///
/// It is (½|y − median| + Σ ½αₖ ISₖ) / (K + ½), where ISₖ is the
/// [`interval_score`]. That equals [`crps_quantiles`] at the same levels.
///
/// # Errors
/// Levels that are not symmetric about a median at 0.5, and as [`crps_quantiles`].
pub fn weighted_interval_score(
    levels: &[Probability],
    quantiles: &[f64],
    observed: f64,
) -> Result<f64> {
    check_central(levels)?;
    crps_quantiles(levels, quantiles, observed)
}

/// [`weighted_interval_score`] of every case, in parallel.
///
/// `quantiles` holds one case after another, with a value for each level.
///
/// # Errors
/// Levels that are not symmetric about a median at 0.5, and as [`crps_quantiles_batch`].
pub fn weighted_interval_score_batch(
    levels: &[Probability],
    quantiles: &[f64],
    observed: &[f64],
) -> Result<Vec<f64>> {
    check_central(levels)?;
    crps_quantiles_batch(levels, quantiles, observed)
}

/// The prediction interval average width (PIAW), which measures sharpness.
///
/// # Errors
/// Empty or unequal slices, or the first case with a value that is not finite
/// or `upper` below `lower`.
pub fn mean_interval_width(lower: &[f64], upper: &[f64]) -> Result<f64> {
    input::no_overflow(total_width(lower, upper)? / lower.len() as f64)
}

/// Where the observations fell, as shares that sum to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coverage {
    /// Below the interval.
    pub below: f64,
    /// In the interval, its ends included.
    pub inside: f64,
    /// Above the interval.
    pub above: f64,
}

/// How often the observation lay in its interval (PICP), and on which side it missed.
///
/// With a point mass on an end, as PV has at night, a calibrated interval
/// covers more than its nominal share. [`quantile_histogram`](crate::quantile_histogram)
/// allows for that.
///
/// # Errors
/// Empty or unequal slices, a value that is not finite, or `upper` below `lower`.
pub fn interval_coverage(lower: &[f64], upper: &[f64], observed: &[f64]) -> Result<Coverage> {
    total_width(lower, upper)?;
    input::paired("lower", lower, observed)?;
    let below = observed
        .iter()
        .zip(lower)
        .filter(|(y, end)| y < end)
        .count();
    let above = observed
        .iter()
        .zip(upper)
        .filter(|(y, end)| y > end)
        .count();
    let share = |count: usize| count as f64 / observed.len() as f64;
    Ok(Coverage {
        below: share(below),
        inside: share(observed.len() - below - above),
        above: share(above),
    })
}

fn width(lower: f64, upper: f64) -> Result<f64> {
    if check::finite("lower", lower)? > check::finite("upper", upper)? {
        return Err(input::out_of_range(
            "upper",
            upper,
            format!("at least `lower`, {lower}"),
        ));
    }
    Ok(upper - lower)
}

fn total_width(lower: &[f64], upper: &[f64]) -> Result<f64> {
    check_lengths(lower, upper)?;
    (0..lower.len())
        .map(|case| width(lower[case], upper[case]).map_err(|error| error.in_case(case)))
        .sum()
}

fn check_lengths(lower: &[f64], upper: &[f64]) -> Result<()> {
    check::not_empty("lower", lower)?;
    Ok(check::length("upper", upper.len(), lower.len())?)
}

fn check_central(levels: &[Probability]) -> Result<()> {
    input::levels(levels)?;
    if levels.len().is_multiple_of(2) {
        let expected = "odd: a median and pairs around it";
        return Err(input::out_of_range(
            "the number of levels",
            levels.len() as f64,
            expected,
        ));
    }
    for (index, (level, partner)) in levels.iter().zip(levels.iter().rev()).enumerate() {
        if (level.get() + partner.get() - 1.0).abs() > LEVEL_ROUNDING {
            let error = vre_core::Error::out_of_range(
                "levels",
                level.get(),
                "one of levels symmetric about 0.5",
            );
            return Err(error.at_index(index).into());
        }
    }
    Ok(())
}
