//! Summaries of a sample that charts often show.

const MOST_BINS: usize = 1_000;

fn present_in_order(values: &[f64]) -> Vec<f64> {
    let mut present: Vec<f64> = values.iter().copied().filter(|x| x.is_finite()).collect();
    present.sort_unstable_by(f64::total_cmp);
    present
}

/// Shares from 0 to 100 %, and the values from highest to lowest.
pub(super) fn duration_curve(values: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let mut sorted = present_in_order(values);
    sorted.reverse();
    let last = sorted.len().max(2) - 1;
    let shares = (0..sorted.len()).map(|rank| 100.0 * rank as f64 / last as f64);
    (shares.collect(), sorted)
}

/// The edges of the bins and the density in each. Constant values get one bin of width 1.
pub(super) fn histogram_density(values: &[f64], bins: usize) -> (Vec<f64>, Vec<f64>) {
    let sorted = present_in_order(values);
    let (Some(&low), Some(&high)) = (sorted.first(), sorted.last()) else {
        return (Vec::new(), Vec::new());
    };
    if low == high {
        return (vec![low - 0.5, low + 0.5], vec![1.0]);
    }
    let bins = bins.clamp(1, MOST_BINS);
    let width = (high - low) / bins as f64;
    let mut density = vec![0.0; bins];
    for value in &sorted {
        let bin = ((value - low) / width) as usize;
        density[bin.min(bins - 1)] += 1.0 / (sorted.len() as f64 * width);
    }
    let edges = (0..=bins).map(|edge| low + edge as f64 * width);
    (edges.collect(), density)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_duration_curve_falls_and_omits_gaps() {
        let curve = duration_curve(&[1.0, f64::NAN, 5.0, 3.0]);
        assert_eq!(curve, (vec![0.0, 50.0, 100.0], vec![5.0, 3.0, 1.0]));
    }

    #[test]
    fn a_density_has_unit_area() {
        // Three of four values lie in the first bin, which is 2 wide: 3 / 4 / 2.
        let histogram = histogram_density(&[0.0, 1.0, 1.5, 4.0, f64::NAN], 2);
        assert_eq!(histogram, (vec![0.0, 2.0, 4.0], vec![0.375, 0.125]));
    }
}
