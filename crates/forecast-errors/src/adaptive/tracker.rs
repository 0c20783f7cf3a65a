//! An error's centre and spread, followed day by day.

use std::sync::{Arc, OnceLock};

use vre_core::{ConditionalModel, Features, OnlineModel, QuantileSet, Timestamp, check, normal};

use super::distribution::{Frame, LEVELS};
use super::memory::{Batch, batches};
use super::regressions::Regressions;
use super::{AdaptiveDistribution, AdaptiveParams};
use crate::Result;
use crate::features::ADAPTIVE_COUNT;

/// Generation cannot go below 0 or above capacity, so its errors lean away
/// from the nearer limit: each side's spread changes by `LEAN` for a unit of
/// level beyond `EVEN_LEVEL`.
const LEAN: f64 = 0.5;
const EVEN_LEVEL: f64 = 0.4;

/// The standard deviation of a normal distribution over its mean absolute deviation.
const SIGMA_PER_DEVIATION: f64 = 1.253_314_137_315_500_3;

/// Follows the centre and spread of one source's per-unit error, and predicts
/// half a normal distribution on each side. [`AdaptiveParams::tracker`] makes
/// one, and [`features::adaptive`](crate::features::adaptive) its features.
///
/// Two ridge regressions, in which old cases fade, give the centre and the
/// spread from the forecast's level and shape, the hour of day and the last
/// known errors. A forecast of 0, as for PV at night, is taken to be unbiased.
///
/// Real tails are fatter than normal. For one source, use an
/// [`AdaptiveModel`](crate::AdaptiveModel), which calibrates them. For a sum,
/// use a tracker for each source and one [`Calibrator`](crate::Calibrator) of the sum.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct Tracker {
    params: AdaptiveParams,
    latest: Option<Timestamp>,
    regressions: Regressions,
}

impl Tracker {
    pub(super) fn new(params: AdaptiveParams) -> Result<Self> {
        params.check()?;
        Ok(Self {
            params,
            latest: None,
            regressions: Regressions::new(),
        })
    }

    /// The time of the last case observed.
    pub const fn latest(&self) -> Option<Timestamp> {
        self.latest
    }

    /// Whether nothing at all was forecast.
    pub(super) fn is_idle(features: &[f64]) -> bool {
        features[0] == 0.0
    }

    pub(super) fn frame(&self, features: &[f64]) -> vre_core::Result<Frame> {
        let (centre, deviation) = self.regressions.predict(features, &self.params);
        let lean = if self.params.is_load {
            0.0
        } else {
            LEAN * (features[0].clamp(0.0, 1.0) - EVEN_LEVEL)
        };
        let sigma = SIGMA_PER_DEVIATION * deviation;
        Frame::new(
            if Self::is_idle(features) { 0.0 } else { centre },
            sigma * (1.0 + lean),
            sigma * (1.0 - lean),
        )
    }

    /// The tracker after these cases. `before_each_day` sees it as it was when that day began.
    pub(super) fn after(
        &self,
        times: &[Timestamp],
        features: &Features,
        outcomes: &[f64],
        mut before_each_day: impl FnMut(&Self, &Batch<'_>) -> Result<()>,
    ) -> Result<Self> {
        check::length("features", features.column_count(), ADAPTIVE_COUNT)?;
        check::each("outcomes", outcomes, |name, error_pu| {
            check::within(name, error_pu, -1e9, 1e9)
        })?;
        let mut next = self.clone();
        for batch in batches(&mut next.latest, times, features, outcomes)? {
            before_each_day(&next, &batch)?;
            next.regressions.learn(&batch, &self.params)?;
        }
        Ok(next)
    }
}

impl ConditionalModel for Tracker {
    type Distribution = AdaptiveDistribution;

    fn feature_count(&self) -> usize {
        ADAPTIVE_COUNT
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<AdaptiveDistribution> {
        self.check_features(features)?;
        Ok(AdaptiveDistribution::new(
            self.frame(features)?,
            standard_normal()?,
        ))
    }
}

impl OnlineModel for Tracker {
    fn observe(
        &mut self,
        times: &[Timestamp],
        features: &Features,
        outcomes: &[f64],
    ) -> vre_core::Result<()> {
        *self = self.after(times, features, outcomes, |_, _| Ok(()))?;
        Ok(())
    }
}

fn standard_normal() -> vre_core::Result<&'static Arc<QuantileSet>> {
    static TABLE: OnceLock<Arc<QuantileSet>> = OnceLock::new();
    if let Some(table) = TABLE.get() {
        return Ok(table);
    }
    let scores: Vec<f64> = LEVELS
        .iter()
        .map(|&level| normal::quantile(level))
        .collect();
    let table = Arc::new(QuantileSet::new(&LEVELS, &scores)?);
    Ok(TABLE.get_or_init(|| table))
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    params: super::params::Stored,
    latest: Option<Timestamp>,
    regressions: Regressions,
}

#[cfg(feature = "serde")]
impl From<Tracker> for Stored {
    fn from(
        Tracker {
            params,
            latest,
            regressions,
        }: Tracker,
    ) -> Self {
        Self {
            format_version: 1,
            params: params.into(),
            latest,
            regressions,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Tracker {
    type Error = crate::Error;

    fn try_from(
        Stored {
            format_version,
            params,
            latest,
            regressions,
        }: Stored,
    ) -> Result<Self> {
        check::format_version("tracker", format_version, 1)?;
        regressions.check()?;
        Ok(Self {
            latest,
            regressions,
            ..Self::new(params.into())?
        })
    }
}
