//! What a fleet is made of.

use std::sync::Arc;

use vre_core::{Location, Series, TimeAxis, check};

use super::FleetSimulator;
use crate::Result;
use crate::pv::PanelModel;
use crate::weather::{SolarMargin, WeatherModel, WeatherSite, Weibull};
use crate::wind::TurbineModel;

/// Far above the world's capacity, and low enough that no sum overflows.
const HIGHEST_CAPACITY_MW: f64 = 1e12;

/// A wind farm, or the turbines of an area.
#[derive(Clone, Debug)]
pub struct WindSite {
    weather: WeatherSite,
    capacity_mw: f64,
    pub(super) turbine: Arc<dyn TurbineModel>,
}

impl WindSite {
    /// `weibull` describes the wind speed that `turbine` is given: that at hub height.
    ///
    /// # Errors
    ///
    /// On a capacity outside 0 to 10¹² MW.
    pub fn new(
        location: Location,
        capacity_mw: f64,
        weibull: Weibull,
        turbine: impl TurbineModel + 'static,
    ) -> Result<Self> {
        Ok(Self {
            weather: WeatherSite::wind(location, weibull),
            capacity_mw: check::within("capacity_mw", capacity_mw, 0.0, HIGHEST_CAPACITY_MW)?,
            turbine: Arc::new(turbine),
        })
    }
}

/// A PV plant, or the panels of an area.
#[derive(Clone, Debug)]
pub struct PvSite {
    weather: WeatherSite,
    capacity_mw: f64,
    pub(super) panel: Arc<dyn PanelModel>,
    pub(super) air_temperature_degc: Option<Series>,
}

impl PvSite {
    /// `capacity_mw` is the panels' rated power. The site takes its clear-sky index margin from
    /// the model's nearest solar station. Its air temperature is the monthly diurnal mean of the
    /// nearest one that has temperatures, or 10 °C if none has.
    ///
    /// # Errors
    ///
    /// On a capacity outside 0 to 10¹² MW.
    pub fn new(
        location: Location,
        capacity_mw: f64,
        panel: impl PanelModel + 'static,
    ) -> Result<Self> {
        Ok(Self {
            weather: WeatherSite::solar(location),
            capacity_mw: check::within("capacity_mw", capacity_mw, 0.0, HIGHEST_CAPACITY_MW)?,
            panel: Arc::new(panel),
            air_temperature_degc: None,
        })
    }

    /// Gives the site a clear-sky index margin of its own.
    #[must_use]
    pub fn with_margin(mut self, margin: SolarMargin) -> Self {
        self.weather = WeatherSite::solar_with_margin(self.weather.location(), margin);
        self
    }

    /// Gives the site air temperatures, which must cover the simulated hours without gaps.
    #[must_use]
    pub fn with_air_temperature_degc(mut self, air_temperature_degc: Series) -> Self {
        self.air_temperature_degc = Some(air_temperature_degc);
        self
    }
}

#[derive(Clone, Debug)]
pub(super) enum Site {
    Wind(WindSite),
    Pv(PvSite),
}

impl Site {
    pub(super) const fn weather(&self) -> &WeatherSite {
        match self {
            Self::Wind(site) => &site.weather,
            Self::Pv(site) => &site.weather,
        }
    }

    pub(super) const fn capacity_mw(&self) -> f64 {
        match self {
            Self::Wind(site) => site.capacity_mw,
            Self::Pv(site) => site.capacity_mw,
        }
    }
}

/// Wind and PV sites that share their weather. Sites are numbered in the order they are added.
///
/// The weather depends on the sites' places, margins and order, but not on capacities, turbines
/// or panels. So scenarios that differ only in those see the same weather under the same seed.
#[derive(Clone, Debug, Default)]
pub struct Fleet {
    pub(super) sites: Vec<Site>,
}

impl Fleet {
    /// A fleet without sites.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds wind sites.
    #[must_use]
    pub fn with_wind(mut self, sites: impl IntoIterator<Item = WindSite>) -> Self {
        self.sites.extend(sites.into_iter().map(Site::Wind));
        self
    }

    /// Adds PV sites.
    #[must_use]
    pub fn with_pv(mut self, sites: impl IntoIterator<Item = PvSite>) -> Self {
        self.sites.extend(sites.into_iter().map(Site::Pv));
        self
    }

    /// The number of sites.
    pub const fn len(&self) -> usize {
        self.sites.len()
    }

    /// Whether there are no sites.
    pub const fn is_empty(&self) -> bool {
        self.sites.is_empty()
    }

    /// The capacity of the wind sites.
    pub fn wind_capacity_mw(&self) -> f64 {
        self.capacity_of(|site| matches!(site, Site::Wind(_)))
    }

    /// The capacity of the PV sites.
    pub fn pv_capacity_mw(&self) -> f64 {
        self.capacity_of(|site| matches!(site, Site::Pv(_)))
    }

    /// Prepares the simulation of this fleet on an hourly axis.
    ///
    /// # Errors
    ///
    /// As [`WeatherModel::simulator`], and [`Error::Site`](crate::Error::Site) if a site's air
    /// temperatures do not cover the axis.
    pub fn simulator(&self, model: &WeatherModel, axis: TimeAxis) -> Result<FleetSimulator> {
        FleetSimulator::new(self, model, axis)
    }

    fn capacity_of(&self, counts: fn(&Site) -> bool) -> f64 {
        let counted = self.sites.iter().filter(|site| counts(site));
        counted.fold(0.0, |sum, site| sum + site.capacity_mw())
    }
}
