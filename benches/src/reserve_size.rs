use anyhow::Result;
use rand::RngExt;
use rayon::prelude::*;
use reserve_sizing::{Catalogue, Need, Reliability};
use vre_core::{Gridded, Seed};

use crate::{HOURS, Workload};

const ERRORS: usize = 8;
const CLUSTERS: usize = 120;
const HALF_GRID_MW: i32 = 16_384;

/// The reserve needs of 8,760 hours, each for the sum of 8 errors. Every error
/// takes one of its 120 densities, given on a 1 MW grid of 32,768.
#[derive(Debug)]
pub struct ReserveSize {
    /// For each error and cluster, the masses at whole MW from −16,384 up.
    pub masses: Vec<Vec<Vec<f64>>>,
    /// For each error, its cluster in each hour.
    pub choices: Vec<Vec<usize>>,
}

impl Workload for ReserveSize {
    const NAME: &'static str = "reserve_size";
    const SIZE: usize = HOURS;
    const UNIT: &'static str = "hours";
    type Output = Vec<Need>;

    fn generate(hours: usize) -> Result<Self> {
        let mut rng = Seed::new(1).rng();
        let (mut masses, mut choices) = (Vec::new(), Vec::new());
        for _ in 0..ERRORS {
            let scales_mw = (0..CLUSTERS).map(|_| rng.random_range(30.0..500.0));
            masses.push(scales_mw.map(student_masses).collect());
        }
        for _ in 0..ERRORS {
            choices.push((0..hours).map(|_| rng.random_range(0..CLUSTERS)).collect());
        }
        Ok(Self { masses, choices })
    }

    fn run(&self) -> Result<Self::Output> {
        let density = |masses: &Vec<f64>| Gridded::new(-f64::from(HALF_GRID_MW) - 0.5, 1.0, masses);
        let densities = |error: &Vec<Vec<f64>>| error.par_iter().map(density).collect();
        let errors_mw = self
            .masses
            .iter()
            .map(densities)
            .collect::<Result<_, _>>()?;
        Ok(Catalogue::new(errors_mw)?.needs(&self.choices, Reliability::new(0.97)?)?)
    }
}

/// Student's t with four degrees of freedom, up to a factor.
fn student_masses(scale_mw: f64) -> Vec<f64> {
    let mass = |mw: i32| {
        let base = 1.0 + (f64::from(mw) / scale_mw).powi(2) / 4.0;
        1.0 / (base * base * base.sqrt())
    };
    (-HALF_GRID_MW..HALF_GRID_MW).map(mass).collect()
}
