//! The settings of a forest, and its fit.

use rand::RngExt;
use rand::seq::SliceRandom;
use rayon::prelude::*;
use vre_core::{Features, Progress, Seed, SeededRng, check};

use super::grow::{Grower, Limits, Presorted};
use super::tree::Tree;
use super::{QuantileForest, Training, check_size};
use crate::progress::ticker;
use crate::{Result, validate};

/// How the rows that a tree is grown on are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// With replacement, as in Breiman's random forest.
    #[default]
    Bootstrap,
    /// Without replacement. At a sample fraction of 1 every tree sees every row.
    WithoutReplacement,
}

/// The settings of a [`QuantileForest`].
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct QuantileForestParams {
    tree_count: usize,
    min_leaf_size: usize,
    features_per_split: Option<usize>,
    max_depth: usize,
    sampling: Sampling,
    sample_fraction: f64,
    block_length: usize,
    seed: Seed,
}

impl Default for QuantileForestParams {
    fn default() -> Self {
        Self::new()
    }
}

impl QuantileForestParams {
    /// The defaults, which each setter states.
    pub const fn new() -> Self {
        Self {
            tree_count: 500,
            min_leaf_size: 15,
            features_per_split: None,
            max_depth: usize::MAX,
            sampling: Sampling::Bootstrap,
            sample_fraction: 1.0,
            block_length: 1,
            seed: Seed::new(0),
        }
    }

    /// The number of trees, up to 100,000. The default, 500, is near the low
    /// end of the 400 to 2,000 that Lindberg et al. search.
    pub const fn with_tree_count(mut self, tree_count: usize) -> Self {
        self.tree_count = tree_count;
        self
    }

    /// The fewest distinct sampled rows in a leaf. The default, 15, is the
    /// middle of the 10 to 20 that Lindberg et al. search.
    pub const fn with_min_leaf_size(mut self, min_leaf_size: usize) -> Self {
        self.min_leaf_size = min_leaf_size;
        self
    }

    /// How many features, drawn at random, compete for each split. One that
    /// is constant in the node does not count. The default is a third of
    /// them, as is usual for regression, but at least two.
    pub const fn with_features_per_split(mut self, features_per_split: usize) -> Self {
        self.features_per_split = Some(features_per_split);
        self
    }

    /// The most splits between the root and a leaf. By default there is no limit.
    pub const fn with_max_depth(mut self, max_depth: usize) -> Self {
        self.max_depth = max_depth;
        self
    }

    /// How rows are drawn. The default is [`Sampling::Bootstrap`].
    pub const fn with_sampling(mut self, sampling: Sampling) -> Self {
        self.sampling = sampling;
        self
    }

    /// The draws for each tree as a share of the rows, above 0 and at most 1
    /// (the default). Less is faster, and makes leaves hold more rows.
    pub const fn with_sample_fraction(mut self, sample_fraction: f64) -> Self {
        self.sample_fraction = sample_fraction;
        self
    }

    /// Draws blocks of this many consecutive rows; the default is 1.
    ///
    /// Neighbouring hours share their errors, which makes out-of-bag
    /// predictions of single hours look too good. With blocks of a day or
    /// more, such a prediction uses nothing from its own block.
    pub const fn with_block_length(mut self, block_length: usize) -> Self {
        self.block_length = block_length;
        self
    }

    /// Fixes the samples and the features drawn. The default is 0.
    pub const fn with_seed(mut self, seed: Seed) -> Self {
        self.seed = seed;
        self
    }

    /// Grows the trees, in parallel.
    ///
    /// # Errors
    ///
    /// Fails without rows, unless there is one finite outcome a row, on a
    /// setting outside its range, and if trees times rows exceeds 2³⁰.
    pub fn fit(&self, features: &Features, outcomes: &[f64]) -> Result<QuantileForest> {
        self.fit_with_progress(features, outcomes, |_| {})
    }

    /// [`Self::fit`], reporting each finished tree.
    ///
    /// # Errors
    ///
    /// As [`Self::fit`].
    pub fn fit_with_progress(
        &self,
        features: &Features,
        outcomes: &[f64],
        progress: impl Fn(Progress) + Sync,
    ) -> Result<QuantileForest> {
        check_size(self.tree_count, features.row_count())?;
        check::positive("sample_fraction", self.sample_fraction)?;
        check::within("sample_fraction", self.sample_fraction, 0.0, 1.0)?;
        let limits = self.limits(features.column_count())?;
        let training = Training::new(features.clone(), outcomes, self.block_length)?;
        let presorted = Presorted::new(features, outcomes);
        let tick = ticker(self.tree_count, progress);
        let grow = |grower: &mut Grower<'_>, index: usize| {
            let mut rng = self.seed.child(index as u64).rng();
            let draws = self.draw_blocks(training.block_count(), &mut rng);
            let nodes = grower.grow(&draws, self.block_length, &mut rng);
            let in_bag = draws.iter().map(|&count| count > 0).collect();
            let tree = Tree::new(nodes, in_bag, &training);
            tick();
            tree
        };
        let trees = (0..self.tree_count)
            .into_par_iter()
            .map_init(|| Grower::new(&presorted, limits), grow)
            .collect();
        Ok(QuantileForest { training, trees })
    }

    fn limits(&self, feature_count: usize) -> Result<Limits> {
        let usual = (feature_count / 3).max(2).min(feature_count);
        let features_per_split = self.features_per_split.unwrap_or(usual);
        validate::count("features_per_split", features_per_split, 1, feature_count)?;
        Ok(Limits {
            features_per_split,
            min_leaf_size: check::at_least("min_leaf_size", self.min_leaf_size, 1)?,
            max_depth: self.max_depth,
        })
    }

    /// How often each block is drawn for one tree.
    fn draw_blocks(&self, block_count: usize, rng: &mut SeededRng) -> Vec<u32> {
        let draw_count = ((self.sample_fraction * block_count as f64).round() as usize).max(1);
        let mut draws = vec![0; block_count];
        match self.sampling {
            Sampling::Bootstrap => {
                for _ in 0..draw_count {
                    draws[rng.random_range(0..block_count as u32) as usize] += 1;
                }
            }
            Sampling::WithoutReplacement => {
                draws[..draw_count].fill(1);
                draws.shuffle(rng);
            }
        }
        draws
    }
}
