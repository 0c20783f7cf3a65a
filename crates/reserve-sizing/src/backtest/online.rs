//! Models that learn every day, joined by one that calibrates their sum.

use vre_core::{Features, OnlineModel, PredictiveDistribution, Probability, check};

use super::{Day, Method, Source};
use crate::Result;

/// The probability beyond one standard deviation of a normal distribution.
const ONE_SIGMA: Probability = Probability::saturating(0.158_655);

/// An [`OnlineModel`] for each source, and one more for the imbalance.
///
/// The sources' predictions give the sum a centre (the sum of their medians)
/// and a spread below and above it (the root of the sum of their squared
/// distances from the median to the 16 % or 84 % quantile). Those are the three
/// features of the last model, which learns the imbalance itself, and with it
/// whatever dependence the sources have. In `forecast-errors`, `Tracker` and
/// `Calibrator` do the two jobs.
///
/// Before the first day it lives through the whole history with the same
/// delay, so the last model only ever sees true out-of-sample predictions.
#[derive(Clone, Debug)]
pub struct Online<M, C> {
    sources: Vec<(Source, M)>,
    calibrator: C,
    /// The centre and spreads predicted for each period so far.
    issued: Vec<Option<[f64; 3]>>,
    /// How many periods have been learnt from.
    learnt: usize,
}

impl<M: OnlineModel, C: OnlineModel> Online<M, C> {
    /// Takes each source with a model of its per-unit error, and a model of
    /// the imbalance in MW given a centre and two spreads. None should have seen this history.
    pub const fn new(sources: Vec<(Source, M)>, calibrator: C) -> Self {
        Self {
            sources,
            calibrator,
            issued: Vec::new(),
            learnt: 0,
        }
    }

    fn live_through(&mut self, day: &Day<'_>) -> Result<()> {
        self.learn(day)?;
        for period in day.periods() {
            // With nothing learnt, a prediction is only the models' first guess.
            let moments = if self.learnt > 0 {
                self.centre_and_spreads(day, period)?
            } else {
                None
            };
            self.issued.push(moments);
        }
        Ok(())
    }

    fn learn(&mut self, day: &Day<'_>) -> Result<()> {
        let fresh = self.learnt..day.known_count();
        for (source, model) in &mut self.sources {
            let cases = source.cases(fresh.clone())?;
            model
                .observe(cases.times(), cases.features(), cases.outcomes())
                .map_err(|cause| source.failed(day, cause))?;
        }
        let (mut times, mut rows, mut outcomes) = (Vec::new(), Vec::new(), Vec::new());
        for (period, time) in fresh.clone().zip(day.axis().slice(fresh).times()) {
            let outcome = day.known_imbalance_mw()[period];
            if let Some(moments) = self.issued[period].filter(|_| !outcome.is_nan()) {
                times.push(time);
                rows.extend(moments);
                outcomes.push(outcome);
            }
        }
        self.calibrator
            .observe(&times, &Features::from_flat(rows, 3)?, &outcomes)?;
        self.learnt = day.known_count();
        Ok(())
    }

    fn centre_and_spreads(&self, day: &Day<'_>, period: usize) -> Result<Option<[f64; 3]>> {
        let (mut centre, mut below, mut above) = (0.0, 0.0_f64, 0.0_f64);
        for (source, model) in self
            .sources
            .iter()
            .filter(|(source, _)| !source.is_absent(period))
        {
            let Some(error_mw) = source.predict(model, day, period)? else {
                return Ok(None);
            };
            let median = error_mw.quantile(Probability::HALF);
            centre += median;
            below = below.hypot(median - error_mw.quantile(ONE_SIGMA));
            above = above.hypot(error_mw.quantile(ONE_SIGMA.complement()) - median);
        }
        Ok(Some([centre, below, above]))
    }
}

impl<M: OnlineModel, C: OnlineModel<Distribution: Sync>> Method for Online<M, C> {
    type Distribution = C::Distribution;

    fn predict(&mut self, day: &Day<'_>) -> Result<Vec<Option<C::Distribution>>> {
        check::not_empty("sources", &self.sources)?;
        self.sources
            .iter()
            .try_for_each(|(source, _)| source.check_axis(day))?;
        if day.periods().start < self.issued.len() {
            return Err(vre_core::Error::time(
                "day",
                format!("{} has been sized already", day.start()),
            )
            .into());
        }
        for earlier in day.earlier_days(self.issued.len()) {
            self.live_through(&earlier)?;
        }
        self.live_through(day)?;
        let predictions = self.issued[day.periods()].iter().map(|moments| {
            moments
                .map(|moments| self.calibrator.predict(&moments))
                .transpose()
        });
        Ok(predictions.collect::<vre_core::Result<_>>()?)
    }
}
