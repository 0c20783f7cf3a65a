//! Additive models of penalised B-splines.

mod basis;
mod smoothing;
mod term;

use vre_core::{ConditionalModel, Features, Probability, QuantileSet, check, stats};

use crate::{Error, Result, validate};
use basis::Basis;
use smoothing::Equations;
use term::MAX_COEFFICIENTS;
pub use term::Term;

/// The residuals are kept as their least, their 99 percentiles and their greatest.
const RESIDUAL_COUNT: usize = 101;

/// The settings of an [`AdditiveModel`].
///
/// ```
/// use prob_forecast::{AdditiveModelParams, Term};
/// use vre_core::Features;
///
/// let rows: Vec<_> = (0..500).map(|i| [f64::from(i) / 100.0, f64::from(i % 2)]).collect();
/// let outcomes: Vec<_> = rows.iter().map(|[x, group]| x.sin() + 3.0 * group).collect();
/// let model = AdditiveModelParams::new([Term::smooth(0), Term::factor(1)])
///     .fit(&Features::from_rows(&rows)?, &outcomes)?;
/// assert!((model.predict_mean(&[2.0, 1.0])? - (2_f64.sin() + 3.0)).abs() < 1e-3);
/// # Ok::<(), prob_forecast::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct AdditiveModelParams {
    terms: Vec<Term>,
    gcv_inflation: f64,
}

impl AdditiveModelParams {
    /// An intercept and these terms, with at most 1,000 coefficients in all.
    pub fn new(terms: impl IntoIterator<Item = Term>) -> Self {
        Self {
            terms: terms.into_iter().collect(),
            gcv_inflation: 1.4,
        }
    }

    /// The factor γ, at least 1, in the score n RSS / (n − γ df)² that chooses
    /// the smoothing. Plain GCV has 1, and tends to overfit; the default is
    /// pyGAM's 1.4. Raise it further when errors are autocorrelated.
    pub const fn with_gcv_inflation(mut self, gcv_inflation: f64) -> Self {
        self.gcv_inflation = gcv_inflation;
        self
    }

    /// Fits the model, choosing each λ that is not fixed from 10⁻³ to 10⁷.
    ///
    /// # Errors
    ///
    /// Fails without rows or terms, unless there is one finite outcome a row,
    /// and on a term whose column does not exist or whose settings are out of range.
    pub fn fit(&self, features: &Features, outcomes: &[f64]) -> Result<AdditiveModel> {
        validate::training_set(features, outcomes)?;
        check::within("gcv_inflation", self.gcv_inflation, 1.0, f64::INFINITY)?;
        let bases = self.bases(features)?;
        let scale = validate::safe_scale(outcomes);
        let mean = outcomes.iter().map(|y| y / scale).sum::<f64>() / outcomes.len() as f64;
        let centred: Vec<f64> = outcomes.iter().map(|y| y / scale - mean).collect();
        let fixed: Vec<Option<f64>> = self.terms.iter().map(|term| term.smoothing).collect();
        let equations = Equations::new(&bases, features, &centred, self.gcv_inflation);
        let solution = equations.solve_by_gcv(&fixed)?;

        let mut coefficients = solution
            .coefficients
            .iter()
            .skip(1)
            .map(|beta| beta * scale);
        let effect = |((column, basis), smoothing): ((usize, Basis), f64)| Effect {
            column,
            coefficients: coefficients.by_ref().take(basis.len()).collect(),
            basis,
            smoothing,
        };
        let mut model = AdditiveModel {
            feature_count: features.column_count(),
            intercept: (mean + solution.coefficients[0]) * scale,
            effects: bases
                .into_iter()
                .zip(solution.smoothing)
                .map(effect)
                .collect(),
            degrees_of_freedom: solution.degrees_of_freedom,
            residuals: Vec::new(),
        };
        let fitted = model.predict_means(features)?;
        let residuals: Vec<f64> = outcomes
            .iter()
            .zip(fitted)
            .map(|(y, fit)| y - fit)
            .collect();
        let level = |i: usize| Probability::saturating(i as f64 / (RESIDUAL_COUNT - 1) as f64);
        model.residuals = stats::quantiles(
            &residuals,
            &(0..RESIDUAL_COUNT).map(level).collect::<Vec<_>>(),
        )?;
        model.residuals.sort_unstable_by(f64::total_cmp);
        model.checked()
    }

    fn bases(&self, features: &Features) -> Result<Vec<(usize, Basis)>> {
        check::not_empty("terms", &self.terms)?;
        let (mut bases, mut size) = (Vec::new(), 0);
        for (index, term) in self.terms.iter().enumerate() {
            let basis = term
                .basis(features)
                .map_err(|error| error.at_index(index))?;
            size += basis.len();
            validate::count("the number of coefficients", size, 1, MAX_COEFFICIENTS)?;
            bases.push((term.column, basis));
        }
        Ok(bases)
    }
}

/// The model E\[y\] = β₀ + Σ fⱼ(xⱼ), fitted by [`AdditiveModelParams`].
///
/// The coefficients minimise the squared error plus λⱼ times the penalty of
/// each [`Term`]. Under the same basis and penalty, the fitted values are
/// those of pyGAM's `LinearGAM`. Its predictive distribution is the mean plus
/// the percentiles of the training residuals, the same for every case.
#[derive(Clone, Debug, PartialEq)]
pub struct AdditiveModel {
    feature_count: usize,
    intercept: f64,
    effects: Vec<Effect>,
    degrees_of_freedom: f64,
    residuals: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Effect {
    column: usize,
    basis: Basis,
    smoothing: f64,
    coefficients: Vec<f64>,
}

impl Effect {
    fn at(&self, value: f64) -> Result<f64> {
        let column = self.column;
        let active = self
            .basis
            .at(value)
            .ok_or(Error::UnseenValue { column, value })?;
        Ok(active.iter().map(|&(k, b)| b * self.coefficients[k]).sum())
    }
}

impl AdditiveModel {
    /// The expected outcome of one case.
    ///
    /// # Errors
    ///
    /// Fails on the wrong number of features, one that is not finite, and a
    /// value of a factor that did not occur in training.
    pub fn predict_mean(&self, features: &[f64]) -> Result<f64> {
        self.check_features(features)?;
        let effects = self
            .effects
            .iter()
            .map(|effect| effect.at(features[effect.column]));
        Ok(check::finite(
            "the predicted mean",
            self.intercept + effects.sum::<Result<f64>>()?,
        )?)
    }

    /// The expected outcome of every row.
    ///
    /// # Errors
    ///
    /// As [`Self::predict_mean`].
    pub fn predict_means(&self, features: &Features) -> Result<Vec<f64>> {
        features.rows().map(|row| self.predict_mean(row)).collect()
    }

    /// The constant β₀.
    pub const fn intercept(&self) -> f64 {
        self.intercept
    }

    /// The function of term number `term` at `value`, for plotting. Each is
    /// shifted so that its coefficients sum to 0.
    ///
    /// # Errors
    ///
    /// Fails if there is no such term, and as [`Self::predict_mean`] on the value.
    pub fn effect(&self, term: usize, value: f64) -> Result<f64> {
        validate::count("term", term, 0, self.effects.len() - 1)?;
        let effect = self.effects[term].at(check::finite("value", value)?)?;
        Ok(check::finite("the effect", effect)?)
    }

    /// The λ of each term, whether fixed or chosen.
    pub fn smoothing(&self) -> impl ExactSizeIterator<Item = f64> {
        self.effects.iter().map(|effect| effect.smoothing)
    }

    /// The effective number of coefficients: the trace of the hat matrix.
    pub const fn degrees_of_freedom(&self) -> f64 {
        self.degrees_of_freedom
    }

    fn checked(self) -> Result<Self> {
        check::finite("intercept", self.intercept)?;
        check::non_negative("degrees_of_freedom", self.degrees_of_freedom)?;
        check::length("residuals", self.residuals.len(), RESIDUAL_COUNT)?;
        check::ascending("residuals", &self.residuals)?;
        check::not_empty("terms", &self.effects)?;
        for effect in &self.effects {
            validate::column("the column of a term", effect.column, self.feature_count)?;
            effect.basis.check()?;
            check::non_negative("smoothing", effect.smoothing)?;
            check::length(
                "coefficients",
                effect.coefficients.len(),
                effect.basis.len(),
            )?;
            check::data("coefficients", &effect.coefficients)?;
        }
        Ok(self)
    }
}

impl ConditionalModel for AdditiveModel {
    type Distribution = QuantileSet;

    fn feature_count(&self) -> usize {
        self.feature_count
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<QuantileSet> {
        let mean = self.predict_mean(features)?;
        let values: Vec<f64> = self
            .residuals
            .iter()
            .map(|residual| mean + residual)
            .collect();
        let last = RESIDUAL_COUNT - 1;
        QuantileSet::new(&Probability::evenly_spaced(last - 1), &values[1..last])?
            .with_bounds(values[0], values[last])
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::{AdditiveModel, Effect, Result};
    use crate::storage::{Version, store_as};

    #[derive(serde::Serialize, serde::Deserialize)]
    struct Stored {
        format_version: Version,
        feature_count: usize,
        intercept: f64,
        terms: Vec<Effect>,
        degrees_of_freedom: f64,
        residual_percentiles: Vec<f64>,
    }

    store_as!(AdditiveModel, Stored);

    impl Stored {
        fn of(model: &AdditiveModel) -> Self {
            Self {
                format_version: Version,
                feature_count: model.feature_count,
                intercept: model.intercept,
                terms: model.effects.clone(),
                degrees_of_freedom: model.degrees_of_freedom,
                residual_percentiles: model.residuals.clone(),
            }
        }

        fn load(self) -> Result<AdditiveModel> {
            let model = AdditiveModel {
                feature_count: self.feature_count,
                intercept: self.intercept,
                effects: self.terms,
                degrees_of_freedom: self.degrees_of_freedom,
                residuals: self.residual_percentiles,
            };
            model.checked()
        }
    }
}
