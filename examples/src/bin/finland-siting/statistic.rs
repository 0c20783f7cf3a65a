//! What is measured of each simulated year, and its mean over the years.

use anyhow::Result;
use vre_core::{Moments, stats};
use vre_sim::variability::ramps;

/// Shares of the time are in per cent.
#[derive(Clone, Copy)]
pub(crate) enum Statistic {
    MeanMw,
    StdDevMw,
    /// The standard deviation over the mean.
    Rsd,
    /// Of the change from one hour to the next.
    RampStdDevMw,
    /// Hours below 10 % of the capacity.
    Below10,
    /// Hours above 90 % of the capacity.
    Above90,
    /// Stretches of three hours that lie wholly below 20 % of the capacity.
    LowSpell,
    /// Stretches of three hours that lie wholly above 80 % of the capacity.
    HighSpell,
    /// [`Self::Below10`], with the year's highest output in place of the capacity.
    Below10OfPeak,
    /// [`Self::Above90`], likewise.
    Above90OfPeak,
    /// [`Self::LowSpell`], likewise.
    LowSpellOfPeak,
    /// [`Self::HighSpell`], likewise.
    HighSpellOfPeak,
}

const COUNT: usize = 12;

/// Every [`Statistic`] of one year, in their order.
pub(crate) type Yearly = [f64; COUNT];

pub(crate) fn measure(power_mw: &[f64], capacity_mw: f64) -> Result<Yearly> {
    let (mean_mw, std_dev_mw) = (stats::mean(power_mw)?, stats::std_dev(power_mw)?);
    let ramp_std_dev_mw = stats::std_dev(&ramps(power_mw, 1)?)?;
    let peak_mw = power_mw.iter().copied().fold(0.0, f64::max);
    let limits = |full_mw: f64| {
        [
            percent_of_stretches::<1>(power_mw, |mw| mw < 0.1 * full_mw),
            percent_of_stretches::<1>(power_mw, |mw| mw > 0.9 * full_mw),
            percent_of_stretches::<3>(power_mw, |mw| mw < 0.2 * full_mw),
            percent_of_stretches::<3>(power_mw, |mw| mw > 0.8 * full_mw),
        ]
    };
    let spread = [mean_mw, std_dev_mw, std_dev_mw / mean_mw, ramp_std_dev_mw];
    Ok([spread, limits(capacity_mw), limits(peak_mw)]
        .as_flattened()
        .try_into()?)
}

/// The share of all overlapping stretches of `HOURS` in which `holds` is true throughout.
fn percent_of_stretches<const HOURS: usize>(power_mw: &[f64], holds: impl Fn(f64) -> bool) -> f64 {
    let stretches = power_mw.windows(HOURS);
    let count = stretches.len();
    let held = stretches.filter(|hours| hours.iter().fold(true, |all, &mw| all & holds(mw)));
    100.0 * held.count() as f64 / count as f64
}

/// The statistics of any number of years, in constant memory.
#[derive(Default)]
pub(crate) struct Averages([Moments; COUNT]);

impl Averages {
    pub(crate) fn add(&mut self, year: Yearly) -> Result<()> {
        for (moments, value) in self.0.iter_mut().zip(year) {
            moments.push(value)?;
        }
        Ok(())
    }

    pub(crate) fn mean(&self, statistic: Statistic) -> f64 {
        self.0[statistic as usize].mean().unwrap_or(f64::NAN)
    }

    /// The Monte Carlo error of [`Self::mean`]. `None` after a single year.
    pub(crate) fn standard_error(&self, statistic: Statistic) -> Option<f64> {
        let moments = &self.0[statistic as usize];
        Some(moments.std_dev()? / (moments.count() as f64).sqrt())
    }
}

#[cfg(test)]
mod tests {
    use super::Statistic::*;
    use super::*;

    #[test]
    fn hours_and_stretches_are_counted_against_capacity_and_peak() {
        // Of 10 hours and 8 stretches, with a capacity of 100 and a peak of 50. Below 20, the
        // first four hours hold two stretches; below 10 they hold one, and 7 is above 5.
        let power_mw = [4.0, 4.0, 7.0, 15.0, 42.0, 50.0, 46.0, 42.0, 0.0, 30.0];
        let year = measure(&power_mw, 100.0).unwrap();
        let expected = [
            (MeanMw, 24.0),
            (Below10, 40.0),
            (Above90, 0.0),
            (LowSpell, 25.0),
            (HighSpell, 0.0),
            (Below10OfPeak, 30.0),
            (Above90OfPeak, 20.0),
            (LowSpellOfPeak, 12.5),
            (HighSpellOfPeak, 25.0),
        ];
        for (statistic, value) in expected {
            assert!((year[statistic as usize] - value).abs() < 1e-12, "{value}");
        }
    }
}
