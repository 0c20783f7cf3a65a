use anyhow::Result;
use rand::RngExt;
use rand_distr::StandardNormal;
use vre_core::Seed;

use crate::Workload;

const MEMBERS: usize = 50;

/// The ensemble CRPS of 1,000,000 cases with 50 unsorted members each.
#[derive(Debug)]
pub struct Crps {
    members: Vec<f64>,
    observed: Vec<f64>,
}

impl Workload for Crps {
    const NAME: &'static str = "crps";
    const SIZE: usize = 1_000_000;
    const UNIT: &'static str = "cases";
    type Output = Vec<f64>;

    fn generate(cases: usize) -> Result<Self> {
        let mut rng = Seed::new(1).rng();
        let mut draws = |count| (0..count).map(|_| rng.sample(StandardNormal)).collect();
        Ok(Self {
            members: draws(cases * MEMBERS),
            observed: draws(cases),
        })
    }

    fn run(&self) -> Result<Self::Output> {
        Ok(prob_scores::crps_ensemble_batch(
            &self.members,
            MEMBERS,
            &self.observed,
        )?)
    }
}
