//! The standard normal distribution as plain functions. NaN gives NaN.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use crate::Probability;

const FRAC_1_SQRT_2PI: f64 = 0.398_942_280_401_432_7;

/// The density φ(z).
#[inline]
pub fn pdf(z: f64) -> f64 {
    FRAC_1_SQRT_2PI * (-0.5 * z * z).exp()
}

/// The distribution function Φ(z), accurate far into the lower tail.
#[inline]
pub fn cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z * FRAC_1_SQRT_2)
}

/// The inverse of [`cdf`]; infinite at 0 and 1.
#[inline]
pub fn quantile(level: Probability) -> f64 {
    -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * level.get())
}
