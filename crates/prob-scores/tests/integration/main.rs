//! Tests through the public API.

mod bad_input;
mod calibration;
mod comparison;
mod crps;
mod decomposition;
mod ensembles;
mod peers;
mod properties;
mod real_data;
#[cfg(feature = "serde")]
mod stored;
mod support;
