//! The crate's error.

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a score could not be computed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is empty, missing, out of range or of the wrong length.
    #[error(transparent)]
    Input(#[from] vre_core::Error),
    /// One case of a batch could not be scored.
    #[error("case {index}: {cause}")]
    Case {
        /// The case, from 0.
        index: usize,
        /// What is wrong with it. An index in here counts within the case.
        cause: Box<Error>,
    },
    /// A distribution function gave NaN or a value outside 0 to 1.
    #[error("the forecast's distribution function is {value} at {x}, but must be from 0 to 1")]
    BadDistribution {
        /// Where it was evaluated.
        x: f64,
        /// What it gave.
        value: f64,
    },
    /// Quadrature did not reach its tolerance.
    #[error("the score does not converge near {x}: the forecast is too heavy-tailed or too rough")]
    NotConverged {
        /// Where the integration stopped.
        x: f64,
    },
    /// The input is finite, but so large that the result is not.
    #[error("the values are too large to score: the result overflows")]
    Overflow,
}

impl Error {
    /// Says which case of a batch this error belongs to.
    pub(crate) fn in_case(self, index: usize) -> Self {
        Self::Case {
            index,
            cause: Box::new(self),
        }
    }
}
