//! The variance of the mean of a serially correlated series.

use vre_core::stats;

use crate::{Result, input};

/// Nearer to 1, the autocorrelation would ask for a window as long as any series.
const MOST_CORRELATION: f64 = 0.99;

/// How a standard error allows for scores that resemble their neighbours in
/// time, as hourly ones do. The scores must be in time order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SerialCorrelation {
    /// Not at all: s/√n. Too small for most time series.
    Independent,
    /// The estimator of Newey and West (1987): autocovariances up to this lag
    /// L, weighted by 1 − lag/(L + 1), and the whole scaled by n/(n − 1). At
    /// most half the length of the series is used.
    Lags(usize),
    /// The same, with L from the autocorrelation at lag 1 (Andrews 1991). Give
    /// the lags yourself if memory is longer than lag 1 suggests, as with a
    /// daily cycle.
    #[default]
    Automatic,
}

/// A series less its mean, as running sums: any window's sum takes one subtraction.
pub(super) struct Deviations {
    mean: f64,
    /// Entry i is the sum of the first i deviations.
    running: Vec<f64>,
}

impl Deviations {
    pub(super) fn of(values: &[f64]) -> Result<Self> {
        let mean = stats::mean(values)?;
        let sums = values.iter().scan(0.0, |sum, value| {
            *sum += value - mean;
            Some(*sum)
        });
        Ok(Self {
            mean,
            running: [0.0].into_iter().chain(sums).collect(),
        })
    }

    pub(super) const fn mean(&self) -> f64 {
        self.mean
    }

    pub(super) const fn len(&self) -> usize {
        self.running.len() - 1
    }

    /// The sum from `start` up to `end`, as far as the series goes.
    fn sum(&self, start: usize, end: usize) -> f64 {
        self.running[end.min(self.len())] - self.running[start]
    }

    /// The sum of `length` deviations from `start`, going round from the end to the beginning.
    pub(super) fn circular_sum(&self, start: usize, length: usize) -> f64 {
        self.sum(start, start + length) + self.sum(0, (start + length).saturating_sub(self.len()))
    }

    /// Σᵢ dᵢ (dᵢ₋ₗ + … + dᵢ₊ₗ): n times the autocovariances from lag −`lags` to `lags`.
    pub(super) fn products_within(&self, lags: usize) -> f64 {
        (0..self.len())
            .map(|i| self.sum(i, i + 1) * self.sum(i.saturating_sub(lags), i + lags + 1))
            .sum()
    }

    /// Andrews's lag for the Bartlett kernel, under a first-order autoregression.
    pub(super) fn automatic_lags(&self) -> usize {
        let squares = self.products_within(0);
        if squares == 0.0 {
            return 0;
        }
        let correlation = 0.5 * (self.products_within(1) / squares - 1.0);
        let rho = correlation.abs().min(MOST_CORRELATION);
        (1.5 * (2.0 * rho / (1.0 - rho * rho)).powi(2) * self.len() as f64).cbrt() as usize
    }

    /// The standard error of the mean. Needs two values.
    pub(super) fn standard_error(&self, serial: SerialCorrelation) -> Result<f64> {
        let lags = match serial {
            SerialCorrelation::Independent => 0,
            SerialCorrelation::Lags(lags) => lags,
            SerialCorrelation::Automatic => self.automatic_lags(),
        };
        // Two values at distance k share L + 1 − k windows of length L + 1, which is Bartlett's weight.
        let window = lags.min(self.len() / 2) + 1;
        let squares =
            (1..self.len() + window).map(|end| self.sum(end.saturating_sub(window), end).powi(2));
        let n = self.len() as f64;
        input::no_overflow((squares.sum::<f64>() / (window as f64 * n * (n - 1.0))).sqrt())
    }
}
