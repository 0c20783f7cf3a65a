//! The statistics by which simulation and measurement are compared.

use vre_core::{Moments, stats};
use vre_sim::variability::{lagged_correlation, ramps, weighted_sum};
use vre_sim::weather::Variable;

use crate::targets::Targets;

/// The longest lag of the correlation functions, in hours.
pub(crate) const LONGEST_LAG: usize = 36;

/// Unless it says otherwise, a statistic is of the mean of the tested stations.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Statistic {
    Mean(Variable),
    StdDev(Variable),
    RampStdDev(Variable),
    /// The average over the stations of each one's own.
    StationRampStdDev(Variable),
    /// At a lag in hours.
    Autocorrelation(Variable, usize),
    /// The correlation of wind with the irradiance so many hours later.
    WindSolar(isize),
    WindSolarInDaylight,
    /// The correlation of two series, by their positions in [`Targets`].
    Pair(usize, usize),
}

impl Statistic {
    pub(crate) fn all(targets: &Targets) -> Vec<Self> {
        let (variables, mut all) = (targets.variables(), Vec::new());
        for &variable in &variables {
            all.extend(
                [
                    Self::Mean,
                    Self::StdDev,
                    Self::RampStdDev,
                    Self::StationRampStdDev,
                ]
                .map(|of| of(variable)),
            );
            all.extend((0..=LONGEST_LAG).map(|lag| Self::Autocorrelation(variable, lag)));
        }
        if variables.len() == 2 {
            let longest = LONGEST_LAG.cast_signed();
            all.extend((-longest..=longest).map(Self::WindSolar));
            all.push(Self::WindSolarInDaylight);
        }
        for second in 0..targets.sites.len() {
            all.extend((0..second).map(|first| Self::Pair(first, second)));
        }
        all
    }

    /// `None` if gaps leave too little to work it out.
    pub(crate) fn of(self, sample: &Sample<'_>) -> Option<f64> {
        let (wind, sun) = (&sample.mean_wind_speed_ms, &sample.mean_ghi_wm2);
        match self {
            Self::Mean(variable) => moments(sample.mean(variable))?.mean(),
            Self::StdDev(variable) => moments(sample.mean(variable))?.std_dev(),
            Self::RampStdDev(variable) => ramp_std_dev(sample.mean(variable)),
            Self::StationRampStdDev(variable) => {
                let each = sample.targets.of(variable).into_iter();
                let each: Vec<f64> = each
                    .filter_map(|index| ramp_std_dev(&sample.series[index]))
                    .collect();
                stats::mean(&each).ok()
            }
            Self::Autocorrelation(variable, lag) => {
                correlation(sample.mean(variable), sample.mean(variable), lag)
            }
            Self::WindSolar(lag @ 0..) => correlation(wind, sun, lag.unsigned_abs()),
            Self::WindSolar(lag) => correlation(sun, wind, lag.unsigned_abs()),
            Self::WindSolarInDaylight => {
                // The measured sunlight picks the hours, so that they are the same in every sample.
                let measured = mean_of(
                    sample.targets,
                    &sample.targets.measured,
                    Variable::Irradiance,
                );
                let by_day =
                    |(&ghi, measured): (&f64, f64)| if measured > 0.0 { ghi } else { f64::NAN };
                correlation(
                    wind,
                    &sun.iter().zip(measured).map(by_day).collect::<Vec<_>>(),
                    0,
                )
            }
            Self::Pair(first, second) => {
                correlation(&sample.series[first], &sample.series[second], 0)
            }
        }
    }
}

/// The tested stations' series, measured or simulated, with the gaps of the measurements.
pub(crate) struct Sample<'a> {
    targets: &'a Targets,
    series: Vec<Vec<f64>>,
    mean_wind_speed_ms: Vec<f64>,
    mean_ghi_wm2: Vec<f64>,
}

impl<'a> Sample<'a> {
    pub(crate) fn new(targets: &'a Targets, mut series: Vec<Vec<f64>>) -> Self {
        for (values, measured) in series.iter_mut().zip(&targets.measured) {
            for (value, _) in values
                .iter_mut()
                .zip(measured)
                .filter(|(_, measured)| measured.is_nan())
            {
                *value = f64::NAN;
            }
        }
        Self {
            targets,
            mean_wind_speed_ms: mean_of(targets, &series, Variable::WindSpeed),
            mean_ghi_wm2: mean_of(targets, &series, Variable::Irradiance),
            series,
        }
    }

    /// The mean of the stations. It is missing wherever one of them is.
    pub(crate) fn mean(&self, variable: Variable) -> &[f64] {
        match variable {
            Variable::WindSpeed => &self.mean_wind_speed_ms,
            _ => &self.mean_ghi_wm2,
        }
    }
}

/// Empty if no station has the variable.
fn mean_of(targets: &Targets, series: &[Vec<f64>], variable: Variable) -> Vec<f64> {
    let chosen: Vec<_> = targets
        .of(variable)
        .into_iter()
        .map(|index| &series[index])
        .collect();
    let weights = vec![1.0 / chosen.len() as f64; chosen.len()];
    weighted_sum(&chosen, &weights).unwrap_or_default()
}

fn moments(values: &[f64]) -> Option<Moments> {
    Moments::of(&stats::omit_missing(values).0).ok()
}

fn ramp_std_dev(values: &[f64]) -> Option<f64> {
    moments(&ramps(values, 1).ok()?)?.std_dev()
}

fn correlation(earlier: &[f64], later: &[f64], lag: usize) -> Option<f64> {
    Some(lagged_correlation(earlier, later, lag).ok()?.0)
}
