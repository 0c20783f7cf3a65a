//! The file of assumptions. scenarios.toml explains each key.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use reserve_sizing::Reliability;
use serde::Deserialize;
use vre_core::{Location, check};

use crate::source::{PerSource, Source};

const BUILT_IN: &str = include_str!("scenarios.toml");
const FORMAT_VERSION: u32 = 1;
/// Several times any European country's fleet. A larger number is in another unit.
pub(crate) const MOST_MW: f64 = 500_000.0;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Scenarios {
    #[serde(rename = "format_version")]
    _format_version: u32,
    pub reliability: f64,
    pub sensitivity: Vec<f64>,
    pub errors: ErrorSettings,
    pub years: Vec<Year>,
    pub sub_scenarios: Vec<SubScenario>,
    pub weather: WeatherSettings,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ErrorSettings {
    pub clusters: usize,
    pub one_hour_vintages: Vec<String>,
    pub mismatch_ratio: f64,
    pub pv_history_place: Place,
    pub pv_scenario_place: Place,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Place {
    latitude_deg: f64,
    longitude_deg: f64,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Year {
    pub year: i16,
    pub wind_onshore_mw: f64,
    pub wind_offshore_mw: f64,
    pub solar_mw: f64,
    /// Given if and only if `hours` is not.
    pub load_twh: Option<f64>,
    pub hours: Option<MarketFiles>,
}

/// A market simulation's results for each climate year.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MarketFiles {
    pub low: PathBuf,
    pub mid: PathBuf,
    pub high: PathBuf,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SubScenario {
    pub name: String,
    pub day_ahead_share: PerSource<f64>,
    pub improvement: PerSource<f64>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WeatherSettings {
    pub candidate_years: usize,
    pub onshore_wind: WindSettings,
    pub offshore_wind: WindSettings,
    pub onshore_sites: Vec<Site>,
    pub offshore_sites: Vec<Site>,
    pub solar_sites: Vec<Site>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WindSettings {
    pub weibull_scale_ms: f64,
    pub weibull_shape: f64,
    pub specific_rating_wm2: f64,
    pub wake_deficit: f64,
    pub losses: f64,
    pub spread_ms: f64,
    pub spread_share: f64,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Site {
    pub latitude_deg: f64,
    pub longitude_deg: f64,
    pub weight: f64,
}

impl Scenarios {
    /// The assumptions in a file, or the built-in ones, with their text.
    pub(crate) fn read(path: Option<&Path>) -> Result<(Self, String)> {
        let Some(path) = path else {
            return Ok((Self::parse(BUILT_IN)?, BUILT_IN.into()));
        };
        let named = || path.display().to_string();
        let text = std::fs::read_to_string(path).with_context(named)?;
        let mut scenarios = Self::parse(&text).with_context(named)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        for files in scenarios.years.iter_mut().flat_map(|year| &mut year.hours) {
            for file in [&mut files.low, &mut files.mid, &mut files.high] {
                *file = folder.join(&file);
            }
        }
        Ok((scenarios, text))
    }

    fn parse(text: &str) -> Result<Self> {
        // The version comes first, so that a newer file is not refused for its new keys.
        #[derive(Deserialize)]
        struct Version {
            format_version: u32,
        }
        let version = toml::from_str::<Version>(text)?.format_version;
        check::format_version("scenario file", version, FORMAT_VERSION)?;
        let mut scenarios: Self = toml::from_str(text)?;
        scenarios.years.sort_by_key(|year| year.year);
        scenarios.sensitivity.sort_by(f64::total_cmp);
        scenarios.sensitivity.dedup();
        scenarios.check()?;
        Ok(scenarios)
    }

    /// [`Weather::new`](crate::weather::Weather::new) checks the weather.
    fn check(&self) -> Result<()> {
        Reliability::new(self.reliability).context("reliability")?;
        for &level in &self.sensitivity {
            Reliability::new(level).context("sensitivity")?;
        }
        self.errors.check().context("[errors]")?;
        check::not_empty("years", &self.years)?;
        for (index, year) in self.years.iter().enumerate() {
            let repeated = self.years[..index].iter().any(|y| y.year == year.year);
            ensure!(!repeated, "the year {} is given twice", year.year);
            year.check()
                .with_context(|| format!("year {}", year.year))?;
        }
        check::not_empty("sub_scenarios", &self.sub_scenarios)?;
        for (index, sub) in self.sub_scenarios.iter().enumerate() {
            let name = &sub.name;
            let repeated = self.sub_scenarios[..index].iter().any(|s| s.name == *name);
            ensure!(!repeated, "the sub-scenario {name:?} is given twice");
            sub.check()
                .with_context(|| format!("sub-scenario {name:?}"))?;
        }
        Ok(())
    }
}

impl ErrorSettings {
    fn check(&self) -> Result<()> {
        check::within("clusters", self.clusters as f64, 1.0, 1_000.0)?;
        ensure!(
            self.mismatch_ratio > 1.0,
            "mismatch_ratio is {}, but must be above 1",
            self.mismatch_ratio
        );
        let (history, scenario) = (self.pv_history_place, self.pv_scenario_place);
        history.location().context("pv_history_place")?;
        scenario.location().context("pv_scenario_place")?;
        Ok(())
    }
}

impl Place {
    pub(crate) fn location(self) -> Result<Location> {
        Ok(Location::new(self.latitude_deg, self.longitude_deg)?)
    }
}

impl Year {
    /// `None` for the load, whose size is its peak.
    pub(crate) const fn capacity_mw(&self, source: Source) -> Option<f64> {
        match source {
            Source::Onshore => Some(self.wind_onshore_mw),
            Source::Offshore => Some(self.wind_offshore_mw),
            Source::Solar => Some(self.solar_mw),
            Source::Load => None,
        }
    }

    fn check(&self) -> Result<()> {
        check::within("year", f64::from(self.year), 1_970.0, 2_200.0)?;
        check::within("wind_onshore_mw", self.wind_onshore_mw, 0.0, MOST_MW)?;
        check::within("wind_offshore_mw", self.wind_offshore_mw, 0.0, MOST_MW)?;
        check::within("solar_mw", self.solar_mw, 0.0, MOST_MW)?;
        ensure!(
            self.load_twh.is_some() != self.hours.is_some(),
            "give either load_twh, to simulate the hours, or hours, to read them"
        );
        if let Some(load_twh) = self.load_twh {
            check::within("load_twh", load_twh, 0.001, 2_000.0)?;
        }
        Ok(())
    }
}

impl SubScenario {
    fn check(&self) -> Result<()> {
        let is_plain = |c: char| c.is_alphanumeric() || c == '_';
        ensure!(
            !self.name.is_empty() && self.name.chars().all(is_plain),
            "the name goes into column names, so it must be letters, digits and _"
        );
        PerSource::try_from_fn(|source| {
            check::within("day_ahead_share", self.day_ahead_share[source], 0.0, 1.0)?;
            check::within("improvement", self.improvement[source], 0.0, 1.0)?;
            Ok(())
        })?;
        Ok(())
    }
}
