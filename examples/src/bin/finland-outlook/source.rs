//! The four sources of uncertainty.

use std::fmt;
use std::ops::Index;

use anyhow::{Context, Result};
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Onshore,
    Offshore,
    Solar,
    Load,
}

impl Source {
    pub(crate) const ALL: [Self; 4] = [Self::Onshore, Self::Offshore, Self::Solar, Self::Load];

    /// For people. `Display` gives the name in files.
    pub(crate) const fn label(self) -> &'static str {
        match self {
            Self::Onshore => "onshore wind",
            Self::Offshore => "offshore wind",
            Self::Solar => "PV",
            Self::Load => "load",
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Onshore => "wind_onshore",
            Self::Offshore => "wind_offshore",
            Self::Solar => "solar",
            Self::Load => "load",
        })
    }
}

/// A value for each source.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PerSource<T> {
    pub wind_onshore: T,
    pub wind_offshore: T,
    pub solar: T,
    pub load: T,
}

impl<T> PerSource<T> {
    /// Makes each source's value. An error names its source.
    pub(crate) fn try_from_fn(mut make: impl FnMut(Source) -> Result<T>) -> Result<Self> {
        let mut make = |source: Source| make(source).context(source);
        Ok(Self {
            wind_onshore: make(Source::Onshore)?,
            wind_offshore: make(Source::Offshore)?,
            solar: make(Source::Solar)?,
            load: make(Source::Load)?,
        })
    }
}

impl<T> Index<Source> for PerSource<T> {
    type Output = T;

    fn index(&self, source: Source) -> &T {
        match source {
            Source::Onshore => &self.wind_onshore,
            Source::Offshore => &self.wind_offshore,
            Source::Solar => &self.solar,
            Source::Load => &self.load,
        }
    }
}
