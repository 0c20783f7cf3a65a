//! What a model keeps of each station, and how a new site inherits it.

use vre_core::{Location, check};

use super::cycle::Cycle;
use super::{SolarMargin, Weibull};
use crate::Result;

/// Keeps the weight of a station on the spot finite, since its cycle has sampling noise too.
const BLENDING_DISTANCE_KM: f64 = 50.0;

/// Sites whose mean speeds differ by about this share are alike in exposure.
const LIKE_EXPOSURE: f64 = 0.12;

/// How far beyond the stations' exposures a trend goes on, as a share of their range.
const EXTRAPOLATION: f64 = 0.25;

/// One station's margin and monthly diurnal means.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Climate<M> {
    pub(super) name: String,
    pub(super) location: Location,
    pub(super) margin: M,
    /// The means of the normal scores.
    pub(super) cycle: Cycle,
    /// The standard deviation of the normal scores around `cycle`.
    pub(super) anomaly_std_dev: f64,
    /// The variance of the anomaly's hourly change, as a share of its own.
    pub(super) ramp_variance: f64,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(super) air_temperature_degc: Option<Cycle>,
}

impl<M> Climate<M> {
    pub(super) fn check(&self) -> Result<()> {
        let bounded = |argument, cycle: &Cycle, limit: f64| {
            check::each(argument, cycle.values(), |name, mean| {
                check::within(name, mean, -limit, limit)
            })
        };
        bounded("cycle", &self.cycle, 8.0)?;
        if let Some(temperatures) = &self.air_temperature_degc {
            bounded("air_temperature_degc", temperatures, 100.0)?;
        }
        check::within("anomaly_std_dev", self.anomaly_std_dev, 0.0, 2.0)?;
        check::within("ramp_variance", self.ramp_variance, 0.0, 100.0)?;
        Ok(())
    }

    /// One of the station's cycles, in the solar time of another place.
    pub(super) fn moved_to(&self, cycle: &Cycle, location: Location) -> Cycle {
        cycle.moved_east(location.longitude_deg() - self.location.longitude_deg())
    }
}

pub(super) fn nearest<'a, M>(
    climates: impl IntoIterator<Item = &'a Climate<M>>,
    location: Location,
) -> Option<&'a Climate<M>> {
    let distance = |climate: &Climate<M>| climate.location.distance_km(&location);
    (climates.into_iter()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// How a site's normal score is made up: a cycle plus an anomaly.
#[derive(Clone, Debug)]
pub(super) struct SiteClimate {
    pub(super) cycle: Cycle,
    pub(super) anomaly_std_dev: f64,
    /// The variance of hourly ramps, over that of the average station.
    pub(super) relative_ramp_variance: f64,
}

impl SiteClimate {
    /// The paper's rule (section IV A): the nearest station's cycle and the average spread.
    pub(super) fn of_nearest<M>(climates: &[Climate<M>], at: Location, std_dev: f64) -> Self {
        let moved = |climate: &Climate<M>| climate.moved_to(&climate.cycle, at);
        Self {
            cycle: nearest(climates, at).map_or_else(|| Cycle::from_fn(|_, _| 0.0), moved),
            anomaly_std_dev: std_dev,
            relative_ramp_variance: 1.0,
        }
    }

    /// The stations' cycles and spreads, weighted by inverse squared distance.
    pub(super) fn solar(climates: &[Climate<SolarMargin>], at: Location) -> Self {
        let blend = Blend::new(climates, at, |_| 1.0);
        Self {
            cycle: blend.cycle(),
            anomaly_std_dev: blend.of(|climate| climate.anomaly_std_dev),
            relative_ramp_variance: 1.0,
        }
    }

    /// A blend that also favours stations of like exposure, and corrects for what difference is
    /// left: a sheltered site, known by its low mean speed, has a stronger daily cycle and more
    /// local gusts than an open one.
    pub(super) fn wind(climates: &[Climate<Weibull>], at: Location, weibull: &Weibull) -> Self {
        let swing = ExposureTrend::fit(climates, |climate| climate.cycle.daily_swing());
        let likeness = |station: &Weibull| {
            let difference = (swing.exposure(station) - swing.exposure(weibull)) / LIKE_EXPOSURE;
            (-0.5 * difference * difference).exp() + 1e-4
        };
        let blend = Blend::new(climates, at, likeness);
        let blended_swing = blend.of(|climate| swing.relative_at(&climate.margin));
        let cycle = blend.cycle();
        let cycle = cycle.with_daily_swing_scaled(swing.relative_at(weibull) / blended_swing);
        let ramps = ExposureTrend::fit(climates, |climate| climate.ramp_variance);
        Self {
            anomaly_std_dev: (1.0 - cycle.mean_square()).max(0.0).sqrt(),
            relative_ramp_variance: ramps.relative_at(weibull),
            cycle,
        }
    }
}

struct Blend<'a, M> {
    climates: &'a [Climate<M>],
    location: Location,
    shares: Vec<f64>,
}

impl<'a, M> Blend<'a, M> {
    fn new(climates: &'a [Climate<M>], location: Location, likeness: impl Fn(&M) -> f64) -> Self {
        let weight = |climate: &Climate<M>| {
            let distance_km = climate.location.distance_km(&location) + BLENDING_DISTANCE_KM;
            likeness(&climate.margin) / distance_km.powi(2)
        };
        let total: f64 = climates.iter().map(weight).sum();
        Self {
            climates,
            location,
            shares: climates.iter().map(|c| weight(c) / total).collect(),
        }
    }

    fn of(&self, value: impl Fn(&Climate<M>) -> f64) -> f64 {
        let stations = self.climates.iter().zip(&self.shares);
        stations.map(|(c, share)| share * value(c)).sum()
    }

    fn cycle(&self) -> Cycle {
        let mut sum = Cycle::from_fn(|_, _| 0.0);
        for (climate, share) in self.climates.iter().zip(&self.shares) {
            let moved = climate.moved_to(&climate.cycle, self.location);
            sum = Cycle::from_fn(|month, hour| sum.0[month][hour] + share * moved.0[month][hour]);
        }
        sum
    }
}

/// A straight line in the logarithm of the mean speed, flat well beyond the stations' range.
struct ExposureTrend {
    centre: f64,
    range: (f64, f64),
    /// As a share of the stations' average.
    slope: f64,
}

impl ExposureTrend {
    /// Least squares, with the slope times 1 − 1/t² so that a chance trend counts for nothing.
    fn fit(climates: &[Climate<Weibull>], value: impl Fn(&Climate<Weibull>) -> f64) -> Self {
        let count = climates.len() as f64;
        let points = || climates.iter().map(|c| (c.margin.mean_ms().ln(), value(c)));
        let sum = |term: &dyn Fn(f64, f64) -> f64| points().map(|(x, y)| term(x, y)).sum::<f64>();
        let (centre, average) = (sum(&|x, _| x) / count, sum(&|_, y| y) / count);
        let xx = sum(&|x, _| (x - centre).powi(2));
        let xy = sum(&|x, y| (x - centre) * (y - average));
        let yy = sum(&|_, y| (y - average).powi(2));
        let t_squared = (count - 2.0) * xy * xy / (xx * yy - xy * xy).abs();
        let is_real = count >= 4.0 && xx > 1e-6 && average > 1e-6 && t_squared > 1.0;
        let widen = |(low, high): (f64, f64), (x, _)| (low.min(x), high.max(x));
        Self {
            centre,
            range: points().fold((centre, centre), widen),
            slope: if is_real {
                xy / xx / average * (1.0 - 1.0 / t_squared)
            } else {
                0.0
            },
        }
    }

    fn exposure(&self, weibull: &Weibull) -> f64 {
        let (low, high) = self.range;
        let reach = EXTRAPOLATION * (high - low);
        weibull.mean_ms().ln().clamp(low - reach, high + reach)
    }

    fn relative_at(&self, weibull: &Weibull) -> f64 {
        let exposure = self.exposure(weibull);
        (1.0 + self.slope * (exposure - self.centre)).clamp(0.2, 5.0)
    }
}
