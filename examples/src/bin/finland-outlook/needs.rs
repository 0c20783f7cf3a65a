//! The need of every hour, from the eight densities of eq. 16 (section 4.4).

use anyhow::{Context, Result};
use case_studies::progress_bar;
use forecast_errors::KernelDensity;
use rayon::prelude::*;
use reserve_sizing::{Catalogue, Direction, Exposure, Need, Reliability};
use vre_core::{Progress, Scaled, Seed};

use crate::densities::{Densities, HORIZONS};
use crate::hours::{Climate, Hours};
use crate::scenarios::{ErrorSettings, Scenarios, SubScenario};
use crate::source::{PerSource, Source};
use crate::{dependence, sun};

pub(crate) const DIRECTIONS: [Direction; 2] = [Direction::Up, Direction::Down];
/// Shares take 15 convolutions an hour, so they come from this many hours.
pub(crate) const SHARE_HOURS: usize = 500;
/// The source of each of the eight errors.
const SOURCES: [usize; 8] = [0, 0, 1, 1, 2, 2, 3, 3];

/// The alternatives of the eight errors in MW: each source's day-ahead, then one-hour.
pub(crate) type Errors = Catalogue<Scaled<KernelDensity>>;

/// One year, climate year and sub-scenario.
pub(crate) struct Case<'a> {
    pub hours: &'a Hours,
    pub sub_scenario: &'a str,
    /// For each period.
    pub needs: Vec<Need>,
    /// Worked out for the mid-wind climate year only.
    pub details: Option<Details>,
}

/// What lies behind a case's needs. Each `Need` is a mean over the year.
pub(crate) struct Details {
    /// At each level of the sensitivity table.
    pub by_reliability: Vec<(f64, Need)>,
    /// Each source's share of the upward and the downward need.
    pub shares: PerSource<[f64; 2]>,
    /// With each source's two errors as dependent as they were in its history.
    pub dependent: Need,
    /// With every source wholly on its one-hour forecast (the thesis's appendix B).
    pub one_hour_only: Need,
}

impl Case<'_> {
    pub(crate) fn needs_mw(&self, direction: Direction) -> Vec<f64> {
        self.needs.iter().map(|need| need.mw(direction)).collect()
    }

    pub(crate) fn mean_mw(&self, direction: Direction) -> f64 {
        mean_mw(&self.needs, direction)
    }

    /// The least, mean and greatest need.
    pub(crate) fn summary_mw(&self, direction: Direction) -> [f64; 3] {
        let all = || self.needs.iter().map(|need| need.mw(direction));
        [
            all().fold(f64::INFINITY, f64::min),
            self.mean_mw(direction),
            all().fold(0.0, f64::max),
        ]
    }
}

/// The cases of the mid-wind climate year.
pub(crate) fn mid_wind<'a>(
    cases: &'a [Case<'a>],
) -> impl Iterator<Item = (&'a Case<'a>, &'a Details)> + Clone {
    cases
        .iter()
        .filter_map(|case| Some((case, case.details.as_ref()?)))
}

/// Every case, in the order of `hours` and then of the sub-scenarios.
pub(crate) fn size_all<'a>(
    scenarios: &'a Scenarios,
    hours: &'a [Hours],
    densities: &PerSource<Densities>,
    seed: Seed,
) -> Result<Vec<Case<'a>>> {
    let progress = progress_bar("Sizing cases");
    let total = hours.len() * scenarios.sub_scenarios.len();
    let mut cases = Vec::new();
    for hours in hours {
        let sizing = Sizing {
            hours,
            densities,
            choices: choices(hours, densities, &scenarios.errors)?,
            reliability: Reliability::new(scenarios.reliability)?,
        };
        for sub in &scenarios.sub_scenarios {
            let case = sizing.case(sub, &scenarios.sensitivity, seed);
            cases.push(case.with_context(|| {
                format!("{}, {}, {} wind", hours.year, sub.name, hours.climate)
            })?);
            progress(Progress::new(cases.len(), total));
        }
    }
    Ok(cases)
}

/// For each of the eight errors, the cluster of each period.
fn choices(
    hours: &Hours,
    densities: &PerSource<Densities>,
    settings: &ErrorSettings,
) -> Result<Vec<Vec<usize>>> {
    let mut choices = Vec::new();
    for source in Source::ALL {
        let power_pu = hours.power_pu(source)?;
        let level_pu = match source {
            Source::Solar => sun::clear_sky_pu(hours.axis(), settings.pv_scenario_place, settings)?,
            _ => power_pu.clone(),
        };
        choices.extend(densities[source].choose(&level_pu, &power_pu)?);
    }
    Ok(choices)
}

/// What the sub-scenarios of one year and climate year share.
struct Sizing<'a, 'b> {
    hours: &'a Hours,
    densities: &'b PerSource<Densities>,
    choices: Vec<Vec<usize>>,
    reliability: Reliability,
}

impl<'a> Sizing<'a, '_> {
    fn case(&self, sub: &'a SubScenario, levels: &[f64], seed: Seed) -> Result<Case<'a>> {
        let errors = self.errors(sub, |source| sub.day_ahead_share[source])?;
        let needs = errors.needs(&self.choices, self.reliability)?;
        let details = (self.hours.climate == Climate::Mid).then(|| {
            let at_level = |&level: &f64| {
                let needs = errors.needs(&self.choices, Reliability::new(level)?)?;
                Ok((level, mean(&needs)?))
            };
            let one_hour_only = self.errors(sub, |_| 0.0)?;
            anyhow::Ok(Details {
                by_reliability: levels.iter().map(at_level).collect::<Result<_>>()?,
                shares: self.shares(&errors)?,
                dependent: self.dependent(&errors, mean(&needs)?, seed)?,
                one_hour_only: mean(&one_hour_only.needs(&self.choices, self.reliability)?)?,
            })
        });
        Ok(Case {
            hours: self.hours,
            sub_scenario: &sub.name,
            details: details.transpose()?,
            needs,
        })
    }

    /// Scales the per-unit densities to the sub-scenario (section 4.4.1).
    fn errors(&self, sub: &SubScenario, day_ahead_share: impl Fn(Source) -> f64) -> Result<Errors> {
        let mut errors_mw = Vec::new();
        for source in Source::ALL {
            let size_mw = self.hours.size_mw[source];
            let exposure = match source {
                Source::Load => Exposure::load(size_mw)?,
                _ => Exposure::generation(size_mw)?,
            };
            let exposure = exposure
                .with_day_ahead_share(day_ahead_share(source))?
                .with_improvement(sub.improvement[source])?;
            for (horizon, density) in HORIZONS.into_iter().zip(&self.densities[source].horizons) {
                errors_mw.push(exposure.scale_each(horizon, density.alternatives_pu.clone())?);
            }
        }
        Ok(Catalogue::new(errors_mw)?)
    }

    /// Each source's Shapley value over the sum of them all; NaN if nothing is needed.
    fn shares(&self, errors: &Errors) -> Result<PerSource<[f64; 2]>> {
        let hourly = self
            .sample(SHARE_HOURS)
            .into_par_iter()
            .map(|choice| errors.contributions(&choice, &SOURCES, self.reliability))
            .collect::<Result<Vec<_>, _>>()?;
        PerSource::try_from_fn(|source| {
            Ok(DIRECTIONS.map(|direction| {
                let parts = || hourly.iter().map(|parts| parts[source as usize]);
                let total_mw: f64 = parts().map(|part| part.total.mw(direction)).sum();
                parts().map(|part| part.mw(direction)).sum::<f64>() / total_mw
            }))
        })
    }

    /// The year's mean need, grown as dependence grows that of a sample of hours.
    fn dependent(&self, errors: &Errors, independent: Need, seed: Seed) -> Result<Need> {
        let sample = self.sample(dependence::HOURS);
        let after = dependence::needs(errors, &sample, self.densities, self.reliability, seed)?;
        let before = sample
            .iter()
            .map(|choice| errors.need(choice, self.reliability));
        let before = before.collect::<Result<Vec<_>, _>>()?;
        let [up_mw, down_mw] = DIRECTIONS.map(|direction| {
            let (before_mw, after_mw) = (mean_mw(&before, direction), mean_mw(&after, direction));
            if before_mw > 0.0 {
                independent.mw(direction) * after_mw / before_mw
            } else {
                after_mw
            }
        });
        Ok(Need::new(up_mw, down_mw)?)
    }

    /// The eight choices of up to `count` periods.
    fn sample(&self, count: usize) -> Vec<Vec<usize>> {
        let periods = spread_out(self.hours.axis().len(), count);
        let choice = |period: usize| self.choices.iter().map(|error| error[period]).collect();
        periods.into_iter().map(choice).collect()
    }
}

/// Up to `count` indices below `len`. Steps of the golden ratio cover the range evenly
/// and, unlike a fixed stride, keep to no hour of the day.
pub(crate) fn spread_out(len: usize, count: usize) -> Vec<usize> {
    if len <= count {
        return (0..len).collect();
    }
    let golden = (5_f64.sqrt() - 1.0) / 2.0;
    (0..count)
        .map(|step| ((step as f64 * golden).fract() * len as f64) as usize)
        .collect()
}

fn mean_mw(needs: &[Need], direction: Direction) -> f64 {
    needs.iter().map(|need| need.mw(direction)).sum::<f64>() / needs.len() as f64
}

fn mean(needs: &[Need]) -> Result<Need> {
    let [up_mw, down_mw] = DIRECTIONS.map(|direction| mean_mw(needs, direction));
    Ok(Need::new(up_mw, down_mw)?)
}
