//! Tests through the public API.

mod adaptive;
mod clustered;
mod kernel_density;
mod outlook;
mod preparation;
#[cfg(feature = "serde")]
mod stored;
mod support;
