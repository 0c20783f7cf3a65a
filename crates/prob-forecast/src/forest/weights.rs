//! Meinshausen's weights: from the leaves of a case to its distribution.

use rayon::prelude::*;
use vre_core::{Features, Sample};

use super::tree::Tree;
use super::{QuantileForest, Training};
use crate::{Error, Result};

/// Cases that go through one tree before the next tree is read.
const BATCH: usize = 64;

/// Ranks that share one flag saying that some of them have weight.
const GROUP: usize = 16;

/// The cases to predict.
#[derive(Clone, Copy)]
pub(super) enum Cases<'a> {
    New(&'a Features),
    OutOfBag,
}

/// The weight of each training outcome, by rank, for one case at a time.
pub(super) struct Weights<'a> {
    training: &'a Training,
    by_rank: Vec<[f64; GROUP]>,
    touched: Vec<bool>,
}

impl<'a> Weights<'a> {
    pub(super) fn new(training: &'a Training) -> Self {
        let group_count = training.sorted_outcomes.len().div_ceil(GROUP);
        Self {
            training,
            by_rank: vec![[0.0; GROUP]; group_count],
            touched: vec![false; group_count],
        }
    }

    /// Shares a weight of 1 among the members of a leaf.
    pub(super) fn add_leaf(&mut self, members: &[u32]) {
        let share = 1.0 / members.len() as f64;
        let touched = &mut self.touched[..self.by_rank.len()];
        for &rank in members {
            let (group, place) = (rank as usize / GROUP, rank as usize % GROUP);
            self.by_rank[group][place] += share;
            touched[group] = true;
        }
    }

    /// The distribution so far. The weights are left at zero.
    pub(super) fn take_sample(&mut self) -> vre_core::Result<Sample> {
        let (mut values, mut weights) = (Vec::new(), Vec::new());
        let outcomes = self.training.sorted_outcomes.chunks(GROUP);
        for ((touched, group), outcomes) in
            self.touched.iter_mut().zip(&mut self.by_rank).zip(outcomes)
        {
            if !std::mem::take(touched) {
                continue;
            }
            let mut occupied = 0_u32;
            for (place, &weight) in group.iter().enumerate() {
                occupied |= u32::from(weight > 0.0) << place;
            }
            while occupied != 0 {
                let place = occupied.trailing_zeros() as usize;
                values.push(outcomes[place]);
                weights.push(std::mem::take(&mut group[place]));
                occupied &= occupied - 1;
            }
        }
        Sample::weighted(&values, &weights)
    }

    /// Adds the leaves of the trees that were grown without `row`, leaving its block out.
    fn add_out_of_bag(&mut self, row: usize, trees: &[Tree], leaves: &[&[u32]]) -> Result<()> {
        let training = self.training;
        let block = row / training.block_length;
        let first_row = block * training.block_length;
        let own_rows = first_row..first_row.saturating_add(training.block_length);
        let is_other =
            |rank: &&u32| !own_rows.contains(&(training.rows_by_rank[**rank as usize] as usize));
        let mut others = Vec::new();
        let mut result = Err(Error::NeverOutOfBag { row });
        for (_, members) in trees
            .iter()
            .zip(leaves)
            .filter(|(tree, _)| !tree.in_bag[block])
        {
            others.clear();
            others.extend(members.iter().filter(is_other));
            self.add_leaf(&others);
            result = Ok(());
        }
        result
    }
}

/// Predicts every case in parallel, and keeps what `summarise` makes of each distribution.
pub(super) fn summarise_all<T: Send>(
    forest: &QuantileForest,
    cases: Cases<'_>,
    summarise: impl Fn(Sample) -> vre_core::Result<T> + Sync,
) -> Result<Vec<T>> {
    let features = match cases {
        Cases::New(features) => features,
        Cases::OutOfBag => &forest.training.features,
    };
    let order = similar_together(&forest.trees, features);
    let predict_batch = |weights: &mut Weights<'_>, rows: &[usize]| -> Result<Vec<(usize, T)>> {
        let leaves = leaves_by_case(&forest.trees, &features.select_rows(rows.iter().copied())?);
        let predict = |(&row, leaves): (&usize, &[&[u32]])| {
            match cases {
                Cases::New(_) => leaves.iter().for_each(|leaf| weights.add_leaf(leaf)),
                Cases::OutOfBag => weights.add_out_of_bag(row, &forest.trees, leaves)?,
            }
            Ok((row, summarise(weights.take_sample()?)?))
        };
        let by_case = leaves.chunks_exact(forest.trees.len());
        rows.iter().zip(by_case).map(predict).collect()
    };
    let batches: Vec<_> = order
        .par_chunks(BATCH)
        .map_init(|| Weights::new(&forest.training), predict_batch)
        .collect();
    let mut results = Vec::with_capacity(order.len());
    for batch in batches {
        results.extend(batch?);
    }
    results.sort_unstable_by_key(|&(row, _)| row);
    Ok(results.into_iter().map(|(_, summary)| summary).collect())
}

/// The rows, ordered by their leaf in the first tree. Neighbours then share
/// many leaves in the other trees too, and find them in the cache.
fn similar_together(trees: &[Tree], features: &Features) -> Vec<usize> {
    let leaves = trees[0].leaves(features.as_flat(), features.column_count());
    let mut order: Vec<usize> = (0..leaves.len()).collect();
    order.sort_by_key(|&row| leaves[row]);
    order
}

/// The members of the first case's leaf in each tree, then the second case's, and so on.
fn leaves_by_case<'a>(trees: &'a [Tree], cases: &Features) -> Vec<&'a [u32]> {
    let mut members = vec![&[][..]; cases.row_count() * trees.len()];
    for (index, tree) in trees.iter().enumerate() {
        let leaves = tree.leaves(cases.as_flat(), cases.column_count());
        for (case, leaf) in leaves.into_iter().enumerate() {
            members[case * trees.len() + index] = tree.members(leaf);
        }
    }
    members
}
