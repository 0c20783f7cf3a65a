//! The irregular part of load.

use rand::RngExt;
use rand_distr::StandardNormal;
use vre_core::{Seed, check};

use super::calendar::Moment;
use crate::Result;

/// The variance never falls below a tenth of its yearly mean.
const LARGEST_SWING: f64 = 0.9;
/// The lags at which a fit matches the data: from one ramp to a long cold spell.
const LAGS_HOURS: [usize; 10] = [1, 2, 4, 8, 12, 24, 48, 96, 168, 336];

/// A slow and a fast Gaussian autoregression of first order, added to the logarithm of load.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Noise {
    pub(super) std_dev: f64,
    /// The variance is `std_dev²` times 1 plus these factors of the year's cosine and sine.
    pub(super) variance_swing: [f64; 2],
    pub(super) slow_hours: f64,
    pub(super) fast_hours: f64,
    /// The fast part's share of the variance.
    pub(super) fast_share: f64,
}

impl Noise {
    pub(super) fn check(&self) -> Result<()> {
        check::within("noise", self.std_dev, 0.0, 1.0)?;
        let [cosine, sine] = self.variance_swing;
        check::within("variance_swing", cosine.hypot(sine), 0.0, 1.0)?;
        check::within("spell_hours", self.slow_hours, 0.1, 1e4)?;
        check::within("fast_hours", self.fast_hours, 0.1, 1e4)?;
        check::within("fast_share", self.fast_share, 0.0, 1.0)?;
        Ok(())
    }

    pub(super) fn variance(&self, moment: &Moment) -> f64 {
        let [cosine, sine] = self.variance_swing;
        self.std_dev.powi(2) * (1.0 + cosine * moment.season[0] + sine * moment.season[1]).max(0.0)
    }

    /// Draws values of unit variance `step_hours` apart, from a stationary start.
    pub(super) fn sampler(&self, step_hours: f64, seed: Seed) -> impl FnMut() -> f64 + use<> {
        let mut rng = seed.rng();
        let mut normal = move || rng.sample::<f64, _>(StandardNormal);
        let parts = [
            (self.slow_hours, 1.0 - self.fast_share),
            (self.fast_hours, self.fast_share),
        ];
        let mut parts = parts.map(|(hours, share)| {
            let memory = (-step_hours / hours).exp();
            (
                memory,
                (share * (1.0 - memory * memory)).sqrt(),
                share.sqrt() * normal(),
            )
        });
        move || {
            let advance = |(memory, shock, state): &mut (f64, f64, f64)| {
                *state = *memory * *state + *shock * normal();
                *state
            };
            parts.iter_mut().map(advance).sum()
        }
    }

    /// Fits hourly residuals, some of which may be missing, that cover the year about evenly.
    pub(super) fn fit(residuals: &[f64], moments: &[Moment]) -> Self {
        let weighted_variance = |weight: &dyn Fn(&Moment) -> f64| {
            mean_of_present(
                residuals
                    .iter()
                    .zip(moments)
                    .map(|(r, moment)| r * r * weight(moment)),
            )
        };
        let variance = weighted_variance(&|_| 1.0).max(f64::MIN_POSITIVE);
        let swing =
            [0, 1].map(|term| 2.0 * weighted_variance(&|moment| moment.season[term]) / variance);
        let shrink = (swing[0].hypot(swing[1]) / LARGEST_SWING).max(1.0);

        let variogram = LAGS_HOURS.map(|lag| {
            let changes = residuals.iter().zip(residuals.iter().skip(lag));
            mean_of_present(changes.map(|(a, b)| (a - b).powi(2))) / (2.0 * variance)
        });
        let (slow_hours, fast_hours, fast_share) = fit_time_scales(&variogram);
        Self {
            std_dev: variance.sqrt(),
            variance_swing: swing.map(|factor| factor / shrink),
            slow_hours,
            fast_hours,
            fast_share,
        }
    }
}

/// The slow and fast time scale and the fast share with the least squared relative
/// error in one minus the autocorrelation. Lags without data are passed over.
fn fit_time_scales(variogram: &[f64; LAGS_HOURS.len()]) -> (f64, f64, f64) {
    let scales = |least: f64| (0..40).map(move |i| least * 1.12_f64.powi(i));
    let relative = |hours: f64| -> Vec<f64> {
        let known = LAGS_HOURS
            .iter()
            .zip(variogram)
            .filter(|(_, found)| **found > 0.0);
        known
            .map(|(&lag, found)| (1.0 - (-(lag as f64) / hours).exp()) / found)
            .collect()
    };
    let mut best = (f64::INFINITY, (12.0, 0.25, 0.0));
    for (slow_hours, slow) in scales(12.0).map(|hours| (hours, relative(hours))) {
        for (fast_hours, fast) in scales(0.25).map(|hours| (hours, relative(hours))) {
            let sum = |term: &dyn Fn(f64, f64) -> f64| {
                slow.iter()
                    .zip(&fast)
                    .map(|(&s, &f)| term(s, f))
                    .sum::<f64>()
            };
            let share =
                (sum(&|s, f| (1.0 - s) * (f - s)) / sum(&|s, f| (f - s).powi(2))).clamp(0.0, 1.0);
            let error = sum(&|s, f| (s + share * (f - s) - 1.0).powi(2));
            if error < best.0 && share.is_finite() {
                best = (error, (slow_hours, fast_hours, share));
            }
        }
    }
    best.1
}

/// NaN if no value is present.
pub(super) fn mean_of_present(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values
        .filter(|x| !x.is_nan())
        .fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
    sum / count
}
