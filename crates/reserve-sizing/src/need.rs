//! Reliability levels, and the reserve that meets them.

use vre_core::{PredictiveDistribution, Probability, check};

use crate::Result;

/// The side on which reserve acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// More generation or less load, against a deficit.
    Up,
    /// Less generation or more load, against a surplus.
    Down,
}

impl std::fmt::Display for Direction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Up => "up",
            Self::Down => "down",
        })
    }
}

/// How often reserves must suffice. The default is 97 %, as in Pesonen (2024).
///
/// ```
/// use reserve_sizing::Reliability;
///
/// // 97 % in all leaves 1.5 % on each side.
/// assert!((Reliability::new(0.97)?.lower_level().get() - 0.015).abs() < 1e-12);
/// // Deficits covered 99.9 % of the time, surpluses 95 %.
/// assert!((Reliability::by_direction(0.999, 0.95)?.overall().get() - 0.949).abs() < 1e-12);
/// # Ok::<(), reserve_sizing::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reliability {
    deficit: f64,
    surplus: f64,
}

/// A smaller risk would drown in the rounding errors of a convolution.
const LEAST_RISK: f64 = 1e-8;

impl Default for Reliability {
    fn default() -> Self {
        Self {
            deficit: 0.015,
            surplus: 0.015,
        }
    }
}

impl Reliability {
    /// Both directions together suffice this share of the time, and the rest
    /// is split evenly between them (Pesonen 2024, eq. 17).
    ///
    /// # Errors
    ///
    /// Unless the level is above 0 and at most 0.9999999.
    pub fn new(level: f64) -> Result<Self> {
        if !(check::finite("reliability", level)? > 0.0 && level <= 1.0 - 10.0 * LEAST_RISK) {
            let expected = "a share above 0 and at most 0.9999999, such as 0.97";
            return Err(vre_core::Error::out_of_range("reliability", level, expected).into());
        }
        let risk = (1.0 - level) / 2.0;
        Ok(Self {
            deficit: risk,
            surplus: risk,
        })
    }

    /// Upward reserve suffices the share `up` of the time, and downward the share `down`.
    ///
    /// # Errors
    ///
    /// Unless both are from 0.5 to 0.99999999.
    pub fn by_direction(up: f64, down: f64) -> Result<Self> {
        Ok(Self {
            deficit: 1.0 - check::within("upward reliability", up, 0.5, 1.0 - LEAST_RISK)?,
            surplus: 1.0 - check::within("downward reliability", down, 0.5, 1.0 - LEAST_RISK)?,
        })
    }

    /// The share of the time in which both directions suffice.
    pub const fn overall(self) -> Probability {
        Probability::saturating(1.0 - self.deficit - self.surplus)
    }

    /// The level of the imbalance quantile that sets the upward need.
    pub const fn lower_level(self) -> Probability {
        Probability::saturating(self.deficit)
    }

    /// The level of the imbalance quantile that sets the downward need.
    pub const fn upper_level(self) -> Probability {
        Probability::saturating(1.0 - self.surplus)
    }

    /// The smaller of the two risks.
    pub(crate) const fn least_risk(self) -> f64 {
        self.deficit.min(self.surplus)
    }
}

/// Reserve in each direction. Neither is negative.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Need {
    /// Against a deficit.
    pub up_mw: f64,
    /// Against a surplus.
    pub down_mw: f64,
}

impl Need {
    /// # Errors
    ///
    /// If either is negative or not finite.
    pub fn new(up_mw: f64, down_mw: f64) -> Result<Self> {
        Ok(Self {
            up_mw: check::non_negative("up_mw", up_mw)?,
            down_mw: check::non_negative("down_mw", down_mw)?,
        })
    }

    /// The need that one distribution of the imbalance implies (Pesonen 2024,
    /// eqs. 18 and 19). A positive imbalance is a surplus.
    ///
    /// # Errors
    ///
    /// If a quantile is not finite.
    pub fn of(
        imbalance_mw: &(impl PredictiveDistribution + ?Sized),
        reliability: Reliability,
    ) -> Result<Self> {
        Self::between(
            imbalance_mw.quantile(reliability.lower_level()),
            imbalance_mw.quantile(reliability.upper_level()),
        )
    }

    /// The need in one direction.
    pub const fn mw(&self, direction: Direction) -> f64 {
        match direction {
            Direction::Up => self.up_mw,
            Direction::Down => self.down_mw,
        }
    }

    /// The need that covers imbalances from `lower_mw` to `upper_mw`.
    pub(crate) fn between(lower_mw: f64, upper_mw: f64) -> Result<Self> {
        let positive_part = |mw: f64| if mw > 0.0 { mw } else { 0.0 };
        Ok(Self {
            up_mw: positive_part(-check::finite("the imbalance's lower quantile", lower_mw)?),
            down_mw: positive_part(check::finite("the imbalance's upper quantile", upper_mw)?),
        })
    }
}
