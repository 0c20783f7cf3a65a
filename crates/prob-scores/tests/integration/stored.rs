//! The stored formats of the accumulators.

use prob_scores::*;
use rand::RngExt;
use serde_json::{Value, from_str, from_value, json, to_string};
use vre_core::Seed;

use crate::support::level;

const DECOMPOSER: &str = include_str!("../fixtures/crps_decomposer_v1.json");
const HISTOGRAM: &str = include_str!("../fixtures/calibration_histogram_v1.json");

#[test]
fn version_1_opens_whole_and_is_written_unchanged() {
    let mut decomposer = CrpsDecomposer::new(2).unwrap();
    decomposer
        .push_batch(&[0.0, 2.0].repeat(4), &[-1.0, 1.0, 2.0, 5.0])
        .unwrap();
    assert_eq!(from_str::<CrpsDecomposer>(DECOMPOSER).unwrap(), decomposer);
    assert_eq!(to_string(&decomposer).unwrap(), DECOMPOSER.trim());

    let histogram = rank_histogram(&[0.0; 6], 3, &[0.0, 1.0]).unwrap();
    assert_eq!(
        from_str::<CalibrationHistogram>(HISTOGRAM).unwrap(),
        histogram
    );
    assert_eq!(to_string(&histogram).unwrap(), HISTOGRAM.trim());
}

#[test]
fn a_later_version_is_refused_by_name() {
    let later = |text: &str| text.replace("\"format_version\":1", "\"format_version\":2");
    assert!(
        from_str::<CrpsDecomposer>(&later(DECOMPOSER))
            .unwrap_err()
            .to_string()
            .contains("format version 2")
    );
    assert!(
        from_str::<CalibrationHistogram>(&later(HISTOGRAM))
            .unwrap_err()
            .to_string()
            .contains("format version 2")
    );
}

/// The fixture with one field, or one element of a field, replaced.
fn mutated(fixture: &str, seed: u64) -> Value {
    let mut rng = Seed::new(seed).rng();
    let odd = json!([
        0,
        1,
        3,
        -1,
        0.3,
        1e308,
        5e-324,
        u64::MAX,
        null,
        "x",
        [],
        [0.0],
        [0.0, 1.0]
    ]);
    let odd = odd.as_array().unwrap();
    let mut stored: Value = from_str(fixture).unwrap();
    let fields = stored.as_object_mut().unwrap();
    let chosen = rng.random_range(0..fields.len());
    let mut target = fields.values_mut().nth(chosen).unwrap();
    if let Some(len) = target.as_array().map(Vec::len).filter(|_| rng.random()) {
        target = &mut target[rng.random_range(0..len)];
    }
    *target = odd[rng.random_range(0..odd.len())].clone();
    stored
}

#[test]
fn whatever_loads_can_be_used() {
    let mut loaded = [0; 2];
    for seed in 0..2000 {
        if let Ok(mut decomposer) = from_value::<CrpsDecomposer>(mutated(DECOMPOSER, seed)) {
            loaded[0] += 1;
            decomposer.merge(&decomposer.clone()).unwrap();
            decomposer
                .push(&vec![1.0; decomposer.member_count()], 0.0)
                .unwrap();
            assert!(
                decomposer
                    .decomposition()
                    .map_or(true, |parts| parts.reliability >= 0.0)
            );
        }
        if let Ok(mut histogram) = from_value::<CalibrationHistogram>(mutated(HISTOGRAM, seed)) {
            loaded[1] += 1;
            histogram.merge(&histogram.clone()).unwrap();
            histogram
                .push_ensemble(&vec![1.0; histogram.counts().len() - 1], 1.0)
                .unwrap();
            assert!(histogram.reliability_index().unwrap() <= 2.0);
            histogram.consistency_bands(level(0.9)).unwrap();
            histogram.reliability_diagram(level(0.9)).unwrap();
        }
    }
    assert!(
        loaded.iter().all(|count| (1..1000).contains(count)),
        "{loaded:?}"
    );
}
