//! Correlation in time and between series.

use vre_core::{check, stats};

use super::check_value;
use crate::Result;

/// The autocorrelation function at lags 0 to `max_lag`.
///
/// This is the usual estimator, r(k) = Σ (xₜ − x̄)(xₜ₊ₖ − x̄) / Σ (xₜ − x̄)², as in R and statsmodels.
///
/// # Errors
/// A missing value, a constant series, or no more values than `max_lag`.
pub fn autocorrelation(values: &[f64], max_lag: usize) -> Result<Vec<f64>> {
    let unit = standardise("values", values)?;
    check::at_least(
        "the number of values",
        values.len(),
        max_lag.saturating_add(1),
    )?;
    Ok((0..=max_lag)
        .map(|lag| cosine(&unit, &unit[lag..]))
        .collect())
}

/// The cross-correlation function at lags −`max_lag` to `max_lag`, with lag 0 at index `max_lag`.
///
/// Lag k pairs `x[t]` with `y[t + k]`, so a peak at a positive lag means that
/// `y` follows `x`. The estimator is that of [`autocorrelation`].
///
/// # Errors
/// Unequal lengths, a missing value, a constant series, or no more values than `max_lag`.
pub fn cross_correlation(x: &[f64], y: &[f64], max_lag: usize) -> Result<Vec<f64>> {
    check::length("y", y.len(), x.len())?;
    let (x, y) = (standardise("x", x)?, standardise("y", y)?);
    check::at_least("the number of values", x.len(), max_lag.saturating_add(1))?;
    let y_leads = (1..=max_lag).rev().map(|lag| cosine(&x[lag..], &y));
    let x_leads = (0..=max_lag).map(|lag| cosine(&x, &y[lag..]));
    Ok(y_leads.chain(x_leads).collect())
}

/// For series with gaps: Pearson's correlation of `x[t]` and `y[t + lag]` over
/// the pairs in which both are present, and the number of pairs left out.
///
/// # Errors
/// Unequal lengths, an infinite value, no complete pair, or no spread among the pairs.
pub fn lagged_correlation(x: &[f64], y: &[f64], lag: usize) -> Result<(f64, usize)> {
    check::length("y", y.len(), x.len())?;
    check::each("x", x, check::finite_or_missing)?;
    check::each("y", y, check::finite_or_missing)?;
    check::at_least("the number of values", x.len(), lag.saturating_add(2))?;
    let (x, y, omitted) = stats::omit_missing_pairs(&x[..x.len() - lag], &y[lag..])?;
    Ok((stats::correlation(&x, &y)?, omitted))
}

/// Pearson's correlation between every two series, row by row.
///
/// # Errors
/// No series, unequal lengths, a missing value, or a constant series, whose index is named.
pub fn correlation_matrix(series: &[impl AsRef<[f64]>]) -> Result<Vec<Vec<f64>>> {
    check::not_empty("series", series)?;
    let unit = |(index, values): (usize, &_)| {
        let values: &[f64] = AsRef::as_ref(values);
        check::length("series", values.len(), series[0].as_ref().len())?;
        check::data("series", values)?;
        standardise("series", values).map_err(|error| error.at_index(index))
    };
    let units: Vec<Vec<f64>> = series
        .iter()
        .enumerate()
        .map(unit)
        .collect::<vre_core::Result<_>>()?;
    let mut matrix = vec![vec![1.0; units.len()]; units.len()];
    for (i, a) in units.iter().enumerate() {
        for (j, b) in units[..i].iter().enumerate() {
            let correlation = cosine(a, b);
            (matrix[i][j], matrix[j][i]) = (correlation, correlation);
        }
    }
    Ok(matrix)
}

/// The deviations from the mean, scaled so that their squares sum to 1.
fn standardise(argument: &'static str, values: &[f64]) -> vre_core::Result<Vec<f64>> {
    check::not_empty(argument, values)?;
    check::each(argument, values, check_value)?;
    let mean = stats::mean(values)?;
    let norm = values
        .iter()
        .map(|x| (x - mean).powi(2))
        .sum::<f64>()
        .sqrt();
    if norm == 0.0 {
        let expected = "a series that varies, not this constant";
        return Err(vre_core::Error::out_of_range(argument, mean, expected));
    }
    Ok(values.iter().map(|x| (x - mean) / norm).collect())
}

/// The dot product of two standardised series, over the length of the shorter.
fn cosine(a: &[f64], b: &[f64]) -> f64 {
    const LANES: usize = 8;
    let len = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..len].as_chunks::<LANES>(), b[..len].as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    let rest = a_rest.iter().zip(b_rest).map(|(a, b)| a * b);
    rest.chain(sums).sum::<f64>().clamp(-1.0, 1.0)
}
