//! Several sources taken together.

use vre_core::{Error, Series, check};

use crate::Result;

/// How far a correlation matrix may stray from symmetry and from a diagonal of ones.
const ROUNDING: f64 = 1e-9;

/// Σ wᵢ xᵢ in each period, such as a fleet's output from capacity factors and
/// capacities. A gap in any series is a gap in the sum.
///
/// # Errors
/// No series, unequal lengths, an infinite value, or a weight that is missing or infinite.
pub fn weighted_sum(series: &[impl AsRef<[f64]>], weights: &[f64]) -> Result<Vec<f64>> {
    check::not_empty("series", series)?;
    check::length("weights", weights.len(), series.len())?;
    check::each("weights", weights, check::finite)?;
    let mut sums = vec![0.0; series[0].as_ref().len()];
    for (values, weight) in series.iter().map(AsRef::as_ref).zip(weights) {
        check::length("series", values.len(), sums.len())?;
        check::each("series", values, check::finite_or_missing)?;
        for (sum, value) in sums.iter_mut().zip(values) {
            *sum += weight * value;
        }
    }
    Ok(sums)
}

/// The variance of a [`weighted_sum`]: Σᵢ Σⱼ wᵢ wⱼ σᵢ σⱼ ρᵢⱼ.
///
/// # Errors
/// Sizes that differ, a missing value, a negative standard deviation, or
/// correlations that are not symmetric with ones on the diagonal or that make
/// the variance negative. An index into `correlations` counts row by row.
pub fn weighted_sum_variance(
    weights: &[f64],
    std_devs: &[f64],
    correlations: &[impl AsRef<[f64]>],
) -> Result<f64> {
    check::data("weights", weights)?;
    check::length("std_devs", std_devs.len(), weights.len())?;
    check::each("std_devs", std_devs, check::non_negative)?;
    let rows: Vec<&[f64]> = correlations.iter().map(AsRef::as_ref).collect();
    check_correlations(&rows, weights.len())?;

    let spreads: Vec<f64> = weights.iter().zip(std_devs).map(|(w, s)| w * s).collect();
    let with_all = |row: &[f64]| row.iter().zip(&spreads).map(|(r, s)| r * s).sum::<f64>();
    let variance: f64 = rows
        .iter()
        .zip(&spreads)
        .map(|(row, s)| s * with_all(row))
        .sum();
    let scale: f64 = spreads.iter().map(|s| s * s).sum();
    if check::finite("the variance", variance)? < -ROUNDING * scale {
        let expected = "0 or more: no series can have these correlations";
        return Err(Error::out_of_range("the variance", variance, expected).into());
    }
    Ok(variance.max(0.0))
}

fn check_correlations(rows: &[&[f64]], size: usize) -> Result<()> {
    check::length("correlations", rows.len(), size)?;
    for (i, row) in rows.iter().enumerate() {
        check::length("a row of correlations", row.len(), size)?;
        for (j, &value) in row.iter().enumerate() {
            let locate = |error: Error| error.at_index(i * size + j);
            check::within("correlations", value, -1.0 - ROUNDING, 1.0 + ROUNDING)
                .map_err(locate)?;
            let (needed, why) = match j.cmp(&i) {
                std::cmp::Ordering::Less => (rows[j][i], "as across the diagonal"),
                std::cmp::Ordering::Equal => (1.0, "on the diagonal"),
                std::cmp::Ordering::Greater => continue,
            };
            if (value - needed).abs() > ROUNDING {
                let error = Error::out_of_range("correlations", value, format!("{needed} {why}"));
                return Err(locate(error).into());
            }
        }
    }
    Ok(())
}

/// Consumption less wind and solar generation: what other sources must cover.
/// It is negative in a surplus, and missing where any input is.
///
/// # Errors
/// Series on different axes.
pub fn net_load(load_mw: &Series, generation_mw: &[&Series]) -> Result<Series> {
    generation_mw
        .iter()
        .try_fold(load_mw.clone(), |net, source| {
            net.axis().check_same("generation_mw", &source.axis())?;
            Ok(net.zip_with(source, |rest, generated| rest - generated)?)
        })
}
