//! The multiscale structure: a sum of independent processes, one for each time scale and range.
//!
//! The covariance of two sites d km and h hours apart is Σₖ Σⱼ w(k, j) rₖ(h) Kⱼ(d). Each term is
//! a valid covariance, so the sum is one for any sites as long as no weight is negative, and the
//! wind-solar weight of a term is at most the geometric mean of its wind and solar weights.

mod fit;
mod hermite;

use nalgebra::DMatrix;
use vre_core::check;

pub(super) use fit::{Targets, transfer_cross};

use super::WeatherSite;
use super::algebra::factor;
use super::autoregression::{Coefficients, SEASONS, autocorrelations, innovation_variance};
use super::climate::SiteClimate;
use super::engine::{Layer, Member, Tails};
use super::model::Parts;
use crate::{Error, Result};

/// The time scales. Stored weights refer to these and to [`RANGES_KM`], so both are part of
/// the stored format.
const TIME_SCALES_H: [f64; 6] = [0.7, 1.2, 3.0, 7.5, 20.0, 80.0];

/// The ranges. The first stands for what a site shares with nobody but itself.
const RANGES_KM: [f64; 7] = [1.0, 12.0, 35.0, 80.0, 160.0, 320.0, 640.0];

const SCALES: usize = TIME_SCALES_H.len();
const RANGES: usize = RANGES_KM.len();

/// The first scales are gusts and single clouds: they have fat tails and vary with exposure.
const FAST_SCALES: usize = 2;

const EARTH_DIAMETER_KM: f64 = 12_742.0;

/// The covariance in each time scale (rows) and range (columns).
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(transparent))]
pub(super) struct Weights(pub(super) [[f64; RANGES]; SCALES]);

/// The filter of a time scale. All but the fastest have a double pole, which makes them smooth
/// from hour to hour: a single pole would put ramps into weather that spans a country.
fn filter(scale: usize) -> Coefficients {
    let pole = (-1.0 / TIME_SCALES_H[scale]).exp();
    match scale {
        0 => [pole, 0.0, 0.0],
        _ => [2.0 * pole, -pole * pole, 0.0],
    }
}

/// rₖ(h) for every time scale.
fn in_time(lag_hours: usize) -> [f64; SCALES] {
    // The slowest scale has died away long before, and a vast lag must not take long.
    let lag_hours = lag_hours.min(10_000);
    std::array::from_fn(|scale| (autocorrelations(&filter(scale)).nth(lag_hours)).unwrap_or(0.0))
}

/// Kⱼ(d) for every range: the Matérn 3/2 function of the chord, which is valid on a sphere.
fn in_space(distance_km: f64) -> [f64; RANGES] {
    let chord_km = EARTH_DIAMETER_KM * (distance_km / EARTH_DIAMETER_KM).sin();
    RANGES_KM.map(|range_km| (1.0 + chord_km / range_km) * (-chord_km / range_km).exp())
}

impl Weights {
    pub(super) fn covariance(&self, distance_km: f64, lag_hours: usize) -> f64 {
        let (space, time) = (in_space(distance_km), in_time(lag_hours));
        (0..SCALES).map(|k| time[k] * self.within(k, &space)).sum()
    }

    /// The covariance that one time scale has at a distance.
    fn within(&self, scale: usize, space: &[f64; RANGES]) -> f64 {
        self.0[scale].iter().zip(space).map(|(w, k)| w * k).sum()
    }

    fn variances(&self) -> [f64; SCALES] {
        self.0.map(|ranges| ranges.iter().sum())
    }

    /// The most covariance that wind and sunlight can have in each term.
    fn cross_limits(wind: &Self, solar: &Self) -> Vec<f64> {
        let terms = wind.0.as_flattened().iter().zip(solar.0.as_flattened());
        terms.map(|(a, b)| (a * b).sqrt()).collect()
    }

    pub(super) fn check_variances(&self) -> Result<()> {
        let total = check::weights("multiscale", self.0.as_flattened())?;
        check::within("the sum of multiscale", total, 0.99, 1.01)?;
        Ok(())
    }

    pub(super) fn check_cross(&self, wind: &Self, solar: &Self) -> Result<()> {
        let terms = self.0.as_flattened().iter();
        for (index, (&weight, limit)) in terms.zip(Self::cross_limits(wind, solar)).enumerate() {
            // Leaves room for stored numbers that were rounded.
            let limit = limit + 1e-5;
            check::within("wind_solar.multiscale", weight, -limit, limit)
                .map_err(|error| error.at_index(index))?;
        }
        Ok(())
    }

    /// A site's variance in each scale. To get its ramps, it trades variance between the fast
    /// scales and the next one. Those are all local, so its correlation with other sites stays.
    fn site_variances(&self, relative_ramp_variance: f64) -> [f64; SCALES] {
        let (mut variances, after_an_hour) = (self.variances(), in_time(1));
        let ramps = |scale: usize| variances[scale] * (1.0 - after_an_hour[scale]);
        let (fast, next): (f64, f64) = (
            variances[..FAST_SCALES].iter().sum(),
            variances[FAST_SCALES],
        );
        if fast > 0.0 && next > 0.0 {
            let wanted = (relative_ramp_variance - 1.0) * (0..SCALES).map(ramps).sum::<f64>();
            let gained =
                (0..FAST_SCALES).map(ramps).sum::<f64>() / fast - ramps(FAST_SCALES) / next;
            let moved = (wanted / gained.max(1e-3)).clamp(-0.8 * fast, 0.8 * next);
            for variance in &mut variances[..FAST_SCALES] {
                *variance += moved * (*variance / fast);
            }
            variances[FAST_SCALES] -= moved;
        }
        variances
    }
}

/// The process at these sites, as a layer for each time scale.
pub(super) fn layers(
    parts: &Parts,
    sites: &[WeatherSite],
    climates: &[SiteClimate],
) -> Result<Vec<Layer>> {
    let weights = |site: &WeatherSite| Ok(parts.dynamics(site.variable())?.1);
    let weights: Vec<&Weights> = sites.iter().map(weights).collect::<Result<_>>()?;
    let fat_tails = parts.tails();
    let layer = |scale: usize| {
        let tails = if scale < FAST_SCALES {
            fat_tails
        } else {
            [Tails::NORMAL; 2]
        };
        let member = |(index, climate): (usize, &SiteClimate)| {
            let share = weights[index].site_variances(climate.relative_ramp_variance)[scale];
            let innovation_share = share * innovation_variance(&filter(scale));
            Member {
                coefficients: [filter(scale); SEASONS],
                innovation_std_dev: climate.anomaly_std_dev * innovation_share.sqrt(),
                tails: tails[sites[index].variable() as usize],
            }
        };
        let members: Vec<Member> = climates.iter().enumerate().map(member).collect();
        let cross = &parts.wind_solar.multiscale;
        let (lower, _) = factor(&correlation(scale, sites, &weights, cross))
            .ok_or_else(|| Error::invalid_model("its multiscale covariance has no factor"))?;
        Ok(Layer::new(&members, &lower))
    };
    let is_used = |&scale: &usize| weights.iter().any(|w| w.variances()[scale] > 0.0);
    (0..SCALES).filter(is_used).map(layer).collect()
}

/// The correlation matrix of one time scale.
fn correlation(
    scale: usize,
    sites: &[WeatherSite],
    weights: &[&Weights],
    cross: &Weights,
) -> DMatrix<f64> {
    let std_devs: Vec<f64> = (weights.iter().map(|w| w.variances()[scale].sqrt())).collect();
    let mut matrix = DMatrix::identity(sites.len(), sites.len());
    for (i, j) in (0..sites.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let alike = sites[i].variable() == sites[j].variable();
        let space = in_space(sites[i].location().distance_km(&sites[j].location()));
        let covariance = if alike { weights[i] } else { cross }.within(scale, &space);
        if std_devs[i] * std_devs[j] > 0.0 {
            matrix[(i, j)] = (covariance / (std_devs[i] * std_devs[j])).clamp(-1.0, 1.0);
            matrix[(j, i)] = matrix[(i, j)];
        }
    }
    matrix
}
