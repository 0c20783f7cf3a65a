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
