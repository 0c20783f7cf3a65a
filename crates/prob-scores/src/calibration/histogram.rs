//! PIT, rank and quantile histograms.

use vre_core::{PredictiveDistribution, Probability, check};

use super::pit;
use crate::{ConsistencyBand, PitRange, ReliabilityPoint, Result, batch, consistency_band, input};

/// The histogram of the probability integral transform, in `bin_count` equal bins.
///
/// For ensembles use [`rank_histogram`], which is flat for any number of members.
///
/// # Errors
/// Empty or unequal slices, a `bin_count` outside 1 to a million, or the first
/// case that [`pit`](crate::pit()) refuses.
pub fn pit_histogram<D: PredictiveDistribution>(
    forecasts: &[D],
    observed: &[f64],
    bin_count: usize,
) -> Result<CalibrationHistogram> {
    let mut histogram = CalibrationHistogram::new(bin_count)?;
    for range in pit::ranges(forecasts, observed)? {
        histogram.add_range(range?);
    }
    Ok(histogram)
}

/// The histogram of the observation's rank among the members, in `member_count + 1` bins.
///
/// `members` holds one case after another, each in any order.
///
/// ```
/// // A PV ensemble at night is right, and says nothing about the rank.
/// let histogram = prob_scores::rank_histogram(&[0.0, 0.0, 0.0], 3, &[0.0])?;
/// assert_eq!(histogram.counts(), [0.25; 4]);
/// # Ok::<(), prob_scores::Error>(())
/// ```
///
/// # Errors
/// Lengths that do not fit, or the first case with a value that is not finite.
pub fn rank_histogram(
    members: &[f64],
    member_count: usize,
    observed: &[f64],
) -> Result<CalibrationHistogram> {
    input::ensembles(members, member_count, observed)?;
    let mut histogram = CalibrationHistogram::new(member_count + 1)?;
    batch::each_row(members, member_count, observed, |row, y| {
        histogram.push_ensemble(row, y)
    })?;
    Ok(histogram)
}

/// The histogram of where the observation fell among quantiles, with a bin
/// between each two levels and one beyond each end.
///
/// `quantiles` holds one case after another, with a value for each level.
///
/// # Errors
/// Levels that do not rise or are 0 or 1, lengths that do not fit, or the first
/// case with crossing quantiles or a value that is not finite.
pub fn quantile_histogram(
    levels: &[Probability],
    quantiles: &[f64],
    observed: &[f64],
) -> Result<CalibrationHistogram> {
    input::quantile_table(levels, quantiles, observed)?;
    let mut histogram = CalibrationHistogram::from_levels(levels)?;
    batch::each_row(quantiles, levels.len(), observed, |row, y| {
        histogram.push_quantiles(row, y)
    })?;
    Ok(histogram)
}

/// Counts where observations fall in their forecasts. Histograms merge, so the
/// cases can be split over threads or machines.
///
/// Calibrated forecasts fill each bin in proportion to its width. A U shape
/// means that they are too narrow, a hump too wide, and a rising slope too low.
///
/// An observation on a point mass, or tied with members or quantiles, is shared
/// among the levels that it could have (Czado, Gneiting and Held 2009). So
/// counts can be fractions, and nothing is random.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(try_from = "stored::Stored", into = "stored::Stored")
)]
pub struct CalibrationHistogram {
    edges: Vec<f64>,
    counts: Vec<f64>,
    case_count: usize,
}

impl CalibrationHistogram {
    /// An empty histogram of equal bins.
    ///
    /// # Errors
    /// A `bin_count` outside 1 to a million.
    pub fn new(bin_count: usize) -> Result<Self> {
        Ok(Self::split_at(&Probability::evenly_spaced(
            input::size("bin_count", bin_count)? - 1,
        )))
    }

    /// An empty histogram whose bins meet at these levels.
    ///
    /// # Errors
    /// No levels, or levels that do not rise or are 0 or 1.
    pub fn from_levels(levels: &[Probability]) -> Result<Self> {
        input::levels(levels)?;
        input::strictly_between("the first level", levels[0])?;
        input::strictly_between("the last level", levels[levels.len() - 1])?;
        Ok(Self::split_at(levels))
    }

    fn split_at(levels: &[Probability]) -> Self {
        let inner = levels.iter().map(|level| level.get());
        Self {
            edges: [0.0].into_iter().chain(inner).chain([1.0]).collect(),
            counts: vec![0.0; levels.len() + 1],
            case_count: 0,
        }
    }

    /// Adds a case by its probability integral transform.
    ///
    /// # Errors
    /// As [`pit`](crate::pit()).
    pub fn push_distribution(
        &mut self,
        forecast: &(impl PredictiveDistribution + ?Sized),
        observed: f64,
    ) -> Result<()> {
        self.add_range(pit::pit(forecast, observed)?);
        Ok(())
    }

    /// Adds a case by its rank among members in any order, one fewer than there are bins.
    ///
    /// # Errors
    /// Another number of members, or a value that is not finite.
    pub fn push_ensemble(&mut self, members: &[f64], observed: f64) -> Result<()> {
        check::length("members", members.len(), self.counts.len() - 1)?;
        check::data("members", members)?;
        self.add_rank(members, check::finite("observed", observed)?);
        Ok(())
    }

    /// Adds a case by its quantiles at the levels where the bins meet.
    ///
    /// # Errors
    /// Another number of quantiles, crossing ones, or a value that is not finite.
    pub fn push_quantiles(&mut self, quantiles: &[f64], observed: f64) -> Result<()> {
        input::quantile_case(quantiles, self.counts.len() - 1, observed)?;
        self.add_rank(quantiles, observed);
        Ok(())
    }

    /// Adds all that `other` has seen.
    ///
    /// # Errors
    /// Other bins.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        check::length("the other's edges", other.edges.len(), self.edges.len())?;
        if let Some((own, &edge)) = self.edges.iter().zip(&other.edges).find(|(a, b)| a != b) {
            return Err(input::out_of_range(
                "the other's edge",
                edge,
                own.to_string(),
            ));
        }
        self.counts
            .iter_mut()
            .zip(&other.counts)
            .for_each(|(own, count)| *own += count);
        self.case_count = self.case_count.saturating_add(other.case_count);
        Ok(())
    }

    /// The edges of the bins, from 0 to 1.
    pub fn edges(&self) -> &[f64] {
        &self.edges
    }

    /// The number of cases in each bin.
    pub fn counts(&self) -> &[f64] {
        &self.counts
    }

    /// The number of cases in all.
    pub const fn case_count(&self) -> usize {
        self.case_count
    }

    /// The share of the cases in each bin.
    ///
    /// # Errors
    /// No cases.
    pub fn frequencies(&self) -> Result<Vec<f64>> {
        let total = check::at_least("case_count", self.case_count, 1)? as f64;
        Ok(self.counts.iter().map(|count| count / total).collect())
    }

    /// The share in each bin that calibration implies: its width.
    pub fn expected_frequencies(&self) -> Vec<f64> {
        self.edges
            .array_windows()
            .map(|[start, end]| end - start)
            .collect()
    }

    /// Σ |frequency − expected frequency|; 0 is calibrated.
    ///
    /// # Errors
    /// No cases.
    pub fn reliability_index(&self) -> Result<f64> {
        let pairs = self
            .frequencies()?
            .into_iter()
            .zip(self.expected_frequencies());
        Ok(pairs.map(|(seen, expected)| (seen - expected).abs()).sum())
    }

    /// The [`consistency_band`] of each bin's frequency, taken one bin at a time.
    ///
    /// Shared cases vary less than whole ones, so with many ties the bands are
    /// wider than they need be.
    ///
    /// # Errors
    /// No cases, or a `confidence` of 0 or 1.
    pub fn consistency_bands(&self, confidence: Probability) -> Result<Vec<ConsistencyBand>> {
        let band =
            |width| consistency_band(self.case_count, Probability::saturating(width), confidence);
        self.expected_frequencies().into_iter().map(band).collect()
    }

    /// The reliability diagram of the quantiles: for each level where two bins
    /// meet, the share of the observations that fell below it.
    ///
    /// # Errors
    /// No cases, or a `confidence` of 0 or 1.
    pub fn reliability_diagram(&self, confidence: Probability) -> Result<Vec<ReliabilityPoint>> {
        let total = check::at_least("case_count", self.case_count, 1)?;
        let mut below = 0.0;
        let point = |(&level, count)| {
            below += count;
            ReliabilityPoint::new(level, below / total as f64, total, confidence)
        };
        self.edges[1..self.counts.len()]
            .iter()
            .zip(&self.counts)
            .map(point)
            .collect()
    }

    fn add_rank(&mut self, values: &[f64], observed: f64) {
        let below = values.iter().filter(|&&value| value < observed).count();
        let up_to = values.iter().filter(|&&value| value <= observed).count();
        self.add_range(PitRange {
            lower: self.edges[below],
            upper: self.edges[up_to + 1],
        });
    }

    fn add_range(&mut self, PitRange { lower, upper }: PitRange) {
        self.case_count = self.case_count.saturating_add(1);
        let first = self.edges[1..self.counts.len()].partition_point(|&edge| edge <= lower);
        if upper <= self.edges[first + 1] {
            self.counts[first] += 1.0;
            return;
        }
        let bins = self.edges[first..]
            .array_windows()
            .take_while(|&&[start, _]| start < upper);
        for (count, [start, end]) in self.counts[first..].iter_mut().zip(bins) {
            *count += (end.min(upper) - start.max(lower)) / (upper - lower);
        }
    }
}

#[cfg(feature = "serde")]
mod stored {
    use vre_core::check;

    use super::CalibrationHistogram;
    use crate::{Error, Result, input};

    const FORMAT_VERSION: u32 = 1;

    /// The share by which the summed counts may differ from the number of cases.
    const ROUNDING: f64 = 1e-6;

    #[derive(serde::Serialize, serde::Deserialize)]
    pub(super) struct Stored {
        format_version: u32,
        edges: Vec<f64>,
        counts: Vec<f64>,
        case_count: usize,
    }

    impl From<CalibrationHistogram> for Stored {
        fn from(
            CalibrationHistogram {
                edges,
                counts,
                case_count,
            }: CalibrationHistogram,
        ) -> Self {
            Self {
                format_version: FORMAT_VERSION,
                edges,
                counts,
                case_count,
            }
        }
    }

    impl TryFrom<Stored> for CalibrationHistogram {
        type Error = Error;

        fn try_from(
            Stored {
                format_version,
                edges,
                counts,
                case_count,
            }: Stored,
        ) -> Result<Self> {
            check::format_version("calibration histogram", format_version, FORMAT_VERSION)?;
            check::not_empty("counts", &counts)?;
            check::each("counts", &counts, check::non_negative)?;
            check::length("edges", edges.len(), counts.len() + 1)?;
            check::strictly_ascending("edges", &edges)?;
            check::within("the first edge", edges[0], 0.0, 0.0)?;
            check::within("the last edge", edges[counts.len()], 1.0, 1.0)?;
            let total: f64 = counts.iter().sum();
            if (total - case_count as f64).abs() > ROUNDING * case_count as f64 {
                return Err(input::out_of_range(
                    "the sum of counts",
                    total,
                    format!("`case_count`, {case_count}"),
                ));
            }
            Ok(Self {
                edges,
                counts,
                case_count,
            })
        }
    }
}
