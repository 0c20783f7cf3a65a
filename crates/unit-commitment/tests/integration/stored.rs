//! Files of format version 1 must open for ever, and damaged ones must not panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_str, from_value, json, to_value};
use unit_commitment::*;

use crate::common::*;

const SYSTEM: &str = include_str!("../fixtures/system-v1.json");
const RUN: &str = include_str!("../fixtures/run-v1.json");
const CLIMATOLOGY: &str = include_str!("../fixtures/climatology-v1.json");

/// Loads a file, and checks that saving it again loses nothing.
fn open_whole<T: Serialize + DeserializeOwned>(text: &str) -> T {
    let loaded: T = from_str(text).unwrap();
    assert_eq!(to_value(&loaded).unwrap(), from_str::<Value>(text).unwrap());
    loaded
}

#[test]
fn the_system_file_opens_whole() {
    assert_eq!(open_whole::<System>(SYSTEM), full_system());
}

#[test]
fn the_checkpoint_and_its_scheduler_open_whole_and_go_on() {
    let mut run: Run = open_whole(RUN);
    let scheduler: Scheduler =
        open_whole(&from_str::<Value>(RUN).unwrap()["scheduler"].to_string());
    assert_eq!(scheduler, small_tree().fit(&full_system()).unwrap());
    assert_eq!((run.window_count(), run.time()), (1, hour(3)));

    let (actuals, forecasts) = (weather(0.0, 9, |_, value| value), daily_forecasts(0.0, 1));
    let mut fresh = scheduler
        .run(&actuals, &forecasts, hour(0), hour(3))
        .unwrap();
    for run in [&mut run, &mut fresh] {
        run.advance(&actuals, &forecasts, hour(9)).unwrap();
    }
    assert_near(
        run.totals().costs.total_eur(),
        fresh.totals().costs.total_eur(),
    );
}

#[test]
fn the_climatology_file_opens_whole() {
    let climatology: Climatology = open_whole(CLIMATOLOGY);
    assert_eq!(climatology.monthly_means("load").unwrap()[11], 12.0);
}

#[test]
fn fields_left_out_get_the_defaults_of_the_constructors() {
    let short = json!({
        "format_version": 1,
        "nodes": [
            {"name": "a", "carrier": "electricity", "demand_mw": {"series": {"name": "load"}}},
            {"name": "b", "carrier": "electricity", "demand_mw": {"constant": 0}},
        ],
        "lines": [{"name": "a-b", "from": "a", "to": "b", "capacity_mw": 1}],
        "fuels": [{"name": "gas", "price_eur_per_mwh": 2}],
        "units": [{"name": "u", "node": "a", "fuel": "gas", "capacity_mw": 3}],
        "renewables": [{"name": "w", "node": "a", "kind": "wind", "available_mw": {"constant": 4}}],
        "storages": [{"name": "s", "node": "a", "capacity_mwh": 5, "reserve_share": 1}],
        "reserves": [{"name": "r", "direction": "up", "nodes": ["a"], "required_mw": {"constant": 6}}],
    });
    let built = System::new()
        .with_node(Node::electricity("a", "load"))
        .with_node(Node::electricity("b", 0.0))
        .with_line(Line::new("a", "b", 1.0))
        .with_fuel(Fuel::new("gas", 2.0))
        .with_unit(ThermalUnit::new("u", "a", "gas", 3.0))
        .with_renewable(Renewable::wind("w", "a", 4.0))
        .with_storage(Storage::new("s", "a", 5.0).with_reserve_share(1.0))
        .with_reserve(Reserve::up("r", ["a"], 6.0));
    assert_eq!(from_value::<System>(short).unwrap(), built);
}

#[test]
fn damage_is_named() {
    for (pointer, value, words) in [
        ("/format_version", json!(2), "format version 2"),
        ("/scheduler/format_version", json!(0), "format version 0"),
        (
            "/scheduler/system/format_version",
            json!(2),
            "format version 2",
        ),
        (
            "/scheduler/system/fuels/0",
            json!({"name": "coal", "price": 1}),
            "unknown field `price`",
        ),
        (
            "/scheduler/system/units/0/efficiency",
            json!(40),
            "unit `coal`: `efficiency` is 40",
        ),
        (
            "/scheduler/params/tree/realised_steps",
            json!(0),
            "`realised_steps` is 0",
        ),
        ("/window_count", json!(4), "`window_count` is 4"),
        ("/schedule/axis/step_seconds", json!(900), "steps of 15 min"),
        ("/schedule/lines", json!([]), "`lines` has 0 values"),
        (
            "/schedule/units/0/name",
            json!("peat"),
            "the system has `coal`",
        ),
        (
            "/schedule/units/0/starts",
            json!([0]),
            "`starts` has 1 values",
        ),
        (
            "/schedule/units/0/online/2",
            json!(4),
            "`online` at index 2 is 4",
        ),
        ("/schedule/units/2/online/2", json!(0), "always online"),
        (
            "/schedule/storages/1/level_mwh/2",
            json!(61),
            "`battery`: `level_mwh` at index 2",
        ),
    ] {
        let mut file: Value = from_str(RUN).unwrap();
        *file.pointer_mut(pointer).unwrap() = value;
        let message = from_value::<Run>(file).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

fn pointers(value: &Value, path: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(fields) => fields
            .iter()
            .map(|(key, child)| (format!("{path}/{key}"), child))
            .collect(),
        Value::Array(items) => items
            .iter()
            .enumerate()
            .map(|(index, child)| (format!("{path}/{index}"), child))
            .collect(),
        _ => Vec::new(),
    };
    children
        .into_iter()
        .flat_map(|(path, child)| [pointers(child, &path), vec![path]].concat())
        .collect()
}

fn mutated<T: DeserializeOwned>(text: &str, place: Index, value: &Value) -> Option<T> {
    let mut file: Value = from_str(text).unwrap();
    let pointer = place.get(&pointers(&file, "")).clone();
    *file.pointer_mut(&pointer).unwrap() = value.clone();
    from_value(file).ok()
}

fn odd_values() -> impl Strategy<Value = Value> {
    let values = json!([
        null,
        "",
        "north",
        [],
        -1,
        0,
        1,
        2,
        0.5,
        1e-300,
        1e-9,
        1e6,
        1e12,
        1e308,
        u32::MAX,
        u64::MAX
    ]);
    select(values.as_array().unwrap().clone())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn a_mutated_file_is_refused_or_usable(place: Index, value in odd_values()) {
        let (actuals, forecasts) = (weather(0.0, 5, |_, value| value), daily_forecasts(0.0, 1));
        if let Some(system) = mutated::<System>(SYSTEM, place, &value) {
            let plan = myopic(2).fit(&system).unwrap().plan(&actuals, &forecasts, hour(0));
            prop_assert!(plan.map_or(true, |plan| plan.totals.costs.total_eur().is_finite()));
        }
        if let Some(mut run) = mutated::<Run>(RUN, place, &value) {
            let advanced = run.advance(&actuals, &forecasts, hour(5));
            prop_assert!(advanced.is_err() || run.time() == hour(5));
            prop_assert!(!run.totals().stored_mwh.is_nan());
        }
        if let Some(climatology) = mutated::<Climatology>(CLIMATOLOGY, place, &value) {
            let means = climatology.climatology("load", &[Period::new(hour(0), hour(9_000)).unwrap()]);
            prop_assert!(means.map_or(true, |means| means[0].is_finite()));
        }
    }
}
