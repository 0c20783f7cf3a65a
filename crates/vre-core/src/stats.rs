//! Descriptive statistics of slices.
//!
//! Every function fails on empty input and on a value that is not finite,
//! naming its index. To leave gaps out, call [`omit_missing`] first.

use crate::{Error, Moments, Probability, Result, check};

/// The values that are present, and the number left out.
pub fn omit_missing(values: &[f64]) -> (Vec<f64>, usize) {
    let present: Vec<f64> = values.iter().copied().filter(|x| !x.is_nan()).collect();
    let omitted = values.len() - present.len();
    (present, omitted)
}

/// The pairs in which both values are present, and the number left out.
/// Fails on unequal lengths.
pub fn omit_missing_pairs(x: &[f64], y: &[f64]) -> Result<(Vec<f64>, Vec<f64>, usize)> {
    check::length("y", y.len(), x.len())?;
    let pairs = x.iter().zip(y).filter(|(a, b)| !a.is_nan() && !b.is_nan());
    let (kept_x, kept_y): (Vec<f64>, Vec<f64>) = pairs.unzip();
    let omitted = x.len() - kept_x.len();
    Ok((kept_x, kept_y, omitted))
}

/// The arithmetic mean.
pub fn mean(values: &[f64]) -> Result<f64> {
    Moments::of(values)?
        .mean()
        .ok_or(Error::Empty { argument: "values" })
}

/// The sample standard deviation, with divisor n − 1. Needs two values.
pub fn std_dev(values: &[f64]) -> Result<f64> {
    Moments::of(values)?.std_dev().ok_or_else(|| {
        Error::out_of_range("the number of values", values.len() as f64, "at least 2")
    })
}

/// The middle value, or the mean of the middle two.
pub fn median(values: &[f64]) -> Result<f64> {
    quantile(values, Probability::HALF)
}

/// The quantile that interpolates between order statistics, as NumPy and R do by default.
pub fn quantile(values: &[f64], level: Probability) -> Result<f64> {
    Ok(quantiles(values, &[level])?[0])
}

/// [`quantile`] at several levels, with one sort.
pub fn quantiles(values: &[f64], levels: &[Probability]) -> Result<Vec<f64>> {
    check::data("values", values)?;
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let last = sorted.len() - 1;
    let at = |level: &Probability| {
        let position = level.get() * last as f64;
        let below = position as usize;
        sorted[below] + (position - below as f64) * (sorted[last.min(below + 1)] - sorted[below])
    };
    Ok(levels.iter().map(at).collect())
}

/// Pearson's correlation. Also fails on unequal lengths and on a constant series.
pub fn correlation(x: &[f64], y: &[f64]) -> Result<f64> {
    check::length("y", y.len(), x.len())?;
    check::data("x", x)?;
    check::data("y", y)?;
    let (mean_x, mean_y) = (mean(x)?, mean(y)?);
    let (mut xx, mut xy, mut yy) = (0.0, 0.0, 0.0);
    for (a, b) in x.iter().zip(y).map(|(a, b)| (a - mean_x, b - mean_y)) {
        xx += a * a;
        xy += a * b;
        yy += b * b;
    }
    check::positive("the spread of x", xx)?;
    check::positive("the spread of y", yy)?;
    Ok((xy / (xx.sqrt() * yy.sqrt())).clamp(-1.0, 1.0))
}
