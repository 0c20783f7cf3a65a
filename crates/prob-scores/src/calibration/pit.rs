//! The probability integral transform.

use rand::RngExt;
use vre_core::{PredictiveDistribution, Seed, check};

use crate::{Result, input};

/// The levels that an observation takes in its forecast. They differ only when
/// it falls on a point mass.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PitRange {
    /// P(X < observed).
    pub lower: f64,
    /// P(X ≤ observed).
    pub upper: f64,
}

/// The probability integral transform of one observation.
///
/// # Errors
/// An observation that is not finite, or a `cdf` outside 0 to 1.
pub fn pit(forecast: &(impl PredictiveDistribution + ?Sized), observed: f64) -> Result<PitRange> {
    let upper = input::cdf(forecast, check::finite("observed", observed)?)?;
    Ok(PitRange {
        lower: input::cdf_below(forecast, observed)?.min(upper),
        upper,
    })
}

/// One level for each case, drawn evenly from its [`PitRange`]. Calibrated
/// forecasts make them uniform on 0 to 1, with or without point masses.
///
/// A histogram needs no draws: see [`pit_histogram`](crate::pit_histogram).
///
/// # Errors
/// Empty or unequal slices, or the first case that [`pit`] refuses.
pub fn pit_randomized<D: PredictiveDistribution>(
    forecasts: &[D],
    observed: &[f64],
    seed: Seed,
) -> Result<Vec<f64>> {
    let mut rng = seed.rng();
    let mut draw =
        |range: PitRange| range.lower + rng.random::<f64>() * (range.upper - range.lower);
    ranges(forecasts, observed)?
        .map(|range| range.map(&mut draw))
        .collect()
}

/// The transform of each case, with errors that name it.
pub(super) fn ranges<D: PredictiveDistribution>(
    forecasts: &[D],
    observed: &[f64],
) -> Result<impl Iterator<Item = Result<PitRange>>> {
    check::not_empty("forecasts", forecasts)?;
    check::length("observed", observed.len(), forecasts.len())?;
    let cases = forecasts.iter().zip(observed).enumerate();
    Ok(cases.map(|(case, (forecast, &y))| pit(forecast, y).map_err(|error| error.in_case(case))))
}
