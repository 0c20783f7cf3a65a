//! Chooses settings by cross-validated CRPS.

use std::ops::Range;

use vre_core::{ConditionalModel, Features, Progress, check};

use crate::{Error, Result, validate};

/// Cases predicted at once, which limits the memory that their distributions take.
const BATCH: usize = 2048;

/// A grid search by cross-validated CRPS (Lindberg et al., section 2.2.1).
///
/// The rows, in time order, are cut into consecutive blocks. Each block is
/// predicted by a model fitted on the others. Shuffled folds would put a row's
/// neighbours, which share its error, among the training rows and so favour
/// settings that overfit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct GridSearch {
    fold_count: usize,
    gap: usize,
    past_only: bool,
}

/// What a [`GridSearch`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SearchResult<P> {
    /// The candidate with the least CRPS; the first of them in a tie.
    pub best: P,
    /// Its position among the candidates.
    pub best_index: usize,
    /// The mean CRPS of each candidate over all rows held out.
    pub mean_crps: Vec<f64>,
}

impl Default for GridSearch {
    fn default() -> Self {
        Self::new()
    }
}

impl GridSearch {
    /// Ten folds, as in the paper, and no gap.
    pub const fn new() -> Self {
        Self {
            fold_count: 10,
            gap: 0,
            past_only: false,
        }
    }

    /// The number of blocks, from 2 to the number of rows.
    pub const fn with_fold_count(mut self, fold_count: usize) -> Self {
        self.fold_count = fold_count;
        self
    }

    /// Also keeps this many rows on each side of a block out of training.
    pub const fn with_gap(mut self, rows: usize) -> Self {
        self.gap = rows;
        self
    }

    /// Fits on earlier rows only, as in operation. The first block is then never scored.
    pub const fn with_past_only(mut self, past_only: bool) -> Self {
        self.past_only = past_only;
        self
    }

    /// Scores every candidate. `fit` makes a model from a candidate and training rows.
    ///
    /// # Errors
    ///
    /// Fails without candidates, unless there is one finite outcome a row, if
    /// a fold would have no rows to score or to fit on, and with
    /// [`Error::Candidate`] if a fit or prediction fails.
    pub fn run<P: Clone, M: ConditionalModel, E: Into<Error>>(
        &self,
        candidates: &[P],
        features: &Features,
        outcomes: &[f64],
        fit: impl Fn(&P, &Features, &[f64]) -> Result<M, E> + Sync,
    ) -> Result<SearchResult<P>> {
        self.run_with_progress(candidates, features, outcomes, fit, |_| {})
    }

    /// [`Self::run`], reporting each finished fit.
    ///
    /// # Errors
    ///
    /// As [`Self::run`].
    pub fn run_with_progress<P: Clone, M: ConditionalModel, E: Into<Error>>(
        &self,
        candidates: &[P],
        features: &Features,
        outcomes: &[f64],
        fit: impl Fn(&P, &Features, &[f64]) -> Result<M, E> + Sync,
        progress: impl Fn(Progress) + Sync,
    ) -> Result<SearchResult<P>> {
        check::not_empty("candidates", candidates)?;
        validate::training_set(features, outcomes)?;
        check::at_least("fold_count", self.fold_count, 2)?;
        check::at_least("the number of rows", outcomes.len(), self.fold_count)?;
        let folds = usize::from(self.past_only)..self.fold_count;
        let total = folds.len() * candidates.len();
        let (mut sums, mut scored, mut done) = (vec![0.0; candidates.len()], 0, 0);
        for fold in folds {
            let (block, training_rows) = self.split(fold, outcomes.len())?;
            let known: Vec<f64> = training_rows.iter().map(|&row| outcomes[row]).collect();
            let training = features.select_rows(training_rows)?;
            for (candidate, (params, sum)) in candidates.iter().zip(&mut sums).enumerate() {
                let model = fit(params, &training, &known).map_err(Into::into);
                let score = model.and_then(|model| total_crps(&model, features, outcomes, &block));
                *sum += score.map_err(|cause| Error::Candidate {
                    candidate,
                    fold,
                    cause: Box::new(cause),
                })?;
                done += 1;
                progress(Progress::new(done, total));
            }
            scored += block.len();
        }
        let better = |best: usize, next: usize| if sums[next] < sums[best] { next } else { best };
        let best_index = (1..sums.len()).fold(0, better);
        Ok(SearchResult {
            best: candidates[best_index].clone(),
            best_index,
            mean_crps: sums.iter().map(|sum| sum / scored as f64).collect(),
        })
    }

    /// The block held out, and the rows to fit on.
    fn split(&self, fold: usize, row_count: usize) -> Result<(Range<usize>, Vec<usize>)> {
        let block = fold * row_count / self.fold_count..(fold + 1) * row_count / self.fold_count;
        let mut rows: Vec<usize> = (0..block.start.saturating_sub(self.gap)).collect();
        if !self.past_only {
            rows.extend(block.end.saturating_add(self.gap)..row_count);
        }
        check::at_least("the training rows that the gap leaves", rows.len(), 1)?;
        Ok((block, rows))
    }
}

fn total_crps(
    model: &impl ConditionalModel,
    features: &Features,
    outcomes: &[f64],
    block: &Range<usize>,
) -> Result<f64> {
    let mut total = 0.0;
    for start in block.clone().step_by(BATCH) {
        let rows = start..block.end.min(start + BATCH);
        let forecasts = model.predict_all(&features.select_rows(rows.clone())?)?;
        for (forecast, &outcome) in forecasts.iter().zip(&outcomes[rows]) {
            total += prob_scores::crps(forecast, outcome)?;
        }
    }
    Ok(total)
}
