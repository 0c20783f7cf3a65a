//! A grown tree, with the training rows that fall in each leaf.

use super::Training;

/// Cases that descend side by side, so that their memory reads overlap.
const LANES: usize = 8;

/// A case goes to node `left` if its feature is at most the threshold, and
/// else to `left + 1`. A leaf sends every case to itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Node {
    pub(super) threshold: f64,
    pub(super) feature: u32,
    pub(super) left: u32,
}

impl Node {
    pub(super) const fn leaf(index: usize) -> Self {
        Self::split(0, f64::INFINITY, index)
    }

    pub(super) const fn split(feature: usize, threshold: f64, left: usize) -> Self {
        Self {
            threshold,
            feature: feature as u32,
            left: left as u32,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    /// Whether each block of rows was in the tree's sample.
    pub(super) in_bag: Vec<bool>,
    /// Where each node's part of `members` starts, and where the last ends.
    starts: Vec<u32>,
    /// Every training row, as the rank of its outcome, grouped by leaf.
    members: Vec<u32>,
}

impl Tree {
    /// Drops all training rows, sampled or not, into the leaves.
    pub(super) fn new(nodes: Vec<Node>, in_bag: Vec<bool>, training: &Training) -> Self {
        let features = &training.features;
        let leaves = descend(&nodes, features.as_flat(), features.column_count());
        let mut starts = vec![0; nodes.len() + 1];
        for &leaf in &leaves {
            starts[leaf as usize + 1] += 1;
        }
        for node in 0..nodes.len() {
            starts[node + 1] += starts[node];
        }
        let mut next = starts.clone();
        let mut members = vec![0; leaves.len()];
        for (rank, &row) in (0..).zip(&training.rows_by_rank) {
            let slot = &mut next[leaves[row as usize] as usize];
            members[*slot as usize] = rank;
            *slot += 1;
        }
        Self {
            nodes,
            in_bag,
            starts,
            members,
        }
    }

    /// The leaf of each of `cases`, which are rows of `width` features laid end to end.
    pub(super) fn leaves(&self, cases: &[f64], width: usize) -> Vec<u32> {
        descend(&self.nodes, cases, width)
    }

    pub(super) fn members(&self, leaf: u32) -> &[u32] {
        let leaf = leaf as usize;
        &self.members[self.starts[leaf] as usize..self.starts[leaf + 1] as usize]
    }
}

fn descend(nodes: &[Node], cases: &[f64], width: usize) -> Vec<u32> {
    let mut leaves = Vec::with_capacity(cases.len() / width);
    let groups = cases.chunks_exact(LANES * width);
    let rest = groups.remainder();
    for group in groups {
        leaves.extend(descend_together::<LANES>(nodes, group, width));
    }
    for case in rest.chunks_exact(width) {
        leaves.extend(descend_together::<1>(nodes, case, width));
    }
    leaves
}

fn descend_together<const N: usize>(nodes: &[Node], cases: &[f64], width: usize) -> [u32; N] {
    let mut places = [0; N];
    loop {
        let mut moved = 0;
        for (lane, place) in places.iter_mut().enumerate() {
            let node = nodes[*place as usize];
            let value = cases[lane * width + node.feature as usize];
            let next = node.left + u32::from(value > node.threshold);
            moved |= next ^ *place;
            *place = next;
        }
        if moved == 0 {
            return places;
        }
    }
}
