//! Stored formats open whole, and survive damage without a panic.

use rand::RngExt;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use vre_core::{Location, Probability, Seed, SeededRng, Step, TimeAxis};
use vre_sim::fluctuation::Fluctuations;
use vre_sim::load::LoadModel;
use vre_sim::pv::LinkeTurbidity;
use vre_sim::variability::RunSummary;
use vre_sim::wind::{PowerCurve, Smoothing};

use super::{fixture, hourly};

/// Replaces or removes one random part.
fn damage(value: &mut Value, rng: &mut SeededRng) {
    let odd = json!([
        0,
        1,
        -1,
        0.5,
        1e-320,
        1e59,
        -1e308,
        1e308,
        u64::MAX,
        1_u64 << 53,
        null,
        "",
        []
    ]);
    match value {
        Value::Object(fields) if rng.random_bool(0.95) => {
            let index = rng.random_range(0..fields.len());
            damage(fields.values_mut().nth(index).unwrap(), rng);
        }
        Value::Array(items) if !items.is_empty() => {
            let index = rng.random_range(0..items.len());
            if rng.random_bool(0.2) {
                items.remove(index);
            } else {
                damage(&mut items[index], rng);
            }
        }
        _ => *value = odd[rng.random_range(0..13)].clone(),
    }
}

/// Checks a format, and returns the value in its fixture. `use_it` gets every damaged value that loads.
fn check_format<T: Serialize + DeserializeOwned>(name: &str, use_it: impl Fn(T)) -> T {
    let stored = fixture(name);
    let load = serde_json::from_value::<T>;
    let whole = load(stored.clone()).unwrap();
    assert_eq!(serde_json::to_value(&whole).unwrap(), stored);

    let mut newer = stored.clone();
    newer["format_version"] = json!(2);
    assert!(load(newer).is_err_and(|error| error.to_string().contains("format version 2")));

    let mut rng = Seed::new(1).rng();
    for _ in 0..200 {
        let mut damaged = stored.clone();
        damage(&mut damaged, &mut rng);
        if let Ok(value) = load(damaged) {
            use_it(value);
        }
    }
    whole
}

#[test]
fn power_curve() {
    let curve = check_format("power_curve_v1", |curve: PowerCurve| {
        let farm = curve
            .with_wake_deficit(0.1)
            .unwrap()
            .smoothed(Smoothing::AREA);
        assert!((0.0..=1.0).contains(&farm.power_pu_at(9.0)));
    });
    assert_eq!(curve.power_pu_at(7.5), 0.5);
}

#[test]
fn smoothing() {
    let curve = PowerCurve::from_points(&[3.0, 12.0], &[0.0, 1.0]).unwrap();
    let smoothing = check_format("smoothing_v1", |smoothing: Smoothing| {
        assert!((0.0..=1.0).contains(&curve.smoothed(smoothing).power_pu_at(9.0)));
    });
    assert_eq!(
        smoothing,
        Smoothing::new(0.4, 0.08)
            .unwrap()
            .with_offset_ms(-0.5)
            .unwrap()
    );
}

#[test]
fn fluctuations() {
    let model = check_format("fluctuations_v1", |model: Fluctuations| {
        let fine = model.downscale(&hourly(vec![3.0, 9.0]), Step::FIVE_MINUTES, Seed::default());
        assert_eq!(fine.unwrap().missing_count(), 0);
    });
    assert_eq!((model.std_dev_ms(0.0), model.omitted_hours()), (0.2, 3));
}

#[test]
fn load_model() {
    let day = TimeAxis::year(2030, Step::HOUR).unwrap().slice(0..24);
    let model = check_format("load_model_v1", |model: LoadModel| {
        if let Ok(load) = model.simulate(day, Seed::default()) {
            assert_eq!(load.missing_count(), 0);
        }
    });
    assert_eq!((model.mean_mw(), model.noise()), (900.0, 0.05));
}

#[test]
fn run_summary() {
    let mut expected = RunSummary::with_ramp_lag(2).unwrap();
    expected.add_run(&[0.0, 0.0, 4.0, 4.0]).unwrap();
    let summary = check_format("run_summary_v1", |mut summary: RunSummary| {
        assert!(
            summary
                .values()
                .quantile(Probability::HALF)
                .unwrap()
                .is_finite()
        );
        summary.merge(&summary.clone()).unwrap();
        summary.add_run(&[-7.0, 0.0, 9.0]).unwrap();
        assert!(summary.ramps().statistics().is_some());
    });
    assert_eq!(summary, expected);
}

#[test]
fn embedded_values_are_checked_on_loading() {
    let place = json!({"latitude_deg": 60.0, "longitude_deg": 25.0, "elevation_m": 0.0});
    assert_eq!(json!(Location::new(60.0, 25.0).unwrap()), place);
    assert!(
        serde_json::from_str::<Location>(r#"{"latitude_deg": 95, "longitude_deg": 0}"#).is_err()
    );
    assert_eq!(
        json!(LinkeTurbidity::constant(3.0).unwrap()),
        json!(vec![3.0; 12])
    );
    assert!(serde_json::from_value::<LinkeTurbidity>(json!(vec![0.0; 12])).is_err());
}
