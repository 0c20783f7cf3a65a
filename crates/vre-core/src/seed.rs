//! Reproducible random streams.

use std::convert::Infallible;

use rand::{SeedableRng, TryRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Fixes a random result, whatever the number of threads. The default is 0.
///
/// Give each parallel piece of work a [`child`](Self::child), so that piece
/// *i* depends only on the seed and *i*.
///
/// ```
/// use rand::RngExt;
/// use vre_core::Seed;
///
/// let draw = |run| Seed::new(7).child(run).rng().random::<f64>();
/// assert_eq!(draw(3), draw(3));
/// assert_ne!(draw(3), draw(4));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(transparent))]
pub struct Seed(u64);

impl Seed {
    /// Any number will do.
    pub const fn new(value: u64) -> Self {
        Self(value)
    }

    /// The number itself.
    pub const fn get(self) -> u64 {
        self.0
    }

    /// The seed of sub-stream `index`, unrelated to its parent and siblings.
    #[must_use]
    pub const fn child(self, index: u64) -> Self {
        Self(scramble(scramble(self.0).wrapping_add(index)))
    }

    /// A generator at the start of this seed's stream.
    pub fn rng(self) -> SeededRng {
        SeededRng(Xoshiro256PlusPlus::seed_from_u64(self.0))
    }
}

impl From<u64> for Seed {
    fn from(value: u64) -> Self {
        Self(value)
    }
}

/// One SplitMix64 step: a bijection that spreads neighbouring inputs apart.
const fn scramble(value: u64) -> u64 {
    let z = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

/// The generator behind a [`Seed`] (xoshiro256++), for use with `rand` 0.10.
/// It is not for cryptography.
#[derive(Clone, Debug)]
pub struct SeededRng(Xoshiro256PlusPlus);

impl TryRng for SeededRng {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    #[inline]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}
