//! Noise that grows with lead time and is correlated in time and space.
//!
//! It is a sum of independent layers on an hourly grid. Every run has the base
//! layer; each further six hours of lead add one more. So a newer run keeps a
//! part of an older run's error and sheds the rest.

use std::sync::atomic::{AtomicUsize, Ordering};

use nalgebra::DMatrix;
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;
use vre_core::{Progress, Seed};

use super::profile::Source;
use super::{ForecastSite, SimulationParams};
use crate::{Error, Result};

const LAYER_HOURS: f64 = 6.0;
/// The time constant of lasting errors, such as icing and outages.
const LASTING_HOURS: f64 = 48.0;
/// The time constant of the noise's size: that of a weather system.
const VOLATILITY_HOURS: f64 = 12.0;
/// Long enough for the slowest filter to forget that it started from 0.
const WARM_UP_HOURS: usize = 240;
/// Keeps the correlation matrix positive definite when sites coincide.
const NUGGET: f64 = 1e-9;
/// Two gigabytes of noise.
const MOST_VALUES: f64 = 5e8;

/// The streams of the seed before the layers that grow with lead.
const SIZE: usize = 0;
const LASTING: usize = 1;
const INITIAL: usize = 2;
const GROWING: usize = 3;

/// One site's noise.
#[derive(Clone, Debug)]
pub(super) struct Noise {
    /// Hourly values for each stream; all but the size have variance 1.
    streams: Vec<Vec<f32>>,
    /// Shares of the variance at a lead of 24 hours.
    lasting_share: f64,
    initial_share: f64,
}

impl Noise {
    /// The noise of every site over `hours`.
    pub(super) fn draw(
        params: &SimulationParams,
        sites: &[ForecastSite],
        hours: usize,
        progress: impl Fn(Progress) + Sync,
    ) -> Result<Vec<Self>> {
        let stream_count = GROWING + (params.horizon_hours / LAYER_HOURS).ceil() as usize;
        let size = (stream_count * sites.len()) as f64 * (hours + WARM_UP_HOURS) as f64;
        if size > MOST_VALUES {
            let argument = "sites × hours × (3 + horizon_hours / 6)";
            return Err(vre_core::Error::out_of_range(argument, size, "at most 5e8").into());
        }
        let mixing = mixing(sites, params.correlation_km)?;
        let done = AtomicUsize::new(0);
        let draw_stream = |stream: usize| {
            let shocks = shocks(&mixing, hours, params.seed.child(stream as u64));
            let by_site = shocks.as_slice().chunks_exact(shocks.nrows()).zip(sites);
            let filtered = by_site.map(|(shocks, site)| filter(stream, site, shocks));
            let filtered: Vec<_> = filtered.collect();
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            progress(Progress::new(done, stream_count));
            filtered.into_iter()
        };
        let mut streams: Vec<_> = (0..stream_count).into_par_iter().map(draw_stream).collect();
        let gather = |site: &ForecastSite| {
            let (lasting_share, initial_share) = match site.profile.source {
                Source::Load => (0.6, 0.2),
                _ => (0.2, 0.2),
            };
            Self {
                streams: streams.iter_mut().filter_map(Iterator::next).collect(),
                lasting_share,
                initial_share,
            }
        };
        Ok(sites.iter().map(gather).collect())
    }

    /// The variance at a lead; 1 at 24 hours.
    pub(super) fn variance(&self, lead_hours: f64) -> f64 {
        self.lasting_share + self.initial_share + self.growth_an_hour() * lead_hours
    }

    /// The noise `hour` hours into the series, in a run issued `lead_hours` before.
    pub(super) fn at(&self, hour: f64, lead_hours: f64) -> f64 {
        let (before, fraction) = (hour as usize, hour - (hour as usize) as f64);
        let read = |stream: &[f32]| {
            (1.0 - fraction) * f64::from(stream[before]) + fraction * f64::from(stream[before + 1])
        };
        let mut sum = self.lasting_share.sqrt() * read(&self.streams[LASTING])
            + self.initial_share.sqrt() * read(&self.streams[INITIAL]);
        let mut hours_left = lead_hours;
        for layer in &self.streams[GROWING..] {
            if hours_left <= 0.0 {
                break;
            }
            sum += (self.growth_an_hour() * hours_left.min(LAYER_HOURS)).sqrt() * read(layer);
            hours_left -= LAYER_HOURS;
        }
        read(&self.streams[SIZE]) * sum
    }

    fn growth_an_hour(&self) -> f64 {
        (1.0 - self.lasting_share - self.initial_share) / 24.0
    }
}

/// The matrix that turns a row of independent shocks into correlated ones.
fn mixing(sites: &[ForecastSite], correlation_km: f64) -> Result<DMatrix<f64>> {
    let correlation = DMatrix::from_fn(sites.len(), sites.len(), |a, b| {
        if a == b {
            1.0 + NUGGET
        } else {
            sites[a].correlation(&sites[b], correlation_km)
        }
    });
    let factor = correlation.cholesky().ok_or_else(|| Error::Numerical {
        method: "Cholesky factorisation",
        cause: "the sites' correlations are not positive definite".to_owned(),
    })?;
    Ok(factor.unpack().transpose())
}

/// A column of hourly shocks for each site.
fn shocks(mixing: &DMatrix<f64>, hours: usize, seed: Seed) -> DMatrix<f64> {
    let mut independent = DMatrix::<f64>::zeros(WARM_UP_HOURS + hours, mixing.nrows());
    for (site, mut column) in independent.column_iter_mut().enumerate() {
        let mut rng = seed.child(site as u64).rng();
        column.apply(|shock| *shock = rng.sample(StandardNormal));
    }
    independent * mixing
}

fn filter(stream: usize, site: &ForecastSite, shocks: &[f64]) -> Vec<f32> {
    match stream {
        SIZE => {
            // A lognormal factor whose mean square is 1.
            let v = site.profile.volatility;
            after_warm_up(first_order(shocks, VOLATILITY_HOURS).map(|z| (v * z - v * v).exp()))
        }
        LASTING => after_warm_up(first_order(shocks, LASTING_HOURS)),
        _ => after_warm_up(second_order(shocks, site.profile.correlation_hours)),
    }
}

fn after_warm_up(values: impl Iterator<Item = f64>) -> Vec<f32> {
    values.skip(WARM_UP_HOURS).map(|x| x as f32).collect()
}

/// An AR(1) process of variance 1.
fn first_order(shocks: &[f64], time_constant_hours: f64) -> impl Iterator<Item = f64> {
    let decay = (-1.0 / time_constant_hours).exp();
    let scale = (1.0 - decay * decay).sqrt();
    shocks.iter().scan(0.0, move |state, shock| {
        *state = decay * *state + scale * shock;
        Some(*state)
    })
}

/// Two AR(1) filters in a row, which is as smooth as a weather model's output.
/// With decay *a* the second multiplies the variance by (1 + a²) / (1 − a²)².
fn second_order(shocks: &[f64], time_constant_hours: f64) -> impl Iterator<Item = f64> {
    let decay = (-1.0 / time_constant_hours).exp();
    let scale = (1.0 - decay * decay) / (1.0 + decay * decay).sqrt();
    first_order(shocks, time_constant_hours).scan(0.0, move |state, input| {
        *state = decay * *state + scale * input;
        Some(*state)
    })
}
