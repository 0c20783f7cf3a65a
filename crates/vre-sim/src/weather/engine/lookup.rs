//! Tabulated functions of a normal score.

/// The number of scores that [`Lookup::at_each`] takes.
pub(crate) const BATCH: usize = 128;

const CELLS: usize = 1_024;
const CELLS_PER_UNIT: f32 = 64.0;
const MIDDLE: f32 = (CELLS / 2) as f32;

/// A function on −8 to 8, straight between knots 1/64 apart and flat outside.
#[derive(Clone, Debug)]
pub(crate) struct Lookup {
    /// The value at the start of each cell, and its rise through the cell.
    cells: Box<[[f32; 2]; CELLS]>,
}

impl Lookup {
    pub(crate) fn new(function: impl Fn(f64) -> f64) -> Self {
        let at_knot = |knot: usize| function(f64::from((knot as f32 - MIDDLE) / CELLS_PER_UNIT));
        Self::from_knots(&(0..=CELLS).map(at_knot).collect::<Vec<_>>())
    }

    /// From as many values as [`Self::knots`] gives.
    pub(crate) fn from_knots(knots: &[f64]) -> Self {
        let knot = |index: usize| knots[index] as f32;
        let cell = |index: usize| [knot(index), knot(index + 1) - knot(index)];
        Self {
            cells: Box::new(std::array::from_fn(cell)),
        }
    }

    /// The function's value at every knot.
    pub(crate) fn knots(&self) -> Vec<f64> {
        let [start, rise] = self.cells[CELLS - 1];
        let starts = self.cells.iter().map(|cell| cell[0]);
        starts.chain([start + rise]).map(f64::from).collect()
    }

    #[inline(always)]
    pub(crate) fn at(&self, score: f32) -> f32 {
        let (cell, fraction) = locate(score);
        let [start, rise] = self.cells[cell as usize % CELLS];
        start + fraction * rise
    }

    /// [`Self::at`] in place, in separate passes so that all but the memory reads vectorise.
    #[inline(always)]
    pub(crate) fn at_each(&self, scores: &mut [f32; BATCH]) {
        let (mut cells, mut found) = ([0; BATCH], [[0.0; 2]; BATCH]);
        for (cell, score) in cells.iter_mut().zip(scores.iter_mut()) {
            (*cell, *score) = locate(*score);
        }
        for (line, cell) in found.iter_mut().zip(cells) {
            *line = self.cells[cell as usize % CELLS];
        }
        for (fraction, [start, rise]) in scores.iter_mut().zip(found) {
            *fraction = start + *fraction * rise;
        }
    }
}

#[inline(always)]
fn locate(score: f32) -> (u32, f32) {
    split(score * CELLS_PER_UNIT + MIDDLE, CELLS)
}

/// Which of `count` cells of width 1 a position is in, and how far through it. A position
/// outside moves to the nearest end.
#[inline(always)]
pub(crate) fn split(position: f32, count: usize) -> (u32, f32) {
    // Adding 2²³ leaves the nearest whole number in the low bits.
    const ROUNDER: f32 = (1 << 23) as f32;
    let position = position.clamp(0.0, count as f32);
    let rounded = (position - 0.5).clamp(0.0, (count - 1) as f32) + ROUNDER;
    (rounded.to_bits() & 0xffff, position - (rounded - ROUNDER))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_straight_line_is_exact_inside_and_flat_outside() {
        let table = Lookup::new(|score| 3.0 * score + 1.0);
        let scores: [f32; BATCH] = std::array::from_fn(|i| 0.157 * i as f32 - 10.0);
        let mut values = scores;
        table.at_each(&mut values);
        for (score, value) in scores.into_iter().zip(values) {
            assert_eq!(value, table.at(score));
            assert!((value - (3.0 * score.clamp(-8.0, 8.0) + 1.0)).abs() < 1e-5);
        }
    }
}
