//! Tests through the public API.

mod backtest;
mod blocks;
mod catalogue;
mod contribution;
mod convolution;
mod dependence;
mod netting;
mod outage;
mod support;
