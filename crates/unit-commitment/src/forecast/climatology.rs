//! Monthly means.

use std::collections::BTreeMap;

use vre_core::jiff::tz::Offset;
use vre_core::{Series, Timestamp, check};

use super::no_series;
use crate::limits::signed_amount;
use crate::{Error, Forecaster, Period, Result, SeriesSet};

/// The mean of each series in each calendar month (UTC).
///
/// As a [`Forecaster`] it has one branch, and knows nothing of the weather.
/// With the `serde` feature it is stored with `format_version: 1`.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct Climatology {
    monthly_means: BTreeMap<String, [f64; 12]>,
}

impl Climatology {
    /// A climatology with no series.
    pub fn new() -> Self {
        Self::default()
    }

    /// The monthly means of past values. A value counts in the month in which
    /// its period starts. To avoid look-ahead, use other years than those scheduled.
    ///
    /// # Errors
    ///
    /// Names a series that has a gap, or no value in some month.
    pub fn fit(history: &SeriesSet) -> Result<Self> {
        history
            .iter()
            .try_fold(Self::new(), |climatology, (name, series)| {
                let means = monthly_means(series).map_err(|cause| refusal(name, cause))?;
                climatology.with_monthly_means(name, means)
            })
    }

    /// Sets the means of a series, January first.
    ///
    /// # Errors
    ///
    /// If a mean is not finite or is beyond 10¹².
    pub fn with_monthly_means(
        mut self,
        series: impl Into<String>,
        means: [f64; 12],
    ) -> Result<Self> {
        let name = series.into();
        check::each("means", &means, signed_amount).map_err(|cause| refusal(&name, cause))?;
        self.monthly_means.insert(name, means);
        Ok(self)
    }

    /// The means of a series, January first.
    pub fn monthly_means(&self, series: &str) -> Option<&[f64; 12]> {
        self.monthly_means.get(series)
    }

    /// The means of `known` as far as it goes, and of this climatology after that.
    pub(super) fn continuing(
        &self,
        name: &str,
        known: &Series,
        periods: &[Period],
    ) -> vre_core::Result<Vec<f64>> {
        let end = known.axis().end();
        let mean = |period: &Period| {
            period.spliced_mean(
                end,
                |part| part.mean_of(known),
                |part| self.mean(name, part),
            )
        };
        periods.iter().map(mean).collect()
    }

    fn mean(&self, series: &str, period: Period) -> vre_core::Result<f64> {
        let means = self
            .monthly_means(series)
            .ok_or_else(|| no_series(series))?;
        let (mut time, mut mean) = (period.start(), 0.0);
        while time < period.end() {
            let part = Period::new(time, next_month(time).min(period.end()))?;
            mean += means[month_index(time)] * (part.hours() / period.hours());
            time = part.end();
        }
        Ok(mean)
    }
}

impl Forecaster for Climatology {
    fn weights(&self) -> &[f64] {
        &[1.0]
    }

    fn forecast(
        &self,
        series: &str,
        _: usize,
        _: Timestamp,
        periods: &[Period],
    ) -> vre_core::Result<Vec<f64>> {
        self.climatology(series, periods)
    }

    fn climatology(&self, series: &str, periods: &[Period]) -> vre_core::Result<Vec<f64>> {
        periods
            .iter()
            .map(|&period| self.mean(series, period))
            .collect()
    }
}

fn refusal(name: &str, cause: vre_core::Error) -> Error {
    Error::Element {
        kind: "series",
        name: name.to_owned(),
        cause,
    }
}

fn month_index(time: Timestamp) -> usize {
    Offset::UTC.to_datetime(time).month() as usize - 1
}

fn next_month(time: Timestamp) -> Timestamp {
    let first_day = Offset::UTC
        .to_datetime(time)
        .date()
        .last_of_month()
        .tomorrow();
    first_day
        .and_then(|day| Offset::UTC.to_timestamp(day.into()))
        .unwrap_or(Timestamp::MAX)
}

fn monthly_means(series: &Series) -> vre_core::Result<[f64; 12]> {
    check::data("history", series.values())?;
    let (mut sums, mut counts) = ([0.0; 12], [0_usize; 12]);
    for (time, value) in series.iter() {
        let month = month_index(time);
        sums[month] += value;
        counts[month] += 1;
    }
    if let Some(month) = counts.iter().position(|&count| count == 0) {
        return Err(vre_core::Error::time(
            "history",
            format!("has no value in month {}", month + 1),
        ));
    }
    Ok(std::array::from_fn(|month| {
        sums[month] / counts[month] as f64
    }))
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    format_version: crate::version::FormatVersion,
    monthly_means: BTreeMap<String, [f64; 12]>,
}

#[cfg(feature = "serde")]
impl From<Climatology> for Stored {
    fn from(climatology: Climatology) -> Self {
        Self {
            format_version: crate::version::FormatVersion,
            monthly_means: climatology.monthly_means,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Climatology {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        let mut series = stored.monthly_means.into_iter();
        series.try_fold(Self::new(), |all, (name, means)| {
            all.with_monthly_means(name, means)
        })
    }
}
