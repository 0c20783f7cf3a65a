//! Needs without the assumption that a source's two errors are independent (chapter 6).

use anyhow::Result;
use rayon::prelude::*;
use reserve_sizing::{Convolution, JointSample, Need, Reliability};
use vre_core::{Sample, Seed};

use crate::densities::Densities;
use crate::needs::{Errors, spread_out};
use crate::source::{PerSource, Source};

/// How many of a year's hours are sized so.
pub(crate) const HOURS: usize = 100;
/// How many pairs of past errors carry the dependence.
const PAIRS: usize = 4_000;
/// As a share of the hour's need, up and down together.
const TOLERANCE: f64 = 0.005;

/// The need for each choice of clusters. A source's two densities are joined as its past
/// errors were, rank by rank, and the four sources' sums are then convolved.
pub(crate) fn needs(
    errors: &Errors,
    choices: &[Vec<usize>],
    densities: &PerSource<Densities>,
    reliability: Reliability,
    seed: Seed,
) -> Result<Vec<Need>> {
    let pairs = PerSource::try_from_fn(|source| {
        let levels = &densities[source].paired_levels;
        let kept = spread_out(levels[0].len(), PAIRS);
        let thinned = |levels: &Vec<f64>| kept.iter().map(|&index| levels[index]).collect();
        Ok(JointSample::new(levels.iter().map(thinned).collect())?)
    })?;
    let need = |choice: &Vec<usize>| {
        let sum_mw = |source: Source| -> Result<Sample> {
            let first = 2 * source as usize;
            let margins_mw = [first, first + 1].map(|i| &errors.errors_mw()[i][choice[i]]);
            Ok(pairs[source]
                .clone()
                .with_margins(&margins_mw, seed)?
                .total()?)
        };
        let sums_mw: Vec<Sample> = Source::ALL.into_iter().map(sum_mw).collect::<Result<_>>()?;
        let rough = errors.need(choice, reliability)?;
        let tolerance_mw = (TOLERANCE * (rough.up_mw + rough.down_mw)).max(1.0);
        let convolution = Convolution::new().with_tolerance_mw(tolerance_mw);
        Ok(convolution.size(&sums_mw, reliability)?)
    };
    choices.par_iter().map(need).collect()
}
