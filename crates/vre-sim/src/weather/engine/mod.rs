//! Draws correlated normal scores. Both structures are sums of [`Layer`]s.
//!
//! The arithmetic is single precision and free of fused multiply-adds, so every
//! instruction set gives the same bits.

mod draws;
mod layer;
mod lookup;
mod tails;

pub(super) use layer::{Layer, Member};
pub(crate) use lookup::{BATCH, Lookup, split};
pub(super) use tails::Tails;

/// The number of sites that advance together.
pub(super) const LANES: usize = 8;

/// One value for each site of a group.
pub(super) type Lanes = [f32; LANES];
