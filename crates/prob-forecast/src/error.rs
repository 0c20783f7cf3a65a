//! The crate's error.

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a model could not be fitted, loaded or used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument was refused.
    #[error(transparent)]
    Input(#[from] vre_core::Error),
    /// A forecast could not be scored.
    #[error(transparent)]
    Score(#[from] prob_scores::Error),
    /// Every tree was grown on a row, so it has no out-of-bag prediction.
    #[error("every tree was grown on row {row}: grow more trees, or sample fewer rows for each")]
    NeverOutOfBag {
        /// The training row, from 0.
        row: usize,
    },
    /// A quantile regression did not reach its minimum.
    #[error("the regression at level {level} did not converge in {iterations} iterations")]
    NotConverged {
        /// The quantile level.
        level: f64,
        /// The iterations made.
        iterations: usize,
    },
    /// A computation broke down on valid input.
    #[error("{what} failed: {problem}")]
    Numerical {
        /// The computation.
        what: &'static str,
        /// What went wrong, in words.
        problem: String,
    },
    /// A lead time or factor level did not occur in training.
    #[error("the value {value} in feature column {column} did not occur in training")]
    UnseenValue {
        /// The feature, from 0.
        column: usize,
        /// The value given.
        value: f64,
    },
    /// The model for one lead time could not be fitted.
    #[error("lead time {lead}: {cause}")]
    Lead {
        /// The lead time.
        lead: f64,
        /// Why its fit failed.
        cause: Box<Error>,
    },
    /// One step of an ensemble was refused.
    #[error("step {step}: {cause}")]
    Step {
        /// The step, from 0.
        step: usize,
        /// Why it was refused.
        cause: Box<Error>,
    },
    /// A candidate of a grid search could not be fitted or scored.
    #[error("candidate {candidate}, fold {fold}: {cause}")]
    Candidate {
        /// The candidate, from 0.
        candidate: usize,
        /// The block held out, from 0.
        fold: usize,
        /// Why it failed.
        cause: Box<Error>,
    },
    /// The parts of a stored model do not fit together.
    #[error("the stored {what} is damaged: {problem}")]
    Damaged {
        /// The kind of model.
        what: &'static str,
        /// What is wrong, in words.
        problem: &'static str,
    },
}

/// Lets `?` pass this crate's errors out of a [`vre_core::ConditionalModel`].
impl From<Error> for vre_core::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(error) => error,
            other => Self::model(other),
        }
    }
}
