//! Fits a load model to a measured series.

use nalgebra::{SMatrix, SVector};
use vre_core::{Error, Series, Step, check, stats};

use super::LoadModel;
use super::calendar::{DEFAULT_TIME_ZONE, HourProfile, Moment, Profile, SEASON_TERMS, log_load};
use super::noise::{Noise, mean_of_present};
use crate::Result;

const TERMS: usize = 7 + SEASON_TERMS;
/// With less of the year, the seasonal terms would swing freely in the rest.
const LEAST_WEEKS: usize = 44;

/// Settings for fitting a [`LoadModel`].
#[derive(Clone, Debug, PartialEq)]
pub struct LoadParams {
    time_zone: String,
    spike_ratio: f64,
    omit_missing: bool,
}

impl Default for LoadParams {
    fn default() -> Self {
        Self {
            time_zone: DEFAULT_TIME_ZONE.to_owned(),
            spike_ratio: 2.0,
            omit_missing: false,
        }
    }
}

impl LoadParams {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the IANA zone whose clock people follow. The default is `Europe/Stockholm`.
    #[must_use]
    pub fn with_time_zone(self, name: impl Into<String>) -> Self {
        Self {
            time_zone: name.into(),
            ..self
        }
    }

    /// Sets the factor above or below the profile beyond which an hour is a
    /// false reading, as one of 0 or less always is. The default is 2.
    /// [`LoadModel::spike_hours`] says how many were left out.
    #[must_use]
    pub fn with_spike_ratio(self, spike_ratio: f64) -> Self {
        Self {
            spike_ratio,
            ..self
        }
    }

    /// Lets the fit leave out hours with a gap, which it otherwise refuses.
    /// [`LoadModel::omitted_hours`] says how many.
    #[must_use]
    pub fn with_omit_missing(self, omit_missing: bool) -> Self {
        Self {
            omit_missing,
            ..self
        }
    }

    /// Fits the profile to the logarithm of hourly means by least squares, and
    /// the noise to the spread of the residuals and of their changes over 1 hour to 2 weeks.
    ///
    /// From a single year, the profile takes in some of that year's weather and
    /// the noise comes out too small. Give several years if you care for the tails.
    ///
    /// # Errors
    /// A step that does not divide an hour, a missing value, an unknown time
    /// zone, a spike ratio not above 1, or positive loads in fewer than 44 of the year's weeks.
    pub fn fit(&self, load_mw: &Series) -> Result<LoadModel> {
        if check::finite("spike_ratio", self.spike_ratio)? <= 1.0 {
            return Err(Error::out_of_range("spike_ratio", self.spike_ratio, "above 1").into());
        }
        if !self.omit_missing {
            check::each("load_mw", load_mw.values(), check::finite)?;
        }
        let zone = check::time_zone(&self.time_zone)?;
        load_mw.axis().step().count_in(Step::HOUR)?;
        let hourly = load_mw.resample_mean(Step::HOUR)?;
        let moments: Vec<Moment> = hourly
            .axis()
            .times()
            .map(|start| Moment::of_period(start, 1.0, &zone))
            .collect();

        let positive: Vec<f64> = hourly
            .values()
            .iter()
            .copied()
            .filter(|&load| load > 0.0)
            .collect();
        check::at_least(
            "the number of hours with a positive load",
            positive.len(),
            1,
        )?;
        let typical_mw = stats::median(&positive)?;
        let relative = |&load: &f64| {
            if load > 0.0 {
                (load / typical_mw).ln()
            } else {
                f64::NAN
            }
        };
        let mut logs: Vec<f64> = hourly.values().iter().map(relative).collect();

        let rough = fit_profile(&logs, &moments)?;
        for (log, moment) in logs.iter_mut().zip(&moments) {
            if (*log - log_load(&rough, moment)).abs() > self.spike_ratio.ln() {
                *log = f64::NAN;
            }
        }
        let profile = fit_profile(&logs, &moments)?;
        let residuals: Vec<f64> = logs
            .iter()
            .zip(&moments)
            .map(|(log, m)| log - log_load(&profile, m))
            .collect();
        let unit = LoadModel::new(
            1.0,
            &self.time_zone,
            profile,
            Noise::fit(&residuals, &moments),
        )?;

        // Comparing like hours keeps the mean right when the data hold more of one season.
        let expected = unit.expected_mw(hourly.axis())?;
        let modelled = expected
            .values()
            .iter()
            .zip(&logs)
            .map(|(&level, log)| if log.is_nan() { *log } else { level });
        let mean_mw = typical_mw * mean_of_present(logs.iter().map(|log| log.exp()))
            / mean_of_present(modelled);
        let mut model = unit.with_mean_mw(mean_mw)?;
        model.omitted_hours = hourly.missing_count();
        model.spike_hours = logs.iter().filter(|log| log.is_nan()).count() - model.omitted_hours;
        Ok(model)
    }
}

/// One regression for each hour of the day, on the values that are present.
fn fit_profile(logs: &[f64], moments: &[Moment]) -> Result<Box<Profile>> {
    let mut equations = vec![
        (
            SMatrix::<f64, TERMS, TERMS>::zeros(),
            SVector::<f64, TERMS>::zeros()
        );
        24
    ];
    let mut weeks = [false; 52];
    for (&log, moment) in logs.iter().zip(moments).filter(|(log, _)| !log.is_nan()) {
        let hour_of_week = moment.hour_of_week as usize % 168;
        let mut terms = SVector::<f64, TERMS>::zeros();
        terms[hour_of_week / 24] = 1.0;
        terms.as_mut_slice()[7..].copy_from_slice(&moment.season);
        let (products, sums) = &mut equations[hour_of_week % 24];
        products.ger(1.0, &terms, &terms, 1.0);
        sums.axpy(log, &terms, 1.0);
        let share_of_year = moment.season[1].atan2(moment.season[0]) / std::f64::consts::TAU + 0.5;
        weeks[(share_of_year * 52.0) as usize % 52] = true;
    }
    let covered = weeks.iter().filter(|&&seen| seen).count();
    check::at_least(
        "the number of the year's weeks with load",
        covered,
        LEAST_WEEKS,
    )?;

    let mut profile = Box::new([HourProfile::default(); 24]);
    for (hour, (products, sums)) in equations.into_iter().enumerate() {
        let Some(factor) = products.cholesky() else {
            let problem = format!("too few days have a value at local hour {hour}");
            return Err(Error::time("load_mw", problem).into());
        };
        let solution = factor.solve(&sums);
        profile[hour]
            .weekdays
            .copy_from_slice(&solution.as_slice()[..7]);
        profile[hour]
            .season
            .copy_from_slice(&solution.as_slice()[7..]);
    }
    Ok(profile)
}
