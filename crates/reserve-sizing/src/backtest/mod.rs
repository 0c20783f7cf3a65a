//! Sizing day by day from what was known, and scoring against what happened.

mod convolved;
mod day;
mod online;
mod outcome;
mod source;
mod static_rule;

use rayon::prelude::*;
use vre_core::{PredictiveDistribution, Probability, Progress, Series, Timestamp, check};

pub use convolved::Convolved;
pub use day::Day;
pub use online::Online;
pub use outcome::{DirectionSummary, Outcome, Sizes, Summary};
pub use source::Source;
pub use static_rule::StaticRule;

use crate::{Error, Need, Reliability, Result};
use day::Schedule;

/// CRPS is integrated over this many quantile scores, whatever the
/// distribution's size. That is within about 0.1 % of the exact mean.
const CRPS_LEVELS: usize = 200;

/// A way to predict a day's imbalances. [`StaticRule`], [`Convolved`] and
/// [`Online`] are three; the last two take any model.
pub trait Method {
    /// The kind of distribution it predicts.
    type Distribution: PredictiveDistribution + Sync;

    /// The imbalance in MW of surplus for each of the day's periods, or `None`
    /// where it cannot say. Days come in order.
    ///
    /// # Errors
    ///
    /// Whatever stops the method; it stops the backtest too.
    fn predict(&mut self, day: &Day<'_>) -> Result<Vec<Option<Self::Distribution>>>;
}

/// A backtest without look-ahead: UTC day D is sized from its forecasts and
/// from outcomes up to the end of day D−2, the last whole day when reserves
/// are bought on D−1.
///
/// ```
/// use reserve_sizing::{Backtest, Reliability, StaticRule};
/// use vre_core::{Series, Step};
///
/// let noise = (0..24 * 400).map(|hour| 300.0 * f64::from(hour * hour).sin());
/// let imbalance_mw = Series::starting_at("2022-01-01T00:00Z".parse()?, Step::HOUR, noise.collect())?;
/// let outcome = Backtest::new("2022-07-01T00:00Z".parse()?, "2023-01-01T00:00Z".parse()?)
///     .with_reliability(Reliability::new(0.9)?)
///     .run(StaticRule::new(), &imbalance_mw)?;
/// assert!((outcome.summary()?.coverage - 0.9).abs() < 0.02);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Backtest {
    from: Timestamp,
    to: Timestamp,
    reliability: Reliability,
    delay_days: usize,
}

impl Backtest {
    /// Sizes the periods that start from `from` up to, but not at, `to`.
    pub fn new(from: Timestamp, to: Timestamp) -> Self {
        Self {
            from,
            to,
            reliability: Reliability::default(),
            delay_days: 2,
        }
    }

    /// Sets the reliability level (97 %).
    #[must_use]
    pub const fn with_reliability(self, reliability: Reliability) -> Self {
        Self {
            reliability,
            ..self
        }
    }

    /// Lets day D use outcomes up to the end of day D − `delay_days` (2).
    /// Features and capacities that use measurements must be as old.
    #[must_use]
    pub const fn with_delay_days(self, delay_days: usize) -> Self {
        Self { delay_days, ..self }
    }

    /// Sizes and scores every day. `imbalance_mw` is the whole history, of
    /// which the part before the backtest is for learning.
    ///
    /// # Errors
    ///
    /// If no period lies in the window, no outcome is known for its first day,
    /// the delay is not from 1 to 365 days, or the method fails.
    pub fn run(&self, method: impl Method, imbalance_mw: &Series) -> Result<Outcome> {
        self.run_with_progress(method, imbalance_mw, |_| {})
    }

    /// [`Self::run`], with a call after each day.
    ///
    /// # Errors
    ///
    /// As [`Self::run`].
    pub fn run_with_progress(
        &self,
        mut method: impl Method,
        imbalance_mw: &Series,
        progress: impl Fn(Progress) + Sync,
    ) -> Result<Outcome> {
        check::within("delay_days", self.delay_days as f64, 1.0, 365.0)?;
        let axis = imbalance_mw.axis();
        let window = axis.range(self.from, self.to);
        if window.is_empty() {
            let problem = format!(
                "no period starts from {} to {}; the history runs from {} to {}",
                self.from,
                self.to,
                axis.start(),
                axis.end()
            );
            return Err(vre_core::Error::time("from", problem).into());
        }
        let schedule = Schedule {
            axis,
            delay_days: self.delay_days,
            reliability: self.reliability,
        };
        let days = schedule.days(window.clone(), imbalance_mw.values());
        if days[0].known_imbalance_mw().iter().all(|mw| mw.is_nan()) {
            return Err(Error::NoHistory {
                day: days[0].start(),
                known_until: days[0].known_until(),
            });
        }
        let mut sized = Vec::with_capacity(window.len());
        for (index, day) in days.iter().enumerate() {
            let predictions = method.predict(day)?;
            check::length(
                "the method's predictions",
                predictions.len(),
                day.periods().len(),
            )?;
            let periods = predictions
                .par_iter()
                .zip(&imbalance_mw.values()[day.periods()]);
            let scored = periods.map(|(prediction, &observed)| {
                prediction
                    .as_ref()
                    .map(|prediction| self.score(prediction, observed))
                    .transpose()
            });
            sized.extend(scored.collect::<Result<Vec<_>>>()?);
            progress(Progress::new(index + 1, days.len()));
        }
        Outcome::new(
            imbalance_mw.window(self.from, self.to),
            &sized,
            self.reliability,
        )
    }

    /// The need, and the CRPS if the outcome is known.
    fn score(
        &self,
        imbalance_mw: &impl PredictiveDistribution,
        observed_mw: f64,
    ) -> Result<(Need, f64)> {
        let need = Need::of(imbalance_mw, self.reliability)?;
        if observed_mw.is_nan() {
            return Ok((need, f64::NAN));
        }
        let mut sum = 0.0;
        for step in 0..CRPS_LEVELS {
            let level = Probability::saturating((step as f64 + 0.5) / CRPS_LEVELS as f64);
            sum += prob_scores::quantile_score(imbalance_mw.quantile(level), observed_mw, level)?;
        }
        Ok((need, 2.0 * sum / CRPS_LEVELS as f64))
    }
}
