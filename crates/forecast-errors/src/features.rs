//! The conditions that errors depend on, as a series for each feature.
//!
//! To size tomorrow's reserves, build them from the *forecast* per unit.
//! Measured power, which Pesonen (2024) uses, suits an outlook on simulated
//! hours but is look-ahead in a backtest. No feature reads a forecast past the
//! end of its own UTC day, and one is missing only where the period's own value is.
//!
//! [`vre_core::Cases`] turns the series into rows.

use vre_core::{Series, Step, TimeAxis, check, stats};

use crate::calendar::{days, hour_of_day, known_count};
use crate::{Result, SourceHistory};

/// When [`day_ahead`] takes the forecast to be issued: leads run from 6 to 29 hours.
const ISSUE_HOUR: f64 = 18.0;

/// The number of series that [`adaptive`] gives.
pub(crate) const ADAPTIVE_COUNT: usize = 11;

/// How far to either side [`adaptive`] looks.
const WINDOW_HOURS: usize = 3;

/// For clustering day-ahead errors: the level, the [`hourly_change`] of power
/// and the [`horizon`] of a forecast issued at 18:00 UTC (Pesonen 2024, section 4.2.2).
///
/// For wind and load, `level_pu` is `power_pu`. For PV the thesis takes
/// clear-sky irradiance over its yearly maximum.
///
/// # Errors
///
/// If the series are on different time axes.
pub fn day_ahead(level_pu: &Series, power_pu: &Series) -> Result<Vec<Series>> {
    let mut features = hour_ahead(level_pu, power_pu)?;
    features.push(horizon(power_pu.axis(), ISSUE_HOUR)?);
    Ok(features)
}

/// For clustering one-hour errors: [`day_ahead`] without the horizon.
///
/// # Errors
///
/// If the series are on different time axes.
pub fn hour_ahead(level_pu: &Series, power_pu: &Series) -> Result<Vec<Series>> {
    level_pu.axis().check_same("power_pu", &power_pu.axis())?;
    Ok(vec![level_pu.clone(), hourly_change(power_pu)?])
}

/// Each value minus the one an hour before, or a period before if periods are
/// longer. With no earlier value to compare, the change counts as 0.
///
/// # Errors
///
/// If a difference overflows.
pub fn hourly_change(series: &Series) -> Result<Series> {
    let (values, lag) = (series.values(), periods_an_hour(series));
    let changes = values.iter().enumerate().map(|(index, &value)| {
        let earlier = index.checked_sub(lag).map(|earlier| values[earlier]);
        value - earlier.filter(|earlier| !earlier.is_nan()).unwrap_or(value)
    });
    Ok(Series::new(series.axis(), changes.collect())?)
}

/// The lead time of a forecast for a UTC day, issued at `issue_hour` UTC the
/// day before, as a share of the lead of the day's last hour.
///
/// # Errors
///
/// Unless `issue_hour` is from 0 to 24.
pub fn horizon(axis: TimeAxis, issue_hour: f64) -> Result<Series> {
    let first = 24.0 - check::within("issue_hour", issue_hour, 0.0, 24.0)?;
    let shares = axis
        .times()
        .map(|time| (first + hour_of_day(time).floor()) / (first + 23.0));
    Ok(Series::new(axis, shares.collect())?)
}

/// The features of an [`AdaptiveModel`](crate::AdaptiveModel) or a
/// [`Tracker`](crate::Tracker), all but the hour per unit. Those of day D use
/// measurements up to the end of day D−2, or as
/// [`SourceHistory::with_delay_days`] says, and are 0 where these are missing.
///
/// | Index | Feature |
/// |---|---|
/// | 0 | The forecast |
/// | 1 | The hour of the UTC day |
/// | 2 | The forecast's slope per hour, from the hours before and after |
/// | 3 | Its mean over three hours to either side, minus itself: peaks and troughs may be mistimed |
/// | 4 | Its standard deviation over those hours |
/// | 5, 6 | The error two and seven days earlier |
/// | 7, 8 | The mean error of the last known day, and of its last six hours |
/// | 9, 10 | The measurement two and seven days earlier, minus the forecast |
///
/// # Errors
///
/// If the step is longer than a day, or a value is so large that its square overflows.
pub fn adaptive(history: &SourceHistory) -> Result<Vec<Series>> {
    let forecast_pu = history.forecast_pu()?;
    let axis = forecast_pu.axis();
    if axis.step() > Step::DAY {
        let problem = format!(
            "has a step of {}, but adaptive models need a day or less",
            axis.step()
        );
        return Err(vre_core::Error::time("history", problem).into());
    }
    let hours = axis.times().map(hour_of_day).collect();
    let columns = [forecast_pu.values().to_vec(), hours]
        .into_iter()
        .chain(shape(&forecast_pu))
        .chain(recent_past(history)?);
    columns
        .map(|column| Ok(Series::new(axis, column)?))
        .collect()
}

/// Features 5 to 10 of [`adaptive`].
fn recent_past(history: &SourceHistory) -> Result<[Vec<f64>; 6]> {
    let (axis, error_pu) = (history.forecast_mw().axis(), history.error_pu()?);
    let periods_in =
        |hours: i64| (hours * Step::HOUR.seconds() / axis.step().seconds()).max(1) as usize;
    let mut columns: [Vec<f64>; 6] = Default::default();
    for day in days(axis.times()) {
        let known = known_count(axis, day.start, history.delay_days());
        let mean_error = |hours: i64| {
            let last = &error_pu.values()[known.saturating_sub(periods_in(hours))..known];
            stats::mean(&stats::omit_missing(last).0).unwrap_or(0.0)
        };
        let (last_day, last_hours) = (mean_error(24), mean_error(6));
        for index in day {
            let earlier = |series: &Series, hours: i64| {
                let earlier = index
                    .checked_sub(periods_in(hours))
                    .filter(|&earlier| earlier < known);
                earlier.map_or(f64::NAN, |earlier| series.values()[earlier])
            };
            let gap = |hours: i64| {
                (earlier(history.measured_mw(), hours) - history.forecast_mw().values()[index])
                    / history.capacity_mw().values()[index]
            };
            let row = [
                earlier(&error_pu, 48),
                earlier(&error_pu, 168),
                last_day,
                last_hours,
                gap(48),
                gap(168),
            ];
            for (column, value) in columns.iter_mut().zip(row) {
                column.push(if value.is_finite() { value } else { 0.0 });
            }
        }
    }
    Ok(columns)
}

/// Features 2 to 4 of [`adaptive`].
fn shape(forecast_pu: &Series) -> [Vec<f64>; 3] {
    let (axis, values) = (forecast_pu.axis(), forecast_pu.values());
    let lag = periods_an_hour(forecast_pu);
    let (mut slopes, mut dips, mut spreads) = (Vec::new(), Vec::new(), Vec::new());
    for day in days(axis.times()) {
        for index in day.clone() {
            let value = values[index];
            let window: [f64; 2 * WINDOW_HOURS + 1] = std::array::from_fn(|hour| {
                let position = (index + hour * lag).saturating_sub(WINDOW_HOURS * lag);
                let neighbour = values[position.min(day.end - 1)];
                if neighbour.is_nan() {
                    0.0 * value
                } else {
                    neighbour - value
                }
            });
            let mean = window.iter().sum::<f64>() / window.len() as f64;
            let squares: f64 = window.iter().map(|x| (x - mean).powi(2)).sum();
            slopes.push((window[WINDOW_HOURS + 1] - window[WINDOW_HOURS - 1]) / 2.0);
            dips.push(mean);
            spreads.push((squares / window.len() as f64).sqrt());
        }
    }
    [slopes, dips, spreads]
}

fn periods_an_hour(series: &Series) -> usize {
    (Step::HOUR.seconds() / series.axis().step().seconds()).max(1) as usize
}
