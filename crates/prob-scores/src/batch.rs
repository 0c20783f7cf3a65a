//! Scores many cases in parallel, with the same result for any number of threads.

use rayon::prelude::*;

use crate::Result;

/// Cases in one piece of parallel work, where a case takes well under a microsecond.
pub(crate) const CHEAP: usize = 4096;

/// Cases in one piece of parallel work, where a case takes microseconds or more.
pub(crate) const COSTLY: usize = 64;

/// Has `fill` write the scores of each chunk, given the index of its first
/// case. Returns the error of the earliest chunk that has one.
pub(crate) fn by_chunk(
    case_count: usize,
    chunk_len: usize,
    fill: impl Fn(usize, &mut [f64]) -> Result<()> + Sync,
) -> Result<Vec<f64>> {
    let mut scores = vec![0.0; case_count];
    let failure = scores
        .par_chunks_mut(chunk_len)
        .enumerate()
        .find_map_first(|(chunk, scores)| fill(chunk * chunk_len, scores).err());
    failure.map_or(Ok(scores), Err)
}

/// Scores every case. `score` gets its index and work space that outlives it.
pub(crate) fn with_scratch<S: Default>(
    case_count: usize,
    chunk_len: usize,
    score: impl Fn(usize, &mut S) -> Result<f64> + Sync,
) -> Result<Vec<f64>> {
    by_chunk(case_count, chunk_len, |first, scores| {
        let mut scratch = S::default();
        for (case, slot) in (first..).zip(scores) {
            *slot = score(case, &mut scratch).map_err(|error| error.in_case(case))?;
        }
        Ok(())
    })
}

/// Scores every case by its index.
pub(crate) fn by_case(
    case_count: usize,
    chunk_len: usize,
    score: impl Fn(usize) -> Result<f64> + Sync,
) -> Result<Vec<f64>> {
    with_scratch(case_count, chunk_len, |case, (): &mut ()| score(case))
}

/// Visits each row of a flat slice with its observation, in order.
pub(crate) fn each_row(
    values: &[f64],
    width: usize,
    observed: &[f64],
    mut visit: impl FnMut(&[f64], f64) -> Result<()>,
) -> Result<()> {
    let mut cases = values.chunks_exact(width).zip(observed).enumerate();
    cases.try_for_each(|(case, (row, &y))| visit(row, y).map_err(|error| error.in_case(case)))
}

/// One case of a flat slice.
#[inline]
pub(crate) fn row(values: &[f64], width: usize, case: usize) -> &[f64] {
    &values[case * width..][..width]
}
