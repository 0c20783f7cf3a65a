use std::f64::consts::TAU;

use prob_forecast::{AdditiveModel, AdditiveModelParams, Term};
use proptest::prelude::*;
use vre_core::{ConditionalModel, Features, PredictiveDistribution};

use crate::{assert_close, assert_refused, column, fan, fixture, level, numbers, seeded, table};

fn fit_reference(first: Term, smoothing: &[f64]) -> AdditiveModel {
    let reference = fixture("reference_additive");
    let cyclic = Term::cyclic(1, 24.0)
        .with_basis_count(12)
        .with_smoothing(smoothing[0]);
    let params =
        AdditiveModelParams::new([first, cyclic, Term::factor(2).with_smoothing(smoothing[1])]);
    params
        .fit(&table(&reference["rows"]), &numbers(&reference["outcomes"]))
        .unwrap()
}

/// Expected values: tests/reference/additive_model_pygam.py.
#[test]
fn fitted_values_agree_with_pygam() {
    let reference = fixture("reference_additive");
    for fit in reference["fits"].as_array().unwrap() {
        let smoothing = numbers(&fit["smoothing"]);
        let model = fit_reference(
            Term::smooth(0).with_smoothing(smoothing[0]),
            &smoothing[1..],
        );
        let means = model.predict_means(&table(&reference["cases"])).unwrap();
        assert_close(&means, &numbers(&fit["means"]), 1e-7);
        let expected = fit["degrees_of_freedom"].as_f64().unwrap();
        assert_close(&[model.degrees_of_freedom()], &[expected], 1e-6);
    }
}

/// The tolerance is half the last step of the search plus half a step of the reference's grid.
#[test]
fn gcv_chooses_the_smoothing_that_pygam_scores_best() {
    let expected = fixture("reference_additive")["first_smoothing_by_gcv"]
        .as_f64()
        .unwrap();
    let chosen = fit_reference(Term::smooth(0), &[0.6, 0.6])
        .smoothing()
        .next()
        .unwrap();
    assert_close(&[chosen.log10()], &[expected.log10()], 0.09);
}

#[test]
fn gcv_keeps_a_signal_and_smooths_noise_away() {
    // The noise is uniform from 0 to 1, and the second feature has no effect.
    let (features, fanned) = fan(2000, 1);
    let outcome = |(x, y): (&[f64], f64)| (TAU * x[0]).sin() + y / x[0];
    let outcomes: Vec<f64> = features.rows().zip(fanned).map(outcome).collect();
    let params = AdditiveModelParams::new([Term::cyclic(0, 1.0), Term::smooth(1)]);
    let model = params.fit(&features, &outcomes).unwrap();
    let effects = [0.25, 0.75, 1.25, -0.25].map(|x| model.effect(0, x).unwrap());
    assert_close(&effects, &[1.0, -1.0, 1.0, -1.0], 0.06);
    assert_close(
        &[model.intercept(), model.effect(1, 0.9).unwrap()],
        &[0.5, 0.0],
        0.04,
    );
    assert!(model.degrees_of_freedom() < 16.0);
    let forecast = model.predict(&[0.5, 0.5]).unwrap();
    assert_close(
        &[0.1, 0.9].map(|p| forecast.quantile(level(p))),
        &[0.1, 0.9],
        0.06,
    );
}

#[test]
fn a_line_is_not_penalised_and_continues_outside_the_data() {
    let params = AdditiveModelParams::new([Term::smooth(0).with_smoothing(1e3)]);
    let model = params
        .fit(&column(&[0.0, 1.0, 2.0, 5.0]), &[1.0, 3.0, 5.0, 11.0])
        .unwrap();
    assert_close(
        &model.predict_means(&column(&[-5.0, 3.0, 10.0])).unwrap(),
        &[-9.0, 7.0, 21.0],
        1e-6,
    );
}

#[test]
fn a_feature_that_was_constant_has_no_effect() {
    let model =
        AdditiveModelParams::new([Term::smooth(0)]).fit(&column(&[7.0; 3]), &[1.0, 2.0, 6.0]);
    assert_close(
        &[model.unwrap().predict_mean(&[-50.0]).unwrap()],
        &[3.0],
        1e-9,
    );
}

#[test]
fn bad_input_is_named() {
    let fit = |term| AdditiveModelParams::new([term]).fit(&column(&[1.0, 2.0]), &[1.0, 2.0]);
    assert_refused(fit(Term::smooth(1)), "column");
    assert_refused(fit(Term::smooth(0).with_basis_count(3)), "basis_count");
    assert_refused(
        fit(Term::smooth(0).with_basis_count(usize::MAX)),
        "basis_count",
    );
    assert_refused(fit(Term::smooth(0).with_smoothing(f64::NAN)), "smoothing");
    assert_refused(fit(Term::cyclic(0, 0.0)), "period");
    assert_refused(
        fit(Term::factor(0)).unwrap().predict(&[1.5]),
        "1.5 in feature column 0",
    );
    assert_refused(fit(Term::factor(0)).unwrap().effect(1, 1.0), "term");
    let (features, outcomes) = fan(1001, 2);
    assert_refused(
        AdditiveModelParams::new([Term::factor(0)]).fit(&features, &outcomes),
        "levels",
    );
    assert_refused(
        AdditiveModelParams::new([]).fit(&features, &outcomes),
        "terms",
    );
}

proptest! {
    #![proptest_config(seeded())]

    /// The intercept is not penalised, whatever the terms leave open.
    #[test]
    fn residuals_sum_to_zero(
        points in prop::collection::vec((0..5, -9..9), 1..12),
        smoothing in prop::option::of(prop_oneof![Just(0.0), Just(1e9)]),
    ) {
        let (x, y): (Vec<f64>, Vec<f64>) = points.iter().map(|p| (f64::from(p.0), f64::from(p.1))).unzip();
        let terms = [Term::smooth(0), Term::smooth(1), Term::cyclic(0, 4.0), Term::factor(1)];
        let terms = terms.map(|term| smoothing.into_iter().fold(term.with_basis_count(4), Term::with_smoothing));
        let features = Features::from_columns(&[&x, &x])?;
        let fitted = AdditiveModelParams::new(terms).fit(&features, &y)?.predict_means(&features)?;
        prop_assert!((fitted.iter().sum::<f64>() - y.iter().sum::<f64>()).abs() < 1e-6);
    }
}
