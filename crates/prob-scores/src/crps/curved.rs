//! The CRPS of a curved distribution function, by quadrature.

use vre_core::{PredictiveDistribution, Probability};

use crate::quadrature::Integrator;
use crate::{Bounds, Error, Result, input};

/// The quantiles at these levels are the first panel edges. They only guide
/// the quadrature, so they need not be accurate.
const GUIDE_LEVELS: [f64; 9] = [0.0, 1e-4, 0.02, 0.2, 0.5, 0.8, 0.98, 1.0 - 1e-4, 1.0];

/// A tail that still counts after this many panels of doubling width diverges.
const TAIL_PANELS: usize = 64;

/// ∫ (F(x) − 1{observed ≤ x})² dx over `thresholds`, which hold `observed`.
pub(super) fn integral(
    forecast: &(impl PredictiveDistribution + ?Sized),
    thresholds: Bounds,
    observed: f64,
) -> Result<f64> {
    let integrand = |x: f64| Ok((input::cdf(forecast, x)? - f64::from(observed <= x)).powi(2));
    let quantiles = GUIDE_LEVELS.map(|level| forecast.quantile(Probability::saturating(level)));
    let mut edges = quantiles.map(|x| thresholds.clamp(x)).to_vec();
    edges.push(observed);
    edges.retain(|x| x.is_finite());
    edges.sort_unstable_by(f64::total_cmp);
    edges.dedup();

    let mut magnitude = 0.0;
    for &[a, b] in edges.array_windows() {
        magnitude += (b - a) * integrand(a.midpoint(b))?;
    }
    let mut integrator = Integrator::new(input::no_overflow(magnitude)?);
    let mut total = 0.0;
    for &[a, b] in edges.array_windows() {
        total += integrator.integrate(integrand, a, b)?;
    }

    let (first, last) = (edges[0], edges[edges.len() - 1]);
    let width = if last > first {
        last - first
    } else {
        first.abs().max(1.0)
    };
    total += tail(
        &mut integrator,
        integrand,
        first,
        -width,
        thresholds.lower(),
    )?;
    total += tail(&mut integrator, integrand, last, width, thresholds.upper())?;
    Ok(total)
}

/// The integral from `edge` out to `limit`, in panels that start at `step` and double.
fn tail(
    integrator: &mut Integrator,
    integrand: impl Fn(f64) -> Result<f64>,
    mut edge: f64,
    mut step: f64,
    limit: f64,
) -> Result<f64> {
    let mut total = 0.0;
    for _ in 0..TAIL_PANELS {
        if edge == limit {
            return Ok(total);
        }
        let next = if step < 0.0 {
            limit.max(edge + step)
        } else {
            limit.min(edge + step)
        };
        let piece = integrator.integrate(&integrand, edge.min(next), edge.max(next))?;
        total += piece;
        if integrator.is_negligible(piece) {
            return Ok(total);
        }
        (edge, step) = (next, 2.0 * step);
    }
    Err(Error::NotConverged { x: edge })
}
