//! The crate's error.

use vre_core::Timestamp;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why reserves could not be sized or backtested.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is empty, missing, out of range or of the wrong length.
    #[error(transparent)]
    Input(#[from] vre_core::Error),

    /// A distribution gave a quantile or a probability that is not a finite number.
    #[error("the distribution at index {index} gives {value} as a quantile or probability")]
    BadDistribution {
        /// Its position among the errors.
        index: usize,
        /// What it gave.
        value: f64,
    },

    /// The errors reach too far for a grid of the accuracy asked for.
    #[error(
        "the errors span {span_mw:.3e} MW, more than {cell_limit} cells of {cell_mw:.3} MW; \
         check their units, or raise the tolerance"
    )]
    TooWide {
        /// The sum of the errors' ranges.
        span_mw: f64,
        /// The cell width that the tolerance needs.
        cell_mw: f64,
        /// The most cells that a grid may have.
        cell_limit: usize,
    },

    /// A backtest starts before any outcome is known.
    #[error(
        "no imbalance is known before {known_until} to size {day} from; start the backtest later"
    )]
    NoHistory {
        /// The start of the first day.
        day: Timestamp,
        /// When the outcomes that may be used for it end.
        known_until: Timestamp,
    },

    /// There is no period with both a need and a measured imbalance.
    #[error("no period from {from} to {to} has both a need and a measured imbalance")]
    NothingToScore {
        /// The start of the window.
        from: Timestamp,
        /// Its end.
        to: Timestamp,
    },

    /// A source's model could not be fitted, updated or used.
    #[error("the model of `{name}` failed on {day}: {cause}")]
    Model {
        /// The source's name.
        name: String,
        /// The start of the day being sized.
        day: Timestamp,
        /// What the model reported.
        cause: Box<vre_core::Error>,
    },

    /// A score could not be computed.
    #[error(transparent)]
    Score(#[from] prob_scores::Error),
}
