//! Sites and stations that several tests use.

use std::sync::LazyLock;

use vre_core::{Location, Seed, Step, TimeAxis};
use vre_sim::weather::{Station, Variable, WeatherModel, WeatherParams, WeatherSite, Weibull};

pub(super) fn place(latitude_deg: f64, longitude_deg: f64) -> Location {
    Location::new(latitude_deg, longitude_deg).unwrap()
}

/// Places from 45 to 700 km apart.
pub(super) fn places() -> [Location; 6] {
    let latitudes = [60.3, 60.7, 61.5, 62.4, 64.0, 66.5];
    let longitudes = [25.0, 25.1, 23.0, 25.7, 27.0, 25.7];
    std::array::from_fn(|i| place(latitudes[i], longitudes[i]))
}

pub(super) fn weibull() -> Weibull {
    Weibull::new(8.0, 2.2).unwrap()
}

/// Hours from the start of 2021.
pub(super) fn hours(count: usize) -> TimeAxis {
    TimeAxis::new("2021-01-01T00:00Z".parse().unwrap(), Step::HOUR, count).unwrap()
}

/// Stations at [`places`] that measure both variables of a simulation.
pub(super) fn simulated_stations(model: &WeatherModel, axis: TimeAxis) -> Vec<Station> {
    let both = |at| [WeatherSite::wind(at, weibull()), WeatherSite::solar(at)];
    let simulator = model.simulator(places().map(both).as_flattened(), axis);
    let series = simulator.unwrap().run(Seed::new(1)).unwrap();
    let station = |(index, at): (usize, Location)| {
        Station::new(format!("mast {index}"), at)
            .with_wind_speed_ms(series[2 * index].clone())
            .with_ghi_wm2(series[2 * index + 1].clone())
            .with_turbidity(*model.nearest_solar_margin(at).unwrap().turbidity())
    };
    places().into_iter().enumerate().map(station).collect()
}

/// Three stations with a year of wind speeds and nothing else.
pub(super) fn wind_stations() -> Vec<Station> {
    let wind_only = |station: &Station| {
        let speeds = station.series(Variable::WindSpeed).unwrap().clone();
        Station::new(station.name(), station.location()).with_wind_speed_ms(speeds)
    };
    let stations = simulated_stations(&WeatherModel::nordic(), hours(8_760));
    stations[..3].iter().map(wind_only).collect()
}

pub(super) static WIND_ONLY: LazyLock<WeatherModel> =
    LazyLock::new(|| WeatherParams::new().fit(&wind_stations()).unwrap());

#[track_caller]
pub(super) fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    let miss = (actual - expected).abs();
    assert!(
        miss <= tolerance,
        "{actual} is not {expected} ± {tolerance}"
    );
}

#[track_caller]
pub(super) fn assert_refused<T>(result: vre_sim::Result<T>, cause: &str) {
    let message = result.err().expect("an error").to_string();
    assert!(message.contains(cause), "`{message}` lacks `{cause}`");
}
