use std::sync::Mutex;

use prob_forecast::{QuantileForestParams, Sampling};
use proptest::prelude::*;
use vre_core::{ConditionalModel, Features, PredictiveDistribution, Probability, Seed};

use crate::{
    assert_close, assert_refused, column, fan, fixture, level, numbers, seeded, table, with_threads,
};

fn single_tree() -> QuantileForestParams {
    QuantileForestParams::new()
        .with_tree_count(1)
        .with_min_leaf_size(1)
        .with_sampling(Sampling::WithoutReplacement)
}

#[test]
fn tied_features_share_a_leaf() {
    let forest = single_tree()
        .fit(&column(&[1.0; 3]), &[2.0, 4.0, 9.0])
        .unwrap();
    assert_eq!(
        forest.predict(&[1.0]).unwrap().quantile(Probability::HALF),
        4.0
    );
}

/// Expected values: tests/reference/regression_tree_sklearn.py.
#[test]
fn a_tree_agrees_with_scikit_learn() {
    let reference = fixture("reference_tree");
    let params = single_tree()
        .with_min_leaf_size(8)
        .with_max_depth(5)
        .with_features_per_split(3);
    let forest = params
        .fit(&table(&reference["rows"]), &numbers(&reference["outcomes"]))
        .unwrap();
    let means = forest.predict_means(&table(&reference["cases"])).unwrap();
    assert_close(&means, &numbers(&reference["means"]), 1e-12);
}

#[test]
fn quantiles_approach_the_true_ones() {
    let (features, outcomes) = fan(4000, 1);
    let params = QuantileForestParams::new()
        .with_tree_count(50)
        .with_min_leaf_size(150);
    let forest = params.fit(&features, &outcomes).unwrap();
    let cases = Features::from_rows(&[[0.2, 0.5], [0.8, 0.5]]).unwrap();
    let sets = forest
        .predict_quantiles(&cases, &Probability::evenly_spaced(3))
        .unwrap();
    assert_close(sets[0].values(), &[0.05, 0.1, 0.15], 0.03);
    assert_close(sets[1].values(), &[0.2, 0.4, 0.6], 0.06);
}

#[test]
fn out_of_bag_intervals_cover_as_they_should() {
    let (features, outcomes) = fan(2000, 2);
    let forest = QuantileForestParams::new()
        .with_tree_count(60)
        .fit(&features, &outcomes)
        .unwrap();
    let sets = forest
        .out_of_bag_quantiles(&[level(0.1), level(0.9)])
        .unwrap();
    let pairs = sets.iter().zip(&outcomes);
    let covered = pairs.filter(|(set, y)| (set.values()[0]..=set.values()[1]).contains(y));
    assert_close(&[covered.count() as f64 / 2000.0], &[0.8], 0.04);
}

#[test]
fn a_constant_feature_does_not_use_up_a_draw() {
    let features = Features::from_columns(&[[5.0; 4], [1.0, 2.0, 3.0, 4.0]]).unwrap();
    let params = single_tree().with_tree_count(20).with_features_per_split(1);
    let forest = params.fit(&features, &[1.0, 2.0, 3.0, 4.0]).unwrap();
    assert_eq!(
        forest.predict_means(&features).unwrap(),
        [1.0, 2.0, 3.0, 4.0]
    );
}

#[test]
fn neighbouring_and_extreme_numbers_are_told_apart() {
    let x = [
        -f64::MAX,
        1.0_f64.next_down(),
        1.0,
        1.0_f64.next_up(),
        f64::MAX,
    ];
    let y = [-1e308, 1e308, 0.0, 5e307, -5e307];
    let forest = single_tree().fit(&column(&x), &y).unwrap();
    assert_eq!(forest.predict_means(&column(&x)).unwrap(), y);
}

#[test]
fn the_seed_alone_fixes_the_forest() {
    let (features, outcomes) = fan(300, 3);
    let run = |threads, seed| {
        let params = QuantileForestParams::new()
            .with_tree_count(40)
            .with_features_per_split(1);
        let params = params.with_seed(Seed::new(seed));
        with_threads(threads, || {
            params.fit(&features, &outcomes)?.out_of_bag_means()
        })
        .unwrap()
    };
    assert_eq!(run(1, 7), run(3, 7));
    assert_ne!(run(1, 7), run(1, 8));
}

#[test]
fn progress_counts_the_trees() {
    let ((features, outcomes), seen) = (fan(50, 4), Mutex::new(Vec::new()));
    let report = |p: vre_core::Progress| seen.lock().unwrap().push((p.done, p.total));
    single_tree()
        .with_tree_count(3)
        .fit_with_progress(&features, &outcomes, report)
        .unwrap();
    let mut seen = seen.into_inner().unwrap();
    seen.sort_unstable();
    assert_eq!(seen, [(1, 3), (2, 3), (3, 3)]);
}

#[test]
fn bad_input_is_named() {
    let (x, y) = (column(&[1.0, 2.0]), [1.0, 2.0]);
    assert_refused(
        single_tree().fit(&x, &[1.0, f64::NAN]),
        "`outcomes` at index 1",
    );
    assert_refused(single_tree().fit(&x, &[1.0]), "1 values where 2");
    assert_refused(single_tree().fit(&column(&[]), &[]), "empty");
    for (params, words) in [
        (single_tree().with_tree_count(0), "tree_count"),
        (single_tree().with_tree_count(usize::MAX), "tree_count"),
        (single_tree().with_min_leaf_size(0), "min_leaf_size"),
        (
            single_tree().with_features_per_split(2),
            "features_per_split",
        ),
        (
            single_tree().with_sample_fraction(f64::NAN),
            "sample_fraction",
        ),
        (single_tree().with_sample_fraction(1.5), "sample_fraction"),
        (single_tree().with_block_length(0), "block_length"),
    ] {
        assert_refused(params.fit(&x, &y), words);
    }
    let forest = single_tree().fit(&x, &y).unwrap();
    assert_refused(forest.predict(&[f64::NAN]), "features");
    assert_refused(forest.predict_all(&fan(2, 0).0), "features");
    assert_refused(
        forest.predict_quantiles(&x, &[level(0.9), level(0.1)]),
        "levels",
    );
    assert_refused(forest.out_of_bag(), "every tree was grown on row 0");
    assert_eq!(forest.predict_all(&column(&[])).unwrap(), []);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_settings_predict_training_outcomes(
        rows in prop::collection::vec((0..4, 0..3, 0..5), 1..40),
        leaf in prop_oneof![1..5_usize, Just(usize::MAX)],
        block in prop_oneof![1..5_usize, Just(usize::MAX)],
        depth in 0..6_usize,
        fraction in 0.01..1.0,
    ) {
        let x: Vec<[f64; 2]> = rows.iter().map(|r| [f64::from(r.0), f64::from(r.1)]).collect();
        let y: Vec<f64> = rows.iter().map(|r| f64::from(r.2)).collect();
        let params = QuantileForestParams::new()
            .with_tree_count(3)
            .with_min_leaf_size(leaf)
            .with_block_length(block)
            .with_max_depth(depth)
            .with_sample_fraction(fraction);
        let forest = params.fit(&Features::from_rows(&x)?, &y)?;
        prop_assert!(forest.predict(&[1.5, -9.0])?.values().iter().all(|value| y.contains(value)));
    }
}
