//! Probabilistic forecasts: quantile forests and regression, ensemble calibration, demand models.
