//! What a window knows: actual values, forecasts and climatology.

mod climatology;
mod issued;
mod perfect;
mod period;

use std::collections::BTreeMap;

pub use climatology::Climatology;
pub use issued::IssuedForecasts;
pub use perfect::PerfectForesight;
pub use period::Period;
use vre_core::{Error, Result, Series, Timestamp};

/// The weights of the 20 %, 50 % and 80 % quantile paths in Rasku et al.,
/// section 2.3 (see the [crate page](crate#source)).
pub const THREE_BRANCH_WEIGHTS: [f64; 3] = [0.2, 0.6, 0.2];

/// The source of everything beyond a window's realised steps.
///
/// A branch is one joint future: branch 0 of the wind goes with branch 0 of
/// the load. Both methods return one mean for each of the `periods`, which are
/// consecutive; [`Period::mean_of`] computes it from a series. Wrap an error of
/// your own with [`vre_core::Error::model`].
///
/// [`IssuedForecasts`], [`PerfectForesight`] and [`Climatology`] are ready-made.
/// The [crate page](crate#recipe-plug-in-a-forecaster) shows one written from scratch.
pub trait Forecaster {
    /// The weight of each branch, on any scale. A branch of weight 0 is left out.
    fn weights(&self) -> &[f64];

    /// One branch of a series, as it is known at `now`, the window's start.
    ///
    /// # Errors
    ///
    /// Any error stops the run, which adds the series' name and the window.
    fn forecast(
        &self,
        series: &str,
        branch: usize,
        now: Timestamp,
        periods: &[Period],
    ) -> Result<Vec<f64>>;

    /// The normal values of a series, for the tail.
    ///
    /// # Errors
    ///
    /// As for [`Self::forecast`].
    fn climatology(&self, series: &str, periods: &[Period]) -> Result<Vec<f64>>;

    /// The time beyond which windows do not look, if there is one.
    fn end(&self) -> Option<Timestamp> {
        None
    }
}

/// Time series by name: the actual values that [`Profile`](crate::Profile)s refer to.
///
/// They may have any step and extent. Each is averaged over the steps of a
/// window, and a gap there is an error.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SeriesSet {
    series: BTreeMap<String, Series>,
}

impl SeriesSet {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a series, replacing any of the same name.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, series: Series) -> Self {
        self.series.insert(name.into(), series);
        self
    }

    /// The series of that name.
    pub fn get(&self, name: &str) -> Option<&Series> {
        self.series.get(name)
    }

    /// The names and series, in order of name.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Series)> {
        self.series
            .iter()
            .map(|(name, series)| (name.as_str(), series))
    }

    pub(crate) fn require(&self, name: &str) -> Result<&Series> {
        self.get(name).ok_or_else(|| no_series(name))
    }

    pub(crate) fn means(&self, name: &str, periods: &[Period]) -> Result<Vec<f64>> {
        let series = self.require(name)?;
        periods
            .iter()
            .map(|period| period.mean_of(series))
            .collect()
    }
}

impl<Name: Into<String>> FromIterator<(Name, Series)> for SeriesSet {
    fn from_iter<I: IntoIterator<Item = (Name, Series)>>(pairs: I) -> Self {
        pairs
            .into_iter()
            .fold(Self::new(), |set, (name, series)| set.with(name, series))
    }
}

fn no_series(name: &str) -> Error {
    Error::model(format!("there is no series `{name}`"))
}
