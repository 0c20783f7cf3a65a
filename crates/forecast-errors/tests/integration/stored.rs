//! Saved models: they round-trip, the fixtures of each format version open, and damaged ones are refused.

use forecast_errors::{
    AdaptiveModel, AdaptiveParams, Calibrator, ClusteredModel, ClusteredParams, KernelDensity,
    Tracker,
};
use rand::RngExt;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use vre_core::{Cases, ConditionalModel, Features, OnlineModel, PredictiveDistribution, Seed};

use crate::support::{adaptive_history, assert_near, gauss, level};

const CLUSTERED_V1: &str = include_str!("../fixtures/clustered_v1.json");
const ADAPTIVE_V1: &str = include_str!("../fixtures/adaptive_v1.json");

/// Days from `first` of errors that are N(0.02, 0.05²).
fn days(first: usize, count: usize) -> Cases {
    let mut rng = Seed::new(1).rng();
    let hours = 24 * (first + count);
    let forecast: Vec<f64> = (0..hours)
        .map(|hour| 0.5 + 0.4 * (hour as f64 / 9.0).sin())
        .collect();
    let errors: Vec<f64> = (0..hours).map(|_| 0.02 + 0.05 * gauss(&mut rng)).collect();
    let (features, errors) = adaptive_history(&forecast, &errors);
    Cases::within(&features, &errors, 24 * first..hours).unwrap()
}

pub(crate) fn reloaded<T: Serialize + DeserializeOwned>(model: &T) -> T {
    serde_json::from_str(&serde_json::to_string(model).unwrap()).unwrap()
}

/// Opens a fixture, and checks that saving it again loses nothing.
pub(crate) fn open<T: Serialize + DeserializeOwned>(stored: &Value) -> T {
    let model: T = serde_json::from_value(stored.clone()).unwrap();
    assert_eq!(&serde_json::to_value(&model).unwrap(), stored);
    model
}

pub(crate) fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn a_reloaded_clustered_model_predicts_the_same() {
    let (past, next) = (days(0, 20), days(20, 5));
    let model = ClusteredParams::new()
        .with_cluster_count(6)
        .fit(past.features(), past.outcomes())
        .unwrap();
    assert_eq!(
        reloaded(&model).predict_all(next.features()).unwrap(),
        model.predict_all(next.features()).unwrap()
    );
}

#[test]
fn a_reloaded_adaptive_model_goes_on_as_it_would_have() {
    let fit = |cases: Cases| {
        AdaptiveParams::new()
            .fit(cases.times(), cases.features(), cases.outcomes())
            .unwrap()
    };
    let (mut model, next) = (reloaded(&fit(days(0, 20))), days(20, 5));
    model
        .observe(next.times(), next.features(), next.outcomes())
        .unwrap();
    assert_eq!(model, fit(days(0, 25)));
}

#[test]
fn version_1_of_the_clustered_model_opens() {
    let stored = parse(CLUSTERED_V1);
    let model: ClusteredModel = open(&stored);
    // 0.45 is nearer the first centre, but its nearest case is in the second cluster.
    assert_eq!(model.predict(&[0.45]).unwrap().mean(), 5.0);
    assert_near(model.predict(&[0.0]).unwrap().cdf(0.0), 0.5, 1e-4);
    assert_eq!(
        open::<KernelDensity>(&stored["densities"][0]).bandwidth(),
        0.5
    );
}

#[test]
fn version_1_of_the_adaptive_model_opens() {
    // The fixture has seen `days(0, 200)`.
    let stored = parse(ADAPTIVE_V1);
    let case = [0.4, 12.0, 0.04, 0.0, 0.08, 0.02, 0.02, 0.02, 0.02, 0.0, 0.0];
    let model = open::<AdaptiveModel>(&stored).predict(&case).unwrap();
    for error in [
        model,
        open::<Tracker>(&stored["tracker"]).predict(&case).unwrap(),
    ] {
        assert_near(error.mean(), 0.02, 0.01);
        assert_near(error.quantile(level(0.975)), 0.02 + 1.96 * 0.05, 0.02);
    }
    assert_near(
        open::<Calibrator>(&stored["active"])
            .predict(&[7.0, 1.0, 1.0])
            .unwrap()
            .mean(),
        7.0,
        0.1,
    );
}

#[test]
fn a_later_version_is_refused_by_name() {
    let mut stored = parse(CLUSTERED_V1);
    stored["format_version"] = json!(2);
    let error = serde_json::from_value::<ClusteredModel>(stored).unwrap_err();
    assert!(error.to_string().contains("format version 2"), "{error}");
}

/// Walks down to a random value, and replaces or shortens it.
fn damage(value: &mut Value, rng: &mut vre_core::SeededRng) {
    let children: Vec<&mut Value> = match value {
        Value::Array(items) if rng.random_bool(0.1) => return drop(items.pop()),
        Value::Array(items) => items.iter_mut().collect(),
        Value::Object(fields) => fields.values_mut().collect(),
        leaf => {
            let wild = [
                json!(0),
                json!(-1),
                json!(1e308),
                json!(-1e29),
                json!(1e29),
                json!(5e-324),
                json!(u64::MAX),
                json!(null),
            ];
            return *leaf = wild[rng.random_range(0..wild.len())].clone();
        }
    };
    let chosen = rng.random_range(0..children.len().max(1));
    if let Some(child) = children.into_iter().nth(chosen) {
        damage(child, rng);
    }
}

/// Loads damaged copies, and hands those that load to `use_it`.
pub(crate) fn fuzz<T: DeserializeOwned>(fixture: &str, use_it: impl Fn(T)) {
    let (whole, mut rng) = (parse(fixture), Seed::new(3).rng());
    let mut loaded = 0;
    for _ in 0..1_000 {
        let mut stored = whole.clone();
        (0..rng.random_range(1..3)).for_each(|_| damage(&mut stored, &mut rng));
        if let Ok(model) = serde_json::from_value(stored) {
            use_it(model);
            loaded += 1;
        }
    }
    assert!((20..980).contains(&loaded), "{loaded} of 1,000 loaded");
}

fn assert_usable(model: &impl ConditionalModel, features: &Features) {
    for predicted in features.rows().filter_map(|row| model.predict(row).ok()) {
        assert!(predicted.quantile(level(0.1)) <= predicted.quantile(level(0.9)));
        assert!((0.0..=1.0).contains(&predicted.cdf(0.0)));
    }
}

#[test]
fn damaged_models_are_refused_or_still_usable() {
    let levels = Features::from_columns(&[[0.0, 0.45, 0.5, 1.0]]).unwrap();
    fuzz(CLUSTERED_V1, |model: ClusteredModel| {
        assert_usable(&model, &levels)
    });
    let next = days(200, 1);
    fuzz(ADAPTIVE_V1, |mut model: AdaptiveModel| {
        assert_usable(&model, next.features());
        if model
            .observe(next.times(), next.features(), next.outcomes())
            .is_ok()
        {
            assert_usable(&model, next.features());
        }
    });
}
