//! One model for each lead time.

use rayon::prelude::*;
use vre_core::{ConditionalModel, Features, Progress, check};

use crate::progress::ticker;
use crate::{Error, Result, validate};

/// The settings of a [`PerLead`] model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct PerLeadParams {
    lead_column: usize,
}

impl PerLeadParams {
    /// The feature in `lead_column` is the lead time, or any other label that
    /// takes few values, such as the hour of the day.
    pub const fn new(lead_column: usize) -> Self {
        Self { lead_column }
    }

    /// Calls `fit`, in parallel, on the rows of each lead time in their order.
    ///
    /// The rows keep all their columns, so calling `fit` on the whole table
    /// gives the pooled model, which takes the same features.
    ///
    /// # Errors
    ///
    /// Fails without rows, unless there is one finite outcome a row, if there
    /// is no such column, and with [`Error::Lead`] if a fit fails.
    pub fn fit<M: ConditionalModel + Send, E: Into<Error>>(
        &self,
        features: &Features,
        outcomes: &[f64],
        fit: impl Fn(&Features, &[f64]) -> Result<M, E> + Sync,
    ) -> Result<PerLead<M>> {
        self.fit_with_progress(features, outcomes, fit, |_| {})
    }

    /// [`Self::fit`], reporting each finished lead time.
    ///
    /// # Errors
    ///
    /// As [`Self::fit`].
    pub fn fit_with_progress<M: ConditionalModel + Send, E: Into<Error>>(
        &self,
        features: &Features,
        outcomes: &[f64],
        fit: impl Fn(&Features, &[f64]) -> Result<M, E> + Sync,
        progress: impl Fn(Progress) + Sync,
    ) -> Result<PerLead<M>> {
        validate::training_set(features, outcomes)?;
        validate::column("lead_column", self.lead_column, features.column_count())?;
        let groups = rows_by_lead(features, self.lead_column);
        let tick = ticker(groups.len(), progress);
        let fit_group = |(lead, rows): &(f64, Vec<usize>)| {
            let outcomes: Vec<f64> = rows.iter().map(|&row| outcomes[row]).collect();
            let model = fit(&features.select_rows(rows.iter().copied())?, &outcomes);
            tick();
            model.map_err(|cause| Error::Lead {
                lead: *lead,
                cause: Box::new(cause.into()),
            })
        };
        let models: Vec<Result<M>> = groups.par_iter().map(fit_group).collect();
        let models = models.into_iter().collect::<Result<_>>()?;
        let leads = groups.iter().map(|(lead, _)| *lead).collect();
        PerLead::new(self.lead_column, leads, models)
    }
}

/// A separate model for each lead time, as Lindberg et al. use (section
/// 2.2.1). Fitted by [`PerLeadParams`]. Predicting a lead time that did not
/// occur in training is an error.
#[derive(Clone, Debug, PartialEq)]
pub struct PerLead<M> {
    lead_column: usize,
    leads: Vec<f64>,
    models: Vec<M>,
}

impl<M: ConditionalModel> PerLead<M> {
    fn new(lead_column: usize, leads: Vec<f64>, models: Vec<M>) -> Result<Self> {
        check::not_empty("leads", &leads)?;
        check::strictly_ascending("leads", &leads)?;
        check::length("models", models.len(), leads.len())?;
        let feature_count = models[0].feature_count();
        validate::column("lead_column", lead_column, feature_count)?;
        for model in &models {
            check::length("features", model.feature_count(), feature_count)?;
        }
        Ok(Self {
            lead_column,
            leads,
            models,
        })
    }

    /// The lead times, in rising order.
    pub fn leads(&self) -> &[f64] {
        &self.leads
    }

    /// The model of one lead time, if it occurred in training.
    pub fn model(&self, lead: f64) -> Option<&M> {
        let index = self.leads.partition_point(|&known| known < lead);
        (self.leads.get(index) == Some(&lead)).then(|| &self.models[index])
    }

    fn require(&self, lead: f64) -> Result<&M> {
        self.model(lead).ok_or(Error::UnseenValue {
            column: self.lead_column,
            value: lead,
        })
    }
}

impl<M: ConditionalModel> ConditionalModel for PerLead<M> {
    type Distribution = M::Distribution;

    fn feature_count(&self) -> usize {
        self.models[0].feature_count()
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<M::Distribution> {
        self.check_features(features)?;
        self.require(features[self.lead_column])?.predict(features)
    }

    fn predict_all(&self, features: &Features) -> vre_core::Result<Vec<M::Distribution>> {
        validate::width(features, self.feature_count())?;
        let mut predictions = Vec::with_capacity(features.row_count());
        for (lead, rows) in rows_by_lead(features, self.lead_column) {
            let cases = features.select_rows(rows.iter().copied())?;
            predictions.extend(
                rows.into_iter()
                    .zip(self.require(lead)?.predict_all(&cases)?),
            );
        }
        predictions.sort_unstable_by_key(|&(row, _)| row);
        Ok(predictions
            .into_iter()
            .map(|(_, prediction)| prediction)
            .collect())
    }
}

fn rows_by_lead(features: &Features, lead_column: usize) -> Vec<(f64, Vec<usize>)> {
    // Adding 0 turns −0 into 0, so that the two sort as one value.
    let leads: Vec<f64> = features.rows().map(|row| row[lead_column] + 0.0).collect();
    let mut rows: Vec<usize> = (0..leads.len()).collect();
    rows.sort_by(|&a, &b| leads[a].total_cmp(&leads[b]));
    let groups = rows.chunk_by(|&a, &b| leads[a] == leads[b]);
    groups.map(|rows| (leads[rows[0]], rows.to_vec())).collect()
}

#[cfg(feature = "serde")]
mod stored {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::{ConditionalModel, PerLead};
    use crate::storage::Version;

    #[derive(Serialize, Deserialize)]
    struct Stored<Models> {
        format_version: Version,
        lead_column: usize,
        leads: Vec<f64>,
        models: Models,
    }

    impl<M: Serialize> Serialize for PerLead<M> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let stored = Stored {
                format_version: Version,
                lead_column: self.lead_column,
                leads: self.leads.clone(),
                models: &self.models,
            };
            stored.serialize(serializer)
        }
    }

    impl<'de, M: ConditionalModel + Deserialize<'de>> Deserialize<'de> for PerLead<M> {
        fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
            let stored = Stored::<Vec<M>>::deserialize(source)?;
            Self::new(stored.lead_column, stored.leads, stored.models)
                .map_err(serde::de::Error::custom)
        }
    }
}
