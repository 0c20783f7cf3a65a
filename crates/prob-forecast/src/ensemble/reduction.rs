//! Reduces an ensemble to weighted quantile paths.

use vre_core::{Probability, check, stats};

use crate::{Result, validate};

/// Reduces an ensemble to a few weighted paths, as branches of a scenario tree.
///
/// At every step, each path takes a quantile of the members, interpolated
/// linearly (Rasku et al., section 2.3). A path stays at its level
/// throughout, so totals over time vary more between paths than between members.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct QuantileReduction {
    levels: Vec<Probability>,
    weights: Vec<f64>,
}

/// One path of a reduced ensemble.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuantilePath {
    /// The quantile level that it follows.
    pub level: Probability,
    /// Its probability. The weights of all paths sum to 1.
    pub weight: f64,
    /// Its value at each step.
    pub values: Vec<f64>,
}

impl Default for QuantileReduction {
    fn default() -> Self {
        Self::new()
    }
}

impl QuantileReduction {
    /// The paper's levels 0.2, 0.5 and 0.8, with weights 0.2, 0.6 and 0.2.
    pub fn new() -> Self {
        Self {
            levels: [0.2, 0.5, 0.8].map(Probability::saturating).to_vec(),
            weights: vec![0.2, 0.6, 0.2],
        }
    }

    /// Other paths: rising levels, and a weight of any scale for each.
    pub fn with_paths(self, levels: &[Probability], weights: &[f64]) -> Self {
        Self {
            levels: levels.to_vec(),
            weights: weights.to_vec(),
        }
    }

    /// Reduces an ensemble given step by step: `steps[k]` holds all members at step *k*.
    ///
    /// # Errors
    ///
    /// Fails without steps, on a step without members, on a member that is
    /// not finite, and unless the levels rise and each has a weight of 0 or more.
    pub fn reduce(&self, steps: &[impl AsRef<[f64]>]) -> Result<Vec<QuantilePath>> {
        validate::levels("levels", &self.levels)?;
        check::length("weights", self.weights.len(), self.levels.len())?;
        let total = check::weights("weights", &self.weights)?;
        check::not_empty("steps", steps)?;
        let path = |(&level, weight): (&Probability, &f64)| QuantilePath {
            level,
            weight: weight / total,
            values: Vec::with_capacity(steps.len()),
        };
        let mut paths: Vec<_> = self.levels.iter().zip(&self.weights).map(path).collect();
        for (step, members) in steps.iter().map(AsRef::as_ref).enumerate() {
            check::data("members", members).map_err(|cause| crate::Error::Step {
                step,
                cause: Box::new(cause.into()),
            })?;
            for (path, value) in paths
                .iter_mut()
                .zip(stats::quantiles(members, &self.levels)?)
            {
                path.values
                    .push(check::finite("a quantile of members", value)?);
            }
        }
        Ok(paths)
    }

    /// Reduces an ensemble given member by member: `members[i]` is a whole path.
    ///
    /// # Errors
    ///
    /// As [`Self::reduce`], and on members of unequal length.
    pub fn reduce_members(&self, members: &[impl AsRef<[f64]>]) -> Result<Vec<QuantilePath>> {
        check::not_empty("members", members)?;
        let step_count = members[0].as_ref().len();
        for member in members {
            check::length("members", member.as_ref().len(), step_count)?;
        }
        let at = |step: usize| members.iter().map(|member| member.as_ref()[step]).collect();
        self.reduce(&(0..step_count).map(at).collect::<Vec<Vec<f64>>>())
    }
}
