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
///
/// As for the peer, the densities are normalised before the clock starts.
#[derive(Debug)]
pub struct ReserveSize {
    densities: Vec<Vec<Gridded>>,
    choices: Vec<Vec<usize>>,
}

/// [`ReserveSize`], with the checking, normalising and storing of the densities timed too.
#[derive(Debug)]
pub struct ReserveSizeFromMasses {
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
        Ok(Self {
            densities: map_clusters(&scales_mw(), |&scale| density(&student_masses(scale)))?,
            choices: choices(hours),
        })
    }

    fn run(&self) -> Result<Self::Output> {
        needs(&self.densities, &self.choices)
    }
}

impl Workload for ReserveSizeFromMasses {
    const NAME: &'static str = "reserve_size_from_masses";
    const SIZE: usize = ReserveSize::SIZE;
    const UNIT: &'static str = ReserveSize::UNIT;
    type Output = Vec<Need>;

    fn generate(hours: usize) -> Result<Self> {
        Ok(Self {
            masses: map_clusters(&scales_mw(), |&scale| Ok(student_masses(scale)))?,
            choices: choices(hours),
        })
    }

    fn run(&self) -> Result<Self::Output> {
        needs(
            &map_clusters(&self.masses, |masses| density(masses))?,
            &self.choices,
        )
    }
}

fn needs(densities: &[Vec<Gridded>], choices: &[Vec<usize>]) -> Result<Vec<Need>> {
    let catalogue = Catalogue::new(densities.iter().map(Vec::from_iter).collect())?;
    Ok(catalogue.needs(choices, Reliability::new(0.97)?)?)
}

fn density(masses: &[f64]) -> Result<Gridded> {
    Ok(Gridded::new(-f64::from(HALF_GRID_MW) - 0.5, 1.0, masses)?)
}

fn map_clusters<T: Sync, U: Send>(
    errors: &[Vec<T>],
    map: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<Vec<U>>> {
    errors
        .iter()
        .map(|clusters| clusters.par_iter().map(&map).collect())
        .collect()
}

fn scales_mw() -> Vec<Vec<f64>> {
    let mut rng = Seed::new(1).rng();
    let error = |_| {
        (0..CLUSTERS)
            .map(|_| rng.random_range(30.0..500.0))
            .collect()
    };
    (0..ERRORS).map(error).collect()
}

fn choices(hours: usize) -> Vec<Vec<usize>> {
    let mut rng = Seed::new(2).rng();
    let error = |_| (0..hours).map(|_| rng.random_range(0..CLUSTERS)).collect();
    (0..ERRORS).map(error).collect()
}

/// Student's t with four degrees of freedom, up to a factor.
fn student_masses(scale_mw: f64) -> Vec<f64> {
    let mass = |mw: i32| {
        let base = 1.0 + (f64::from(mw) / scale_mw).powi(2) / 4.0;
        1.0 / (base * base * base.sqrt())
    };
    (-HALF_GRID_MW..HALF_GRID_MW).map(mass).collect()
}
