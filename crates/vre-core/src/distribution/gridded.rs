//! A distribution on a regular grid.

use crate::{PredictiveDistribution, Probability, Result, check};

/// A histogram: cells of equal width, each with its probability spread evenly.
///
/// ```
/// use vre_core::{Gridded, PredictiveDistribution};
///
/// // A quarter from 0 to 10, the rest from 10 to 20.
/// let histogram = Gridded::new(0.0, 10.0, &[1.0, 3.0])?;
/// assert_eq!(histogram.cdf(15.0), 0.625);
/// # Ok::<(), vre_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored"))]
pub struct Gridded {
    start: f64,
    cell_width: f64,
    cumulative: Vec<f64>,
}

impl Gridded {
    /// Cells from the lower edge `start`, with masses of any scale. Fails on a
    /// width that is not positive, a negative mass, masses that sum to 0, and
    /// any value that is not finite.
    pub fn new(start: f64, cell_width: f64, masses: &[f64]) -> Result<Self> {
        check_grid(start, cell_width, masses.len())?;
        let total = check::weights("masses", masses)?;
        let mut sum = 0.0;
        let sums = masses.iter().map(|mass| {
            sum += mass;
            sum / total
        });
        Ok(Self {
            start,
            cell_width,
            cumulative: std::iter::once(0.0).chain(sums).collect(),
        })
    }

    /// The lower edge of the first cell.
    pub const fn start(&self) -> f64 {
        self.start
    }

    /// The width of a cell.
    pub const fn cell_width(&self) -> f64 {
        self.cell_width
    }

    /// The distribution function at every cell edge, from 0 to 1.
    pub fn cumulative(&self) -> &[f64] {
        &self.cumulative
    }

    /// The probability of each cell.
    pub fn masses(&self) -> impl ExactSizeIterator<Item = f64> {
        self.cumulative.windows(2).map(|edges| edges[1] - edges[0])
    }

    /// The probability density. NaN gives NaN.
    pub fn pdf(&self, x: f64) -> f64 {
        let position = (x - self.start) / self.cell_width;
        match self.edges_around(position) {
            Some((below, above)) => (above - below) / self.cell_width,
            None if x.is_nan() => x,
            None => 0.0,
        }
    }

    /// The distribution function on both sides of the cell at `position`, counted in cells.
    #[inline]
    fn edges_around(&self, position: f64) -> Option<(f64, f64)> {
        let cell = position as usize;
        (position >= 0.0 && cell < self.cumulative.len() - 1)
            .then(|| (self.cumulative[cell], self.cumulative[cell + 1]))
    }

    /// The mean of the distribution function between two positions, counted in cells.
    #[inline]
    fn mean_between(&self, from: f64, to: f64) -> f64 {
        let end = (self.cumulative.len() - 1) as f64;
        if 0.0 <= from && from < to && to < end {
            self.area(from, to) / (to - from)
        } else if from < to && from < end && to > 0.0 {
            let inside = self.area(from.max(0.0), to.min(end));
            (inside + (to - end).max(0.0)) / (to - from)
        } else {
            self.cdf(self.at(to))
        }
    }

    /// The area under the distribution function between two rising positions on the grid.
    #[inline]
    fn area(&self, from: f64, to: f64) -> f64 {
        // Processors convert floats to signed integers faster than to unsigned ones.
        let last_cell = self.cumulative.len() as i64 - 2;
        let (first, last) = (from as i64, (to as i64).min(last_cell));
        let edges = &self.cumulative[first as usize..last as usize + 2];
        let (from, to) = (from - first as f64, to - last as f64);
        let part = |edges: &[f64], from: f64, to: f64| {
            (to - from) * (edges[0] + 0.5 * (from + to) * (edges[1] - edges[0]))
        };
        if first == last {
            return part(edges, from, to);
        }
        let (inner, last_edges) = (&edges[1..edges.len() - 1], &edges[edges.len() - 2..]);
        let whole_cells = inner.iter().sum::<f64>() - 0.5 * (edges[1] + last_edges[0]);
        part(edges, from, 1.0) + whole_cells + part(last_edges, 0.0, to)
    }

    fn at(&self, position: f64) -> f64 {
        self.start + position * self.cell_width
    }
}

fn check_grid(start: f64, cell_width: f64, cell_count: usize) -> Result<()> {
    check::finite("start", start)?;
    check::positive("cell_width", cell_width)?;
    check::finite(
        "the end of the grid",
        start + cell_width * cell_count as f64,
    )
    .map(drop)
}

impl PredictiveDistribution for Gridded {
    #[inline]
    fn cdf(&self, x: f64) -> f64 {
        let position = (x - self.start) / self.cell_width;
        match self.edges_around(position) {
            Some((below, above)) => {
                (below + (position - (position as usize) as f64) * (above - below)).min(above)
            }
            None => position.clamp(0.0, 1.0),
        }
    }

    fn quantile(&self, level: Probability) -> f64 {
        let p = level.get();
        let cell = self
            .cumulative
            .partition_point(|&sum| sum < p || sum == 0.0)
            - 1;
        let (below, above) = (self.cumulative[cell], self.cumulative[cell + 1]);
        self.at(cell as f64 + (p - below) / (above - below))
    }

    fn mean(&self) -> f64 {
        self.at(self
            .masses()
            .enumerate()
            .map(|(cell, mass)| (cell as f64 + 0.5) * mass)
            .sum())
    }

    fn mean_cdf_in_cells(&self, start: f64, step: f64, means: &mut [f64]) {
        let (origin, stride) = (
            (start - self.start) / self.cell_width,
            step / self.cell_width,
        );
        if !(origin + stride * means.len() as f64).is_finite() {
            return super::cell_means::of_any(self, start, step, means);
        }
        let mut from = origin;
        for (mean, count) in means.iter_mut().zip(1_i64..) {
            let to = origin + count as f64 * stride;
            *mean = self.mean_between(from, to);
            from = to;
        }
    }

    fn knots(&self) -> Option<Vec<f64>> {
        Some(
            (0..self.cumulative.len())
                .map(|edge| self.at(edge as f64))
                .collect(),
        )
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Stored {
    start: f64,
    cell_width: f64,
    cumulative: Vec<f64>,
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Gridded {
    type Error = crate::Error;

    fn try_from(
        Stored {
            start,
            cell_width,
            cumulative,
        }: Stored,
    ) -> Result<Self> {
        check::not_empty("cumulative", &cumulative)?;
        let cell_count = cumulative.len() - 1;
        check_grid(start, cell_width, cell_count)?;
        check::ascending("cumulative", &cumulative)?;
        check::within("the first of cumulative", cumulative[0], 0.0, 0.0)?;
        check::within("the last of cumulative", cumulative[cell_count], 1.0, 1.0)?;
        Ok(Self {
            start,
            cell_width,
            cumulative,
        })
    }
}
