//! Makes the built-in Nordic parameters from the real stations.
//!
//! To renew them, run this test with `VRE_WRITE_NORDIC` set.

use serde_json::Value;
use vre_core::{Series, Step};
use vre_io::read_records;
use vre_sim::pv::LinkeTurbidity;
use vre_sim::weather::{Station, WeatherModel, WeatherParams};

use super::real_data::{bare_stations, stations, weather_file};

const HEADER: &str = "\
# The parameters of WeatherModel::nordic, written by tests/integration/simulation/nordic_refit.rs.
# Fitted on data of the Finnish Meteorological Institute (FMI) and the Royal Netherlands
# Meteorological Institute (KNMI), with Linke turbidities from SoDa.
";

fn turbidity(place: &str) -> LinkeTurbidity {
    let places = read_records(weather_file("linke_turbidity.csv")).unwrap();
    let row = places.rows().find(|row| row.text("site").unwrap() == place);
    let factor = |month: usize| {
        row.as_ref()
            .unwrap()
            .number(&format!("tl_{:02}", month + 1))
    };
    LinkeTurbidity::new(std::array::from_fn(|month| factor(month).unwrap())).unwrap()
}

/// A test reference year. Its months come from different years, so they are laid on 2023. The
/// first row is the hour that ends at midnight, Finnish standard time.
fn reference_year(station: Station) -> Station {
    let name = station.name().to_owned();
    let rows = read_records(weather_file(&format!("fmi-try2020/{name}.csv"))).unwrap();
    assert_eq!(rows.len(), 8_760);
    let start = "2022-12-31T21:00Z".parse().unwrap();
    let series = |column| Series::starting_at(start, Step::HOUR, rows.numbers(column).unwrap());
    station
        .with_ghi_wm2(series("ghi_wm2").unwrap())
        .with_air_temperature_degc(series("air_temperature_degc").unwrap())
        .with_turbidity(turbidity(if name == "vantaa" { "helsinki" } else { &name }))
}

fn refit() -> WeatherModel {
    let de_bilt = turbidity("de_bilt");
    let dutch = stations("knmi-stations").into_iter();
    let dutch: Vec<_> = dutch.map(|s| s.with_turbidity(de_bilt)).collect();
    let typical = bare_stations("fmi-try2020").into_iter().map(reference_year);
    let eelde = dutch.iter().filter(|s| s.name() == "eelde").cloned();
    let solar_stations: Vec<_> = typical.chain(eelde).collect();
    let params = WeatherParams::new();
    (params.fit(&stations("fmi-stations")).unwrap())
        .without_daily_wind_cycle()
        .completed_from(&params.fit(&dutch).unwrap())
        .with_solar_stations(&solar_stations)
        .unwrap()
}

/// Monthly diurnal means have sampling errors far above the decimals kept.
fn decimals(path: &str) -> i32 {
    match path {
        _ if path.contains("air_temperature") => 1,
        _ if path.contains("cycle") => 3,
        _ if path.contains("multiscale") => 10,
        _ => 5,
    }
}

/// Every name, number and list of numbers in a stored model, with its path.
fn leaves(path: &str, value: &Value) -> Vec<(String, Value)> {
    let below = |key: &str, inner| leaves(format!("{path}.{key}").trim_start_matches('.'), inner);
    match value {
        Value::Object(fields) => fields.iter().flat_map(|(key, x)| below(key, x)).collect(),
        Value::Array(items) if !items[0].is_number() => (items.iter().enumerate())
            .flat_map(|(index, item)| below(&index.to_string(), item))
            .collect(),
        leaf => vec![(path.to_owned(), leaf.clone())],
    }
}

fn numbers(leaf: &Value) -> Vec<f64> {
    match leaf {
        Value::Array(items) => items.iter().filter_map(Value::as_f64).collect(),
        single => single.as_f64().into_iter().collect(),
    }
}

fn line((path, leaf): &(String, Value)) -> String {
    let scale = 10_f64.powi(decimals(path));
    let round = |x: f64| ((x * scale).round() / scale + 0.0).to_string();
    let mut words: Vec<String> = numbers(leaf).into_iter().map(round).collect();
    if words.iter().all(|word| *word == words[0]) {
        words.truncate(1);
    }
    format!("{path} {}\n", leaf.as_str().unwrap_or(&words.join(" ")))
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn refitting_reproduces_the_nordic_model() {
    let stored = |model| leaves("", &serde_json::to_value(model).unwrap());
    let refitted = stored(refit());
    if std::env::var_os("VRE_WRITE_NORDIC").is_some() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/weather/nordic.txt");
        let lines: String = refitted.iter().map(line).collect();
        std::fs::write(path, format!("{HEADER}{lines}")).unwrap();
    }
    let built_in = stored(WeatherModel::nordic());
    assert_eq!(built_in.len(), refitted.len());
    for ((path, ours), (refitted_path, theirs)) in built_in.iter().zip(&refitted) {
        assert_eq!((path, ours.as_str()), (refitted_path, theirs.as_str()));
        let tolerance = 10_f64.powi(-decimals(path).min(5));
        for (a, b) in numbers(ours).into_iter().zip(numbers(theirs)) {
            assert!((a - b).abs() <= tolerance, "{path}: {a} against {b}");
        }
    }
}
