//! A distribution as masses at evenly spaced points.

use vre_core::{PredictiveDistribution, Probability};

use crate::{Error, Result};

/// The range outside which a distribution has only a negligible tail.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub low: f64,
    pub high: f64,
}

impl Extent {
    /// Leaves out `tail` on each side. `index` names the distribution in an error.
    pub(super) fn of(
        distribution: &impl PredictiveDistribution,
        tail: f64,
        index: usize,
    ) -> Result<Self> {
        let quantile = |level: f64| match distribution.quantile(Probability::saturating(level)) {
            value if value.is_finite() => Ok(value),
            value => Err(Error::BadDistribution { index, value }),
        };
        let low = quantile(tail)?;
        Ok(Self {
            low,
            high: quantile(1.0 - tail)?.max(low),
        })
    }

    pub(super) fn width(self) -> f64 {
        self.high - self.low
    }

    /// The number of points, `step` apart, that cover it.
    pub(super) fn point_count(self, step: f64) -> usize {
        (self.width() / step).ceil() as usize + 1
    }
}

/// Writes the masses at `start`, `start + step` and so on.
///
/// Each outcome is shared between its two nearest points in proportion to its
/// nearness, which keeps the mean wherever point masses lie; the tails go to
/// the end points. A point's mass is then the mean of the distribution
/// function over the step after it, minus that over the step before.
pub(super) fn discretise(
    distribution: &impl PredictiveDistribution,
    index: usize,
    start: f64,
    step: f64,
    masses: &mut [f64],
) -> Result<()> {
    let Some((last, means)) = masses.split_last_mut() else {
        return Ok(());
    };
    match distribution.knots() {
        Some(knots) => means_between_knots(distribution, &knots, start, step, means),
        None => means_of_curve(distribution, start, step, means),
    }
    let mut below = 0.0;
    for mean in means.iter_mut() {
        (*mean, below) = (*mean - below, *mean);
    }
    *last = 1.0 - below;
    match masses.iter().find(|mass| !mass.is_finite()) {
        Some(&value) => Err(Error::BadDistribution { index, value }),
        None => Ok(()),
    }
}

/// Exact: between knots, the function's mean is its value at the middle.
fn means_between_knots(
    distribution: &impl PredictiveDistribution,
    knots: &[f64],
    start: f64,
    step: f64,
    means: &mut [f64],
) {
    let mut next = knots.partition_point(|&knot| knot <= start);
    let mut from = start;
    for (cell, mean) in means.iter_mut().enumerate() {
        let (first, end) = (from, start + (cell + 1) as f64 * step);
        let mut area = 0.0;
        while from < end {
            let mut to = end;
            if let Some(&knot) = knots.get(next).filter(|&&knot| knot <= end) {
                to = knot;
                next += 1;
            }
            area += (to - from) * distribution.cdf(0.5 * (from + to));
            from = to;
        }
        *mean = if end > first {
            area / (end - first)
        } else {
            distribution.cdf(end)
        };
    }
}

/// Simpson's rule, on halves wherever the function bends sharply or jumps.
fn means_of_curve(
    distribution: &impl PredictiveDistribution,
    start: f64,
    step: f64,
    means: &mut [f64],
) {
    let point = |cell: usize| {
        let x = start + cell as f64 * step;
        (x, distribution.cdf(x))
    };
    let mut from = point(0);
    for (cell, mean) in means.iter_mut().enumerate() {
        let to = point(cell + 1);
        *mean = mean_between(distribution, from, to, 8);
        from = to;
    }
}

fn mean_between(
    distribution: &impl PredictiveDistribution,
    from: (f64, f64),
    to: (f64, f64),
    depth: u32,
) -> f64 {
    let x = 0.5 * (from.0 + to.0);
    let middle = (x, distribution.cdf(x));
    let bend = middle.1 - 0.5 * (from.1 + to.1);
    if depth > 0 && (bend.abs() > 1e-4 || to.1 - from.1 > 0.02) {
        0.5 * (mean_between(distribution, from, middle, depth - 1)
            + mean_between(distribution, middle, to, depth - 1))
    } else {
        middle.1 - bend / 3.0
    }
}
