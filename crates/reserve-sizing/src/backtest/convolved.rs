//! A fitted model for each source, and their errors convolved.

use rayon::prelude::*;
use vre_core::jiff::tz::Offset;
use vre_core::{Cases, ConditionalModel, Gridded, Sample, Timestamp, check};

use super::{Day, Method, Source};
use crate::{Convolution, Result};

/// Fits a model to each source's past errors and convolves their predictions,
/// as if the sources were independent (Pesonen 2024, chapter 4).
///
/// The models are fitted on all that is known on the first day, and again on
/// every 1 January. A source whose history has doubled is fitted again at once. Any [`ConditionalModel`] will do; the [crate page](crate)
/// plugs in one of its own.
pub struct Convolved<M, F> {
    sources: Vec<Source>,
    fit: F,
    convolution: Convolution,
    refit_days: Option<usize>,
    /// Each source's model and the number of errors known when it was fitted;
    /// `None` until there is one to learn from.
    models: Vec<Option<(M, usize)>>,
    fitted_on: Option<Timestamp>,
}

impl<M, F> Convolved<M, F>
where
    M: ConditionalModel + Sync,
    F: FnMut(&Source, &Cases) -> vre_core::Result<M>,
{
    /// `fit` makes a source's model of its per-unit error from at least one case.
    pub fn new(sources: Vec<Source>, fit: F) -> Self {
        let models = sources.iter().map(|_| None).collect();
        Self {
            sources,
            fit,
            convolution: Convolution::new(),
            refit_days: None,
            models,
            fitted_on: None,
        }
    }

    /// Fits again after this many days, and not by the calendar.
    #[must_use]
    pub fn with_refit_days(self, days: usize) -> Self {
        Self {
            refit_days: Some(days),
            ..self
        }
    }

    /// Sets the convolution's tolerance.
    #[must_use]
    pub fn with_convolution(self, convolution: Convolution) -> Self {
        Self {
            convolution,
            ..self
        }
    }

    fn refit_if_due(&mut self, day: &Day<'_>) -> Result<()> {
        let year = |time| Offset::UTC.to_datetime(time).year();
        let due = match (self.fitted_on, self.refit_days) {
            (None, _) => true,
            (Some(last), None) => year(last) != year(day.start()),
            (Some(last), Some(days)) => {
                day.start().duration_since(last).as_hours() as f64 >= 24.0 * days as f64
            }
        };
        for (source, model) in self.sources.iter().zip(&mut self.models) {
            source.check_axis(day)?;
            let error_count = source.error_count(day.known_count());
            if due
                || model
                    .as_ref()
                    .is_none_or(|(_, then)| error_count >= 2 * then)
            {
                let cases = source.cases(0..day.known_count())?;
                if !cases.outcomes().is_empty() {
                    let fitted =
                        (self.fit)(source, &cases).map_err(|cause| source.failed(day, cause))?;
                    *model = Some((fitted, error_count));
                }
            }
        }
        if due {
            self.fitted_on = Some(day.start());
        }
        Ok(())
    }
}

impl<M, F> Method for Convolved<M, F>
where
    M: ConditionalModel + Sync,
    F: FnMut(&Source, &Cases) -> vre_core::Result<M>,
{
    type Distribution = Gridded;

    fn predict(&mut self, day: &Day<'_>) -> Result<Vec<Option<Gridded>>> {
        check::not_empty("sources", &self.sources)?;
        self.refit_if_due(day)?;
        let Self {
            sources,
            models,
            convolution,
            ..
        } = &*self;
        let imbalance = |period: usize| {
            let mut errors_mw = Vec::new();
            for (source, model) in sources
                .iter()
                .zip(models)
                .filter(|(source, _)| !source.is_absent(period))
            {
                let Some((model, _)) = model else {
                    return Ok(None);
                };
                let Some(error_mw) = source.predict(model, day, period)? else {
                    return Ok(None);
                };
                errors_mw.push(error_mw);
            }
            if errors_mw.is_empty() {
                return convolution.sum(&[Sample::point(0.0)?]).map(Some);
            }
            convolution
                .sum_to(&errors_mw, day.reliability().least_risk())
                .map(Some)
        };
        day.periods().into_par_iter().map(imbalance).collect()
    }
}

impl<M, F> std::fmt::Debug for Convolved<M, F> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let names: Vec<&str> = self.sources.iter().map(Source::name).collect();
        f.debug_struct("Convolved")
            .field("sources", &names)
            .field("fitted_on", &self.fitted_on)
            .finish_non_exhaustive()
    }
}
