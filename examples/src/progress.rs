//! Shows how far long work has come.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressFinish, ProgressStyle};
use vre_core::Progress;

use crate::console::tell;
use crate::text::printable;

const TEMPLATE: &str = "{msg} [{bar:30}] {pos}/{len}, {eta} left";
const TIME_BETWEEN_LINES: Duration = Duration::from_secs(5);

/// A callback for the `..._with_progress` functions, which reports on standard error.
///
/// A terminal gets a bar, cleared when the callback is dropped. A log gets a
/// plain line every five seconds, and so none for short work.
///
/// ```
/// use vre_core::Progress;
///
/// let progress = case_studies::progress_bar("Simulating");
/// for run in 1..=100 {
///     progress(Progress::new(run, 100));
/// }
/// ```
pub fn progress_bar(label: &str) -> impl Fn(Progress) + Send + Sync + use<> {
    let label = printable(label);
    let bar = io::stderr().is_terminal().then(|| terminal_bar(&label));
    let tracker = Mutex::new(Tracker::new(Instant::now()));
    move |progress| {
        let mut tracker = tracker.lock().unwrap_or_else(PoisonError::into_inner);
        let Progress { done, total, .. } = tracker.furthest(progress);
        if let Some(bar) = &bar {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        } else if tracker.line_is_due(Instant::now()) {
            tell(&format!("{label}: {done} of {total}"));
        }
    }
}

fn terminal_bar(label: &str) -> indicatif::ProgressBar {
    let style =
        ProgressStyle::with_template(TEMPLATE).unwrap_or_else(|_| ProgressStyle::default_bar());
    indicatif::ProgressBar::no_length()
        .with_style(style.progress_chars("=> "))
        .with_message(label.to_owned())
        .with_finish(ProgressFinish::AndClear)
}

struct Tracker {
    shown: Progress,
    last_line: Instant,
}

impl Tracker {
    fn new(now: Instant) -> Self {
        Self {
            shown: Progress::new(0, 0),
            last_line: now,
        }
    }

    /// Threads report out of order, and the bar should not run backwards.
    fn furthest(&mut self, progress: Progress) -> Progress {
        if progress.total != self.shown.total || progress.done > self.shown.done {
            self.shown = progress;
        }
        self.shown
    }

    fn line_is_due(&mut self, now: Instant) -> bool {
        let due = now.duration_since(self.last_line) >= TIME_BETWEEN_LINES;
        if due {
            self.last_line = now;
        }
        due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn late_reports_do_not_move_the_bar_back() {
        let mut tracker = Tracker::new(Instant::now());
        let reports = [(2, 9), (1, 9), (3, 9), (1, 4)];
        let shown = reports.map(|(done, total)| tracker.furthest(Progress::new(done, total)).done);
        assert_eq!(shown, [2, 2, 3, 1]);
    }

    #[test]
    fn lines_are_five_seconds_apart() {
        let start = Instant::now();
        let mut tracker = Tracker::new(start);
        let due = [1, 5, 9, 10].map(|s| tracker.line_is_due(start + Duration::from_secs(s)));
        assert_eq!(due, [false, true, false, true]);
    }

    #[test]
    fn the_template_is_valid() {
        assert!(ProgressStyle::with_template(TEMPLATE).is_ok());
    }
}
