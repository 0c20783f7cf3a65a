//! Gaussian kernel density estimates.

use std::sync::Arc;

use vre_core::{PredictiveDistribution, Probability, check, normal, stats};

use crate::Result;

/// Table points in a bandwidth.
const POINTS: usize = 16;
/// Table points from a kernel's centre to where it is cut: six bandwidths.
const REACH: usize = 6 * POINTS;
/// Keeps squares and sums of values finite.
pub(crate) const LARGEST: f64 = 1e100;

/// The spread σ in Silverman's rule, h = (4 / 3N)^0.2 × σ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spread {
    /// The median absolute deviation ÷ 0.6745, which outliers do not move
    /// (Pesonen 2024, eq. 13). It is 0 when over half the values are equal,
    /// and the standard deviation is then used.
    #[default]
    MedianAbsoluteDeviation,
    /// The sample standard deviation.
    StandardDeviation,
}

impl Spread {
    fn of(self, values: &[f64]) -> Result<f64> {
        if self == Self::MedianAbsoluteDeviation {
            let median = stats::median(values)?;
            let deviations: Vec<f64> = values.iter().map(|x| (x - median).abs()).collect();
            let deviation = stats::median(&deviations)?;
            if deviation > 0.0 {
                return Ok(deviation / 0.6745);
            }
        }
        Ok(if values.len() > 1 {
            stats::std_dev(values)?
        } else {
            0.0
        })
    }
}

/// A normal kernel on each value (Pesonen 2024, eqs. 11 to 13). Values that
/// are all equal give a point mass.
///
/// The distribution function is tabulated at 16 points a bandwidth, to within
/// 0.0002, so a look-up does not depend on the number of values. Clones share
/// the table.
///
/// ```
/// use forecast_errors::{KernelDensity, Spread};
/// use vre_core::PredictiveDistribution;
///
/// let density = KernelDensity::fit(&[-2.0, -1.0, 0.0, 1.0, 2.0], Spread::default())?;
/// assert!((density.cdf(0.0) - 0.5).abs() < 1e-4);
/// # Ok::<(), forecast_errors::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct KernelDensity(Arc<Table>);

#[derive(Debug, PartialEq)]
struct Table {
    values: Vec<f64>,
    bandwidth: f64,
    mean: f64,
    /// Points between which `cumulative` is interpolated. They lie only near
    /// values, so that a far outlier does not stretch the table.
    knots: Vec<f64>,
    cumulative: Vec<f64>,
}

impl KernelDensity {
    /// Chooses the bandwidth by Silverman's rule.
    ///
    /// # Errors
    ///
    /// If there are no values, or one is missing or beyond ±10¹⁰⁰.
    pub fn fit(values: &[f64], spread: Spread) -> Result<Self> {
        check_values("values", values)?;
        Self::new(
            values,
            (4.0 / (3.0 * values.len() as f64)).powf(0.2) * spread.of(values)?,
        )
    }

    /// Takes the bandwidth as given; 0 gives the empirical distribution.
    ///
    /// # Errors
    ///
    /// As [`Self::fit`], and if the bandwidth is negative or not finite.
    pub fn new(values: &[f64], bandwidth: f64) -> Result<Self> {
        check_values("values", values)?;
        check::within("bandwidth", bandwidth, 0.0, 10.0 * LARGEST)?;
        let mut values = values.to_vec();
        values.sort_unstable_by(f64::total_cmp);
        let (knots, cumulative) = tabulate(&values, bandwidth / POINTS as f64);
        let mean = stats::mean(&values)?;
        Ok(Self(Arc::new(Table {
            values,
            bandwidth,
            mean,
            knots,
            cumulative,
        })))
    }

    /// The kernel's standard deviation.
    pub fn bandwidth(&self) -> f64 {
        self.0.bandwidth
    }

    /// The values, in rising order.
    pub fn values(&self) -> &[f64] {
        &self.0.values
    }

    /// The density, summed over all kernels. Infinite at a point mass.
    pub fn pdf(&self, x: f64) -> f64 {
        let Table {
            values, bandwidth, ..
        } = &*self.0;
        if *bandwidth == 0.0 && !x.is_nan() {
            return if values.contains(&x) {
                f64::INFINITY
            } else {
                0.0
            };
        }
        let sum: f64 = values
            .iter()
            .map(|value| normal::pdf((x - value) / bandwidth))
            .sum();
        sum / (values.len() as f64 * bandwidth)
    }
}

pub(crate) fn check_values(argument: &'static str, values: &[f64]) -> Result<()> {
    check::data(argument, values)?;
    match values.iter().position(|value| value.abs() > LARGEST) {
        None => Ok(()),
        Some(index) => {
            let error = vre_core::Error::out_of_range(argument, values[index], "within ±1e100");
            Err(error.at_index(index).into())
        }
    }
}

/// The distribution function at points `step` apart, around each run of
/// values whose kernels touch.
fn tabulate(sorted: &[f64], step: f64) -> (Vec<f64>, Vec<f64>) {
    let kernel = kernel_masses();
    let (mut knots, mut cumulative) = (Vec::new(), Vec::new());
    let mut sum = 0.0;
    for run in sorted.chunk_by(|a, b| b - a <= (2 * REACH + 2) as f64 * step) {
        let masses = if step > 0.0 {
            smooth(run, step, &kernel)
        } else {
            vec![run.len() as f64]
        };
        for (point, mass) in std::iter::once(0.0).chain(masses).enumerate() {
            sum += mass;
            let knot = run[0] + (point as f64 - REACH as f64) * step;
            // Rounding must not put a run's first knot below the last run's last.
            knots.push(knots.last().map_or(knot, |last| knot.max(*last)));
            cumulative.push(sum);
        }
    }
    cumulative.iter_mut().for_each(|part| *part /= sum);
    (knots, cumulative)
}

/// Shares each value between its two nearest points, then spreads each point by the kernel.
fn smooth(run: &[f64], step: f64, kernel: &[f64]) -> Vec<f64> {
    let position = |value: f64| (value - run[0]) / step;
    let mut counts = vec![0.0; position(run[run.len() - 1]) as usize + 2];
    for at in run.iter().map(|&value| position(value)) {
        counts[at as usize] += 1.0 - at.fract();
        counts[at as usize + 1] += at.fract();
    }
    let mut masses = vec![0.0; counts.len() + kernel.len() - 1];
    for (first, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0.0) {
        for (mass, share) in masses[first..].iter_mut().zip(kernel) {
            *mass += count * share;
        }
    }
    masses
}

/// The kernel's mass between table points. Sharing values between points and
/// interpolating each add a sixth of a squared step to the variance, so the
/// kernel is that much narrower.
fn kernel_masses() -> Vec<f64> {
    let width = ((POINTS * POINTS) as f64 - 1.0 / 3.0).sqrt();
    let cdf = |point: usize| normal::cdf((point as f64 - REACH as f64) / width);
    (0..2 * REACH)
        .map(|point| cdf(point + 1) - cdf(point))
        .collect()
}

/// `to` at the place between `after − 1` and `after` where `from` is `x`.
fn interpolate(from: &[f64], to: &[f64], after: usize, x: f64) -> f64 {
    let share = (x - from[after - 1]) / (from[after] - from[after - 1]);
    (to[after - 1] + share * (to[after] - to[after - 1])).min(to[after])
}

impl PredictiveDistribution for KernelDensity {
    fn cdf(&self, x: f64) -> f64 {
        let Table {
            knots, cumulative, ..
        } = &*self.0;
        match knots.partition_point(|&knot| knot <= x) {
            _ if x.is_nan() => x,
            0 => 0.0,
            after if after == knots.len() => 1.0,
            after => interpolate(knots, cumulative, after, x),
        }
    }

    fn quantile(&self, level: Probability) -> f64 {
        let Table {
            knots, cumulative, ..
        } = &*self.0;
        match cumulative.partition_point(|&sum| sum < level.get()) {
            0 => knots[0],
            after => interpolate(cumulative, knots, after, level.get()),
        }
    }

    fn mean(&self) -> f64 {
        self.0.mean
    }

    fn knots(&self) -> Option<Vec<f64>> {
        Some(self.0.knots.clone())
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    bandwidth: f64,
    values: Vec<f64>,
}

#[cfg(feature = "serde")]
impl From<KernelDensity> for Stored {
    fn from(density: KernelDensity) -> Self {
        Self {
            format_version: 1,
            bandwidth: density.bandwidth(),
            values: density.values().to_vec(),
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for KernelDensity {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        check::format_version("kernel density", stored.format_version, 1)?;
        Self::new(&stored.values, stored.bandwidth)
    }
}
