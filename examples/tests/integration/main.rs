//! Runs the binaries as a user would.

mod read_series;
