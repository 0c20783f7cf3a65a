use std::f64::consts::TAU;

use prob_forecast::{BiasCorrectionParams, EnsembleForecast, QuantileReduction};
use rand::RngExt;
use vre_core::{ConditionalModel, Seed, Timestamp};

use crate::{assert_close, assert_refused, level};

fn issued_at(hour: i64) -> Timestamp {
    Timestamp::from_second(3600 * hour).unwrap()
}

#[test]
fn the_bias_by_lead_and_hour_is_found() {
    let bias = |lead: f64, hour: f64| 1.0 + (lead / 200.0).powi(2) + (TAU * hour / 24.0).cos();
    let (mut forecasts, mut observed, mut rng) = (Vec::new(), Vec::new(), Seed::new(1).rng());
    for issue in (0..40).map(|run| 12 * run) {
        for lead in (0..=360).step_by(3) {
            let truth = rng.random_range(0.0..20.0);
            let centre =
                truth + bias(lead as f64, (issue + lead) as f64) + rng.random_range(-1.0..1.0);
            // The outlier moves the mean of the members, but not their median.
            let members = [centre - 1.0, centre + 30.0, centre];
            forecasts.push(EnsembleForecast::new(issued_at(issue), lead as f64, &members).unwrap());
            observed.push(truth);
        }
    }
    let correction = BiasCorrectionParams::new()
        .fit(&forecasts, &observed)
        .unwrap();
    for (lead, hour) in [(6.0, 6.0), (180.0, 12.0), (336.0, 0.0)] {
        assert_close(
            &[correction.bias(lead, hour).unwrap()],
            &[bias(lead, hour)],
            0.1,
        );
    }
    assert_eq!(
        correction.bias(1e4, 0.0).unwrap(),
        correction.bias(360.0, 0.0).unwrap()
    );
}

#[test]
fn forecasts_that_were_too_high_are_lowered_but_not_below_the_bound() {
    let forecast = |members: &[f64]| EnsembleForecast::new(issued_at(-1), 3.0, members).unwrap();
    let params = BiasCorrectionParams::new().with_lower_bound(0.0);
    let correction = params.fit(&[forecast(&[6.0, 8.0])], &[5.0]).unwrap();
    let new = forecast(&[9.0, 1.0]);
    assert_eq!(new.hour_of_day(), 2.0);
    assert_close(&correction.correct(&new).unwrap(), &[7.0, 0.0], 1e-9);
    assert_close(
        correction.predict(new.features()).unwrap().values(),
        &[0.0, 7.0],
        1e-9,
    );

    assert_refused(params.fit(&[], &[]), "empty");
    assert_refused(
        params.fit(&[new.clone(), forecast(&[1.0])], &[1.0, 1.0]),
        "members",
    );
    assert_refused(params.fit(&[new], &[f64::NAN]), "`observed` at index 0");
    assert_refused(
        EnsembleForecast::new(issued_at(0), -1.0, &[1.0]),
        "lead_hours",
    );
    assert_refused(
        EnsembleForecast::new(issued_at(0), 1.0, &[1.0, f64::NAN]),
        "index 1",
    );
}

/// Between members 0, 10 and 20, the quantile at level p is 20p.
#[test]
fn paths_follow_interpolated_quantiles() {
    let paths = QuantileReduction::new()
        .reduce(&[[20.0, 0.0, 10.0], [5.0; 3]])
        .unwrap();
    let values: Vec<f64> = paths.iter().flat_map(|path| path.values.clone()).collect();
    assert_close(&values, &[4.0, 5.0, 10.0, 5.0, 16.0, 5.0], 1e-12);
    assert_eq!(
        paths.iter().map(|path| path.weight).collect::<Vec<_>>(),
        [0.2, 0.6, 0.2]
    );
    let by_member = [[20.0, 5.0], [0.0, 5.0], [10.0, 5.0]];
    assert_eq!(
        QuantileReduction::new().reduce_members(&by_member).unwrap(),
        paths
    );

    let two =
        |weights: &[f64]| QuantileReduction::new().with_paths(&[level(0.0), level(1.0)], weights);
    assert_eq!(two(&[1.0, 3.0]).reduce(&[[1.0]]).unwrap()[1].weight, 0.75);
    assert_refused(two(&[1.0]).reduce(&[[1.0]]), "weights");
    assert_refused(
        two(&[1.0; 2]).reduce(&[[1.0], [f64::NAN]]),
        "step 1: `members` at index 0",
    );
    assert_refused(two(&[1.0; 2]).reduce_members(&[&[1.0][..], &[]]), "members");
}
