//! Clenshaw-Curtis quadrature: adaptive for monotone functions, fixed for smooth ones.
//!
//! The rule samples both ends of a panel, so a jump cannot hide between the
//! outermost node and the end, as it can with Gauss rules.

use std::array;
use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::{Error, Result};

/// Intervals between the nodes of the fine rule. The coarse rule takes every other node.
const INTERVALS: usize = 16;

/// Panels that one integrator may evaluate: enough for some thousand jumps.
const PANEL_BUDGET: usize = 400_000;

/// The error allowed in a panel, as a share of the integral.
const RELATIVE_TOLERANCE: f64 = 1e-11;

/// A position from 0 to 1, with its weight in both rules.
struct Node {
    position: f64,
    fine: f64,
    coarse: f64,
}

static NODES: LazyLock<[Node; INTERVALS + 1]> = LazyLock::new(|| {
    array::from_fn(|k| Node {
        position: 0.5 - 0.5 * (PI * k as f64 / INTERVALS as f64).cos(),
        fine: weight(k, INTERVALS),
        coarse: if k % 2 == 0 {
            weight(k / 2, INTERVALS / 2)
        } else {
            0.0
        },
    })
});

/// The weight of node `k` in the rule with an even number `n` of intervals on 0 to 1.
fn weight(k: usize, n: usize) -> f64 {
    let term = |j: usize| {
        let multiplicity = if 2 * j == n { 1.0 } else { 2.0 };
        multiplicity * (2.0 * PI * (j * k) as f64 / n as f64).cos() / (4 * j * j - 1) as f64
    };
    let share = if k == 0 || k == n { 0.5 } else { 1.0 };
    share / n as f64 * (1.0 - (1..=n / 2).map(term).sum::<f64>())
}

/// Integrates the pieces of one integral under a common tolerance and budget.
pub(crate) struct Integrator {
    tolerance: f64,
    panels_left: usize,
    pending: Vec<(f64, f64)>,
}

impl Integrator {
    /// For an integral of about this size.
    pub(crate) fn new(magnitude: f64) -> Self {
        Self {
            tolerance: RELATIVE_TOLERANCE * magnitude,
            panels_left: PANEL_BUDGET,
            pending: Vec::new(),
        }
    }

    /// Whether a piece of this size can be left out, even if there are many like it.
    pub(crate) fn is_negligible(&self, piece: f64) -> bool {
        piece <= 1e-3 * self.tolerance
    }

    /// The integral of `f` from `start` up to `end`. `f(end)` itself is not
    /// used, so a right-continuous `f` may jump at either end at no cost.
    pub(crate) fn integrate(
        &mut self,
        f: impl Fn(f64) -> Result<f64>,
        start: f64,
        end: f64,
    ) -> Result<f64> {
        let mut total = 0.0;
        self.pending.push((start, end));
        while let Some((a, b)) = self.pending.pop() {
            self.panels_left = self
                .panels_left
                .checked_sub(1)
                .ok_or(Error::NotConverged { x: a })?;
            match self.panel(&f, a, b)? {
                Some(area) => total += area,
                None => self
                    .pending
                    .extend([(a, a.midpoint(b)), (a.midpoint(b), b)]),
            }
        }
        Ok(total)
    }

    /// The integral over one panel, or `None` if the two rules disagree.
    fn panel(&self, f: &impl Fn(f64) -> Result<f64>, a: f64, b: f64) -> Result<Option<f64>> {
        let (width, last) = (b - a, b.next_down().max(a));
        if !width.is_finite() {
            return Err(Error::Overflow);
        }
        let (at_start, at_end) = (f(a)?, f(last)?);
        let rise = (at_end - at_start).abs();
        if self.is_negligible(rise * width) {
            return Ok(Some(width * at_start.midpoint(at_end)));
        }
        let mut fine = NODES[0].fine * (at_start + at_end);
        let mut coarse = NODES[0].coarse * (at_start + at_end);
        for node in &NODES[1..INTERVALS] {
            let value = f((a + width * node.position).min(last))?;
            fine += node.fine * value;
            coarse += node.coarse * value;
        }
        // The nodes are rounded to floats, which sets a floor under the error.
        let rounding = 4.0 * f64::EPSILON * a.abs().max(b.abs()) * rise;
        let allowed = self.tolerance.max(RELATIVE_TOLERANCE * width * fine) + rounding;
        Ok((width * (fine - coarse).abs() <= allowed).then_some(width * fine))
    }
}

/// The integral of a smooth `f` by the fine rule on equal panels.
pub(crate) fn smooth(f: impl Fn(f64) -> f64, start: f64, end: f64, panel_count: usize) -> f64 {
    let width = (end - start) / panel_count as f64;
    let panel = |index: usize| -> f64 {
        let term = |node: &Node| node.fine * f(start + width * (index as f64 + node.position));
        NODES.iter().map(term).sum()
    };
    width * (0..panel_count).map(panel).sum::<f64>()
}
