//! The crate's error.

use vre_core::Timestamp;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a model could not be fitted, updated or used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is empty, missing, out of range or of the wrong length.
    #[error(transparent)]
    Input(#[from] vre_core::Error),

    /// There is too little history for what was asked.
    #[error("{purpose} needs at least {needed} cases, but has {found}")]
    TooFewCases {
        /// What the cases were for.
        purpose: &'static str,
        /// The least number that would do.
        needed: usize,
        /// The number given.
        found: usize,
    },

    /// An online model was given a case that is not later than the one before.
    #[error("the case at index {index} is from {time}, which is not after {previous}")]
    OutOfOrder {
        /// The case's position in the call.
        index: usize,
        /// Its time.
        time: Timestamp,
        /// The latest time seen before it.
        previous: Timestamp,
    },

    /// One of the sites of a simulation was refused.
    #[error("site {index}: {cause}")]
    Site {
        /// The site's position in the call.
        index: usize,
        /// What is wrong with it.
        cause: vre_core::Error,
    },

    /// A numerical method gave no answer.
    #[error("{method} failed: {cause}")]
    Numerical {
        /// The method's name.
        method: &'static str,
        /// What it reported.
        cause: String,
    },

    /// A score could not be computed.
    #[error(transparent)]
    Score(#[from] prob_scores::Error),
}

/// Lets the error pass through the model traits of `vre-core`.
impl From<Error> for vre_core::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(cause) => cause,
            other => Self::model(other),
        }
    }
}
