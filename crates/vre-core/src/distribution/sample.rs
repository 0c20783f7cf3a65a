//! Ensembles and other empirical distributions.

use crate::{PredictiveDistribution, Probability, Result, check};

/// Point masses at given values: an ensemble, a history or weighted scenarios.
///
/// Quantiles are values of the sample; nothing is interpolated.
///
/// ```
/// use vre_core::{PredictiveDistribution, Probability, Sample};
///
/// let scenarios = Sample::weighted(&[0.0, 40.0, 100.0], &[0.2, 0.6, 0.2])?;
/// assert_eq!(scenarios.quantile(Probability::HALF), 40.0);
/// assert!((scenarios.mean() - 44.0).abs() < 1e-12);
/// # Ok::<(), vre_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored"))]
pub struct Sample {
    values: Vec<f64>,
    /// The probability up to and including each value; the last is 1.
    cumulative: Vec<f64>,
}

/// Summed weights can fall just short of a level that they reach on paper.
const ROUNDING: f64 = 1e-13;

impl Sample {
    /// Equally likely values, in any order. Fails if there are none or one is not finite.
    pub fn new(values: &[f64]) -> Result<Self> {
        check::data("values", values)?;
        let mut values = values.to_vec();
        values.sort_unstable_by(f64::total_cmp);
        let cumulative = (1..=values.len())
            .map(|i| i as f64 / values.len() as f64)
            .collect();
        Ok(Self { values, cumulative })
    }

    /// Values with weights of any scale; those of weight 0 are left out. Also
    /// fails on unequal lengths, a negative weight, or weights that sum to 0.
    pub fn weighted(values: &[f64], weights: &[f64]) -> Result<Self> {
        check::data("values", values)?;
        check::length("weights", weights.len(), values.len())?;
        check::weights("weights", weights)?;
        let pairs = values.iter().copied().zip(weights.iter().copied());
        let mut pairs: Vec<(f64, f64)> = pairs.filter(|pair| pair.1 > 0.0).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (values, mut cumulative): (Vec<f64>, Vec<f64>) = pairs.into_iter().unzip();
        let mut total = 0.0;
        for weight in &mut cumulative {
            total += *weight;
            *weight = total;
        }
        cumulative.iter_mut().for_each(|sum| *sum /= total);
        Ok(Self { values, cumulative })
    }

    /// A number known for certain. Fails if it is not finite.
    pub fn point(value: f64) -> Result<Self> {
        Self::new(&[check::finite("value", value)?])
    }

    /// The values in rising order, ties included.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The probability of each of [`Self::values`].
    pub fn weights(&self) -> impl ExactSizeIterator<Item = f64> {
        (0..self.values.len()).map(|i| self.cumulative[i] - self.mass_of_first(i))
    }

    fn mass_of_first(&self, count: usize) -> f64 {
        count
            .checked_sub(1)
            .map_or(0.0, |last| self.cumulative[last])
    }
}

impl PredictiveDistribution for Sample {
    fn cdf(&self, x: f64) -> f64 {
        if x.is_nan() {
            x
        } else {
            self.mass_of_first(self.values.partition_point(|&v| v <= x))
        }
    }

    fn quantile(&self, level: Probability) -> f64 {
        let last = self.values.len() - 1;
        if level == Probability::ONE {
            return self.values[last];
        }
        let reach = level.get() * (1.0 - ROUNDING);
        self.values[self
            .cumulative
            .partition_point(|&sum| sum < reach)
            .min(last)]
    }

    fn mean(&self) -> f64 {
        self.values
            .iter()
            .zip(self.weights())
            .map(|(value, weight)| value * weight)
            .sum()
    }

    fn knots(&self) -> Option<Vec<f64>> {
        Some(self.values.clone())
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Stored {
    values: Vec<f64>,
    cumulative: Vec<f64>,
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Sample {
    type Error = crate::Error;

    fn try_from(Stored { values, cumulative }: Stored) -> Result<Self> {
        check::not_empty("values", &values)?;
        check::ascending("values", &values)?;
        check::length("cumulative", cumulative.len(), values.len())?;
        check::ascending("cumulative", &cumulative)?;
        check::non_negative("the first of cumulative", cumulative[0])?;
        check::within(
            "the last of cumulative",
            cumulative[values.len() - 1],
            1.0,
            1.0,
        )?;
        Ok(Self { values, cumulative })
    }
}
