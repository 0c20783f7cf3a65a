//! Whether stated probabilities come true as often as they say.

pub(crate) mod band;
pub(crate) mod histogram;
pub(crate) mod pit;
pub(crate) mod reliability;
