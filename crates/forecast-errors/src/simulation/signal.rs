//! The part of the truth that a weather model can see.

use std::f64::consts::FRAC_PI_2;

use vre_core::Series;

use super::ForecastSite;
use super::profile::Source;

/// PV's clear-sky power is its peak at that time of day within this many days.
const CLEAR_SKY_DAYS: i32 = 15;

/// The least variance that the climate is taken to have, so that a short or
/// steady series still gets errors.
const LEAST_VARIANCE: f64 = 0.05;

/// A site's truth as a *state*: the scale on which noise is added.
#[derive(Clone, Debug)]
pub(super) struct Signal {
    pub(super) site: ForecastSite,
    /// Empty unless the site is PV.
    clear_sky_pu: Vec<f64>,
    smoothed: Vec<f32>,
    mean: f64,
    variance: f64,
}

impl Signal {
    pub(super) fn new(site: ForecastSite) -> Self {
        let clear_sky_pu = match site.profile.source {
            Source::Pv => clear_sky(&site.power_pu),
            _ => Vec::new(),
        };
        let mut signal = Self {
            site,
            clear_sky_pu,
            smoothed: Vec::new(),
            mean: 0.0,
            variance: LEAST_VARIANCE,
        };
        let weighted: Vec<_> = (0..signal.site.power_pu.len())
            .map(|index| match signal.true_state(index) {
                Some(state) => (state, signal.clear_sky_pu.get(index).map_or(1.0, |&pu| pu)),
                None => (0.0, 0.0),
            })
            .collect();
        let total: f64 = weighted.iter().map(|(_, weight)| weight).sum();
        if total > 0.0 {
            let average = |term: &dyn Fn(f64) -> f64| {
                weighted.iter().map(|&(x, w)| w * term(x)).sum::<f64>() / total
            };
            signal.mean = average(&|state| state);
            signal.variance = average(&|state| (state - signal.mean).powi(2)).max(LEAST_VARIANCE);
        }
        let step_hours = signal.site.power_pu.axis().step().hours();
        let smoothing_hours = signal.site.profile.smoothing_hours.abs();
        signal.smoothed = smooth(&weighted, (-step_hours / smoothing_hours).exp());
        signal
    }

    /// `None` in a gap, and for PV by night.
    pub(super) fn true_state(&self, index: usize) -> Option<f64> {
        let (power, ceiling) = (self.site.power_pu.values()[index], self.ceiling(index));
        (!power.is_nan() && ceiling > 0.0).then(|| match self.site.profile.source {
            Source::Load => 0.0,
            _ => (power / ceiling).clamp(0.0, 1.0).sqrt().asin(),
        })
    }

    /// The best guess of the state from the smoothed truth plus noise of a known variance.
    pub(super) fn estimate(&self, index: usize, noise: f64, noise_variance: f64) -> f64 {
        if self.site.profile.source == Source::Load {
            return noise - noise_variance / 2.0;
        }
        let trust = self.variance / (self.variance + noise_variance);
        self.mean + trust * (f64::from(self.smoothed[index]) + noise - self.mean)
    }

    pub(super) fn power_pu(&self, index: usize, state: f64) -> f64 {
        if self.site.power_pu.values()[index].is_nan() {
            return f64::NAN;
        }
        self.ceiling(index)
            * match self.site.profile.source {
                Source::Load => state.clamp(-2.0, 2.0).exp(),
                _ => state.clamp(0.0, FRAC_PI_2).sin().powi(2),
            }
    }

    fn ceiling(&self, index: usize) -> f64 {
        match self.site.profile.source {
            Source::OnshoreWind | Source::OffshoreWind => 1.0,
            Source::Pv => self.clear_sky_pu[index],
            Source::Load => self.site.power_pu.values()[index].max(0.0),
        }
    }
}

/// The peak at each time of day over the surrounding days; 0 without production.
fn clear_sky(power_pu: &Series) -> Vec<f64> {
    let steps_a_day = 24.0 / power_pu.axis().step().hours();
    let offsets: Vec<isize> = (-CLEAR_SKY_DAYS..=CLEAR_SKY_DAYS)
        .map(|day| (f64::from(day) * steps_a_day).round() as isize)
        .collect();
    let values = power_pu.values();
    let peak = |(index, &power): (usize, &f64)| {
        if power > 0.0 {
            let same_time = offsets
                .iter()
                .filter_map(|&offset| values.get(index.checked_add_signed(offset)?));
            // `max` passes over gaps.
            same_time.fold(power, |peak, &pu| peak.max(pu)).min(1.0)
        } else {
            0.0
        }
    };
    values.iter().enumerate().map(peak).collect()
}

/// Means of (value, weight) pairs, with weights that fall by `decay` a step either way.
fn smooth(weighted: &[(f64, f64)], decay: f64) -> Vec<f32> {
    let add = |(sum, total): (f64, f64), (value, weight): (f64, f64)| {
        (sum + weight * value, total + weight)
    };
    let fade = |(sum, total): (f64, f64)| (decay * sum, decay * total);
    let mut later = vec![(0.0, 0.0); weighted.len()];
    for index in (1..weighted.len()).rev() {
        later[index - 1] = fade(add(later[index], weighted[index]));
    }
    let mut so_far = (0.0, 0.0);
    let mean = |(&here, later): (&(f64, f64), (f64, f64))| {
        so_far = add(fade(so_far), here);
        ((so_far.0 + later.0) / (so_far.1 + later.1).max(f64::MIN_POSITIVE)) as f32
    };
    weighted.iter().zip(later).map(mean).collect()
}
