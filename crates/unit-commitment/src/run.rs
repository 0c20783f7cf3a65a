//! A rolling run.

use vre_core::{Progress, TimeAxis, Timestamp};

use crate::window::{Inputs, Window};
use crate::{Forecaster, Result, Schedule, Scheduler, SeriesSet, Totals};

/// A rolling run so far: its scheduler and everything realised.
///
/// Storage levels, loads and the starts and stops that still bind pass from
/// each window to the next.
///
/// With the `serde` feature a run is its own checkpoint, with `format_version: 1`.
/// Given the same data, a run that is saved between two windows and resumed
/// equals an unbroken one bit for bit, provided the format keeps floats exact
/// (`serde_json` needs its `float_roundtrip` feature for that).
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(
        try_from = "crate::stored::StoredRun",
        into = "crate::stored::StoredRun"
    )
)]
pub struct Run {
    pub(crate) scheduler: Scheduler,
    pub(crate) window_count: usize,
    pub(crate) schedule: Schedule,
}

impl Run {
    /// Solves window after window up to the time `to`.
    ///
    /// If `to` falls inside a window's realised steps, that window realises
    /// only those before it, and the next starts at `to`.
    ///
    /// # Errors
    ///
    /// - If `to` is before [`Self::time`], or not a whole number of steps after it.
    /// - [`Error::Series`](crate::Error::Series) if a series is absent, too
    ///   short, has a gap, or is negative where that is impossible.
    /// - [`Error::Solve`](crate::Error::Solve), with the window, if a solve fails.
    /// - If the forecaster's weights are unusable, or a window would be absurdly large.
    ///
    /// The run then holds every window before the one that failed, and can be
    /// saved or advanced again.
    pub fn advance(
        &mut self,
        actuals: &SeriesSet,
        forecaster: &dyn Forecaster,
        to: Timestamp,
    ) -> Result<()> {
        self.advance_with_progress(actuals, forecaster, to, |_| {})
    }

    /// [`Self::advance`], reporting after each window.
    ///
    /// # Errors
    ///
    /// As [`Self::advance`].
    pub fn advance_with_progress(
        &mut self,
        actuals: &SeriesSet,
        forecaster: &dyn Forecaster,
        to: Timestamp,
        progress: impl Fn(Progress) + Sync,
    ) -> Result<()> {
        let tree = &self.scheduler.params.tree;
        let ahead = TimeAxis::between(self.time(), to, tree.step)?;
        if ahead.end() != to {
            let problem = format!(
                "{to} is not a whole number of steps of {} after {}",
                tree.step,
                self.time()
            );
            return Err(vre_core::Error::time("to", problem).into());
        }
        let inputs = Inputs {
            actuals,
            forecaster,
        };
        let total = ahead.len().div_ceil(tree.realised_steps);
        for done in 0..total {
            let realised =
                ahead.slice(done * tree.realised_steps..(done + 1) * tree.realised_steps);
            let window = Window::solve(
                &self.scheduler,
                inputs,
                &self.schedule,
                realised,
                self.window_count,
            )?;
            window.record(&mut self.schedule)?;
            self.window_count += 1;
            progress(Progress::new(done + 1, total));
        }
        Ok(())
    }

    /// The end of the last realised step, where the next window starts.
    pub fn time(&self) -> Timestamp {
        self.schedule.axis.end()
    }

    /// The number of windows solved.
    pub const fn window_count(&self) -> usize {
        self.window_count
    }

    /// The system and options.
    pub const fn scheduler(&self) -> &Scheduler {
        &self.scheduler
    }

    /// Generation, flows, storage levels and prices in each realised step.
    pub const fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// Costs, emissions and energies over the realised steps.
    pub fn totals(&self) -> Totals {
        Totals::new(&self.scheduler, &self.schedule)
    }
}
