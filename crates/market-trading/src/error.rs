//! The crate's error.

use vre_core::Timestamp;

use crate::Omitted;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a bid, a settlement or a backtest failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument was refused.
    #[error(transparent)]
    Input(#[from] vre_core::Error),
    /// A kind of price that the calculation rests on was not given.
    #[error("{needed_by} needs the {price} price, but none was given")]
    #[non_exhaustive]
    MissingPrice {
        /// `"up"`, `"down"` or `"imbalance"`.
        price: &'static str,
        /// The calculation, in words.
        needed_by: &'static str,
    },
    /// A strategy failed, or returned too many or too few bids.
    #[error("strategy `{strategy}` failed for delivery on {date}: {cause}")]
    #[non_exhaustive]
    Strategy {
        /// The strategy's name.
        strategy: String,
        /// The delivery day.
        date: jiff::civil::Date,
        /// What went wrong.
        cause: Box<Error>,
    },
    /// A strategy bid NaN, less than 0, or more than the plant can feed in.
    #[error(
        "strategy `{strategy}` bid {bid_mw} MW for {time} (index {index}), \
         but a bid must be from 0 to {max_mw} MW"
    )]
    #[non_exhaustive]
    BadBid {
        /// The strategy's name.
        strategy: String,
        /// The period's position in the output series.
        index: usize,
        /// The period's start.
        time: Timestamp,
        /// The bid.
        bid_mw: f64,
        /// The largest bid allowed.
        max_mw: f64,
    },
    /// Every period of a backtest lacks something.
    #[error("no period can be settled: {0}")]
    NothingToSettle(Omitted),
    /// A user's [`Strategy`](crate::Strategy) failed for a reason of its own.
    #[error(transparent)]
    Custom(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Wraps a strategy's own error or message.
    pub fn custom(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Custom(cause.into())
    }
}
