//! A catalogue's distributions wound on to one circle, and their spectra.

use std::f64::consts::PI;
use std::sync::OnceLock;

use rayon::prelude::*;
use vre_core::{PredictiveDistribution, Probability};

use super::fourier::{Transform, fast_length};
use super::lattice::{Extent, discretise, is_even};
use super::spectrum::{BLOCK, Circular, Spectrum};
use super::{FINE_CELL, LEAST_CELLS};
use crate::{Reliability, Result};

/// Tails are followed down to 2 to the minus this power, about 10⁻⁷.
const RUNGS: usize = 23;
const NEGLIGIBLE: f64 = 1.0 / (1 << RUNGS) as f64;
/// Beyond this many cells, spectra would take more memory than they are worth.
const CELL_LIMIT: usize = 1 << 18;
/// The cells of the coarsest grid, in tolerances.
const COARSE_CELL: f64 = 12.0;
/// How many cells each grid has for one of the coarsest.
const REFINEMENTS: [usize; 3] = [1, 4, 20];
/// Waves shorter than this many cells are too distorted by the grid to keep.
const SHORTEST_WAVE: usize = 8;

/// A circle that the sum of any of the errors fits, but for a negligible tail.
#[derive(Clone, Debug)]
pub(super) struct Circle {
    start_mw: f64,
    length_mw: f64,
    tolerance_mw: f64,
    /// The coarsest first.
    grids: Vec<Grid>,
}

/// Evenly spaced points on the circle.
#[derive(Clone, Debug)]
struct Grid {
    length: usize,
    cell_mw: f64,
    /// For each harmonic kept, what undoes the blur of sharing outcomes between two points.
    gains: Vec<f64>,
    /// For each alternative of each error, made when first needed. `None` if that failed.
    parts: Vec<Vec<OnceLock<Option<Part>>>>,
}

/// One distribution on one grid.
#[derive(Clone, Debug)]
struct Part {
    spectrum: Spectrum,
    is_even: bool,
}

impl Circle {
    /// `None` if the errors are too wide or too narrow for a circle to help.
    pub(super) fn new<D: PredictiveDistribution + Sync>(
        errors_mw: &[Vec<D>],
        tolerance_mw: f64,
    ) -> Result<Option<Self>> {
        let ladders = errors_mw
            .par_iter()
            .enumerate()
            .map(|(index, alternatives)| ladder(alternatives, index));
        let ladders = ladders
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<Vec<_>>>()?;
        let low_mw = -upper_bound(&ladders, |extent| -extent.low);
        let span_mw = upper_bound(&ladders, |extent| extent.high) - low_mw;
        let cell_mw = (COARSE_CELL * tolerance_mw).min(span_mw / LEAST_CELLS);
        let widest = ladders
            .iter()
            .map(|ladder| ladder[RUNGS - 1].width())
            .fold(span_mw, f64::max);
        if !(span_mw > 1e-6 * tolerance_mw && widest / cell_mw < CELL_LIMIT as f64) {
            return Ok(None);
        }
        let margin = errors_mw.len() + 2;
        let length = fast_length((widest / cell_mw) as usize + 2 * margin);
        let grid = |factor: usize| Grid::new(errors_mw, length * factor, cell_mw / factor as f64);
        let grids: Vec<Grid> = REFINEMENTS
            .into_iter()
            .filter(|&factor| factor == 1 || length * factor <= CELL_LIMIT)
            .map(grid)
            .collect();
        grids[0].fill(errors_mw)?;
        Ok(Some(Self {
            start_mw: low_mw - margin as f64 * cell_mw,
            length_mw: length as f64 * cell_mw,
            tolerance_mw,
            grids,
        }))
    }

    /// The two quantiles of the sum of `entries`, each an error and its
    /// alternative, from the coarsest grid that keeps the tolerance, if any does.
    pub(super) fn bounds_mw<D: PredictiveDistribution>(
        &self,
        errors_mw: &[Vec<D>],
        entries: &[(usize, usize)],
        reliability: Reliability,
    ) -> Option<[f64; 2]> {
        let levels = [reliability.lower_level(), reliability.upper_level()].map(Probability::get);
        self.grids.iter().find_map(|grid| {
            let part = |&(error, chosen): &(usize, usize)| {
                let distribution = &errors_mw[error][chosen];
                let make = || {
                    grid.part(distribution, error, &mut Transform::new(grid.length))
                        .ok()
                };
                grid.parts[error][chosen].get_or_init(make).as_ref()
            };
            let parts: Vec<&Part> = entries.iter().map(part).collect::<Option<_>>()?;
            self.bounds_on_grid(grid, &parts, levels)
        })
    }

    /// `None` if what was neglected could move the quantiles too far.
    fn bounds_on_grid(&self, grid: &Grid, parts: &[&Part], levels: [f64; 2]) -> Option<[f64; 2]> {
        let even_count = parts.iter().filter(|part| part.is_even).count();
        if even_count == 0 && grid.cell_mw > FINE_CELL * self.tolerance_mw {
            return None;
        }
        let spectra: Vec<&Spectrum> = parts.iter().map(|part| &part.spectrum).collect();
        let sum = Circular::sum(&spectra, NEGLIGIBLE)?;
        let (tolerance, cell) = (self.tolerance_mw / self.length_mw, 1.0 / grid.length as f64);
        let quantiles = sum.quantiles(self.start_mw / self.length_mw, levels, tolerance / 4.0)?;
        // The gains take out a variance of cell²/6. Rounding put in from none to
        // cell²/4, and close to cell²/6 for an even part.
        let doubt = (parts.len() - even_count) as f64 + even_count as f64 / 8.0;
        let variance = doubt * cell * cell / 6.0;
        let is_safe = quantiles.iter().all(|(_, shape)| {
            let steepest = shape.slope.abs() + cell * shape.curvature.abs();
            // Wrapped tails and cut frequencies each misplace about a negligible mass.
            let misplaced = 2.0 * NEGLIGIBLE + variance / 2.0 * steepest;
            misplaced / shape.density < tolerance / 2.0
        });
        is_safe.then(|| quantiles.map(|(x, _)| x * self.length_mw))
    }
}

impl Grid {
    fn new<D>(errors_mw: &[Vec<D>], length: usize, cell_mw: f64) -> Self {
        let gain = |harmonic: usize| {
            let angle = PI * harmonic as f64 / length as f64;
            (angle / angle.sin()).powi(2)
        };
        Self {
            length,
            cell_mw,
            gains: (1..=length / SHORTEST_WAVE / BLOCK * BLOCK)
                .map(gain)
                .collect(),
            parts: errors_mw
                .iter()
                .map(|alternatives| vec![OnceLock::new(); alternatives.len()])
                .collect(),
        }
    }

    /// Makes every part now.
    fn fill<D: PredictiveDistribution + Sync>(&self, errors_mw: &[Vec<D>]) -> Result<()> {
        for (index, (alternatives, slots)) in errors_mw.iter().zip(&self.parts).enumerate() {
            alternatives.par_iter().zip(slots).try_for_each_init(
                || Transform::new(self.length),
                |transform, (error, slot)| -> Result<()> {
                    let part = self.part(error, index, transform)?;
                    slot.get_or_init(|| Some(part));
                    Ok(())
                },
            )?;
        }
        Ok(())
    }

    fn part(
        &self,
        error: &impl PredictiveDistribution,
        index: usize,
        transform: &mut Transform,
    ) -> Result<Part> {
        wind_on_circle(error, index, self.cell_mw, &mut transform.masses)?;
        Ok(Part {
            is_even: is_even(error, self.cell_mw),
            spectrum: Spectrum::new(transform.forward()?, &self.gains),
        })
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
/// Every rung takes in 0 MW, so that the error may be left out of a sum.
fn ladder<D: PredictiveDistribution>(alternatives: &[D], index: usize) -> Result<Vec<Extent>> {
    let mut ladder = vec![
        Extent {
            low: 0.0,
            high: 0.0
        };
        RUNGS
    ];
    for alternative in alternatives {
        for (widest, rung) in ladder.iter_mut().zip(1..) {
            let extent = Extent::of(alternative, 0.5_f64.powi(rung), index)?;
            widest.low = widest.low.min(extent.low);
            widest.high = widest.high.max(extent.high);
        }
    }
    Ok(ladder)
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
