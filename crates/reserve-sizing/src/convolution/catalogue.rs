//! Sizing many periods that choose from the same distributions.

use rayon::prelude::*;
use vre_core::{PredictiveDistribution, check};

use super::fourier::{Transform, fast_length};
use super::lattice::{Extent, discretise};
use super::spectrum::{BLOCK, Circular, Spectrum};
use super::{Convolution, LEAST_CELLS};
use crate::{Need, Reliability, Result};

/// Tails are followed down to 2 to the minus this power, about 10⁻⁷.
const RUNGS: usize = 23;
const NEGLIGIBLE: f64 = 1.0 / (1 << RUNGS) as f64;
/// Beyond this many cells, spectra would take more memory than they are worth.
const CELL_LIMIT: usize = 1 << 18;

/// For each of several independent errors, the distributions that a period
/// may choose from: a density for each cluster of each source, say.
///
/// Every spectrum is computed once. A period then multiplies only the
/// frequencies that matter, and solves for its two quantiles without an
/// inverse transform. A period whose sum is too rough or too rare for that is
/// sized by [`Convolution::size`], so the tolerance is the same.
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
    spectra: Option<Spectra>,
}

/// Every distribution wound on to one circle, which any sum fits but for a negligible tail.
#[derive(Clone, Debug)]
struct Spectra {
    start_mw: f64,
    length_mw: f64,
    of_errors: Vec<Vec<Spectrum>>,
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
            spectra: Spectra::new(&errors_mw, convolution.tolerance_mw)?,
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
        check::length("choice", choice.len(), self.errors_mw.len())?;
        for (index, (alternatives, &chosen)) in self.errors_mw.iter().zip(choice).enumerate() {
            if chosen >= alternatives.len() {
                let error = vre_core::Error::out_of_range(
                    "choice",
                    chosen as f64,
                    format!("below {}", alternatives.len()),
                );
                return Err(error.at_index(index).into());
            }
        }
        let tolerance_mw = self.convolution.tolerance_mw;
        match self
            .spectra
            .as_ref()
            .and_then(|spectra| spectra.bounds_mw(choice, reliability, tolerance_mw))
        {
            Some([lower, upper]) => Need::between(lower, upper),
            None => self
                .convolution
                .size(&chosen(&self.errors_mw, choice), reliability),
        }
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
        let need = |period: usize| {
            let choice: Vec<usize> = choices
                .iter()
                .map(|choice| choice.as_ref()[period])
                .collect();
            self.need(&choice, reliability)
        };
        (0..period_count).into_par_iter().map(need).collect()
    }
}

fn chosen<'a, T>(alternatives: &'a [Vec<T>], choice: &[usize]) -> Vec<&'a T> {
    alternatives
        .iter()
        .zip(choice)
        .map(|(alternatives, &chosen)| &alternatives[chosen])
        .collect()
}

impl Spectra {
    /// `None` if the errors are too wide or too narrow for a circle to help.
    fn new<D: PredictiveDistribution + Sync>(
        errors_mw: &[Vec<D>],
        tolerance_mw: f64,
    ) -> Result<Option<Self>> {
        let ladders = errors_mw
            .iter()
            .enumerate()
            .map(|(index, alternatives)| ladder(alternatives, index));
        let ladders = ladders.collect::<Result<Vec<_>>>()?;
        let low_mw = -upper_bound(&ladders, |extent| -extent.low);
        let span_mw = upper_bound(&ladders, |extent| extent.high) - low_mw;
        let cell_mw = (2.0 * tolerance_mw).min(span_mw / LEAST_CELLS);
        let widest = ladders
            .iter()
            .map(|ladder| ladder[RUNGS - 1].width())
            .fold(span_mw, f64::max);
        if !(span_mw > 1e-6 * tolerance_mw && widest / cell_mw < CELL_LIMIT as f64) {
            return Ok(None);
        }
        let margin = errors_mw.len() + 2;
        let length = fast_length((widest / cell_mw) as usize + 2 * margin);
        // Only sums this much smoother than the grid are safe from its rounding.
        let block_count = length / (2 * BLOCK * errors_mw.len().max(8));
        let of_error = |(index, alternatives): (usize, &Vec<D>)| {
            let spectrum = |transform: &mut Transform, error: &D| {
                wind_on_circle(error, index, cell_mw, &mut transform.masses)?;
                Ok(Spectrum::new(transform.forward()?, block_count))
            };
            alternatives
                .par_iter()
                .map_init(|| Transform::new(length), spectrum)
                .collect()
        };
        Ok(Some(Self {
            start_mw: low_mw - margin as f64 * cell_mw,
            length_mw: length as f64 * cell_mw,
            of_errors: errors_mw
                .par_iter()
                .enumerate()
                .map(of_error)
                .collect::<Result<_>>()?,
        }))
    }

    /// The two quantiles, or `None` if what was neglected could move them.
    fn bounds_mw(
        &self,
        choice: &[usize],
        reliability: Reliability,
        tolerance_mw: f64,
    ) -> Option<[f64; 2]> {
        let sum = Circular::sum(&chosen(&self.of_errors, choice), NEGLIGIBLE)?;
        let levels = [
            reliability.lower_level().get(),
            reliability.upper_level().get(),
        ];
        let tolerance = tolerance_mw / self.length_mw;
        let quantiles = sum.quantiles(self.start_mw / self.length_mw, levels, tolerance / 4.0)?;
        // Wrapped tails and cut frequencies each misplace about a negligible mass.
        let is_safe = quantiles
            .iter()
            .all(|(_, density)| 2.0 * NEGLIGIBLE / density < tolerance / 2.0);
        is_safe.then(|| quantiles.map(|(x, _)| x * self.length_mw))
    }
}

/// Writes the masses at multiples of `cell_mw`, with 0 MW first and negative values at the far end.
fn wind_on_circle(
    error: &impl PredictiveDistribution,
    index: usize,
    cell_mw: f64,
    circle: &mut [f64],
) -> Result<()> {
    let extent = Extent::of(error, NEGLIGIBLE, index)?;
    let first = (extent.low / cell_mw).floor();
    let count = (extent.point_count(cell_mw) + 1).min(circle.len());
    circle[count..].fill(0.0);
    discretise(error, index, first * cell_mw, cell_mw, &mut circle[..count])?;
    circle.rotate_right(first.rem_euclid(circle.len() as f64) as usize);
    Ok(())
}

/// For tails of 1/2, 1/4, 1/8 and so on: how far any alternative reaches.
fn ladder<D: PredictiveDistribution + Sync>(
    alternatives: &[D],
    index: usize,
) -> Result<Vec<Extent>> {
    let rung = |rung: usize| {
        let mut widest = Extent {
            low: f64::INFINITY,
            high: f64::NEG_INFINITY,
        };
        for alternative in alternatives {
            let extent = Extent::of(alternative, 0.5_f64.powi(rung as i32 + 1), index)?;
            widest = Extent {
                low: widest.low.min(extent.low),
                high: widest.high.max(extent.high),
            };
        }
        Ok(widest)
    };
    (0..RUNGS).into_par_iter().map(rung).collect()
}

/// A value that the sum exceeds with a negligible probability, whatever the
/// choice: Chernoff's bound, with each error rounded up to its next rung.
fn upper_bound(ladders: &[Vec<Extent>], side: impl Fn(&Extent) -> f64) -> f64 {
    let top = |ladder: &Vec<Extent>| side(&ladder[RUNGS - 1]);
    let reach: f64 = ladders
        .iter()
        .map(|ladder| top(ladder) - side(&ladder[0]))
        .sum();
    let certain: f64 = ladders.iter().map(top).sum();
    let bound = |rate: f64| {
        let log_moment = |ladder: &Vec<Extent>| {
            let terms = ladder.iter().zip(1..).map(|(extent, rung)| {
                0.5_f64.powi(rung) * (rate * (side(extent) - top(ladder))).exp()
            });
            (terms.sum::<f64>() + NEGLIGIBLE).ln()
        };
        certain + (ladders.iter().map(log_moment).sum::<f64>() - NEGLIGIBLE.ln()) / rate
    };
    let rates = (0..48).map(|step| 1.2_f64.powi(step) / reach);
    rates
        .map(bound)
        .filter(|bound| bound.is_finite())
        .fold(certain, f64::min)
}
