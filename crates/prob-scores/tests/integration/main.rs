//! Tests through the public API.

mod crps;
