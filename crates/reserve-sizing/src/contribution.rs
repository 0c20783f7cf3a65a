//! Each source's share of a need.

use vre_core::{PredictiveDistribution, check};

use crate::{Direction, Need, Reliability, Result, size};

/// 4,095 sums are sized for this many.
const SOURCE_LIMIT: f64 = 12.0;

/// One source's part of a need: its Shapley value, which is what it adds to
/// the need, averaged over every order in which the sources could join.
///
/// The parts add up to the need. Equal sources get equal parts, one that is
/// always zero gets none, and one that offsets the others can get a negative part.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Contribution {
    /// Its part of the upward need.
    pub up_mw: f64,
    /// Its part of the downward need.
    pub down_mw: f64,
    /// What it would need if it were the only source.
    pub alone: Need,
    /// What all the sources need together.
    pub total: Need,
}

impl Contribution {
    /// Its part of the need in one direction.
    pub const fn mw(&self, direction: Direction) -> f64 {
        match direction {
            Direction::Up => self.up_mw,
            Direction::Down => self.down_mw,
        }
    }

    /// That part over the whole need, or `None` if nothing is needed.
    pub fn share(&self, direction: Direction) -> Option<f64> {
        let total_mw = self.total.mw(direction);
        (total_mw > 0.0).then(|| self.mw(direction) / total_mw)
    }
}

/// Each independent error's part of the need that [`size`] gives.
///
/// ```
/// use reserve_sizing::{Direction, Reliability, contributions};
/// use vre_core::statrs::distribution::Normal;
///
/// // The first adds 400 to the standard deviation if it comes first, else 200: 300 of 500.
/// let errors = [Normal::new(0.0, 400.0)?, Normal::new(0.0, 300.0)?];
/// let parts = contributions(&errors, Reliability::new(0.97)?)?;
/// assert!((parts[0].share(Direction::Up).unwrap() - 0.6).abs() < 1e-3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If there are more than 12 errors, and as [`size`].
pub fn contributions<D: PredictiveDistribution>(
    errors_mw: &[D],
    reliability: Reliability,
) -> Result<Vec<Contribution>> {
    check::not_empty("errors_mw", errors_mw)?;
    shapley(errors_mw.len(), |members| {
        let errors_mw: Vec<&D> = members.iter().map(|&member| &errors_mw[member]).collect();
        size(&errors_mw, reliability)
    })
}

/// Shapley values, given the need of any group of sources that is not empty.
pub(crate) fn shapley(
    source_count: usize,
    need_of: impl Fn(&[usize]) -> Result<Need>,
) -> Result<Vec<Contribution>> {
    check::within(
        "the number of sources",
        source_count as f64,
        1.0,
        SOURCE_LIMIT,
    )?;
    // A group has a bit for each member. The whole comes first, so that an
    // error's index is the caller's.
    let mut needs = vec![Need::default(); 1 << source_count];
    for (group, need) in needs.iter_mut().enumerate().skip(1).rev() {
        let members: Vec<usize> = (0..source_count)
            .filter(|source| (group >> source) & 1 == 1)
            .collect();
        *need = need_of(&members)?;
    }
    // The chance that exactly a given group, by its size, has joined before a source.
    let mut chances = vec![1.0 / source_count as f64];
    for size in 1..source_count {
        chances.push(chances[size - 1] * size as f64 / (source_count - size) as f64);
    }
    let contribution = |source: usize| {
        let bit = 1 << source;
        let part = |direction: Direction| {
            let added =
                |group: usize| needs[group | bit].mw(direction) - needs[group].mw(direction);
            (0..needs.len())
                .filter(|group| group & bit == 0)
                .map(|group| chances[group.count_ones() as usize] * added(group))
                .sum()
        };
        Contribution {
            up_mw: part(Direction::Up),
            down_mw: part(Direction::Down),
            alone: needs[bit],
            total: needs[needs.len() - 1],
        }
    };
    Ok((0..source_count).map(contribution).collect())
}
