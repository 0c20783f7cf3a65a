//! The weather model, fleets and Monte Carlo runs.

mod checks;
mod fitting;
mod fleets;
#[cfg(feature = "serde")]
mod nordic_refit;
mod real_data;
mod real_stations;
#[cfg(feature = "serde")]
mod stored;
mod support;
mod weather;
