//! Errors conditioned on clusters of similar hours.

mod kmeans;
mod neighbours;
mod params;

use std::sync::Arc;

use rayon::prelude::*;
use vre_core::{ConditionalModel, Features};

pub use params::{Assignment, ClusterSearch, ClusteredParams};

use crate::kernel_density::check_values;
use crate::{KernelDensity, Result};
use neighbours::Neighbours;

/// A kernel density of the error for each cluster of conditions (Pesonen
/// 2024, section 4.2). [`ClusteredParams`] fits one.
///
/// It is fixed once fitted. Scaled up to a fleet that has since grown, it
/// overstates the errors, because a larger fleet smooths them; an
/// [`AdaptiveModel`](crate::AdaptiveModel) follows such change.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(try_from = "stored::Stored", into = "stored::Stored")
)]
pub struct ClusteredModel {
    centres: Features,
    densities: Vec<KernelDensity>,
    inertia: f64,
    /// `None` assigns by the nearest centre.
    neighbours: Option<Arc<Neighbours>>,
}

impl ClusteredModel {
    /// A row for each cluster: the mean of its features.
    pub const fn centres(&self) -> &Features {
        &self.centres
    }

    /// The error density of each cluster.
    pub fn densities(&self) -> &[KernelDensity] {
        &self.densities
    }

    /// The sum of the training cases' squared distances to their centres.
    pub const fn inertia(&self) -> f64 {
        self.inertia
    }

    /// The index of the cluster that a case belongs to.
    ///
    /// # Errors
    ///
    /// On the wrong number of features, or one that is not finite.
    pub fn cluster_of(&self, features: &[f64]) -> Result<usize> {
        self.check_features(features)?;
        check_values("features", features)?;
        match &self.neighbours {
            Some(neighbours) => neighbours.cluster_of(&self.centres, features),
            None => Ok(kmeans::nearest(&self.centres, features).0),
        }
    }

    /// [`Self::cluster_of`] for every row, on all cores.
    ///
    /// # Errors
    ///
    /// On the wrong number of features.
    pub fn clusters_of(&self, features: &Features) -> Result<Vec<usize>> {
        let rows = features.as_flat().par_chunks_exact(features.column_count());
        rows.map(|row| self.cluster_of(row)).collect()
    }
}

impl ConditionalModel for ClusteredModel {
    type Distribution = KernelDensity;

    fn feature_count(&self) -> usize {
        self.centres.column_count()
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<KernelDensity> {
        Ok(self.densities[self.cluster_of(features)?].clone())
    }

    fn predict_all(&self, features: &Features) -> vre_core::Result<Vec<KernelDensity>> {
        let clusters = self.clusters_of(features)?;
        Ok(clusters
            .into_iter()
            .map(|cluster| self.densities[cluster].clone())
            .collect())
    }
}

#[cfg(feature = "serde")]
mod stored {
    use vre_core::check;

    use super::{
        Arc, ClusteredModel, Features, KernelDensity, Neighbours, Result, check_values, kmeans,
    };

    #[derive(serde::Serialize, serde::Deserialize)]
    pub(super) struct Stored {
        format_version: u32,
        centres: Features,
        densities: Vec<KernelDensity>,
        inertia: f64,
        /// The training cases row after row, or none to assign by the nearest centre.
        neighbours: Vec<f64>,
    }

    impl From<ClusteredModel> for Stored {
        fn from(model: ClusteredModel) -> Self {
            Self {
                format_version: 1,
                neighbours: model
                    .neighbours
                    .map(|neighbours| neighbours.cases())
                    .unwrap_or_default(),
                centres: model.centres,
                densities: model.densities,
                inertia: model.inertia,
            }
        }
    }

    impl TryFrom<Stored> for ClusteredModel {
        type Error = crate::Error;

        fn try_from(stored: Stored) -> Result<Self> {
            let Stored {
                format_version,
                centres,
                densities,
                inertia,
                neighbours,
            } = stored;
            check::format_version("clustered model", format_version, 1)?;
            check_values("centres", centres.as_flat())?;
            check::length("densities", densities.len(), centres.row_count())?;
            let neighbours = if neighbours.is_empty() {
                None
            } else {
                check_values("neighbours", &neighbours)?;
                let cases = Features::from_flat(neighbours, centres.column_count())?;
                let clusters = kmeans::assign(&centres, &cases)
                    .into_iter()
                    .map(|(cluster, _)| cluster);
                Some(Arc::new(Neighbours::new(&cases, clusters, densities.len())))
            };
            Ok(Self {
                centres,
                densities,
                inertia: check::non_negative("inertia", inertia)?,
                neighbours,
            })
        }
    }
}
