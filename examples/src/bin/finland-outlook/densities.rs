//! A source's two conditional error densities (sections 4.2.2 to 4.2.4).

use anyhow::{Context, Result, ensure};
use forecast_errors::{ClusteredModel, ClusteredParams, Exclusions, KernelDensity, features};
use reserve_sizing::Horizon;
use vre_core::{Cases, Features, PredictiveDistribution, Seed, Series};

use crate::histories::Record;
use crate::source::Source;

/// The order of every pair of horizons in this study.
pub(crate) const HORIZONS: [Horizon; 2] = [Horizon::DayAhead, Horizon::OneHour];
pub(crate) const HORIZON_NAMES: [&str; 2] = ["day_ahead", "one_hour"];
/// With fewer cases in the mean cluster, a density says nothing of its tails.
const LEAST_CASES_A_CLUSTER: usize = 10;

pub(crate) struct Densities {
    source: Source,
    pub horizons: [Density; 2],
    /// For the periods that have both errors, each one's level in its own cluster's
    /// density: how the horizons depend on each other once the conditions are known.
    pub paired_levels: [Vec<f64>; 2],
}

pub(crate) struct Density {
    model: ClusteredModel,
    /// The errors that it was fitted on.
    pub cases: Cases,
    /// Each cluster's density, and last a point mass at 0 for PV by night.
    pub alternatives_pu: Vec<KernelDensity>,
}

impl Densities {
    pub(crate) fn fit(record: &Record, cluster_count: usize, seed: Seed) -> Result<Self> {
        let conditions = conditions(&record.level_pu, &record.power_pu)?;
        let fit = |horizon: usize| {
            let errors = error_pu(record, &record.forecasts[horizon].power_pu)?;
            let cases = Cases::new(&conditions[horizon], &errors)?;
            Density::fit(cases, cluster_count, seed).with_context(|| {
                let file = record.measured.as_ref().map_or("simulated", |m| &m.file);
                format!("{file}: {}", record.forecasts[horizon].vintage)
            })
        };
        let (day_ahead, one_hour) = rayon::join(|| fit(0), || fit(1));
        let horizons = [day_ahead?, one_hour?];
        let paired_levels = pair(&horizons)?;
        ensure!(
            paired_levels[0].len() >= LEAST_CASES_A_CLUSTER,
            "the day-ahead and one-hour forecasts have almost no period in common"
        );
        Ok(Self {
            source: record.source,
            horizons,
            paired_levels,
        })
    }

    /// For each horizon, the alternative that each period takes (section 4.4).
    pub(crate) fn choose(&self, level_pu: &Series, power_pu: &Series) -> Result<[Vec<usize>; 2]> {
        let conditions = conditions(level_pu, power_pu)?;
        let choose = |horizon: usize| {
            let density = &self.horizons[horizon];
            let columns: Vec<&[f64]> = conditions[horizon].iter().map(Series::values).collect();
            let mut choices = density
                .model
                .clusters_of(&Features::from_columns(&columns)?)?;
            for (period, choice) in choices.iter_mut().enumerate() {
                let is_dark = level_pu.values()[period] == 0.0 && power_pu.values()[period] <= 0.0;
                if self.source == Source::Solar && is_dark {
                    *choice = density.alternatives_pu.len() - 1;
                }
            }
            anyhow::Ok(choices)
        };
        Ok([choose(0)?, choose(1)?])
    }
}

impl Density {
    fn fit(cases: Cases, cluster_count: usize, seed: Seed) -> Result<Self> {
        let (found, needed) = (
            cases.outcomes().len(),
            LEAST_CASES_A_CLUSTER * cluster_count,
        );
        ensure!(
            found >= needed,
            "{found} periods are usable, but {cluster_count} clusters need {needed}; \
             give a longer history, or fewer clusters in --scenarios"
        );
        let model = ClusteredParams::new()
            .with_cluster_count(cluster_count)
            .with_seed(seed)
            .fit(cases.features(), cases.outcomes())?;
        let mut alternatives_pu = model.densities().to_vec();
        alternatives_pu.push(KernelDensity::new(&[0.0], 0.0)?);
        Ok(Self {
            model,
            cases,
            alternatives_pu,
        })
    }

    /// Each case's level in its cluster's density.
    fn levels(&self) -> Result<Vec<f64>> {
        let clusters = self.model.clusters_of(self.cases.features())?;
        let cases = clusters.into_iter().zip(self.cases.outcomes());
        Ok(cases
            .map(|(cluster, &error)| self.alternatives_pu[cluster].cdf(error))
            .collect())
    }
}

/// The features of each horizon.
fn conditions(level_pu: &Series, power_pu: &Series) -> Result<[Vec<Series>; 2]> {
    Ok([
        features::day_ahead(level_pu, power_pu)?,
        features::hour_ahead(level_pu, power_pu)?,
    ])
}

/// Measured minus forecast. An error above the whole capacity is a false reading, and is
/// missing. So is that of a period whose day-ahead forecast of PV is 0 (section 4.2.1).
fn error_pu(record: &Record, forecast_pu: &Series) -> Result<Series> {
    let error_pu = record.power_pu.zip_with(forecast_pu, |power, forecast| {
        let error = power - forecast;
        if error.abs() <= 1.0 { error } else { f64::NAN }
    })?;
    if record.source != Source::Solar {
        return Ok(error_pu);
    }
    let by_day = Exclusions::new().with_zero_forecast(&record.forecasts[0].power_pu);
    Ok(by_day.apply(&error_pu)?.0)
}

fn pair([day_ahead, one_hour]: &[Density; 2]) -> Result<[Vec<f64>; 2]> {
    let one_hour_levels = one_hour.levels()?;
    let pairs = day_ahead.cases.times().iter().zip(day_ahead.levels()?);
    let (first, second) = pairs
        .filter_map(|(time, level)| {
            let index = one_hour.cases.times().binary_search(time).ok()?;
            Some((level, one_hour_levels[index]))
        })
        .unzip();
    Ok([first, second])
}
