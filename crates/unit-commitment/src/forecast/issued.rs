//! An archive of forecasts.

use std::collections::BTreeMap;

use vre_core::{Series, Timestamp, check};

use crate::{Climatology, Error, Forecaster, Period, Result};

/// Forecasts by series and time of issue.
///
/// A window gets the latest forecast issued at or before its start, so it
/// cannot look ahead. Climatology fills the tail and the time after a
/// forecast's end. A series without a forecast is an error, unless it is
/// declared [climatological](Self::with_climatological).
#[derive(Clone, Debug)]
pub struct IssuedForecasts {
    weights: Vec<f64>,
    climatology: Climatology,
    /// An issue has one path for all branches, one for each, or none for climatology.
    issues: BTreeMap<String, BTreeMap<Timestamp, Vec<Series>>>,
}

impl IssuedForecasts {
    /// An empty archive whose branches have these weights, such as
    /// [`THREE_BRANCH_WEIGHTS`](crate::THREE_BRANCH_WEIGHTS).
    ///
    /// # Errors
    ///
    /// If a weight is negative or not finite, or none is above 0.
    pub fn new(weights: &[f64], climatology: Climatology) -> Result<Self> {
        check::weights("weights", weights)?;
        Ok(Self {
            weights: weights.to_vec(),
            climatology,
            issues: BTreeMap::new(),
        })
    }

    /// Adds a forecast that is available from `issued` on: one path for each
    /// branch, or a single one for all. It replaces any of the same series and time.
    ///
    /// # Errors
    ///
    /// On any other number of paths.
    pub fn with_issue(
        mut self,
        series: impl Into<String>,
        issued: Timestamp,
        paths: Vec<Series>,
    ) -> Result<Self> {
        let name = series.into();
        if paths.len() != 1
            && let Err(cause) = check::length("paths", paths.len(), self.weights.len())
        {
            return Err(Error::Element {
                kind: "series",
                name,
                cause,
            });
        }
        self.issues.entry(name).or_default().insert(issued, paths);
        Ok(self)
    }

    /// Adds a series that is known from the outset, such as a fixed reserve need.
    #[must_use]
    pub fn with_known(self, series: impl Into<String>, values: Series) -> Self {
        self.with_standing_issue(series.into(), vec![values])
    }

    /// Forecasts a series, such as inflow, by its climatology until it has an issue.
    #[must_use]
    pub fn with_climatological(self, series: impl Into<String>) -> Self {
        self.with_standing_issue(series.into(), Vec::new())
    }

    fn with_standing_issue(mut self, name: String, paths: Vec<Series>) -> Self {
        self.issues
            .entry(name)
            .or_default()
            .insert(Timestamp::MIN, paths);
        self
    }
}

impl Forecaster for IssuedForecasts {
    fn weights(&self) -> &[f64] {
        &self.weights
    }

    fn forecast(
        &self,
        series: &str,
        branch: usize,
        now: Timestamp,
        periods: &[Period],
    ) -> vre_core::Result<Vec<f64>> {
        check::within(
            "branch",
            branch as f64,
            0.0,
            (self.weights.len() - 1) as f64,
        )?;
        let latest = self
            .issues
            .get(series)
            .and_then(|issues| issues.range(..=now).next_back());
        let Some((_, paths)) = latest else {
            return Err(vre_core::Error::time(
                "now",
                format!("no forecast was issued by {now}"),
            ));
        };
        match paths.get(branch).or(paths.first()) {
            Some(path) => self.climatology.continuing(series, path, periods),
            None => self.climatology(series, periods),
        }
    }

    fn climatology(&self, series: &str, periods: &[Period]) -> vre_core::Result<Vec<f64>> {
        self.climatology.climatology(series, periods)
    }
}
