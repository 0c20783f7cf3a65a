//! Standard normal numbers by the Box-Muller transform, in a form that vectorises.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2};

use rand::Rng;
use vre_core::SeededRng;

/// The number of normal numbers drawn at a time.
pub(super) const BLOCK: usize = 64;

/// Fills `out` with independent standard normal numbers, which reach ±6.6.
#[inline(always)]
pub(super) fn fill_normal(rng: &mut SeededRng, out: &mut [f32; BLOCK]) {
    const PAIRS: usize = BLOCK / 2;
    let mut bits = [0_u64; PAIRS];
    for word in &mut bits {
        *word = rng.next_u64();
    }
    for pair in 0..PAIRS {
        (out[pair], out[PAIRS + pair]) = normal_pair(bits[pair]);
    }
}

/// The upper half of `bits` gives the radius, the lower half the angle.
#[inline(always)]
fn normal_pair(bits: u64) -> (f32, f32) {
    const TO_UNIT: f32 = 1.0 / (1_u64 << 31) as f32;
    let uniform = ((bits >> 33) as i32 as f32 + 0.5) * TO_UNIT;
    let radius = (-2.0 * ln(uniform)).abs().sqrt();
    // An angle on the right half of the circle, mirrored by its lowest bit.
    let angle_bits = bits as u32;
    let (sin, cos) = sin_cos(angle_bits as i32 as f32 * (TO_UNIT * FRAC_PI_2));
    let cos = f32::from_bits(cos.to_bits() ^ (angle_bits << 31));
    (radius * sin, radius * cos)
}

/// The logarithm of a positive, normal number: e ln 2 + 2 artanh((m − 1)/(m + 1)).
#[inline(always)]
fn ln(x: f32) -> f32 {
    let exponent = (x.to_bits() as i32).wrapping_sub(FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa = f32::from_bits(x.to_bits().wrapping_sub((exponent << 23) as u32));
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let s2 = s * s;
    exponent as f32 * LN_2 + s * (2.0 + s2 * (2.0 / 3.0 + s2 * (2.0 / 5.0 + s2 * (2.0 / 7.0))))
}

/// Sine and cosine from −π/2 to π/2, by Taylor series of the half angle.
#[inline(always)]
fn sin_cos(angle: f32) -> (f32, f32) {
    let x = 0.5 * angle;
    let x2 = x * x;
    let sin = x * (1.0 + x2 * (-1.0 / 6.0 + x2 * (1.0 / 120.0 - x2 * (1.0 / 5_040.0))));
    let cos_tail = 1.0 / 24.0 + x2 * (-1.0 / 720.0 + x2 * (1.0 / 40_320.0));
    let cos = 1.0 + x2 * (-0.5 + x2 * cos_tail);
    (2.0 * sin * cos, (cos - sin) * (cos + sin))
}

#[cfg(test)]
mod tests {
    use vre_core::{Moments, Seed};

    use super::*;

    #[test]
    fn pairs_agree_with_box_muller_in_double_precision() {
        let mut rng = Seed::new(1).rng();
        let random = (0..20_000).map(|_| rng.next_u64());
        for bits in random.chain([0, u64::MAX, 1 << 31]) {
            let uniform = ((bits >> 33) as f64 + 0.5) / 2_f64.powi(31);
            let radius = (-2.0 * uniform.ln()).sqrt();
            let angle = f64::from(bits as i32) / 2_f64.powi(32) * std::f64::consts::PI;
            let mirror = if bits % 2 == 0 { 1.0 } else { -1.0 };
            let (x, y) = normal_pair(bits);
            assert!((f64::from(x) - radius * angle.sin()).abs() < 3e-5);
            assert!((f64::from(y) - radius * angle.cos() * mirror).abs() < 3e-5);
        }
    }

    #[test]
    fn draws_have_normal_moments() {
        let (mut rng, mut block) = (Seed::new(2).rng(), [0.0; BLOCK]);
        let mut moments = Moments::new();
        for _ in 0..4_000 {
            fill_normal(&mut rng, &mut block);
            moments.merge(&Moments::of(&block.map(f64::from)).unwrap());
        }
        // Four standard errors of 256,000 draws.
        assert!(moments.mean().unwrap().abs() < 0.008);
        assert!((moments.variance().unwrap() - 1.0).abs() < 0.012);
        assert!((moments.kurtosis().unwrap() - 3.0).abs() < 0.04);
    }
}
