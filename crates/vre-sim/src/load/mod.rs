//! A simple stochastic model of electricity consumption.
