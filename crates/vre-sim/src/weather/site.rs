//! What to simulate, and where.

use std::fmt;

use super::{SolarMargin, Weibull};
use vre_core::Location;

/// A quantity that the weather model describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Variable {
    /// Wind speed in m/s.
    WindSpeed,
    /// Global horizontal irradiance in W/m², modelled through its clear-sky index.
    Irradiance,
}

impl Variable {
    pub(crate) const ALL: [Self; 2] = [Self::WindSpeed, Self::Irradiance];

    pub(crate) const fn part_name(self) -> &'static str {
        match self {
            Self::WindSpeed => "wind",
            Self::Irradiance => "solar",
        }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::WindSpeed => "wind speed",
            Self::Irradiance => "irradiance",
        })
    }
}

/// One series to simulate: a variable at a place, with its margin.
#[derive(Clone, Debug, PartialEq)]
pub struct WeatherSite {
    location: Location,
    pub(super) margin: SiteMargin,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum SiteMargin {
    Wind(Weibull),
    Solar(SolarMargin),
    NearestSolar,
}

impl WeatherSite {
    /// Wind speed with this distribution.
    pub const fn wind(location: Location, weibull: Weibull) -> Self {
        let margin = SiteMargin::Wind(weibull);
        Self { location, margin }
    }

    /// Irradiance with the margin of the model's nearest solar station.
    pub const fn solar(location: Location) -> Self {
        let margin = SiteMargin::NearestSolar;
        Self { location, margin }
    }

    /// Irradiance with a margin of its own.
    pub const fn solar_with_margin(location: Location, margin: SolarMargin) -> Self {
        let margin = SiteMargin::Solar(margin);
        Self { location, margin }
    }

    /// Where the site is.
    pub const fn location(&self) -> Location {
        self.location
    }

    /// What is simulated there.
    pub const fn variable(&self) -> Variable {
        match self.margin {
            SiteMargin::Wind(_) => Variable::WindSpeed,
            SiteMargin::Solar(_) | SiteMargin::NearestSolar => Variable::Irradiance,
        }
    }
}
