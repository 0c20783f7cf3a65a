//! Measures of how much a series varies, and how fast.
//!
//! | Question | Whole series at hand | Streamed, in fixed memory |
//! |---|---|---|
//! | Mean, spread, percentiles, kurtosis | [`describe`] | [`Summary`] |
//! | Changes from period to period | [`ramps`] | [`RunSummary`] |
//! | How often a level is exceeded | [`duration_curve`] | [`Summary::duration_curve`] |
//! | How long lulls and peaks last | [`spells_below`], [`spells_above`] | |
//! | Persistence and co-movement | [`autocorrelation`], [`cross_correlation`], [`correlation_matrix`] | |
//! | Several sources together | [`weighted_sum`], [`weighted_sum_variance`], [`net_load`] | |
//!
//! Functions that give a series keep gaps as gaps. Those that give a statistic
//! refuse a gap and name its index: see [`vre_core::stats::omit_missing`] and
//! [`lagged_correlation`] for leaving gaps out.
//!
//! # Recipe: summarise runs made on different threads
//!
//! ```
//! use vre_core::Probability;
//! use vre_sim::variability::RunSummary;
//!
//! let (mut here, mut there) = (RunSummary::new(), RunSummary::new());
//! here.add_run(&[0.0, 0.0, 4.0])?;
//! there.add_run(&[8.0, 0.0, 0.0])?;
//! here.merge(&there)?;
//! assert_eq!(here.values().quantile(Probability::HALF), Some(0.0));
//! assert_eq!(here.ramps().min(), Some(-8.0));
//! assert_eq!(here.ramps().count(), 4); // none from one run to the next
//! # Ok::<(), vre_sim::Error>(())
//! ```

mod correlation;
mod describe;
mod histogram;
mod runs;
mod spells;
mod sum;
mod summary;

pub use correlation::{autocorrelation, correlation_matrix, cross_correlation, lagged_correlation};
pub use describe::{Statistics, describe, duration_curve, ramps};
pub use runs::RunSummary;
pub use spells::{Spell, spells_above, spells_below};
pub use sum::{net_load, weighted_sum, weighted_sum_variance};
pub use summary::Summary;

/// Fourth powers of values up to this size can be summed without overflow.
const LARGEST_VALUE: f64 = 1e60;

/// Fails on a value that is missing, infinite or too large to take moments of.
fn check_value(argument: &'static str, value: f64) -> vre_core::Result<f64> {
    if vre_core::check::finite(argument, value)?.abs() <= LARGEST_VALUE {
        Ok(value)
    } else {
        let expected = format!("within ±{LARGEST_VALUE:e}");
        Err(vre_core::Error::out_of_range(argument, value, expected))
    }
}
