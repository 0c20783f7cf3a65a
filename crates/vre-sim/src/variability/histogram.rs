//! Counts in cells that widen to fit the values.

use vre_core::{Probability, check};

use super::{LARGEST_VALUE, check_value};
use crate::Result;

/// The values span from half of these to all of them.
const MOST_CELLS: i64 = 8_192;
/// Cells are never narrower than 2 to this power, so that the inverse width is finite.
const LEAST_EXPONENT: i32 = -1_000;

/// Cell `i` counts the values from i·2ᵉ up to (i + 1)·2ᵉ.
///
/// The exponent e depends only on the smallest and largest value, and each cell
/// lies within one cell of any wider grid. So the counts are the same in
/// whatever order values are added and histograms merged.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Histogram {
    min: f64,
    max: f64,
    /// How many values are exactly 0, as PV is every night. They are in `counts` too.
    zeros: u64,
    /// From the cell of `min` to that of `max`.
    counts: Vec<u64>,
}

#[derive(Clone, Copy, PartialEq)]
struct Grid {
    exponent: i32,
    cells_per_unit: f64,
    first: i64,
    len: usize,
}

impl Grid {
    /// The finest grid that spans the range.
    fn spanning(min: f64, max: f64) -> Self {
        let precision = libm::ilogb(min.abs().max(max.abs())).saturating_sub(49);
        let mut exponent = precision.max(LEAST_EXPONENT);
        loop {
            let cells_per_unit = libm::scalbn(1.0, -exponent);
            let (first, last) = (floor(min * cells_per_unit), floor(max * cells_per_unit));
            if last - first < MOST_CELLS {
                let len = (last - first + 1) as usize;
                return Self {
                    exponent,
                    cells_per_unit,
                    first,
                    len,
                };
            }
            exponent += 1;
        }
    }

    /// Where a value is counted in `counts`.
    #[inline(always)]
    fn slot(&self, value: f64) -> usize {
        (floor(value * self.cells_per_unit) - self.first) as usize
    }
}

/// For values within ±2⁵¹. Unlike a cast, this becomes vector code.
#[inline(always)]
fn floor(value: f64) -> i64 {
    /// 1.5 × 2⁵²: the low bits of a sum with this count in ones.
    const ANCHOR: f64 = 6_755_399_441_055_744.0;
    (value.floor() + ANCHOR)
        .to_bits()
        .wrapping_sub(ANCHOR.to_bits()) as i64
}

impl Histogram {
    /// Counts `values` into `histogram`, which is left as it was on an error.
    pub(super) fn add(histogram: &mut Option<Self>, values: &[f64]) -> Result<()> {
        if values.is_empty() {
            return Ok(());
        }
        let (min, max) = extremes(values)?;
        let histogram = histogram.get_or_insert_with(|| Self::empty(min, max));
        histogram.widen(min, max);
        let grid = histogram.grid();
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                histogram.zeros += values.iter().filter(|&&x| x == 0.0).count() as u64;
                let (mut slots, counts) = ([0; 64], histogram.counts.as_mut_slice());
                for block in values.chunks(slots.len()) {
                    for (slot, &value) in slots.iter_mut().zip(block) {
                        *slot = grid.slot(value);
                    }
                    for &slot in &slots[..block.len()] {
                        counts[slot] += 1;
                    }
                }
            },
        );
        Ok(())
    }

    fn empty(min: f64, max: f64) -> Self {
        let counts = vec![0; Grid::spanning(min, max).len];
        Self {
            min,
            max,
            zeros: 0,
            counts,
        }
    }

    fn grid(&self) -> Grid {
        Grid::spanning(self.min, self.max)
    }

    fn widen(&mut self, min: f64, max: f64) {
        if min < self.min || max > self.max {
            let wider = Self::empty(self.min.min(min), self.max.max(max));
            let narrower = std::mem::replace(self, wider);
            self.merge(&narrower);
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.widen(other.min, other.max);
        let (ours, theirs) = (self.grid(), other.grid());
        let halvings = (ours.exponent - theirs.exponent).clamp(0, 63);
        for (cell, count) in (theirs.first..).zip(&other.counts) {
            let slot = ((cell >> halvings) - ours.first).clamp(0, ours.len as i64 - 1);
            self.counts[slot as usize] += count;
        }
        self.zeros += other.zeros;
    }

    pub(super) const fn min(&self) -> f64 {
        self.min
    }

    pub(super) const fn max(&self) -> f64 {
        self.max
    }

    pub(super) fn cell_width(&self) -> f64 {
        self.grid().cells_per_unit.recip()
    }

    fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    /// Each cell's lower and upper edge, its count of zeros, and its count of other values.
    fn cells(&self) -> impl Iterator<Item = (f64, f64, u64, u64)> {
        let (first, width) = (self.grid().first, self.cell_width());
        (first..).zip(&self.counts).map(move |(cell, &count)| {
            let zeros = if cell == 0 { self.zeros } else { 0 };
            let (low, high) = (cell as f64 * width, (cell + 1) as f64 * width);
            (low.max(self.min), high.min(self.max), zeros, count - zeros)
        })
    }

    /// The value with `rank` values before it, if those in a cell are evenly spread.
    fn ranked(&self, rank: u64, total: u64) -> f64 {
        if rank == 0 || rank + 1 >= total {
            return if rank == 0 { self.min } else { self.max };
        }
        let mut rest = rank;
        for (low, high, zeros, others) in self.cells() {
            if rest < zeros {
                return 0.0;
            }
            if rest < zeros + others {
                return low + (high - low) * ((rest - zeros) as f64 + 0.5) / others as f64;
            }
            rest -= zeros + others;
        }
        self.max
    }

    pub(super) fn quantile(&self, level: Probability) -> f64 {
        let total = self.total();
        let position = level.get() * (total - 1) as f64;
        let rank = position as u64;
        let (below, above) = (self.ranked(rank, total), self.ranked(rank + 1, total));
        below + position.fract() * (above - below)
    }

    /// The share of values at or below `threshold`.
    pub(super) fn share_up_to(&self, threshold: f64) -> f64 {
        let reached = self.cells().take_while(|&(low, ..)| low <= threshold);
        let counted = reached.map(|(low, high, zeros, others)| {
            let part = if threshold >= high {
                1.0
            } else {
                (threshold - low) / (high - low)
            };
            zeros as f64 + part * others as f64
        });
        counted.sum::<f64>() / self.total() as f64
    }

    /// Fails unless a loaded histogram is one that `count` values could have made.
    #[cfg(feature = "serde")]
    pub(super) fn check(&self, count: u64) -> Result<()> {
        check::within(
            "max",
            check_value("max", self.max)?,
            check_value("min", self.min)?,
            f64::MAX,
        )?;
        let grid = self.grid();
        check::length("counts", self.counts.len(), grid.len)?;
        let total: u128 = self.counts.iter().map(|&n| u128::from(n)).sum();
        if total != u128::from(count) || count == 0 {
            let expected = format!("the number of values, {count}, and above 0");
            return Err(
                vre_core::Error::out_of_range("the sum of counts", total as f64, expected).into(),
            );
        }
        let spans_zero = (self.min..=self.max).contains(&0.0);
        let room = if spans_zero {
            self.counts[grid.slot(0.0)]
        } else {
            0
        };
        check::within("zeros", self.zeros as f64, 0.0, room as f64)?;
        Ok(())
    }
}

/// The smallest and largest value. Fails on one that is missing or too large.
fn extremes(values: &[f64]) -> Result<(f64, f64)> {
    // Integers that sort as the floats do, with NaN at the ends: their extremes become vector code.
    let flip = |bits: i64| bits ^ ((bits >> 63) as u64 >> 1) as i64;
    let (least, most) = pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            let keys = values.iter().map(|x| flip(x.to_bits() as i64));
            keys.fold((i64::MAX, i64::MIN), |(least, most), key| {
                (least.min(key), most.max(key))
            })
        },
    );
    let [min, max] = [least, most].map(|key| f64::from_bits(flip(key) as u64));
    if !(min >= -LARGEST_VALUE && max <= LARGEST_VALUE) {
        check::each("values", values, check_value)?;
    }
    Ok((min, max))
}
