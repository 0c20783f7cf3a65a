//! Checks the fast code against the definitions, written out directly.

use rand::RngExt;
use vre_core::{ConditionalModel, Features, PredictiveDistribution, Sample, Seed};

use super::grow::{Grower, Limits, Presorted};
use super::tree::Node;
use super::{QuantileForest, QuantileForestParams};

/// Three features, of which the last has many ties.
fn data(row_count: usize, seed: u64) -> (Features, Vec<f64>) {
    let mut rng = Seed::new(seed).rng();
    let rows: Vec<[f64; 3]> = (0..row_count)
        .map(|_| {
            [
                rng.random(),
                rng.random(),
                f64::from(rng.random_range(0..4)),
            ]
        })
        .collect();
    let outcomes = rows
        .iter()
        .map(|x| x[0] * x[2] + x[1] + rng.random::<f64>());
    (Features::from_rows(&rows).unwrap(), outcomes.collect())
}

fn leaf(nodes: &[Node], case: &[f64]) -> usize {
    let mut index = 0;
    while let Node::Split {
        feature,
        threshold,
        left,
    } = nodes[index]
    {
        index = left as usize + usize::from(case[feature as usize] > threshold);
    }
    index
}

/// Meinshausen's weights, without the rows and trees that have to do with `left_out_block`.
fn weights(forest: &QuantileForest, case: &[f64], left_out_block: Option<usize>) -> Vec<f64> {
    let training = &forest.training;
    let mut weights = vec![0.0; training.features.row_count()];
    for tree in &forest.trees {
        if left_out_block.is_some_and(|block| tree.in_bag[block]) {
            continue;
        }
        let members: Vec<usize> = (0..weights.len())
            .filter(|row| Some(row / training.block_length) != left_out_block)
            .filter(|&row| {
                leaf(&tree.nodes, training.features.row(row).unwrap()) == leaf(&tree.nodes, case)
            })
            .collect();
        for &row in &members {
            weights[row] += 1.0 / members.len() as f64;
        }
    }
    weights
}

fn assert_weights(actual: &Sample, outcomes: &[f64], weights: &[f64]) {
    let expected = Sample::weighted(outcomes, weights).unwrap();
    assert_eq!(actual.values(), expected.values());
    for &y in outcomes {
        assert!((actual.cdf(y) - expected.cdf(y)).abs() < 1e-13);
    }
}

#[test]
fn predictions_have_meinshausens_weights() {
    let ((features, outcomes), (cases, _)) = (data(150, 1), data(77, 2));
    let params = QuantileForestParams::new()
        .with_tree_count(20)
        .with_min_leaf_size(4);
    let forest = params.fit(&features, &outcomes).unwrap();
    for (case, sample) in cases.rows().zip(forest.predict_all(&cases).unwrap()) {
        assert_weights(&sample, &outcomes, &weights(&forest, case, None));
        assert_eq!(sample, forest.predict(case).unwrap());
    }
}

#[test]
fn out_of_bag_weights_leave_out_the_own_block() {
    let (features, outcomes) = data(100, 3);
    for block_length in [1, 7] {
        let params = QuantileForestParams::new()
            .with_tree_count(40)
            .with_min_leaf_size(4);
        let forest = params
            .with_block_length(block_length)
            .fit(&features, &outcomes)
            .unwrap();
        for (row, sample) in forest.out_of_bag().unwrap().iter().enumerate() {
            let expected = weights(
                &forest,
                features.row(row).unwrap(),
                Some(row / block_length),
            );
            assert_weights(sample, &outcomes, &expected);
        }
    }
}

#[test]
fn every_split_has_the_least_squared_error_and_no_leaf_can_be_split() {
    const LEAST: usize = 3;
    let (features, outcomes) = data(120, 4);
    let mut rng = Seed::new(5).rng();
    let draws: Vec<u32> = outcomes.iter().map(|_| rng.random_range(0..4)).collect();
    let limits = Limits {
        features_per_split: 3,
        min_leaf_size: LEAST,
        max_depth: usize::MAX,
    };
    let nodes =
        Grower::new(&Presorted::new(&features, &outcomes), limits).grow(&draws, 1, &mut rng);

    let x = |row: usize, feature: usize| features.row(row).unwrap()[feature];
    let squared_error = |rows: &Vec<usize>| {
        let copies = |&row: &usize| vec![outcomes[row]; draws[row] as usize];
        let values: Vec<f64> = rows.iter().flat_map(copies).collect();
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        values.iter().map(|y| (y - mean).powi(2)).sum::<f64>()
    };
    let mut pending = vec![(
        0,
        (0..120).filter(|&row| draws[row] > 0).collect::<Vec<_>>(),
    )];
    while let Some((index, rows)) = pending.pop() {
        let divide = |feature, threshold| -> (Vec<usize>, Vec<usize>) {
            rows.iter().partition(|&&row| x(row, feature) <= threshold)
        };
        let least_error = (0..3)
            .flat_map(|feature| {
                rows.iter()
                    .map(move |&row| divide(feature, x(row, feature)))
            })
            .filter(|(left, right)| left.len().min(right.len()) >= LEAST)
            .map(|(left, right)| squared_error(&left) + squared_error(&right))
            .reduce(f64::min);
        let Node::Split {
            feature,
            threshold,
            left: child,
        } = nodes[index]
        else {
            assert_eq!(least_error, None);
            continue;
        };
        let (left, right) = divide(feature as usize, threshold);
        assert!(
            (squared_error(&left) + squared_error(&right) - least_error.unwrap()).abs() < 1e-10
        );
        pending.extend([(child as usize, left), (child as usize + 1, right)]);
    }
}
