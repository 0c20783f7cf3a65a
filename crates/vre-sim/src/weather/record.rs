//! Station series made ready for fitting: on one axis, as anomalies from their cycles.

use rayon::prelude::*;
use vre_core::{Probability, Series, Step, TimeAxis, check, normal};

use super::algebra::dot;
use super::climate::Climate;
use super::cycle::{Cell, Cycle};
use super::station::Measured;
use super::{SolarMargin, Station, Variable, Weibull};
use crate::{Error, Result};

/// The fewest usable hours of a series, and the fewest that a pair must share.
pub(super) const LEAST_HOURS: usize = 500;

/// The most series times hours in a fit. Each takes about 100 bytes.
const MOST_VALUES: f64 = 5e7;

/// The margin of either variable.
#[derive(Clone, Debug)]
pub(super) enum Margin {
    Wind(Weibull),
    Solar(SolarMargin),
}

impl Margin {
    pub(super) fn at_score(&self, score: f64) -> f64 {
        match self {
            Self::Wind(weibull) => weibull.at_score(score),
            Self::Solar(margin) => margin.at_score(score),
        }
    }
}

/// One variable of one station.
pub(super) struct Record<'a> {
    pub(super) station: &'a Station,
    pub(super) variable: Variable,
    pub(super) margin: Margin,
    cycle: Cycle,
    /// Normal scores less their cycle, NaN in gaps: the paper's z.
    pub(super) scores: Vec<f64>,
    /// The measured values less their cycle, scaled to variance 1.
    pub(super) anomalies: Weighted,
}

/// Every series of some stations, wind first.
pub(super) struct Records<'a> {
    pub(super) all: Vec<Record<'a>>,
    pub(super) cells: Vec<Cell>,
}

impl<'a> Records<'a> {
    pub(super) fn new(stations: &'a [Station], variables: &[Variable]) -> Result<Self> {
        check::not_empty("stations", stations)?;
        let wanted: Vec<(&Station, Variable)> = (variables.iter())
            .flat_map(|&variable| stations.iter().map(move |station| (station, variable)))
            .filter(|(station, variable)| station.series(*variable).is_some())
            .collect();
        let measured = in_order(&wanted, |(station, variable)| station.measured(*variable))?;
        let axes = || measured.iter().map(|series| series.values.axis());
        let (start, end) = (
            axes().map(|a| a.start()).min(),
            axes().map(|a| a.end()).max(),
        );
        let (Some(start), Some(end)) = (start, end) else {
            let variable = variables[0];
            return Err(Error::TooFewStations { variable });
        };
        let axis = TimeAxis::between(start, end, Step::HOUR)?;
        let size = axis.len() as f64 * wanted.len() as f64;
        check::within("the stations' series times hours", size, 0.0, MOST_VALUES)?;
        let cells = Cell::all_of(axis);
        let series: Vec<_> = wanted.into_iter().zip(measured).collect();
        let all = in_order(&series, |((station, variable), measured)| {
            Record::new(station, *variable, measured, axis, &cells)
        })?;
        Ok(Self { all, cells })
    }

    pub(super) fn of(&self, variable: Variable) -> impl Iterator<Item = &Record<'a>> {
        self.all.iter().filter(move |r| r.variable == variable)
    }

    /// The indices of every two series, and of each with itself, that share enough hours.
    pub(super) fn pairs(&self) -> Vec<(usize, usize)> {
        let overlap = |&(i, j): &(usize, usize)| {
            let hours = self.all[i].scores.iter().zip(&self.all[j].scores);
            let shared = hours.filter(|(a, b)| !a.is_nan() && !b.is_nan());
            shared.take(LEAST_HOURS).count() == LEAST_HOURS
        };
        let every = (0..self.all.len()).flat_map(|j| (0..=j).map(move |i| (i, j)));
        every.filter(overlap).collect()
    }

    pub(super) fn distance_km(&self, (i, j): (usize, usize)) -> f64 {
        let location = |index: usize| self.all[index].station.location();
        location(i).distance_km(&location(j))
    }

    pub(super) fn variables(&self, (i, j): (usize, usize)) -> [Variable; 2] {
        [self.all[i].variable, self.all[j].variable]
    }

    pub(super) fn wind_climates(&self) -> Vec<Climate<Weibull>> {
        let climate = |record: &Record| match record.margin {
            Margin::Wind(weibull) => Some(record.climate(weibull, None)),
            Margin::Solar(_) => None,
        };
        self.all.iter().filter_map(climate).collect()
    }

    pub(super) fn solar_climates(&self) -> Result<Vec<Climate<SolarMargin>>> {
        let mut climates = Vec::new();
        for record in &self.all {
            if let Margin::Solar(margin) = &record.margin {
                let means = |air: Series| Cycle::fit(air.values(), &Cell::all_of(air.axis()));
                let temperatures = record.station.hourly_air_temperature_degc()?;
                climates.push(record.climate(margin.clone(), temperatures.and_then(means)));
            }
        }
        Ok(climates)
    }
}

/// Maps on all cores, and fails with the first error in the order of `items`.
pub(super) fn in_order<'a, T: Sync, U: Send>(
    items: &'a [T],
    map: impl Fn(&'a T) -> Result<U> + Sync + Send,
) -> Result<Vec<U>> {
    let results: Vec<Result<U>> = items.par_iter().map(map).collect();
    results.into_iter().collect()
}

impl<'a> Record<'a> {
    fn new(
        station: &'a Station,
        variable: Variable,
        measured: &Measured,
        axis: TimeAxis,
        cells: &[Cell],
    ) -> Result<Self> {
        let usable = measured.values.len() - measured.values.missing_count();
        if usable < LEAST_HOURS {
            let problem = format!("{usable} usable hours, where {LEAST_HOURS} are needed");
            return Err(station.error(variable, problem));
        }
        let on_axis = |series: &Series| match series.mean_on(axis) {
            Ok(moved) => Ok(moved.into_values()),
            Err(cause) => Err(station.error(variable, cause)),
        };
        let values = on_axis(&measured.values)?;
        let weights = Series::new(measured.values.axis(), measured.weights.clone())?;
        let less_cycle = |series: &[f64]| {
            let too_sparse = || station.error(variable, "no hour of any month has five values");
            let cycle = Cycle::fit(series, cells).ok_or_else(too_sparse)?;
            let hours = series.iter().zip(cells);
            let anomalies: Vec<f64> = hours.map(|(x, &cell)| x - cycle.at(cell)).collect();
            Ok::<_, Error>((anomalies, cycle))
        };
        let (scores, cycle) = less_cycle(&normal_scores(&values)?)?;
        let anomalies = Weighted::standardised(&less_cycle(&values)?.0, &on_axis(&weights)?)
            .ok_or_else(|| station.error(variable, "nothing varies but the daily cycle"))?;
        let margin = match variable {
            Variable::WindSpeed => Margin::Wind(station.weibull_of(measured)?),
            Variable::Irradiance => Margin::Solar(station.solar_margin_of(measured)?),
        };
        Ok(Self {
            station,
            variable,
            margin,
            cycle,
            scores,
            anomalies,
        })
    }

    pub(super) fn score_std_dev(&self) -> f64 {
        let present = || self.scores.iter().filter(|x| !x.is_nan());
        (present().map(|x| x * x).sum::<f64>() / present().count() as f64).sqrt()
    }

    /// The normal-score anomalies with variance 1, every hour counting alike.
    pub(super) fn standard_scores(&self) -> Weighted {
        let std_dev = self.score_std_dev();
        Weighted::from_hours(self.scores.iter().map(|score| (score / std_dev, 1.0)))
    }

    fn climate<M>(&self, margin: M, air_temperature_degc: Option<Cycle>) -> Climate<M> {
        let ramps = self.anomalies.changes(1);
        Climate {
            name: self.station.name().to_owned(),
            location: self.station.location(),
            margin,
            cycle: self.cycle.clone(),
            anomaly_std_dev: self.score_std_dev(),
            ramp_variance: ramps.covariance(&ramps, 0).value,
            air_temperature_degc,
        }
    }
}

/// Φ⁻¹ of each value's mid-rank, which keeps ties together and calms finite.
fn normal_scores(values: &[f64]) -> Result<Vec<f64>> {
    let present = values.iter().enumerate().filter(|(_, x)| !x.is_nan());
    let mut ranked: Vec<(f64, usize)> = present.map(|(hour, &x)| (x, hour)).collect();
    ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut scores, mut below) = (vec![f64::NAN; values.len()], 0);
    for ties in ranked.chunk_by(|a, b| a.0 == b.0) {
        let mid_rank = below as f64 + 0.5 * ties.len() as f64;
        let score = normal::quantile(Probability::new(mid_rank / ranked.len() as f64)?);
        ties.iter().for_each(|&(_, hour)| scores[hour] = score);
        below += ties.len();
    }
    Ok(scores)
}

/// A series of mean zero whose hours count unequally. A gap has weight 0.
pub(super) struct Weighted {
    /// Value times weight.
    products: Vec<f64>,
    weights: Vec<f64>,
}

/// A covariance and the total weight of the hours behind it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Covariance {
    pub(super) value: f64,
    pub(super) weight: f64,
}

impl Weighted {
    fn from_hours(hours: impl Iterator<Item = (f64, f64)>) -> Self {
        let weigh = |(x, weight): (f64, f64)| match x * weight {
            product if product.is_nan() => (0.0, 0.0),
            product => (product, weight),
        };
        let (products, weights) = hours.map(weigh).unzip();
        Self { products, weights }
    }

    fn standardised(values: &[f64], weights: &[f64]) -> Option<Self> {
        let mut series = Self::from_hours(values.iter().copied().zip(weights.iter().copied()));
        let std_dev = series.covariance(&series, 0).value.sqrt();
        series.products.iter_mut().for_each(|x| *x /= std_dev);
        (std_dev > 1e-9).then_some(series)
    }

    /// The change over `lag` hours.
    pub(super) fn changes(&self, lag: usize) -> Self {
        let hours = || self.products.iter().zip(&self.weights);
        let change = |((p0, w0), (p1, w1)): ((&f64, &f64), (&f64, &f64))| {
            (p1 / w1 - p0 / w0, (w0 * w1).sqrt())
        };
        Self::from_hours(hours().zip(hours().skip(lag)).map(change))
    }

    /// The covariance with `other` at a lag, both ways round. 0 if no hours overlap.
    pub(super) fn covariance(&self, other: &Self, lag: usize) -> Covariance {
        let both_ways = |a: &[f64], b: &[f64]| match lag {
            0 => dot(a, b),
            _ => dot(&a[lag..], &b[..b.len() - lag]).midpoint(dot(&b[lag..], &a[..a.len() - lag])),
        };
        let weight = both_ways(&self.weights, &other.weights);
        let sum = both_ways(&self.products, &other.products);
        let value = if weight > 0.0 { sum / weight } else { 0.0 };
        Covariance { value, weight }
    }
}
