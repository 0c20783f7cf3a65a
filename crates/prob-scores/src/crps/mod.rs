//! The continuous ranked probability score in all its forms.

mod curved;
pub(crate) mod distribution;
pub(crate) mod ensemble;
