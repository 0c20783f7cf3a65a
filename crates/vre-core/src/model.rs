//! Models: features in, a predictive distribution out.

use std::fmt;
use std::sync::Arc;

use jiff::Timestamp;

use crate::{Features, PredictiveDistribution, Result, check};

/// A fitted model that gives the distribution of an outcome from its features.
///
/// [`FnModel`] makes one from a closure.
pub trait ConditionalModel {
    /// The kind of distribution it predicts.
    type Distribution: PredictiveDistribution;

    /// The number of features in a case.
    fn feature_count(&self) -> usize;

    /// Predicts one case. Fails on the wrong number of features, or one that is not finite.
    fn predict(&self, features: &[f64]) -> Result<Self::Distribution>;

    /// Predicts every row. Models override it where a batch is faster.
    fn predict_all(&self, features: &Features) -> Result<Vec<Self::Distribution>> {
        features.rows().map(|row| self.predict(row)).collect()
    }

    /// The check that [`Self::predict`] should start with.
    fn check_features(&self, features: &[f64]) -> Result<()> {
        check::length("features", features.len(), self.feature_count())?;
        check::each("features", features, check::finite)
    }
}

/// A [`ConditionalModel`] that keeps learning as outcomes arrive.
pub trait OnlineModel: ConditionalModel {
    /// Learns from cases that are later than all it has seen, in time order.
    /// A failed call leaves the model as it was.
    fn observe(&mut self, times: &[Timestamp], features: &Features, outcomes: &[f64])
    -> Result<()>;
}

macro_rules! forward_model {
    ($($pointer:ty),*) => {$(
        impl<M: ConditionalModel + ?Sized> ConditionalModel for $pointer {
            type Distribution = M::Distribution;

            fn feature_count(&self) -> usize {
                (**self).feature_count()
            }

            fn predict(&self, features: &[f64]) -> Result<Self::Distribution> {
                (**self).predict(features)
            }

            fn predict_all(&self, features: &Features) -> Result<Vec<Self::Distribution>> {
                (**self).predict_all(features)
            }
        }
    )*};
}

forward_model!(&M, Box<M>, Arc<M>);

/// A closure as a [`ConditionalModel`]. The [crate page](crate) has an example.
#[derive(Clone)]
pub struct FnModel<F> {
    feature_count: usize,
    predict: F,
}

impl<D, F: Fn(&[f64]) -> Result<D>> FnModel<F> {
    /// The closure only ever gets `feature_count` finite features.
    pub const fn new(feature_count: usize, predict: F) -> Self {
        Self {
            feature_count,
            predict,
        }
    }
}

impl<D: PredictiveDistribution, F: Fn(&[f64]) -> Result<D>> ConditionalModel for FnModel<F> {
    type Distribution = D;

    fn feature_count(&self) -> usize {
        self.feature_count
    }

    fn predict(&self, features: &[f64]) -> Result<D> {
        self.check_features(features)?;
        (self.predict)(features)
    }
}

impl<F> fmt::Debug for FnModel<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FnModel")
            .field("feature_count", &self.feature_count)
            .finish_non_exhaustive()
    }
}
