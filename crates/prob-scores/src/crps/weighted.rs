//! The CRPS of ensembles whose members have weights.

use vre_core::check;

use crate::quantile::pinball;
use crate::{Result, batch, input};

/// The CRPS of members with weights of any scale:
/// Σ wᵢ|xᵢ − y| − ½ ΣΣ wᵢwⱼ|xᵢ − xⱼ|, once the weights sum to 1.
///
/// # Errors
/// Empty or unequal slices, a value that is not finite, a negative weight, or
/// weights that sum to 0.
pub fn crps_ensemble_weighted(members: &[f64], weights: &[f64], observed: f64) -> Result<f64> {
    score(members, weights, observed, &mut Vec::new())
}

/// [`crps_ensemble_weighted`] of every case, in parallel.
///
/// `members` and `weights` both hold one case after another, `member_count` values each.
///
/// # Errors
/// Lengths that do not fit, or the first case that is refused.
pub fn crps_ensemble_weighted_batch(
    members: &[f64],
    weights: &[f64],
    member_count: usize,
    observed: &[f64],
) -> Result<Vec<f64>> {
    input::ensembles(members, member_count, observed)?;
    check::length("weights", weights.len(), members.len())?;
    batch::with_scratch(observed.len(), batch::CHEAP, |case, pairs| {
        let row = |values| batch::row(values, member_count, case);
        score(row(members), row(weights), observed[case], pairs)
    })
}

fn score(
    members: &[f64],
    weights: &[f64],
    observed: f64,
    pairs: &mut Vec<(f64, f64)>,
) -> Result<f64> {
    check::data("members", members)?;
    check::length("weights", weights.len(), members.len())?;
    let total = check::weights("weights", weights)?;
    pairs.clear();
    pairs.extend(
        members
            .iter()
            .zip(weights)
            .map(|(&x, weight)| (x, weight / total)),
    );
    pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    of_point_masses(pairs.iter().copied(), observed)
}

/// The CRPS of values in rising order, each with its probability: twice the
/// mean pinball loss, with each value at the middle of the levels it spans.
pub(super) fn of_point_masses(
    masses: impl Iterator<Item = (f64, f64)>,
    observed: f64,
) -> Result<f64> {
    check::finite("observed", observed)?;
    let (mut below, mut total) = (0.0, 0.0);
    for (value, mass) in masses {
        total += mass * pinball(observed - value, f64::min(below + 0.5 * mass, 1.0));
        below += mass;
    }
    input::no_overflow(2.0 * total)
}
