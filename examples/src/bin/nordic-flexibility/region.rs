//! The areas and their capacities in each scenario.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use vre_core::{Location, check};

const BUILT_IN: &str = include_str!("region.toml");

/// More than the world's capacity.
const HIGHEST_MW: f64 = 1e8;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Region {
    /// The scenarios. Other modules name one by its index here.
    pub years: Vec<u16>,
    pub mean_load_mw: BTreeMap<String, f64>,
    pub areas: Vec<Area>,
    /// The file as it was read.
    #[serde(skip)]
    pub text: String,
}

/// One source in one part of the region.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Area {
    pub name: String,
    pub country: String,
    pub source: Source,
    /// One for each scenario.
    pub capacity_mw: Vec<f64>,
    mean_wind_ms: Option<f64>,
    sites: Vec<(f64, f64)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Source {
    Offshore,
    Onshore,
    Solar,
}

impl Source {
    pub(crate) const ALL: [Self; 3] = [Self::Offshore, Self::Onshore, Self::Solar];

    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Offshore => "offshore",
            Self::Onshore => "onshore",
            Self::Solar => "solar",
        }
    }
}

impl Region {
    /// The file at `path`, or the report's scenarios.
    pub(crate) fn read(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path else {
            return Self::parse(BUILT_IN.into());
        };
        let read = || Self::parse(std::fs::read_to_string(path)?);
        read().with_context(|| format!("--region {}", path.display()))
    }

    fn parse(text: String) -> Result<Self> {
        let region: Self = toml::from_str(&text)?;
        ensure!(
            (1..=20).contains(&region.years.len()) && region.years.is_sorted_by(|a, b| a < b),
            "years must be 1 to 20 years in rising order"
        );
        ensure!(!region.mean_load_mw.is_empty(), "mean_load_mw has no zone");
        for (zone, &mw) in &region.mean_load_mw {
            check::within("mean_load_mw", mw, 1.0, HIGHEST_MW).with_context(|| zone.clone())?;
        }
        for area in &region.areas {
            area.check(region.years.len())
                .with_context(|| area.label())?;
        }
        for (scenario, year) in region.scenarios() {
            let wind_mw = region.capacity_mw(scenario, Area::is_wind);
            ensure!(wind_mw > 0.0, "{year} has no wind capacity");
        }
        Ok(Self { text, ..region })
    }

    /// Each scenario's index and year.
    pub(crate) fn scenarios(&self) -> impl Iterator<Item = (usize, u16)> {
        self.years.iter().copied().enumerate()
    }

    pub(crate) fn total_mean_load_mw(&self) -> f64 {
        self.mean_load_mw.values().sum()
    }

    /// The capacity of the areas that are `chosen`.
    pub(crate) fn capacity_mw(&self, scenario: usize, chosen: impl Fn(&Area) -> bool) -> f64 {
        let areas = self.areas.iter().filter(|area| chosen(area));
        areas.map(|area| area.capacity_mw[scenario]).sum()
    }
}

impl Area {
    pub(crate) fn label(&self) -> String {
        format!("{} {}", self.name, self.source.name())
    }

    pub(crate) fn is_wind(&self) -> bool {
        self.source != Source::Solar
    }

    pub(crate) const fn site_count(&self) -> usize {
        self.sites.len()
    }

    pub(crate) fn locations(&self) -> Result<Vec<Location>> {
        let location = |&(latitude, longitude)| Ok(Location::new(latitude, longitude)?);
        self.sites.iter().map(location).collect()
    }

    /// The mean latitude and longitude of the sites.
    pub(crate) fn centre_deg(&self) -> (f64, f64) {
        let share = 1.0 / self.sites.len() as f64;
        self.sites.iter().fold((0.0, 0.0), |sum, site| {
            (sum.0 + share * site.0, sum.1 + share * site.1)
        })
    }

    /// At hub height.
    pub(crate) fn mean_wind_ms(&self) -> Result<f64> {
        let speed = self.mean_wind_ms.context("mean_wind_ms is missing")?;
        Ok(check::within("mean_wind_ms", speed, 3.0, 15.0)?)
    }

    fn check(&self, scenario_count: usize) -> Result<()> {
        ensure!(!self.locations()?.is_empty(), "sites is empty");
        ensure!(
            self.capacity_mw.len() == scenario_count,
            "capacity_mw has {} values for {scenario_count} years",
            self.capacity_mw.len()
        );
        for &mw in &self.capacity_mw {
            check::within("capacity_mw", mw, 0.0, HIGHEST_MW)?;
        }
        if self.is_wind() {
            self.mean_wind_ms()?;
        }
        Ok(())
    }
}
