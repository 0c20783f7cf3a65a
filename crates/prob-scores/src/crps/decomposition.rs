//! Hersbach's decomposition of the mean CRPS.

use std::collections::BTreeMap;

use vre_core::{PredictiveDistribution, Probability, check};

use crate::{Result, batch, input};

/// The mean CRPS in parts: `crps = reliability − resolution + uncertainty`.
///
/// All have the unit of the observations. The source is Hersbach (2000),
/// "Decomposition of the continuous ranked probability score for ensemble
/// prediction systems".
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CrpsDecomposition {
    /// The mean CRPS.
    pub crps: f64,
    /// What miscalibration costs; 0 is best.
    pub reliability: f64,
    /// `uncertainty − potential`: what the forecasts know beyond climatology.
    /// More is better, and it can be negative.
    pub resolution: f64,
    /// The CRPS of the observations' own climatology: see [`crps_uncertainty`].
    pub uncertainty: f64,
    /// `crps − reliability`: the score if the forecasts were calibrated.
    pub potential: f64,
    /// The number of cases.
    pub case_count: usize,
}

/// Decomposes the mean CRPS of ensembles, or of quantiles taken as members.
///
/// `members` holds one case after another, `member_count` values each.
///
/// # Errors
/// Lengths that do not fit, or the first case with a value that is not finite.
pub fn crps_decomposition(
    members: &[f64],
    member_count: usize,
    observed: &[f64],
) -> Result<CrpsDecomposition> {
    let mut decomposer = CrpsDecomposer::new(member_count)?;
    decomposer.push_batch(members, observed)?;
    decomposer.decomposition()
}

/// [`crps_decomposition`] within each group, given the group of every case.
///
/// # Errors
/// As [`crps_decomposition`], or a number of `groups` other than that of the cases.
pub fn crps_decomposition_by_group<K: Ord + Clone>(
    members: &[f64],
    member_count: usize,
    observed: &[f64],
    groups: &[K],
) -> Result<BTreeMap<K, CrpsDecomposition>> {
    input::ensembles(members, member_count, observed)?;
    check::length("groups", groups.len(), observed.len())?;
    let empty = CrpsDecomposer::new(member_count)?;
    let mut decomposers = BTreeMap::new();
    let mut sorted = Vec::new();
    for (case, group) in groups.iter().enumerate() {
        let decomposer = decomposers.entry(group).or_insert_with(|| empty.clone());
        decomposer
            .add(
                batch::row(members, member_count, case),
                observed[case],
                &mut sorted,
            )
            .map_err(|error| error.in_case(case))?;
    }
    let groups = decomposers.into_iter();
    groups
        .map(|(group, sums)| Ok((group.clone(), sums.decomposition()?)))
        .collect()
}

/// The uncertainty term of the CRPS, Σᵢ Σⱼ≤ᵢ |yᵢ − yⱼ| / n², in O(n log n).
///
/// It is the mean CRPS of always forecasting the distribution of these very
/// observations (Lindberg et al., "Day-ahead probabilistic forecasting at a
/// co-located wind and solar power park in Sweden", equation 10).
///
/// # Errors
/// No observations, or one that is not finite.
pub fn crps_uncertainty(observed: &[f64]) -> Result<f64> {
    check::data("observed", observed)?;
    let mut sorted = observed.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let gaps = sorted
        .array_windows()
        .enumerate()
        .map(|(rank, [below, above])| {
            let share = (rank + 1) as f64 / sorted.len() as f64;
            share * (1.0 - share) * (above - below)
        });
    input::no_overflow(gaps.fold(0.0, |total, gap| total + gap))
}

/// Gathers cases for a [`CrpsDecomposition`]. Accumulators merge, so the cases
/// can be split over threads or machines.
///
/// It keeps every observation, which the uncertainty term needs, but no members.
/// An observation that equals the lowest or highest member is not an outlier.
///
/// ```
/// use prob_scores::CrpsDecomposer;
///
/// let (mut winter, mut summer) = (CrpsDecomposer::new(2)?, CrpsDecomposer::new(2)?);
/// winter.push(&[0.0, 2.0], 1.0)?;
/// summer.push_batch(&[1.0, 3.0, 2.0, 3.0], &[2.0, 4.0])?;
/// winter.merge(&summer)?;
/// let year = winter.decomposition()?;
/// assert!((year.uncertainty - 2.0 / 3.0).abs() < 1e-12);
/// assert!((year.reliability - year.resolution + year.uncertainty - year.crps).abs() < 1e-12);
/// # Ok::<(), prob_scores::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(try_from = "stored::Stored", into = "stored::Stored")
)]
pub struct CrpsDecomposer {
    /// For each gap between sorted members, the two outer ones included, the
    /// summed length that lay below the observation: Hersbach's α.
    length_below: Vec<f64>,
    /// The summed length above the observation: his β.
    length_above: Vec<f64>,
    low_outliers: usize,
    high_outliers: usize,
    observed: Vec<f64>,
}

impl CrpsDecomposer {
    /// An empty accumulator for ensembles of this size.
    ///
    /// # Errors
    /// A `member_count` outside 1 to a million.
    pub fn new(member_count: usize) -> Result<Self> {
        let zeros = vec![0.0; input::size("member_count", member_count)? + 1];
        Ok(Self {
            length_below: zeros.clone(),
            length_above: zeros,
            low_outliers: 0,
            high_outliers: 0,
            observed: Vec::new(),
        })
    }

    /// The number of members in a case.
    pub fn member_count(&self) -> usize {
        self.length_below.len() - 1
    }

    /// The number of cases so far.
    pub fn case_count(&self) -> usize {
        self.observed.len()
    }

    /// Adds one ensemble, in any order.
    ///
    /// # Errors
    /// Another number of members, or a value that is not finite.
    pub fn push(&mut self, members: &[f64], observed: f64) -> Result<()> {
        self.add(members, observed, &mut Vec::new())
    }

    /// Adds any distribution, as the m members that are nearest to it in CRPS:
    /// its quantiles at the levels (i − ½)/m.
    ///
    /// # Errors
    /// An observation or a quantile that is not finite.
    pub fn push_distribution(
        &mut self,
        forecast: &(impl PredictiveDistribution + ?Sized),
        observed: f64,
    ) -> Result<()> {
        let count = self.member_count();
        let level = |rank| Probability::saturating((rank as f64 + 0.5) / count as f64);
        let members: Vec<f64> = (0..count)
            .map(|rank| forecast.quantile(level(rank)))
            .collect();
        self.push(&members, observed)
    }

    /// Adds every case of a flat slice that holds one case after another.
    ///
    /// # Errors
    /// Lengths that do not fit, or the first case with a value that is not
    /// finite. Nothing is added then.
    pub fn push_batch(&mut self, members: &[f64], observed: &[f64]) -> Result<()> {
        let member_count = self.member_count();
        input::ensembles(members, member_count, observed)?;
        let (mut part, mut sorted) = (Self::new(member_count)?, Vec::new());
        batch::each_row(members, member_count, observed, |row, y| {
            part.add(row, y, &mut sorted)
        })?;
        self.merge(&part)
    }

    /// Adds all that `other` has seen.
    ///
    /// # Errors
    /// Another number of members.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        check::length(
            "the other's ensemble",
            other.member_count(),
            self.member_count(),
        )?;
        for gap in 0..=self.member_count() {
            self.length_below[gap] += other.length_below[gap];
            self.length_above[gap] += other.length_above[gap];
        }
        self.low_outliers += other.low_outliers;
        self.high_outliers += other.high_outliers;
        self.observed.extend_from_slice(&other.observed);
        Ok(())
    }

    /// The decomposition of the cases so far.
    ///
    /// # Errors
    /// No cases.
    pub fn decomposition(&self) -> Result<CrpsDecomposition> {
        let uncertainty = crps_uncertainty(&self.observed)?;
        let (mut crps, mut reliability, mut potential) = (0.0, 0.0, 0.0);
        for gap in 0..=self.member_count() {
            let level = gap as f64 / self.member_count() as f64;
            crps += self.length_below[gap] * level.powi(2)
                + self.length_above[gap] * (1.0 - level).powi(2);
            if let Some((length, frequency)) = self.length_and_frequency(gap) {
                reliability += length * (frequency - level).powi(2);
                potential += length * frequency * (1.0 - frequency);
            }
        }
        let mean = |total: f64| input::no_overflow(total / self.case_count() as f64);
        Ok(CrpsDecomposition {
            crps: mean(crps)?,
            reliability: mean(reliability)?,
            resolution: uncertainty - mean(potential)?,
            uncertainty,
            potential: mean(potential)?,
            case_count: self.case_count(),
        })
    }

    /// A gap's summed length and how often the observation lay below it, or
    /// `None` if it never had a length. The outer gaps have one only in the
    /// cases with an outlier, so theirs is scaled up to all cases.
    fn length_and_frequency(&self, gap: usize) -> Option<(f64, f64)> {
        let length = self.length_below[gap] + self.length_above[gap];
        let share = |outliers: usize| outliers as f64 / self.case_count() as f64;
        (length > 0.0).then(|| {
            if gap == 0 {
                (length / share(self.low_outliers), share(self.low_outliers))
            } else if gap == self.member_count() {
                (
                    length / share(self.high_outliers),
                    1.0 - share(self.high_outliers),
                )
            } else {
                (length, self.length_above[gap] / length)
            }
        })
    }

    fn add(&mut self, members: &[f64], observed: f64, sorted: &mut Vec<f64>) -> Result<()> {
        let count = self.member_count();
        check::length("members", members.len(), count)?;
        check::data("members", members)?;
        check::finite("observed", observed)?;
        members.clone_into(sorted);
        sorted.sort_unstable_by(f64::total_cmp);
        for (gap, &[start, end]) in (1..).zip(sorted.array_windows()) {
            let split = observed.clamp(start, end);
            self.length_below[gap] += split - start;
            self.length_above[gap] += end - split;
        }
        if observed < sorted[0] {
            self.length_above[0] += sorted[0] - observed;
            self.low_outliers += 1;
        } else if observed > sorted[count - 1] {
            self.length_below[count] += observed - sorted[count - 1];
            self.high_outliers += 1;
        }
        self.observed.push(observed);
        Ok(())
    }
}

#[cfg(feature = "serde")]
mod stored {
    use vre_core::check;

    use super::CrpsDecomposer;
    use crate::{Error, Result, input};

    const FORMAT_VERSION: u32 = 1;

    #[derive(serde::Serialize, serde::Deserialize)]
    pub(super) struct Stored {
        format_version: u32,
        length_below: Vec<f64>,
        length_above: Vec<f64>,
        low_outliers: usize,
        high_outliers: usize,
        observed: Vec<f64>,
    }

    impl From<CrpsDecomposer> for Stored {
        fn from(sums: CrpsDecomposer) -> Self {
            let CrpsDecomposer {
                length_below,
                length_above,
                low_outliers,
                high_outliers,
                observed,
            } = sums;
            Self {
                format_version: FORMAT_VERSION,
                length_below,
                length_above,
                low_outliers,
                high_outliers,
                observed,
            }
        }
    }

    impl TryFrom<Stored> for CrpsDecomposer {
        type Error = Error;

        fn try_from(stored: Stored) -> Result<Self> {
            let Stored {
                format_version,
                length_below,
                length_above,
                low_outliers,
                high_outliers,
                observed,
            } = stored;
            check::format_version("CRPS decomposer", format_version, FORMAT_VERSION)?;
            let last = input::size(
                "the number of members",
                length_below.len().saturating_sub(1),
            )?;
            check::length("length_above", length_above.len(), length_below.len())?;
            check::each("length_below", &length_below, check::non_negative)?;
            check::each("length_above", &length_above, check::non_negative)?;
            check::within("the first of length_below", length_below[0], 0.0, 0.0)?;
            check::within("the last of length_above", length_above[last], 0.0, 0.0)?;
            check::each("observed", &observed, check::finite)?;
            // An outer gap has a length only if there was an outlier.
            let least = |length: f64| usize::from(length > 0.0);
            input::count(
                "low_outliers",
                low_outliers,
                least(length_above[0]),
                observed.len(),
            )?;
            input::count(
                "high_outliers",
                high_outliers,
                least(length_below[last]),
                observed.len() - low_outliers,
            )?;
            Ok(Self {
                length_below,
                length_above,
                low_outliers,
                high_outliers,
                observed,
            })
        }
    }
}
