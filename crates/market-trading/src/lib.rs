//! Bids and settles uncertain generation in day-ahead and imbalance markets.
