//! Scores of probability forecasts for events and ordered categories.

use vre_core::check;

use crate::{Result, input};

/// How far the probabilities of the categories may be from summing to 1.
const SUM_ROUNDING: f64 = 1e-6;

/// The mean of (p − o)², where o is 1 if the event occurred and 0 if not (Brier 1950).
///
/// For the event that a threshold is exceeded, p is `1.0 - forecast.cdf(threshold)`.
///
/// # Errors
/// Empty or unequal slices, or a probability outside 0 to 1.
pub fn brier_score(probabilities: &[f64], occurred: &[bool]) -> Result<f64> {
    let scores = brier_score_batch(probabilities, occurred)?;
    Ok(scores.iter().sum::<f64>() / scores.len() as f64)
}

/// The Brier score of each case, to group or compare.
///
/// # Errors
/// Empty or unequal slices, or a probability outside 0 to 1.
pub fn brier_score_batch(probabilities: &[f64], occurred: &[bool]) -> Result<Vec<f64>> {
    Ok(cases(probabilities, occurred)?
        .map(|(p, outcome)| (p - outcome).powi(2))
        .collect())
}

/// The mean of −ln(the probability given to what happened), or log loss. It is
/// ∞ if anything happened that was given no chance.
///
/// # Errors
/// Empty or unequal slices, or a probability outside 0 to 1.
pub fn log_score_binary(probabilities: &[f64], occurred: &[bool]) -> Result<f64> {
    let loss = |(p, outcome): (f64, f64)| {
        if outcome == 1.0 {
            -p.ln()
        } else {
            -(-p).ln_1p()
        }
    };
    Ok(cases(probabilities, occurred)?.map(loss).sum::<f64>() / occurred.len() as f64)
}

/// The ranked probability score of one forecast over ordered categories
/// (Epstein 1969): Σₖ (P(category ≤ k) − 1{observed ≤ k})², not divided by their number.
///
/// `observed_category` counts from 0.
///
/// # Errors
/// No categories, probabilities outside 0 to 1 or that do not sum to 1, or a
/// category that does not exist.
pub fn ranked_probability_score(probabilities: &[f64], observed_category: usize) -> Result<f64> {
    check_probabilities(probabilities)?;
    let total: f64 = probabilities.iter().sum();
    if (total - 1.0).abs() > SUM_ROUNDING {
        return Err(input::out_of_range("the sum of probabilities", total, "1"));
    }
    input::count(
        "observed_category",
        observed_category,
        0,
        probabilities.len() - 1,
    )?;
    let (mut cumulative, mut score) = (0.0, 0.0);
    for (category, probability) in probabilities.iter().enumerate() {
        cumulative += probability;
        score += (cumulative - f64::from(observed_category <= category)).powi(2);
    }
    Ok(score)
}

/// Each checked probability with its outcome, 0 or 1.
pub(crate) fn cases(
    probabilities: &[f64],
    occurred: &[bool],
) -> Result<impl Iterator<Item = (f64, f64)>> {
    check_probabilities(probabilities)?;
    check::length("occurred", occurred.len(), probabilities.len())?;
    Ok(probabilities
        .iter()
        .zip(occurred)
        .map(|(&p, &outcome)| (p, f64::from(outcome))))
}

fn check_probabilities(probabilities: &[f64]) -> Result<()> {
    check::not_empty("probabilities", probabilities)?;
    Ok(check::each("probabilities", probabilities, |name, p| {
        check::within(name, p, 0.0, 1.0)
    })?)
}
