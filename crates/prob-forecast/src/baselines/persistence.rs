//! The forecast that nothing changes.

use vre_core::{ConditionalModel, Features, Probability, Sample, check, stats};

use crate::bounds::Bounds;
use crate::{Result, validate};

const MAX_MEMBERS: usize = 100_000;

/// The settings of a [`Persistence`] forecast.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct PersistenceParams {
    column: usize,
    member_count: Option<usize>,
    bounds: Option<Bounds>,
}

impl PersistenceParams {
    /// The feature in `column` is the last outcome known when the forecast is
    /// issued; for PV, the last one at the same time of day.
    pub const fn new(column: usize) -> Self {
        Self {
            column,
            member_count: None,
            bounds: None,
        }
    }

    /// Makes the forecast an ensemble of up to 100,000 members, by adding
    /// evenly spaced quantiles of the training errors. By default it is one point.
    pub const fn with_error_members(mut self, member_count: usize) -> Self {
        self.member_count = Some(member_count);
        self
    }

    /// Keeps predictions within these bounds, such as 0 and capacity.
    pub const fn with_bounds(mut self, lower: f64, upper: f64) -> Self {
        self.bounds = Some(Bounds { lower, upper });
        self
    }

    /// Measures the errors of persistence, if members were asked for.
    ///
    /// # Errors
    ///
    /// Fails without rows, unless there is one finite outcome a row, if there
    /// is no such column, and on bad bounds or a bad number of members.
    pub fn fit(&self, features: &Features, outcomes: &[f64]) -> Result<Persistence> {
        validate::training_set(features, outcomes)?;
        let mut model = Persistence {
            feature_count: features.column_count(),
            column: self.column,
            errors: vec![0.0],
            bounds: self.bounds,
        }
        .checked()?;
        if let Some(count) = self.member_count {
            validate::count("member_count", count, 1, MAX_MEMBERS)?;
            let pairs = features.rows().zip(outcomes);
            let errors: Vec<f64> = pairs.map(|(row, y)| y - row[self.column]).collect();
            let middle = |i| Probability::saturating((i as f64 + 0.5) / count as f64);
            model.errors = stats::quantiles(&errors, &(0..count).map(middle).collect::<Vec<_>>())?;
        }
        model.checked()
    }
}

/// Predicts that the outcome equals one of the features, fitted by [`PersistenceParams`].
///
/// With a point forecast from elsewhere in that column and error members, it
/// is that forecast dressed with its past errors.
#[derive(Clone, Debug, PartialEq)]
pub struct Persistence {
    feature_count: usize,
    column: usize,
    errors: Vec<f64>,
    bounds: Option<Bounds>,
}

impl Persistence {
    fn checked(self) -> Result<Self> {
        validate::column("column", self.column, self.feature_count)?;
        check::data("errors", &self.errors)?;
        self.bounds.map_or(Ok(()), Bounds::check)?;
        Ok(self)
    }
}

impl ConditionalModel for Persistence {
    type Distribution = Sample;

    fn feature_count(&self) -> usize {
        self.feature_count
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<Sample> {
        self.check_features(features)?;
        let member = |error: &f64| {
            let value = features[self.column] + error;
            self.bounds.map_or(value, |bounds| bounds.confine(value))
        };
        Sample::new(&self.errors.iter().map(member).collect::<Vec<_>>())
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::{Bounds, Persistence, Result};
    use crate::storage::{Version, store_as};

    #[derive(serde::Serialize, serde::Deserialize)]
    struct Stored {
        format_version: Version,
        feature_count: usize,
        column: usize,
        errors: Vec<f64>,
        bounds: Option<Bounds>,
    }

    store_as!(Persistence, Stored);

    impl Stored {
        fn of(model: &Persistence) -> Self {
            Self {
                format_version: Version,
                feature_count: model.feature_count,
                column: model.column,
                errors: model.errors.clone(),
                bounds: model.bounds,
            }
        }

        fn load(self) -> Result<Persistence> {
            let model = Persistence {
                feature_count: self.feature_count,
                column: self.column,
                errors: self.errors,
                bounds: self.bounds,
            };
            model.checked()
        }
    }
}
