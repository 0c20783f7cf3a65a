//! k-means++ centres.

use linfa::DatasetBase;
use linfa::traits::Fit;
use linfa_clustering::{KMeans, KMeansAlgorithm, KMeansInit};
use ndarray::{Array2, ArrayView2};
use rand::RngExt;
use rayon::prelude::*;
use vre_core::{Features, Moments, Seed, SeededRng};

use crate::{Error, Result};

/// Seeding looks at this many points for each centre; more hardly lowers the inertia.
const SAMPLE_PER_CENTRE: usize = 100;
/// Iteration ends when the squared shift of the centres falls below this share
/// of the features' mean variance, as in scikit-learn.
const TOLERANCE: f64 = 1e-4;
const MAX_ITERATIONS: u64 = 300;

#[inline]
pub(super) fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| (x - y) * (x - y)).sum()
}

/// The index of the nearest centre, the first of equals, and the squared distance to it.
#[inline]
pub(super) fn nearest(centres: &Features, point: &[f64]) -> (usize, f64) {
    let distances = centres
        .rows()
        .map(|centre| squared_distance(centre, point))
        .enumerate();
    distances.fold((0, f64::INFINITY), |best, next| {
        if next.1 < best.1 { next } else { best }
    })
}

/// [`nearest`] for every point.
pub(super) fn assign(centres: &Features, points: &Features) -> Vec<(usize, f64)> {
    let rows = points.as_flat().par_chunks_exact(points.column_count());
    rows.map(|point| nearest(centres, point)).collect()
}

/// At most `count` centres: fewer if the points have fewer distinct places.
///
/// linfa's own seeding takes time in proportion to the square of `count`, so
/// the seeds are chosen here, and settled on a sample before all points move them.
pub(super) fn centres(points: &Features, count: usize, seed: Seed) -> Result<Features> {
    let mut rng = seed.rng();
    let sample_size = count.saturating_mul(SAMPLE_PER_CENTRE);
    if points.row_count() > 2 * sample_size {
        let rows = (0..sample_size).map(|_| rng.random_range(0..points.row_count()));
        let sample = points.select_rows(rows)?;
        let seeds = seeds(&sample, count, &mut rng)?;
        if seeds.row_count() == count {
            return refine(points, &refine(&sample, &seeds)?);
        }
    }
    refine(points, &seeds(points, count, &mut rng)?)
}

/// Greedy k-means++: each seed is the best of a few points drawn in proportion
/// to their squared distance from the seeds so far.
fn seeds(points: &Features, count: usize, rng: &mut SeededRng) -> Result<Features> {
    let rows: Vec<&[f64]> = points.rows().collect();
    let trials = 2 + (count as f64).ln() as usize;
    let mut chosen = vec![rng.random_range(0..rows.len())];
    let mut gaps: Vec<f64> = rows
        .iter()
        .map(|row| squared_distance(row, rows[chosen[0]]))
        .collect();
    while chosen.len() < count {
        let mut total = 0.0;
        let cumulative: Vec<f64> = gaps
            .iter()
            .map(|gap| {
                total += gap;
                total
            })
            .collect();
        if total == 0.0 {
            break;
        }
        let candidates = (0..trials).map(|_| {
            let draw = rng.random::<f64>() * total;
            let candidate = cumulative
                .partition_point(|&sum| sum <= draw)
                .min(rows.len() - 1);
            let narrowed = rows
                .iter()
                .zip(&gaps)
                .map(|(row, gap)| gap.min(squared_distance(row, rows[candidate])));
            let narrowed: Vec<f64> = narrowed.collect();
            (narrowed.iter().sum::<f64>(), candidate, narrowed)
        });
        if let Some((_, best, narrowed)) = candidates.min_by(|a, b| a.0.total_cmp(&b.0)) {
            chosen.push(best);
            gaps = narrowed;
        }
    }
    Ok(points.select_rows(chosen)?)
}

/// Lloyd's iteration from `start`, with Hamerly's bounds.
fn refine(points: &Features, start: &Features) -> Result<Features> {
    let width = points.column_count();
    let mut variance = 0.0;
    for column in (0..width).filter_map(|index| points.column(index)) {
        variance += Moments::of(&column)?.variance().unwrap_or(0.0) / width as f64;
    }
    let records =
        ArrayView2::from_shape((points.row_count(), width), points.as_flat()).map_err(failed)?;
    let start = Array2::from_shape_vec((start.row_count(), width), start.as_flat().to_vec())
        .map_err(failed)?;
    // Hamerly's bounds need a second centre.
    let algorithm = if start.nrows() > 1 {
        KMeansAlgorithm::Hamerly
    } else {
        KMeansAlgorithm::Lloyd
    };
    let fitted = KMeans::params(start.nrows())
        .n_runs(1)
        .init_method(KMeansInit::Precomputed(start))
        .algorithm(algorithm)
        .tolerance((TOLERANCE * variance).sqrt().max(f64::MIN_POSITIVE))
        .max_n_iterations(MAX_ITERATIONS)
        .fit(&DatasetBase::from(records))
        .map_err(failed)?;
    Ok(Features::from_flat(
        fitted.centroids().iter().copied().collect(),
        width,
    )?)
}

fn failed(cause: impl ToString) -> Error {
    Error::Numerical {
        method: "k-means",
        cause: cause.to_string(),
    }
}
