//! Simulates the measured hours with both structures, and compares.

use std::collections::BTreeMap;

use anyhow::Result;
use case_studies::progress_bar;
use vre_core::{Seed, Series, stats};
use vre_sim::fleet::MonteCarlo;
use vre_sim::weather::{Repair, Structure, Variable, WeatherModel, WeatherSimulator};

use crate::statistic::{Sample, Statistic};
use crate::targets::Targets;

/// A figure as measured and under each structure. NaN where gaps leave too little.
#[derive(Clone, Copy)]
pub(crate) struct Three {
    pub measured: f64,
    pub paper: f64,
    pub multiscale: f64,
}

impl Three {
    /// Simulated less measured, for the paper's structure and the multiscale one.
    pub(crate) fn differences(self) -> [f64; 2] {
        [self.paper, self.multiscale].map(|simulated| simulated - self.measured)
    }

    pub(crate) fn differences_percent(self) -> [f64; 2] {
        self.differences()
            .map(|difference| 100.0 * difference / self.measured)
    }
}

pub(crate) struct Comparison<'a> {
    pub targets: &'a Targets,
    pub run_count: usize,
    /// What the paper's structure needed at these sites.
    pub repair: Option<Repair>,
    /// The measurements, and the first run of the paper's structure and the multiscale one.
    pub samples: [Sample<'a>; 3],
    figures: BTreeMap<Statistic, Three>,
}

impl<'a> Comparison<'a> {
    /// Each run covers the measured hours and gets their gaps, so that seasons weigh
    /// alike on both sides. There are enough runs to make up `years`.
    pub(crate) fn new(
        model: &WeatherModel,
        targets: &'a Targets,
        years: u16,
        seed: Seed,
    ) -> Result<Self> {
        let run_count = (usize::from(years) * 8_760).div_ceil(targets.axis.len());
        let runs = MonteCarlo::new(run_count)?.with_seed(seed);
        let simulator = |structure| {
            model
                .clone()
                .with_structure(structure)
                .simulator(&targets.sites, targets.axis)
        };
        let (paper, multiscale) = (
            simulator(Structure::Paper)?,
            simulator(Structure::Multiscale)?,
        );

        let statistics = Statistic::all(targets);
        let measured = Sample::new(targets, targets.measured.clone());
        let by_paper = mean_over(&runs, &paper, targets, &statistics)?;
        let by_multiscale = mean_over(&runs, &multiscale, targets, &statistics)?;
        let figures = statistics.iter().enumerate().map(|(index, &statistic)| {
            let three = Three {
                measured: statistic.of(&measured).unwrap_or(f64::NAN),
                paper: by_paper[index],
                multiscale: by_multiscale[index],
            };
            (statistic, three)
        });
        let first_run = |simulator| sample(simulator, targets, seed.child(0));
        Ok(Self {
            targets,
            run_count,
            repair: paper.repair(),
            figures: figures.collect(),
            samples: [measured, first_run(&paper)?, first_run(&multiscale)?],
        })
    }

    pub(crate) fn get(&self, statistic: Statistic) -> Three {
        self.figures.get(&statistic).copied().unwrap_or(Three {
            measured: f64::NAN,
            paper: f64::NAN,
            multiscale: f64::NAN,
        })
    }

    /// The positions and correlation of every two series.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = ([usize; 2], Three)> {
        self.figures
            .iter()
            .filter_map(|(statistic, three)| match *statistic {
                Statistic::Pair(first, second) => Some(([first, second], *three)),
                _ => None,
            })
    }

    /// [`Self::pairs`] of these variables, wind first.
    pub(crate) fn pairs_of(
        &self,
        variables: [Variable; 2],
    ) -> impl Iterator<Item = ([usize; 2], Three)> {
        self.pairs().filter(move |(pair, _)| {
            pair.map(|index| self.targets.sites[index].variable()) == variables
        })
    }

    /// The root mean square of [`Three::differences`] over [`Self::pairs_of`].
    pub(crate) fn pairs_rms(&self, variables: [Variable; 2]) -> [f64; 2] {
        [0, 1].map(|structure| {
            let squares = self
                .pairs_of(variables)
                .map(|(_, three)| three.differences()[structure].powi(2));
            let (squares, _) = stats::omit_missing(&squares.collect::<Vec<_>>());
            stats::mean(&squares).map_or(f64::NAN, f64::sqrt)
        })
    }

    /// The hours in which every tested station has measured the variable.
    pub(crate) fn complete_hours(&self, variable: Variable) -> usize {
        self.samples[0]
            .mean(variable)
            .iter()
            .filter(|mean| !mean.is_nan())
            .count()
    }
}

fn sample<'a>(
    simulator: &WeatherSimulator,
    targets: &'a Targets,
    seed: Seed,
) -> Result<Sample<'a>> {
    let series = simulator.run(seed)?.into_iter().map(Series::into_values);
    Ok(Sample::new(targets, series.collect()))
}

/// The mean of each statistic over the runs.
fn mean_over(
    runs: &MonteCarlo,
    simulator: &WeatherSimulator,
    targets: &Targets,
    statistics: &[Statistic],
) -> Result<Vec<f64>> {
    let (mut sums, mut count) = (vec![0.0; statistics.len()], 0.0);
    runs.stream_with_progress(
        |seed| {
            let sample = sample(simulator, targets, seed)?;
            anyhow::Ok(
                statistics
                    .iter()
                    .map(|statistic| statistic.of(&sample))
                    .collect(),
            )
        },
        |values: Vec<Option<f64>>| {
            for (sum, value) in sums.iter_mut().zip(values) {
                *sum += value.unwrap_or(f64::NAN);
            }
            count += 1.0;
            Ok(())
        },
        progress_bar("Comparing"),
    )?;
    Ok(sums.into_iter().map(|sum| sum / count).collect())
}
