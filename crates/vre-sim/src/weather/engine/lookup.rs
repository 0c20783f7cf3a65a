//! Tabulated functions of a normal score.

use statrs::distribution::{ContinuousCDF, StudentsT};
use vre_core::normal;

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

    /// From a normal score to a Student-t variable of variance 1. Needs over 2 degrees of freedom.
    pub(crate) fn student_t(degrees_of_freedom: f64) -> Self {
        let Ok(student) = StudentsT::new(0.0, 1.0, degrees_of_freedom) else {
            return Self::new(|score| score);
        };
        let to_unit_variance = (1.0 - 2.0 / degrees_of_freedom).sqrt();
        // The lower tail is the accurate one, and no draw lies beyond 7.
        let magnitude = |score: f64| student.inverse_cdf(normal::cdf(-score.abs().min(7.0)));
        Self::new(|score| to_unit_variance * magnitude(score).copysign(score))
    }

    #[inline(always)]
    pub(crate) fn at(&self, score: f32) -> f32 {
        let (cell, fraction) = Self::locate(score);
        self.within(cell, fraction)
    }

    /// The cell of a score, and how far through it the score lies.
    #[inline(always)]
    pub(crate) fn locate(score: f32) -> (u32, f32) {
        // Adding 2²³ leaves the nearest whole number in the low bits.
        const ROUNDER: f32 = (1 << 23) as f32;
        let position = (score * CELLS_PER_UNIT + MIDDLE).clamp(0.5, CELLS as f32 - 0.5);
        let rounded = (position - 0.5) + ROUNDER;
        (rounded.to_bits(), position - (rounded - ROUNDER))
    }

    /// The value at a place that [`Self::locate`] gave.
    #[inline(always)]
    pub(crate) fn within(&self, cell: u32, fraction: f32) -> f32 {
        let [start, rise] = self.cells[cell as usize % CELLS];
        start + fraction * rise
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn student_t_matches_printed_tables() {
        // The 97.5 % and 99.9 % points of the normal and of t with 5 degrees of freedom.
        let (table, scale) = (Lookup::student_t(5.0), 0.6_f32.sqrt());
        assert!((table.at(1.959_964) - 2.570_58 * scale).abs() < 1e-4);
        assert!((table.at(-3.090_232) + 5.893_43 * scale).abs() < 2e-4);
        assert_eq!(table.at(0.0), 0.0);
        assert!(table.at(1e9).is_finite());
    }
}
