//! Measures of how much a series varies, and how fast.
