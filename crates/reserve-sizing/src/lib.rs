//! Turns forecast error distributions into balancing reserve needs, and backtests them.
