//! Runs the binaries as a user would.

mod finland_outlook;
mod finland_reserves;
mod finland_siting;
mod hybrid_park;
mod nordic_flexibility;
mod nordic_scheduling;
mod read_series;
mod support;
mod weather_fit;
mod wind_forecast;
