//! Logarithmic scores, in nats.

use vre_core::statrs::distribution::Continuous;
use vre_core::{Gridded, PredictiveDistribution, check};

use crate::closed_form::logistic::softplus;
use crate::closed_form::normal::check_mixture;
use crate::{Result, input};

/// ln √(2π)
const LN_SQRT_2PI: f64 = 0.918_938_533_204_672_8;

/// The logarithmic score −ln f(observed) of a statrs distribution.
///
/// It is ∞ for an outcome that the forecast ruled out. A forecast without a
/// density takes [`log_score_binned`].
///
/// # Errors
/// An observation that is not finite, or a density that is NaN.
pub fn log_score(forecast: &impl Continuous<f64, f64>, observed: f64) -> Result<f64> {
    let log_density = forecast.ln_pdf(check::finite("observed", observed)?);
    if log_density.is_nan() {
        return Err(input::out_of_range(
            "the forecast's log density",
            log_density,
            "a number",
        ));
    }
    Ok(-log_density)
}

/// The logarithmic score of any distribution, for outcomes that are measured
/// to a resolution: −ln(P(y − h/2 < X ≤ y + h/2) / h) with h = `bin_width`.
///
/// Point masses are allowed. For a density it tends to [`log_score`] as the
/// bins shrink. It is ∞ where the bin has no probability, and where its
/// probability is lost in rounding, as in an upper tail beyond 10⁻¹⁶.
///
/// # Errors
/// A value that is not finite, a `bin_width` that is not positive, or a `cdf` outside 0 to 1.
pub fn log_score_binned(
    forecast: &(impl PredictiveDistribution + ?Sized),
    bin_width: f64,
    observed: f64,
) -> Result<f64> {
    let half = 0.5 * check::positive("bin_width", bin_width)?;
    check::finite("observed", observed)?;
    let mass = input::cdf(forecast, observed + half)? - input::cdf(forecast, observed - half)?;
    Ok(bin_width.ln() - mass.max(0.0).ln())
}

/// The logarithmic score of a gridded distribution; ∞ off the grid and in an empty cell.
///
/// # Errors
/// An observation that is not finite.
pub fn log_score_gridded(forecast: &Gridded, observed: f64) -> Result<f64> {
    Ok(-forecast.pdf(check::finite("observed", observed)?).ln())
}

/// The logarithmic score of a logistic distribution: ln s + ln(1 + eᶻ) + ln(1 + e⁻ᶻ)
/// with z = (y − location)/s.
///
/// # Errors
/// A value that is not finite, or a `scale` that is not positive.
pub fn log_score_logistic(location: f64, scale: f64, observed: f64) -> Result<f64> {
    let error = check::finite("observed", observed)? - check::finite("location", location)?;
    let z = error / check::positive("scale", scale)?;
    input::no_overflow(scale.ln() + softplus(z) + softplus(-z))
}

/// The logarithmic score of a mixture of normal distributions, with weights of
/// any scale. It stays finite where the density itself underflows.
///
/// # Errors
/// Empty or unequal slices, a value that is not finite, a standard deviation
/// that is not positive, a negative weight, or weights that sum to 0.
pub fn log_score_normal_mixture(
    means: &[f64],
    std_devs: &[f64],
    weights: &[f64],
    observed: f64,
) -> Result<f64> {
    let total = check_mixture(means, std_devs, weights)?;
    check::each("std_devs", std_devs, check::positive)?;
    check::finite("observed", observed)?;
    let terms = (0..means.len())
        .map(|i| (weights[i] / total).ln() - normal_score(observed - means[i], std_devs[i]));
    input::no_overflow(-log_of_sum(terms))
}

/// The logarithmic score of an ensemble, smoothed with a normal kernel whose
/// standard deviation is `bandwidth`.
///
/// # Errors
/// No members, a value that is not finite, or a `bandwidth` that is not positive.
pub fn log_score_ensemble(members: &[f64], bandwidth: f64, observed: f64) -> Result<f64> {
    check::data("members", members)?;
    check::positive("bandwidth", bandwidth)?;
    check::finite("observed", observed)?;
    let terms = members
        .iter()
        .map(|member| -normal_score(observed - member, bandwidth));
    input::no_overflow((members.len() as f64).ln() - log_of_sum(terms))
}

/// The score of Dawid and Sebastiani (1999), ((y − μ)/σ)² + 2 ln σ, which needs
/// only the forecast's mean and standard deviation.
///
/// # Errors
/// A value that is not finite, or a `std_dev` that is not positive.
pub fn dawid_sebastiani_score(mean: f64, std_dev: f64, observed: f64) -> Result<f64> {
    let error = check::finite("observed", observed)? - check::finite("mean", mean)?;
    input::no_overflow((error / check::positive("std_dev", std_dev)?).powi(2) + 2.0 * std_dev.ln())
}

fn normal_score(error: f64, std_dev: f64) -> f64 {
    0.5 * (error / std_dev).powi(2) + std_dev.ln() + LN_SQRT_2PI
}

/// ln Σ exp(term), with the largest term taken out first.
fn log_of_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    largest + terms.map(|term| (term - largest).exp()).sum::<f64>().ln()
}
