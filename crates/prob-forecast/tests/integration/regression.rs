use prob_forecast::{QuantileRegression, QuantileRegressionParams};
use proptest::prelude::*;
use vre_core::{ConditionalModel, Features, PredictiveDistribution};

use crate::{assert_close, assert_refused, column, fan, fixture, level, numbers, seeded, table};

fn at_levels(levels: &[f64]) -> QuantileRegressionParams {
    QuantileRegressionParams::new()
        .with_levels(&levels.iter().map(|&p| level(p)).collect::<Vec<_>>())
}

fn loss(beta: &[f64], features: &Features, outcomes: &[f64], tau: f64) -> f64 {
    let row_loss = |(row, &y): (&[f64], &f64)| {
        let fit = beta[0] + row.iter().zip(&beta[1..]).map(|(x, b)| x * b).sum::<f64>();
        prob_scores::quantile_score(fit, y, level(tau)).unwrap()
    };
    features.rows().zip(outcomes).map(row_loss).sum()
}

/// The lines are 4x at level 0.1 and 10 − 4x at level 0.9.
fn crossing(params: QuantileRegressionParams) -> QuantileRegression {
    let x = column(&[0.0, 0.0, 0.0, 1.0, 1.0, 1.0]);
    params.fit(&x, &[0.0, 5.0, 10.0, 4.0, 5.0, 6.0]).unwrap()
}

#[test]
fn crossing_lines_give_sorted_quantiles() {
    let model = crossing(at_levels(&[0.1, 0.9]));
    assert_close(
        &model.coefficients().collect::<Vec<_>>().concat(),
        &[0.0, 4.0, 10.0, -4.0],
        1e-13,
    );
    assert_close(model.predict(&[2.0]).unwrap().values(), &[2.0, 8.0], 1e-13);
}

#[test]
fn quantiles_respect_the_bounds() {
    let model = crossing(at_levels(&[0.1, 0.9]).with_bounds(0.0, 9.0));
    assert_eq!(model.predict(&[3.0]).unwrap().values(), [0.0, 9.0]);
    assert_eq!(model.predict(&[0.0]).unwrap().cdf(0.0), 0.1);
    assert_eq!(model.predict(&[1.0]).unwrap().quantile(level(1.0)), 9.0);
}

/// Expected values: tests/reference/quantile_regression_lp.py.
#[test]
fn the_loss_is_that_of_the_simplex_method() {
    for case in fixture("reference_regression").as_array().unwrap() {
        let (features, outcomes) = (table(&case["rows"]), numbers(&case["outcomes"]));
        let levels = numbers(&case["levels"]);
        let model = at_levels(&levels).fit(&features, &outcomes).unwrap();
        for ((beta, tau), least) in model
            .coefficients()
            .zip(levels)
            .zip(numbers(&case["losses"]))
        {
            let excess = loss(beta, &features, &outcomes, tau) - least;
            assert!(
                excess.abs() < 1e-10 * (1.0 + least),
                "{} at {tau}: {excess}",
                case["name"]
            );
        }
    }
}

#[test]
fn exact_and_constant_outcomes_are_ordinary() {
    let x = column(&[1.0, 2.0, 3.0, 4.0]);
    for (y, at_5) in [
        ([3.0, 5.0, 7.0, 9.0], 11.0),
        ([0.0; 4], 0.0),
        ([2.0; 4], 2.0),
    ] {
        let model = QuantileRegressionParams::new().fit(&x, &y).unwrap();
        assert_close(model.predict(&[5.0]).unwrap().values(), &[at_5; 19], 1e-12);
    }
}

#[test]
fn the_answer_does_not_depend_on_units() {
    let (features, outcomes) = fan(200, 1);
    let params = at_levels(&[1e-6, 0.3, 0.999]);
    let expected = params
        .fit(&features, &outcomes)
        .unwrap()
        .predict(&[0.5, 0.5])
        .unwrap();
    let convert = |row: &[f64]| [1.7e9 + 1e5 * row[0], 1e-100 * row[1]];
    let rows: Vec<_> = features.rows().map(convert).collect();
    let huge: Vec<f64> = outcomes.iter().map(|y| y * 1e200).collect();
    let model = params
        .fit(&Features::from_rows(&rows).unwrap(), &huge)
        .unwrap();
    let actual = model.predict(&convert(&[0.5, 0.5])).unwrap();
    let actual: Vec<f64> = actual.values().iter().map(|y| y / 1e200).collect();
    assert_close(&actual, expected.values(), 1e-8);
}

#[test]
fn bad_input_is_named() {
    let (x, y) = (column(&[1.0, 2.0]), [1.0, 9.0]);
    assert_refused(at_levels(&[]).fit(&x, &y), "`levels` is empty");
    assert_refused(at_levels(&[0.5, 1.0]).fit(&x, &y), "`levels` at index 1");
    assert_refused(at_levels(&[0.5, 0.5]).fit(&x, &y), "must rise");
    assert_refused(at_levels(&[0.5]).with_bounds(1.0, 0.0).fit(&x, &y), "upper");
    assert_refused(
        at_levels(&[0.5]).fit(&x, &[f64::INFINITY, 0.0]),
        "`outcomes` at index 0",
    );
    assert_refused(
        at_levels(&[0.5]).fit(&x, &y).unwrap().predict(&[f64::MAX]),
        "inf",
    );
}

proptest! {
    #![proptest_config(seeded())]

    /// Some optimal line passes through two of the points, or is level through one.
    #[test]
    fn no_line_through_two_points_is_better(
        points in prop::collection::vec((-3..4, -5..6), 1..25),
        twentieths in 1..20,
    ) {
        let tau = f64::from(twentieths) / 20.0;
        let (x, y): (Vec<f64>, Vec<f64>) = points.iter().map(|p| (f64::from(p.0), f64::from(p.1))).unzip();
        let features = column(&x);
        let mut least = f64::INFINITY;
        for i in 0..x.len() {
            for j in 0..=i {
                let slope = if x[i] == x[j] { 0.0 } else { (y[i] - y[j]) / (x[i] - x[j]) };
                least = least.min(loss(&[y[i] - slope * x[i], slope], &features, &y, tau));
            }
        }
        let model = at_levels(&[tau]).fit(&features, &y)?;
        let found = loss(model.coefficients().next().unwrap(), &features, &y, tau);
        prop_assert!((found - least).abs() < 1e-10, "{found}, expected {least}");
    }
}
