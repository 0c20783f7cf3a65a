use std::cell::RefCell;

use rand::RngExt;
use reserve_sizing::{
    Backtest, Convolved, Day, Direction, Error, Method, Online, Outcome, Source, StaticRule,
};
use vre_core::statrs::distribution::{Normal, Uniform};
use vre_core::{
    Cases, ConditionalModel, Features, FnModel, Moments, OnlineModel, Seed, Series, Step,
    Timestamp, stats,
};

use crate::support::{assert_near, day, hourly, normal, reliability};

fn noise(days: usize, mean: f64, sigma: f64, seed: u64) -> Vec<f64> {
    let mut rng = Seed::new(seed).rng();
    (0..24 * days)
        .map(|_| mean + sigma * rng.sample::<f64, _>(rand_distr::StandardNormal))
        .collect()
}

/// Wind of 1,000 MW and load of 500 MW with these per-unit errors, and their imbalance.
fn system(wind_pu: &[f64], load_pu: &[f64]) -> (Vec<Source>, Series) {
    let constant = |value: f64| hourly(vec![value; wind_pu.len()]);
    let sources = vec![
        Source::generation(
            "wind",
            hourly(wind_pu),
            constant(1_000.0),
            vec![constant(0.0)],
        )
        .unwrap(),
        Source::load(
            "load",
            hourly(load_pu),
            constant(500.0),
            vec![constant(0.0)],
        )
        .unwrap(),
    ];
    (
        sources,
        hourly(wind_pu)
            .zip_with(&hourly(load_pu), |wind, load| 1_000.0 * wind - 500.0 * load)
            .unwrap(),
    )
}

fn fit_normal(_: &Source, past: &Cases) -> vre_core::Result<impl ConditionalModel + Sync + use<>> {
    let fitted = normal(
        stats::mean(past.outcomes())?,
        stats::std_dev(past.outcomes())?,
    );
    Ok(FnModel::new(1, move |_: &[f64]| Ok(fitted)))
}

/// A normal distribution with the moments of all outcomes so far. With three
/// features, of outcomes standardised by them.
struct Running(Moments, usize);

impl Running {
    fn new(feature_count: usize) -> Self {
        Self(Moments::new(), feature_count)
    }
}

fn centre_and_spread(row: &[f64]) -> (f64, f64) {
    if let [centre, spread, _] = *row {
        (centre, spread)
    } else {
        (0.0, 1.0)
    }
}

impl ConditionalModel for Running {
    type Distribution = Normal;

    fn feature_count(&self) -> usize {
        self.1
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<Normal> {
        let (centre, spread) = centre_and_spread(features);
        Ok(normal(
            centre + spread * self.0.mean().unwrap_or(0.0),
            spread * self.0.std_dev().unwrap_or(1.0),
        ))
    }
}

impl OnlineModel for Running {
    fn observe(
        &mut self,
        _: &[Timestamp],
        features: &Features,
        outcomes: &[f64],
    ) -> vre_core::Result<()> {
        let standardised = features.rows().map(centre_and_spread).zip(outcomes);
        standardised
            .into_iter()
            .try_for_each(|((centre, spread), outcome)| self.0.push((outcome - centre) / spread))
    }
}

fn online(sources: Vec<Source>) -> Online<Running, Running> {
    Online::new(
        sources
            .into_iter()
            .map(|source| (source, Running::new(1)))
            .collect(),
        Running::new(3),
    )
}

fn run_all(backtest: &Backtest, wind_pu: &[f64], load_pu: &[f64]) -> [Outcome; 3] {
    let (sources, imbalance) = system(wind_pu, load_pu);
    [
        backtest.run(StaticRule::new(), &imbalance).unwrap(),
        backtest
            .run(
                Convolved::new(sources.clone(), fit_normal).with_refit_days(1),
                &imbalance,
            )
            .unwrap(),
        backtest.run(online(sources), &imbalance).unwrap(),
    ]
}

#[test]
fn an_outcome_first_matters_two_days_later() {
    let (wind, load) = (noise(14, 0.0, 0.1, 1), noise(14, 0.0, 0.1, 2));
    let backtest = Backtest::new(day(6), day(14));
    let honest = run_all(&backtest, &wind, &load);
    for changed_day in [5, 9] {
        let mut changed = wind.clone();
        changed[24 * changed_day..]
            .iter_mut()
            .for_each(|error| *error -= 1.0);
        for (honest, changed) in honest.iter().zip(run_all(&backtest, &changed, &load)) {
            let pairs = honest
                .need_mw(Direction::Up)
                .iter()
                .zip(changed.need_mw(Direction::Up).iter());
            let first_difference = pairs.into_iter().find(|(a, b)| a != b).unwrap().0.0;
            assert_eq!(first_difference, day(changed_day as i64 + 2));
        }
    }
}

#[test]
fn all_methods_find_the_need_of_known_errors() {
    // The imbalance is N(20 − 50, 30² + 40²), and 2.17009 × 50 = 108.5.
    let backtest = Backtest::new(day(395), day(400));
    for outcome in run_all(
        &backtest,
        &noise(400, 0.02, 0.03, 3),
        &noise(400, 0.1, 0.08, 4),
    ) {
        let summary = outcome.summary().unwrap();
        assert_near(summary.up.mean_need_mw, 138.5, 4.0);
        assert_near(summary.down.mean_need_mw, 78.5, 4.0);
    }
}

#[test]
fn only_the_online_method_learns_that_errors_cancel() {
    // The load's error is 0.8 of the wind's in MW, which leaves σ = 20 and not √(100² + 80²).
    let wind = noise(100, 0.0, 0.1, 5);
    let load: Vec<f64> = wind.iter().map(|error| 1.6 * error).collect();
    let [_, convolved, online] = run_all(&Backtest::new(day(99), day(100)), &wind, &load);
    assert_near(
        convolved.summary().unwrap().up.mean_need_mw,
        2.17 * 128.1,
        15.0,
    );
    assert_near(online.summary().unwrap().up.mean_need_mw, 2.17 * 20.0, 3.0);
}

/// Always U(−125, 125), which at 80 % gives 100 MW each way.
struct Fixed;

impl Method for Fixed {
    type Distribution = Uniform;

    fn predict(&mut self, day: &Day<'_>) -> reserve_sizing::Result<Vec<Option<Uniform>>> {
        Ok(day
            .periods()
            .map(|period| (period != 53).then(|| Uniform::new(-125.0, 125.0).unwrap()))
            .collect())
    }
}

#[test]
fn a_summary_worked_by_hand() {
    let imbalance = hourly(
        [
            vec![0.0; 48],
            vec![-130.0, 60.0, -20.0, 110.0, 150.0, 0.0, f64::NAN],
        ]
        .concat(),
    );
    let outcome = Backtest::new(day(2), day(9))
        .with_reliability(reliability(0.8))
        .run(Fixed, &imbalance)
        .unwrap();
    let summary = outcome.summary().unwrap();
    assert_eq!((summary.count, summary.omitted_count), (5, 2));
    let (margin, up, down) = (
        summary.margin.unwrap(),
        summary.up.exceedance.unwrap(),
        summary.down.exceedance.unwrap(),
    );
    let pairs = [
        (summary.coverage, 0.4),
        (summary.up.coverage, 0.8),
        (summary.down.coverage, 0.6),
        (summary.up.mean_need_mw, 100.0),
        (margin.p10_mw, 44.0),
        (margin.mean_mw, 60.0),
        (up.mean_mw, 30.0),
        (down.p90_mw, 46.0),
        (down.max_mw, 50.0),
        // Each period costs 0.1 × 200 plus its exceedance, shared by two bounds.
        (summary.pinball_mw, (20.0 + 90.0 / 5.0) / 2.0),
    ];
    pairs
        .into_iter()
        .for_each(|(actual, expected)| assert_near(actual, expected, 1e-6));
    // The CRPS of U(−a, a) at y inside it is a/6 + y²/2a.
    assert_near(
        outcome.crps_mw().values()[1],
        125.0 / 6.0 + 3_600.0 / 250.0,
        0.01,
    );
    assert!(matches!(
        outcome.window(day(5), day(6)).summary(),
        Err(Error::NothingToScore { .. })
    ));
}

#[test]
fn the_crps_is_close_to_the_closed_form() {
    struct Gaussian;
    impl Method for Gaussian {
        type Distribution = Normal;

        fn predict(&mut self, day: &Day<'_>) -> reserve_sizing::Result<Vec<Option<Normal>>> {
            Ok(vec![Some(normal(0.0, 100.0)); day.periods().len()])
        }
    }
    let imbalance = noise(12, 0.0, 130.0, 6);
    let closed_form = |y: &f64| {
        let z = y / 100.0;
        100.0
            * (z * (2.0 * vre_core::normal::cdf(z) - 1.0) + 2.0 * vre_core::normal::pdf(z)
                - 1.0 / std::f64::consts::PI.sqrt())
    };
    let exact = imbalance[48..].iter().map(closed_form).sum::<f64>() / 240.0;
    let summary = Backtest::new(day(2), day(12))
        .run(Gaussian, &hourly(imbalance))
        .unwrap()
        .summary()
        .unwrap();
    assert_near(summary.crps_mw, exact, 1e-3 * exact);
}

#[test]
fn the_static_rule_forgets_what_is_older_than_its_window() {
    let daily = [-900.0, -30.0, 10.0, 20.0, f64::NAN, f64::NAN, 0.0, 0.0];
    let imbalance = Series::starting_at(day(0), Step::DAY, daily.to_vec()).unwrap();
    let outcome = Backtest::new(day(3), day(8))
        .run(StaticRule::new().with_window_days(2), &imbalance)
        .unwrap();
    assert_eq!(
        outcome.need_mw(Direction::Up).values(),
        [900.0, 30.0, 0.0, 0.0, 0.0]
    );
    assert_eq!(
        outcome.need_mw(Direction::Down).values(),
        [0.0, 10.0, 20.0, 20.0, 20.0]
    );
}

#[test]
fn models_are_fitted_again_each_new_year_and_while_the_history_doubles() {
    let (sources, imbalance) = system(&noise(368, 0.0, 0.1, 7), &noise(368, 0.0, 0.1, 8));
    let fitted = RefCell::new(Vec::new());
    let method = Convolved::new(sources[..1].to_vec(), |source: &Source, past: &Cases| {
        fitted.borrow_mut().push(past.outcomes().len() / 24);
        fit_normal(source, past)
    });
    Backtest::new(day(364), day(368))
        .run(method, &imbalance)
        .unwrap();
    // 2024 has 366 days.
    assert_eq!(fitted.take(), [363, 365]);
    let method = Convolved::new(sources[..1].to_vec(), |source: &Source, past: &Cases| {
        fitted.borrow_mut().push(past.outcomes().len() / 24);
        fit_normal(source, past)
    });
    Backtest::new(day(2), day(12))
        .run(method, &imbalance)
        .unwrap();
    assert_eq!(fitted.take(), [1, 2, 4, 8]);
}

#[test]
fn a_missing_feature_leaves_a_gap_and_an_absent_source_adds_nothing() {
    let (mut feature, mut capacity) = (vec![0.0; 96], vec![1_000.0; 96]);
    (feature[80], feature[81], capacity[81]) = (f64::NAN, f64::NAN, 0.0);
    let errors = hourly(noise(4, 0.0, 0.1, 9));
    let sources = vec![
        Source::generation(
            "wind",
            errors.clone(),
            hourly(capacity),
            vec![hourly(feature)],
        )
        .unwrap(),
    ];
    let outcome = Backtest::new(day(3), day(4))
        .run(Convolved::new(sources, fit_normal), &errors)
        .unwrap();
    let up = outcome.need_mw(Direction::Up).values();
    assert!(up[7] > 100.0 && up[8].is_nan() && up[9] < 1e-6, "{up:?}");
    let fixed = Backtest::new(day(3), day(4))
        .run(StaticRule::new(), &errors)
        .unwrap();
    assert_eq!(
        fixed
            .scored_with(&outcome)
            .unwrap()
            .summary()
            .unwrap()
            .count,
        23
    );
}

#[test]
fn a_backtest_that_cannot_run_says_why() {
    let (sources, imbalance) = system(&noise(5, 0.0, 0.1, 1), &noise(5, 0.0, 0.1, 2));
    let run = |backtest: Backtest| backtest.run(StaticRule::new(), &imbalance).unwrap_err();
    assert!(matches!(
        run(Backtest::new(day(1), day(5))),
        Error::NoHistory { .. }
    ));
    assert!(
        run(Backtest::new(day(7), day(9)))
            .to_string()
            .contains("the history runs from")
    );
    assert!(
        run(Backtest::new(day(3), day(5)).with_delay_days(0))
            .to_string()
            .contains("delay_days")
    );
    let failing = Convolved::new(sources.clone(), |_: &Source, _: &Cases| {
        Err::<Running, _>(vre_core::Error::model("no luck"))
    });
    let error = Backtest::new(day(3), day(5))
        .run(failing, &imbalance)
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the model of `wind` failed on 2024-01-04T00:00:00Z: no luck"
    );
    let shorter = imbalance.window(day(0), day(4));
    assert!(
        Backtest::new(day(3), day(5))
            .run(online(sources), &shorter)
            .unwrap_err()
            .to_string()
            .contains("sources")
    );
}
