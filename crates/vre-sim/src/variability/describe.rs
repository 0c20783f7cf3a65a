//! Exact statistics of one series.

use vre_core::{Moments, Probability, check, stats};

use super::check_value;
use crate::Result;

/// The figures by which variability studies compare series.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The number of values.
    pub count: u64,
    /// The mean.
    pub mean: f64,
    /// The standard deviation, with divisor n − 1.
    pub std_dev: f64,
    /// The relative standard deviation (RSD): `std_dev / |mean|`. `None` if the mean is 0.
    pub relative_std_dev: Option<f64>,
    /// The third standardised moment. `None` if all values are equal.
    pub skewness: Option<f64>,
    /// The fourth standardised moment, 3 for a normal distribution. `None` if all values are equal.
    pub kurtosis: Option<f64>,
    /// The smallest value.
    pub min: f64,
    /// The 5th percentile.
    pub p05: f64,
    /// The median.
    pub median: f64,
    /// The 95th percentile.
    pub p95: f64,
    /// The largest value.
    pub max: f64,
}

impl Statistics {
    pub(super) const LEVELS: [Probability; 5] = [
        Probability::ZERO,
        Probability::saturating(0.05),
        Probability::HALF,
        Probability::saturating(0.95),
        Probability::ONE,
    ];

    /// `quantiles` are at [`Self::LEVELS`]. `None` for fewer than two values.
    pub(super) fn new(moments: &Moments, quantiles: &[f64]) -> Option<Self> {
        let [min, p05, median, p95, max] = *quantiles.first_chunk()?;
        Some(Self {
            count: moments.count(),
            mean: moments.mean()?,
            std_dev: moments.std_dev()?,
            relative_std_dev: relative_std_dev(moments),
            skewness: moments.skewness(),
            kurtosis: moments.kurtosis(),
            min,
            p05,
            median,
            p95,
            max,
        })
    }
}

pub(super) fn relative_std_dev(moments: &Moments) -> Option<f64> {
    Some(moments.std_dev()? / moments.mean()?.abs()).filter(|ratio| ratio.is_finite())
}

/// The statistics of a series. Percentiles interpolate between values as NumPy's do.
///
/// # Errors
/// Fewer than two values, or one that is missing or beyond ±10⁶⁰.
pub fn describe(values: &[f64]) -> Result<Statistics> {
    check::each("values", values, check_value)?;
    let quantiles = stats::quantiles(values, &Statistics::LEVELS)?;
    Statistics::new(&Moments::of(values)?, &quantiles).ok_or_else(|| {
        vre_core::Error::out_of_range("the number of values", values.len() as f64, "at least 2")
            .into()
    })
}

/// The change over `lag` periods: `values[t + lag] − values[t]`. It is missing if either end is.
///
/// # Errors
/// An infinite value, a lag of 0, or no more values than the lag.
pub fn ramps(values: &[f64], lag: usize) -> Result<Vec<f64>> {
    check::each("values", values, check::finite_or_missing)?;
    check::at_least("lag", lag, 1)?;
    check::at_least("the number of values", values.len(), lag.saturating_add(1))?;
    Ok(differences(values, lag))
}

/// Empty if there are no more values than the lag.
pub(super) fn differences(values: &[f64], lag: usize) -> Vec<f64> {
    let later = &values[lag.min(values.len())..];
    later
        .iter()
        .zip(values)
        .map(|(to, from)| to - from)
        .collect()
}

/// The values from largest to smallest: element `i` is reached or exceeded in `i + 1` periods.
///
/// # Errors
/// No values, or one that is missing or infinite.
pub fn duration_curve(values: &[f64]) -> Result<Vec<f64>> {
    check::data("values", values)?;
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(|a, b| b.total_cmp(a));
    Ok(sorted)
}
