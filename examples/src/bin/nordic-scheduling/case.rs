//! The case file: the countries and every assumption about them.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};
use vre_core::{Location, check};

/// The nine countries. Its comments explain the fields below.
pub(crate) const NORDIC: &str = include_str!("nordic.toml");

#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Case {
    format_version: u32,
    pub(crate) co2_price_eur_per_t: f64,
    pub(crate) line_loss_share: f64,
    pub(crate) wind_cost_eur_per_mwh: f64,
    pub(crate) lines: Vec<Connection>,
    pub(crate) fuels: BTreeMap<String, FuelPrice>,
    pub(crate) heat: Heat,
    pub(crate) hydro: Hydro,
    pub(crate) inflow_shapes: BTreeMap<String, [f64; 12]>,
    pub(crate) weather: Processes,
    pub(crate) technologies: Vec<Technology>,
    pub(crate) countries: Vec<Country>,
}

#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Connection {
    pub(crate) from: String,
    pub(crate) to: String,
    pub(crate) gw: f64,
}

#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FuelPrice {
    pub(crate) eur_per_mwh: f64,
    pub(crate) co2_t_per_mwh: f64,
}

#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Heat {
    pub(crate) boiler_fuel: String,
    pub(crate) boiler_efficiency: f64,
    pub(crate) heat_per_power: f64,
    pub(crate) power_loss_per_heat: f64,
}

#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Hydro {
    pub(crate) initial_share: f64,
    pub(crate) end_target_share: f64,
    pub(crate) end_value_eur_per_mwh: f64,
    pub(crate) reserve_share: f64,
    pub(crate) pumped_hours: f64,
    pub(crate) pumped_efficiency: f64,
}

#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Processes {
    pub(crate) wind_speed_ms: Process,
    pub(crate) clearness: Process,
    pub(crate) temperature_degc: Process,
}

/// How a weather variable's anomalies behave, and how well they are forecast.
#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Process {
    pub(crate) memory_hours: f64,
    #[serde(default)]
    pub(crate) smoothing_hours: f64,
    pub(crate) reach_km: f64,
    pub(crate) skill_hours: f64,
    pub(crate) drift: f64,
    pub(crate) daily_bias: f64,
}

#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Technology {
    pub(crate) name: String,
    pub(crate) fuel: String,
    pub(crate) share: f64,
    pub(crate) unit_mw: f64,
    pub(crate) efficiency: f64,
    pub(crate) min_load_share: f64,
    pub(crate) min_hours: f64,
    pub(crate) start_eur_per_mw: f64,
    pub(crate) variable_eur_per_mwh: f64,
    pub(crate) reserve_share: f64,
    pub(crate) cogeneration: bool,
}

#[derive(Clone, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Country {
    pub(crate) code: String,
    pub(crate) solar_gw: f64,
    pub(crate) wind_gw: f64,
    pub(crate) hydro_gw: f64,
    pub(crate) thermal_gw: BTreeMap<String, f64>,
    pub(crate) electricity_twh: f64,
    pub(crate) heat_twh: f64,
    pub(crate) inflow_twh: f64,
    pub(crate) inflow_shape: String,
    pub(crate) reservoir_twh: f64,
    pub(crate) run_of_river_share: f64,
    pub(crate) pumped_gw: f64,
    pub(crate) reserve_mw: f64,
    latitude_deg: f64,
    longitude_deg: f64,
    pub(crate) time_zone: String,
    pub(crate) mean_wind_speed_ms: f64,
    pub(crate) mean_temperature_degc: f64,
    pub(crate) seasonal_swing_degc: f64,
    pub(crate) load_per_degree: f64,
}

impl Case {
    /// Checks what the scheduler cannot, for it never sees it.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let case: Self = toml::from_str(text)?;
        check::format_version("case", case.format_version, 1)?;
        check::not_empty("countries", &case.countries)?;
        let mut codes = BTreeSet::new();
        for country in &case.countries {
            let code = &country.code;
            ensure!(codes.insert(code), "two countries have the code {code}");
            country
                .check(&case)
                .with_context(|| format!("country {code}"))?;
        }
        for end in case.lines.iter().flat_map(|line| [&line.from, &line.to]) {
            ensure!(
                codes.contains(end),
                "a line ends in {end}, which is not a country"
            );
        }
        for (name, shape) in &case.inflow_shapes {
            check::weights("months", shape).with_context(|| format!("inflow shape {name}"))?;
        }
        for technology in &case.technologies {
            let name = &technology.name;
            technology
                .check(&case)
                .with_context(|| format!("technology {name}"))?;
        }
        case.weather
            .wind_speed_ms
            .check()
            .context("weather.wind_speed_ms")?;
        case.weather
            .clearness
            .check()
            .context("weather.clearness")?;
        case.weather
            .temperature_degc
            .check()
            .context("weather.temperature_degc")?;
        Ok(case)
    }

    /// The countries with these codes, in the order of the file.
    pub(crate) fn select(&self, codes: &[String]) -> Result<Vec<&Country>> {
        let known: Vec<&str> = self
            .countries
            .iter()
            .map(|country| country.code.as_str())
            .collect();
        let names = |code: &str| codes.iter().any(|asked| asked.eq_ignore_ascii_case(code));
        for asked in codes {
            ensure!(
                known
                    .iter()
                    .chain(&["all"])
                    .any(|code| asked.eq_ignore_ascii_case(code)),
                "--countries: there is no country {asked:?}; choose from {}, or all",
                known.join(", ")
            );
        }
        let is_chosen = |country: &&Country| names("all") || names(&country.code);
        Ok(self.countries.iter().filter(is_chosen).collect())
    }
}

impl Country {
    pub(crate) fn location(&self) -> Result<Location> {
        Ok(Location::new(self.latitude_deg, self.longitude_deg)?)
    }

    /// The name of one of its plants or series.
    pub(crate) fn name(&self, part: &str) -> String {
        format!("{} {part}", self.code)
    }

    fn check(&self, case: &Case) -> Result<()> {
        for (name, value, low, high) in [
            ("solar_gw", self.solar_gw, 0.0, 1e4),
            ("wind_gw", self.wind_gw, 0.0, 1e4),
            ("hydro_gw", self.hydro_gw, 0.0, 1e4),
            ("electricity_twh", self.electricity_twh, 0.0, 1e5),
            ("heat_twh", self.heat_twh, 0.0, 1e5),
            ("inflow_twh", self.inflow_twh, 0.0, 1e5),
            ("reservoir_twh", self.reservoir_twh, 0.0, 1e5),
            ("run_of_river_share", self.run_of_river_share, 0.0, 1.0),
            ("pumped_gw", self.pumped_gw, 0.0, 1e4),
            ("reserve_mw", self.reserve_mw, 0.0, 1e7),
            ("mean_wind_speed_ms", self.mean_wind_speed_ms, 1.0, 15.0),
            (
                "mean_temperature_degc",
                self.mean_temperature_degc,
                -20.0,
                30.0,
            ),
            ("seasonal_swing_degc", self.seasonal_swing_degc, -30.0, 30.0),
            ("load_per_degree", self.load_per_degree, 0.0, 1.0),
        ] {
            check::within(name, value, low, high)?;
        }
        self.location()?;
        TimeZone::get(&self.time_zone).context("time_zone")?;
        let shape = &self.inflow_shape;
        ensure!(
            case.inflow_shapes.contains_key(shape),
            "there is no inflow shape {shape:?}"
        );
        for (fuel, &gw) in &self.thermal_gw {
            check::within("thermal_gw", gw, 0.0, 1e4)?;
            let burners = case
                .technologies
                .iter()
                .filter(|technology| technology.fuel == *fuel);
            let total = burners.fold(0.0, |total, technology| total + technology.share);
            ensure!(
                (total - 1.0).abs() < 1e-6,
                "the shares of the technologies that burn {fuel} sum to {total}, not 1"
            );
        }
        Ok(())
    }
}

impl Technology {
    fn check(&self, case: &Case) -> Result<()> {
        ensure!(
            case.fuels.contains_key(&self.fuel),
            "there is no fuel {:?}",
            self.fuel
        );
        check::within("share", self.share, 0.0, 1.0)?;
        check::within("unit_mw", self.unit_mw, 1.0, 1e7)?;
        check::within("min_load_share", self.min_load_share, 0.0, 1.0)?;
        Ok(())
    }
}

impl Process {
    fn check(&self) -> Result<()> {
        check::within("memory_hours", self.memory_hours, 1.0, 1e3)?;
        check::within("smoothing_hours", self.smoothing_hours, 0.0, 1e3)?;
        check::positive("reach_km", self.reach_km)?;
        check::positive("skill_hours", self.skill_hours)?;
        check::within("drift", self.drift, -20.0, 20.0)?;
        check::within("daily_bias", self.daily_bias, -20.0, 20.0)?;
        Ok(())
    }
}
