//! Scores many ensembles at once with a sorting network.
//!
//! A network compares the same positions whatever the data, so each lane of a
//! vector register can sort a case of its own without a branch. The arithmetic
//! is that of a single ensemble, in the same order, so the scores are equal to
//! the last bit on every instruction set.
//!
//! Stores cost more than comparisons, so members are handled in groups that fit
//! the registers. Each group is sorted, and then a network over the groups
//! merges two of them wherever it would compare two values.

use std::array;

use pulp::{Arch, Simd, WithSimd};

use crate::Bounds;

/// Beyond this, a block no longer fits the fast caches and a plain sort is used.
pub(super) const MOST_MEMBERS: usize = 1024;

/// Cases that are sorted together: a multiple of every vector width.
const LANES: usize = 8;

/// Members in a group.
const GROUP: usize = 8;

/// Puts each pair of positions in rising order. As a loop over a table this
/// would not be unrolled, and the values would leave the registers.
macro_rules! exchange {
    ($simd:ident, $values:ident: $(($i:literal, $j:literal))*) => {$(
        ($values[$i], $values[$j]) = ordered($simd, $values[$i], $values[$j]);
    )*};
}

/// One value of each case in a block, aligned so that no load spans two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f64; LANES]);

impl Lanes {
    /// One of the vectors that make up the lanes.
    #[inline(always)]
    fn get<S: Simd>(&self, part: usize) -> S::f64s {
        S::as_simd_f64s(&self.0).0[part]
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, part: usize, vector: S::f64s) {
        S::as_mut_simd_f64s(&mut self.0).0[part] = vector;
    }
}

/// Sorts and scores ensembles of one size.
pub(super) struct Network {
    /// The pairs of groups to merge, in order.
    merges: Vec<(usize, usize)>,
    /// The quantile level of each sorted member.
    levels: Vec<f64>,
    thresholds: Bounds,
}

impl Network {
    pub(super) fn new(levels: Vec<f64>, thresholds: Bounds) -> Self {
        Self {
            merges: merge_exchange(levels.len().div_ceil(GROUP)),
            levels,
            thresholds,
        }
    }

    /// Writes the score of each case, or NaN throughout a block that is not full
    /// or has a value that is not finite.
    pub(super) fn score(&self, members: &[f64], observed: &[f64], scores: &mut [f64]) {
        Arch::new().dispatch(Job {
            network: self,
            members,
            observed,
            scores,
        });
    }

    /// Gives each case of a block a lane and each member a row, within the thresholds.
    #[inline(always)]
    fn transpose<S: Simd>(&self, simd: S, members: &[f64], rows: &mut [Lanes]) {
        let count = self.levels.len();
        let cases: [&[f64]; LANES] = array::from_fn(|lane| &members[lane * count..][..count]);
        let lower = simd.splat_f64s(self.thresholds.lower());
        let upper = simd.splat_f64s(self.thresholds.upper());
        for (member, row) in (0..count).zip(rows) {
            let values = Lanes(array::from_fn(|lane| cases[lane][member]));
            for part in 0..LANES / S::F64_LANES {
                row.set::<S>(
                    part,
                    simd.min_f64s(simd.max_f64s(values.get::<S>(part), lower), upper),
                );
            }
        }
    }

    #[inline(always)]
    fn sort<S: Simd>(&self, simd: S, groups: &mut [[Lanes; GROUP]], part: usize) {
        for group in groups.iter_mut() {
            let mut values = [simd.splat_f64s(0.0); GROUP];
            load::<S>(group, part, &mut values);
            // Batcher's odd-even merge sort.
            exchange! { simd, values:
                (0, 1) (2, 3) (4, 5) (6, 7)
                (0, 2) (1, 3) (4, 6) (5, 7) (1, 2) (5, 6)
                (0, 4) (1, 5) (2, 6) (3, 7) (2, 4) (3, 5) (1, 2) (3, 4) (5, 6)
            }
            store::<S>(&values, group, part);
        }
        for &(first, second) in &self.merges {
            let mut values = [simd.splat_f64s(0.0); 2 * GROUP];
            load::<S>(&groups[first], part, &mut values[..GROUP]);
            load::<S>(&groups[second], part, &mut values[GROUP..]);
            // His odd-even merge.
            exchange! { simd, values:
                (0, 8) (1, 9) (2, 10) (3, 11) (4, 12) (5, 13) (6, 14) (7, 15)
                (4, 8) (5, 9) (6, 10) (7, 11)
                (2, 4) (3, 5) (6, 8) (7, 9) (10, 12) (11, 13)
                (1, 2) (3, 4) (5, 6) (7, 8) (9, 10) (11, 12) (13, 14)
            }
            store::<S>(&values[..GROUP], &mut groups[first], part);
            store::<S>(&values[GROUP..], &mut groups[second], part);
        }
    }

    /// The sum of the pinball losses of the sorted members.
    #[inline(always)]
    fn total_loss<S: Simd>(
        &self,
        simd: S,
        rows: &[Lanes],
        part: usize,
        observed: S::f64s,
    ) -> S::f64s {
        let mut total = simd.splat_f64s(0.0);
        for (row, &level) in rows.iter().zip(&self.levels) {
            let error = simd.sub_f64s(observed, row.get::<S>(part));
            let if_above = simd.mul_f64s(error, simd.splat_f64s(level));
            let if_below = simd.mul_f64s(error, simd.splat_f64s(level - 1.0));
            total = simd.add_f64s(total, simd.max_f64s(if_above, if_below));
        }
        total
    }
}

struct Job<'a> {
    network: &'a Network,
    members: &'a [f64],
    observed: &'a [f64],
    scores: &'a mut [f64],
}

impl WithSimd for Job<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self {
            network,
            members,
            observed,
            scores,
        } = self;
        let count = network.levels.len();
        // The rows beyond the last member stay infinite, and so stay last.
        let mut groups = vec![[Lanes([f64::INFINITY; LANES]); GROUP]; count.div_ceil(GROUP)];
        let blocks = members
            .chunks_exact(LANES * count)
            .zip(observed.as_chunks::<LANES>().0);
        let (scores, left_over) = scores.as_chunks_mut::<LANES>();
        for ((members, observed), scores) in blocks.zip(scores) {
            if !(all_finite(members) && all_finite(observed)) {
                scores.fill(f64::NAN);
                continue;
            }
            network.transpose(simd, members, groups.as_flattened_mut());
            let observed = Lanes(array::from_fn(|lane| {
                network.thresholds.clamp(observed[lane])
            }));
            let mut totals = Lanes([0.0; LANES]);
            for part in 0..LANES / S::F64_LANES {
                network.sort(simd, &mut groups, part);
                totals.set::<S>(
                    part,
                    network.total_loss(simd, groups.as_flattened(), part, observed.get::<S>(part)),
                );
            }
            for (score, total) in scores.iter_mut().zip(totals.0) {
                *score = 2.0 * total / count as f64;
            }
        }
        left_over.fill(f64::NAN);
    }
}

#[inline(always)]
fn load<S: Simd>(group: &[Lanes; GROUP], part: usize, values: &mut [S::f64s]) {
    for (value, row) in values.iter_mut().zip(group) {
        *value = row.get::<S>(part);
    }
}

#[inline(always)]
fn store<S: Simd>(values: &[S::f64s], group: &mut [Lanes; GROUP], part: usize) {
    for (&value, row) in values.iter().zip(group) {
        row.set::<S>(part, value);
    }
}

/// The smaller and the larger value. Exclusive or recovers the larger, and runs
/// on more of the processor's units than a maximum does.
#[inline(always)]
fn ordered<S: Simd>(simd: S, a: S::f64s, b: S::f64s) -> (S::f64s, S::f64s) {
    let smaller = simd.min_f64s(a, b);
    (smaller, simd.xor_f64s(simd.xor_f64s(a, b), smaller))
}

/// Reads to the end without a branch, which makes it vector code.
#[inline(always)]
fn all_finite(values: &[f64]) -> bool {
    values.iter().fold(true, |all, x| all & x.is_finite())
}

/// The comparators of Batcher's merge exchange, which sorts any number of
/// values.
fn merge_exchange(count: usize) -> Vec<(usize, usize)> {
    let top = count.next_power_of_two() / 2;
    let halvings =
        || std::iter::successors(Some(top), |bit| Some(bit / 2)).take_while(|&bit| bit > 0);
    let mut comparators = Vec::new();
    for bit in halvings() {
        let later_passes = halvings()
            .take_while(|&span| span > bit)
            .map(|span| (span - bit, bit));
        for (distance, wanted) in std::iter::once((bit, 0)).chain(later_passes) {
            let starts = (0..count - distance).filter(|i| i & bit == wanted);
            comparators.extend(starts.map(|i| (i, i + distance)));
        }
    }
    comparators
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A network that sorts every sequence of zeros and ones sorts everything.
    #[test]
    fn small_networks_sort_all_binary_sequences() {
        for count in 1..=12 {
            let comparators = merge_exchange(count);
            for pattern in 0..1_u32 << count {
                let mut bits: Vec<u32> = (0..count).map(|i| pattern >> i & 1).collect();
                for &(i, j) in &comparators {
                    (bits[i], bits[j]) = (bits[i].min(bits[j]), bits[i].max(bits[j]));
                }
                assert!(bits.is_sorted(), "{count} values, pattern {pattern:b}");
            }
        }
    }

    /// Where vectors are available, no other test reaches the scalar code.
    #[test]
    fn scalar_and_vector_code_agree_to_the_bit() {
        let network = Network::new(
            (0..21).map(|i| f64::from(i) / 20.0).collect(),
            Bounds::UNBOUNDED,
        );
        let wave = |count| {
            (0..count)
                .map(|i| f64::from(i * i).sin())
                .collect::<Vec<_>>()
        };
        let (members, observed) = (&wave(21 * 32), &wave(32));
        let (mut vector, mut scalar) = ([0.0; 32], [1.0; 32]);
        network.score(members, observed, &mut vector);
        Job {
            network: &network,
            members,
            observed,
            scores: &mut scalar,
        }
        .with_simd(pulp::Scalar::new());
        assert_eq!(vector, scalar);
    }
}
