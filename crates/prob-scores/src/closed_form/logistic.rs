//! The logistic distribution, F(x) = 1 / (1 + exp(−(x − location)/scale)).

use super::bounded::{self, Family};
use crate::{Bounds, Result};

/// The CRPS of a logistic distribution: s [z − 2 ln F(z) − 1] with
/// z = (y − location)/s. A `scale` of 0 is a point mass.
///
/// # Errors
/// A value that is not finite, or a negative `scale`.
pub fn crps_logistic(location: f64, scale: f64, observed: f64) -> Result<f64> {
    bounded::censored::<Logistic>(location, scale, Bounds::UNBOUNDED, observed)
}

/// The CRPS of a logistic distribution whose probability beyond each bound sits on that bound.
///
/// The score is the integral of [`crps`](crate::crps), with ∫F² = ln(1 + eˣ) − F(x).
///
/// # Errors
/// A value that is not finite, or a negative `scale`.
pub fn crps_censored_logistic(
    location: f64,
    scale: f64,
    bounds: Bounds,
    observed: f64,
) -> Result<f64> {
    bounded::censored::<Logistic>(location, scale, bounds, observed)
}

/// The CRPS of a logistic distribution conditioned to lie within `bounds`.
///
/// Narrow and remote bounds are treated as in [`crps_truncated_normal`](crate::crps_truncated_normal).
///
/// # Errors
/// A value that is not finite, or a negative `scale`.
pub fn crps_truncated_logistic(
    location: f64,
    scale: f64,
    bounds: Bounds,
    observed: f64,
) -> Result<f64> {
    bounded::truncated::<Logistic>(location, scale, bounds, observed)
}

/// ln(1 + eˣ), without overflow.
pub(crate) fn softplus(x: f64) -> f64 {
    x.max(0.0) + (-x.abs()).exp().ln_1p()
}

struct Logistic;

impl Family for Logistic {
    const ARGUMENTS: (&'static str, &'static str) = ("location", "scale");

    fn cdf(x: f64) -> f64 {
        (1.0 + (-x).exp()).recip()
    }

    fn cdf_integral(x: f64) -> f64 {
        softplus(x)
    }

    fn squared_cdf_integral(x: f64) -> f64 {
        softplus(x) - Self::cdf(x)
    }

    fn log_density_fall(x: f64, distance: f64) -> f64 {
        distance + 2.0 * (softplus(x - distance) - softplus(x))
    }
}
