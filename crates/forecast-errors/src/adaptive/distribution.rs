//! A residual's distribution, stretched to each side of a centre.

use std::sync::{Arc, LazyLock};

use vre_core::{PredictiveDistribution, Probability, QuantileSet, check, normal};

/// The levels at which residuals are tabulated: normal scores from −4 to 4.
pub(super) static LEVELS: LazyLock<Vec<Probability>> = LazyLock::new(|| {
    (-64..=64)
        .map(|i| Probability::saturating(normal::cdf(f64::from(i) / 16.0)))
        .collect()
});

/// A centre, and the unit of distance below and above it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Frame {
    pub centre: f64,
    pub below: f64,
    pub above: f64,
}

impl Frame {
    pub(super) fn new(centre: f64, below: f64, above: f64) -> vre_core::Result<Self> {
        let spread = |name, value| check::within(name, value, 0.0, 1e100);
        Ok(Self {
            centre: check::finite("centre", centre)?,
            below: spread("the spread below", below)?,
            above: spread("the spread above", above)?,
        })
    }

    /// How many units `outcome` is from the centre; `None` on a side with no spread.
    pub(super) fn residual(self, outcome: f64) -> Option<f64> {
        let unit = if outcome < self.centre {
            self.below
        } else {
            self.above
        };
        (unit > 0.0).then(|| (outcome - self.centre) / unit)
    }

    fn outcome(self, residual: f64) -> f64 {
        self.centre
            + residual
                * if residual < 0.0 {
                    self.below
                } else {
                    self.above
                }
    }
}

/// What the adaptive models predict. Cheap to clone. It ends at the levels
/// 0.003 % and 99.997 %, beyond which a few years of data say nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct AdaptiveDistribution {
    frame: Frame,
    residual: Arc<QuantileSet>,
}

impl AdaptiveDistribution {
    pub(super) fn new(frame: Frame, residual: &Arc<QuantileSet>) -> Self {
        Self {
            frame,
            residual: Arc::clone(residual),
        }
    }

    /// The distribution function, counting the tabulated outcomes for which `is_passed`.
    fn share_passed(&self, x: f64, is_passed: impl Fn(f64) -> bool) -> f64 {
        let (levels, residuals) = (self.residual.levels(), self.residual.values());
        match residuals.partition_point(|&residual| is_passed(self.frame.outcome(residual))) {
            _ if x.is_nan() => x,
            0 => 0.0,
            after if after == residuals.len() => 1.0,
            after => {
                let [low, high] =
                    [after - 1, after].map(|index| self.frame.outcome(residuals[index]));
                let (from, to) = (levels[after - 1].get(), levels[after].get());
                from + (to - from) * (x - low) / (high - low)
            }
        }
    }
}

impl PredictiveDistribution for AdaptiveDistribution {
    fn cdf(&self, x: f64) -> f64 {
        self.share_passed(x, |outcome| outcome <= x)
    }

    fn cdf_below(&self, x: f64) -> f64 {
        self.share_passed(x, |outcome| outcome < x)
    }

    fn quantile(&self, level: Probability) -> f64 {
        let (levels, residuals) = (self.residual.levels(), self.residual.values());
        let after = levels
            .partition_point(|&tabulated| tabulated < level)
            .clamp(1, levels.len() - 1);
        let [low, high] = [after - 1, after].map(|index| self.frame.outcome(residuals[index]));
        let (from, to) = (levels[after - 1].get(), levels[after].get());
        (low + (high - low) * (level.get() - from) / (to - from)).clamp(low, high)
    }

    fn knots(&self) -> Option<Vec<f64>> {
        Some(
            self.residual
                .values()
                .iter()
                .map(|&residual| self.frame.outcome(residual))
                .collect(),
        )
    }
}
