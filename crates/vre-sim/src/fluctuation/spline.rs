//! A smooth curve with given means.

/// Splits each mean into `parts` values that follow a smooth curve and average to it.
///
/// The curve is a parabola in each period, with no jump in value or slope
/// between periods and no slope at the ends of a stretch. A missing mean gives
/// missing parts, and ends a stretch.
pub(super) fn split_means(means: &[f64], parts: usize) -> Vec<f64> {
    let weights = edge_weights(parts);
    let mut values = Vec::with_capacity(means.len() * parts);
    for stretch in means.chunk_by(|a, b| !a.is_nan() && !b.is_nan()) {
        for (mean, edge) in stretch.iter().zip(edges(stretch).windows(2)) {
            let (start, end) = (edge[0] - mean, edge[1] - mean);
            values.extend(weights.iter().map(|w| mean + w[0] * start + w[1] * end));
        }
    }
    values
}

/// How much each part moves with the period's starting and ending value.
fn edge_weights(parts: usize) -> Vec<[f64; 2]> {
    // Integrals of the two parabolas with mean 0 that are 1 at one edge and 0 at the other.
    let integrals = |part: usize| {
        let x = part as f64 / parts as f64;
        [x * (1.0 - x) * (1.0 - x), x * x * (x - 1.0)]
    };
    let mean_over = |part| {
        [0, 1].map(|edge| (integrals(part + 1)[edge] - integrals(part)[edge]) * parts as f64)
    };
    (0..parts).map(mean_over).collect()
}

/// The curve's values between periods. Matching slopes give
/// eᵢ₋₁ + 4 eᵢ + eᵢ₊₁ = 3 (mᵢ₋₁ + mᵢ), which Thomas's algorithm solves.
fn edges(means: &[f64]) -> Vec<f64> {
    let last = means.len();
    let (mut upper, mut edges) = (vec![0.5; last + 1], vec![1.5 * means[0]; last + 1]);
    for i in 1..=last {
        let (diagonal, sum) = match means.get(i) {
            Some(next) => (4.0, means[i - 1] + next),
            None => (2.0, means[i - 1]),
        };
        upper[i] = 1.0 / (diagonal - upper[i - 1]);
        edges[i] = (3.0 * sum - edges[i - 1]) * upper[i];
    }
    for i in (0..last).rev() {
        edges[i] -= upper[i] * edges[i + 1];
    }
    edges
}
