//! Scores of ensembles of vectors, such as paths through a day or sets of sites.

use vre_core::check;

use crate::{Result, batch, input};

/// The energy score E‖X − y‖ − ½ E‖X − X′‖, which extends the CRPS to vectors
/// (Gneiting and Raftery 2007).
///
/// `members` holds one member after another, each as long as `observed`. The
/// time grows with the square of their number.
///
/// # Errors
/// Empty input, a partial member, or a value that is not finite.
pub fn energy_score(members: &[f64], observed: &[f64]) -> Result<f64> {
    let count = member_count(members, observed)?;
    energy(members, observed, count, count)
}

/// The [`energy_score`] with ‖X − X′‖ averaged over distinct members only, so
/// that its mean does not depend on their number.
///
/// # Errors
/// Fewer than two members, and as [`energy_score`].
pub fn energy_score_fair(members: &[f64], observed: &[f64]) -> Result<f64> {
    let count = check::at_least("the number of members", member_count(members, observed)?, 2)?;
    energy(members, observed, count, count - 1)
}

/// [`energy_score`] of every case, in parallel.
///
/// `observed` holds one vector of length `dimension` a case, and `members`
/// holds `member_count` of them a case.
///
/// # Errors
/// Lengths that do not fit, or the first case with a value that is not finite.
pub fn energy_score_batch(
    members: &[f64],
    member_count: usize,
    observed: &[f64],
    dimension: usize,
) -> Result<Vec<f64>> {
    score_cases(members, member_count, observed, dimension, energy_score)
}

/// The variogram score Σᵢ Σⱼ (|yᵢ − yⱼ|ᵖ − E|Xᵢ − Xⱼ|ᵖ)² of `order` p
/// (Scheuerer and Hamill 2015), who recommend 0.5.
///
/// It sees wrong correlations far better than the energy score does, but not a
/// bias common to all components. `members` holds one member after another,
/// each as long as `observed`. Every pair counts twice.
///
/// # Errors
/// Empty input, a partial member, a value that is not finite, or an `order`
/// that is not positive.
pub fn variogram_score(members: &[f64], observed: &[f64], order: f64) -> Result<f64> {
    variogram(members, observed, order, |_, _| 2.0)
}

/// The [`variogram_score`] with a weight on each pair of components, such as
/// their inverse distance. `pair_weights` is a square matrix, row by row.
///
/// # Errors
/// A matrix of another size or with a negative weight, and as [`variogram_score`].
pub fn variogram_score_weighted(
    members: &[f64],
    pair_weights: &[f64],
    observed: &[f64],
    order: f64,
) -> Result<f64> {
    let dimension = observed.len();
    check::not_empty("observed", observed)?;
    input::table("pair_weights", pair_weights, dimension, dimension)?;
    check::each("pair_weights", pair_weights, check::non_negative)?;
    variogram(members, observed, order, |i, j| {
        pair_weights[i * dimension + j] + pair_weights[j * dimension + i]
    })
}

/// [`variogram_score`] of every case, in parallel, laid out as for [`energy_score_batch`].
///
/// # Errors
/// An `order` that is not positive, and as [`energy_score_batch`].
pub fn variogram_score_batch(
    members: &[f64],
    member_count: usize,
    observed: &[f64],
    dimension: usize,
    order: f64,
) -> Result<Vec<f64>> {
    check::positive("order", order)?;
    score_cases(
        members,
        member_count,
        observed,
        dimension,
        |members, observed| variogram_score(members, observed, order),
    )
}

/// How many whole vectors of length `dimension` a slice holds.
fn vector_count(argument: &'static str, values: &[f64], dimension: usize) -> Result<usize> {
    let count = values.len().div_ceil(dimension);
    input::table(argument, values, dimension, count)?;
    Ok(count)
}

fn member_count(members: &[f64], observed: &[f64]) -> Result<usize> {
    check::data("observed", observed)?;
    check::data("members", members)?;
    vector_count("members", members, observed.len())
}

fn score_cases(
    members: &[f64],
    member_count: usize,
    observed: &[f64],
    dimension: usize,
    score: impl Fn(&[f64], &[f64]) -> Result<f64> + Sync,
) -> Result<Vec<f64>> {
    let case_count = vector_count(
        "observed",
        observed,
        check::at_least("dimension", dimension, 1)?,
    )?;
    let width = check::at_least("member_count", member_count, 1)?.saturating_mul(dimension);
    input::table("members", members, width, case_count)?;
    batch::by_case(case_count, batch::COSTLY, |case| {
        score(
            batch::row(members, width, case),
            batch::row(observed, dimension, case),
        )
    })
}

/// `partners` is the number of members that each one is taken to be paired with.
fn energy(members: &[f64], observed: &[f64], count: usize, partners: usize) -> Result<f64> {
    let vectors = || members.chunks_exact(observed.len());
    let (mut to_observed, mut between) = (0.0, 0.0);
    for (index, member) in vectors().enumerate() {
        to_observed += distance(member, observed);
        between += vectors()
            .take(index)
            .map(|earlier| distance(member, earlier))
            .sum::<f64>();
    }
    Ok(input::no_overflow((to_observed - between / partners as f64) / count as f64)?.max(0.0))
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b) * (a - b))
        .sum::<f64>()
        .sqrt()
}

/// `weight` is that of a pair in both its orders together.
fn variogram(
    members: &[f64],
    observed: &[f64],
    order: f64,
    weight: impl Fn(usize, usize) -> f64,
) -> Result<f64> {
    let count = member_count(members, observed)?;
    check::positive("order", order)?;
    let power = |gap: f64| match order {
        0.5 => gap.sqrt(),
        1.0 => gap,
        _ => gap.powf(order),
    };
    let mut score = 0.0;
    for i in 0..observed.len() {
        for j in 0..i {
            let variation = |vector: &[f64]| power((vector[i] - vector[j]).abs());
            let expected = members
                .chunks_exact(observed.len())
                .map(variation)
                .sum::<f64>()
                / count as f64;
            score += weight(i, j) * (variation(observed) - expected).powi(2);
        }
    }
    input::no_overflow(score)
}
