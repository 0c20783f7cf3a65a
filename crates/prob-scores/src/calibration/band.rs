//! Binomial consistency bands.

use vre_core::{Probability, check, normal};

use crate::{Result, input};

/// Above this standard deviation of the count, the normal approximation is
/// within a few counts, a few millionths of the frequency.
const NORMAL_FROM: f64 = 1000.0;

/// The relative frequencies that a calibrated forecast can show by chance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ConsistencyBand {
    /// The lowest such frequency.
    pub lower: f64,
    /// The highest.
    pub upper: f64,
}

impl ConsistencyBand {
    /// Whether a frequency lies in the band, its ends included.
    pub fn contains(&self, frequency: f64) -> bool {
        (self.lower..=self.upper).contains(&frequency)
    }
}

/// The central quantiles of a binomial count, divided by `case_count`
/// (Bröcker and Smith 2007). A `confidence` of 0.9 gives those at 0.05 and 0.95.
///
/// The band holds for independent cases. Serial correlation makes the true one
/// wider: allow for it with a smaller, effective `case_count`.
///
/// # Errors
/// No cases, or a `confidence` of 0 or 1.
pub fn consistency_band(
    case_count: usize,
    probability: Probability,
    confidence: Probability,
) -> Result<ConsistencyBand> {
    let n = check::at_least("case_count", case_count, 1)? as f64;
    let tail = 0.5 * (1.0 - input::strictly_between("confidence", confidence)?);
    let p = probability.get();
    let std_dev = (n * p * (1.0 - p)).sqrt();
    let (lower, upper) = if std_dev == 0.0 {
        (n * p, n * p)
    } else if std_dev > NORMAL_FROM {
        let margin = -std_dev * normal::quantile(Probability::saturating(tail));
        ((n * p - margin).round(), (n * p + margin).round())
    } else {
        binomial_quantiles(n, p, std_dev, tail)
    };
    Ok(ConsistencyBand {
        lower: lower / n,
        upper: upper / n,
    })
}

/// The quantiles at `tail` and 1 − `tail`, from masses relative to the mode's.
fn binomial_quantiles(n: f64, p: f64, std_dev: f64, tail: f64) -> (f64, f64) {
    let mode = ((n + 1.0) * p).floor().min(n);
    let reach = (10.0 * std_dev + 30.0).ceil();
    let (down, up) = (reach.min(mode) as usize, reach.min(n - mode) as usize);
    let first = mode - down as f64;
    let ratio_to_next = |index: usize| {
        let count = first + index as f64;
        (n - count) / (count + 1.0) * p / (1.0 - p)
    };
    let mut masses = vec![1.0; down + up + 1];
    for index in (0..down).rev() {
        masses[index] = masses[index + 1] / ratio_to_next(index);
    }
    for index in down..down + up {
        masses[index + 1] = masses[index] * ratio_to_next(index);
    }
    let mut total = 0.0;
    for mass in &mut masses {
        total += *mass;
        *mass = total;
    }
    let quantile = |level: f64| first + masses.partition_point(|&sum| sum < level * total) as f64;
    (quantile(tail), quantile(1.0 - tail))
}
