//! From bytes to cells, and what a single cell means.

pub(crate) mod decode;
pub(crate) mod number;
pub(crate) mod rows;
pub(crate) mod unit;
pub(crate) mod words;
