use prob_forecast::{PersistenceParams, PointForestParams};
use vre_core::{ConditionalModel, Features, PredictiveDistribution, Seed};

use crate::{assert_close, assert_refused, column, fan};

#[test]
fn persistence_repeats_a_feature_and_can_add_its_errors() {
    // The errors are −2, −1, 0, 1 and 2, whose quartiles are −1 and 1.
    let (last, outcomes) = (column(&[5.0; 5]), [3.0, 4.0, 5.0, 6.0, 7.0]);
    let predict = |params: PersistenceParams| {
        params
            .fit(&last, &outcomes)
            .unwrap()
            .predict(&[0.5])
            .unwrap()
    };
    let params = PersistenceParams::new(0);
    assert_eq!(predict(params.clone()).values(), [0.5]);
    let dressed = params.with_error_members(2);
    assert_eq!(predict(dressed.clone()).values(), [-0.5, 1.5]);
    assert_eq!(
        predict(dressed.clone().with_bounds(0.0, 1.0)).values(),
        [0.0, 1.0]
    );

    assert_refused(PersistenceParams::new(1).fit(&last, &outcomes), "column");
    assert_refused(
        dressed.with_error_members(usize::MAX).fit(&last, &outcomes),
        "member_count",
    );
}

#[test]
fn the_point_forest_finds_the_conditional_mean() {
    let (features, outcomes) = fan(1000, 1);
    let params = PointForestParams::new()
        .with_tree_count(10)
        .with_min_leaf_size(60);
    let model = params
        .with_seed(Seed::new(u64::MAX))
        .fit(&features, &outcomes)
        .unwrap();
    let cases = Features::from_rows(&[[0.2, 0.5], [0.8, 0.5]]).unwrap();
    let means = model.predict_means(&cases).unwrap();
    assert_close(&means, &[0.1, 0.4], 0.06);
    assert_eq!(model.predict(&[0.8, 0.5]).unwrap().mean(), means[1]);
}

#[test]
fn the_point_forest_copes_with_little_and_constant_data() {
    for (rows, leaf) in [(1, 1), (2, usize::MAX), (40, 1)] {
        let params = PointForestParams::new().with_min_leaf_size(leaf);
        let model = params
            .fit(&column(&vec![1.0; rows]), &vec![3.0; rows])
            .unwrap();
        assert_eq!(model.predict(&[0.0]).unwrap().values(), [3.0]);
        assert_eq!(model.predict_all(&column(&[])).unwrap(), []);
    }
}
