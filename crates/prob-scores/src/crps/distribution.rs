//! The CRPS of any predictive distribution.

use vre_core::{Gridded, PredictiveDistribution, Sample, check};

use super::curved;
use crate::{Result, input};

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
    integral(
        forecast,
        check::finite("observed", observed)?,
        (f64::NEG_INFINITY, f64::INFINITY),
    )
}

/// [`crps`] of a sample, weighted or not, in one pass and without allocating.
///
/// # Errors
/// An observation that is not finite.
pub fn crps_sample(forecast: &Sample, observed: f64) -> Result<f64> {
    check::finite("observed", observed)?;
    let (mut below, mut total) = (0.0, 0.0);
    for (value, weight) in forecast.values().iter().zip(forecast.weights()) {
        let level = f64::min(below + 0.5 * weight, 1.0);
        total += weight * crate::quantile::pinball(observed - value, level);
        below += weight;
    }
    input::no_overflow(2.0 * total)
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

/// The CRPS integral over `range` alone.
pub(super) fn integral(
    forecast: &(impl PredictiveDistribution + ?Sized),
    observed: f64,
    range: (f64, f64),
) -> Result<f64> {
    let observed = observed.clamp(range.0, range.1);
    input::no_overflow(match forecast.knots() {
        Some(knots) => between_knots(forecast, &knots, observed, range)?,
        None => curved::integral(forecast, observed, range)?,
    })
}

fn between_knots(
    forecast: &(impl PredictiveDistribution + ?Sized),
    knots: &[f64],
    observed: f64,
    (lower, upper): (f64, f64),
) -> Result<f64> {
    check::not_empty("knots", knots)?;
    check::ascending("knots", knots)?;
    let (left, right) = knots.split_at(knots.partition_point(|&knot| knot < observed));
    let edges = left.iter().chain([&observed]).chain(right);
    let mut start = knots[0].min(observed).clamp(lower, upper);
    let mut total = 0.0;
    for end in edges.map(|edge| edge.clamp(lower, upper)) {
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
