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
    /// Keeps `block_count` blocks of a whole spectrum.
    pub(super) fn new(whole: &[Complex64], block_count: usize) -> Self {
        let (kept, cut) = whole[1..].split_at(block_count * BLOCK);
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
            harmonics: kept.to_vec(),
            ceilings,
        }
    }
}

/// The distribution of a sum on a circle of length 1, as a Fourier series.
pub(super) struct Circular {
    /// For each harmonic k: the density's coefficient, and that over πk.
    terms: Vec<(Complex64, Complex64)>,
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
        let terms = product
            .into_iter()
            .enumerate()
            .map(|(k, term)| (term, term / (PI * (k + 1) as f64)));
        Some(Self {
            terms: terms.collect(),
        })
    }

    /// An antiderivative of the density at `x`, and the density.
    fn evaluate(&self, x: f64) -> (f64, f64) {
        let turn = Complex64::cis(TAU * x);
        let (mut density, mut integral) = (Complex64::ZERO, Complex64::ZERO);
        for (term, integrated) in self.terms.iter().rev() {
            density = (density + term) * turn;
            integral = (integral + integrated) * turn;
        }
        (x + integral.im, 1.0 + 2.0 * density.re)
    }

    /// For each level, the quantile and the density there, with the circle cut
    /// open at `start`. Newton's method, kept inside a shrinking bracket.
    pub(super) fn quantiles(
        &self,
        start: f64,
        levels: [f64; 2],
        precision: f64,
    ) -> Option<[(f64, f64); 2]> {
        let origin = self.evaluate(start).0;
        // The first harmonic gives the mean and, were the sum normal, its spread.
        let first = self.terms.first()?.0;
        let mean = start + (-first.arg() / TAU - start).rem_euclid(1.0);
        let spread = (-2.0 * first.norm().ln()).max(0.0).sqrt() / TAU;
        let solve = |level: f64| {
            let (mut low, mut high) = (start, start + 1.0);
            // The logit over 1.9 is close enough to the normal quantile for a first guess.
            let mut x = (mean + spread * (level / (1.0 - level)).ln() / 1.9).clamp(low, high);
            for _ in 0..60 {
                let (integral, density) = self.evaluate(x);
                let excess = integral - origin - level;
                let newton = x - excess / density;
                if density > 0.0 && (newton - x).abs() < precision {
                    return Some((newton, density));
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
