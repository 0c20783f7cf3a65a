//! Tests through the public API.

mod real_data;
