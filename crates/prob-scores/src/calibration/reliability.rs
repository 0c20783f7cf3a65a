//! Reliability diagrams of event forecasts, and the parts of the Brier score that they show.

use vre_core::Probability;

use crate::{ConsistencyBand, Result, brier_score, consistency_band, event, input};

/// One point of a reliability diagram. Calibrated forecasts lie on the diagonal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReliabilityPoint {
    /// The probability that was forecast: a bin's mean, or a quantile's level.
    pub probability: f64,
    /// How often it came true.
    pub frequency: f64,
    /// The number of cases behind the point.
    pub case_count: usize,
    /// The frequencies that calibration allows.
    pub band: ConsistencyBand,
}

impl ReliabilityPoint {
    pub(super) fn new(
        probability: f64,
        frequency: f64,
        case_count: usize,
        confidence: Probability,
    ) -> Result<Self> {
        let band = consistency_band(case_count, Probability::saturating(probability), confidence)?;
        Ok(Self {
            probability,
            frequency,
            case_count,
            band,
        })
    }
}

/// The reliability diagram of event forecasts: a point for each of `bin_count`
/// equal bins of probability that holds a case. A bin includes its lower edge.
///
/// For quantiles see [`CalibrationHistogram::reliability_diagram`](crate::CalibrationHistogram::reliability_diagram).
///
/// # Errors
/// Empty or unequal slices, a probability outside 0 to 1, a `bin_count` outside
/// 1 to a million, or a `confidence` of 0 or 1.
pub fn reliability_diagram(
    probabilities: &[f64],
    occurred: &[bool],
    bin_count: usize,
    confidence: Probability,
) -> Result<Vec<ReliabilityPoint>> {
    points(&equal_bins(probabilities, occurred, bin_count)?, confidence)
}

/// The reliability diagram with bins that the data choose, by isotonic
/// regression (Dimitriadis, Gneiting and Jordan 2021). Its frequencies rise.
///
/// Each band treats its bin as given, so it is only a guide.
///
/// # Errors
/// Empty or unequal slices, a probability outside 0 to 1, or a `confidence` of 0 or 1.
pub fn reliability_diagram_isotonic(
    probabilities: &[f64],
    occurred: &[bool],
    confidence: Probability,
) -> Result<Vec<ReliabilityPoint>> {
    points(&isotonic_bins(probabilities, occurred)?, confidence)
}

/// The Brier score in parts: `score = reliability − resolution + uncertainty + within_bins`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BrierDecomposition {
    /// The mean Brier score.
    pub score: f64,
    /// What miscalibration costs; 0 is best.
    pub reliability: f64,
    /// The variance of the event's frequency between bins; more is better.
    pub resolution: f64,
    /// ō(1 − ō), where ō is the event's overall frequency.
    pub uncertainty: f64,
    /// What binning hides: the variance of the probabilities within bins, less
    /// twice their covariance with the outcomes (Stephenson, Coelho and Jolliffe 2008).
    pub within_bins: f64,
}

/// Murphy's (1973) decomposition of the Brier score over `bin_count` equal bins.
/// Reliability is the mean squared distance of [`reliability_diagram`] from the diagonal.
///
/// # Errors
/// Empty or unequal slices, a probability outside 0 to 1, or a `bin_count`
/// outside 1 to a million.
pub fn brier_decomposition(
    probabilities: &[f64],
    occurred: &[bool],
    bin_count: usize,
) -> Result<BrierDecomposition> {
    Ok(decompose(
        &equal_bins(probabilities, occurred, bin_count)?,
        brier_score(probabilities, occurred)?,
    ))
}

/// The decomposition that needs no choice of bins (Dimitriadis, Gneiting and
/// Jordan 2021). Reliability is all that the best rising recalibration would
/// gain, so `within_bins` is 0.
///
/// # Errors
/// Empty or unequal slices, or a probability outside 0 to 1.
pub fn brier_decomposition_isotonic(
    probabilities: &[f64],
    occurred: &[bool],
) -> Result<BrierDecomposition> {
    let parts = decompose(
        &isotonic_bins(probabilities, occurred)?,
        brier_score(probabilities, occurred)?,
    );
    Ok(BrierDecomposition {
        reliability: (parts.reliability + parts.within_bins).max(0.0),
        within_bins: 0.0,
        ..parts
    })
}

#[derive(Clone, Copy, Default)]
struct Bin {
    count: usize,
    probability_sum: f64,
    events: f64,
}

impl Bin {
    fn of((probability, outcome): (f64, f64)) -> Self {
        Self {
            count: 1,
            probability_sum: probability,
            events: outcome,
        }
    }

    fn join(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            probability_sum: self.probability_sum + other.probability_sum,
            events: self.events + other.events,
        }
    }

    fn probability(&self) -> f64 {
        self.probability_sum / self.count as f64
    }

    fn frequency(&self) -> f64 {
        self.events / self.count as f64
    }
}

fn equal_bins(probabilities: &[f64], occurred: &[bool], bin_count: usize) -> Result<Vec<Bin>> {
    let edges = Probability::evenly_spaced(input::size("bin_count", bin_count)? - 1);
    let mut bins = vec![Bin::default(); bin_count];
    for case in event::cases(probabilities, occurred)? {
        let bin = &mut bins[edges.partition_point(|edge| edge.get() <= case.0)];
        *bin = bin.join(Bin::of(case));
    }
    bins.retain(|bin| bin.count > 0);
    Ok(bins)
}

/// Pools adjacent violators. Equal probabilities always share a bin.
fn isotonic_bins(probabilities: &[f64], occurred: &[bool]) -> Result<Vec<Bin>> {
    let mut cases: Vec<(f64, f64)> = event::cases(probabilities, occurred)?.collect();
    cases.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut bins: Vec<Bin> = Vec::new();
    for tied in cases.chunk_by(|a, b| a.0 == b.0) {
        let mut bin = tied
            .iter()
            .copied()
            .map(Bin::of)
            .fold(Bin::default(), Bin::join);
        while let Some(previous) = bins.pop_if(|previous| previous.frequency() >= bin.frequency()) {
            bin = previous.join(bin);
        }
        bins.push(bin);
    }
    Ok(bins)
}

fn points(bins: &[Bin], confidence: Probability) -> Result<Vec<ReliabilityPoint>> {
    bins.iter()
        .map(|bin| ReliabilityPoint::new(bin.probability(), bin.frequency(), bin.count, confidence))
        .collect()
}

fn decompose(bins: &[Bin], score: f64) -> BrierDecomposition {
    let all = bins.iter().copied().fold(Bin::default(), Bin::join);
    let mean_square = |gap: &dyn Fn(&Bin) -> f64| {
        bins.iter()
            .map(|bin| bin.count as f64 * gap(bin).powi(2))
            .sum::<f64>()
            / all.count as f64
    };
    let reliability = mean_square(&|bin| bin.probability() - bin.frequency());
    let resolution = mean_square(&|bin| bin.frequency() - all.frequency());
    let uncertainty = all.frequency() * (1.0 - all.frequency());
    BrierDecomposition {
        score,
        reliability,
        resolution,
        uncertainty,
        within_bins: score - (reliability - resolution + uncertainty),
    }
}
