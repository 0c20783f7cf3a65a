//! One source of imbalance in a backtest.

use std::ops::Range;

use vre_core::{Cases, ConditionalModel, Scaled, Series, check};

use super::Day;
use crate::{Error, Result};

/// The history of one source: its errors per unit, its size, and the features
/// that its model predicts from.
///
/// A backtest holds the errors back until they are known. It cannot do that
/// for features and capacities: those of a day must come from that day's
/// forecasts, or from outcomes that are old enough.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    name: String,
    /// 1 if an error adds to the surplus, −1 if it takes from it.
    sign: f64,
    error_pu: Series,
    capacity_mw: Series,
    features: Vec<Series>,
}

impl Source {
    /// A source whose output above forecast is a surplus. Missing errors are
    /// not learnt from, and a period with a missing feature is not sized.
    ///
    /// # Errors
    ///
    /// If there is no feature, the time axes differ, or a capacity is negative.
    pub fn generation(
        name: impl Into<String>,
        error_pu: Series,
        capacity_mw: Series,
        features: Vec<Series>,
    ) -> Result<Self> {
        check::not_empty("features", &features)?;
        let axis = error_pu.axis();
        axis.check_same("capacity_mw", &capacity_mw.axis())?;
        features
            .iter()
            .try_for_each(|feature| axis.check_same("features", &feature.axis()))?;
        check::each("capacity_mw", capacity_mw.values(), |name, mw| {
            if mw.is_nan() {
                Ok(mw)
            } else {
                check::non_negative(name, mw)
            }
        })?;
        Ok(Self {
            name: name.into(),
            sign: 1.0,
            error_pu,
            capacity_mw,
            features,
        })
    }

    /// A load: consumption above forecast is a deficit. `peak_mw` is its unit.
    ///
    /// # Errors
    ///
    /// As [`Self::generation`].
    pub fn load(
        name: impl Into<String>,
        error_pu: Series,
        peak_mw: Series,
        features: Vec<Series>,
    ) -> Result<Self> {
        Ok(Self {
            sign: -1.0,
            ..Self::generation(name, error_pu, peak_mw, features)?
        })
    }

    /// The source's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn check_axis(&self, day: &Day<'_>) -> Result<()> {
        Ok(day.axis().check_same("sources", &self.error_pu.axis())?)
    }

    pub(super) fn cases(&self, periods: Range<usize>) -> Result<Cases> {
        Ok(Cases::within(&self.features, &self.error_pu, periods)?)
    }

    /// How many of the first `period_count` periods have an error.
    pub(super) fn error_count(&self, period_count: usize) -> usize {
        self.error_pu.values()[..period_count]
            .iter()
            .filter(|error| !error.is_nan())
            .count()
    }

    /// Whether the source has no capacity in a period, and so no error.
    pub(super) fn is_absent(&self, period: usize) -> bool {
        self.capacity_mw.values()[period] == 0.0
    }

    /// The source's error in MW of surplus, or `None` if a feature or the capacity is missing.
    pub(super) fn predict<M: ConditionalModel>(
        &self,
        model: &M,
        day: &Day<'_>,
        period: usize,
    ) -> Result<Option<Scaled<M::Distribution>>> {
        let row: Vec<f64> = self
            .features
            .iter()
            .map(|feature| feature.values()[period])
            .collect();
        let capacity_mw = self.capacity_mw.values()[period];
        if capacity_mw.is_nan() || row.iter().any(|feature| feature.is_nan()) {
            return Ok(None);
        }
        let error_pu = model
            .predict(&row)
            .map_err(|cause| self.failed(day, cause))?;
        Ok(Some(Scaled::new(error_pu, self.sign * capacity_mw)?))
    }

    pub(super) fn failed(&self, day: &Day<'_>, cause: vre_core::Error) -> Error {
        Error::Model {
            name: self.name.clone(),
            day: day.start(),
            cause: Box::new(cause),
        }
    }
}
