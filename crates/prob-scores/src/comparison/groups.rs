//! Ways to sort cases into groups.

use std::collections::BTreeMap;
use std::fmt;

use vre_core::jiff::tz::Offset;
use vre_core::{Step, Timestamp, check};

use crate::{Result, crps_uncertainty};

/// The lowest sun at which PV forecasts are verified.
const DAYLIGHT_ELEVATION_DEG: f64 = 5.0;

/// A meteorological season of the northern hemisphere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Season {
    /// December to February.
    Winter,
    /// March to May.
    Spring,
    /// June to August.
    Summer,
    /// September to November.
    Autumn,
}

impl Season {
    /// The season of an instant, by its month in UTC.
    pub fn of(time: Timestamp) -> Self {
        match Offset::UTC.to_datetime(time).month() {
            3..=5 => Self::Spring,
            6..=8 => Self::Summer,
            9..=11 => Self::Autumn,
            _ => Self::Winter,
        }
    }
}

impl fmt::Display for Season {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Winter => "winter",
            Self::Spring => "spring",
            Self::Summer => "summer",
            Self::Autumn => "autumn",
        })
    }
}

/// Whether the sun stands 5° or more above the horizon in each case.
///
/// Nights, which every PV forecast gets right, flatter a mean score. The limit
/// is that of Lindberg et al., "Day-ahead probabilistic forecasting at a
/// co-located wind and solar power park in Sweden", section 3.1.1; for another,
/// use [`bin_indices`].
///
/// # Errors
/// An elevation that is not from −90 to 90.
pub fn daylight(sun_elevation_deg: &[f64]) -> Result<Vec<bool>> {
    check::each("sun_elevation_deg", sun_elevation_deg, |name, angle| {
        check::within(name, angle, -90.0, 90.0)
    })?;
    Ok(sun_elevation_deg
        .iter()
        .map(|&angle| angle >= DAYLIGHT_ELEVATION_DEG)
        .collect())
}

/// For each value, such as a lead time, the number of `edges` at or below it.
///
/// # Errors
/// A value that is not finite, or edges that do not rise.
pub fn bin_indices(values: &[f64], edges: &[f64]) -> Result<Vec<usize>> {
    check::each("values", values, check::finite)?;
    check::strictly_ascending("edges", edges)?;
    Ok(values
        .iter()
        .map(|value| edges.partition_point(|edge| edge <= value))
        .collect())
}

/// For each case, the [`crps_uncertainty`] of all observations on its UTC day:
/// how much the output varied that day. Times may have gaps and any order.
///
/// # Errors
/// Empty or unequal slices, or an observation that is not finite.
pub fn daily_uncertainty(times: &[Timestamp], observed: &[f64]) -> Result<Vec<f64>> {
    check::data("observed", observed)?;
    check::length("times", times.len(), observed.len())?;
    let days: Vec<i64> = times
        .iter()
        .map(|time| time.as_second().div_euclid(Step::DAY.seconds()))
        .collect();
    let by_day = split(observed, &days)
        .into_iter()
        .map(|(day, values)| Ok((day, crps_uncertainty(&values)?)))
        .collect::<Result<BTreeMap<_, _>>>()?;
    Ok(days.iter().map(|day| by_day[day]).collect())
}

/// For each case, the bin of its [`daily_uncertainty`] as a share of capacity:
/// 0 for 0 to 5 %, and so on up to 4 for 20 to 25 %, the most that output
/// between 0 and capacity can reach.
///
/// These are the clusters of Lindberg et al., "Day-ahead probabilistic
/// forecasting at a co-located wind and solar power park in Sweden", section
/// 3.2.2. They depend on the outcomes, so they describe hard and easy days but
/// cannot rank forecasters.
///
/// # Errors
/// A capacity that is not positive, and as [`daily_uncertainty`].
pub fn daily_uncertainty_bins(
    times: &[Timestamp],
    observed_mw: &[f64],
    capacity_mw: f64,
) -> Result<Vec<usize>> {
    check::positive("capacity_mw", capacity_mw)?;
    let edges = [0.05, 0.10, 0.15, 0.20].map(|share| share * capacity_mw);
    bin_indices(&daily_uncertainty(times, observed_mw)?, &edges)
}

/// The values of each group, in their order.
pub(super) fn split<'a, K: Ord>(values: &[f64], groups: &'a [K]) -> BTreeMap<&'a K, Vec<f64>> {
    let mut split = BTreeMap::<_, Vec<f64>>::new();
    for (group, &value) in groups.iter().zip(values) {
        split.entry(group).or_default().push(value);
    }
    split
}
