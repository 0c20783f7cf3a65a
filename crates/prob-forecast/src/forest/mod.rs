//! The quantile regression forest.

mod batch;
mod grow;
mod params;
#[cfg(feature = "serde")]
mod stored;
#[cfg(test)]
mod tests;
mod tree;
mod weights;

use std::fmt;

use vre_core::{
    ConditionalModel, Features, PredictiveDistribution, Probability, QuantileSet, Sample, check,
};

use batch::{summarise_new, summarise_out_of_bag};
pub use params::{QuantileForestParams, Sampling};
use tree::Tree;
use weights::Weights;

use crate::{Result, validate};

const MAX_TREES: usize = 100_000;

/// A quantile regression forest, fitted by [`QuantileForestParams`].
///
/// The trees are those of a random forest. Every training row, whether or not
/// a tree was grown on it, then gets the weight
///
/// wᵢ(x) = mean over trees of 1{row i is in the leaf of x} / (rows in that leaf),
///
/// and the prediction is F(y | x) = Σ wᵢ(x) 1{yᵢ ≤ y}. These are the full
/// weights of Meinshausen's method, as given by Lindberg et al., equations 2
/// to 4. Quantiles are training outcomes, so they never cross or leave the
/// range of the training data.
///
/// The forest keeps its training data and four bytes for each row and tree.
/// A whole distribution can hold thousands of values: for many cases,
/// [`Self::predict_quantiles`] needs far less memory than `predict_all`.
#[derive(Clone, PartialEq)]
pub struct QuantileForest {
    training: Training,
    trees: Vec<Tree>,
}

impl QuantileForest {
    /// The number of trees.
    pub fn tree_count(&self) -> usize {
        self.trees.len()
    }

    /// The quantiles of every row, computed in parallel.
    ///
    /// # Errors
    ///
    /// Fails on the wrong number of features, and unless there are levels and they rise.
    pub fn predict_quantiles(
        &self,
        features: &Features,
        levels: &[Probability],
    ) -> Result<Vec<QuantileSet>> {
        validate::width(features, self.feature_count())?;
        validate::levels("levels", levels)?;
        summarise_new(self, features, |sample| quantiles(&sample, levels))
    }

    /// The expected outcome of every row, computed in parallel.
    ///
    /// # Errors
    ///
    /// Fails on the wrong number of features.
    pub fn predict_means(&self, features: &Features) -> Result<Vec<f64>> {
        validate::width(features, self.feature_count())?;
        summarise_new(self, features, |sample| Ok(sample.mean()))
    }

    /// Predicts each training row from the trees that were grown without it.
    /// Its own outcome, and the others of its
    /// [block](QuantileForestParams::with_block_length), get no weight.
    ///
    /// # Errors
    ///
    /// Fails if every tree was grown on some row.
    pub fn out_of_bag(&self) -> Result<Vec<Sample>> {
        summarise_out_of_bag(self, Ok)
    }

    /// The quantiles of [`Self::out_of_bag`].
    ///
    /// # Errors
    ///
    /// As [`Self::out_of_bag`], and unless there are levels and they rise.
    pub fn out_of_bag_quantiles(&self, levels: &[Probability]) -> Result<Vec<QuantileSet>> {
        validate::levels("levels", levels)?;
        summarise_out_of_bag(self, |sample| quantiles(&sample, levels))
    }

    /// The means of [`Self::out_of_bag`], for instance as a feature of a second model.
    ///
    /// # Errors
    ///
    /// As [`Self::out_of_bag`].
    pub fn out_of_bag_means(&self) -> Result<Vec<f64>> {
        summarise_out_of_bag(self, |sample| Ok(sample.mean()))
    }
}

fn quantiles(sample: &Sample, levels: &[Probability]) -> vre_core::Result<QuantileSet> {
    let values: Vec<f64> = levels.iter().map(|&level| sample.quantile(level)).collect();
    QuantileSet::new(levels, &values)
}

impl ConditionalModel for QuantileForest {
    type Distribution = Sample;

    fn feature_count(&self) -> usize {
        self.training.features.column_count()
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<Sample> {
        self.check_features(features)?;
        let mut weights = Weights::new(&self.training.sorted_outcomes);
        for tree in &self.trees {
            weights.add_leaf(&tree.members[tree.leaf(features)], 1);
        }
        weights.take_sample()
    }

    fn predict_all(&self, features: &Features) -> vre_core::Result<Vec<Sample>> {
        validate::width(features, self.feature_count())?;
        Ok(summarise_new(self, features, Ok)?)
    }
}

impl fmt::Debug for QuantileForest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("QuantileForest")
            .field("tree_count", &self.trees.len())
            .field("row_count", &self.training.features.row_count())
            .field("feature_count", &self.feature_count())
            .finish_non_exhaustive()
    }
}

/// The training set, with its outcomes ranked.
#[derive(Clone, PartialEq)]
struct Training {
    features: Features,
    sorted_outcomes: Vec<f64>,
    rows_by_rank: Vec<u32>,
    blocks_by_rank: Vec<u32>,
    columns_by_rank: Vec<Vec<f64>>,
    block_length: usize,
}

impl Training {
    fn new(features: Features, outcomes: &[f64], block_length: usize) -> Result<Self> {
        validate::training_set(&features, outcomes)?;
        check::at_least("block_length", block_length, 1)?;
        let rows_by_rank = ascending_rows(outcomes);
        let rows = || rows_by_rank.iter().map(|&row| row as usize);
        let by_rank = |values: &[f64]| rows().map(|row| values[row]).collect();
        let columns = (0..features.column_count()).filter_map(|index| features.column(index));
        Ok(Self {
            sorted_outcomes: by_rank(outcomes),
            blocks_by_rank: rows().map(|row| (row / block_length) as u32).collect(),
            columns_by_rank: columns.map(|column| by_rank(&column)).collect(),
            features,
            rows_by_rank,
            block_length,
        })
    }

    fn block_count(&self) -> usize {
        self.rows_by_rank.len().div_ceil(self.block_length)
    }
}

/// Also guarantees that row and node numbers fit in 32 bits.
pub(crate) fn check_size(tree_count: usize, row_count: usize) -> vre_core::Result<()> {
    validate::count("tree_count", tree_count, 1, MAX_TREES)?;
    validate::size("trees times rows", tree_count, row_count)
}

/// The rows from the least value to the greatest; ties keep their order.
fn ascending_rows(values: &[f64]) -> Vec<u32> {
    let mut rows: Vec<u32> = (0..values.len() as u32).collect();
    rows.sort_by(|&a, &b| values[a as usize].total_cmp(&values[b as usize]));
    rows
}
