//! Reserve for the largest single fault.

use crate::{Direction, Need, Outage, Result};

/// How reserve for the reference incident joins that for ordinary imbalances.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Combination {
    /// Both may come at once: the most pessimistic reading in Pesonen (2024, chapter 6).
    Sum,
    /// One reserve serves both, so the larger decides.
    Maximum,
}

/// The largest imbalance that a single fault can cause in each direction, however unlikely.
///
/// ```
/// use reserve_sizing::{Combination, Need, ReferenceIncident};
///
/// let incident = ReferenceIncident::new(1_300.0, 400.0)?;
/// let need = Need::new(700.0, 650.0)?;
/// assert_eq!(incident.combine(need, Combination::Sum)?, Need::new(2_000.0, 1_050.0)?);
/// assert_eq!(incident.combine(need, Combination::Maximum)?, Need::new(1_300.0, 650.0)?);
/// # Ok::<(), reserve_sizing::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReferenceIncident(Need);

impl ReferenceIncident {
    /// The largest loss of generation or import, and that of load or export.
    ///
    /// # Errors
    ///
    /// If either is negative or not finite.
    pub fn new(up_mw: f64, down_mw: f64) -> Result<Self> {
        Need::new(up_mw, down_mw).map(Self)
    }

    /// The largest of `outages` in each direction, or 0 where there is none.
    pub fn largest_of(outages: &[Outage]) -> Self {
        let largest = |sign: f64| {
            let sizes_mw = outages.iter().map(|outage| sign * outage.imbalance_mw());
            sizes_mw.filter(|&mw| mw > 0.0).fold(0.0, f64::max)
        };
        Self(Need {
            up_mw: largest(-1.0),
            down_mw: largest(1.0),
        })
    }

    /// The reserve that it takes in one direction.
    pub const fn mw(&self, direction: Direction) -> f64 {
        self.0.mw(direction)
    }

    /// The reserve for both the incident and `need`.
    ///
    /// # Errors
    ///
    /// If the need is negative or not finite, or the sum overflows.
    pub fn combine(&self, need: Need, combination: Combination) -> Result<Need> {
        let need = Need::new(need.up_mw, need.down_mw)?;
        let combined = |direction: Direction| match combination {
            Combination::Sum => need.mw(direction) + self.mw(direction),
            Combination::Maximum => need.mw(direction).max(self.mw(direction)),
        };
        Need::new(combined(Direction::Up), combined(Direction::Down))
    }
}
