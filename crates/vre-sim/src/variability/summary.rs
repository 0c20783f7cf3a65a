//! The distribution of a stream of values, in fixed memory.

use vre_core::{Moments, Probability, check};

use super::Statistics;
use super::describe::relative_std_dev;
use super::histogram::Histogram;
use crate::Result;

/// Counts up to this, and sums of two, convert to floats exactly.
const MOST_VALUES: u64 = 1 << 52;

/// Moments and percentiles of any number of values, in at most 64 kB.
///
/// Moments and extremes are exact. Percentiles come from a histogram that finds
/// its own range, and are within [`Self::resolution`] of the exact ones: at
/// most 1/4,095 of the range. Values of exactly 0 are counted apart, so PV's
/// nights stay 0.
///
/// Summaries merge, so a stream can be split over threads or machines. The
/// order of merging never changes a percentile, and changes a moment only by rounding.
/// A statistic is `None` where the values so far do not define it.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct Summary {
    moments: Moments,
    histogram: Option<Histogram>,
}

impl Summary {
    /// A summary that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// The summary of a slice, which may be empty.
    ///
    /// # Errors
    /// As [`Self::add`].
    pub fn of(values: &[f64]) -> Result<Self> {
        let mut summary = Self::new();
        summary.add(values)?;
        Ok(summary)
    }

    /// Adds values. Long slices are much faster than short ones.
    ///
    /// # Errors
    /// A value that is missing or beyond ±10⁶⁰. Nothing is then added.
    pub fn add(&mut self, values: &[f64]) -> Result<()> {
        self.add_for_moments(values).map(drop)
    }

    /// Adds values, and returns their own moments.
    pub(super) fn add_for_moments(&mut self, values: &[f64]) -> Result<Moments> {
        let moments = Moments::of(values)?;
        Histogram::add(&mut self.histogram, values)?;
        self.moments.merge(&moments);
        Ok(moments)
    }

    /// Adds all that `other` has seen.
    ///
    /// # Errors
    /// More than 2⁵² values together.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        check_count(self.count() + other.count())?;
        self.moments.merge(&other.moments);
        match (&mut self.histogram, &other.histogram) {
            (Some(ours), Some(theirs)) => ours.merge(theirs),
            (None, theirs) => self.histogram.clone_from(theirs),
            (Some(_), None) => {}
        }
        Ok(())
    }

    /// The number of values.
    pub const fn count(&self) -> u64 {
        self.moments.count()
    }

    /// The mean.
    pub fn mean(&self) -> Option<f64> {
        self.moments.mean()
    }

    /// The standard deviation, with divisor n − 1.
    pub fn std_dev(&self) -> Option<f64> {
        self.moments.std_dev()
    }

    /// The standard deviation over the size of the mean (RSD).
    pub fn relative_std_dev(&self) -> Option<f64> {
        relative_std_dev(&self.moments)
    }

    /// The moments, which also give variance, skewness and kurtosis.
    pub const fn moments(&self) -> &Moments {
        &self.moments
    }

    /// The smallest value.
    pub fn min(&self) -> Option<f64> {
        self.histogram.as_ref().map(Histogram::min)
    }

    /// The largest value.
    pub fn max(&self) -> Option<f64> {
        self.histogram.as_ref().map(Histogram::max)
    }

    /// The most by which a [`Self::quantile`] can differ from the exact one.
    pub fn resolution(&self) -> Option<f64> {
        self.histogram.as_ref().map(Histogram::cell_width)
    }

    /// The quantile, as [`vre_core::stats::quantile`] defines it.
    pub fn quantile(&self, level: Probability) -> Option<f64> {
        Some(self.histogram.as_ref()?.quantile(level))
    }

    /// The share of values at or below `threshold`, give or take those within
    /// [`Self::resolution`] of it. `None` for a missing threshold.
    pub fn share_up_to(&self, threshold: f64) -> Option<Probability> {
        let histogram = self.histogram.as_ref().filter(|_| !threshold.is_nan())?;
        Some(Probability::saturating(histogram.share_up_to(threshold)))
    }

    /// For each share of the time, the value that is exceeded for that long.
    pub fn duration_curve(&self, shares_of_time: &[Probability]) -> Option<Vec<f64>> {
        let histogram = self.histogram.as_ref()?;
        let exceeded = |share: &Probability| histogram.quantile(share.complement());
        Some(shares_of_time.iter().map(exceeded).collect())
    }

    /// All that [`describe`](super::describe) gives.
    pub fn statistics(&self) -> Option<Statistics> {
        let histogram = self.histogram.as_ref()?;
        let quantiles = Statistics::LEVELS.map(|level| histogram.quantile(level));
        Statistics::new(&self.moments, &quantiles)
    }
}

fn check_count(count: u64) -> vre_core::Result<f64> {
    check::within(
        "the number of values",
        count as f64,
        0.0,
        MOST_VALUES as f64,
    )
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    moments: Moments,
    histogram: Option<Histogram>,
}

#[cfg(feature = "serde")]
impl From<Summary> for Stored {
    fn from(Summary { moments, histogram }: Summary) -> Self {
        Self {
            format_version: 1,
            moments,
            histogram,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Summary {
    type Error = crate::Error;

    fn try_from(
        Stored {
            format_version,
            moments,
            histogram,
        }: Stored,
    ) -> Result<Self> {
        check::format_version("summary", format_version, 1)?;
        check_count(moments.count())?;
        match &histogram {
            Some(histogram) => histogram.check(moments.count())?,
            None => check::length("histogram", 0, moments.count() as usize)?,
        }
        Ok(Self { moments, histogram })
    }
}
