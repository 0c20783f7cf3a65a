//! What happens in the simulated days, and what is forecast on each of them.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use jiff::SignedDuration;
use prob_forecast::BiasCorrection;
use rayon::prelude::*;
use unit_commitment::{
    Climatology, IssuedForecasts, PerfectForesight, SeriesSet, THREE_BRANCH_WEIGHTS,
};
use vre_core::{Seed, Series, Step, TimeAxis, Timestamp};

use crate::case::{Case, Country};
use crate::ensemble::{FORECAST_HOURS, WeatherModel};
use crate::profiles::{Converter, INFLOW};
use crate::weather::{Record, Variable, Weather};

/// Ten years, so that the monthly means are close to the climate's.
const PAST_HOURS: usize = 87_648;

/// The independent random streams of a study.
#[derive(Clone, Copy)]
enum Stream {
    PastWeather,
    PastForecasts,
    Weather,
    Forecasts,
}

impl Stream {
    const fn of(self, seed: Seed) -> Seed {
        seed.child(self as u64)
    }
}

/// Weather and forecasts. Those of a day do not depend on how many days follow.
pub(crate) struct World<'a> {
    pub(crate) actuals: SeriesSet,
    climatology: Climatology,
    regions: Vec<Region<'a>>,
    start: Timestamp,
    seed: Seed,
}

impl<'a> World<'a> {
    /// The models and the climatology are fitted on years before `start`.
    pub(crate) fn simulate(
        case: &Case,
        countries: &[&'a Country],
        start: Timestamp,
        days: usize,
        seed: Seed,
    ) -> Result<Self> {
        let hourly = |start, hours| TimeAxis::new(start, Step::HOUR, hours);
        let eve = start - SignedDuration::from_hours(24);
        let axis = hourly(eve, 24 * (days + 1) + FORECAST_HOURS)?;
        let past = hourly(
            eve - SignedDuration::from_hours(PAST_HOURS as i64),
            PAST_HOURS,
        )?;
        let region = |country: &&'a Country| {
            Region::simulate(case, country, past, axis, seed)
                .with_context(|| format!("cannot simulate {}", country.code))
        };
        let regions: Vec<Region> = countries.par_iter().map(region).collect::<Result<_>>()?;
        let (mut history, mut actuals) = (Vec::new(), Vec::new());
        for Region {
            converter, sources, ..
        } in &regions
        {
            history
                .extend(converter.actual(&weather(sources, |source| &source.model.past.values))?);
            actuals.extend(converter.actual(&weather(sources, |source| &source.truth.values))?);
        }
        Ok(Self {
            actuals: actuals.into_iter().collect(),
            climatology: Climatology::fit(&history.into_iter().collect())?,
            regions,
            start,
            seed,
        })
    }

    /// The start of a day, counted from 0.
    pub(crate) fn midnight(&self, day: usize) -> Timestamp {
        self.start + SignedDuration::from_hours(24 * day as i64)
    }

    /// The three branches issued at the start of a day. The first is calm, dull and cold.
    pub(crate) fn forecasts(&self, day: usize) -> Result<IssuedForecasts> {
        let seed = Stream::Forecasts.of(self.seed).child(day as u64);
        let mut issued = IssuedForecasts::new(&THREE_BRANCH_WEIGHTS, self.climatology.clone())?;
        for region in &self.regions {
            issued = issued.with_climatological(region.country.name(INFLOW));
            for (name, paths) in region.branches(day, seed)? {
                issued = issued.with_issue(name, self.midnight(day), paths)?;
            }
        }
        Ok(issued)
    }

    /// The actual values up to a window's horizon, and the climatology beyond.
    pub(crate) const fn perfect_foresight(&self) -> PerfectForesight<'_> {
        PerfectForesight::new(&self.actuals).with_climatological_tail(&self.climatology)
    }
}

/// One variable's true course in a country, and the means to forecast it.
struct Source<'a> {
    truth: Record,
    model: WeatherModel<'a>,
    correction: BiasCorrection,
}

struct Region<'a> {
    country: &'a Country,
    /// In the order of [`Variable::ALL`].
    sources: [Source<'a>; 3],
    converter: Converter<'a>,
}

impl<'a> Region<'a> {
    fn simulate(
        case: &Case,
        country: &'a Country,
        past: TimeAxis,
        axis: TimeAxis,
        seed: Seed,
    ) -> Result<Self> {
        let [wind, clearness, temperature] = Variable::ALL.map(|variable| {
            let record = |axis, stream: Stream| {
                Record::simulate(case, country, variable, axis, stream.of(seed))
            };
            let model = WeatherModel {
                country,
                variable,
                process: variable.process(case),
                past: record(past, Stream::PastWeather)?,
            };
            anyhow::Ok(Source {
                truth: record(axis, Stream::Weather)?,
                correction: model.fit_correction(Stream::PastForecasts.of(seed))?,
                model,
            })
        });
        let sources = [wind?, clearness?, temperature?];
        let past_weather = weather(&sources, |source| &source.model.past.values);
        Ok(Self {
            country,
            converter: Converter::fit(case, country, &past_weather)?,
            sources,
        })
    }

    /// The paths of each series, by name.
    fn branches(&self, day: usize, seed: Seed) -> Result<BTreeMap<String, Vec<Series>>> {
        // The true weather starts a day early.
        let issue = 24 * (day + 1);
        let [wind, clearness, temperature] = self.sources.each_ref().map(|source| {
            source
                .model
                .branches(&source.correction, &source.truth, issue, seed)
        });
        let mut paths = BTreeMap::<_, Vec<_>>::new();
        for ((wind, clearness), temperature) in wind?.into_iter().zip(clearness?).zip(temperature?)
        {
            for (name, path) in self.converter.expected(&[wind, clearness, temperature])? {
                paths.entry(name).or_default().push(path);
            }
        }
        Ok(paths)
    }
}

fn weather<'s, 'a>(
    sources: &'s [Source<'a>; 3],
    pick: impl Fn(&'s Source<'a>) -> &'s Series,
) -> Weather {
    sources.each_ref().map(|source| pick(source).clone())
}
