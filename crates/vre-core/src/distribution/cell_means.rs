//! The mean of any distribution function over the cells of a grid.

use crate::PredictiveDistribution;

/// What [`PredictiveDistribution::mean_cdf_in_cells`] does unless it is overridden.
pub(super) fn of_any(
    distribution: &(impl PredictiveDistribution + ?Sized),
    start: f64,
    step: f64,
    means: &mut [f64],
) {
    match distribution.knots() {
        Some(knots) => means_between_knots(distribution, &knots, start, step, means),
        None => means_of_curve(distribution, start, step, means),
    }
}

/// Exact: between knots, the function's mean is its value at the middle.
fn means_between_knots(
    distribution: &(impl PredictiveDistribution + ?Sized),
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
    distribution: &(impl PredictiveDistribution + ?Sized),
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
    distribution: &(impl PredictiveDistribution + ?Sized),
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

#[cfg(test)]
mod tests {
    use crate::{Gridded, PredictiveDistribution, Sample, Scaled};

    #[test]
    fn a_point_mass_counts_for_the_part_of_a_cell_above_it() {
        let mut means = [f64::NAN; 3];
        Sample::point(2.5)
            .unwrap()
            .mean_cdf_in_cells(0.0, 2.0, &mut means);
        assert_eq!(means, [0.0, 0.75, 1.0]);
    }

    #[test]
    fn overrides_agree_with_integrating_between_knots() {
        let histogram = Gridded::new(-3.0, 1.5, &[1.0, 0.0, 4.0, 2.0, 0.5]).unwrap();
        for factor in [1.0, 0.3, -2.0, 0.0, 1e-320] {
            let scaled = Scaled::new(&histogram, factor)
                .unwrap()
                .with_offset(0.7)
                .unwrap();
            for (start, step) in [
                (-9.0, 0.37),
                (-2.3, 1.5),
                (-11.0, 4.1),
                (-50.0, 100.0),
                (0.7, 1e-7),
            ] {
                let (mut fast, mut plain) = ([0.0; 50], [0.0; 50]);
                scaled.mean_cdf_in_cells(start, step, &mut fast);
                super::of_any(&scaled, start, step, &mut plain);
                for (fast, plain) in fast.iter().zip(plain) {
                    assert!((fast - plain).abs() < 1e-12, "{factor} {start} {step}");
                }
            }
        }
    }
}
