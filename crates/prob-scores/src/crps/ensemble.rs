//! The CRPS of ensembles of equally likely members.
//!
//! Both estimators are twice the mean pinball loss of the sorted members, at
//! different levels. No term of that sum is negative, so nothing cancels.

use vre_core::check;

use super::network::{self, Network};
use crate::quantile::pinball;
use crate::{Bounds, Result, batch, input};

/// The CRPS of equally likely members in any order: E|X − y| − ½ E|X − X′|.
///
/// # Errors
/// No members, or a value that is not finite. [`EnsembleCrps::with_omit_missing`]
/// leaves NaN out instead.
pub fn crps_ensemble(members: &[f64], observed: f64) -> Result<f64> {
    Ok(EnsembleCrps::new().score(members, observed)?.crps)
}

/// The fair CRPS, whose mean does not depend on the number of members (Ferro 2014).
///
/// It takes the members for random draws from the forecast, and so averages
/// |X − X′| over distinct members only. Use it to compare ensembles of different size.
///
/// # Errors
/// Fewer than two members, or a value that is not finite.
pub fn crps_ensemble_fair(members: &[f64], observed: f64) -> Result<f64> {
    Ok(EnsembleCrps::new()
        .with_fair(true)
        .score(members, observed)?
        .crps)
}

/// [`crps_ensemble`] of every case, in parallel and with vector instructions.
///
/// `members` holds one case after another, `member_count` values each.
///
/// # Errors
/// Lengths that do not fit, or the first case with a value that is not finite.
pub fn crps_ensemble_batch(
    members: &[f64],
    member_count: usize,
    observed: &[f64],
) -> Result<Vec<f64>> {
    Ok(EnsembleCrps::new()
        .score_batch(members, member_count, observed)?
        .crps)
}

/// The ensemble CRPS with options: fair, threshold-weighted, or with gaps.
///
/// ```
/// use prob_scores::EnsembleCrps;
///
/// let lenient = EnsembleCrps::new().with_omit_missing(true);
/// let score = lenient.score(&[2.0, 6.0, f64::NAN], 3.0)?;
/// assert_eq!((score.crps, score.omitted_members), (1.0, 1));
/// # Ok::<(), prob_scores::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct EnsembleCrps {
    fair: bool,
    omit_missing: bool,
    thresholds: Bounds,
}

/// The result of [`EnsembleCrps::score`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EnsembleScore {
    /// The score, in the unit of the observation.
    pub crps: f64,
    /// How many members were missing.
    pub omitted_members: usize,
}

/// The result of [`EnsembleCrps::score_batch`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EnsembleScores {
    /// The score of each case; NaN for an omitted case.
    pub crps: Vec<f64>,
    /// How many members were missing, over all cases.
    pub omitted_members: usize,
    /// How many cases lacked their observation or had too few members left.
    pub omitted_cases: usize,
}

impl EnsembleCrps {
    /// The score of [`crps_ensemble`]: plain, over all outcomes, refusing NaN.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to use the estimator of [`crps_ensemble_fair`].
    #[must_use]
    pub const fn with_fair(self, fair: bool) -> Self {
        Self { fair, ..self }
    }

    /// Whether to leave out and count missing values (NaN) instead of refusing them.
    #[must_use]
    pub const fn with_omit_missing(self, omit_missing: bool) -> Self {
        Self {
            omit_missing,
            ..self
        }
    }

    /// Scores these thresholds alone, as [`crps_threshold_weighted`](crate::crps_threshold_weighted) does.
    #[must_use]
    pub const fn with_thresholds(self, thresholds: Bounds) -> Self {
        Self { thresholds, ..self }
    }

    /// Scores one ensemble.
    ///
    /// # Errors
    /// Too few members, an observation that is not finite, an infinite member,
    /// or a missing member unless those are omitted.
    pub fn score(&self, members: &[f64], observed: f64) -> Result<EnsembleScore> {
        check::not_empty("members", members)?;
        let mut sorted = Vec::with_capacity(members.len());
        self.sort_members(members, &mut sorted)?;
        Ok(EnsembleScore {
            crps: self.score_sorted(&sorted, observed)?,
            omitted_members: members.len() - sorted.len(),
        })
    }

    /// Scores every case of a flat slice that holds one case after another.
    ///
    /// If missing values are omitted, a case that lacks its observation or has
    /// too few members left scores NaN and is counted.
    ///
    /// # Errors
    /// Lengths that do not fit, or the first case with a value that is refused.
    pub fn score_batch(
        &self,
        members: &[f64],
        member_count: usize,
        observed: &[f64],
    ) -> Result<EnsembleScores> {
        input::ensembles(members, member_count, observed)?;
        check::at_least("member_count", member_count, self.least_members())?;
        let network = (member_count <= network::MOST_MEMBERS)
            .then(|| Network::new(self.levels(member_count).collect(), self.thresholds));
        let crps = batch::by_chunk(observed.len(), batch::CHEAP, |first, scores| {
            let members = &members[first * member_count..][..scores.len() * member_count];
            let observed = &observed[first..][..scores.len()];
            match &network {
                Some(network) => network.score(members, observed, scores),
                None => scores.fill(f64::NAN),
            }
            // What the network left goes one case at a time, which also finds the cause of an error.
            let mut sorted = Vec::new();
            for (case, score) in scores
                .iter_mut()
                .enumerate()
                .filter(|(_, score)| !score.is_finite())
            {
                *score = self
                    .score_or_omit(
                        batch::row(members, member_count, case),
                        observed[case],
                        &mut sorted,
                    )
                    .map_err(|error| error.in_case(first + case))?;
            }
            Ok(())
        })?;
        Ok(EnsembleScores {
            omitted_members: self.count_missing(members),
            omitted_cases: self.count_missing(&crps),
            crps,
        })
    }

    fn count_missing(&self, values: &[f64]) -> usize {
        if self.omit_missing {
            values.iter().filter(|x| x.is_nan()).count()
        } else {
            0
        }
    }

    const fn least_members(&self) -> usize {
        if self.fair { 2 } else { 1 }
    }

    /// The level at which each sorted member is scored as a quantile.
    fn levels(&self, member_count: usize) -> impl Iterator<Item = f64> {
        let (offset, divisor) = if self.fair {
            (0.0, member_count - 1)
        } else {
            (0.5, member_count)
        };
        (0..member_count).map(move |rank| (rank as f64 + offset) / divisor as f64)
    }

    fn sort_members(&self, members: &[f64], sorted: &mut Vec<f64>) -> Result<()> {
        let allowed = if self.omit_missing {
            check::finite_or_missing
        } else {
            check::finite
        };
        check::each("members", members, allowed)?;
        sorted.clear();
        sorted.extend(
            members
                .iter()
                .filter(|x| !x.is_nan())
                .map(|&x| self.thresholds.clamp(x)),
        );
        sorted.sort_unstable_by(f64::total_cmp);
        Ok(())
    }

    fn score_sorted(&self, sorted: &[f64], observed: f64) -> Result<f64> {
        let observed = self.thresholds.clamp(check::finite("observed", observed)?);
        let count = check::at_least("the number of members", sorted.len(), self.least_members())?;
        let losses = sorted
            .iter()
            .zip(self.levels(count))
            .map(|(x, level)| pinball(observed - x, level));
        input::no_overflow(2.0 * losses.sum::<f64>() / count as f64)
    }

    fn score_or_omit(&self, members: &[f64], observed: f64, sorted: &mut Vec<f64>) -> Result<f64> {
        self.sort_members(members, sorted)?;
        if self.omit_missing && (observed.is_nan() || sorted.len() < self.least_members()) {
            check::finite_or_missing("observed", observed)?;
            return Ok(f64::NAN);
        }
        self.score_sorted(sorted, observed)
    }
}
