//! The history that studies use when given none.

use anyhow::Result;
use forecast_errors::{ErrorProfile, Vintage};
use vre_core::{Location, Seed, Series, Step, TimeAxis};
use vre_io::Table;
use vre_sim::fleet::{Fleet, PvSite, WindSite};
use vre_sim::load::LoadShape;
use vre_sim::pv::PvSystem;
use vre_sim::weather::{WeatherModel, Weibull};
use vre_sim::wind::{PowerCurve, Smoothing};

use super::History;

/// Latitude and longitude, from Pori up the west coast to Lapland.
const WIND_SITES: [(f64, f64); 8] = [
    (61.5, 21.6),
    (62.3, 21.5),
    (63.1, 22.0),
    (63.4, 24.8),
    (64.2, 24.0),
    (64.6, 25.0),
    (65.7, 25.1),
    (67.0, 26.8),
];
/// Helsinki, Turku, Tampere and Jyväskylä.
const PV_SITES: [(f64, f64); 4] = [(60.2, 24.9), (60.5, 22.3), (61.5, 23.8), (62.2, 25.7)];

/// The capacity at the start and at the end.
const WIND_MW: (f64, f64) = (2_000.0, 5_000.0);
const PV_MW: (f64, f64) = (200.0, 600.0);
const MEAN_LOAD_MW: f64 = 9_300.0;

impl History {
    /// Simulated hours of 2020 to 2022 for the sources `wind`, `solar` and
    /// `load`, in a system of about Finland's size. Wind and solar have
    /// capacities, which grow steadily.
    ///
    /// # Errors
    ///
    /// None are expected.
    pub fn simulated(seed: Seed) -> Result<Self> {
        let axis = TimeAxis::between(
            "2020-01-01T00:00Z".parse()?,
            "2023-01-01T00:00Z".parse()?,
            Step::HOUR,
        )?;
        let power = unit_fleet()?
            .simulator(&WeatherModel::nordic(), axis)?
            .run(seed.child(0))?;
        let mut table = Table::new(axis);

        let fleets = [
            ("wind", power.wind_mw, ErrorProfile::onshore_wind(), WIND_MW),
            ("solar", power.pv_mw, ErrorProfile::pv(), PV_MW),
        ];
        for ((name, power_pu, errors, (first_mw, last_mw)), stream) in fleets.into_iter().zip(1..) {
            let power_pu = power_pu.map(|pu| pu.clamp(0.0, 1.0))?;
            let forecast_pu =
                errors.forecast_pu(&power_pu, Vintage::DayAhead, seed.child(stream))?;
            let grown = |hour: usize| {
                (first_mw + (last_mw - first_mw) * hour as f64 / axis.len() as f64).round()
            };
            let capacity_mw = Series::new(axis, (0..axis.len()).map(grown).collect())?;
            for (column, pu) in [("measured", power_pu), ("forecast_da", forecast_pu)] {
                let mw = pu.zip_with(&capacity_mw, |pu, capacity| pu * capacity)?;
                table.push(format!("{name}_{column}_mw"), mw.into_values())?;
            }
            table.push(format!("{name}_capacity_mw"), capacity_mw.into_values())?;
        }

        let load = LoadShape::new()
            .with_time_zone("Europe/Helsinki")
            .build(MEAN_LOAD_MW)?;
        let load_mw = load.simulate(axis, seed.child(3))?;
        let forecast_mw =
            ErrorProfile::load().forecast_pu(&load_mw, Vintage::DayAhead, seed.child(4))?;
        table.push("load_measured_mw", load_mw.into_values())?;
        table.push("load_forecast_da_mw", forecast_mw.into_values())?;
        Self::new(table)
    }
}

/// One MW of wind and one of PV, spread evenly over their sites.
fn unit_fleet() -> Result<Fleet> {
    let curve = PowerCurve::default()
        .smoothed(Smoothing::new(0.6, 0.15)?)
        .with_losses(0.1)?;
    let mut fleet = Fleet::new();
    for (latitude, longitude) in WIND_SITES {
        let (place, share) = (
            Location::new(latitude, longitude)?,
            1.0 / WIND_SITES.len() as f64,
        );
        fleet = fleet.with_wind([WindSite::new(
            place,
            share,
            Weibull::new(7.8, 2.3)?,
            curve.clone(),
        )?]);
    }
    for (latitude, longitude) in PV_SITES {
        let (place, share) = (
            Location::new(latitude, longitude)?,
            1.0 / PV_SITES.len() as f64,
        );
        fleet = fleet.with_pv([PvSite::new(place, share, PvSystem::rooftops(place))?]);
    }
    Ok(fleet)
}
