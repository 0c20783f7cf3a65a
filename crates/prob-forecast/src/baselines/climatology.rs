//! The forecast that ignores its features.

use std::sync::Arc;

use vre_core::{ConditionalModel, Features, Sample};

use crate::{Result, validate};

/// The settings of a [`Climatology`], of which there are none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct ClimatologyParams {}

impl ClimatologyParams {
    /// The plain climatology.
    pub const fn new() -> Self {
        Self {}
    }

    /// Keeps the outcomes. Of the features, only their number matters.
    ///
    /// # Errors
    ///
    /// Fails without rows, and unless there is one finite outcome a row.
    pub fn fit(&self, features: &Features, outcomes: &[f64]) -> Result<Climatology> {
        validate::training_set(features, outcomes)?;
        Ok(Climatology {
            feature_count: features.column_count(),
            outcomes: Arc::new(Sample::new(outcomes)?),
        })
    }
}

/// Predicts the distribution of all training outcomes, whatever the features.
///
/// Within a [`PerLead`](crate::PerLead) on the hour of the day, it is the
/// hourly climatology that suits PV.
#[derive(Clone, Debug, PartialEq)]
pub struct Climatology {
    feature_count: usize,
    outcomes: Arc<Sample>,
}

impl ConditionalModel for Climatology {
    type Distribution = Arc<Sample>;

    fn feature_count(&self) -> usize {
        self.feature_count
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<Arc<Sample>> {
        self.check_features(features)?;
        Ok(Arc::clone(&self.outcomes))
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::{Arc, Climatology, Result, Sample};
    use crate::storage::{Version, store_as};

    #[derive(serde::Serialize, serde::Deserialize)]
    struct Stored {
        format_version: Version,
        feature_count: usize,
        outcomes: Vec<f64>,
    }

    store_as!(Climatology, Stored);

    impl Stored {
        fn of(model: &Climatology) -> Self {
            Self {
                format_version: Version,
                feature_count: model.feature_count,
                outcomes: model.outcomes.values().to_vec(),
            }
        }

        fn load(self) -> Result<Climatology> {
            Ok(Climatology {
                feature_count: vre_core::check::at_least("feature_count", self.feature_count, 1)?,
                outcomes: Arc::new(Sample::new(&self.outcomes)?),
            })
        }
    }
}
