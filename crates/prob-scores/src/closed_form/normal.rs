//! The normal distribution and its relatives.

use std::f64::consts::{FRAC_2_SQRT_PI, SQRT_2};

use vre_core::{check, normal};

use super::bounded::{self, Family};
use crate::{Bounds, Result, input};

const FRAC_1_SQRT_PI: f64 = 0.5 * FRAC_2_SQRT_PI;

/// The CRPS of a normal distribution: σ [z (2Φ(z) − 1) + 2φ(z) − 1/√π] with
/// z = (y − μ)/σ (Gneiting et al. 2005). A `std_dev` of 0 is a point mass.
///
/// # Errors
/// A value that is not finite, or a negative `std_dev`.
pub fn crps_normal(mean: f64, std_dev: f64, observed: f64) -> Result<f64> {
    let error = check::finite("observed", observed)? - check::finite("mean", mean)?;
    check::non_negative("std_dev", std_dev)?;
    input::no_overflow(mean_absolute(error, std_dev) - std_dev * FRAC_1_SQRT_PI)
}

/// The CRPS of a normal distribution whose probability beyond each bound sits
/// on that bound, as power does on 0 and capacity.
///
/// `mean` and `std_dev` are those before censoring. The score is the integral
/// of [`crps`](crate::crps), with ∫Φ² = xΦ(x)² + 2φ(x)Φ(x) − Φ(√2 x)/√π.
///
/// # Errors
/// A value that is not finite, or a negative `std_dev`.
pub fn crps_censored_normal(mean: f64, std_dev: f64, bounds: Bounds, observed: f64) -> Result<f64> {
    bounded::censored::<Normal>(mean, std_dev, bounds, observed)
}

/// The CRPS of a normal distribution conditioned to lie within `bounds`, as is
/// usual for wind speed (Thorarinsdottir and Gneiting 2010).
///
/// `mean` and `std_dev` are those before truncation. Where the closed form
/// would lose digits, with bounds under half a standard deviation apart or over
/// six from the mean, the score comes from quadrature, which is slower.
///
/// # Errors
/// A value that is not finite, or a negative `std_dev`.
pub fn crps_truncated_normal(
    mean: f64,
    std_dev: f64,
    bounds: Bounds,
    observed: f64,
) -> Result<f64> {
    bounded::truncated::<Normal>(mean, std_dev, bounds, observed)
}

/// The CRPS of a variable whose logarithm is normal (Baran and Lerch 2015):
/// y (2Φ(z) − 1) − 2 exp(μ + σ²/2) [Φ(z − σ) − Φ(−σ/√2)] with z = (ln y − μ)/σ.
///
/// The observation may be 0 or negative.
///
/// # Errors
/// A value that is not finite, or a negative `log_std_dev`.
pub fn crps_log_normal(log_mean: f64, log_std_dev: f64, observed: f64) -> Result<f64> {
    check::finite("log_mean", log_mean)?;
    check::finite("observed", observed)?;
    if check::non_negative("log_std_dev", log_std_dev)? == 0.0 {
        return input::no_overflow((observed - log_mean.exp()).abs());
    }
    let z = (observed.max(0.0).ln() - log_mean) / log_std_dev;
    let mean = (log_mean + 0.5 * log_std_dev * log_std_dev).exp();
    let share = normal::cdf(z - log_std_dev) - normal::cdf(-log_std_dev / SQRT_2);
    Ok(input::no_overflow(observed * (2.0 * normal::cdf(z) - 1.0) - 2.0 * mean * share)?.max(0.0))
}

/// The CRPS of a mixture of normal distributions, with weights of any scale
/// (Grimit et al. 2006). It takes time in the square of their number.
///
/// It is Σ wᵢ A(y − μᵢ, σᵢ²) − ½ ΣΣ wᵢwⱼ A(μᵢ − μⱼ, σᵢ² + σⱼ²), where A(μ, σ²)
/// is the mean absolute value of a normal variable.
///
/// # Errors
/// Empty or unequal slices, a value that is not finite, a negative standard
/// deviation or weight, or weights that sum to 0.
pub fn crps_normal_mixture(
    means: &[f64],
    std_devs: &[f64],
    weights: &[f64],
    observed: f64,
) -> Result<f64> {
    let total = check_mixture(means, std_devs, weights)?;
    check::finite("observed", observed)?;
    let mut score = 0.0;
    for i in 0..means.len() {
        let to_earlier = (0..i).map(|j| {
            weights[j] / total * mean_absolute(means[i] - means[j], std_devs[i].hypot(std_devs[j]))
        });
        let weight = weights[i] / total;
        let spread = to_earlier.sum::<f64>() + weight * std_devs[i] * FRAC_1_SQRT_PI;
        score += weight * (mean_absolute(observed - means[i], std_devs[i]) - spread);
    }
    Ok(input::no_overflow(score)?.max(0.0))
}

/// Checks the components of a mixture, and returns the sum of their weights.
pub(crate) fn check_mixture(means: &[f64], std_devs: &[f64], weights: &[f64]) -> Result<f64> {
    check::data("means", means)?;
    check::length("std_devs", std_devs.len(), means.len())?;
    check::each("std_devs", std_devs, check::non_negative)?;
    check::length("weights", weights.len(), means.len())?;
    Ok(check::weights("weights", weights)?)
}

/// E|X| of a normal variable.
fn mean_absolute(mean: f64, std_dev: f64) -> f64 {
    if std_dev == 0.0 {
        return mean.abs();
    }
    let z = mean / std_dev;
    mean * (2.0 * normal::cdf(z) - 1.0) + 2.0 * std_dev * normal::pdf(z)
}

struct Normal;

impl Family for Normal {
    const ARGUMENTS: (&'static str, &'static str) = ("mean", "std_dev");

    fn cdf(x: f64) -> f64 {
        normal::cdf(x)
    }

    fn cdf_integral(x: f64) -> f64 {
        x * normal::cdf(x) + normal::pdf(x)
    }

    fn squared_cdf_integral(x: f64) -> f64 {
        let p = normal::cdf(x);
        p * (x * p + 2.0 * normal::pdf(x)) - FRAC_1_SQRT_PI * normal::cdf(SQRT_2 * x)
    }

    fn log_density_fall(x: f64, distance: f64) -> f64 {
        distance * (0.5 * distance - x)
    }
}
