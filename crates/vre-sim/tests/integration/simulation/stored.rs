//! The stored weather model and fleet summary.

use rand::seq::IndexedRandom;
use serde_json::{Value, from_value, json, to_value};
use vre_core::Seed;
use vre_sim::fleet::FleetSummary;
use vre_sim::weather::{Structure, Variable, WeatherModel, WeatherSite};

use super::support::*;

const MODEL: &str = include_str!("../../fixtures/weather_model.json");
const SUMMARY: &str = include_str!("../../fixtures/fleet_summary.json");

/// The JSON pointer of every part of a value, taking only the ends of a list.
fn pointers(value: &Value, path: &str) -> Vec<String> {
    let keys: Vec<String> = match value {
        Value::Object(fields) => fields.keys().cloned().collect(),
        Value::Array(items) if !items.is_empty() => vec!["0".into(), (items.len() - 1).to_string()],
        _ => Vec::new(),
    };
    let below = |key: &String| {
        let inner = value.pointer(&format!("/{key}")).unwrap();
        pointers(inner, &format!("{path}/{key}"))
    };
    keys.iter().flat_map(below).chain([path.into()]).collect()
}

/// Copies of a stored value, each with one part replaced.
fn mutants(text: &str, count: usize) -> Vec<Value> {
    let original: Value = serde_json::from_str(text).unwrap();
    let (places, mut rng) = (pointers(&original, ""), Seed::new(1).rng());
    let strange = json!([0, 1, -1, 0.999, 3, 1e-300, 1e300, -1e300, null, "x", []]);
    let mutate = |_| {
        let mut mutant = original.clone();
        let part = mutant.pointer_mut(places.choose(&mut rng).unwrap());
        *part.unwrap() = strange
            .as_array()
            .unwrap()
            .choose(&mut rng)
            .unwrap()
            .clone();
        mutant
    };
    (0..count).map(mutate).collect()
}

#[test]
fn the_model_fixture_opens_whole() {
    let stored: Value = serde_json::from_str(MODEL).unwrap();
    let model: WeatherModel = from_value(stored.clone()).unwrap();
    assert_eq!(to_value(&model).unwrap(), stored);
    assert_eq!(model.stations(Variable::Irradiance)[0].0, "vantaa");
    // Pins what the stored weights mean: Σ w r(h) K(d), worked out with NumPy.
    let between = model.correlation(Variable::WindSpeed, Variable::WindSpeed, 100.0);
    assert_near(between.unwrap(), 0.708_813, 1e-6);
    let later = model.autocorrelation(Variable::WindSpeed, 5);
    assert_near(later.unwrap(), 0.729_270, 1e-6);
}

#[test]
fn models_survive_saving_and_loading() {
    for model in [
        WeatherModel::nordic(),
        WIND_ONLY.clone().with_structure(Structure::Paper),
    ] {
        let text = serde_json::to_string(&model).unwrap();
        assert_eq!(serde_json::from_str::<WeatherModel>(&text).unwrap(), model);
    }
}

#[test]
fn loading_names_what_is_wrong() {
    for (pointer, value, cause) in [
        ("/format_version", json!(2), "format version 2"),
        ("/wind/paper/coefficients/0/0", json!(1.5), "not stationary"),
        (
            "/wind/multiscale/0/0",
            json!(-0.1),
            "`multiscale` at index 0",
        ),
        ("/wind_solar/multiscale/0/0", json!(0.9), "wind_solar"),
        ("/solar/stations", json!([]), "`stations` is empty"),
        (
            "/solar/stations/0/margin/quantiles/0",
            json!(1.9),
            "must rise",
        ),
    ] {
        let mut stored: Value = serde_json::from_str(MODEL).unwrap();
        *stored.pointer_mut(pointer).unwrap() = value;
        let message = from_value::<WeatherModel>(stored).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn curves_that_do_not_fit_together_are_repaired_and_reported() {
    let mut stored: Value = serde_json::from_str(MODEL).unwrap();
    stored["structure"] = json!("paper");
    // Sites cannot be opposed in the same hour and alike an hour apart.
    stored["wind"]["paper"]["correlation"][0]["peak"] = json!(-0.5);
    let model: WeatherModel = from_value(stored).unwrap();
    let sites = places().map(|at| WeatherSite::wind(at, weibull()));
    let simulator = model.simulator(&sites, hours(24)).unwrap();
    assert!(simulator.repair().unwrap().smallest_eigenvalue < 0.0);
    assert_eq!(simulator.run(Seed::new(1)).unwrap()[5].missing_count(), 0);
    let multiscale = model.with_structure(Structure::Multiscale);
    assert_eq!(
        multiscale.simulator(&sites, hours(24)).unwrap().repair(),
        None
    );
}

#[test]
fn a_damaged_model_is_refused_or_simulates() {
    let [a, b, ..] = places();
    let sites = [WeatherSite::wind(a, weibull()), WeatherSite::solar(b)];
    let loaded = mutants(MODEL, 400)
        .into_iter()
        .map(from_value::<WeatherModel>);
    let models: Vec<WeatherModel> = loaded.filter_map(Result::ok).collect();
    assert!((20..300).contains(&models.len()));
    let structures = [Structure::Paper, Structure::Multiscale];
    for (model, structure) in models.into_iter().zip(structures.into_iter().cycle()) {
        if let Ok(simulator) = model.with_structure(structure).simulator(&sites, hours(24)) {
            let run = simulator.run(Seed::new(1)).unwrap();
            assert!(run.iter().all(|series| series.missing_count() == 0));
        }
    }
}

#[test]
fn a_stored_summary_opens_whole_and_survives_damage() {
    let stored: Value = serde_json::from_str(SUMMARY).unwrap();
    let summary: FleetSummary = from_value(stored.clone()).unwrap();
    assert_eq!(to_value(&summary).unwrap(), stored);
    assert_eq!(summary.total_mw.run_count(), 1);
    for mutant in mutants(SUMMARY, 300) {
        if let Ok(mut loaded) = from_value::<FleetSummary>(mutant)
            && loaded.merge(&summary).is_ok()
        {
            assert!(loaded.total_mw.run_count() >= 1);
        }
    }
}
