//! Wind and PV conversion.
