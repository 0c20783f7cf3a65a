//! Meinshausen's weights: from the leaves of a case to its distribution.

use vre_core::{Result, Sample};

/// Ranks whose flags are tested at once.
const GROUP: usize = 8;

/// In bytes.
const CACHE_LINE: usize = 64;

/// The weight of each training outcome, by rank, for `N` cases (at most 8) side by side.
pub(super) struct Weights<'a, const N: usize> {
    sorted_outcomes: &'a [f64],
    /// `N` weights a rank, from `first` on, which is the start of a cache line.
    buffer: Vec<f64>,
    first: usize,
    /// For each rank, a bit for each lane in which it has weight.
    occupied: Vec<u8>,
}

impl<'a, const N: usize> Weights<'a, N> {
    pub(super) fn new(sorted_outcomes: &'a [f64]) -> Self {
        let length = sorted_outcomes.len().next_multiple_of(GROUP);
        let buffer = vec![0.0; length * N + CACHE_LINE / size_of::<f64>()];
        let address = buffer.as_ptr().addr();
        Self {
            sorted_outcomes,
            first: (address.next_multiple_of(CACHE_LINE) - address) / size_of::<f64>(),
            buffer,
            occupied: vec![0; length],
        }
    }

    /// Shares a weight of 1 among the members of a leaf, in each lane whose bit is set.
    #[inline(always)]
    pub(super) fn add_leaf(&mut self, members: &[u32], lanes: u8) {
        let share = 1.0 / members.len() as f64;
        let mut shares = [0.0; N];
        for (lane, slot) in shares.iter_mut().enumerate() {
            *slot = if lanes & 1 << lane == 0 { 0.0 } else { share };
        }
        let occupied = &mut self.occupied[..];
        let by_rank = &mut self.buffer[self.first..].as_chunks_mut::<N>().0[..occupied.len()];
        for &rank in members {
            for (weight, share) in by_rank[rank as usize].iter_mut().zip(shares) {
                *weight += share;
            }
            occupied[rank as usize] |= lanes;
        }
    }

    /// The distribution in each lane. The weights are left at zero.
    pub(super) fn take_samples(&mut self) -> impl Iterator<Item = Result<Sample>> + use<N> {
        let lanes = self.take().into_iter();
        lanes.map(|(values, weights)| Sample::weighted(&values, &weights))
    }

    /// For each lane, the outcomes that have weight, and their weights.
    fn take(&mut self) -> [(Vec<f64>, Vec<f64>); N] {
        let mut lanes = [(); N].map(|()| (Vec::new(), Vec::new()));
        let (groups, _) = self.occupied.as_chunks_mut::<GROUP>();
        for (group, flags) in groups.iter_mut().enumerate() {
            let mut flags = u64::from_le_bytes(std::mem::take(flags));
            while flags != 0 {
                let bit = flags.trailing_zeros() as usize;
                let (rank, lane) = (group * GROUP + bit / 8, bit % 8);
                lanes[lane].0.push(self.sorted_outcomes[rank]);
                lanes[lane].1.push(std::mem::take(
                    &mut self.buffer[self.first + rank * N + lane],
                ));
                flags &= flags - 1;
            }
        }
        lanes
    }
}

impl Weights<'_, 1> {
    /// The distribution so far. The weights are left at zero.
    pub(super) fn take_sample(&mut self) -> Result<Sample> {
        let [(values, weights)] = self.take();
        Sample::weighted(&values, &weights)
    }
}
