//! Values and ramps over many runs.

use vre_core::{Error, Moments, check};

use super::Summary;
use super::describe::differences;
use crate::Result;

/// What many runs of one series have in common: the distributions of their
/// values, of their ramps and of their means. It merges as a [`Summary`] does.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct RunSummary {
    ramp_lag: usize,
    values: Summary,
    ramps: Summary,
    run_means: Moments,
}

impl Default for RunSummary {
    fn default() -> Self {
        Self {
            ramp_lag: 1,
            values: Summary::new(),
            ramps: Summary::new(),
            run_means: Moments::new(),
        }
    }
}

impl RunSummary {
    /// No runs yet, with ramps from one period to the next.
    pub fn new() -> Self {
        Self::default()
    }

    /// No runs yet, with ramps over `ramp_lag` periods.
    ///
    /// # Errors
    /// A lag of 0.
    pub fn with_ramp_lag(ramp_lag: usize) -> Result<Self> {
        Ok(Self {
            ramp_lag: check::at_least("ramp_lag", ramp_lag, 1)?,
            ..Self::default()
        })
    }

    /// Adds one run of consecutive periods. No ramp joins it to another run.
    ///
    /// # Errors
    /// An empty run, or a value or ramp that is missing or beyond ±10⁶⁰.
    pub fn add_run(&mut self, values: &[f64]) -> Result<()> {
        check::not_empty("values", values)?;
        let run = self.values.add_for_moments(values)?;
        self.ramps.add(&differences(values, self.ramp_lag))?;
        Ok(self.run_means.push(run.mean().unwrap_or(f64::NAN))?)
    }

    /// Adds all the runs of `other`.
    ///
    /// # Errors
    /// Ramps over another lag, and as [`Summary::merge`].
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        if other.ramp_lag != self.ramp_lag {
            let expected = format!("{}, as in the summary it joins", self.ramp_lag);
            return Err(Error::out_of_range("ramp_lag", other.ramp_lag as f64, expected).into());
        }
        self.values.merge(&other.values)?;
        self.ramps.merge(&other.ramps)?;
        self.run_means.merge(&other.run_means);
        Ok(())
    }

    /// The number of runs.
    pub const fn run_count(&self) -> u64 {
        self.run_means.count()
    }

    /// The number of periods that a ramp spans.
    pub const fn ramp_lag(&self) -> usize {
        self.ramp_lag
    }

    /// All values of all runs.
    pub const fn values(&self) -> &Summary {
        &self.values
    }

    /// All ramps within runs: the later value less the earlier.
    pub const fn ramps(&self) -> &Summary {
        &self.ramps
    }

    /// The mean of each run. For yearly runs, its spread is that of the yearly energy.
    pub const fn run_means(&self) -> &Moments {
        &self.run_means
    }

    /// The standard deviation of the ramps over the size of the mean value,
    /// which compares fleets of equal energy.
    pub fn relative_ramp_std_dev(&self) -> Option<f64> {
        Some(self.ramps.std_dev()? / self.values.mean()?.abs()).filter(|ratio| ratio.is_finite())
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    ramp_lag: usize,
    values: Summary,
    ramps: Summary,
    run_means: Moments,
}

#[cfg(feature = "serde")]
impl From<RunSummary> for Stored {
    fn from(summary: RunSummary) -> Self {
        Self {
            format_version: 1,
            ramp_lag: summary.ramp_lag,
            values: summary.values,
            ramps: summary.ramps,
            run_means: summary.run_means,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for RunSummary {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        check::format_version("run summary", stored.format_version, 1)?;
        let values = stored.values.count() as f64;
        check::within(
            "the number of runs",
            stored.run_means.count() as f64,
            values.min(1.0),
            values,
        )?;
        check::within(
            "the number of ramps",
            stored.ramps.count() as f64,
            0.0,
            values,
        )?;
        Ok(Self {
            values: stored.values,
            ramps: stored.ramps,
            run_means: stored.run_means,
            ..Self::with_ramp_lag(stored.ramp_lag)?
        })
    }
}
