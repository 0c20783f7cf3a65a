use anyhow::Result;
use prob_forecast::QuantileRegressionParams;
use rand::RngExt;
use rand_distr::StandardNormal;
use vre_core::{Features, Probability, Seed};

use crate::{HOURS, Workload};

/// 19 linear quantile fits on 8,760 rows of an intercept and 19 collinear
/// regressors, the sorted members of an ensemble.
#[derive(Debug)]
pub struct QuantileRegression {
    features: Features,
    outcomes: Vec<f64>,
}

impl Workload for QuantileRegression {
    const NAME: &'static str = "quantile_regression";
    const SIZE: usize = HOURS;
    const UNIT: &'static str = "rows";
    type Output = prob_forecast::QuantileRegression;

    fn generate(hours: usize) -> Result<Self> {
        let mut rng = Seed::new(1).rng();
        let hour = |_| {
            let (centre, spread): (f64, f64) = (rng.random(), rng.random_range(0.05..0.3));
            let mut draw = || centre + spread * rng.sample::<f64, _>(StandardNormal);
            let mut members = [(); 19].map(|()| draw());
            members.sort_by(f64::total_cmp);
            (members, draw())
        };
        let (rows, outcomes): (Vec<_>, _) = (0..hours).map(hour).unzip();
        let features = Features::from_rows(&rows)?;
        Ok(Self { features, outcomes })
    }

    fn run(&self) -> Result<Self::Output> {
        let params = QuantileRegressionParams::new().with_levels(&Probability::evenly_spaced(19));
        Ok(params.fit(&self.features, &self.outcomes)?)
    }
}
