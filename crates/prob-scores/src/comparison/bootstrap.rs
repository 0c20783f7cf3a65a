//! Confidence intervals from the circular block bootstrap.

use rand::RngExt;
use vre_core::{Probability, Seed, check, stats};

use super::serial::Deviations;
use super::summary::{check_rivals, differences};
use crate::{ConfidenceInterval, Result, batch, input, skill_score};

/// Percentile intervals from resampling whole blocks of scores in time order,
/// which keeps their serial correlation (Politis and Romano 1992).
///
/// Blocks go round from the end of the series to its beginning, so every case
/// is equally likely. A resample takes time in the number of blocks, not of cases.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BlockBootstrap {
    block_length: Option<usize>,
    resample_count: usize,
    confidence: Probability,
    seed: Seed,
}

impl Default for BlockBootstrap {
    fn default() -> Self {
        Self {
            block_length: None,
            resample_count: 2000,
            confidence: Probability::saturating(0.95),
            seed: Seed::default(),
        }
    }
}

impl BlockBootstrap {
    /// A 95 % interval from 2,000 resamples, which puts 50 beyond each end.
    /// Blocks span the lags of [`SerialCorrelation::Automatic`](crate::SerialCorrelation::Automatic).
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of cases in a block, from 1 to half of all. Make it several
    /// times the memory of the scores: a week suits hourly day-ahead forecasts.
    #[must_use]
    pub const fn with_block_length(self, block_length: usize) -> Self {
        Self {
            block_length: Some(block_length),
            ..self
        }
    }

    /// The number of resamples, from 2 to a million.
    #[must_use]
    pub const fn with_resample_count(self, resample_count: usize) -> Self {
        Self {
            resample_count,
            ..self
        }
    }

    /// The share of the resamples that the interval holds.
    #[must_use]
    pub const fn with_confidence(self, confidence: Probability) -> Self {
        Self { confidence, ..self }
    }

    /// Fixes the resamples, whatever the number of threads.
    #[must_use]
    pub const fn with_seed(self, seed: Seed) -> Self {
        Self { seed, ..self }
    }

    /// The interval for the mean score.
    ///
    /// # Errors
    /// Fewer than two scores, one that is not finite, or a setting out of range.
    pub fn mean(&self, scores: &[f64]) -> Result<ConfidenceInterval> {
        check::data("scores", scores)?;
        check::at_least("the number of scores", scores.len(), 2)?;
        let series = Deviations::of(scores)?;
        self.interval([&series], series.automatic_lags(), |[mean]| {
            input::no_overflow(mean)
        })
    }

    /// The interval for the mean of score minus reference, over the same cases.
    ///
    /// # Errors
    /// Unequal slices, and as [`Self::mean`].
    pub fn mean_difference(&self, scores: &[f64], reference: &[f64]) -> Result<ConfidenceInterval> {
        self.mean(&differences(scores, reference)?)
    }

    /// The interval for the [`skill_score`], with both series resampled at the same cases.
    ///
    /// # Errors
    /// A negative score, a reference that is 0 throughout some resample, and as
    /// [`Self::mean_difference`].
    pub fn skill(&self, scores: &[f64], reference: &[f64]) -> Result<ConfidenceInterval> {
        check_rivals(scores, reference)?;
        check::each("scores", scores, check::non_negative)?;
        check::each("reference", reference, check::non_negative)?;
        let (own, rival) = (Deviations::of(scores)?, Deviations::of(reference)?);
        let lags = own.automatic_lags().max(rival.automatic_lags());
        // A resample of zeros has a mean of 0 only up to the rounding of the running sums.
        let rounded = |mean: f64, overall: f64| if mean > 1e-12 * overall { mean } else { 0.0 };
        self.interval([&own, &rival], lags, |[score, reference]| {
            let reference = check::positive(
                "the mean of reference in a resample",
                rounded(reference, rival.mean()),
            )?;
            skill_score(rounded(score, own.mean()), reference)
        })
    }

    /// The interval for a statistic of the means of series that are resampled together.
    fn interval<const N: usize>(
        &self,
        series: [&Deviations; N],
        automatic_lags: usize,
        statistic: impl Fn([f64; N]) -> Result<f64> + Sync,
    ) -> Result<ConfidenceInterval> {
        let tail = 0.5 * (1.0 - input::strictly_between("confidence", self.confidence)?);
        input::count("resample_count", self.resample_count, 2, 1_000_000)?;
        let longest = series[0].len() / 2;
        let block_length = self.block_length.unwrap_or(longest.min(automatic_lags + 1));
        input::count("block_length", block_length, 1, longest)?;

        let estimate = statistic(series.map(Deviations::mean))?;
        let resampled = batch::by_chunk(self.resample_count, batch::COSTLY, |first, values| {
            for (resample, value) in (first as u64..).zip(values) {
                *value = statistic(resampled_means(
                    series,
                    block_length,
                    self.seed.child(resample),
                ))?;
            }
            Ok(())
        })?;
        let ends = stats::quantiles(&resampled, &[tail, 1.0 - tail].map(Probability::saturating))?;
        Ok(ConfidenceInterval {
            estimate,
            lower: ends[0],
            upper: ends[1],
        })
    }
}

fn resampled_means<const N: usize>(
    series: [&Deviations; N],
    block_length: usize,
    seed: Seed,
) -> [f64; N] {
    let len = series[0].len();
    let mut rng = seed.rng();
    let mut means = series.map(Deviations::mean);
    for filled in (0..len).step_by(block_length) {
        let start = rng.random_range(0..len);
        for (mean, series) in means.iter_mut().zip(series) {
            *mean += series.circular_sum(start, block_length.min(len - filled)) / len as f64;
        }
    }
    means
}
