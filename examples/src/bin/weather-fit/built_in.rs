//! Simulated stations, for a run without data.

use anyhow::Result;
use vre_core::{Location, Seed, Step, TimeAxis};
use vre_sim::weather::{WeatherModel, WeatherSite, Weibull};

use crate::stations::{Column, Site};

pub(crate) const LEFT_OUT: [&str; 6] = ["turku", "lahti", "kuopio", "vaasa", "kajaani", "kemi"];

/// Name, degrees north and east, and an assumed mean wind speed in m/s.
const TOWNS: [(&str, f64, f64, f64); 16] = [
    ("hanko", 59.8, 23.0, 4.2),
    ("helsinki", 60.2, 24.9, 3.9),
    ("turku", 60.5, 22.3, 3.4),
    ("kotka", 60.5, 26.9, 3.8),
    ("lahti", 61.0, 25.7, 2.7),
    ("tampere", 61.5, 23.8, 3.1),
    ("pori", 61.5, 21.8, 3.6),
    ("mikkeli", 61.7, 27.3, 2.8),
    ("joensuu", 62.6, 29.8, 3.0),
    ("kuopio", 62.9, 27.7, 3.2),
    ("vaasa", 63.1, 21.6, 3.7),
    ("kokkola", 63.8, 23.1, 3.8),
    ("kajaani", 64.2, 27.7, 2.9),
    ("oulu", 65.0, 25.5, 3.5),
    ("kemi", 65.7, 24.6, 3.6),
    ("rovaniemi", 66.5, 25.7, 3.0),
];

/// Three years of wind and sunlight from [`WeatherModel::nordic`].
pub(crate) fn stations(seed: Seed) -> Result<Vec<Site>> {
    let (mut stations, mut sites) = (Vec::new(), Vec::new());
    for (name, latitude_deg, longitude_deg, mean_ms) in TOWNS {
        let location = Location::new(latitude_deg, longitude_deg)?;
        stations.push(Site::new(name, location));
        sites.push(WeatherSite::wind(
            location,
            Weibull::from_mean(mean_ms, 2.0)?,
        ));
        sites.push(WeatherSite::solar(location));
    }
    let axis = TimeAxis::new("2021-01-01T00:00Z".parse()?, Step::HOUR, 3 * 8_760)?;
    let mut simulated = WeatherModel::nordic()
        .simulator(&sites, axis)?
        .run(seed)?
        .into_iter();
    for station in &mut stations {
        let mut next = |unit| {
            let name = format!("{}_{unit}", station.name);
            simulated.next().map(|series| Column { name, series })
        };
        (station.wind_speed_ms, station.ghi_wm2) = (next("ms"), next("wm2"));
    }
    Ok(stations)
}
