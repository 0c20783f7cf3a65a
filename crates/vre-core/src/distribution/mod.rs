//! The trait for predictive distributions, and the general kinds.

mod cell_means;
mod gridded;
mod parametric;
mod quantile_set;
mod sample;
mod scaled;

use std::rc::Rc;
use std::sync::Arc;

pub use gridded::Gridded;
pub use quantile_set::QuantileSet;
pub use sample::Sample;
pub use scaled::Scaled;

use crate::{Probability, normal};

/// The distribution of an uncertain number. Point masses are allowed.
///
/// Implement [`cdf`](Self::cdf) and [`quantile`](Self::quantile). The other
/// methods have defaults, which a type overrides when it knows better.
pub trait PredictiveDistribution {
    /// P(X ≤ x). NaN gives NaN.
    fn cdf(&self, x: f64) -> f64;

    /// The least `x` with `cdf(x) ≥ level`. Levels 0 and 1 give the ends of
    /// the support, which may be infinite.
    fn quantile(&self, level: Probability) -> f64;

    /// P(X < x), which is below [`cdf`](Self::cdf) at a point mass.
    fn cdf_below(&self, x: f64) -> f64 {
        self.cdf(x.next_down())
    }

    /// The expected value. The default integrates the quantile function over
    /// normal scores from −7 to 7, at 560 points.
    fn mean(&self) -> f64 {
        let (mut sum, mut total) = (0.0, 0.0);
        for z in (-280..280).map(|i| (f64::from(i) + 0.5) / 40.0) {
            let weight = normal::pdf(z);
            sum += weight * self.quantile(Probability::saturating(normal::cdf(z)));
            total += weight;
        }
        sum / total
    }

    /// Points, in rising order, between which the distribution function is a
    /// straight line, and outside which it is 0 and 1; it may jump at them.
    /// `None`, the default, says that it is curved or unknown.
    ///
    /// Scores and convolutions use the points to be exact.
    fn knots(&self) -> Option<Vec<f64>> {
        None
    }

    /// Writes to `means[i]` the mean of the distribution function from
    /// `start + i × step` to `start + (i + 1) × step`. Convolutions use it to
    /// put a distribution on a grid without moving its mean.
    ///
    /// The default is exact where there are [`knots`](Self::knots), and uses
    /// Simpson's rule elsewhere. Unless `start` is finite and `step` is finite
    /// and positive, the values mean nothing.
    fn mean_cdf_in_cells(&self, start: f64, step: f64, means: &mut [f64]) {
        cell_means::of_any(self, start, step, means);
    }
}

macro_rules! forward_distribution {
    ($($pointer:ty),*) => {$(
        impl<D: PredictiveDistribution + ?Sized> PredictiveDistribution for $pointer {
            fn cdf(&self, x: f64) -> f64 {
                (**self).cdf(x)
            }

            fn quantile(&self, level: Probability) -> f64 {
                (**self).quantile(level)
            }

            fn cdf_below(&self, x: f64) -> f64 {
                (**self).cdf_below(x)
            }

            fn mean(&self) -> f64 {
                (**self).mean()
            }

            fn knots(&self) -> Option<Vec<f64>> {
                (**self).knots()
            }

            fn mean_cdf_in_cells(&self, start: f64, step: f64, means: &mut [f64]) {
                (**self).mean_cdf_in_cells(start, step, means);
            }
        }
    )*};
}

forward_distribution!(&D, Box<D>, Rc<D>, Arc<D>);
