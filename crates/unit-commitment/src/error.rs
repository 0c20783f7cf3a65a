//! The crate's error.

use vre_core::Timestamp;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a system, a series or a solve was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is empty, out of range or of the wrong length.
    #[error(transparent)]
    Input(#[from] vre_core::Error),
    /// A number that belongs to a named part of the system is out of range.
    #[error("{kind} `{name}`: {cause}")]
    #[non_exhaustive]
    Element {
        /// The kind of part, such as `storage`.
        kind: &'static str,
        /// Its name.
        name: String,
        /// The field, its value and what is allowed.
        cause: vre_core::Error,
    },
    /// Parts do not fit together: a name is unknown or used twice, say.
    #[error("{kind} `{name}`: {problem}")]
    #[non_exhaustive]
    Inconsistent {
        /// The kind of part, such as `line`.
        kind: &'static str,
        /// Its name.
        name: String,
        /// What does not fit, in words.
        problem: String,
    },
    /// A series is absent, too short, or has a gap or an impossible value.
    #[error("{origin} of the series `{series}`, in the window from {window_start}: {cause}")]
    #[non_exhaustive]
    Series {
        /// The series' name.
        series: String,
        /// `actual values`, `forecast` or `climatology`.
        origin: &'static str,
        /// The start of the window that needed it.
        window_start: Timestamp,
        /// What is wrong with it.
        cause: vre_core::Error,
    },
    /// A window has no solution that can be trusted.
    #[error("window {window}, from {start}, was not solved: {cause}")]
    #[non_exhaustive]
    Solve {
        /// The window's number in its run, from 0.
        window: usize,
        /// The window's start.
        start: Timestamp,
        /// What stopped the solver.
        cause: SolveFailure,
    },
    /// [`Solver::Highs`](crate::Solver::Highs) was chosen in a build without it.
    #[error("the HiGHS solver needs the `highs` feature of `unit-commitment`")]
    SolverUnavailable,
    /// A run was handed to the scheduler of another system.
    #[error("the run belongs to another system than the scheduler")]
    OtherSystem,
}

/// What stopped a solver.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveFailure {
    /// The time limit passed before the optimum was proven.
    #[error("the time limit was reached")]
    TimeLimit,
    /// The window is too hard for microlp, whose search cannot be interrupted.
    #[error(
        "its {count} integer variables exceed the limit of {limit} for microlp; \
         relax the commitment, use HiGHS or raise the limit"
    )]
    #[non_exhaustive]
    TooManyIntegers {
        /// The window's integer variables.
        count: usize,
        /// The most that is allowed.
        limit: usize,
    },
    /// The solver gave up, or its answer breaks a constraint. Every window has
    /// a solution, so this points at numbers of wildly different sizes.
    #[error("{0}")]
    Numerical(String),
}
