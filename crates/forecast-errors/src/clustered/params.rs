//! Fitting a clustered model, and choosing its number of clusters.

use std::sync::Arc;

use rayon::prelude::*;
use vre_core::{ConditionalModel, Features, Probability, Progress, Seed, check, stats};

use super::neighbours::Neighbours;
use super::{ClusteredModel, kmeans};
use crate::kernel_density::check_values;
use crate::{Error, KernelDensity, Result, Spread};

/// How a new case finds its cluster.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assignment {
    /// That of the nearest training case (Pesonen 2024, section 4.4). The
    /// model keeps all cases.
    #[default]
    NearestNeighbour,
    /// That of the nearest centre. Faster and smaller, and different only
    /// near a border between clusters.
    NearestCentre,
}

/// The settings of a [`ClusteredModel`]. The defaults are those of Pesonen (2024).
///
/// Distances are Euclidean, so features should share a range, as those of
/// [`features`](crate::features) do.
#[derive(Clone, Debug, PartialEq)]
pub struct ClusteredParams {
    cluster_count: usize,
    assignment: Assignment,
    spread: Spread,
    seed: Seed,
}

/// The result of [`ClusteredParams::search`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClusterSearch {
    /// The number of clusters with the lowest score.
    pub best: usize,
    /// Each number tried, with its mean CRPS on the held-out cases.
    pub scores: Vec<(usize, f64)>,
}

impl Default for ClusteredParams {
    fn default() -> Self {
        Self {
            cluster_count: 120,
            assignment: Assignment::default(),
            spread: Spread::default(),
            seed: Seed::default(),
        }
    }
}

impl ClusteredParams {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of clusters (120). Cases in fewer distinct places than
    /// that give a cluster for each place.
    #[must_use]
    pub fn with_cluster_count(self, cluster_count: usize) -> Self {
        Self {
            cluster_count,
            ..self
        }
    }

    /// Sets how a new case finds its cluster.
    #[must_use]
    pub fn with_assignment(self, assignment: Assignment) -> Self {
        Self { assignment, ..self }
    }

    /// Sets the spread from which each cluster's bandwidth follows.
    #[must_use]
    pub fn with_spread(self, spread: Spread) -> Self {
        Self { spread, ..self }
    }

    /// Sets the seed of k-means++.
    #[must_use]
    pub fn with_seed(self, seed: Seed) -> Self {
        Self { seed, ..self }
    }

    /// Clusters the rows by k-means++ and estimates a density of the errors in each.
    ///
    /// # Errors
    ///
    /// If the lengths differ, an error is not finite, the number of clusters
    /// is 0, or there are fewer cases than clusters.
    pub fn fit(&self, features: &Features, errors: &[f64]) -> Result<ClusteredModel> {
        check::at_least("cluster_count", self.cluster_count, 1)?;
        check::length("errors", errors.len(), features.row_count())?;
        if errors.len() < self.cluster_count {
            return Err(Error::TooFewCases {
                purpose: "clustering",
                needed: self.cluster_count,
                found: errors.len(),
            });
        }
        check_values("errors", errors)?;
        check_values("features", features.as_flat())?;

        let centres = kmeans::centres(features, self.cluster_count, self.seed)?;
        let (centres, assigned) = without_empty_clusters(centres, features)?;
        let mut groups = vec![Vec::new(); centres.row_count()];
        for (&(cluster, _), &error) in assigned.iter().zip(errors) {
            groups[cluster].push(error);
        }
        let densities = groups
            .par_iter()
            .map(|group| KernelDensity::fit(group, self.spread));
        let clusters = assigned.iter().map(|&(cluster, _)| cluster);
        Ok(ClusteredModel {
            densities: densities.collect::<Result<_>>()?,
            inertia: assigned.iter().map(|(_, squared)| squared).sum(),
            neighbours: (self.assignment == Assignment::NearestNeighbour)
                .then(|| Arc::new(Neighbours::new(features, clusters, groups.len()))),
            centres,
        })
    }

    /// Chooses among numbers of clusters by CRPS on held-out time: each is
    /// fitted on the earlier rows and scored on the last share `held_out`.
    /// The rows must be in time order. Pesonen (2024) tries 80 to 180 in steps of 20.
    ///
    /// # Errors
    ///
    /// As [`Self::fit`], and if there is no candidate or no row is held out.
    pub fn search(
        &self,
        candidates: &[usize],
        features: &Features,
        errors: &[f64],
        held_out: Probability,
    ) -> Result<ClusterSearch> {
        self.search_with_progress(candidates, features, errors, held_out, |_| {})
    }

    /// [`Self::search`], with a call after each candidate.
    ///
    /// # Errors
    ///
    /// As [`Self::search`].
    pub fn search_with_progress(
        &self,
        candidates: &[usize],
        features: &Features,
        errors: &[f64],
        held_out: Probability,
        progress: impl Fn(Progress) + Sync,
    ) -> Result<ClusterSearch> {
        check::not_empty("candidates", candidates)?;
        check::length("errors", errors.len(), features.row_count())?;
        check_values("errors", errors)?;
        let scored_count = (held_out.get() * errors.len() as f64).round() as usize;
        let split =
            errors.len() - check::at_least("the number of held-out cases", scored_count, 1)?;
        let (earlier, later) = (
            features.select_rows(0..split)?,
            features.select_rows(split..errors.len())?,
        );
        let mut scores = Vec::new();
        for &count in candidates {
            let model = self
                .clone()
                .with_cluster_count(count)
                .fit(&earlier, &errors[..split])?;
            let cases = model
                .predict_all(&later)?
                .into_par_iter()
                .zip(&errors[split..]);
            let crps: Result<Vec<f64>, _> = cases
                .map(|(density, &error)| prob_scores::crps(&density, error))
                .collect();
            scores.push((count, stats::mean(&crps?)?));
            progress(Progress::new(scores.len(), candidates.len()));
        }
        let best = scores.iter().fold(
            scores[0],
            |best, &next| if next.1 < best.1 { next } else { best },
        );
        Ok(ClusterSearch {
            best: best.0,
            scores,
        })
    }
}

/// The centres that are some case's nearest, and each case's centre and squared distance.
fn without_empty_clusters(
    centres: Features,
    cases: &Features,
) -> Result<(Features, Vec<(usize, f64)>)> {
    let assigned = kmeans::assign(&centres, cases);
    let mut used = vec![false; centres.row_count()];
    assigned
        .iter()
        .for_each(|&(cluster, _)| used[cluster] = true);
    if !used.contains(&false) {
        return Ok((centres, assigned));
    }
    let centres = centres.select_rows((0..used.len()).filter(|&cluster| used[cluster]))?;
    let assigned = kmeans::assign(&centres, cases);
    Ok((centres, assigned))
}
