//! The rule that dynamic sizing has to beat.

use std::sync::Arc;

use vre_core::{Sample, Step, check, stats};

use super::{Day, Method};
use crate::Result;

/// The same reserve all day: quantiles of the imbalance over the last year
/// that is known. If under a quarter of that year has data, it reaches back
/// until it has that much.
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
        let known = day.known_imbalance_mw();
        let (mut window, _) = stats::omit_missing(&known[known.len().saturating_sub(length)..]);
        let least = length.div_ceil(4).max(1);
        if window.len() < least {
            window = known
                .iter()
                .rev()
                .copied()
                .filter(|mw| !mw.is_nan())
                .take(least)
                .collect();
        }
        Ok(vec![
            Some(Arc::new(Sample::new(&window)?));
            day.periods().len()
        ])
    }
}
