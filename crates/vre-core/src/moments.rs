//! Mean, spread and shape in one pass.

use crate::{Result, check};

/// The first four moments of a stream of values. Accumulators merge, so the
/// stream can be split over threads or machines.
///
/// Updates follow Pébay (2008), which stays accurate when the mean is far from
/// zero. A statistic is `None` where the values so far do not define it.
///
/// ```
/// use vre_core::Moments;
///
/// let mut moments = Moments::of(&[1.0, 2.0])?;
/// moments.merge(&Moments::of(&[6.0])?);
/// assert_eq!((moments.mean(), moments.variance()), (Some(3.0), Some(7.0)));
/// # Ok::<(), vre_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored"))]
pub struct Moments {
    count: u64,
    mean: f64,
    /// Sums of the deviations from the mean to the powers 2, 3 and 4.
    m2: f64,
    m3: f64,
    m4: f64,
}

/// Independent partial sums, which the compiler turns into vector code.
const LANES: usize = 8;

impl Moments {
    /// An accumulator that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// The moments of a slice, which may be empty. Fails on a value that is not finite.
    pub fn of(values: &[f64]) -> Result<Self> {
        let Some(&first) = values.first() else {
            return Ok(Self::new());
        };
        // Summing from the first value gives a constant series exactly zero spread.
        let [shift] = lane_sums(values, |x| [x - first]);
        let mean = first + shift / values.len() as f64;
        if !mean.is_finite() {
            check::each("values", values, check::finite)?;
            check::finite("the mean of values", mean)?;
        }
        let [m2, m3, m4] = lane_sums(values, |x| {
            let square = (x - mean) * (x - mean);
            [square, square * (x - mean), square * square]
        });
        Ok(Self {
            count: values.len() as u64,
            mean,
            m2,
            m3,
            m4,
        })
    }

    /// Adds one value. Fails if it is not finite.
    pub fn push(&mut self, value: f64) -> Result<()> {
        self.merge(&Self {
            count: 1,
            mean: check::finite("value", value)?,
            ..Self::new()
        });
        Ok(())
    }

    /// Adds all that `other` has seen.
    pub fn merge(&mut self, other: &Self) {
        if self.count == 0 || other.count == 0 {
            *self = if self.count == 0 { *other } else { *self };
            return;
        }
        let count = self.count.saturating_add(other.count);
        let n = count as f64;
        let (a, b) = (self.count as f64 / n, other.count as f64 / n);
        let d = other.mean - self.mean;
        let between = n * a * b * d * d;
        *self = Self {
            count,
            mean: self.mean + b * d,
            m2: self.m2 + other.m2 + between,
            m3: self.m3 + other.m3 + between * d * (a - b) + 3.0 * d * (a * other.m2 - b * self.m2),
            m4: self.m4
                + other.m4
                + between * d * d * (a * a - a * b + b * b)
                + 6.0 * d * d * (a * a * other.m2 + b * b * self.m2)
                + 4.0 * d * (a * other.m3 - b * self.m3),
        };
    }

    /// The number of values.
    pub const fn count(&self) -> u64 {
        self.count
    }

    /// The mean.
    pub fn mean(&self) -> Option<f64> {
        (self.count > 0).then_some(self.mean)
    }

    /// The sample variance, with divisor n − 1.
    pub fn variance(&self) -> Option<f64> {
        (self.count > 1).then(|| self.m2 / (self.count - 1) as f64)
    }

    /// The square root of [`Self::variance`].
    pub fn std_dev(&self) -> Option<f64> {
        self.variance().map(f64::sqrt)
    }

    /// The third standardised moment.
    pub fn skewness(&self) -> Option<f64> {
        (self.m2 > 0.0).then(|| (self.count as f64).sqrt() * self.m3 / self.m2.powf(1.5))
    }

    /// The fourth standardised moment: 3 for a normal distribution.
    pub fn kurtosis(&self) -> Option<f64> {
        (self.m2 > 0.0).then(|| self.count as f64 * self.m4 / (self.m2 * self.m2))
    }
}

#[inline]
fn lane_sums<const N: usize>(values: &[f64], terms: impl Fn(f64) -> [f64; N]) -> [f64; N] {
    let mut sums = [[0.0; LANES]; N];
    let mut add = |chunk: &[f64]| {
        for (lane, &x) in chunk.iter().enumerate() {
            for (sum, term) in sums.iter_mut().zip(terms(x)) {
                sum[lane] += term;
            }
        }
    };
    let (chunks, rest) = values.as_chunks::<LANES>();
    chunks.iter().for_each(|chunk| add(chunk));
    add(rest);
    sums.map(|lanes| lanes.iter().sum())
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Stored {
    count: u64,
    mean: f64,
    m2: f64,
    m3: f64,
    m4: f64,
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Moments {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        Ok(Self {
            count: stored.count,
            mean: check::finite("mean", stored.mean)?,
            m2: check::non_negative("m2", stored.m2)?,
            m3: check::finite("m3", stored.m3)?,
            m4: check::non_negative("m4", stored.m4)?,
        })
    }
}
