//! Errors that depend on each other, as cases in which they occur together.

use rand::seq::SliceRandom;
use vre_core::{PredictiveDistribution, Probability, Sample, Seed, check};

use crate::contribution::shapley;
use crate::{Contribution, Error, Need, Reliability, Result};

/// Several errors in the same, equally likely cases: sources, forecast
/// vintages or zones in the same hours, say. Values are MW of surplus.
///
/// Adding case by case keeps whatever dependence there is, which a convolution
/// ignores (Pesonen 2024, chapter 6). The [`total`](Self::total) can then be
/// convolved with errors that are independent of these.
///
/// ```
/// use reserve_sizing::{JointSample, Reliability};
///
/// // Wind falls short just when the sun exceeds its forecast.
/// let wind = vec![-300.0, 0.0, 300.0];
/// let solar = vec![200.0, 0.0, -200.0];
/// let joint = JointSample::new(vec![wind, solar])?;
/// assert_eq!(joint.need(Reliability::new(0.97)?)?.up_mw, 100.0);
/// # Ok::<(), reserve_sizing::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct JointSample {
    errors_mw: Vec<Vec<f64>>,
}

impl JointSample {
    /// `errors_mw[i][t]` is error `i` in case `t`.
    ///
    /// # Errors
    ///
    /// If there is no error or no case, the lengths differ, or a value is missing or infinite.
    pub fn new(errors_mw: Vec<Vec<f64>>) -> Result<Self> {
        check::not_empty("errors_mw", &errors_mw)?;
        for cases in &errors_mw {
            check::data("an error's cases", cases)?;
            check::length("an error's cases", cases.len(), errors_mw[0].len())?;
        }
        Ok(Self { errors_mw })
    }

    /// The cases of each error.
    pub fn errors_mw(&self) -> &[Vec<f64>] {
        &self.errors_mw
    }

    /// The number of cases.
    pub fn case_count(&self) -> usize {
        self.errors_mw[0].len()
    }

    /// The same dependence between other distributions: a history's between
    /// the densities of one hour, say.
    ///
    /// Of n cases, the one of rank r takes its margin's quantile at
    /// (r − ½)/n, so tails rarer than 1/2n are lost. `seed` orders ties, for
    /// each error apart, so that they add no dependence.
    ///
    /// # Errors
    ///
    /// Unless there is a margin for each error, with finite quantiles.
    pub fn with_margins<D: PredictiveDistribution>(
        mut self,
        margins_mw: &[D],
        seed: Seed,
    ) -> Result<Self> {
        check::length("margins_mw", margins_mw.len(), self.errors_mw.len())?;
        let mut rng = seed.rng();
        let mut order: Vec<usize> = (0..self.case_count()).collect();
        for (index, (cases, margin)) in self.errors_mw.iter_mut().zip(margins_mw).enumerate() {
            order.shuffle(&mut rng);
            // Adding zero makes −0 and 0 a tie.
            order.sort_by(|&a, &b| (cases[a] + 0.0).total_cmp(&(cases[b] + 0.0)));
            for (rank, &case) in order.iter().enumerate() {
                let level = (rank as f64 + 0.5) / order.len() as f64;
                let value = margin.quantile(Probability::saturating(level));
                if !value.is_finite() {
                    return Err(Error::BadDistribution { index, value });
                }
                cases[case] = value;
            }
        }
        Ok(self)
    }

    /// The distribution of the errors' sum.
    ///
    /// # Errors
    ///
    /// If a sum overflows.
    pub fn total(&self) -> Result<Sample> {
        self.total_of(0..self.errors_mw.len())
    }

    /// The reserve that covers the sum.
    ///
    /// # Errors
    ///
    /// As [`Self::total`].
    pub fn need(&self, reliability: Reliability) -> Result<Need> {
        Need::of(&self.total()?, reliability)
    }

    /// The reserve that each error needs by itself: each zone's, say.
    ///
    /// # Errors
    ///
    /// As [`Need::of`].
    pub fn separate_needs(&self, reliability: Reliability) -> Result<Vec<Need>> {
        self.errors_mw
            .iter()
            .map(|cases| Need::of(&Sample::new(cases)?, reliability))
            .collect()
    }

    /// Each error's part of [`Self::need`]; see [`Contribution`].
    ///
    /// # Errors
    ///
    /// If there are more than 12 errors, and as [`Self::total`].
    pub fn contributions(&self, reliability: Reliability) -> Result<Vec<Contribution>> {
        shapley(self.errors_mw.len(), |members| {
            Need::of(&self.total_of(members.iter().copied())?, reliability)
        })
    }

    fn total_of(&self, members: impl Iterator<Item = usize>) -> Result<Sample> {
        let mut sums = vec![0.0; self.case_count()];
        for member in members {
            for (sum, mw) in sums.iter_mut().zip(&self.errors_mw[member]) {
                *sum += mw;
            }
        }
        Ok(Sample::new(&sums)?)
    }
}
