//! Standard normal numbers by the Box-Muller transform, in a form that vectorises.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2};

use rand::Rng;
use vre_core::Seed;

/// The number of normal numbers drawn at a time.
pub(super) const BLOCK: usize = 64;

const STREAMS: usize = BLOCK / 2;

/// Independent xoshiro128++ generators (Blackman and Vigna) that step together.
pub(super) struct Normals {
    state: [[u32; STREAMS]; 4],
}

impl Normals {
    pub(super) fn new(seed: Seed) -> Self {
        let mut rng = seed.rng();
        let state = std::array::from_fn(|_| std::array::from_fn(|_| rng.next_u32()));
        Self { state }
    }

    /// Fills each row with independent standard normal numbers, which reach ±6.6.
    #[inline(always)]
    pub(super) fn fill(&mut self, rows: &mut [[f32; BLOCK]]) {
        for row in rows {
            for stream in 0..STREAMS {
                let (radius_bits, angle_bits) = (self.next(stream), self.next(stream));
                (row[stream], row[STREAMS + stream]) = normal_pair(radius_bits, angle_bits);
            }
        }
    }

    #[inline(always)]
    fn next(&mut self, stream: usize) -> u32 {
        let [s0, s1, s2, s3] = &mut self.state;
        let (a, b) = (s0[stream], s1[stream]);
        let (c, d) = (s2[stream] ^ a, s3[stream] ^ b);
        let bits = a.wrapping_add(s3[stream]).rotate_left(7).wrapping_add(a);
        (s0[stream], s1[stream]) = (a ^ d, b ^ c);
        (s2[stream], s3[stream]) = (c ^ (b << 9), d.rotate_left(11));
        bits
    }
}

#[inline(always)]
fn normal_pair(radius_bits: u32, angle_bits: u32) -> (f32, f32) {
    const TO_UNIT: f32 = 1.0 / (1_u64 << 31) as f32;
    let uniform = ((radius_bits >> 1) as i32 as f32 + 0.5) * TO_UNIT;
    let radius = (-2.0 * ln(uniform)).abs().sqrt();
    // An angle on the right half of the circle, mirrored by its lowest bit.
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
    use vre_core::Moments;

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
            let (x, y) = normal_pair((bits >> 32) as u32, bits as u32);
            assert!((f64::from(x) - radius * angle.sin()).abs() < 3e-5);
            assert!((f64::from(y) - radius * angle.cos() * mirror).abs() < 3e-5);
        }
    }

    #[test]
    fn each_stream_is_xoshiro128_plus_plus() {
        let mut normals = Normals::new(Seed::new(3));
        let words = normals.state.map(|word| word[5].to_le_bytes());
        let seed = words.as_flattened().try_into().unwrap();
        let mut reference =
            <rand_xoshiro::Xoshiro128PlusPlus as rand::SeedableRng>::from_seed(seed);
        assert!((0..100).all(|_| normals.next(5) == reference.next_u32()));
    }

    #[test]
    fn draws_have_normal_moments() {
        let (mut normals, mut block) = (Normals::new(Seed::new(2)), [0.0; BLOCK]);
        let mut moments = Moments::new();
        for _ in 0..4_000 {
            normals.fill(std::slice::from_mut(&mut block));
            moments.merge(&Moments::of(&block.map(f64::from)).unwrap());
        }
        // Four standard errors of 256,000 draws.
        assert!(moments.mean().unwrap().abs() < 0.008);
        assert!((moments.variance().unwrap() - 1.0).abs() < 0.012);
        assert!((moments.kurtosis().unwrap() - 3.0).abs() < 0.04);
    }
}
