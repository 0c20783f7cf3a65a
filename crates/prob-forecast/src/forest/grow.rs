//! Grows one regression tree by exact least-squares splits.
//!
//! Each feature is sorted once for the whole forest. A node owns the same
//! range of every feature's row list, and a split divides each list without
//! disturbing its order, so nothing is sorted again.

use std::hint::select_unpredictable;
use std::ops::Range;

use rand::RngExt;
use rayon::prelude::*;
use vre_core::{Features, SeededRng};

use super::ascending_rows;
use super::tree::Node;
use crate::validate::safe_scale;

/// The training set by column, shared by all trees.
pub(super) struct Presorted {
    columns: Vec<Vec<f64>>,
    /// For each feature, the rows from its least value to its greatest.
    orders: Vec<Vec<u32>>,
    /// Scaled to at most 1 in size.
    outcomes: Vec<f64>,
}

impl Presorted {
    pub(super) fn new(features: &Features, outcomes: &[f64]) -> Self {
        let columns: Vec<Vec<f64>> = (0..features.column_count())
            .filter_map(|index| features.column(index))
            .collect();
        let scale = safe_scale(outcomes);
        Self {
            orders: columns.par_iter().map(|x| ascending_rows(x)).collect(),
            columns,
            outcomes: outcomes.iter().map(|outcome| outcome / scale).collect(),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) features_per_split: usize,
    pub(super) min_leaf_size: usize,
    pub(super) max_depth: usize,
}

impl Limits {
    fn allow_split(&self, row_count: usize, depth: usize) -> bool {
        depth < self.max_depth && row_count / 2 >= self.min_leaf_size
    }
}

/// The number of draws of some rows, and the sum of their outcomes over those draws.
#[derive(Clone, Copy, Default)]
struct Mass {
    weight: f64,
    sum: f64,
}

impl Mass {
    fn of(rows: &[u32], masses: &[Self]) -> Self {
        let add = |total: Self, &row: &u32| total.plus(masses[row as usize]);
        rows.iter().fold(Self::default(), add)
    }

    fn plus(self, other: Self) -> Self {
        Self {
            weight: self.weight + other.weight,
            sum: self.sum + other.sum,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Split {
    feature: usize,
    left_count: usize,
    /// The fall in squared error, divided by the node's weight.
    gain: f64,
}

/// Working memory that is reused from tree to tree.
pub(super) struct Grower<'a> {
    data: &'a Presorted,
    limits: Limits,
    masses: Vec<Mass>,
    /// The row list of each feature, for nodes at even and at odd depth.
    lists: [Vec<Vec<u32>>; 2],
    goes_left: Vec<bool>,
    candidates: Vec<usize>,
}

impl<'a> Grower<'a> {
    pub(super) fn new(data: &'a Presorted, limits: Limits) -> Self {
        let row_count = data.outcomes.len();
        Self {
            data,
            limits,
            masses: vec![Mass::default(); row_count],
            lists: [(); 2].map(|()| vec![vec![0; row_count]; data.columns.len()]),
            goes_left: vec![false; row_count],
            candidates: Vec::new(),
        }
    }

    /// `draws` says how often each block of rows is in the sample.
    pub(super) fn grow(
        &mut self,
        draws: &[u32],
        block_length: usize,
        rng: &mut SeededRng,
    ) -> Vec<Node> {
        let sampled = self.start(draws, block_length);
        let mut nodes = vec![Node::EMPTY_LEAF];
        let mut pending = vec![(0, 0..sampled, 0)];
        while let Some((node, range, depth)) = pending.pop() {
            let Some(split) = self.best_split(&range, depth, rng) else {
                continue;
            };
            let (left, middle) = (nodes.len(), range.start + split.left_count);
            let threshold = self.threshold(split.feature, middle, depth);
            nodes[node] = Node::split(split.feature, threshold, left);
            nodes.extend([Node::EMPTY_LEAF; 2]);
            let larger = split.left_count.max(range.end - middle);
            if self.limits.allow_split(larger, depth + 1) {
                self.divide(&range, split, depth);
                pending.push((left + 1, middle..range.end, depth + 1));
                pending.push((left, range.start..middle, depth + 1));
            }
        }
        nodes
    }

    /// Fills the root's lists with the sampled rows, and returns their number.
    fn start(&mut self, draws: &[u32], block_length: usize) -> usize {
        let weights = draws
            .iter()
            .flat_map(|&count| std::iter::repeat_n(f64::from(count), block_length));
        for ((mass, outcome), weight) in
            self.masses.iter_mut().zip(&self.data.outcomes).zip(weights)
        {
            let sum = weight * outcome;
            *mass = Mass { weight, sum };
        }
        self.candidates = (0..self.data.columns.len()).collect();
        let mut sampled = 0;
        for (list, order) in self.lists[0].iter_mut().zip(&self.data.orders) {
            sampled = 0;
            for &row in order {
                list[sampled] = row;
                sampled += usize::from(self.masses[row as usize].weight > 0.0);
            }
        }
        sampled
    }

    fn best_split(
        &mut self,
        range: &Range<usize>,
        depth: usize,
        rng: &mut SeededRng,
    ) -> Option<Split> {
        if !self.limits.allow_split(range.len(), depth) {
            return None;
        }
        let rows = &self.lists[depth % 2][0][range.clone()];
        let outcome = |row: &u32| self.data.outcomes[*row as usize];
        if rows.iter().all(|row| outcome(row) == outcome(&rows[0])) {
            return None;
        }
        let total = Mass::of(rows, &self.masses);
        // A split without gain beats none: it may open the way to one with gain.
        let mut best = Split {
            gain: -1.0,
            ..Split::default()
        };
        let mut tried = 0;
        for drawn in 0..self.candidates.len() {
            let pick = rng.random_range(drawn as u32..self.candidates.len() as u32);
            self.candidates.swap(drawn, pick as usize);
            let feature = self.candidates[drawn];
            let rows = &self.lists[depth % 2][feature][range.clone()];
            let column = &self.data.columns[feature];
            if column[rows[0] as usize] < column[rows[rows.len() - 1] as usize] {
                best = self.improve(best, feature, rows, total);
                tried += 1;
            }
            if tried == self.limits.features_per_split {
                break;
            }
        }
        (best.left_count > 0).then_some(best)
    }

    /// The best of `best` and every split on `feature`, by which `rows` are sorted.
    fn improve(&self, mut best: Split, feature: usize, rows: &[u32], total: Mass) -> Split {
        let (column, masses) = (&self.data.columns[feature][..], &self.masses[..]);
        let least = self.limits.min_leaf_size;
        let mean = total.sum / total.weight;
        let mut left = Mass::of(&rows[..least - 1], masses);
        let cuts = rows[least - 1..=rows.len() - least].windows(2);
        for (left_count, pair) in (least..).zip(cuts) {
            left = left.plus(masses[pair[0] as usize]);
            let excess = left.sum - mean * left.weight;
            let balance = left.weight * (total.weight - left.weight);
            if excess * excess > best.gain * balance
                && column[pair[0] as usize] < column[pair[1] as usize]
            {
                best = Split {
                    feature,
                    left_count,
                    gain: excess * excess / balance,
                };
            }
        }
        best
    }

    /// Halfway between the last value on the left and the first on the right.
    fn threshold(&self, feature: usize, middle: usize, depth: usize) -> f64 {
        let value = |at: usize| {
            let row = self.lists[depth % 2][feature][at];
            self.data.columns[feature][row as usize]
        };
        let (below, above) = (value(middle - 1), value(middle));
        below.midpoint(above).min(above.next_down())
    }

    /// Writes the children's lists for the next depth.
    fn divide(&mut self, range: &Range<usize>, split: Split, depth: usize) {
        let [even, odd] = &mut self.lists;
        let (parents, children) = if depth.is_multiple_of(2) {
            (even, odd)
        } else {
            (odd, even)
        };
        let goes_left = &mut self.goes_left[..];
        for (position, &row) in parents[split.feature][range.clone()].iter().enumerate() {
            goes_left[row as usize] = position < split.left_count;
        }
        for (feature, (parent, child)) in parents.iter().zip(children).enumerate() {
            let (parent, child) = (&parent[range.clone()], &mut child[range.clone()]);
            if feature == split.feature {
                child.copy_from_slice(parent);
                continue;
            }
            let (mut left, mut right) = (0, split.left_count);
            for &row in parent {
                let is_left = goes_left[row as usize];
                child[select_unpredictable(is_left, left, right)] = row;
                left += usize::from(is_left);
                right += usize::from(!is_left);
            }
        }
    }
}
