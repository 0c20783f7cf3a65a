//! Verifies probabilistic forecasts: proper scores, calibration and significance.
