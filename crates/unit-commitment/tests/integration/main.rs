//! Tests through the public API. With the `highs` feature they run on both solvers.

mod bad_input;
mod by_enumeration;
mod commitment;
mod common;
mod dispatch;
mod forecasts;
mod pypsa;
mod reserves;
mod rolling;
mod storage;
#[cfg(feature = "serde")]
mod stored;
