//! The continuous ranked probability score of distributions and ensembles.

mod curved;
pub(crate) mod decomposition;
pub(crate) mod distribution;
pub(crate) mod ensemble;
mod network;
pub(crate) mod weighted;
