//! What long work tells its caller.

/// How far a long computation has come.
///
/// Functions named `..._with_progress` pass it to a callback, possibly from
/// several threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Units of work finished.
    pub done: usize,
    /// Units of work in all.
    pub total: usize,
}

impl Progress {
    /// `done` units out of `total`.
    pub const fn new(done: usize, total: usize) -> Self {
        Self { done, total }
    }
}
