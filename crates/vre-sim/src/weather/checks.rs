//! Tests of stationarity and of leftover autocorrelation.
//!
//! They are meant for station series, so they step over gaps (NaN): a term that would touch a
//! gap is left out, and the result says how many values were missing.

use statrs::distribution::{ChiSquared, ContinuousCDF};
use vre_core::{check, normal};

use super::algebra::{LeastSquares, dot};
use crate::{Error, Result};

const MOST_LAGS: usize = 1_000;

/// The outcome of a statistical test.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TestOutcome {
    /// The test statistic.
    pub statistic: f64,
    /// The probability of a statistic this extreme under the null hypothesis.
    pub p_value: f64,
    /// The number of missing values that were stepped over.
    pub omitted: usize,
}

/// The augmented Dickey-Fuller test. A small p-value rejects a unit root: the series is
/// stationary.
///
/// The statistic is the t-ratio of γ in Δy(t) = c + γ y(t − 1) + Σ δₖ Δy(t − k), with k up to
/// `lags`. The p-value is MacKinnon's (1994) approximation, as in statsmodels' `adfuller`.
/// Rows that touch a gap (NaN) are left out.
///
/// # Errors
///
/// On an infinite value, a constant series, over 1,000 lags, or too few values for the lags.
pub fn augmented_dickey_fuller(values: &[f64], lags: usize) -> Result<TestOutcome> {
    let Centred { omitted, mean, .. } = Centred::new(values, lags)?;
    let mut equations = LeastSquares::new(lags + 2);
    let mut row = vec![1.0; lags + 2];
    for t in lags + 1..values.len() {
        row[0] = values[t - 1] - mean;
        for lag in 1..=lags {
            row[lag] = values[t - lag] - values[t - lag - 1];
        }
        equations.add(&row, values[t] - values[t - 1], 1.0);
    }
    let statistic = (equations.solve())
        .map(|fit| fit.coefficients[0] / fit.standard_errors[0])
        .filter(|ratio| ratio.is_finite())
        .ok_or(Error::TooFewValues { lags })?;
    let p_value = match statistic {
        t if t > 2.74 => 1.0,
        t if t < -18.83 => 0.0,
        t if t <= -1.61 => normal::cdf(2.1659 + t * (1.4412 + t * 0.038_269)),
        t => normal::cdf(1.7339 + t * (0.932_02 - t * (0.127_45 + t * 0.010_368))),
    };
    Ok(TestOutcome {
        statistic,
        p_value,
        omitted,
    })
}

/// The Ljung-Box test. A small p-value says that autocorrelation is left.
///
/// Q = n (n + 2) Σ rₖ² / nₖ over the lags 1 to `lags`, where nₖ is the number of pairs at lag
/// k: n − k without gaps (NaN). Q is compared with χ² on as many degrees of freedom as there
/// are lags with pairs, less the `fitted_coefficients` of the model that left these residuals.
///
/// # Errors
///
/// On an infinite value, a constant series, over 1,000 lags, too few values for the lags, or
/// no more lags than fitted coefficients.
pub fn ljung_box(values: &[f64], lags: usize, fitted_coefficients: usize) -> Result<TestOutcome> {
    check::at_least("lags", lags, fitted_coefficients.saturating_add(1))?;
    let centred = Centred::new(values, lags)?;
    let (squares, count) = centred.products(0);
    let terms: Vec<f64> = (1..=lags)
        .map(|lag| centred.products(lag))
        .filter(|&(_, pairs)| pairs > 0.0)
        .map(|(sum, pairs)| (sum / squares).powi(2) / pairs)
        .collect();
    let statistic = count * (count + 2.0) * terms.iter().sum::<f64>();
    let freedom = terms.len().saturating_sub(fitted_coefficients) as f64;
    let null = ChiSquared::new(freedom).map_err(|_| Error::TooFewValues { lags })?;
    Ok(TestOutcome {
        statistic,
        p_value: null.sf(statistic),
        omitted: centred.omitted,
    })
}

/// The partial autocorrelations at lags 0 to `lags`, by the Durbin-Levinson recursion on the
/// sample autocorrelations (statsmodels' method `ldb`). Pairs that touch a gap (NaN) are left out.
///
/// # Errors
///
/// On an infinite value, a constant series, over 1,000 lags, or too few values for the lags.
pub fn partial_autocorrelation(values: &[f64], lags: usize) -> Result<Vec<f64>> {
    let centred = Centred::new(values, lags)?;
    let covariance = |lag: usize| {
        let (sum, pairs) = centred.products(lag);
        sum / pairs * (1.0 - lag as f64 / values.len() as f64)
    };
    let covariances: Vec<f64> = (0..=lags).map(covariance).collect();
    let (mut partials, mut weights, mut variance) = (vec![1.0], Vec::new(), covariances[0]);
    for lag in 1..=lags {
        let earlier = covariances[1..lag].iter().rev();
        let predicted: f64 = weights.iter().zip(earlier).map(|(w, c)| w * c).sum();
        let partial = (covariances[lag] - predicted) / variance;
        if !partial.is_finite() {
            return Err(Error::TooFewValues { lags });
        }
        let mirrored = weights.iter().zip(weights.iter().rev());
        let updated = mirrored.map(|(w, mirror)| w - partial * mirror);
        weights = updated.chain([partial]).collect();
        variance *= 1.0 - partial * partial;
        partials.push(partial);
    }
    Ok(partials)
}

/// A series less its mean, with zeros in the gaps and a mask that marks them.
struct Centred {
    values: Vec<f64>,
    present: Vec<f64>,
    mean: f64,
    omitted: usize,
}

impl Centred {
    fn new(values: &[f64], lags: usize) -> Result<Self> {
        check::within("lags", lags as f64, 0.0, MOST_LAGS as f64)?;
        check::each("values", values, check::finite_or_missing)?;
        let (kept, omitted) = vre_core::stats::omit_missing(values);
        if kept.len() < lags + 2 {
            return Err(Error::TooFewValues { lags });
        }
        check::positive("the spread of values", vre_core::stats::std_dev(&kept)?)?;
        let mean = vre_core::stats::mean(&kept)?;
        let centre = |x: &f64| if x.is_nan() { 0.0 } else { x - mean };
        Ok(Self {
            values: values.iter().map(centre).collect(),
            present: values.iter().map(|x| f64::from(!x.is_nan())).collect(),
            mean,
            omitted,
        })
    }

    /// The sum of the products at a lag, and their number.
    fn products(&self, lag: usize) -> (f64, f64) {
        let lagged = |x: &[f64]| dot(&x[lag..], &x[..x.len() - lag]);
        (lagged(&self.values), lagged(&self.present))
    }
}
