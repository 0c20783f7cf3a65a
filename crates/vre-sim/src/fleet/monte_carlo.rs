//! Many independent runs, on all cores.

use std::ops::Range;

use rayon::prelude::*;
use vre_core::{Progress, Seed, check};

use super::{FleetSimulator, FleetSummary};
use crate::Result;

/// Enough runs for each thread between two merges that few threads wait for the last one.
const RUNS_A_THREAD: usize = 16;

/// More runs than any machine gets through.
const MOST_RUNS: f64 = 1e12;

/// Numbered runs, spread over all cores.
///
/// Run *i* gets the seed's [child](Seed::child) *i*, and results are taken in the order of the
/// runs, so the outcome is the same for any number of threads. To split a study over machines,
/// give each job its own [`Self::with_first_run`] and merge their summaries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MonteCarlo {
    run_count: usize,
    first_run: u64,
    seed: Seed,
}

impl MonteCarlo {
    /// Runs 0 to `run_count` − 1 under the default seed.
    ///
    /// # Errors
    ///
    /// On no runs, or over 10¹².
    pub fn new(run_count: usize) -> Result<Self> {
        check::within("run_count", run_count as f64, 1.0, MOST_RUNS)?;
        Ok(Self {
            run_count,
            first_run: 0,
            seed: Seed::default(),
        })
    }

    /// Sets the seed of the whole study.
    #[must_use]
    pub const fn with_seed(self, seed: Seed) -> Self {
        Self { seed, ..self }
    }

    /// Numbers the runs from `first_run` on.
    #[must_use]
    pub const fn with_first_run(self, first_run: u64) -> Self {
        Self { first_run, ..self }
    }

    /// Streams every run of a fleet into one summary.
    ///
    /// # Errors
    ///
    /// As [`FleetSimulator::run`].
    pub fn summarise(&self, simulator: &FleetSimulator) -> Result<FleetSummary> {
        self.summarise_with_progress(simulator, |_| {})
    }

    /// [`Self::summarise`], reporting the runs finished.
    ///
    /// # Errors
    ///
    /// As [`FleetSimulator::run`].
    pub fn summarise_with_progress(
        &self,
        simulator: &FleetSimulator,
        progress: impl Fn(Progress) + Sync,
    ) -> Result<FleetSummary> {
        let mut summary = FleetSummary::default();
        let run = |seed| FleetSummary::of(&simulator.run(seed)?);
        self.stream_with_progress(run, |one| summary.merge(&one), progress)?;
        Ok(summary)
    }

    /// What `run` makes of each run's seed, in the order of the runs.
    ///
    /// # Errors
    ///
    /// The error of the first run that fails.
    pub fn map<T: Send, E: Send>(
        &self,
        run: impl Fn(Seed) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        let mut results = Vec::new();
        self.stream(run, |result| {
            results.push(result);
            Ok(())
        })?;
        Ok(results)
    }

    /// Calls `run` with each run's seed on all cores, and hands the results to `take` in the
    /// order of the runs. At most 16 results for each thread are held at a time.
    ///
    /// # Errors
    ///
    /// The first error of `run` or `take`, in the order of the runs.
    pub fn stream<T: Send, E: Send>(
        &self,
        run: impl Fn(Seed) -> Result<T, E> + Sync,
        take: impl FnMut(T) -> Result<(), E>,
    ) -> Result<(), E> {
        self.stream_with_progress(run, take, |_| {})
    }

    /// [`Self::stream`], reporting the runs finished.
    ///
    /// # Errors
    ///
    /// As [`Self::stream`].
    pub fn stream_with_progress<T: Send, E: Send>(
        &self,
        run: impl Fn(Seed) -> Result<T, E> + Sync,
        mut take: impl FnMut(T) -> Result<(), E>,
        progress: impl Fn(Progress) + Sync,
    ) -> Result<(), E> {
        let numbered =
            |index: usize| run(self.seed.child(self.first_run.wrapping_add(index as u64)));
        for batch in self.batches() {
            let results: Vec<_> = batch.clone().into_par_iter().map(numbered).collect();
            results.into_iter().try_for_each(|result| take(result?))?;
            progress(Progress::new(batch.end, self.run_count));
        }
        Ok(())
    }

    fn batches(&self) -> impl Iterator<Item = Range<usize>> {
        let size = RUNS_A_THREAD * rayon::current_num_threads();
        let starts = (0..self.run_count).step_by(size);
        starts.map(move |start| start..self.run_count.min(start.saturating_add(size)))
    }
}
