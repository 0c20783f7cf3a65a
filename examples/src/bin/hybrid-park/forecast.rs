//! The forecast of Lindberg et al.: a quantile forest, then quantile regression.

use std::ops::Range;

use anyhow::{Result, ensure};
use prob_forecast::{
    CalibratedForest, CalibratedForestParams, CalibrationSet, QuantileForestParams,
    QuantileRegressionParams, Sampling,
};
use vre_core::{
    Cases, ConditionalModel, Probability, QuantileSet, Seed, Series, Step, TimeAxis, Timestamp,
};

use crate::park::Park;
use crate::recalibrate;

/// The levels 0.05 to 0.95.
pub(crate) const LEVEL_COUNT: usize = 19;

/// The positions of the levels 0.1, 0.3, 0.5, 0.7 and 0.9, whose forest quantiles are the
/// regressors. The paper takes all 19, which are nearly collinear and slower to fit.
const REGRESSORS: [usize; 5] = [1, 5, 9, 13, 17];

/// The least history that a model is fitted on.
pub(crate) const FEWEST_DAYS: usize = 7;

pub(crate) fn levels() -> Vec<Probability> {
    Probability::evenly_spaced(LEVEL_COUNT)
}

pub(crate) fn regression() -> QuantileRegressionParams {
    QuantileRegressionParams::new()
        .with_levels(&levels())
        .with_bounds(0.0, 1.0)
}

pub(crate) fn regressors(forest_pu: &QuantileSet) -> [f64; 5] {
    REGRESSORS.map(|index| forest_pu.values()[index])
}

/// Which periods of the history do what.
pub(crate) struct Split {
    pub forest: Range<usize>,
    /// Without periods of its own, the regression takes the forest's out-of-bag predictions.
    pub regression: Option<Range<usize>>,
    pub test: Range<usize>,
}

impl Split {
    /// Fits on the history up to two days before `window`, which is before its first gate closure.
    pub(crate) fn backtest(history: TimeAxis, window: TimeAxis) -> Result<Self> {
        let known_until =
            Timestamp::from_second(window.start().as_second() - 2 * Step::DAY.seconds())?;
        Ok(Self {
            forest: 0..history.index_of(known_until).unwrap_or(0),
            regression: None,
            test: history.range(window.start(), window.end()),
        })
    }
}

/// The forecasts of a split's test periods.
pub(crate) struct Forecasts {
    pub measured_pu: Series,
    pub point_pu: Series,
    /// One for each period; `None` where there is no point forecast.
    pub periods: Vec<Option<Forecast>>,
    pub daylight: Option<Vec<bool>>,
}

#[derive(Clone)]
pub(crate) struct Forecast {
    pub forest_pu: QuantileSet,
    pub calibrated_pu: QuantileSet,
}

/// The settings of the forecast.
#[derive(Clone, Copy)]
pub(crate) struct Model {
    pub tree_count: usize,
    pub seed: Seed,
    /// The days that a weekly recalibration looks back on, if there is one.
    pub recalibration_days: Option<u16>,
}

impl Model {
    pub(crate) fn forecast(self, park: &Park, split: &Split) -> Result<Forecasts> {
        let model = self.fit(park, split)?;
        let axis = park.point_pu.axis().slice(split.test.clone());
        let coming = Cases::within(&park.features, &park.point_pu, split.test.clone())?;
        let raw = model
            .forest()
            .predict_quantiles(coming.features(), &levels())?;
        let mut periods = vec![None; axis.len()];
        for (&time, forest_pu) in coming.times().iter().zip(raw) {
            let calibrated_pu = model.regression().predict(&regressors(&forest_pu))?;
            if let Some(index) = axis.index_of(time) {
                periods[index] = Some(Forecast {
                    forest_pu,
                    calibrated_pu,
                });
            }
        }
        let mut forecasts = Forecasts {
            measured_pu: park.measured_pu.window(axis.start(), axis.end()),
            point_pu: park.point_pu.window(axis.start(), axis.end()),
            periods,
            daylight: park
                .daylight
                .as_ref()
                .map(|daylight| daylight[split.test.clone()].to_vec()),
        };
        if let Some(days) = self.recalibration_days {
            recalibrate::weekly(&mut forecasts, days)?;
        }
        Ok(forecasts)
    }

    fn fit(self, park: &Park, split: &Split) -> Result<CalibratedForest> {
        // Trees are grown on whole days, since neighbouring hours share their errors.
        let day_length = (24.0 / park.point_pu.axis().step().hours()).ceil() as usize;
        let forest = QuantileForestParams::new()
            .with_tree_count(self.tree_count)
            .with_features_per_split(3)
            .with_sampling(Sampling::WithoutReplacement)
            .with_sample_fraction(0.3)
            .with_block_length(day_length)
            .with_seed(self.seed);
        let params = CalibratedForestParams::new()
            .with_forest(forest.clone())
            .with_regressor_levels(&REGRESSORS.map(|index| levels()[index]))
            .with_regression(regression())
            .with_calibration_set(CalibrationSet::OutOfBag);

        let training = Cases::within(&park.features, &park.measured_pu, split.forest.clone())?;
        let (found, needed) = (training.outcomes().len(), FEWEST_DAYS * day_length);
        ensure!(
            found >= needed,
            "a fit needs {needed} periods with a measurement and a forecast, but there are {found} up to two days before --from"
        );
        let Some(periods) = split.regression.clone() else {
            return Ok(params.fit(training.features(), training.outcomes())?);
        };
        let held_out = Cases::within(&park.features, &park.measured_pu, periods)?;
        let forest = forest.fit(training.features(), training.outcomes())?;
        Ok(params.calibrate(forest, held_out.features(), held_out.outcomes())?)
    }
}
