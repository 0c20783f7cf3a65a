//! Reads the stations under `VRE_DATA_DIR`.

use std::path::PathBuf;

use vre_core::Location;
use vre_io::{ReadOptions, Stamps, read_records, read_table};
use vre_sim::weather::Station;

pub(super) fn weather_file(path: &str) -> PathBuf {
    let root = std::env::var_os("VRE_DATA_DIR").expect("VRE_DATA_DIR names the data folder");
    PathBuf::from(root).join("weather").join(path)
}

/// The stations that a folder's `sites.csv` lists, without series.
pub(super) fn bare_stations(folder: &str) -> Vec<Station> {
    let sites = read_records(weather_file(&format!("{folder}/sites.csv"))).unwrap();
    let station = |row: vre_io::Record<'_>| {
        let number = |name| row.number(name).unwrap();
        let location = Location::new(number("lat_deg"), number("lon_deg")).unwrap();
        let location = location.with_elevation_m(number("elevation_m")).unwrap();
        Station::new(row.text("site").unwrap(), location)
    };
    sites.rows().map(station).collect()
}

/// The stations of a folder with every series that it has.
pub(super) fn stations(folder: &str) -> Vec<Station> {
    let options = ReadOptions::new().with_stamps(Stamps::PeriodEnd);
    let mut stations = bare_stations(folder);
    let mut add = |file: &str, unit: &str, with: fn(Station, vre_core::Series) -> Station| {
        let table = read_table(weather_file(&format!("{folder}/{file}")), &options).unwrap();
        for station in &mut stations {
            let series = table.require(&format!("{}_{unit}", station.name()));
            *station = with(station.clone(), series.unwrap().clone());
        }
    };
    add("wind_speed.csv", "ms", Station::with_wind_speed_ms);
    if folder == "knmi-stations" {
        add("ghi.csv", "wm2", Station::with_ghi_wm2);
        add(
            "air_temperature.csv",
            "degc",
            Station::with_air_temperature_degc,
        );
    }
    stations
}
