//! The forecaster that knows the future.

use vre_core::{Result, Timestamp};

use crate::{Climatology, Forecaster, Period, SeriesSet};

/// One branch that equals the actual values: the yardstick for real forecasts.
///
/// The tail uses the actual values too. Windows are cut where the shortest
/// series ends, unless a climatology takes over there.
#[derive(Clone, Copy, Debug)]
pub struct PerfectForesight<'a> {
    actuals: &'a SeriesSet,
    beyond_data: Option<&'a Climatology>,
    tail: Option<&'a Climatology>,
}

impl<'a> PerfectForesight<'a> {
    /// Foresight as far as the data go.
    pub const fn new(actuals: &'a SeriesSet) -> Self {
        Self {
            actuals,
            beyond_data: None,
            tail: None,
        }
    }

    /// Continues each series with its climatology where it ends.
    #[must_use]
    pub const fn with_climatology_beyond_data(mut self, climatology: &'a Climatology) -> Self {
        self.beyond_data = Some(climatology);
        self
    }

    /// Limits foresight to the forecast steps: the tail, and any time after a
    /// series' end, use the climatology.
    #[must_use]
    pub const fn with_climatological_tail(mut self, climatology: &'a Climatology) -> Self {
        self.tail = Some(climatology);
        self.with_climatology_beyond_data(climatology)
    }

    fn truth(&self, name: &str, periods: &[Period]) -> Result<Vec<f64>> {
        let Some(climatology) = self.beyond_data else {
            return self.actuals.means(name, periods);
        };
        climatology.continuing(name, self.actuals.require(name)?, periods)
    }
}

impl Forecaster for PerfectForesight<'_> {
    fn weights(&self) -> &[f64] {
        &[1.0]
    }

    fn forecast(
        &self,
        series: &str,
        _: usize,
        _: Timestamp,
        periods: &[Period],
    ) -> Result<Vec<f64>> {
        self.truth(series, periods)
    }

    fn climatology(&self, series: &str, periods: &[Period]) -> Result<Vec<f64>> {
        match self.tail {
            Some(climatology) => climatology.climatology(series, periods),
            None => self.truth(series, periods),
        }
    }

    fn end(&self) -> Option<Timestamp> {
        let ends = self.actuals.iter().map(|(_, series)| series.axis().end());
        ends.min().filter(|_| self.beyond_data.is_none())
    }
}
