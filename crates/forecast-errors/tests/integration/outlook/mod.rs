//! Simulated forecasts, their adjustment, and tail diagnostics.

mod adjustment;
mod real_data;
mod simulation;
#[cfg(feature = "serde")]
mod stored;
mod tail_diagnostics;

use forecast_errors::TailDiagnostics;
use vre_core::{Seed, Series, Step, normal, stats};

use crate::support::{gauss, series};

/// Per-unit power that wanders with a time constant of 30 hours.
fn windy(step: Step, len: usize, seed: u64) -> Series {
    let (mut rng, mut state) = (Seed::new(seed).rng(), 0.0);
    let decay = (-step.hours() / 30.0).exp();
    let next = |_| {
        state = decay * state + (1.0 - decay * decay).sqrt() * gauss(&mut rng);
        normal::cdf(0.8 * state - 0.5)
    };
    series(step, (0..len).map(next).collect::<Vec<_>>())
}

fn errors(measured: &Series, forecast: &Series) -> Series {
    measured.zip_with(forecast, |a, b| a - b).unwrap()
}

fn tails(errors: &Series) -> TailDiagnostics {
    TailDiagnostics::new(&stats::omit_missing(errors.values()).0).unwrap()
}

fn correlation(x: &[f64], y: &[f64]) -> f64 {
    let (x, y, _) = stats::omit_missing_pairs(x, y).unwrap();
    stats::correlation(&x, &y).unwrap()
}

fn autocorrelation(series: &Series, lag: usize) -> f64 {
    let values = series.values();
    correlation(&values[lag..], &values[..values.len() - lag])
}
