//! Reads energy and weather time series as people download them, and writes tidy CSV.
