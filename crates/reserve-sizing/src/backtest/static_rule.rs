//! The rule that dynamic sizing has to beat.

use std::sync::Arc;

use vre_core::{Sample, Step, check, stats};

use super::{Day, Method};
use crate::Result;

/// The same reserve all day: quantiles of the imbalance over the last year
/// that is known. If that year has no data at all, the last year that had.
#[derive(Clone, Debug, PartialEq)]
pub struct StaticRule {
    window_days: usize,
}

impl Default for StaticRule {
    fn default() -> Self {
        Self { window_days: 365 }
    }
}

impl StaticRule {
    /// A window of 365 days.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the window's length, which must be at least a day.
    #[must_use]
    pub const fn with_window_days(self, window_days: usize) -> Self {
        Self { window_days }
    }
}

impl Method for StaticRule {
    type Distribution = Arc<Sample>;

    fn predict(&mut self, day: &Day<'_>) -> Result<Vec<Option<Arc<Sample>>>> {
        let days = check::at_least("window_days", self.window_days, 1)?;
        let length = (days as f64 * Step::DAY.hours() / day.axis().step().hours()).round() as usize;
        let mut known = day.known_imbalance_mw();
        let present = known
            .iter()
            .rposition(|mw| !mw.is_nan())
            .map_or(0, |last| last + 1);
        if known.len() - present >= length {
            known = &known[..present];
        }
        let (window, _) = stats::omit_missing(&known[known.len().saturating_sub(length.max(1))..]);
        Ok(vec![
            Some(Arc::new(Sample::new(&window)?));
            day.periods().len()
        ])
    }
}
