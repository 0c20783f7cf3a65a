//! Runs the binaries as a user would.

mod finland_reserves;
mod read_series;
mod support;
