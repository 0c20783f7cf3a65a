//! Time-coherent scenarios from the forecast of each step.

mod copula;
mod schaake;

use vre_core::{PredictiveDistribution, Probability, Seed, check};

pub use copula::{GaussianCopula, GaussianCopulaParams};
pub use schaake::SchaakeShuffle;

use crate::{Result, validate};

/// Joins the forecasts of consecutive steps into whole paths.
///
/// Draws made step by step would have errors that cancel within hours. Real
/// errors last, which matters for storage, ramps and a day's revenue.
pub trait ScenarioGenerator {
    /// The number of steps in a path.
    fn step_count(&self) -> usize;

    /// `count` equally likely paths of quantile levels, each strictly between 0 and 1.
    ///
    /// # Errors
    ///
    /// Fails if `count` is 0 or more than the generator can give.
    fn level_paths(&self, count: usize, seed: Seed) -> Result<Vec<Vec<Probability>>>;

    /// `count` equally likely paths whose values at step *k* follow `marginals[k]`.
    ///
    /// # Errors
    ///
    /// As [`Self::level_paths`], unless there is one marginal a step, and if
    /// a marginal gives a quantile that is not finite.
    fn scenarios<D: PredictiveDistribution>(
        &self,
        marginals: &[D],
        count: usize,
        seed: Seed,
    ) -> Result<Vec<Vec<f64>>>
    where
        Self: Sized,
    {
        check::length("marginals", marginals.len(), self.step_count())?;
        let path = |levels: Vec<Probability>| {
            let steps = marginals.iter().zip(levels);
            let values: Vec<f64> = steps.map(|(step, level)| step.quantile(level)).collect();
            check::data("the quantile of marginals", &values)?;
            Ok(values)
        };
        self.level_paths(count, seed)?
            .into_iter()
            .map(path)
            .collect()
    }
}

impl<G: ScenarioGenerator + ?Sized> ScenarioGenerator for Box<G> {
    fn step_count(&self) -> usize {
        (**self).step_count()
    }

    fn level_paths(&self, count: usize, seed: Seed) -> Result<Vec<Vec<Probability>>> {
        (**self).level_paths(count, seed)
    }
}

/// The number of paths in values that are laid end to end.
fn path_count(argument: &'static str, values: &[f64], step_count: usize) -> Result<usize> {
    check::data(argument, values)?;
    validate::count("step_count", step_count, 1, values.len())?;
    check::length(
        argument,
        values.len(),
        values.len().next_multiple_of(step_count),
    )?;
    Ok(values.len() / step_count)
}

/// The level in the middle of the share that rank `rank` of `count` stands for.
fn middle_level(rank: usize, count: usize) -> Probability {
    Probability::saturating((rank as f64 + 0.5) / count as f64)
}

/// The rank of each value, from 0. Ties are ranked at random.
fn ranks(values: &[f64], rng: &mut vre_core::SeededRng) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    rand::seq::SliceRandom::shuffle(&mut order[..], rng);
    // Adding 0 turns −0 into 0, so that the two tie.
    order.sort_by(|&a, &b| (values[a] + 0.0).total_cmp(&(values[b] + 0.0)));
    let mut ranks = vec![0; values.len()];
    for (rank, index) in order.into_iter().enumerate() {
        ranks[index] = rank;
    }
    ranks
}
