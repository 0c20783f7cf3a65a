//! Exact linear quantile regression.

mod design;
mod interior_point;
mod kernels;
mod vertex;

use rayon::prelude::*;
use vre_core::{ConditionalModel, Features, Probability, Progress, QuantileSet, check};

use crate::bounds::Bounds;
use crate::progress::ticker;
use crate::{Result, validate};
use design::Design;
use kernels::{add_scaled, dot, orthogonalise};

/// Levels nearer to 0 or 1 than this are lost in rounding.
const LEAST_LEVEL: f64 = 1e-6;

/// The settings of a [`QuantileRegression`].
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct QuantileRegressionParams {
    levels: Vec<Probability>,
    bounds: Option<Bounds>,
}

impl Default for QuantileRegressionParams {
    fn default() -> Self {
        Self::new()
    }
}

impl QuantileRegressionParams {
    /// The 19 levels 0.05 to 0.95 of Lindberg et al., and no bounds.
    pub fn new() -> Self {
        Self {
            levels: Probability::evenly_spaced(19),
            bounds: None,
        }
    }

    /// The levels to fit, rising, from 10⁻⁶ to 1 − 10⁻⁶.
    pub fn with_levels(mut self, levels: &[Probability]) -> Self {
        self.levels = levels.to_vec();
        self
    }

    /// Keeps predictions within these bounds, such as 0 and capacity. The
    /// probability beyond the outer levels is spread evenly out to them.
    pub const fn with_bounds(mut self, lower: f64, upper: f64) -> Self {
        self.bounds = Some(Bounds { lower, upper });
        self
    }

    /// Fits an intercept and a slope for each feature at every level, in parallel.
    ///
    /// # Errors
    ///
    /// Fails without rows, unless there is one finite outcome a row, on bad
    /// levels or bounds, and if a coefficient overflows or the solver stalls.
    pub fn fit(&self, features: &Features, outcomes: &[f64]) -> Result<QuantileRegression> {
        self.fit_with_progress(features, outcomes, |_| {})
    }

    /// [`Self::fit`], reporting each finished level.
    ///
    /// # Errors
    ///
    /// As [`Self::fit`].
    pub fn fit_with_progress(
        &self,
        features: &Features,
        outcomes: &[f64],
        progress: impl Fn(Progress) + Sync,
    ) -> Result<QuantileRegression> {
        self.check()?;
        validate::training_set(features, outcomes)?;
        let problem = Problem::new(features, outcomes);
        let tick = ticker(self.levels.len(), progress);
        let solve = |level: &Probability| problem.solve(level.get()).inspect(|_| tick());
        let levels = self.levels.par_iter().with_max_len(1);
        QuantileRegression::new(self.clone(), levels.map(solve).collect::<Result<_>>()?)
    }

    pub(crate) fn check(&self) -> vre_core::Result<()> {
        validate::levels("levels", &self.levels)?;
        for (index, level) in self.levels.iter().enumerate() {
            check::within("levels", level.get(), LEAST_LEVEL, 1.0 - LEAST_LEVEL)
                .map_err(|error| error.at_index(index))?;
        }
        self.bounds.map_or(Ok(()), Bounds::check)
    }
}

/// The regression restated for the solver: orthonormal regressors, and as
/// outcomes the least-squares residuals at a mean size of 1.
struct Problem {
    design: Design,
    scale: f64,
    least_squares: Vec<f64>,
    residual_size: f64,
    residuals: Vec<f64>,
}

impl Problem {
    fn new(features: &Features, outcomes: &[f64]) -> Self {
        let design = Design::new(features);
        let scale = validate::safe_scale(outcomes);
        let mut residuals: Vec<f64> = outcomes.iter().map(|y| y / scale).collect();
        let least_squares = orthogonalise(&mut residuals, design.columns());
        let residual_size = residuals.iter().map(|u| u.abs()).sum::<f64>() / outcomes.len() as f64;
        if residual_size > 0.0 {
            residuals.iter_mut().for_each(|u| *u /= residual_size);
        }
        Self {
            design,
            scale,
            least_squares,
            residual_size,
            residuals,
        }
    }

    fn solve(&self, level: f64) -> Result<Vec<f64>> {
        let mut rotated = self.least_squares.clone();
        if self.residual_size > 0.0 {
            let near = interior_point::solve(&self.design, &self.residuals, level)?;
            let exact = vertex::snap(&self.design, &self.residuals, level, near);
            add_scaled(&mut rotated, self.residual_size, &exact);
        }
        let coefficients = self.design.original_coefficients(rotated);
        Ok(coefficients.iter().map(|beta| beta * self.scale).collect())
    }
}

/// Linear quantile regression, fitted by [`QuantileRegressionParams`].
///
/// At each level τ the coefficients minimise Σ ρ(yᵢ − β₀ − βᵀxᵢ), where ρ(u)
/// is τu for u ≥ 0 and (τ − 1)u below (Lindberg et al., equations 6 and 7; the
/// sign of the second case is misprinted there). The linear programme is
/// solved by an interior-point method, and the answer moved onto its vertex.
///
/// Features may be collinear. One that is a combination of the intercept and
/// earlier features gets slope 0. Where the fitted planes cross, the predicted
/// quantiles are sorted, which cannot raise their summed pinball loss.
#[derive(Clone, Debug, PartialEq)]
pub struct QuantileRegression {
    params: QuantileRegressionParams,
    coefficients: Vec<Vec<f64>>,
}

impl QuantileRegression {
    fn new(params: QuantileRegressionParams, coefficients: Vec<Vec<f64>>) -> Result<Self> {
        params.check()?;
        check::length("coefficients", coefficients.len(), params.levels.len())?;
        let width = check::at_least("coefficients a level", coefficients[0].len(), 2)?;
        for row in &coefficients {
            check::length("coefficients", row.len(), width)?;
            check::data("coefficients", row)?;
        }
        Ok(Self {
            params,
            coefficients,
        })
    }

    /// The levels, in rising order.
    pub fn levels(&self) -> &[Probability] {
        &self.params.levels
    }

    /// For each level, the intercept followed by the slope of each feature.
    pub fn coefficients(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.coefficients.iter().map(Vec::as_slice)
    }
}

impl ConditionalModel for QuantileRegression {
    type Distribution = QuantileSet;

    fn feature_count(&self) -> usize {
        self.coefficients[0].len() - 1
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<QuantileSet> {
        self.check_features(features)?;
        let plane = |beta: &[f64]| beta[0] + dot(&beta[1..], features);
        let mut values: Vec<f64> = self.coefficients().map(plane).collect();
        check::data("predicted quantiles", &values)?;
        values.sort_unstable_by(f64::total_cmp);
        let Some(bounds) = self.params.bounds else {
            return QuantileSet::new(self.levels(), &values);
        };
        values.iter_mut().for_each(|x| *x = bounds.confine(*x));
        QuantileSet::new(self.levels(), &values)?.with_bounds(bounds.lower, bounds.upper)
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::{Bounds, Probability, QuantileRegression, QuantileRegressionParams, Result};
    use crate::storage::{Version, store_as};

    #[derive(serde::Serialize, serde::Deserialize)]
    struct Stored {
        format_version: Version,
        levels: Vec<Probability>,
        bounds: Option<Bounds>,
        coefficients: Vec<Vec<f64>>,
    }

    store_as!(QuantileRegression, Stored);

    impl Stored {
        fn of(model: &QuantileRegression) -> Self {
            Self {
                format_version: Version,
                levels: model.params.levels.clone(),
                bounds: model.params.bounds,
                coefficients: model.coefficients.clone(),
            }
        }

        fn load(self) -> Result<QuantileRegression> {
            let (levels, bounds) = (self.levels, self.bounds);
            QuantileRegression::new(
                QuantileRegressionParams { levels, bounds },
                self.coefficients,
            )
        }
    }
}
