//! Which correlation of normal scores gives a measured correlation of values.
//!
//! If two margins have the Hermite coefficients aₙ and bₙ, scores with correlation ρ give values
//! with correlation Σ aₙ bₙ ρⁿ (Mehler's formula).

use vre_core::normal;

use crate::weather::record::Margin;

const TERMS: usize = 16;

/// A margin's coefficients from n = 1 on, with squares that sum to 1.
pub(super) struct Expansion([f64; TERMS]);

impl Expansion {
    pub(super) fn of(margin: &Margin) -> Self {
        let mut coefficients = [0.0; TERMS];
        for score in (-400..=400).map(|step| f64::from(step) / 50.0) {
            let weighted = margin.at_score(score) * normal::pdf(score);
            let (mut previous, mut polynomial) = (1.0, score);
            for (index, coefficient) in coefficients.iter_mut().enumerate() {
                let n = index as f64 + 1.0;
                *coefficient += weighted * polynomial;
                let next = (score * polynomial - n.sqrt() * previous) / (n + 1.0).sqrt();
                (previous, polynomial) = (polynomial, next);
            }
        }
        let norm = coefficients.iter().map(|a| a * a).sum::<f64>().sqrt();
        Self(coefficients.map(|a| a / norm.max(f64::MIN_POSITIVE)))
    }

    /// The correlation of scores, by bisection.
    pub(super) fn score_correlation(&self, other: &Self, of_values: f64) -> f64 {
        let (mut low, mut high) = (-1.0_f64, 1.0);
        for _ in 0..40 {
            let middle = low.midpoint(high);
            let terms = self.0.iter().zip(&other.0).rev();
            if terms.fold(0.0, |sum, (a, b)| (sum + a * b) * middle) < of_values {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::weather::SolarMargin;

    #[test]
    fn uniform_margins_give_spearmans_formula() {
        let quantiles = (0..1_000).map(|i| f64::from(i) / 1_000.0).collect();
        let margin = Margin::Solar(SolarMargin::from_quantiles(quantiles).unwrap());
        let uniform = Expansion::of(&margin);
        for rank_correlation in [-0.3, 0.5, 0.9] {
            let expected = 2.0 * (std::f64::consts::FRAC_PI_6 * rank_correlation).sin();
            let found = uniform.score_correlation(&uniform, rank_correlation);
            assert!((found - expected).abs() < 1e-4);
        }
    }
}
