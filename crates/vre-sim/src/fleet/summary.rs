//! What many runs of a fleet add up to.

use super::FleetRun;
use crate::Result;
use crate::variability::RunSummary;

/// The distributions of a fleet's hourly output and ramps over any number of runs, in constant
/// memory. Summaries of separate jobs [`merge`](Self::merge).
///
/// With the `serde` feature it is stored with `format_version` 1.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
#[non_exhaustive]
pub struct FleetSummary {
    /// The sum of the wind sites.
    pub wind_mw: RunSummary,
    /// The sum of the PV sites.
    pub pv_mw: RunSummary,
    /// The sum of all sites.
    pub total_mw: RunSummary,
}

impl FleetSummary {
    /// The summary of one run.
    ///
    /// # Errors
    ///
    /// As [`RunSummary::add_run`].
    pub fn of(run: &FleetRun) -> Result<Self> {
        let mut summary = Self::default();
        summary.wind_mw.add_run(run.wind_mw.values())?;
        summary.pv_mw.add_run(run.pv_mw.values())?;
        summary.total_mw.add_run(run.total_mw.values())?;
        Ok(summary)
    }

    /// Adds the runs of `other`.
    ///
    /// # Errors
    ///
    /// As [`RunSummary::merge`].
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        self.wind_mw.merge(&other.wind_mw)?;
        self.pv_mw.merge(&other.pv_mw)?;
        self.total_mw.merge(&other.total_mw)
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    wind_mw: RunSummary,
    pv_mw: RunSummary,
    total_mw: RunSummary,
}

#[cfg(feature = "serde")]
impl From<FleetSummary> for Stored {
    fn from(summary: FleetSummary) -> Self {
        Self {
            format_version: 1,
            wind_mw: summary.wind_mw,
            pv_mw: summary.pv_mw,
            total_mw: summary.total_mw,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for FleetSummary {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        vre_core::check::format_version("fleet summary", stored.format_version, 1)?;
        Ok(Self {
            wind_mw: stored.wind_mw,
            pv_mw: stored.pv_mw,
            total_mw: stored.total_mw,
        })
    }
}
