//! The Schaake shuffle.

use vre_core::{Probability, Seed};

use super::{ScenarioGenerator, middle_level, path_count, ranks};
use crate::{Result, validate};

/// Scenarios that copy the rank order of observed paths.
///
/// For *m* scenarios, *m* past paths are drawn without replacement. At each
/// step the forecast's quantiles at levels (i + ½)/m are handed out in the
/// order of those paths' values, with ties broken at random. So every step is
/// represented evenly, and no form of dependence is assumed.
///
/// The classic history is the observations. Past forecast errors or PIT
/// values serve as well, and leave out the dependence that the forecast
/// already explains.
#[derive(Clone, Debug, PartialEq)]
pub struct SchaakeShuffle {
    step_count: usize,
    history: Vec<f64>,
}

impl SchaakeShuffle {
    /// Takes past paths of `step_count` steps, laid end to end.
    ///
    /// # Errors
    ///
    /// Fails without a path, on an unfinished last path, and on a value that is not finite.
    pub fn new(history: &[f64], step_count: usize) -> Result<Self> {
        path_count("history", history, step_count)?;
        Ok(Self {
            step_count,
            history: history.to_vec(),
        })
    }

    /// The number of past paths, which is the most scenarios it can give.
    pub const fn path_count(&self) -> usize {
        self.history.len() / self.step_count
    }
}

impl ScenarioGenerator for SchaakeShuffle {
    fn step_count(&self) -> usize {
        self.step_count
    }

    fn level_paths(&self, count: usize, seed: Seed) -> Result<Vec<Vec<Probability>>> {
        validate::count("count", count, 1, self.path_count())?;
        let mut rng = seed.rng();
        let mut chosen = rand::seq::index::sample(&mut rng, self.path_count(), count).into_vec();
        chosen.sort_unstable();
        let mut paths = vec![Vec::new(); count];
        for step in 0..self.step_count {
            let past = |path: &usize| self.history[path * self.step_count + step];
            let values: Vec<f64> = chosen.iter().map(past).collect();
            for (path, rank) in paths.iter_mut().zip(ranks(&values, &mut rng)) {
                path.push(middle_level(rank, count));
            }
        }
        Ok(paths)
    }
}

#[cfg(feature = "serde")]
mod stored {
    use super::{Result, SchaakeShuffle};
    use crate::storage::{Version, store_as};

    #[derive(serde::Serialize, serde::Deserialize)]
    struct Stored {
        format_version: Version,
        step_count: usize,
        history: Vec<f64>,
    }

    store_as!(SchaakeShuffle, Stored);

    impl Stored {
        fn of(model: &SchaakeShuffle) -> Self {
            Self {
                format_version: Version,
                step_count: model.step_count,
                history: model.history.clone(),
            }
        }

        fn load(self) -> Result<SchaakeShuffle> {
            SchaakeShuffle::new(&self.history, self.step_count)
        }
    }
}
