use std::sync::Mutex;

use prob_forecast::{ClimatologyParams, GridSearch, PerLeadParams, QuantileForestParams};
use vre_core::{ConditionalModel, Error, Features, FnModel, Sample};

use crate::{assert_close, assert_refused, column, fan};

#[test]
fn each_lead_time_gets_its_own_rows() {
    let (leads, outcomes) = (column(&[24.0, 0.0, 24.0, -0.0]), [1.0, 2.0, 3.0, 4.0]);
    let fit = |x: &Features, y: &[f64]| ClimatologyParams::new().fit(x, y);
    let model = PerLeadParams::new(0).fit(&leads, &outcomes, fit).unwrap();
    assert_eq!(model.leads(), [0.0, 24.0]);
    let forecasts = model.predict_all(&leads).unwrap();
    let values: Vec<&[f64]> = forecasts.iter().map(|forecast| forecast.values()).collect();
    assert_eq!(values, [[1.0, 3.0], [2.0, 4.0], [1.0, 3.0], [2.0, 4.0]]);
    assert_eq!(model.predict(&[24.0]).unwrap().values(), [1.0, 3.0]);

    assert_refused(
        model.predict(&[25.0]),
        "25 in feature column 0 did not occur",
    );
    assert_refused(
        PerLeadParams::new(1).fit(&leads, &outcomes, fit),
        "lead_column",
    );
    let no_trees = QuantileForestParams::new().with_tree_count(0);
    let failed = PerLeadParams::new(0).fit(&leads, &outcomes, |x, y| no_trees.fit(x, y));
    assert_refused(failed, "lead time 0: `tree_count`");
}

/// The rows that each fold is fitted on, out of six.
fn training_rows(search: GridSearch) -> Vec<Vec<f64>> {
    let (rows, seen) = ([0.0, 1.0, 2.0, 3.0, 4.0, 5.0], Mutex::new(Vec::new()));
    let fit = |(): &(), x: &Features, y: &[f64]| {
        assert_eq!(x.as_flat(), y);
        seen.lock().unwrap().push(y.to_vec());
        ClimatologyParams::new().fit(x, y)
    };
    search
        .with_fold_count(3)
        .run(&[()], &column(&rows), &rows, fit)
        .unwrap();
    seen.into_inner().unwrap()
}

#[test]
fn folds_are_blocks_in_time() {
    let plain = [
        [2.0, 3.0, 4.0, 5.0],
        [0.0, 1.0, 4.0, 5.0],
        [0.0, 1.0, 2.0, 3.0],
    ];
    assert_eq!(training_rows(GridSearch::new()), plain);
    let with_gap = [&[3.0, 4.0, 5.0][..], &[0.0, 5.0], &[0.0, 1.0, 2.0]];
    assert_eq!(training_rows(GridSearch::new().with_gap(1)), with_gap);
    let past_only = [&[0.0, 1.0][..], &[0.0, 1.0, 2.0, 3.0]];
    assert_eq!(
        training_rows(GridSearch::new().with_past_only(true)),
        past_only
    );
}

/// The CRPS of a point is its absolute error.
#[test]
fn the_score_is_the_mean_crps_of_the_rows_held_out() {
    let constant = |&guess: &f64, _: &Features, _: &[f64]| {
        Ok::<_, Error>(FnModel::new(1, move |_: &[f64]| Sample::point(guess)))
    };
    let (x, y, search) = (
        column(&[0.0; 3]),
        [1.0, 2.0, 6.0],
        GridSearch::new().with_fold_count(2),
    );
    let found = search.run(&[0.0, 2.0, 2.0, 6.0], &x, &y, constant).unwrap();
    assert_close(&found.mean_crps, &[3.0, 5.0 / 3.0, 5.0 / 3.0, 3.0], 1e-12);
    assert_eq!((found.best, found.best_index), (2.0, 1));

    assert_refused(search.run(&[], &x, &y, constant), "candidates");
    assert_refused(
        search.run(&[0.0, f64::NAN], &x, &y, constant),
        "candidate 1, fold 0",
    );
    assert_refused(
        GridSearch::new().run(&[0.0], &x, &y, constant),
        "at least 10",
    );
    assert_refused(
        search.with_gap(usize::MAX).run(&[0.0], &x, &y, constant),
        "gap",
    );
}

#[test]
fn the_search_avoids_overfitting_and_underfitting() {
    let (features, outcomes) = fan(600, 1);
    let forest = QuantileForestParams::new().with_tree_count(15);
    let candidates = [1, 30, 600].map(|size| forest.clone().with_min_leaf_size(size));
    let search = GridSearch::new().with_fold_count(4);
    let found = search
        .run(&candidates, &features, &outcomes, QuantileForestParams::fit)
        .unwrap();
    assert_eq!(found.best_index, 1);
}
