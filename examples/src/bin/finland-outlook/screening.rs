//! Makes a measured history fit to learn from (section 4.2.1).

use std::collections::BTreeMap;

use anyhow::Result;
use forecast_errors::{Exclusions, SourceHistory};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use vre_core::Series;

use crate::source::Source;

const YEAR: SignedDuration = SignedDuration::from_hours(8_760);

/// Rules against periods in which the forecast and the measurement describe different things.
///
/// For generation these are whole months, as when the forecast covers only part of the
/// fleet. For load they are single false readings.
pub(crate) fn mismatches(
    source: Source,
    history: &SourceHistory,
    ratio: f64,
) -> Result<Exclusions> {
    let differ = |a: f64, b: f64| a > ratio * b || b > ratio * a;
    let (measured_mw, forecast_mw) = (history.measured_mw(), history.forecast_mw());
    if source == Source::Load {
        let flag = measured_mw.zip_with(forecast_mw, |a, b| f64::from(differ(a, b)))?;
        let rule = format!("measurement and forecast differ by a factor of over {ratio}");
        return Ok(Exclusions::new().with_flag(rule, &flag));
    }

    let month = |time: Timestamp| Offset::UTC.to_datetime(time).date().first_of_month();
    let mut sums = BTreeMap::new();
    for ((time, measured), forecast) in measured_mw.iter().zip(forecast_mw.values()) {
        let sum = sums.entry(month(time)).or_insert((0.0, 0.0));
        if !(measured + forecast).is_nan() {
            *sum = (sum.0 + measured, sum.1 + forecast);
        }
    }
    sums.retain(|_, &mut (measured, forecast)| differ(measured, forecast));
    let axis = measured_mw.axis();
    let flags = axis
        .times()
        .map(|t| f64::from(sums.contains_key(&month(t))));
    let months: Vec<String> = sums
        .keys()
        .map(|m| m.strftime("%Y-%m").to_string())
        .collect();
    let rule = format!(
        "measured and forecast energy differ by a factor of over {ratio} in {}",
        months.join(", ")
    );
    Ok(Exclusions::new().with_flag(rule, &Series::new(axis, flags.collect())?))
}

/// The peak of each calendar year, as the thesis scales load (eq. 7). A year that the
/// history covers in part takes that of the history's first or last 365 days.
///
/// An outlook may look ahead so. The peak so far would inflate a first winter's PV errors.
pub(crate) fn yearly_peak_mw(measured_mw: &Series, forecast_mw: &Series) -> Result<Series> {
    let axis = measured_mw.axis();
    let mut peaks_mw = Vec::new();
    while let Some(start) = axis.get(peaks_mw.len()) {
        let last_day = Offset::UTC.to_datetime(start).date().last_of_year();
        let new_year = Offset::UTC.to_timestamp(last_day.tomorrow()?.into())?;
        let to = new_year
            .max(axis.start().checked_add(YEAR)?)
            .min(axis.end());
        let from = to.checked_sub(YEAR)?.min(start);
        let year = SourceHistory::new(measured_mw.window(from, to), forecast_mw.window(from, to))?;
        let peak_mw = year
            .capacity_mw()
            .values()
            .iter()
            .copied()
            .fold(0.0, f64::max);
        peaks_mw.resize(axis.range(start, new_year).end, peak_mw);
    }
    Ok(Series::new(axis, peaks_mw)?)
}
