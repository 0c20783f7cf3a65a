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
/// How many of a centre's nearest fellows are tried before all of them.
const RIVALS: usize = 32;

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
/// the seeds are chosen here. linfa settles them, on a sample if there are many
/// points, and then all points move them the rest of the way.
pub(super) fn centres(points: &Features, count: usize, seed: Seed) -> Result<Features> {
    let mut rng = seed.rng();
    let sample_size = count.saturating_mul(SAMPLE_PER_CENTRE);
    if points.row_count() > 2 * sample_size {
        let rows = (0..sample_size).map(|_| rng.random_range(0..points.row_count()));
        let sample = points.select_rows(rows)?;
        let seeds = seeds(&sample, count, &mut rng)?;
        if seeds.row_count() == count {
            return polish(points, refine(&sample, &seeds)?);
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
        .tolerance(settled_shift(points)?)
        .max_n_iterations(MAX_ITERATIONS)
        .fit(&DatasetBase::from(records))
        .map_err(failed)?;
    Ok(Features::from_flat(
        fitted.centroids().iter().copied().collect(),
        width,
    )?)
}

/// The iteration of [`refine`], several times faster when `centres` are nearly
/// settled: a point is compared only with the centres around its last one.
fn polish(points: &Features, mut centres: Features) -> Result<Features> {
    let settled_shift = settled_shift(points)?;
    let assigned = assign(&centres, points);
    let mut clusters: Vec<usize> = assigned.into_iter().map(|(cluster, _)| cluster).collect();
    for _ in 0..MAX_ITERATIONS {
        let moved = means(points, &clusters, &centres)?;
        let shift = squared_distance(moved.as_flat(), centres.as_flat()).sqrt();
        centres = moved;
        if shift < settled_shift {
            break;
        }
        reassign(&centres, points, &mut clusters);
    }
    Ok(centres)
}

/// The mean of each cluster. As in linfa, its centre counts as a member, so none is empty.
fn means(points: &Features, clusters: &[usize], centres: &Features) -> Result<Features> {
    let width = centres.column_count();
    let mut sums = centres.as_flat().to_vec();
    let mut counts = vec![1.0; centres.row_count()];
    for (point, &cluster) in points.rows().zip(clusters) {
        counts[cluster] += 1.0;
        for (sum, value) in sums[cluster * width..].iter_mut().zip(point) {
            *sum += value;
        }
    }
    for (sums, count) in sums.chunks_exact_mut(width).zip(counts) {
        sums.iter_mut().for_each(|sum| *sum /= count);
    }
    Ok(Features::from_flat(sums, width)?)
}

/// Moves each point to the cluster of its nearest centre.
///
/// By the triangle inequality, a centre cannot win a point if it is twice as
/// far from the point's present centre as the point is.
fn reassign(centres: &Features, points: &Features, clusters: &mut [usize]) {
    let rows: Vec<&[f64]> = centres.rows().collect();
    let rivals: Vec<_> = (0..rows.len())
        .into_par_iter()
        .map(|own| rivals(&rows, own))
        .collect();
    let winner = |point: &[f64], own: usize| {
        let to_own = squared_distance(rows[own], point);
        let mut best = (own, to_own);
        for &(rival, gap) in &rivals[own] {
            if gap >= 4.0 * to_own {
                return best.0;
            }
            let to_rival = squared_distance(rows[rival], point);
            if to_rival < best.1 {
                best = (rival, to_rival);
            }
        }
        nearest(centres, point).0
    };
    let points = points.as_flat().par_chunks_exact(points.column_count());
    points
        .zip(clusters)
        .for_each(|(point, cluster)| *cluster = winner(point, *cluster));
}

/// The centres nearest to centre `own` and their squared distances from it, nearest first.
fn rivals(centres: &[&[f64]], own: usize) -> Vec<(usize, f64)> {
    let mut others: Vec<(usize, f64)> = (0..centres.len())
        .filter(|&other| other != own)
        .map(|other| (other, squared_distance(centres[other], centres[own])))
        .collect();
    others.sort_by(|a, b| a.1.total_cmp(&b.1));
    others[..others.len().min(RIVALS)].to_vec()
}

/// The shift of all centres together below which they count as settled.
fn settled_shift(points: &Features) -> Result<f64> {
    let width = points.column_count();
    let mut variance = 0.0;
    for column in (0..width).filter_map(|index| points.column(index)) {
        variance += Moments::of(&column)?.variance().unwrap_or(0.0) / width as f64;
    }
    Ok((TOLERANCE * variance).sqrt().max(f64::MIN_POSITIVE))
}

fn failed(cause: impl ToString) -> Error {
    Error::Numerical {
        method: "k-means",
        cause: cause.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Expected values: linfa, from the same start. With 12 features, the
    /// rivals of a centre run out and all centres are compared.
    #[test]
    fn polishing_ends_where_linfa_does() -> Result<()> {
        let mut rng = Seed::new(1).rng();
        for (width, count) in [(1, 1), (1, 2), (2, 50), (12, 50)] {
            let values = (0..600 * width).map(|_| rng.random()).collect();
            let points = Features::from_flat(values, width)?;
            let start = seeds(&points, count, &mut rng)?;
            let (expected, actual) = (refine(&points, &start)?, polish(&points, start)?);
            let gap = squared_distance(expected.as_flat(), actual.as_flat()).sqrt();
            assert!(gap < 1e-12, "{gap} with {width} features");
        }
        Ok(())
    }
}
