//! Tests through the public API.

mod backtest;
mod catalogue;
mod convolution;
mod support;
