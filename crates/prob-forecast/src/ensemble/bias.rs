//! Bias correction by lead time and hour of the day.

use vre_core::{ConditionalModel, Features, Sample, Step, Timestamp, check, stats};

use crate::{AdditiveModel, AdditiveModelParams, Result, Term};

/// The features that come before the members: lead time and hour of the day.
const TIMING_COUNT: usize = 2;

/// The members of an ensemble for one place, issue time and lead time.
#[derive(Clone, Debug, PartialEq)]
pub struct EnsembleForecast {
    features: Vec<f64>,
}

impl EnsembleForecast {
    /// A forecast for `lead_hours` after `issue_time`.
    ///
    /// # Errors
    ///
    /// Fails on a negative lead time, without members, and on a value that is not finite.
    pub fn new(issue_time: Timestamp, lead_hours: f64, members: &[f64]) -> Result<Self> {
        check::non_negative("lead_hours", lead_hours)?;
        check::data("members", members)?;
        let issue_hour = issue_time.as_second().rem_euclid(Step::DAY.seconds()) as f64 / 3600.0;
        let timing = [lead_hours, (issue_hour + lead_hours) % 24.0];
        Ok(Self {
            features: [&timing, members].concat(),
        })
    }

    /// The lead time in hours.
    pub fn lead_hours(&self) -> f64 {
        self.features[0]
    }

    /// The hour of the day, in UTC, that the forecast is for.
    pub fn hour_of_day(&self) -> f64 {
        self.features[1]
    }

    /// The members, in the order given.
    pub fn members(&self) -> &[f64] {
        &self.features[TIMING_COUNT..]
    }

    /// The lead time, the hour of the day and then the members: a case for
    /// [`BiasCorrection`] as a [`ConditionalModel`].
    pub fn features(&self) -> &[f64] {
        &self.features
    }
}

/// The settings of a [`BiasCorrection`].
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct BiasCorrectionParams {
    basis_count: usize,
    smoothing: Option<f64>,
    lower_bound: Option<f64>,
}

impl Default for BiasCorrectionParams {
    fn default() -> Self {
        Self::new()
    }
}

impl BiasCorrectionParams {
    /// The paper's 20 splines a term, smoothing by GCV, and no bound.
    pub const fn new() -> Self {
        Self {
            basis_count: 20,
            smoothing: None,
            lower_bound: None,
        }
    }

    /// The number of splines in each of the two terms.
    pub const fn with_basis_count(mut self, basis_count: usize) -> Self {
        self.basis_count = basis_count;
        self
    }

    /// Fixes the weight of both penalties, as [`Term::with_smoothing`] does.
    pub const fn with_smoothing(mut self, smoothing: f64) -> Self {
        self.smoothing = Some(smoothing);
        self
    }

    /// Keeps corrected members at or above this: 0 for wind speed and irradiance.
    pub const fn with_lower_bound(mut self, lower_bound: f64) -> Self {
        self.lower_bound = Some(lower_bound);
        self
    }

    /// Fits the bias of past forecasts, given what was observed for each.
    ///
    /// # Errors
    ///
    /// Fails without forecasts, unless all have as many members and one finite
    /// observation, and on a setting outside its range.
    pub fn fit(&self, forecasts: &[EnsembleForecast], observed: &[f64]) -> Result<BiasCorrection> {
        check::length("observed", observed.len(), forecasts.len())?;
        check::data("observed", observed)?;
        let member_count = forecasts[0].members().len();
        let (mut timing, mut excesses) = (Vec::new(), Vec::new());
        for (forecast, observed) in forecasts.iter().zip(observed) {
            check::length("members", forecast.members().len(), member_count)?;
            timing.extend_from_slice(&forecast.features[..TIMING_COUNT]);
            excesses.push(stats::median(forecast.members())? - observed);
        }
        let terms = [Term::smooth(0), Term::cyclic(1, 24.0)].map(|term| {
            let term = term.with_basis_count(self.basis_count);
            self.smoothing.into_iter().fold(term, Term::with_smoothing)
        });
        let timing = Features::from_flat(timing, TIMING_COUNT)?;
        let leads = || forecasts.iter().map(EnsembleForecast::lead_hours);
        let correction = BiasCorrection {
            bias: AdditiveModelParams::new(terms).fit(&timing, &excesses)?,
            lead_range_hours: [
                leads().fold(f64::MAX, f64::min),
                leads().fold(0.0, f64::max),
            ],
            member_count,
            lower_bound: self.lower_bound,
        };
        correction.checked()
    }
}

/// Removes an ensemble's bias, fitted by [`BiasCorrectionParams`].
///
/// The bias is the expected value of the members' median minus the
/// observation, modelled as β₀ + f₁(lead time) + f₂(hour of the day), and is
/// subtracted from every member (Rasku et al., equations 1 and
/// 2). f₂ wraps round at midnight. Outside the lead times seen in training, f₁
/// keeps its value at the nearest one. The spread is left as it is.
///
/// A weather model's bias changes with its version and with the season, so in
/// operation refit on recent forecasts.
///
/// As a [`ConditionalModel`] it takes [`EnsembleForecast::features`] and
/// predicts the corrected ensemble.
#[derive(Clone, Debug, PartialEq)]
pub struct BiasCorrection {
    bias: AdditiveModel,
    lead_range_hours: [f64; 2],
    member_count: usize,
    lower_bound: Option<f64>,
}

impl BiasCorrection {
    /// By how much a forecast for this hour of the day, in UTC, is expected to be too high.
    ///
    /// # Errors
    ///
    /// Fails on a negative lead time, and on a value that is not finite.
    pub fn bias(&self, lead_hours: f64, hour_of_day: f64) -> Result<f64> {
        let [first, last] = self.lead_range_hours;
        let lead_hours = check::non_negative("lead_hours", lead_hours)?.clamp(first, last);
        self.bias
            .predict_mean(&[lead_hours, check::finite("hour_of_day", hour_of_day)?])
    }

    /// The corrected members, in their order. There may be any number of them.
    ///
    /// # Errors
    ///
    /// Fails if a corrected member overflows.
    pub fn correct(&self, forecast: &EnsembleForecast) -> Result<Vec<f64>> {
        self.correct_case(&forecast.features)
    }

    fn correct_case(&self, features: &[f64]) -> Result<Vec<f64>> {
        let bias = self.bias(features[0], features[1])?;
        let lower_bound = self.lower_bound.unwrap_or(f64::NEG_INFINITY);
        let members = features[TIMING_COUNT..].iter();
        let corrected: Vec<f64> = members.map(|raw| (raw - bias).max(lower_bound)).collect();
        check::data("corrected members", &corrected)?;
        Ok(corrected)
    }

    fn checked(self) -> Result<Self> {
        check::length(
            "the features of the bias",
            self.bias.feature_count(),
            TIMING_COUNT,
        )?;
        check::ascending("lead_range_hours", &self.lead_range_hours)?;
        crate::validate::count("member_count", self.member_count, 1, u32::MAX as usize / 2)?;
        check::finite("lower_bound", self.lower_bound.unwrap_or(0.0))?;
        Ok(self)
    }
}

impl ConditionalModel for BiasCorrection {
    type Distribution = Sample;

    fn feature_count(&self) -> usize {
        TIMING_COUNT + self.member_count
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<Sample> {
        self.check_features(features)?;
        Sample::new(&self.correct_case(features)?)
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::{AdditiveModel, BiasCorrection, Result};
    use crate::storage::{Version, store_as};

    #[derive(serde::Serialize, serde::Deserialize)]
    struct Stored {
        format_version: Version,
        bias: AdditiveModel,
        lead_range_hours: [f64; 2],
        member_count: usize,
        lower_bound: Option<f64>,
    }

    store_as!(BiasCorrection, Stored);

    impl Stored {
        fn of(model: &BiasCorrection) -> Self {
            Self {
                format_version: Version,
                bias: model.bias.clone(),
                lead_range_hours: model.lead_range_hours,
                member_count: model.member_count,
                lower_bound: model.lower_bound,
            }
        }

        fn load(self) -> Result<BiasCorrection> {
            let model = BiasCorrection {
                bias: self.bias,
                lead_range_hours: self.lead_range_hours,
                member_count: self.member_count,
                lower_bound: self.lower_bound,
            };
            model.checked()
        }
    }
}
