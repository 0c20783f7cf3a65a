//! Wind fluctuations within the hour.
