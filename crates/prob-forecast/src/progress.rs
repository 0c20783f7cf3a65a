//! Progress reports from parallel work.

use std::sync::atomic::{AtomicUsize, Ordering};

use vre_core::Progress;

/// A function to call, from any thread, each time one of `total` units is finished.
pub(crate) fn ticker(total: usize, report: impl Fn(Progress) + Sync) -> impl Fn() + Sync {
    let done = AtomicUsize::new(0);
    move || {
        report(Progress::new(
            done.fetch_add(1, Ordering::Relaxed) + 1,
            total,
        ))
    }
}
