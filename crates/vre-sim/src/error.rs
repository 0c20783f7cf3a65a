//! The crate's error.

use crate::weather::Variable;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a simulation, fit or conversion failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument was refused.
    #[error(transparent)]
    Input(#[from] vre_core::Error),
    /// A station's series cannot be used.
    #[error("the {variable} of station `{station}`: {problem}")]
    #[non_exhaustive]
    Station {
        /// The station's name.
        station: String,
        /// Which of its series.
        variable: Variable,
        /// What is wrong, in words.
        problem: String,
    },
    /// Correlation against distance cannot be fitted.
    #[error("fitting {variable} needs at least two stations that measure it at the same time")]
    #[non_exhaustive]
    TooFewStations {
        /// What too few stations measure.
        variable: Variable,
    },
    /// A weather model was asked for a variable that it was not fitted on.
    #[error(
        "the weather model has no {} part, as it was fitted without {variable}; \
         fit it on stations that measure it, or complete it from the Nordic model",
        variable.part_name()
    )]
    #[non_exhaustive]
    MissingPart {
        /// What the model lacks.
        variable: Variable,
    },
    /// A weather model's parameters do not describe a process that can be simulated.
    #[error("the weather model cannot be simulated: {problem}")]
    #[non_exhaustive]
    InvalidModel {
        /// What is wrong, in words.
        problem: String,
    },
    /// A series is too short, too gappy or too regular for a statistical check.
    #[error("the series has too few independent runs of values for {lags} lags")]
    #[non_exhaustive]
    TooFewValues {
        /// The number of lags asked for.
        lags: usize,
    },
    /// A site of a fleet cannot be simulated.
    #[error("site {index} of the fleet: {cause}")]
    #[non_exhaustive]
    Site {
        /// The site's position in the fleet, from 0.
        index: usize,
        /// What went wrong there.
        cause: Box<Error>,
    },
}

impl Error {
    pub(crate) fn invalid_model(problem: impl Into<String>) -> Self {
        Self::InvalidModel {
            problem: problem.into(),
        }
    }
}
