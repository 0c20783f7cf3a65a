use anyhow::Result;
use prob_forecast::QuantileForestParams;
use rand::RngExt;
use rand_distr::{Gamma, LogNormal, Normal, Weibull};
use vre_core::{Features, Probability, QuantileSet, Seed};

use crate::{HOURS, Workload};

/// 1,000 trees with leaves of 15 or more, fitted on 8,760 hours of two
/// features, and 19 quantiles for twice as many new hours.
#[derive(Debug)]
pub struct Forest {
    features: Features,
    outcomes: Vec<f64>,
    cases: Features,
}

impl Workload for Forest {
    const NAME: &'static str = "forest";
    const SIZE: usize = HOURS;
    const UNIT: &'static str = "training rows";
    type Output = Vec<QuantileSet>;

    fn generate(hours: usize) -> Result<Self> {
        let (features, outcomes) = park_history(hours, Seed::new(1))?;
        let (cases, _) = park_history(2 * hours, Seed::new(2))?;
        Ok(Self {
            features,
            outcomes,
            cases,
        })
    }

    fn run(&self) -> Result<Self::Output> {
        let forest = QuantileForestParams::new()
            .with_tree_count(1_000)
            .with_min_leaf_size(15)
            .with_features_per_split(2)
            .fit(&self.features, &self.outcomes)?;
        Ok(forest.predict_quantiles(&self.cases, &Probability::evenly_spaced(19))?)
    }
}

/// Forecasts of wind speed and irradiance, and the output of a park that is half wind, half PV.
fn park_history(hours: usize, seed: Seed) -> Result<(Features, Vec<f64>)> {
    let (speeds, speed_errors) = (Weibull::new(8.0, 2.2)?, Normal::new(0.0, 1.5)?);
    let (irradiances, clouds) = (Gamma::new(0.6, 250.0)?, LogNormal::new(0.0, 0.3)?);
    let mut rng = seed.rng();
    let hour = |_| {
        let (speed, irradiance): (f64, f64) = (rng.sample(speeds), rng.sample(irradiances));
        let wind = (speed + rng.sample(speed_errors) - 3.0) / 9.0;
        let solar = irradiance / 1_000.0 * rng.sample(clouds);
        let output = wind.clamp(0.0, 1.0).midpoint(solar.clamp(0.0, 1.0));
        ([speed, irradiance], output)
    };
    let (rows, outcomes): (Vec<_>, _) = (0..hours).map(hour).unzip();
    Ok((Features::from_rows(&rows)?, outcomes))
}
