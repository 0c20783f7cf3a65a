//! From the sun to PV power.
