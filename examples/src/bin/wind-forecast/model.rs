//! The forecast of one month, in three steps.
//!
//! 1. A forest turns forecast winds into expected power, at every farm.
//! 2. A median regression blends those expectations across hours and farms.
//! 3. A quantile forest gives the distribution of the blend's error.
//!
//! The later steps learn from out-of-bag predictions of the first, which are as
//! poor as real forecasts. The settings were chosen on GEFCom2014's year 2012.

use anyhow::{Context, Result, ensure};
use prob_forecast::{QuantileForestParams, QuantileRegressionParams, Sampling};
use rayon::prelude::*;
use vre_core::{
    Cases, ConditionalModel, Probability, QuantileSet, Seed, Series, Step, TimeAxis, Timestamp,
    stats,
};

use crate::farms::Farm;
use crate::features;
use crate::windows::smoothed;

/// The percentiles 1 to 99.
pub(crate) const LEVEL_COUNT: usize = 99;

/// Trees are grown on blocks of two days, since neighbouring hours share their errors.
const BLOCK_HOURS: f64 = 48.0;

/// The fewest blocks with power that a farm can be fitted on.
const FEWEST_BLOCKS: usize = 7;

/// With this many trees, every block is all but sure to be out of some bag.
const FEWEST_FIRST_TREES: usize = 16;

/// The percentiles of one farm in one period, by the model and by two simpler ones.
pub(crate) struct Forecast {
    pub time: Timestamp,
    pub model_pu: Vec<f64>,
    pub first_forest_pu: Vec<f64>,
    pub climatology_pu: Vec<f64>,
}

/// The forests' size and seed.
#[derive(Clone, Copy)]
pub(crate) struct Model {
    pub tree_count: usize,
    pub seed: Seed,
}

impl Model {
    /// For each farm, a forecast of every period of `month` that has forecast winds.
    pub(crate) fn forecast(self, farms: &[Farm], month: TimeAxis) -> Result<Vec<Vec<Forecast>>> {
        // From here on, no power of this month or a later one is in reach.
        let farms = farms
            .iter()
            .map(|farm| farm.known_for(month))
            .collect::<Result<Vec<_>>>()?;
        let in_zone = |farm: &Farm| format!("zone {}, fitted up to {}", farm.zone, month.start());

        let first = farms.par_iter().map(|farm| {
            self.first_forest(farm, &farms, month)
                .with_context(|| in_zone(farm))
        });
        let (all_pu, first_quantiles): (Vec<_>, Vec<_>) = in_order(first)?.into_iter().unzip();

        let finish = |farm: &Farm, own_pu: &Series, first_quantiles: &[QuantileSet]| {
            let blend_pu = blend(&features::for_blend(farm, &farms, own_pu, &all_pu)?, farm)?;
            let features = features::for_error_forest(farm, &farms, own_pu, &all_pu, &blend_pu)?;
            let quantiles = self.error_forest(&features, farm, &blend_pu, month)?;
            let climatology_pu =
                stats::quantiles(&stats::omit_missing(farm.power_pu.values()).0, &levels())?;
            let forecasts =
                quantiles
                    .into_iter()
                    .zip(first_quantiles)
                    .map(|((time, model_pu), first)| Forecast {
                        time,
                        model_pu,
                        first_forest_pu: first.values().to_vec(),
                        climatology_pu: climatology_pu.clone(),
                    });
            anyhow::Ok(forecasts.collect())
        };
        let steps = (&farms, &all_pu, &first_quantiles).into_par_iter();
        in_order(steps.map(|(farm, own_pu, first)| {
            finish(farm, own_pu, first).with_context(|| in_zone(farm))
        }))
    }

    /// The expected power of every period, and the quantiles of those in `month`.
    fn first_forest(
        self,
        farm: &Farm,
        farms: &[Farm],
        month: TimeAxis,
    ) -> Result<(Series, Vec<QuantileSet>)> {
        let features = features::for_first_forest(farm, farms)?;
        let training = Cases::new(&features, &farm.power_pu)?;
        let (found, needed) = (
            training.outcomes().len(),
            FEWEST_BLOCKS * block_length(month.step()),
        );
        ensure!(
            found >= needed,
            "{found} earlier periods have both power and winds, but a fit needs {needed}"
        );
        let forest = forest(self.seed.child(1), farm)
            .with_tree_count((self.tree_count * 2 / 5).max(FEWEST_FIRST_TREES))
            .with_min_leaf_size(5)
            .with_features_per_split(8)
            .fit(training.features(), training.outcomes())?;

        let axis = farm.power_pu.axis();
        let unmeasured = cases_where(&features, farm, |_, power_pu| power_pu.is_nan())?;
        let new = unmeasured
            .times()
            .iter()
            .zip(forest.predict_means(unmeasured.features())?);
        let out_of_bag = training.times().iter().zip(forest.out_of_bag_means()?);
        let coming = cases_where(&features, farm, |time, _| time >= month.start())?;
        Ok((
            on_axis(axis, out_of_bag.chain(new))?,
            forest.predict_quantiles(coming.features(), &levels())?,
        ))
    }

    /// The blend plus the quantiles of its error, for the periods of `month`.
    fn error_forest(
        self,
        features: &[Series],
        farm: &Farm,
        blend_pu: &Series,
        month: TimeAxis,
    ) -> Result<Vec<(Timestamp, Vec<f64>)>> {
        let error_pu = farm
            .power_pu
            .zip_with(blend_pu, |power, blend| power - blend)?;
        let training = Cases::new(features, &error_pu)?;
        let forest = forest(self.seed.child(3), farm)
            .with_tree_count(self.tree_count)
            .with_min_leaf_size(15)
            .with_features_per_split(6)
            .fit(training.features(), training.outcomes())?;

        let coming = Cases::within(
            features,
            blend_pu,
            blend_pu.axis().range(month.start(), month.end()),
        )?;
        let errors = forest.predict_quantiles(coming.features(), &levels())?;
        let add = |(blend, errors): (&f64, &QuantileSet)| {
            errors
                .values()
                .iter()
                .map(|error| (blend + error).clamp(0.0, 1.0))
                .collect()
        };
        let quantiles = coming.outcomes().iter().zip(&errors).map(add);
        Ok(coming.times().iter().copied().zip(quantiles).collect())
    }
}

pub(crate) fn levels() -> Vec<Probability> {
    Probability::evenly_spaced(LEVEL_COUNT)
}

/// The settings that both forests share.
fn forest(seed: Seed, farm: &Farm) -> QuantileForestParams {
    QuantileForestParams::new()
        .with_sampling(Sampling::WithoutReplacement)
        .with_sample_fraction(0.4)
        .with_block_length(block_length(farm.power_pu.axis().step()))
        .with_seed(seed.child(farm.zone.into()))
}

fn block_length(step: Step) -> usize {
    (BLOCK_HOURS / step.hours()).ceil() as usize
}

/// The median of power as a linear function of `features`, lightly smoothed.
fn blend(features: &[Series], farm: &Farm) -> Result<Series> {
    let training = Cases::new(features, &farm.power_pu)?;
    let regression = QuantileRegressionParams::new()
        .with_levels(&[Probability::HALF])
        .fit(training.features(), training.outcomes())?;
    let all = cases_where(features, farm, |_, _| true)?;
    let medians = regression.predict_all(all.features())?;
    let medians = medians.iter().map(|median| median.values()[0]);
    smoothed(
        &on_axis(farm.power_pu.axis(), all.times().iter().zip(medians))?,
        1,
    )
}

/// The periods with winds at both heights that are `wanted`, given their time and power.
fn cases_where(
    features: &[Series],
    farm: &Farm,
    wanted: impl Fn(Timestamp, f64) -> bool,
) -> Result<Cases> {
    let marks = farm
        .power_pu
        .iter()
        .map(|(time, pu)| if wanted(time, pu) { 0.0 } else { f64::NAN });
    Ok(Cases::new(
        features,
        &Series::new(farm.power_pu.axis(), marks.collect())?,
    )?)
}

fn on_axis<'a>(
    axis: TimeAxis,
    values: impl Iterator<Item = (&'a Timestamp, f64)>,
) -> Result<Series> {
    let mut placed = vec![f64::NAN; axis.len()];
    for (&time, value) in values {
        placed[axis.index_of(time).context("a period is off its axis")?] = value;
    }
    Ok(Series::new(axis, placed)?)
}

/// Collects so that the first error is the same for any number of threads.
fn in_order<T: Send>(results: impl ParallelIterator<Item = Result<T>>) -> Result<Vec<T>> {
    results.collect::<Vec<_>>().into_iter().collect()
}
