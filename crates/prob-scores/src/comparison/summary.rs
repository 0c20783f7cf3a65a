//! Mean scores with their standard errors, and skill.

use std::collections::BTreeMap;

use vre_core::{Probability, check};

use super::serial::Deviations;
use super::student;
use crate::{Result, SerialCorrelation, input};

/// An estimate and the range in which its true value is likely to lie.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ConfidenceInterval {
    /// The value from the data as they are.
    pub estimate: f64,
    /// The lower end.
    pub lower: f64,
    /// The upper end.
    pub upper: f64,
}

impl ConfidenceInterval {
    /// Whether a value lies in the interval, its ends included.
    pub fn contains(&self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value)
    }

    /// Student's interval around a mean of `case_count` values.
    pub(super) fn around(
        estimate: f64,
        standard_error: f64,
        case_count: usize,
        confidence: Probability,
    ) -> Result<Self> {
        let margin = standard_error * student::critical_value(confidence, case_count as f64 - 1.0)?;
        Ok(Self {
            estimate,
            lower: estimate - margin,
            upper: estimate + margin,
        })
    }
}

/// A mean score and how well it is known.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeanScore {
    /// The mean.
    pub mean: f64,
    /// Its standard error; `None` for a single case.
    pub standard_error: Option<f64>,
    /// The number of cases.
    pub case_count: usize,
}

impl MeanScore {
    /// The mean ± Student's t times the standard error.
    ///
    /// # Errors
    /// A single case, or a `confidence` of 0 or 1.
    pub fn confidence_interval(&self, confidence: Probability) -> Result<ConfidenceInterval> {
        let too_few = || input::out_of_range("case_count", self.case_count as f64, "at least 2");
        ConfidenceInterval::around(
            self.mean,
            self.standard_error.ok_or_else(too_few)?,
            self.case_count,
            confidence,
        )
    }
}

/// The mean of scores in time order, with its standard error.
///
/// # Errors
/// No scores, or one that is not finite.
pub fn mean_score(scores: &[f64], serial: SerialCorrelation) -> Result<MeanScore> {
    check::data("scores", scores)?;
    let deviations = Deviations::of(scores)?;
    Ok(MeanScore {
        mean: deviations.mean(),
        standard_error: (scores.len() > 1)
            .then(|| deviations.standard_error(serial))
            .transpose()?,
        case_count: scores.len(),
    })
}

/// [`mean_score`] within each group, given the group of every case.
///
/// A group is anything ordered: a lead time in hours, a site's name, a
/// [`Season`](crate::Season), what [`daylight`](crate::daylight),
/// [`bin_indices`](crate::bin_indices) or
/// [`daily_uncertainty_bins`](crate::daily_uncertainty_bins) return, or a tuple
/// of those. Lags count the cases of the group, in their order.
///
/// # Errors
/// Empty or unequal slices, or a score that is not finite.
pub fn scores_by_group<K: Ord + Clone>(
    scores: &[f64],
    groups: &[K],
    serial: SerialCorrelation,
) -> Result<BTreeMap<K, MeanScore>> {
    check::data("scores", scores)?;
    check::length("groups", groups.len(), scores.len())?;
    let grouped = super::groups::split(scores, groups).into_iter();
    grouped
        .map(|(group, scores)| Ok((group.clone(), mean_score(&scores, serial)?)))
        .collect()
}

/// The skill 1 − score/reference of a mean score whose best value is 0.
///
/// It is 1 for a perfect forecast, 0 for one as good as the reference, and
/// negative for a worse one. Take the means first: a mean of the skills of
/// single cases is not a proper score.
///
/// # Errors
/// A value that is not finite, a negative `score`, or a `reference` that is not positive.
pub fn skill_score(score: f64, reference: f64) -> Result<f64> {
    input::no_overflow(
        1.0 - check::non_negative("score", score)? / check::positive("reference", reference)?,
    )
}

/// Fails unless two forecasters have a finite score for each of at least two cases.
pub(super) fn check_rivals(scores: &[f64], reference: &[f64]) -> Result<()> {
    check::data("scores", scores)?;
    check::length("reference", reference.len(), scores.len())?;
    check::data("reference", reference)?;
    check::at_least("the number of scores", scores.len(), 2)?;
    Ok(())
}

/// Each score less that of the reference.
pub(super) fn differences(scores: &[f64], reference: &[f64]) -> Result<Vec<f64>> {
    check_rivals(scores, reference)?;
    scores
        .iter()
        .zip(reference)
        .map(|(a, b)| input::no_overflow(a - b))
        .collect()
}
