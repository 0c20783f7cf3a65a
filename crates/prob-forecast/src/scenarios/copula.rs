//! The Gaussian copula.

use nalgebra::{DMatrix, DVector};
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;
use vre_core::{PredictiveDistribution, Probability, Seed, check, normal};

use super::{ScenarioGenerator, middle_level, path_count, ranks};
use crate::{Result, validate};

const MAX_STEPS: usize = 2048;
const MAX_SCENARIOS: usize = 10_000_000;

/// How far rounding may take a matrix from being a correlation matrix.
const ROUNDING: f64 = 1e-8;

/// The settings of a fitted [`GaussianCopula`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct GaussianCopulaParams {
    step_count: usize,
    seed: Seed,
}

impl GaussianCopulaParams {
    /// Paths of `step_count` steps, up to 2,048.
    pub const fn new(step_count: usize) -> Self {
        Self {
            step_count,
            seed: Seed::new(0),
        }
    }

    /// Fixes the levels drawn for outcomes that fall on a point mass. The default is 0.
    pub const fn with_seed(mut self, seed: Seed) -> Self {
        self.seed = seed;
        self
    }

    /// Estimates the correlation between steps from past forecasts and their
    /// outcomes, both as whole paths laid end to end.
    ///
    /// Each outcome becomes its level in its forecast, drawn evenly within a
    /// point mass. The levels of a step are ranked and turned into normal
    /// scores, so that an outcome outside its forecast's range does no harm.
    ///
    /// # Errors
    ///
    /// Fails on fewer than two paths, an unfinished last path, unequal
    /// lengths, and an outcome or level that is not finite.
    pub fn fit(
        &self,
        forecasts: &[impl PredictiveDistribution],
        outcomes: &[f64],
    ) -> Result<GaussianCopula> {
        let steps = self.step_count;
        validate::count("step_count", steps, 1, MAX_STEPS)?;
        check::length("outcomes", outcomes.len(), forecasts.len())?;
        let paths = check::at_least(
            "the number of paths",
            path_count("outcomes", outcomes, steps)?,
            2,
        )?;
        let mut rng = self.seed.rng();
        let mut levels = Vec::with_capacity(outcomes.len());
        for (forecast, &outcome) in forecasts.iter().zip(outcomes) {
            let below = forecast.cdf_below(outcome);
            levels.push(below + rng.random::<f64>() * (forecast.cdf(outcome) - below));
        }
        check::data("the level of outcomes", &levels)?;

        let score = |rank| normal::quantile(middle_level(rank, paths));
        let mut scores = DMatrix::zeros(paths, steps);
        for step in 0..steps {
            let column: Vec<f64> = levels[step..].iter().step_by(steps).copied().collect();
            let column =
                DVector::from_iterator(paths, ranks(&column, &mut rng).into_iter().map(score));
            scores.set_column(step, &column.normalize());
        }
        GaussianCopula::from_correlation(scores.tr_mul(&scores).as_slice(), steps)
    }
}

/// Scenarios whose levels are Φ(z) for a correlated normal vector z.
///
/// Fit one with [`GaussianCopulaParams`], or state its correlation. Scenario
/// *i* depends only on the seed and *i*.
#[derive(Clone, Debug, PartialEq)]
pub struct GaussianCopula {
    correlation: Vec<f64>,
    /// The symmetric square root, which a singular matrix has too.
    root: DMatrix<f64>,
}

impl GaussianCopula {
    /// Takes the correlation matrix of `step_count` steps, row after row. It may be singular.
    ///
    /// # Errors
    ///
    /// Fails on more than 2,048 steps, and unless the matrix is square and
    /// symmetric, with a unit diagonal and no negative eigenvalue.
    pub fn from_correlation(correlation: &[f64], step_count: usize) -> Result<Self> {
        validate::count("step_count", step_count, 1, MAX_STEPS)?;
        check::length("correlation", correlation.len(), step_count * step_count)?;
        for (index, &value) in correlation.iter().enumerate() {
            let (row, column) = (index / step_count, index % step_count);
            let mirror = correlation[column * step_count + row];
            let (expected, words) = if row == column {
                (1.0, "1 on the diagonal")
            } else {
                (
                    mirror.clamp(-1.0, 1.0),
                    "from -1 to 1, and equal across the diagonal",
                )
            };
            check::finite("correlation", value).map_err(|error| error.at_index(index))?;
            if (value - expected).abs() > ROUNDING {
                let error = vre_core::Error::out_of_range("correlation", value, words);
                return Err(error.at_index(index).into());
            }
        }
        let mut eigen =
            DMatrix::from_row_slice(step_count, step_count, correlation).symmetric_eigen();
        let least = eigen.eigenvalues.min();
        if least < -ROUNDING * step_count as f64 {
            check::non_negative("the least eigenvalue of correlation", least)?;
        }
        eigen
            .eigenvalues
            .apply(|value| *value = value.max(0.0).sqrt());
        Ok(Self {
            correlation: correlation.to_vec(),
            root: eigen.recompose(),
        })
    }

    /// The correlation exp(−|i − j| / `range_steps`) between steps *i* and *j*.
    ///
    /// # Errors
    ///
    /// Fails unless there are 1 to 2,048 steps and the range is above 0.
    pub fn exponential(step_count: usize, range_steps: f64) -> Result<Self> {
        validate::count("step_count", step_count, 1, MAX_STEPS)?;
        check::positive("range_steps", range_steps)?;
        let decay = |i: usize, j| (-(i.abs_diff(j) as f64) / range_steps).exp();
        let matrix = DMatrix::from_fn(step_count, step_count, decay);
        Self::from_correlation(matrix.as_slice(), step_count)
    }

    /// The correlation matrix, row after row.
    pub fn correlation(&self) -> &[f64] {
        &self.correlation
    }
}

impl ScenarioGenerator for GaussianCopula {
    fn step_count(&self) -> usize {
        self.root.nrows()
    }

    fn level_paths(&self, count: usize, seed: Seed) -> Result<Vec<Vec<Probability>>> {
        validate::count("count", count, 1, MAX_SCENARIOS)?;
        validate::size("scenarios times steps", count, self.step_count())?;
        let level = |&z: &f64| {
            Probability::saturating(normal::cdf(z).clamp(f64::EPSILON, 1.0 - f64::EPSILON))
        };
        let path = |index: usize| {
            let mut rng = seed.child(index as u64).rng();
            let shocks = DVector::from_fn(self.step_count(), |_, _| {
                rng.sample::<f64, _>(StandardNormal)
            });
            (&self.root * shocks).iter().map(level).collect()
        };
        Ok((0..count).into_par_iter().map(path).collect())
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::{GaussianCopula, Result, ScenarioGenerator};
    use crate::storage::{Version, store_as};

    #[derive(serde::Serialize, serde::Deserialize)]
    struct Stored {
        format_version: Version,
        step_count: usize,
        correlation: Vec<f64>,
    }

    store_as!(GaussianCopula, Stored);

    impl Stored {
        fn of(model: &GaussianCopula) -> Self {
            Self {
                format_version: Version,
                step_count: model.step_count(),
                correlation: model.correlation.clone(),
            }
        }

        fn load(self) -> Result<GaussianCopula> {
            GaussianCopula::from_correlation(&self.correlation, self.step_count)
        }
    }
}
