use prob_forecast::{GaussianCopula, GaussianCopulaParams, ScenarioGenerator, SchaakeShuffle};
use vre_core::statrs::distribution::{Normal, Uniform};
use vre_core::{Sample, Seed, stats};

use crate::{assert_close, assert_refused, with_threads};

fn step(paths: &[Vec<f64>], index: usize) -> Vec<f64> {
    paths.iter().map(|path| path[index]).collect()
}

#[test]
fn copula_scenarios_have_the_marginals_and_the_correlation() {
    let marginals = [(0.0, 1.0), (10.0, 2.0), (-5.0, 3.0)].map(|(m, s)| Normal::new(m, s).unwrap());
    let copula = GaussianCopula::exponential(3, 2.0).unwrap();
    let paths = copula.scenarios(&marginals, 10_000, Seed::new(1)).unwrap();
    let [a, b, c] = [0, 1, 2].map(|index| step(&paths, index));
    assert_close(
        &[stats::mean(&b).unwrap(), stats::std_dev(&c).unwrap()],
        &[10.0, 3.0],
        0.07,
    );
    let (near, far) = ((-0.5_f64).exp(), (-1.0_f64).exp());
    assert_close(
        &[b, c].map(|other| stats::correlation(&a, &other).unwrap()),
        &[near, far],
        0.03,
    );

    let fitted = GaussianCopulaParams::new(3)
        .fit(&marginals.repeat(10_000), &paths.concat())
        .unwrap();
    assert_close(
        fitted.correlation(),
        &[1.0, near, far, near, 1.0, near, far, near, 1.0],
        0.03,
    );
}

#[test]
fn a_scenario_depends_on_the_seed_and_its_number_alone() {
    let copula = GaussianCopula::exponential(4, 2.0).unwrap();
    let draw =
        |threads, count| with_threads(threads, || copula.level_paths(count, Seed::new(2)).unwrap());
    assert_eq!(draw(1, 5), draw(3, 50)[..5]);
}

#[test]
fn singular_correlations_and_point_masses_are_ordinary() {
    let same = GaussianCopula::from_correlation(&[1.0; 4], 2).unwrap();
    let paths = same
        .scenarios(&[Uniform::standard(); 2], 20, Seed::new(3))
        .unwrap();
    assert_close(&step(&paths, 0), &step(&paths, 1), 1e-7);

    // Nights say nothing about dependence, and must not look perfectly correlated.
    let nights = vec![Sample::point(0.0).unwrap(); 4000];
    let fitted = GaussianCopulaParams::new(2)
        .fit(&nights, &[0.0; 4000])
        .unwrap();
    assert_close(fitted.correlation(), &[1.0, 0.0, 0.0, 1.0], 0.07);
    assert_eq!(
        fitted.scenarios(&nights[..2], 1, Seed::new(4)).unwrap(),
        [[0.0, 0.0]]
    );

    let few_paths = GaussianCopulaParams::new(24)
        .fit(&nights[..48], &[1.0; 48])
        .unwrap();
    assert_eq!(few_paths.step_count(), 24);
}

/// The quantiles at 1/6, 1/2 and 5/6 are 1, 3, 5 and 10, 30, 50.
#[test]
fn the_shuffle_copies_the_ranks_of_the_history() {
    let shuffle = SchaakeShuffle::new(&[7.0, 0.3, 2.0, 0.1, 9.0, 0.2], 2).unwrap();
    let marginals = [6.0, 60.0].map(|top| Uniform::new(0.0, top).unwrap());
    let boxed: Box<dyn ScenarioGenerator> = Box::new(shuffle);
    let paths = boxed.scenarios(&marginals, 3, Seed::new(0)).unwrap();
    assert_close(&paths.concat(), &[3.0, 50.0, 1.0, 10.0, 5.0, 30.0], 1e-12);
    assert_refused(boxed.scenarios(&marginals, 4, Seed::new(0)), "from 1 to 3");
    assert_refused(
        boxed.scenarios(&marginals[..1], 3, Seed::new(0)),
        "marginals",
    );
}

#[test]
fn ties_in_the_history_add_no_dependence() {
    let shuffle = SchaakeShuffle::new(&[0.0; 4000], 2).unwrap();
    let paths = shuffle
        .scenarios(&[Uniform::standard(); 2], 2000, Seed::new(5))
        .unwrap();
    assert!(
        stats::correlation(&step(&paths, 0), &step(&paths, 1))
            .unwrap()
            .abs()
            < 0.07
    );
}

#[test]
fn bad_input_is_named() {
    let indefinite = [1.0, 0.9, -0.9, 0.9, 1.0, 0.9, -0.9, 0.9, 1.0];
    assert_refused(
        GaussianCopula::from_correlation(&indefinite, 3),
        "eigenvalue",
    );
    assert_refused(
        GaussianCopula::from_correlation(&[1.0, 0.5, 0.4, 1.0], 2),
        "index 1",
    );
    assert_refused(
        GaussianCopula::from_correlation(&[1.0, 0.5, f64::NAN, 1.0], 2),
        "index 2",
    );
    assert_refused(GaussianCopula::exponential(usize::MAX, 1.0), "step_count");
    let copula = GaussianCopula::exponential(2, 1.0).unwrap();
    assert_refused(copula.level_paths(usize::MAX, Seed::new(0)), "count");
    assert_refused(
        GaussianCopulaParams::new(2).fit(&[Uniform::standard(); 2], &[0.5; 2]),
        "paths",
    );
    assert_refused(SchaakeShuffle::new(&[1.0; 5], 2), "history");
    assert_refused(SchaakeShuffle::new(&[1.0; 5], 0), "step_count");
}
