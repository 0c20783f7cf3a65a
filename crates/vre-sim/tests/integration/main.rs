//! Tests of `vre-sim` through its public API.

mod conversion;
mod simulation;
