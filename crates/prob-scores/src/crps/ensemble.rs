//! The CRPS of one ensemble.

use vre_core::check;

use crate::quantile::pinball;
use crate::{Result, input};

/// The CRPS of equally likely members in any order: E|X − y| − ½ E|X − X′|.
///
/// # Errors
/// No members, or a value that is not finite.
pub fn crps_ensemble(members: &[f64], observed: f64) -> Result<f64> {
    check::data("members", members)?;
    check::finite("observed", observed)?;
    let mut sorted = members.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let count = sorted.len() as f64;
    let losses = sorted
        .iter()
        .enumerate()
        .map(|(i, x)| pinball(observed - x, (i as f64 + 0.5) / count));
    input::no_overflow(2.0 * losses.sum::<f64>() / count)
}
