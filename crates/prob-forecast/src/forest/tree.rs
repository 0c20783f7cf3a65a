//! A grown tree, with the training rows that fall in each leaf.

use std::ops::Range;

use super::Training;

/// A split sends a case to node `left` if its feature is at most the
/// threshold, and else to `left + 1`. The root is node 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Node {
    Split {
        feature: u32,
        threshold: f64,
        left: u32,
    },
    /// Holds this range of the tree's members.
    Leaf { start: u32, end: u32 },
}

impl Node {
    pub(super) const EMPTY_LEAF: Self = Self::Leaf { start: 0, end: 0 };

    pub(super) const fn split(feature: usize, threshold: f64, left: usize) -> Self {
        Self::Split {
            feature: feature as u32,
            threshold,
            left: left as u32,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    /// Whether each block of rows was in the tree's sample.
    pub(super) in_bag: Vec<bool>,
    /// Every training row, as the rank of its outcome, grouped by leaf.
    pub(super) members: Vec<u32>,
}

impl Tree {
    /// Drops all training rows, sampled or not, into the leaves.
    pub(super) fn new(mut nodes: Vec<Node>, in_bag: Vec<bool>, training: &Training) -> Self {
        let mut members: Vec<u32> = (0..training.rows_by_rank.len() as u32).collect();
        let mut spare = members.clone();
        let mut pending = vec![(0, 0..members.len())];
        while let Some((index, range)) = pending.pop() {
            match &mut nodes[index as usize] {
                Node::Leaf { start, end } => {
                    (*start, *end) = (range.start as u32, range.end as u32)
                }
                &mut Node::Split {
                    feature,
                    threshold,
                    left,
                } => {
                    let column = &training.columns_by_rank[feature as usize];
                    let goes_left = |rank: u32| column[rank as usize] <= threshold;
                    let middle =
                        range.start + partition(&mut members[range.clone()], &mut spare, goes_left);
                    pending.extend([(left + 1, middle..range.end), (left, range.start..middle)]);
                }
            }
        }
        Self {
            nodes,
            in_bag,
            members,
        }
    }

    /// The range of the members that share a leaf with `case`.
    pub(super) fn leaf(&self, case: &[f64]) -> Range<usize> {
        let mut index = 0;
        loop {
            match self.nodes[index as usize] {
                Node::Leaf { start, end } => return start as usize..end as usize,
                Node::Split {
                    feature,
                    threshold,
                    left,
                } => {
                    index = left + u32::from(case[feature as usize] > threshold);
                }
            }
        }
    }
}

/// Moves the items that go left to the front, without branching, and counts them.
fn partition(items: &mut [u32], spare: &mut [u32], goes_left: impl Fn(u32) -> bool) -> usize {
    let mut left_count = 0;
    for position in 0..items.len() {
        let item = items[position];
        items[left_count] = item;
        spare[position - left_count] = item;
        left_count += usize::from(goes_left(item));
    }
    let right = &mut items[left_count..];
    right.copy_from_slice(&spare[..right.len()]);
    left_count
}
