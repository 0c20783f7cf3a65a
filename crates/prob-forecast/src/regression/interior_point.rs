//! The Frisch-Newton interior-point method, with Mehrotra's corrector.
//!
//! Least pinball loss at level τ is dual to the linear programme
//!
//! maximise yᵀa subject to Qᵀa = (1 − τ) Qᵀ1 and 0 ≤ a ≤ 1.
//!
//! With s = 1 − a, and the residual y − Qβ split into w − z with w, z ≥ 0, the
//! optimum has az = sw = 0 in every row. Newton steps follow az = sw = μ as μ
//! falls to 0.

use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

use super::design::Design;
use super::kernels::{add_scaled, dot};
use crate::simd::vectorised;
use crate::{Error, Result};

const MAX_ITERATIONS: usize = 500;

/// The duality gap at which to stop, as a share of the loss at the start.
const TOLERANCE: f64 = 1e-13;

/// The share of the way to the boundary that a step may go.
const STEP_SHARE: f64 = 0.9995;

/// Minimises the pinball loss of `outcomes`, which are of order 1 and not all 0.
pub(super) fn solve(design: &Design, outcomes: &[f64], level: f64) -> Result<Vec<f64>> {
    vectorised(
        #[inline(always)]
        || iterate(design, outcomes, level),
    )
}

#[inline(always)]
fn iterate(design: &Design, outcomes: &[f64], level: f64) -> Result<Vec<f64>> {
    let mut point = Point::start(design, outcomes, level);
    let mut step = Step::zero(outcomes.len());
    let mut weights = vec![0.0; outcomes.len()];
    let enough = TOLERANCE * super::vertex::pinball_loss(outcomes, level);
    let mut iterations = 0;
    while iterations < MAX_ITERATIONS {
        let gap = point.gap();
        if gap <= enough {
            return Ok(point.coefficients);
        }
        point.newton_weights(&mut weights);
        let Some(normal) = factorise(design.weighted_gram(&weights)) else {
            break;
        };
        let system = Newton {
            design,
            normal,
            weights: &weights,
            level,
        };
        step.aim_at_optimum();
        system.solve(&point, &mut step);
        let shrinkage = point.gap_after(&step) / gap;
        step.aim_at_centre(shrinkage.powi(3) * gap / (2 * outcomes.len()) as f64);
        system.solve(&point, &mut step);
        point.advance(&step);
        iterations += 1;
    }
    Err(Error::NotConverged { level, iterations })
}

/// Near a degenerate optimum the matrix is singular to rounding; a slightly
/// heavier diagonal then damps the step.
fn factorise(gram: DMatrix<f64>) -> Option<Cholesky<f64, Dyn>> {
    [0.0, 1e-14, 1e-11, 1e-8].into_iter().find_map(|damping| {
        let mut damped = gram.clone();
        damped.set_diagonal(&(gram.diagonal() * (1.0 + damping)));
        damped.cholesky()
    })
}

struct Point {
    coefficients: Vec<f64>,
    a: Vec<f64>,
    s: Vec<f64>,
    z: Vec<f64>,
    w: Vec<f64>,
}

impl Point {
    /// A feasible point well inside the bounds.
    fn start(design: &Design, outcomes: &[f64], level: f64) -> Self {
        let part = |sign: f64| outcomes.iter().map(|y| (sign * y).max(0.0) + 0.5).collect();
        Self {
            coefficients: vec![0.0; design.columns().len()],
            a: vec![1.0 - level; outcomes.len()],
            s: vec![level; outcomes.len()],
            z: part(-1.0),
            w: part(1.0),
        }
    }

    /// a, s, z and w, cut to a length that the compiler can see.
    #[inline(always)]
    fn parts(&self, n: usize) -> [&[f64]; 4] {
        [&self.a[..n], &self.s[..n], &self.z[..n], &self.w[..n]]
    }

    #[inline(always)]
    fn gap(&self) -> f64 {
        dot(&self.a, &self.z) + dot(&self.s, &self.w)
    }

    #[inline(always)]
    fn newton_weights(&self, weights: &mut [f64]) {
        let [a, s, z, w] = self.parts(weights.len());
        for (i, weight) in weights.iter_mut().enumerate() {
            *weight = a[i] * s[i] / (z[i] * s[i] + w[i] * a[i]);
        }
    }

    /// How much of the step (a, s) and (β, z, w) can take and stay positive.
    #[inline(always)]
    fn step_lengths(&self, step: &Step) -> (f64, f64) {
        let primal = steepest(&step.a, -1.0, &self.a).max(steepest(&step.a, 1.0, &self.s));
        let dual = steepest(&step.z, -1.0, &self.z).max(steepest(&step.w, -1.0, &self.w));
        ((STEP_SHARE / primal).min(1.0), (STEP_SHARE / dual).min(1.0))
    }

    #[inline(always)]
    fn gap_after(&self, step: &Step) -> f64 {
        let (primal, dual) = self.step_lengths(step);
        let by_primal = dot(&step.a, &self.z) - dot(&step.a, &self.w);
        let by_dual = dot(&self.a, &step.z) + dot(&self.s, &step.w);
        let by_both = dot(&step.a, &step.z) - dot(&step.a, &step.w);
        self.gap() + primal * by_primal + dual * by_dual + primal * dual * by_both
    }

    #[inline(always)]
    fn advance(&mut self, step: &Step) {
        let (primal, dual) = self.step_lengths(step);
        add_scaled(&mut self.a, primal, &step.a);
        add_scaled(&mut self.s, -primal, &step.a);
        add_scaled(&mut self.z, dual, &step.z);
        add_scaled(&mut self.w, dual, &step.w);
        add_scaled(&mut self.coefficients, dual, &step.coefficients);
    }
}

/// The greatest `sign × change / value`, or 0 if none is positive.
#[inline(always)]
fn steepest(changes: &[f64], sign: f64, values: &[f64]) -> f64 {
    let mut most = 0.0;
    for (change, value) in changes.iter().zip(values) {
        if sign * change > most * value {
            most = sign * change / value;
        }
    }
    most
}

/// A change of a [`Point`], and the products az and sw that it aims at.
struct Step {
    coefficients: Vec<f64>,
    a: Vec<f64>,
    z: Vec<f64>,
    w: Vec<f64>,
    aim_az: Vec<f64>,
    aim_sw: Vec<f64>,
}

impl Step {
    fn zero(n: usize) -> Self {
        let [a, z, w, aim_az, aim_sw] = [(); 5].map(|()| vec![0.0; n]);
        Self {
            coefficients: Vec::new(),
            a,
            z,
            w,
            aim_az,
            aim_sw,
        }
    }

    fn aim_at_optimum(&mut self) {
        self.aim_az.fill(0.0);
        self.aim_sw.fill(0.0);
    }

    /// Aims at μ, less the second-order terms that the present step neglected.
    #[inline(always)]
    fn aim_at_centre(&mut self, mu: f64) {
        for ((aim, a), z) in self.aim_az.iter_mut().zip(&self.a).zip(&self.z) {
            *aim = mu - a * z;
        }
        for ((aim, a), w) in self.aim_sw.iter_mut().zip(&self.a).zip(&self.w) {
            *aim = mu + a * w;
        }
    }
}

/// The Newton equations at one point, reduced to weighted least squares.
struct Newton<'a> {
    design: &'a Design,
    normal: Cholesky<f64, Dyn>,
    weights: &'a [f64],
    level: f64,
}

impl Newton<'_> {
    #[inline(always)]
    fn solve(&self, point: &Point, step: &mut Step) {
        let n = self.weights.len();
        let [a, s, z, w] = point.parts(n);
        let (aim_az, aim_sw) = (&step.aim_az[..n], &step.aim_sw[..n]);
        let (da, dz, dw) = (&mut step.a[..n], &mut step.z[..n], &mut step.w[..n]);
        for i in 0..n {
            da[i] = aim_az[i] / a[i] - z[i] - aim_sw[i] / s[i] + w[i];
        }
        // The second term undoes any drift from the equality constraints.
        for i in 0..n {
            dz[i] = self.weights[i] * da[i] + (self.level - s[i]);
        }
        let change = self.normal.solve(&DVector::from(self.design.project(dz)));
        step.coefficients = change.as_slice().to_vec();
        self.design.subtract_fit(da, &step.coefficients);
        for (da, weight) in da.iter_mut().zip(self.weights) {
            *da *= weight;
        }
        for i in 0..n {
            dz[i] = (aim_az[i] - z[i] * da[i]) / a[i] - z[i];
        }
        for i in 0..n {
            dw[i] = (aim_sw[i] + w[i] * da[i]) / s[i] - w[i];
        }
    }
}
