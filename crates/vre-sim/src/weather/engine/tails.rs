//! From normal scores to Student-t innovations, by a polynomial that vectorises.

use std::f64::consts::PI;

use statrs::distribution::{ContinuousCDF, StudentsT};
use vre_core::normal;

use crate::weather::algebra::LeastSquares;

pub(super) const TERMS: usize = 10;

/// The polynomial covers scores up to 7, which one draw in 4 × 10¹¹ exceeds.
const LARGEST_SQUARE: f32 = 49.0;

/// The map z → z P(u)⁸, with P a polynomial and u the square of z moved to −1 to 1. The
/// eighth root of a Student-t quantile over its normal score is nearly straight in u.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tails(pub(super) [f32; TERMS]);

impl Tails {
    /// Leaves scores as they are.
    pub(crate) const NORMAL: Self = Self([1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);

    /// To a Student-t variable of variance 1, by least squares at Chebyshev nodes. `None` unless
    /// there are over 2 degrees of freedom.
    pub(crate) fn student_t(degrees_of_freedom: f64) -> Option<Self> {
        const NODES: i32 = 24;
        let to_unit_variance = (1.0 - 2.0 / degrees_of_freedom).sqrt();
        let student = StudentsT::new(0.0, to_unit_variance, degrees_of_freedom).ok()?;
        let mut equations = LeastSquares::new(TERMS);
        for u in (0..NODES).map(|node| (PI * (f64::from(node) + 0.5) / f64::from(NODES)).cos()) {
            // The lower tail is the accurate one.
            let score = -(0.5 * (u + 1.0) * f64::from(LARGEST_SQUARE)).sqrt();
            let root = (student.inverse_cdf(normal::cdf(score)) / score).powf(0.125);
            let powers: [f64; TERMS] = std::array::from_fn(|power| u.powi(power as i32));
            equations.add(&powers, root, 1.0);
        }
        let solution = equations.solve()?.coefficients;
        Some(Self(std::array::from_fn(|power| solution[power] as f32)))
    }
}

/// Applies the map whose polynomial has the coefficient `term(power)`.
#[inline(always)]
pub(super) fn fatten(score: f32, term: impl Fn(usize) -> f32) -> f32 {
    let u = (score * score).min(LARGEST_SQUARE) * (2.0 / LARGEST_SQUARE) - 1.0;
    let mut root = term(TERMS - 1);
    for power in (0..TERMS - 1).rev() {
        root = root * u + term(power);
    }
    let square = root * root;
    let fourth = square * square;
    score * (fourth * fourth)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn student_t_matches_printed_tables() {
        // The 75 %, 97.5 % and 99.9 % points of the normal and of Student's t.
        let scores = [0.674_49, 1.959_964, 3.090_232];
        for (freedom, points) in [
            (3.0, [0.764_89, 3.182_45, 10.214_5]),
            (5.0, [0.726_69, 2.570_58, 5.893_43]),
            (100.0, [0.676_95, 1.983_97, 3.173_74]),
        ] {
            let tails = Tails::student_t(f64::from(freedom)).unwrap();
            let std_dev = f32::sqrt(freedom / (freedom - 2.0));
            for (score, point) in scores.into_iter().zip(points) {
                let found = fatten(-score, |power| tails.0[power]) * std_dev;
                assert!((found / point + 1.0).abs() < 2e-4, "{found} for {point}");
            }
        }
        assert_eq!(fatten(2.5, |power| Tails::NORMAL.0[power]), 2.5);
    }
}
