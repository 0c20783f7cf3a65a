//! Capacity held back for imbalances.

use vre_core::check;

use crate::Profile;
use crate::limits::amount;

/// The way in which a reserve moves net output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Direction {
    /// More output, for a deficit.
    Up,
    /// Less output, for a surplus.
    Down,
}

/// A spinning reserve that the plant at some nodes must hold together.
///
/// Online thermal units and storages provide it if their `reserve_share` is
/// above 0. A megawatt serves only one reserve of each direction. Reserves are
/// held but never activated, and take no room on lines.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Reserve {
    /// The reserve's name.
    pub name: String,
    /// Up or down.
    pub direction: Direction,
    /// The nodes whose plant may provide it.
    pub nodes: Vec<String>,
    /// The need, 0 or more.
    pub required_mw: Profile,
    /// How long a storage must be able to deliver it: from its content at the
    /// end of the step or, if it can charge, into its free room. The default is 1.
    #[cfg_attr(feature = "serde", serde(default = "default_duration"))]
    pub duration_hours: f64,
    /// The cost of one MW short for an hour. The default, 1,000, is below that
    /// of unserved energy, so reserve is given up before load.
    #[cfg_attr(feature = "serde", serde(default = "default_penalty"))]
    pub shortfall_penalty_eur_per_mwh: f64,
}

const fn default_duration() -> f64 {
    1.0
}

const fn default_penalty() -> f64 {
    1_000.0
}

impl Reserve {
    /// An upward reserve.
    pub fn up(
        name: impl Into<String>,
        nodes: impl IntoIterator<Item = impl Into<String>>,
        required_mw: impl Into<Profile>,
    ) -> Self {
        Self {
            name: name.into(),
            direction: Direction::Up,
            nodes: nodes.into_iter().map(Into::into).collect(),
            required_mw: required_mw.into(),
            duration_hours: default_duration(),
            shortfall_penalty_eur_per_mwh: default_penalty(),
        }
    }

    /// A downward reserve.
    pub fn down(
        name: impl Into<String>,
        nodes: impl IntoIterator<Item = impl Into<String>>,
        required_mw: impl Into<Profile>,
    ) -> Self {
        Self {
            direction: Direction::Down,
            ..Self::up(name, nodes, required_mw)
        }
    }

    setters! {
        with_duration_hours => duration_hours: f64,
        with_shortfall_penalty_eur_per_mwh => shortfall_penalty_eur_per_mwh: f64,
    }

    pub(super) fn check(&self) -> vre_core::Result<()> {
        check::not_empty("nodes", &self.nodes)?;
        check::within("duration_hours", self.duration_hours, 0.0, 8_784.0)?;
        amount(
            "shortfall_penalty_eur_per_mwh",
            self.shortfall_penalty_eur_per_mwh,
        )?;
        self.required_mw.check("required_mw", amount)
    }
}
