//! The crate's error.

use std::fmt;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an argument was refused. The sibling crates wrap it in their own error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// At least one value is needed.
    #[error("`{argument}` is empty")]
    Empty {
        /// The argument's name.
        argument: &'static str,
    },
    /// An argument does not have the length that the others imply.
    #[error("`{argument}` has {actual} values where {expected} are needed")]
    LengthMismatch {
        /// The argument's name.
        argument: &'static str,
        /// The length needed.
        expected: usize,
        /// The length given.
        actual: usize,
    },
    /// A value is missing (NaN) or infinite.
    #[error("`{argument}`{} is {value}, but must be a finite number", At(*index))]
    NotFinite {
        /// The argument's name.
        argument: &'static str,
        /// The position, if the argument is a slice.
        index: Option<usize>,
        /// The value given.
        value: f64,
    },
    /// A value lies outside what the argument allows.
    #[error("`{argument}`{} is {value}, but must be {expected}", At(*index))]
    OutOfRange {
        /// The argument's name.
        argument: &'static str,
        /// The position, if the argument is a slice.
        index: Option<usize>,
        /// The value given.
        value: f64,
        /// What is allowed, in words.
        expected: String,
    },
    /// Values that must rise do not, as with crossing quantiles.
    #[error("`{argument}` must rise, but {value} at index {index} follows {previous}")]
    NotAscending {
        /// The argument's name.
        argument: &'static str,
        /// The first position out of order.
        index: usize,
        /// The value there.
        value: f64,
        /// The value before it.
        previous: f64,
    },
    /// A cell of a feature table is missing or infinite.
    #[error("the feature in row {row}, column {column} is {value}, but must be a finite number")]
    BadFeature {
        /// The case, from 0.
        row: usize,
        /// The feature, from 0.
        column: usize,
        /// The value given.
        value: f64,
    },
    /// Times or steps do not fit together.
    #[error("`{argument}`: {problem}")]
    Time {
        /// The argument's name.
        argument: &'static str,
        /// What does not fit, in words.
        problem: String,
    },
    /// A stored value has a format version that this release cannot read.
    #[error("the stored {what} has format version {found}; this release reads 1 to {newest}")]
    FormatVersion {
        /// The kind of stored value.
        what: &'static str,
        /// Its version.
        found: u32,
        /// The newest version that this release reads.
        newest: u32,
    },
    /// A [`ConditionalModel`](crate::ConditionalModel) failed for a reason of its own.
    #[error(transparent)]
    Model(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Wraps a model's own error or message.
    pub fn model(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Model(cause.into())
    }

    /// An [`Error::OutOfRange`] for a single value. `expected` completes "must be ...".
    pub fn out_of_range(argument: &'static str, value: f64, expected: impl Into<String>) -> Self {
        Self::OutOfRange {
            argument,
            index: None,
            value,
            expected: expected.into(),
        }
    }

    /// An [`Error::Time`].
    pub fn time(argument: &'static str, problem: impl Into<String>) -> Self {
        Self::Time {
            argument,
            problem: problem.into(),
        }
    }

    /// Says where in a slice the refused value stands. Only
    /// [`Error::NotFinite`] and [`Error::OutOfRange`] change.
    #[must_use]
    pub fn at_index(mut self, position: usize) -> Self {
        if let Self::NotFinite { index, .. } | Self::OutOfRange { index, .. } = &mut self {
            *index = Some(position);
        }
        self
    }
}

struct At(Option<usize>);

impl fmt::Display for At {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .map_or(Ok(()), |index| write!(f, " at index {index}"))
    }
}
