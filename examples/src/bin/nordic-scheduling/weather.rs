//! Made-up hourly weather for a country: a climate, and Gaussian anomalies about it.

use std::f64::consts::TAU;

use anyhow::Result;
use rand::RngExt;
use rand_distr::StandardNormal;
use vre_core::{Seed, Series, TimeAxis, Timestamp};

use crate::case::{Case, Country, Process};

const YEAR_DAYS: f64 = 365.2425;
/// The coldest and windiest day, counted from 1 January.
const MIDWINTER_DAY: f64 = 20.0;
const WARMEST_HOUR_UTC: f64 = 13.0;

#[derive(Clone, Copy)]
pub(crate) enum Variable {
    /// At hub height, in m/s, for the country's fleet as a whole.
    WindSpeed,
    /// Irradiance on the ground over that of 1,000 W/m² from the sun's direction.
    Clearness,
    /// In °C.
    Temperature,
}

/// A series for each of [`Variable::ALL`].
pub(crate) type Weather = [Series; 3];

impl Variable {
    pub(crate) const ALL: [Self; 3] = [Self::WindSpeed, Self::Clearness, Self::Temperature];

    pub(crate) const fn process(self, case: &Case) -> Process {
        match self {
            Self::WindSpeed => case.weather.wind_speed_ms,
            Self::Clearness => case.weather.clearness,
            Self::Temperature => case.weather.temperature_degc,
        }
    }

    /// The variable at `time`, as a function of a standard normal anomaly.
    pub(crate) fn climate(self, country: &Country, time: Timestamp) -> impl Fn(f64) -> f64 {
        let days = time.as_second() as f64 / 86_400.0;
        let winter = (TAU * (days - MIDWINTER_DAY) / YEAR_DAYS).cos();
        let afternoon = (TAU * (days - WARMEST_HOUR_UTC / 24.0)).cos();
        let mean_speed_ms = country.mean_wind_speed_ms * (1.0 + 0.15 * winter);
        let mean_degc = country.mean_temperature_degc - country.seasonal_swing_degc * winter
            + (2.5 - 1.5 * winter) * afternoon;
        move |anomaly| match self {
            // A squared normal is skewed like a Weibull. The mean of this square is 1.04.
            Self::WindSpeed => mean_speed_ms * (1.0 + 0.2 * anomaly).powi(2) / 1.04,
            Self::Clearness => (0.5 + 0.17 * anomaly).clamp(0.05, 0.95),
            Self::Temperature => mean_degc + (3.5 + winter) * anomaly,
        }
    }
}

/// One variable in one country.
pub(crate) struct Record {
    pub(crate) anomalies: Vec<f64>,
    pub(crate) values: Series,
}

impl Record {
    /// Each country of the case drives its own random process, and feels those of
    /// the others by distance. So its weather is the same whichever countries are
    /// scheduled, and a longer axis only adds to its end.
    pub(crate) fn simulate(
        case: &Case,
        country: &Country,
        variable: Variable,
        axis: TimeAxis,
        seed: Seed,
    ) -> Result<Self> {
        let process = variable.process(case);
        let here = country.location()?;
        let mut anomalies = vec![0.0; axis.len()];
        let mut variance = 0.0;
        for (index, source) in (0..).zip(&case.countries) {
            let weight = (-here.distance_km(&source.location()?) / process.reach_km).exp();
            let path = autoregression(process, seed.child(variable as u64).child(index));
            for (anomaly, value) in anomalies.iter_mut().zip(path) {
                *anomaly += weight * value;
            }
            variance += weight * weight;
        }
        for anomaly in &mut anomalies {
            *anomaly /= variance.sqrt();
        }
        let value = |(time, &anomaly)| variable.climate(country, time)(anomaly);
        let values = Series::new(axis, axis.times().zip(&anomalies).map(value).collect())?;
        Ok(Self { anomalies, values })
    }
}

/// An endless hourly path with a standard normal margin: an AR(1) process, exponentially smoothed.
fn autoregression(process: Process, seed: Seed) -> impl Iterator<Item = f64> {
    let mut rng = seed.rng();
    let mut draw = move || rng.sample::<f64, _>(StandardNormal);
    let [kept, inertia] =
        [process.memory_hours, process.smoothing_hours.abs()].map(|hours| (-1.0 / hours).exp());
    let renewed = (1.0 - kept * kept).sqrt();
    // The standard deviation that smoothing leaves.
    let spread = ((1.0 - inertia) / (1.0 + inertia) * (1.0 + kept * inertia)
        / (1.0 - kept * inertia))
        .sqrt();
    let first = draw();
    let next = move |&(rough, smooth): &(f64, f64)| {
        let rough = kept * rough + renewed * draw();
        Some((rough, inertia * smooth + (1.0 - inertia) * rough / spread))
    };
    std::iter::successors(Some((first, first)), next).map(|(_, smooth)| smooth)
}

#[cfg(test)]
mod tests {
    use vre_core::stats;

    use super::*;
    use crate::case::NORDIC;

    #[test]
    fn smoothing_keeps_the_variance_and_slows_the_changes() {
        let process = Case::parse(NORDIC).unwrap().weather.wind_speed_ms;
        let path: Vec<f64> = autoregression(process, Seed::new(1))
            .take(200_000)
            .collect();
        assert!((stats::std_dev(&path).unwrap() - 1.0).abs() < 0.04);
        // An AR(2) process with poles a and b has a lag-one correlation of (a + b) / (1 + ab).
        let [a, b] = [30.0, 8.0].map(|hours: f64| (-1.0 / hours).exp());
        let lag_one = stats::correlation(&path[1..], &path[..path.len() - 1]).unwrap();
        assert!((lag_one - (a + b) / (1.0 + a * b)).abs() < 3e-4);
    }
}
