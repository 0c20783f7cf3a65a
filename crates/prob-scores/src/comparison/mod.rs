//! From the scores of single cases to statements about forecasters.

pub(crate) mod bootstrap;
pub(crate) mod diebold_mariano;
pub(crate) mod groups;
pub(crate) mod serial;
mod student;
pub(crate) mod summary;
