//! Minimises a convex function of one variable by cutting planes.

use std::iter::Sum;
use std::ops::{Add, Mul, RangeInclusive};

/// A function's value and slope at a point. At a kink, either side's slope will do.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tangent {
    pub(super) value: f64,
    pub(super) slope: f64,
}

impl Add for Tangent {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slope: self.slope + other.slope,
        }
    }
}

impl Mul<f64> for Tangent {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self {
            value: self.value * factor,
            slope: self.slope * factor,
        }
    }
}

impl Sum for Tangent {
    fn sum<I: Iterator<Item = Self>>(tangents: I) -> Self {
        tangents.fold(Self::default(), Add::add)
    }
}

/// The search ends when all it could still gain is this share of what it could at first.
const TOLERANCE: f64 = 1e-7;
/// A smooth function takes about a dozen steps; this only bounds the worst case.
const MAX_STEPS: usize = 60;

#[derive(Clone, Copy)]
struct Probe {
    x: f64,
    tangent: Tangent,
}

/// Where in `range` the function is least, searching outwards from `start`.
///
/// The tangents at the two ends of a bracket cross below the minimum, which
/// gives both the next point to try and a bound on what is left to gain. Unlike
/// bisection, this lands on a kink instead of creeping up to it.
pub(super) fn minimise(
    mut function: impl FnMut(f64) -> Tangent,
    start: f64,
    range: RangeInclusive<f64>,
) -> f64 {
    let mut probe = |x| Probe {
        x,
        tangent: function(x),
    };
    let mut best = probe(start);
    let end = if best.tangent.slope > 0.0 {
        *range.start()
    } else {
        *range.end()
    };
    if best.tangent.slope == 0.0 || end == start {
        return start;
    }
    let (mut near, mut far) = (best, probe(end));
    let is_downhill = |point: Probe| point.tangent.slope * (end - start).signum() < 0.0;
    if is_downhill(far) {
        return end;
    }
    best = lower(best, far);
    let enough = TOLERANCE * (best.tangent.value - crossing(near, far).1);
    for _ in 0..MAX_STEPS {
        let (x, floor) = crossing(near, far);
        let is_inside = near.x.min(far.x) < x && x < near.x.max(far.x);
        if !is_inside || best.tangent.value - floor <= enough {
            break;
        }
        let point = probe(x);
        best = lower(best, point);
        *(if is_downhill(point) {
            &mut near
        } else {
            &mut far
        }) = point;
    }
    best.x
}

fn lower(held: Probe, new: Probe) -> Probe {
    if new.tangent.value < held.tangent.value {
        new
    } else {
        held
    }
}

/// The position and height at which the tangents of two points meet.
fn crossing(a: Probe, b: Probe) -> (f64, f64) {
    let gap = b.tangent.value - b.tangent.slope * (b.x - a.x) - a.tangent.value;
    let distance = gap / (a.tangent.slope - b.tangent.slope);
    (a.x + distance, a.tangent.value + a.tangent.slope * distance)
}
