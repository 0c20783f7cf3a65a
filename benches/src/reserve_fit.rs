use anyhow::Result;
use forecast_errors::{ClusteredModel, ClusteredParams};
use rand::RngExt;
use rand_distr::{Beta, Normal};
use vre_core::{Features, Seed};

use crate::{HOURS, Workload};

/// k-means++ with 120 clusters on three years of quarter-hours, and a kernel
/// density of the errors in each cluster.
#[derive(Debug)]
pub struct ReserveFit {
    /// The forecast level, its ramp and its lead time, scaled to about one.
    pub features: Features,
    errors: Vec<f64>,
}

impl Workload for ReserveFit {
    const NAME: &'static str = "reserve_fit";
    const SIZE: usize = 3 * 4 * HOURS;
    const UNIT: &'static str = "points";
    type Output = ClusteredModel;

    fn generate(points: usize) -> Result<Self> {
        let (levels, noise) = (Beta::new(1.2, 2.2)?, Normal::new(0.0, 0.03)?);
        let mut rng = Seed::new(1).rng();
        let point = |_| {
            let (level, ramp): (f64, f64) = (rng.sample(levels), rng.sample(noise));
            let lead = f64::from(rng.random_range(6..30)) / 29.0;
            ([level, ramp, lead], (0.5 + level) * rng.sample(noise))
        };
        let (rows, errors): (Vec<_>, _) = (0..points).map(point).unzip();
        let features = Features::from_rows(&rows)?;
        Ok(Self { features, errors })
    }

    fn run(&self) -> Result<Self::Output> {
        let params = ClusteredParams::new().with_cluster_count(120);
        Ok(params.fit(&self.features, &self.errors)?)
    }
}
