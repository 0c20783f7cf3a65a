//! The stored forest: training data and splits. Loading refills the leaves.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use vre_core::{Features, check};

use super::tree::{Node, Tree};
use super::{QuantileForest, Training, check_size};
use crate::storage::{Version, store_as};
use crate::{Error, Result, validate};

#[derive(Serialize, Deserialize)]
struct Stored {
    format_version: Version,
    features: Features,
    outcomes: Vec<f64>,
    block_length: usize,
    trees: Vec<StoredTree>,
}

#[derive(Serialize, Deserialize)]
struct StoredTree {
    /// Feature, threshold and left child of each split; nothing for a leaf.
    nodes: Vec<Option<(usize, f64, usize)>>,
    /// One bit a block, lowest first.
    in_bag: Vec<u32>,
}

store_as!(QuantileForest, Stored);

impl Stored {
    fn of(QuantileForest { training, trees }: &QuantileForest) -> Self {
        let mut outcomes = vec![0.0; training.rows_by_rank.len()];
        for (&row, &outcome) in training.rows_by_rank.iter().zip(&training.sorted_outcomes) {
            outcomes[row as usize] = outcome;
        }
        Self {
            format_version: Version,
            features: training.features.clone(),
            outcomes,
            block_length: training.block_length,
            trees: trees.iter().map(StoredTree::of).collect(),
        }
    }

    fn load(self) -> Result<QuantileForest> {
        check_size(self.trees.len(), self.outcomes.len())?;
        let training = Training::new(self.features, &self.outcomes, self.block_length)?;
        let trees = self.trees.par_iter().map(|tree| tree.load(&training));
        let trees = trees.collect::<Result<_>>()?;
        Ok(QuantileForest { training, trees })
    }
}

impl StoredTree {
    fn of(tree: &Tree) -> Self {
        let split = |node: &Node| match *node {
            Node::Split {
                feature,
                threshold,
                left,
            } => Some((feature as usize, threshold, left as usize)),
            Node::Leaf { .. } => None,
        };
        let pack = |bits: &[bool]| {
            bits.iter()
                .rfold(0, |word, &bit| word << 1 | u32::from(bit))
        };
        Self {
            nodes: tree.nodes.iter().map(split).collect(),
            in_bag: tree.in_bag.chunks(32).map(pack).collect(),
        }
    }

    fn load(&self, training: &Training) -> Result<Tree> {
        let block_count = training.block_count();
        check::length("in_bag", self.in_bag.len(), block_count.div_ceil(32))?;
        let in_bag = (0..block_count).map(|block| self.in_bag[block / 32] >> (block % 32) & 1 == 1);
        let tree = Tree::new(self.checked_nodes(training)?, in_bag.collect(), training);
        let is_sampled = |&rank: &u32| tree.in_bag[training.blocks_by_rank[rank as usize] as usize];
        let is_sound = |node: &Node| match *node {
            Node::Leaf { start, end } => tree.members[start as usize..end as usize]
                .iter()
                .any(is_sampled),
            Node::Split { .. } => true,
        };
        if !tree.nodes.iter().all(is_sound) {
            return Err(damaged("a leaf holds no sampled row"));
        }
        Ok(tree)
    }

    fn checked_nodes(&self, training: &Training) -> Result<Vec<Node>> {
        let node_count = self.nodes.len();
        validate::count(
            "the number of nodes",
            node_count,
            1,
            2 * training.rows_by_rank.len(),
        )?;
        let mut has_parent = vec![false; node_count];
        let node = |(index, split): (usize, &Option<(usize, f64, usize)>)| {
            let Some((feature, threshold, left)) = *split else {
                return Ok(Node::EMPTY_LEAF);
            };
            validate::column("feature", feature, training.features.column_count())?;
            if left <= index || left >= node_count - 1 {
                return Err(damaged("a node's children do not follow it"));
            }
            if has_parent[left] || has_parent[left + 1] {
                return Err(damaged("a node has two parents"));
            }
            has_parent[left..=left + 1].fill(true);
            Ok(Node::split(
                feature,
                check::finite("threshold", threshold)?,
                left,
            ))
        };
        self.nodes.iter().enumerate().map(node).collect()
    }
}

const fn damaged(problem: &'static str) -> Error {
    Error::Damaged {
        what: "forest",
        problem,
    }
}
