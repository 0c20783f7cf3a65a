//! A forest whose quantiles are recalibrated by quantile regression.

use vre_core::{
    ConditionalModel, Features, PredictiveDistribution, Probability, Progress, QuantileSet, check,
};

use crate::{
    QuantileForest, QuantileForestParams, QuantileRegression, QuantileRegressionParams, Result,
    validate,
};

/// Which forest predictions the regression is fitted on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum CalibrationSet {
    /// This share of the rows, taken from the end; the forest is grown on the
    /// rest. Lindberg et al. give each step one year, which is a share of 0.5.
    LastRows(f64),
    /// The out-of-bag predictions, so that both steps use every row. For
    /// hourly data, set [`QuantileForestParams::with_block_length`] as well.
    OutOfBag,
}

/// The settings of a [`CalibratedForest`].
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct CalibratedForestParams {
    forest: QuantileForestParams,
    regression: QuantileRegressionParams,
    regressor_levels: Vec<Probability>,
    calibration_set: CalibrationSet,
}

impl Default for CalibratedForestParams {
    fn default() -> Self {
        Self::new()
    }
}

impl CalibratedForestParams {
    /// The method as published: 19 forest quantiles in, 19 quantiles out, and
    /// the later half of the rows for the regression.
    pub fn new() -> Self {
        Self {
            forest: QuantileForestParams::new(),
            regression: QuantileRegressionParams::new(),
            regressor_levels: Probability::evenly_spaced(19),
            calibration_set: CalibrationSet::LastRows(0.5),
        }
    }

    /// The settings of the first step.
    pub const fn with_forest(mut self, forest: QuantileForestParams) -> Self {
        self.forest = forest;
        self
    }

    /// The settings of the second step: the levels and bounds of the forecast.
    pub fn with_regression(mut self, regression: QuantileRegressionParams) -> Self {
        self.regression = regression;
        self
    }

    /// The levels of the forest quantiles that serve as regressors. With few
    /// rows to calibrate on, three or five overfit less than the default 19.
    pub fn with_regressor_levels(mut self, levels: &[Probability]) -> Self {
        self.regressor_levels = levels.to_vec();
        self
    }

    /// Which predictions the regression is fitted on.
    pub const fn with_calibration_set(mut self, calibration_set: CalibrationSet) -> Self {
        self.calibration_set = calibration_set;
        self
    }

    /// Fits both steps on rows in time order.
    ///
    /// # Errors
    ///
    /// Fails as the two steps do, and if either would get no rows.
    pub fn fit(&self, features: &Features, outcomes: &[f64]) -> Result<CalibratedForest> {
        self.fit_with_progress(features, outcomes, |_| {})
    }

    /// [`Self::fit`], reporting each finished tree.
    ///
    /// # Errors
    ///
    /// As [`Self::fit`].
    pub fn fit_with_progress(
        &self,
        features: &Features,
        outcomes: &[f64],
        progress: impl Fn(Progress) + Sync,
    ) -> Result<CalibratedForest> {
        self.check(features, outcomes)?;
        let CalibrationSet::LastRows(share) = self.calibration_set else {
            let forest = self
                .forest
                .fit_with_progress(features, outcomes, progress)?;
            let quantiles = forest.out_of_bag_quantiles(&self.regressor_levels)?;
            return self.regress(forest, &quantiles, outcomes);
        };
        let row_count = outcomes.len();
        let share = check::within("the calibration share", share, 0.0, 1.0)?;
        let held_out = (share * row_count as f64).round() as usize;
        check::at_least("the rows for the regression", held_out, 1)?;
        let cut = check::at_least("the rows for the forest", row_count - held_out, 1)?;
        let earlier = features.select_rows(0..cut)?;
        let forest = self
            .forest
            .fit_with_progress(&earlier, &outcomes[..cut], progress)?;
        self.calibrate(
            forest,
            &features.select_rows(cut..row_count)?,
            &outcomes[cut..],
        )
    }

    /// Fits only the regression, on rows that `forest` has not seen.
    ///
    /// # Errors
    ///
    /// Fails on the wrong number of features, and as the regression does.
    pub fn calibrate(
        &self,
        forest: QuantileForest,
        features: &Features,
        outcomes: &[f64],
    ) -> Result<CalibratedForest> {
        self.check(features, outcomes)?;
        let quantiles = forest.predict_quantiles(features, &self.regressor_levels)?;
        self.regress(forest, &quantiles, outcomes)
    }

    fn check(&self, features: &Features, outcomes: &[f64]) -> vre_core::Result<()> {
        validate::training_set(features, outcomes)?;
        validate::levels("regressor_levels", &self.regressor_levels)?;
        self.regression.check()
    }

    fn regress(
        &self,
        forest: QuantileForest,
        quantiles: &[QuantileSet],
        outcomes: &[f64],
    ) -> Result<CalibratedForest> {
        let rows: Vec<&[f64]> = quantiles.iter().map(QuantileSet::values).collect();
        Ok(CalibratedForest {
            forest,
            regressor_levels: self.regressor_levels.clone(),
            regression: self
                .regression
                .fit(&Features::from_rows(&rows)?, outcomes)?,
        })
    }
}

/// A [`QuantileForest`] followed by a [`QuantileRegression`] of the outcome on
/// the forest's quantiles (Lindberg et al., section 2.2.2). Fitted by
/// [`CalibratedForestParams`].
#[derive(Clone, Debug, PartialEq)]
pub struct CalibratedForest {
    forest: QuantileForest,
    regressor_levels: Vec<Probability>,
    regression: QuantileRegression,
}

impl CalibratedForest {
    /// The first step, which gives the forecast before calibration.
    pub const fn forest(&self) -> &QuantileForest {
        &self.forest
    }

    /// The second step.
    pub const fn regression(&self) -> &QuantileRegression {
        &self.regression
    }
}

impl ConditionalModel for CalibratedForest {
    type Distribution = QuantileSet;

    fn feature_count(&self) -> usize {
        self.forest.feature_count()
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<QuantileSet> {
        let raw = self.forest.predict(features)?;
        let levels = self.regressor_levels.iter();
        let regressors: Vec<f64> = levels.map(|&level| raw.quantile(level)).collect();
        self.regression.predict(&regressors)
    }

    fn predict_all(&self, features: &Features) -> vre_core::Result<Vec<QuantileSet>> {
        let raw = self
            .forest
            .predict_quantiles(features, &self.regressor_levels)?;
        raw.iter()
            .map(|set| self.regression.predict(set.values()))
            .collect()
    }
}

#[cfg(feature = "serde")]
mod stored {
    use std::borrow::Cow;

    use vre_core::{ConditionalModel, Probability, check};

    use crate::storage::{Version, store_as};
    use crate::{CalibratedForest, QuantileForest, QuantileRegression, Result, validate};

    #[derive(serde::Serialize, serde::Deserialize)]
    struct Stored<'a> {
        format_version: Version,
        forest: Cow<'a, QuantileForest>,
        regressor_levels: Vec<Probability>,
        regression: QuantileRegression,
    }

    store_as!(CalibratedForest, Stored);

    impl<'a> Stored<'a> {
        fn of(model: &'a CalibratedForest) -> Self {
            Self {
                format_version: Version,
                forest: Cow::Borrowed(&model.forest),
                regressor_levels: model.regressor_levels.clone(),
                regression: model.regression.clone(),
            }
        }

        fn load(self) -> Result<CalibratedForest> {
            let (levels, regression) = (self.regressor_levels, self.regression);
            validate::levels("regressor_levels", &levels)?;
            check::length("regressor_levels", levels.len(), regression.feature_count())?;
            Ok(CalibratedForest {
                forest: self.forest.into_owned(),
                regressor_levels: levels,
                regression,
            })
        }
    }
}
