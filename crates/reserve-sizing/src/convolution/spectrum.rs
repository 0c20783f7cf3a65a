//! Quantiles read straight from the low frequencies of a spectrum.

use std::f64::consts::{PI, TAU};

use realfft::num_complex::Complex64;

/// Frequencies are cut in blocks of this many.
pub(super) const BLOCK: usize = 8;

/// The low frequencies of masses on a circle.
#[derive(Clone, Debug)]
pub(super) struct Spectrum {
    /// From the first harmonic up.
    harmonics: Vec<Complex64>,
    /// For each block and one more, the largest magnitude from there on, cut frequencies included.
    ceilings: Vec<f64>,
}

impl Spectrum {
    /// Keeps a harmonic for each of `gains`, which are whole blocks, and multiplies it by that.
    pub(super) fn new(whole: &[Complex64], gains: &[f64]) -> Self {
        let block_count = gains.len() / BLOCK;
        let (kept, cut) = whole[1..].split_at(gains.len());
        let kept: Vec<Complex64> = kept
            .iter()
            .zip(gains)
            .map(|(term, gain)| term * gain)
            .collect();
        let largest = |part: &[Complex64]| {
            part.iter()
                .map(Complex64::norm_sqr)
                .fold(0.0, |a, b| if b > a { b } else { a })
                .sqrt()
        };
        let mut ceilings = vec![largest(cut); block_count + 1];
        for (block, harmonics) in kept.chunks_exact(BLOCK).enumerate().rev() {
            ceilings[block] = ceilings[block + 1].max(largest(harmonics));
        }
        Self {
            harmonics: kept,
            ceilings,
        }
    }
}

/// The distribution of a sum on a circle of length 1, as a Fourier series.
pub(super) struct Circular {
    /// The density's coefficients, from the first harmonic up.
    terms: Vec<Complex64>,
}

/// A density at one point, with an antiderivative and two derivatives.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    integral: f64,
    pub density: f64,
    pub slope: f64,
    pub curvature: f64,
}

impl Circular {
    /// The sum of `parts`, or `None` if frequencies that were cut could exceed `negligible`.
    pub(super) fn sum(parts: &[&Spectrum], negligible: f64) -> Option<Self> {
        let ceiling = |block: usize| {
            parts
                .iter()
                .map(|part| part.ceilings[block])
                .product::<f64>()
        };
        let count = BLOCK
            * (1..parts.first()?.ceilings.len()).find(|&block| ceiling(block) < negligible)?;
        let mut product = parts[0].harmonics[..count].to_vec();
        for part in &parts[1..] {
            product
                .iter_mut()
                .zip(&part.harmonics)
                .for_each(|(product, factor)| *product *= factor);
        }
        Some(Self { terms: product })
    }

    fn evaluate(&self, x: f64) -> Shape {
        let turn = Complex64::cis(TAU * x);
        let (mut wave, mut k) = (Complex64::ONE, 0.0);
        let (mut integral, mut density, mut slope, mut curvature) = (0.0, 0.0, 0.0, 0.0);
        for term in &self.terms {
            wave *= turn;
            k += 1.0;
            let term = term * wave;
            integral += term.im / k;
            density += term.re;
            slope += term.im * k;
            curvature += term.re * k * k;
        }
        Shape {
            integral: x + integral / PI,
            density: 1.0 + 2.0 * density,
            slope: -2.0 * TAU * slope,
            curvature: -2.0 * TAU * TAU * curvature,
        }
    }

    /// For each level, the quantile and the density there, with the circle cut
    /// open at `start`. Newton's method, kept inside a shrinking bracket.
    pub(super) fn quantiles(
        &self,
        start: f64,
        levels: [f64; 2],
        precision: f64,
    ) -> Option<[(f64, Shape); 2]> {
        let origin = self.evaluate(start).integral;
        // The first harmonic gives the mean and, were the sum normal, its spread.
        let first = self.terms.first()?;
        let mean = start + (-first.arg() / TAU - start).rem_euclid(1.0);
        let spread = (-2.0 * first.norm().ln()).max(0.0).sqrt() / TAU;
        let solve = |level: f64| {
            let (mut low, mut high) = (start, start + 1.0);
            // The logit over 1.9 is close enough to the normal quantile for a first guess.
            let mut x = (mean + spread * (level / (1.0 - level)).ln() / 1.9).clamp(low, high);
            for _ in 0..60 {
                let shape = self.evaluate(x);
                let excess = shape.integral - origin - level;
                let newton = x - excess / shape.density;
                if shape.density > 0.0 && (newton - x).abs() < precision {
                    return Some((newton, shape));
                }
                *(if excess > 0.0 { &mut high } else { &mut low }) = x;
                x = if low < newton && newton < high {
                    newton
                } else {
                    0.5 * (low + high)
                };
            }
            None
        };
        Some([solve(levels[0])?, solve(levels[1])?])
    }
}
