//! Fits a Gaussian filter to measured power.

use vre_core::check;

use super::curve::{HIGHEST_SPEED_MS, check_observations};
use super::simplex::minimise;
use super::smoothing::{LARGEST_CONSTANT_MS, LARGEST_INTENSITY, LARGEST_OFFSET_MS};
use super::{PowerCurve, Smoothing};
use crate::Result;

/// Points in each m/s of the curves that the search tries.
const POINTS_PER_MS: f64 = 5.0;
/// The first moves of a, b and δ.
const FIRST_STEPS: [f64; 3] = [0.3, 0.04, 0.7];

/// Finds the [`Smoothing`] that best turns modelled winds into a farm's
/// measured power (Rasku et al., eq. B.5).
///
/// It minimises Σ u(wₜ) |measuredₜ − P(wₜ)|, where P is the smoothed curve and
/// u the density of the wind speeds, counted in bins of 1 m/s.
#[derive(Clone, Debug, PartialEq)]
pub struct SmoothingParams {
    curve: PowerCurve,
    density_weights: bool,
}

impl SmoothingParams {
    /// `curve` is the farm's curve in wind without turbulence.
    pub fn new(curve: PowerCurve) -> Self {
        Self {
            curve,
            density_weights: true,
        }
    }

    /// With `false`, every period counts the same, so that rare speeds have more say than in the paper.
    #[must_use]
    pub fn with_density_weights(self, density_weights: bool) -> Self {
        Self {
            density_weights,
            ..self
        }
    }

    /// Fits a, b and δ to pairs of speed and power, from the default [`Smoothing`].
    ///
    /// # Errors
    /// Unequal lengths, fewer than 10 pairs, a missing value, a speed outside 0
    /// to 100 m/s, or a power outside −0.1 to 1.1.
    pub fn fit(&self, wind_speed_ms: &[f64], power_pu: &[f64]) -> Result<Smoothing> {
        check_observations(wind_speed_ms, power_pu)?;
        check::at_least("the number of pairs", power_pu.len(), 10)?;
        let weights = self.weights(wind_speed_ms);
        let highest_ms = wind_speed_ms.iter().copied().fold(0.0, f64::max);
        let last_point = (highest_ms * POINTS_PER_MS) as usize + 1;

        let error = |point: [f64; 3]| {
            let smoothing = smoothing_at(point);
            let table: Vec<f64> = (0..=last_point)
                .map(|i| smoothing.mean_power_pu(&self.curve, i as f64 / POINTS_PER_MS))
                .collect();
            let miss = |(&speed, measured): (&f64, &f64)| {
                let position = speed * POINTS_PER_MS;
                let cell = position as usize;
                let modelled =
                    table[cell] + (position - cell as f64) * (table[cell + 1] - table[cell]);
                weights[speed as usize] * (measured - modelled).abs()
            };
            wind_speed_ms.iter().zip(power_pu).map(miss).sum()
        };
        let start = Smoothing::default();
        let rough = minimise(
            &error,
            [start.constant_ms, start.intensity, start.offset_ms],
            FIRST_STEPS,
        );
        // A simplex can collapse on a kink of the absolute error; a fresh one moves on.
        Ok(smoothing_at(minimise(&error, rough, FIRST_STEPS)))
    }

    /// The weight of the speeds in each whole m/s.
    fn weights(&self, wind_speed_ms: &[f64]) -> Vec<f64> {
        let bins = HIGHEST_SPEED_MS as usize + 1;
        if !self.density_weights {
            return vec![1.0; bins];
        }
        let mut counts = vec![0.0; bins];
        for &speed in wind_speed_ms {
            counts[speed as usize] += 1.0;
        }
        counts
    }
}

/// Mirrors a and b at 0, so that the search needs no bounds there.
fn smoothing_at([a, b, offset]: [f64; 3]) -> Smoothing {
    Smoothing {
        constant_ms: a.abs().min(LARGEST_CONSTANT_MS),
        intensity: b.abs().min(LARGEST_INTENSITY),
        offset_ms: offset.clamp(-LARGEST_OFFSET_MS, LARGEST_OFFSET_MS),
    }
}
