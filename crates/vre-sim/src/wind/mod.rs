//! From wind speed to power.
