//! A point forecast from smartcore's random forest.

use std::fmt;
use std::sync::Arc;

use smartcore::ensemble::random_forest_regressor::{
    RandomForestRegressor, RandomForestRegressorParameters,
};
use smartcore::error::Failed;
use smartcore::linalg::basic::matrix::DenseMatrix;
use vre_core::{ConditionalModel, Features, Sample, Seed, check};

use crate::forest::check_size;
use crate::{Error, Result, validate};

type Regressor = RandomForestRegressor<f64, f64, DenseMatrix<f64>, Vec<f64>>;

/// The settings of a [`PointForest`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct PointForestParams {
    tree_count: usize,
    min_leaf_size: usize,
    seed: Seed,
}

impl Default for PointForestParams {
    fn default() -> Self {
        Self::new()
    }
}

impl PointForestParams {
    /// 50 trees, which is enough for a mean, and the leaves of 15 that the
    /// quantile forest has. Every feature competes for each split.
    pub const fn new() -> Self {
        Self {
            tree_count: 50,
            min_leaf_size: 15,
            seed: Seed::new(0),
        }
    }

    /// The number of trees, up to 100,000.
    pub const fn with_tree_count(mut self, tree_count: usize) -> Self {
        self.tree_count = tree_count;
        self
    }

    /// The fewest draws in a leaf.
    pub const fn with_min_leaf_size(mut self, min_leaf_size: usize) -> Self {
        self.min_leaf_size = min_leaf_size;
        self
    }

    /// Fixes the bootstrap samples. The default is 0.
    pub const fn with_seed(mut self, seed: Seed) -> Self {
        self.seed = seed;
        self
    }

    /// Grows the trees, on one thread.
    ///
    /// # Errors
    ///
    /// Fails without rows, unless there is one finite outcome a row, and on a
    /// setting outside its range.
    pub fn fit(&self, features: &Features, outcomes: &[f64]) -> Result<PointForest> {
        validate::training_set(features, outcomes)?;
        check_size(self.tree_count, outcomes.len())?;
        check::at_least("min_leaf_size", self.min_leaf_size, 1)?;
        let settings = RandomForestRegressorParameters::default()
            .with_n_trees(self.tree_count)
            .with_min_samples_leaf(self.min_leaf_size.min(outcomes.len()))
            .with_m(features.column_count())
            // Halved, to leave room for the tree numbers that smartcore may add to it.
            .with_seed(self.seed.child(0).get() / 2);
        let scale = validate::safe_scale(outcomes);
        let scaled: Vec<f64> = outcomes.iter().map(|outcome| outcome / scale).collect();
        let regressor = Regressor::fit(&matrix(features)?, &scaled, settings).map_err(failed)?;
        Ok(PointForest {
            params: self.clone(),
            features: features.clone(),
            outcomes: outcomes.to_vec(),
            scale,
            regressor: Arc::new(regressor),
        })
    }
}

/// The mean that an ordinary random forest predicts, as a distribution
/// without spread. Its CRPS is its absolute error. Fitted by [`PointForestParams`].
///
/// The trees are smartcore's, which cannot be inspected. So the stored form
/// holds the settings and the training data, and loading grows them again.
#[derive(Clone)]
pub struct PointForest {
    params: PointForestParams,
    features: Features,
    outcomes: Vec<f64>,
    scale: f64,
    regressor: Arc<Regressor>,
}

impl PointForest {
    /// The point forecast of every row.
    ///
    /// # Errors
    ///
    /// Fails on the wrong number of features.
    pub fn predict_means(&self, features: &Features) -> Result<Vec<f64>> {
        validate::width(features, self.feature_count())?;
        if features.row_count() == 0 {
            return Ok(Vec::new());
        }
        let scaled = self.regressor.predict(&matrix(features)?).map_err(failed)?;
        Ok(scaled.iter().map(|mean| mean * self.scale).collect())
    }
}

impl ConditionalModel for PointForest {
    type Distribution = Sample;

    fn feature_count(&self) -> usize {
        self.features.column_count()
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<Sample> {
        self.check_features(features)?;
        Sample::point(self.predict_means(&Features::from_rows(&[features])?)?[0])
    }

    fn predict_all(&self, features: &Features) -> vre_core::Result<Vec<Sample>> {
        self.predict_means(features)?
            .into_iter()
            .map(Sample::point)
            .collect()
    }
}

impl fmt::Debug for PointForest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PointForest")
            .field("params", &self.params)
            .field("row_count", &self.outcomes.len())
            .finish_non_exhaustive()
    }
}

fn matrix(features: &Features) -> Result<DenseMatrix<f64>> {
    let values = features.as_flat().to_vec();
    DenseMatrix::new(features.row_count(), features.column_count(), values, false).map_err(failed)
}

fn failed(cause: Failed) -> Error {
    Error::Numerical {
        what: "the point forest",
        problem: cause.to_string(),
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::{Features, PointForest, PointForestParams, Result, Seed};
    use crate::storage::{Version, store_as};

    #[derive(serde::Serialize, serde::Deserialize)]
    struct Stored {
        format_version: Version,
        tree_count: usize,
        min_leaf_size: usize,
        seed: Seed,
        features: Features,
        outcomes: Vec<f64>,
    }

    store_as!(PointForest, Stored);

    impl Stored {
        fn of(model: &PointForest) -> Self {
            Self {
                format_version: Version,
                tree_count: model.params.tree_count,
                min_leaf_size: model.params.min_leaf_size,
                seed: model.params.seed,
                features: model.features.clone(),
                outcomes: model.outcomes.clone(),
            }
        }

        fn load(self) -> Result<PointForest> {
            PointForestParams::new()
                .with_tree_count(self.tree_count)
                .with_min_leaf_size(self.min_leaf_size)
                .with_seed(self.seed)
                .fit(&self.features, &self.outcomes)
        }
    }
}
