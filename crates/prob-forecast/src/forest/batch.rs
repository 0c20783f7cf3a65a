//! Predicts many cases at once.
//!
//! Similar cases share most of their leaves. So the cases are sorted, and 64
//! at a time go down each tree together, as the bits of a mask.

use rayon::prelude::*;
use vre_core::{Features, Sample};

use super::QuantileForest;
use super::tree::{Node, Tree};
use super::weights::Weights;
use crate::simd::vectorised;
use crate::{Error, Result};

/// One bit for each case of a batch.
type Mask = u64;
const BATCH: usize = Mask::BITS as usize;

/// New cases whose weights are summed side by side.
const LANES: usize = 8;

/// The trees whose leaves order the cases.
const ORDERING_TREES: usize = 8;

/// A leaf, and the cases that reach it.
struct Visit<'a> {
    tree: &'a Tree,
    members: &'a [u32],
    cases: Mask,
}

/// Predicts every row of `features`, and keeps what `summarise` makes of each distribution.
pub(super) fn summarise_new<T: Send>(
    forest: &QuantileForest,
    features: &Features,
    summarise: impl Fn(Sample) -> vre_core::Result<T> + Sync,
) -> Result<Vec<T>> {
    in_batches(
        forest,
        features,
        |weights: &mut Weights<'_, LANES>, rows, visits| {
            let mut summaries = Vec::with_capacity(rows.len());
            for first in (0..rows.len()).step_by(LANES) {
                add_visits(weights, visits, first);
                for sample in weights.take_samples().take(rows.len() - first) {
                    summaries.push(summarise(sample?)?);
                }
            }
            Ok(summaries)
        },
    )
}

/// Adds the leaves of the cases from `first` on, one case to a lane.
fn add_visits(weights: &mut Weights<'_, LANES>, visits: &[Visit<'_>], first: usize) {
    vectorised(
        #[inline(always)]
        || {
            for visit in visits {
                let lanes = (visit.cases >> first) as u8;
                if lanes != 0 {
                    weights.add_leaf(visit.members, lanes);
                }
            }
        },
    );
}

/// As [`summarise_new`], for each training row from the trees grown without its block.
pub(super) fn summarise_out_of_bag<T: Send>(
    forest: &QuantileForest,
    summarise: impl Fn(Sample) -> vre_core::Result<T> + Sync,
) -> Result<Vec<T>> {
    let training = &forest.training;
    let is_in_bag = |block: usize| forest.trees.iter().all(|tree| tree.in_bag[block]);
    if let Some(block) = (0..training.block_count()).find(|&block| is_in_bag(block)) {
        let row = block * training.block_length;
        return Err(Error::NeverOutOfBag { row });
    }
    in_batches(
        forest,
        &training.features,
        |weights: &mut Weights<'_, 1>, rows, visits| {
            let (mut summaries, mut others) = (Vec::with_capacity(rows.len()), Vec::new());
            for (row, visits) in rows.iter().zip(visits_by_case(visits)) {
                let block = row / training.block_length;
                let is_other =
                    |rank: &&u32| training.blocks_by_rank[**rank as usize] as usize != block;
                for visit in visits.iter().filter(|visit| !visit.tree.in_bag[block]) {
                    others.clear();
                    others.extend(visit.members.iter().filter(is_other));
                    weights.add_leaf(&others, 1);
                }
                summaries.push(summarise(weights.take_sample()?)?);
            }
            Ok(summaries)
        },
    )
}

fn visits_by_case<'v, 'a>(visits: &'v [Visit<'a>]) -> Vec<Vec<&'v Visit<'a>>> {
    let mut by_case = vec![Vec::new(); BATCH];
    for visit in visits {
        let mut cases = visit.cases;
        while cases != 0 {
            by_case[cases.trailing_zeros() as usize].push(visit);
            cases &= cases - 1;
        }
    }
    by_case
}

/// Runs `predict` on the rows and leaves of each batch, in parallel, and
/// returns its results in the order of the rows.
fn in_batches<T: Send, const N: usize>(
    forest: &QuantileForest,
    features: &Features,
    predict: impl Fn(&mut Weights<'_, N>, &[usize], &[Visit<'_>]) -> Result<Vec<T>> + Sync,
) -> Result<Vec<T>> {
    let order = similar_together(&forest.trees, features);
    let run = |(weights, members): &mut (Weights<'_, N>, Vec<u32>), rows: &[usize]| {
        let cases = features.select_rows(rows.iter().copied())?;
        predict(
            weights,
            rows,
            &gather(&descend(&forest.trees, &cases), members),
        )
    };
    let workspace = || (Weights::new(&forest.training.sorted_outcomes), Vec::new());
    let batches = order.par_chunks(BATCH).map_init(workspace, run);
    let batches: Vec<Vec<T>> = batches.collect::<Result<_>>()?;
    let mut results: Vec<_> = order.iter().zip(batches.into_iter().flatten()).collect();
    results.sort_unstable_by_key(|&(&row, _)| row);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// The rows, ordered by their leaves in the first few trees.
fn similar_together(trees: &[Tree], features: &Features) -> Vec<usize> {
    let leaves = |case: &[f64]| -> [usize; ORDERING_TREES] {
        std::array::from_fn(|index| trees.get(index).map_or(0, |tree| tree.leaf(case).start))
    };
    let cases = features.as_flat().par_chunks(features.column_count());
    let mut keyed: Vec<_> = cases.map(leaves).zip(0..features.row_count()).collect();
    keyed.par_sort_unstable();
    keyed.into_iter().map(|(_, row)| row).collect()
}

/// The leaves that a batch reaches, tree by tree.
fn descend<'a>(trees: &'a [Tree], cases: &Features) -> Vec<Visit<'a>> {
    let columns = (0..cases.column_count()).filter_map(|index| cases.column(index));
    let columns: Vec<SortedColumn> = columns.map(|values| SortedColumn::new(&values)).collect();
    let everyone = Mask::MAX >> (BATCH - cases.row_count());
    let mut level: Vec<_> = (0..trees.len()).map(|tree| (tree, 0, everyone)).collect();
    let (mut next_level, mut leaves) = (Vec::new(), Vec::new());
    while !level.is_empty() {
        // Reading a whole level of all trees first lets the cache misses overlap.
        let nodes: Vec<Node> = level
            .iter()
            .map(|&(tree, index, _)| trees[tree].nodes[index as usize])
            .collect();
        for ((tree, _, cases), node) in level.drain(..).zip(nodes) {
            match node {
                Node::Leaf { start, end } => leaves.push((tree as u32, start, end, cases)),
                Node::Split {
                    feature,
                    threshold,
                    left,
                } => {
                    let low = columns[feature as usize].at_most(threshold);
                    let children = [(tree, left, cases & low), (tree, left + 1, cases & !low)];
                    next_level.extend(children.into_iter().filter(|&(_, _, cases)| cases != 0));
                }
            }
        }
        std::mem::swap(&mut level, &mut next_level);
    }
    // Summing in the order of the trees makes a case's weights independent of its batch.
    leaves.sort_by_key(|&(tree, ..)| tree);
    let visit = |(tree, start, end, cases)| {
        let tree = &trees[tree as usize];
        let members = &tree.members[start as usize..end as usize];
        Visit {
            tree,
            members,
            cases,
        }
    };
    leaves.into_iter().map(visit).collect()
}

/// Copies the leaves, which lie scattered over the forest, next to each other.
fn gather<'a>(visits: &[Visit<'a>], buffer: &'a mut Vec<u32>) -> Vec<Visit<'a>> {
    // This loop is so short that its cache misses overlap, unlike those of the copies.
    let read = |Visit { members, .. }: &Visit<'_>| {
        members[0] ^ members[members.len() / 2] ^ members[members.len() - 1]
    };
    std::hint::black_box(visits.iter().map(read).fold(0, |all, one| all ^ one));
    buffer.clear();
    visits
        .iter()
        .for_each(|visit| buffer.extend_from_slice(visit.members));
    let mut rest = &buffer[..];
    let moved = |visit: &Visit<'a>| {
        let members;
        (members, rest) = rest.split_at(visit.members.len());
        Visit { members, ..*visit }
    };
    visits.iter().map(moved).collect()
}

/// One feature of a batch, arranged so that one search splits all its cases.
struct SortedColumn {
    values: [f64; BATCH],
    /// The cases with the least 0, 1, 2, ... values.
    least: [Mask; BATCH + 1],
}

impl SortedColumn {
    fn new(values: &[f64]) -> Self {
        let mut column = Self {
            values: [f64::INFINITY; BATCH],
            least: [0; BATCH + 1],
        };
        for (rank, case) in super::ascending_rows(values).into_iter().enumerate() {
            column.values[rank] = values[case as usize];
            column.least[rank + 1] = column.least[rank] | 1 << case;
        }
        column
    }

    fn at_most(&self, threshold: f64) -> Mask {
        self.least[self.values.partition_point(|&value| value <= threshold)]
    }
}
