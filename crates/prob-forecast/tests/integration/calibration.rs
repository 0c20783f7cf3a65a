use prob_forecast::{
    CalibratedForestParams, CalibrationSet, QuantileForestParams, QuantileRegressionParams,
};
use vre_core::{ConditionalModel, Features, PredictiveDistribution, Probability};

use crate::{assert_close, assert_refused, fan, level};

/// Leaves of one row make the forest too narrow.
fn narrow() -> CalibratedForestParams {
    CalibratedForestParams::new()
        .with_forest(
            QuantileForestParams::new()
                .with_tree_count(40)
                .with_min_leaf_size(1),
        )
        .with_regression(QuantileRegressionParams::new().with_bounds(0.0, 1.0))
}

fn coverage(model: &impl ConditionalModel) -> f64 {
    let (features, outcomes) = fan(2000, 2);
    let forecasts = model.predict_all(&features).unwrap();
    let pairs = forecasts.iter().zip(&outcomes);
    let covered =
        pairs.filter(|(f, y)| (f.quantile(level(0.1))..=f.quantile(level(0.9))).contains(y));
    covered.count() as f64 / 2000.0
}

#[test]
fn calibration_repairs_a_narrow_forest() {
    let (features, outcomes) = fan(2000, 1);
    for set in [CalibrationSet::LastRows(0.5), CalibrationSet::OutOfBag] {
        let params = narrow().with_regressor_levels(&Probability::evenly_spaced(3));
        let model = params
            .with_calibration_set(set)
            .fit(&features, &outcomes)
            .unwrap();
        assert!(coverage(model.forest()) < 0.7);
        assert_close(&[coverage(&model)], &[0.8], 0.05);
    }
}

#[test]
fn the_forest_gets_the_early_rows_and_the_regression_the_late() {
    let (features, outcomes) = fan(200, 3);
    let forest = QuantileForestParams::new().with_tree_count(5);
    let params = CalibratedForestParams::new().with_forest(forest.clone());
    let (early, late) = (
        features.select_rows(0..100).unwrap(),
        features.select_rows(100..200).unwrap(),
    );
    let forest = forest.fit(&early, &outcomes[..100]).unwrap();
    let model = params.fit(&features, &outcomes).unwrap();
    assert_eq!(
        model,
        params.calibrate(forest, &late, &outcomes[100..]).unwrap()
    );
    assert_eq!(
        model.predict_all(&late).unwrap()[7],
        model.predict(late.row(7).unwrap()).unwrap()
    );
}

#[test]
fn nights_stay_a_point_mass_at_zero() {
    let (features, outcomes) = fan(600, 4);
    let light = |index: usize| (index % 2) as f64;
    let rows: Vec<_> = features
        .rows()
        .enumerate()
        .map(|(i, x)| [light(i) * (1.0 + x[0])])
        .collect();
    let outcomes: Vec<f64> = outcomes
        .iter()
        .enumerate()
        .map(|(i, y)| light(i) * y)
        .collect();
    let model = narrow()
        .fit(&Features::from_rows(&rows).unwrap(), &outcomes)
        .unwrap();
    assert_eq!(model.predict(&[0.0]).unwrap().values(), [0.0; 19]);
}

#[test]
fn each_step_needs_rows() {
    let (features, outcomes) = fan(10, 5);
    for (share, words) in [(0.0, "regression"), (1.0, "forest"), (f64::NAN, "share")] {
        let params = narrow().with_calibration_set(CalibrationSet::LastRows(share));
        assert_refused(params.fit(&features, &outcomes), words);
    }
}
