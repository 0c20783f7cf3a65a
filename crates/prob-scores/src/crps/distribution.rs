//! The CRPS of any predictive distribution.

use vre_core::{Gridded, PredictiveDistribution, Sample, check};

use super::{curved, weighted};
use crate::{Bounds, Result, batch, input};

/// The continuous ranked probability score, ∫ (F(x) − 1{observed ≤ x})² dx,
/// in the unit of the observation (Matheson and Winkler 1976).
///
/// It is exact for a forecast that has [`knots`](PredictiveDistribution::knots),
/// as samples, quantile sets and grids do, at two calls of `cdf` a knot. Any
/// other is integrated adaptively to about ten digits, at some hundred calls.
/// [`crps_sample`] and [`crps_gridded`] give the same result faster.
///
/// # Errors
/// An observation that is not finite, knots out of order, a `cdf` outside 0 to
/// 1, or tails so heavy that the integral does not converge.
pub fn crps(forecast: &(impl PredictiveDistribution + ?Sized), observed: f64) -> Result<f64> {
    crps_threshold_weighted(forecast, Bounds::UNBOUNDED, observed)
}

/// [`crps`] of each forecast against its observation, in parallel.
///
/// # Errors
/// Empty or unequal slices, or the first case that [`crps`] refuses.
pub fn crps_batch<D: PredictiveDistribution + Sync>(
    forecasts: &[D],
    observed: &[f64],
) -> Result<Vec<f64>> {
    check::not_empty("forecasts", forecasts)?;
    check::length("observed", observed.len(), forecasts.len())?;
    batch::by_case(observed.len(), batch::COSTLY, |case| {
        crps(&forecasts[case], observed[case])
    })
}

/// The CRPS integral over `thresholds` alone (Gneiting and Ranjan 2011).
///
/// It judges one part of the range, such as storm winds, and stays proper,
/// which scoring only the cases that turned out extreme does not. For batches
/// of ensembles see [`EnsembleCrps::with_thresholds`](crate::EnsembleCrps::with_thresholds).
///
/// # Errors
/// As [`crps`].
pub fn crps_threshold_weighted(
    forecast: &(impl PredictiveDistribution + ?Sized),
    thresholds: Bounds,
    observed: f64,
) -> Result<f64> {
    let observed = thresholds.clamp(check::finite("observed", observed)?);
    input::no_overflow(match forecast.knots() {
        Some(knots) => between_knots(forecast, &knots, thresholds, observed)?,
        None => curved::integral(forecast, thresholds, observed)?,
    })
}

/// [`crps`] of a sample, weighted or not, in one pass and without allocating.
///
/// # Errors
/// An observation that is not finite.
pub fn crps_sample(forecast: &Sample, observed: f64) -> Result<f64> {
    weighted::of_point_masses(
        forecast.values().iter().copied().zip(forecast.weights()),
        observed,
    )
}

/// [`crps`] of a gridded distribution, in one pass and without allocating.
///
/// # Errors
/// An observation that is not finite.
pub fn crps_gridded(forecast: &Gridded, observed: f64) -> Result<f64> {
    let position =
        (check::finite("observed", observed)? - forecast.start()) / forecast.cell_width();
    let edges = forecast.cumulative();
    let inside = position.clamp(0.0, (edges.len() - 1) as f64);
    let cell = (inside as usize).min(edges.len() - 2);
    let share = inside - cell as f64;
    let (left, right) = (edges[cell], edges[cell + 1]);
    let at_observed = left + share * (right - left);

    let below = edges[..=cell]
        .array_windows()
        .map(|&[p, q]| mean_square(p, q));
    let above = edges[cell + 1..]
        .array_windows()
        .map(|&[p, q]| mean_square(1.0 - p, 1.0 - q));
    let cells = below.sum::<f64>()
        + share * mean_square(left, at_observed)
        + (1.0 - share) * mean_square(1.0 - at_observed, 1.0 - right)
        + above.sum::<f64>();
    input::no_overflow((cells + (position - inside).abs()) * forecast.cell_width())
}

/// The mean of the square of a straight line from `p` to `q`.
#[inline]
fn mean_square(p: f64, q: f64) -> f64 {
    (p * p + p * q + q * q) * (1.0 / 3.0)
}

fn between_knots(
    forecast: &(impl PredictiveDistribution + ?Sized),
    knots: &[f64],
    thresholds: Bounds,
    observed: f64,
) -> Result<f64> {
    check::not_empty("knots", knots)?;
    check::ascending("knots", knots)?;
    let (left, right) = knots.split_at(knots.partition_point(|&knot| knot < observed));
    let edges = left.iter().chain([&observed]).chain(right);
    let mut start = thresholds.clamp(knots[0].min(observed));
    let mut total = 0.0;
    for end in edges.map(|&edge| thresholds.clamp(edge)) {
        if end > start {
            total += straight_piece(forecast, start, end, f64::from(observed <= start))?;
            start = end;
        }
    }
    Ok(total)
}

/// ∫ (F(x) − step)² dx where F is a straight line. The two-point Gauss rule is
/// exact for that, and keeps clear of any jumps at the ends.
#[inline]
fn straight_piece(
    forecast: &(impl PredictiveDistribution + ?Sized),
    start: f64,
    end: f64,
    step: f64,
) -> Result<f64> {
    /// (1 − 1/√3) / 2
    const INSET: f64 = 0.211_324_865_405_187_13;
    let width = end - start;
    let p = input::cdf(forecast, start + INSET * width)? - step;
    let q = input::cdf(forecast, end - INSET * width)? - step;
    Ok(0.5 * width * (p * p + q * q))
}
