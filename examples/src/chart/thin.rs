//! Drops the points that would not change the picture.
//!
//! Everything here is in pixels. NaN marks a gap.

use std::collections::HashSet;

use super::canvas::Point;

const MOST_DOTS: usize = 1_500;

/// A place along a band, and its two edges there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Slice {
    pub(super) x: f64,
    pub(super) top: f64,
    pub(super) bottom: f64,
}

impl Slice {
    pub(super) fn is_gap(&self) -> bool {
        is_gap(&(self.x, self.top + self.bottom))
    }
}

pub(super) fn is_gap(point: &Point) -> bool {
    point.0.is_nan() || point.1.is_nan()
}

/// Keeps the first, last, lowest and highest point of each pixel column, and one gap.
pub(super) fn line(points: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    for column in points.chunk_by(|a, b| a.0.floor() == b.0.floor()) {
        if column.len() <= 4 {
            kept.extend(column);
            continue;
        }
        let present = || (0..column.len()).filter(|&index| !is_gap(&column[index]));
        let by_height = |a: &usize, b: &usize| column[*a].1.total_cmp(&column[*b].1);
        let mut indices = vec![0, column.len() - 1];
        indices.extend(present().min_by(by_height));
        indices.extend(present().max_by(by_height));
        indices.extend(column.iter().position(is_gap));
        indices.sort_unstable();
        indices.dedup();
        kept.extend(indices.iter().map(|&index| column[index]));
    }
    kept
}

/// Keeps the widest reach of each pixel column. A column with no value is a gap.
pub(super) fn band(slices: &[Slice]) -> Vec<Slice> {
    let widest = |a: Slice, b: Slice| Slice {
        x: a.x,
        top: a.top.min(b.top),
        bottom: a.bottom.max(b.bottom),
    };
    slices
        .chunk_by(|a, b| a.x.floor() == b.x.floor())
        .map(|column| {
            let present = column.iter().copied().filter(|slice| !slice.is_gap());
            present.reduce(widest).unwrap_or(column[0])
        })
        .collect()
}

/// Keeps one dot in each cell of the finest grid that leaves few enough, so outliers stay.
pub(super) fn dots(points: &[Point]) -> Vec<Point> {
    let mut kept: Vec<Point> = points.iter().copied().filter(|p| !is_gap(p)).collect();
    let mut cell = 1.0;
    while kept.len() > MOST_DOTS {
        let mut taken = HashSet::new();
        kept.retain(|(x, y)| taken.insert(((x / cell) as i64, (y / cell) as i64)));
        cell *= 1.25;
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_keeps_its_spikes_and_gaps() {
        let mut points: Vec<Point> = (0..1_000).map(|i| (f64::from(i) / 1e3, 5.0)).collect();
        (points[300].1, points[500].1, points[700].1) = (9.0, f64::NAN, 1.0);
        let heights: Vec<f64> = line(&points).iter().map(|point| point.1).collect();
        assert_eq!(format!("{heights:?}"), "[5.0, 9.0, NaN, 1.0, 5.0]");
    }

    #[test]
    fn a_band_keeps_its_widest_reach() {
        let slice = |x, top, bottom| Slice { x, top, bottom };
        let slices = [
            slice(0.1, 2.0, 5.0),
            slice(0.2, f64::NAN, 99.0),
            slice(0.3, 3.0, 8.0),
        ];
        assert_eq!(band(&slices), [slice(0.1, 2.0, 8.0)]);
    }

    #[test]
    fn a_crowd_of_dots_keeps_its_outlier() {
        let crowd = (0..40_000).map(|i| (f64::from(i % 200), f64::from(i / 200)));
        let points: Vec<Point> = crowd.chain([(700.0, 300.0)]).collect();
        let kept = dots(&points);
        assert!(kept.len() <= MOST_DOTS && kept.contains(&(700.0, 300.0)));
    }
}
