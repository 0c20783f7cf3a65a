//! The fixtures are stored models that every later release must open. Their
//! predictions can be read off them.

use prob_forecast::{
    AdditiveModel, BiasCorrection, CalibratedForest, CalibratedForestParams, Climatology,
    DemandModel, GaussianCopula, PerLead, Persistence, PointForest, PointForestParams,
    QuantileForest, QuantileForestParams, QuantileRegression, ScenarioGenerator, SchaakeShuffle,
};
use rand::seq::IndexedRandom;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json, to_value};
use vre_core::{ConditionalModel, Features, PredictiveDistribution, Seed, Step};

use crate::{assert_close, assert_refused, fan, fixture, series};

/// The JSON pointer of every value within `value`.
fn pointers(value: &Value, here: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => items
            .iter()
            .enumerate()
            .map(|(i, v)| (i.to_string(), v))
            .collect(),
        Value::Object(fields) => fields.iter().map(|(name, v)| (name.clone(), v)).collect(),
        _ => Vec::new(),
    };
    let below = children
        .iter()
        .flat_map(|(name, child)| pointers(child, &format!("{here}/{name}")));
    below.chain([here.to_owned()]).collect()
}

/// Opens a fixture whole, and checks that damaged copies load and work without a panic.
fn open<M: Serialize + DeserializeOwned + std::fmt::Debug>(name: &str, exercise: impl Fn(&M)) -> M {
    let stored = fixture(name);
    let model: M = from_value(stored.clone()).unwrap();
    assert_eq!(to_value(&model).unwrap(), stored);
    let mut newer = stored.clone();
    newer["format_version"] = json!(2);
    assert_refused(from_value::<M>(newer), "format version 2");

    let oddities = json!([
        0,
        1,
        2,
        3,
        7,
        -1,
        0.5,
        1e308,
        -1e308,
        1e-320,
        u32::MAX,
        u64::MAX,
        null,
        [],
        [0],
        [[]],
        ""
    ]);
    let (places, mut rng) = (pointers(&stored, ""), Seed::new(1).rng());
    for round in 0..2000 {
        let mut damaged = stored.clone();
        for place in places.sample(&mut rng, 1 + round % 2) {
            match damaged.pointer_mut(place) {
                Some(Value::Array(items)) if round % 3 == 0 => drop(items.pop()),
                Some(value) => {
                    *value = oddities
                        .as_array()
                        .unwrap()
                        .choose(&mut rng)
                        .unwrap()
                        .clone()
                }
                None => {}
            }
        }
        if let Ok(model) = from_value::<M>(damaged) {
            exercise(&model);
        }
    }
    model
}

fn predict(model: &impl ConditionalModel) {
    for value in [0.0, 1.0, 2.5, -1e300] {
        let case = vec![value; model.feature_count().min(10)];
        let cases = Features::from_rows(&[&case]).unwrap();
        let forecasts = model.predict_all(&cases).into_iter().flatten();
        for forecast in forecasts.chain(model.predict(&case)) {
            assert!((0.0..=1.0).contains(&forecast.cdf(f64::MAX)));
        }
    }
}

fn draw(generator: &impl ScenarioGenerator) {
    for path in generator.level_paths(2, Seed::new(0)).into_iter().flatten() {
        assert_eq!(path.len(), generator.step_count());
    }
}

#[test]
fn forest() {
    let forest = open("forest_v1", |forest: &QuantileForest| {
        predict(forest);
        let _ = forest.out_of_bag();
    });
    // One tree gives a half each to 10 and 20, the other a quarter to all four.
    let weights: Vec<f64> = forest.predict(&[1.0]).unwrap().weights().collect();
    assert_eq!(weights, [0.375, 0.375, 0.125, 0.125]);
}

#[test]
fn regression() {
    let model: QuantileRegression = open("regression_v1", predict);
    assert_eq!(model.predict(&[2.0]).unwrap().values(), [2.0, 8.0]);
}

#[test]
fn calibrated_forest() {
    let model: CalibratedForest = open("calibrated_forest_v1", predict);
    assert_eq!(model.predict(&[0.0]).unwrap().values(), [9.0, 12.0]);
}

#[test]
fn baselines() {
    let hourly: PerLead<Climatology> = open("per_lead_climatology_v1", predict);
    assert_eq!(hourly.predict(&[1.0]).unwrap().values(), [2.0, 5.0]);
    let persistence: Persistence = open("persistence_v1", predict);
    assert_eq!(
        persistence.predict(&[9.0, 0.25]).unwrap().values(),
        [0.0, 0.75]
    );
    let point: PointForest = open("point_forest_v1", predict);
    assert_eq!(point.predict(&[1.0]).unwrap().values(), [4.0]);
}

#[test]
fn scenario_generators() {
    let copula: GaussianCopula = open("gaussian_copula_v1", draw);
    assert_close(copula.correlation(), &[1.0, 0.5, 0.5, 1.0], 0.0);
    assert_eq!(
        open::<SchaakeShuffle>("schaake_shuffle_v1", draw).path_count(),
        3
    );
}

/// Splines whose coefficients lie on a line are that line, here x itself.
#[test]
fn additive_models() {
    let model: AdditiveModel = open("additive_v1", predict);
    assert_close(
        &[model.predict_mean(&[0.25, 5.0, 1.0]).unwrap()],
        &[10.0 + 0.25 + 0.0 + 2.0],
        1e-12,
    );

    let correction: BiasCorrection = open("bias_correction_v1", predict);
    assert_close(
        correction.predict(&[24.0, 0.0, 11.0]).unwrap().values(),
        &[0.0],
        1e-12,
    );

    let days = series("2024-12-04T22:00Z", Step::DAY, vec![0.0, 0.0]);
    let demand = open("demand_v1", |model: &DemandModel| {
        drop(model.demand_mw(&days))
    });
    assert_eq!(demand.demand_mw(&days).unwrap().values(), [12.0, 8.0]);
}

fn reloaded<M: Serialize + DeserializeOwned>(model: &M) -> M {
    serde_json::from_str(&serde_json::to_string(model).unwrap()).unwrap()
}

#[test]
fn fitted_models_come_back_the_same() {
    let (features, outcomes) = fan(200, 1);
    let forest = QuantileForestParams::new()
        .with_tree_count(9)
        .with_min_leaf_size(2);
    let params = CalibratedForestParams::new().with_forest(forest.with_block_length(3));
    let model = params.fit(&features, &outcomes).unwrap();
    assert_eq!(reloaded(&model), model);
    let point = PointForestParams::new()
        .with_tree_count(3)
        .fit(&features, &outcomes)
        .unwrap();
    assert_eq!(
        reloaded(&point).predict_all(&features).unwrap(),
        point.predict_all(&features).unwrap()
    );
}
