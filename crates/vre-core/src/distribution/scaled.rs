//! A distribution in other units.

use crate::{PredictiveDistribution, Probability, Result, check};

/// The distribution of `offset + factor × X`.
///
/// The factor may be negative, as for a load error that enters an imbalance,
/// or zero, which leaves a point mass.
///
/// ```
/// use vre_core::{PredictiveDistribution, Probability, Sample, Scaled};
///
/// let load_error_pu = Sample::new(&[-0.01, 0.0, 0.03])?;
/// let imbalance_mw = Scaled::new(load_error_pu, -10_000.0)?;
/// assert_eq!(imbalance_mw.quantile(Probability::new(0.1)?), -300.0);
/// # Ok::<(), vre_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Scaled<D> {
    inner: D,
    factor: f64,
    offset: f64,
}

impl<D: PredictiveDistribution> Scaled<D> {
    /// Fails if the factor is not finite.
    pub fn new(inner: D, factor: f64) -> Result<Self> {
        Ok(Self {
            inner,
            factor: check::finite("factor", factor)?,
            offset: 0.0,
        })
    }

    /// Sets what is added after scaling. Fails if it is not finite.
    pub fn with_offset(self, offset: f64) -> Result<Self> {
        Ok(Self {
            offset: check::finite("offset", offset)?,
            ..self
        })
    }

    /// The distribution before scaling.
    pub const fn inner(&self) -> &D {
        &self.inner
    }

    /// What it is multiplied by.
    pub const fn factor(&self) -> f64 {
        self.factor
    }

    /// What is then added.
    pub const fn offset(&self) -> f64 {
        self.offset
    }

    fn apply(&self, x: f64) -> f64 {
        if self.factor == 0.0 {
            self.offset
        } else {
            self.offset + self.factor * x
        }
    }

    /// The inner value at the edge of those that [`Self::apply`] takes to `x` or below.
    ///
    /// Dividing alone can land a rounding error on the wrong side of a point
    /// mass, so the edge is found by bisection around that first guess.
    fn preimage(&self, x: f64) -> f64 {
        let guess = (x - self.offset) / self.factor;
        let slack = 4.0 * f64::EPSILON * (x.abs() + self.offset.abs()) / self.factor;
        let (mut inside, mut outside) = (guess - slack, guess + slack);
        if !(inside.is_finite() && outside.is_finite()) {
            return guess;
        }
        for _ in 0..64 {
            let middle = inside.midpoint(outside);
            if middle == inside || middle == outside {
                break;
            }
            *(if self.apply(middle) <= x {
                &mut inside
            } else {
                &mut outside
            }) = middle;
        }
        // Near zero the floats are too dense to bisect, and zero is a common point mass.
        if inside * outside <= 0.0 && self.offset <= x && inside * self.factor < 0.0 {
            return 0.0;
        }
        inside
    }
}

impl<D: PredictiveDistribution> PredictiveDistribution for Scaled<D> {
    fn cdf(&self, x: f64) -> f64 {
        if x.is_nan() {
            x
        } else if self.factor > 0.0 {
            self.inner.cdf(self.preimage(x))
        } else if self.factor < 0.0 {
            1.0 - self.inner.cdf_below(self.preimage(x))
        } else {
            f64::from(x >= self.offset)
        }
    }

    fn cdf_below(&self, x: f64) -> f64 {
        // Just below zero, the product with the factor would underflow to zero.
        self.cdf(x.next_down().min(x - 1e-290))
    }

    fn quantile(&self, level: Probability) -> f64 {
        if self.factor >= 0.0 {
            return self.apply(self.inner.quantile(level));
        }
        // Where the inner distribution is flat at the mirrored level, the least
        // outcome comes from the upper end of the flat part.
        let mirrored = level.complement().get();
        let nudged = mirrored + 1e-12 * mirrored.min(level.get());
        self.apply(self.inner.quantile(Probability::saturating(nudged)))
    }

    fn mean(&self) -> f64 {
        self.apply(self.inner.mean())
    }

    fn mean_cdf_in_cells(&self, start: f64, step: f64, means: &mut [f64]) {
        let (first, stride) = ((start - self.offset) / self.factor, step / self.factor);
        let last = first + stride * means.len() as f64;
        if !last.is_finite() {
            super::cell_means::of_any(self, start, step, means);
        } else if self.factor > 0.0 {
            self.inner.mean_cdf_in_cells(first, stride, means);
        } else {
            self.inner.mean_cdf_in_cells(last, -stride, means);
            means.reverse();
            means.iter_mut().for_each(|mean| *mean = 1.0 - *mean);
        }
    }

    fn knots(&self) -> Option<Vec<f64>> {
        if self.factor == 0.0 {
            return Some(vec![self.offset]);
        }
        let mut knots: Vec<f64> = self
            .inner
            .knots()?
            .into_iter()
            .map(|x| self.apply(x))
            .collect();
        if self.factor < 0.0 {
            knots.reverse();
        }
        Some(knots)
    }
}
