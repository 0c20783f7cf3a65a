//! Sizing many periods that choose from the same distributions.

use rayon::prelude::*;
use vre_core::{PredictiveDistribution, check};

use super::Convolution;
use super::circle::Circle;
use crate::contribution::shapley;
use crate::{Contribution, Need, Reliability, Result};

/// For each of several independent errors, the distributions that a period
/// may choose from: a density for each cluster of each source, say.
///
/// Every spectrum is computed once. A period then multiplies only the
/// frequencies that matter, and solves for its two quantiles without an
/// inverse transform. Spectra come from a coarse grid, and from finer ones for
/// the periods that need them. A period whose sum is too rough or too rare for
/// any is sized by [`Convolution::size`], so the tolerance is the same.
///
/// ```
/// use reserve_sizing::{Catalogue, Reliability};
/// use vre_core::statrs::distribution::Normal;
///
/// let wind = vec![Normal::new(0.0, 30.0)?, Normal::new(0.0, 300.0)?];
/// let load = vec![Normal::new(0.0, 40.0)?, Normal::new(0.0, 400.0)?];
/// let catalogue = Catalogue::new(vec![wind, load])?;
///
/// // A calm hour and a wild one: 2.17 standard deviations of 50 and 500 MW.
/// let needs = catalogue.needs(&[vec![0, 1], vec![0, 1]], Reliability::new(0.97)?)?;
/// assert!((needs[0].up_mw - 108.5).abs() < 1.0 && (needs[1].up_mw - 1_085.0).abs() < 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Catalogue<D> {
    errors_mw: Vec<Vec<D>>,
    convolution: Convolution,
    circle: Option<Circle>,
}

impl<D: PredictiveDistribution + Sync> Catalogue<D> {
    /// Takes the alternatives for each error, in MW of surplus. Needs are within 1 MW.
    ///
    /// # Errors
    ///
    /// If there is no error, one has no alternative, or a distribution gives
    /// values that are not finite.
    pub fn new(errors_mw: Vec<Vec<D>>) -> Result<Self> {
        Self::with_convolution(errors_mw, Convolution::new())
    }

    /// As [`Self::new`], with the tolerance of `convolution`.
    ///
    /// # Errors
    ///
    /// As [`Self::new`], and if the tolerance is not positive.
    pub fn with_convolution(errors_mw: Vec<Vec<D>>, convolution: Convolution) -> Result<Self> {
        check::positive("tolerance_mw", convolution.tolerance_mw)?;
        check::not_empty("errors_mw", &errors_mw)?;
        errors_mw.iter().try_for_each(|alternatives| {
            check::not_empty("an error's alternatives", alternatives)
        })?;
        Ok(Self {
            circle: Circle::new(&errors_mw, convolution.tolerance_mw)?,
            errors_mw,
            convolution,
        })
    }

    /// The alternatives for each error.
    pub fn errors_mw(&self) -> &[Vec<D>] {
        &self.errors_mw
    }

    /// The need of a period that takes alternative `choice[i]` of error `i`.
    ///
    /// # Errors
    ///
    /// Unless there is a choice for each error, and each is among its
    /// alternatives; and as [`Convolution::size`].
    pub fn need(&self, choice: &[usize], reliability: Reliability) -> Result<Need> {
        self.need_of(&self.entries(choice)?, reliability)
    }

    /// The needs of many periods, on all cores. `choices[i][t]` is the
    /// alternative that error `i` takes in period `t`.
    ///
    /// # Errors
    ///
    /// If the lengths differ, and as [`Self::need`].
    pub fn needs(
        &self,
        choices: &[impl AsRef<[usize]> + Sync],
        reliability: Reliability,
    ) -> Result<Vec<Need>> {
        check::length("choices", choices.len(), self.errors_mw.len())?;
        let period_count = choices[0].as_ref().len();
        choices
            .iter()
            .try_for_each(|choice| check::length("choices", choice.as_ref().len(), period_count))?;
        for (choice, alternatives) in choices.iter().zip(&self.errors_mw) {
            for (period, &chosen) in choice.as_ref().iter().enumerate() {
                check_choice("choices", period, chosen, alternatives.len())?;
            }
        }
        let need = |period: usize| {
            let choice: Vec<usize> = choices
                .iter()
                .map(|choice| choice.as_ref()[period])
                .collect();
            self.need(&choice, reliability)
        };
        (0..period_count).into_par_iter().map(need).collect()
    }

    /// Each source's part of one period's need; see [`Contribution`].
    ///
    /// Error `i` belongs to source `sources[i]`, counted from 0, so that the
    /// day-ahead and one-hour errors of wind can count as one. With n sources
    /// this sizes 2ⁿ − 1 sums.
    ///
    /// # Errors
    ///
    /// Unless there is a source for each error and each is below 12; and as [`Self::need`].
    pub fn contributions(
        &self,
        choice: &[usize],
        sources: &[usize],
        reliability: Reliability,
    ) -> Result<Vec<Contribution>> {
        let entries = self.entries(choice)?;
        check::length("sources", sources.len(), entries.len())?;
        let source_count = sources
            .iter()
            .max()
            .map_or(0, |last| last.saturating_add(1));
        shapley(source_count, |members| {
            let mut entries = entries.clone();
            entries.retain(|&(error, _)| members.contains(&sources[error]));
            self.need_of(&entries, reliability)
        })
    }

    /// Each error's index, with its chosen alternative.
    fn entries(&self, choice: &[usize]) -> Result<Vec<(usize, usize)>> {
        check::length("choice", choice.len(), self.errors_mw.len())?;
        for (index, (alternatives, &chosen)) in self.errors_mw.iter().zip(choice).enumerate() {
            check_choice("choice", index, chosen, alternatives.len())?;
        }
        Ok(choice.iter().copied().enumerate().collect())
    }

    fn need_of(&self, entries: &[(usize, usize)], reliability: Reliability) -> Result<Need> {
        if entries.is_empty() {
            return Ok(Need::default());
        }
        if let Some(circle) = &self.circle
            && let Some([lower, upper]) = circle.bounds_mw(&self.errors_mw, entries, reliability)
        {
            return Need::between(lower, upper);
        }
        let errors_mw: Vec<&D> = entries
            .iter()
            .map(|&(error, chosen)| &self.errors_mw[error][chosen])
            .collect();
        self.convolution.size(&errors_mw, reliability)
    }
}

fn check_choice(argument: &'static str, index: usize, chosen: usize, count: usize) -> Result<()> {
    if chosen < count {
        return Ok(());
    }
    let error = vre_core::Error::out_of_range(argument, chosen as f64, format!("below {count}"));
    Err(error.at_index(index).into())
}
