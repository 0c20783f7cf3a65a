//! The cluster of the nearest training case.

use std::sync::OnceLock;

use smartcore::algorithm::neighbour::cover_tree::CoverTree;
use smartcore::metrics::distance::Distance;
use vre_core::Features;

use super::kmeans::{nearest, squared_distance};
use crate::{Error, Result};

/// The training cases, each in the cluster of its nearest centre.
#[derive(Debug)]
pub(super) struct Neighbours {
    /// The cases of each cluster, row after row.
    members: Vec<Vec<f64>>,
    /// Built on first need, since it takes longer than clustering.
    tree: OnceLock<Result<CoverTree<Vec<f64>, Euclidean>, String>>,
}

#[derive(Clone, Debug)]
struct Euclidean;

impl Distance<Vec<f64>> for Euclidean {
    fn distance(&self, a: &Vec<f64>, b: &Vec<f64>) -> f64 {
        squared_distance(a, b).sqrt()
    }
}

impl Neighbours {
    pub(super) fn new(
        cases: &Features,
        clusters: impl Iterator<Item = usize>,
        cluster_count: usize,
    ) -> Self {
        let mut members = vec![Vec::new(); cluster_count];
        for (case, cluster) in cases.rows().zip(clusters) {
            members[cluster].extend_from_slice(case);
        }
        Self {
            members,
            tree: OnceLock::new(),
        }
    }

    /// All cases, row after row.
    #[cfg(feature = "serde")]
    pub(super) fn cases(&self) -> Vec<f64> {
        self.members.concat()
    }

    pub(super) fn cluster_of(&self, centres: &Features, point: &[f64]) -> Result<usize> {
        // Other clusters' cases lie beyond the border of this centre's cell.
        // One of its own that is nearer than the border settles the matter.
        let (cluster, _) = nearest(centres, point);
        let border = squared_distance_to_border(centres, cluster, point);
        let mut members = self.members[cluster].chunks_exact(point.len());
        if members.any(|member| squared_distance(member, point) <= border) {
            return Ok(cluster);
        }
        let failed = |cause| Error::Numerical {
            method: "the nearest-neighbour search",
            cause,
        };
        let tree = self.tree.get_or_init(|| self.build_tree(point.len()));
        let found = tree
            .as_ref()
            .map_err(|cause| failed(cause.clone()))?
            .find(&point.to_vec(), 1);
        let found = found.map_err(|cause| failed(cause.to_string()))?;
        let neighbour = found.iter().min_by(|a, b| a.1.total_cmp(&b.1));
        // So far from all cases that rounding makes them equally near, the tree may find none.
        Ok(neighbour.map_or(cluster, |(_, _, case)| nearest(centres, case).0))
    }

    fn build_tree(&self, width: usize) -> Result<CoverTree<Vec<f64>, Euclidean>, String> {
        let cases = self
            .members
            .iter()
            .flat_map(|members| members.chunks_exact(width));
        let mut seen = std::collections::HashSet::new();
        let distinct =
            cases.filter(|case| seen.insert(case.iter().map(|x| x.to_bits()).collect::<Vec<_>>()));
        CoverTree::new(distinct.map(<[f64]>::to_vec).collect(), Euclidean)
            .map_err(|cause| cause.to_string())
    }
}

/// From `point` to the nearest plane that lies midway between its own centre and another.
fn squared_distance_to_border(centres: &Features, cluster: usize, point: &[f64]) -> f64 {
    let Some(own) = centres.row(cluster) else {
        return 0.0;
    };
    let to_own = squared_distance(own, point);
    let others = centres
        .rows()
        .enumerate()
        .filter(|(index, _)| *index != cluster);
    let borders = others.map(|(_, other)| {
        (squared_distance(other, point) - to_own).powi(2) / (4.0 * squared_distance(other, own))
    });
    borders.fold(f64::INFINITY, f64::min)
}
