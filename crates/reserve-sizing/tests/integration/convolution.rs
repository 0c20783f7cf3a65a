//! Against sums whose distribution is known exactly.

use proptest::prelude::*;
use reserve_sizing::{Catalogue, Convolution, Error, Need, Reliability, size};
use vre_core::statrs::distribution::{Binomial, Cauchy, Discrete, Exp, Gamma, Uniform};
use vre_core::{PredictiveDistribution, Probability, Sample, Scaled};

use crate::support::{assert_near, assert_need, normal, reliability, seeded};

#[test]
fn load_enters_negated() {
    let errors = [
        Scaled::new(normal(20.0, 300.0), 1.0).unwrap(),
        Scaled::new(normal(50.0, 100.0), -1.0).unwrap(),
    ];
    assert_need(
        size(&errors, reliability(0.97)).unwrap(),
        Need::new(716.2, 656.2).unwrap(),
        0.1,
    );
}

#[test]
fn each_direction_has_its_own_level() {
    let need = size(
        &[normal(0.0, 300.0), normal(0.0, 400.0)],
        Reliability::by_direction(0.999_999, 0.9).unwrap(),
    );
    assert_need(
        need.unwrap(),
        Need::new(500.0 * 4.753_424, 500.0 * 1.281_552).unwrap(),
        0.2,
    );
}

#[test]
fn needs_are_never_negative() {
    let need = size(
        &[normal(1_000.0, 30.0), normal(0.0, 40.0)],
        reliability(0.97),
    )
    .unwrap();
    assert_eq!(need.up_mw.to_bits(), 0.0_f64.to_bits());
    assert_near(need.down_mw, 1_000.0 + 50.0 * 2.170_09, 0.2);
}

#[test]
fn skewed_errors_add_to_a_gamma() {
    let need = size(&[Exp::new(0.01).unwrap(); 5], reliability(0.99)).unwrap();
    assert_need(
        need,
        Need::of(&Gamma::new(5.0, 0.01).unwrap(), reliability(0.99)).unwrap(),
        0.3,
    );
}

#[test]
fn wide_errors_get_a_wide_grid() {
    // Two uniforms make a triangle, with the 1.5 % quantile at 2a (√0.03 − 1).
    let need = size(&[Uniform::new(-1e5, 1e5).unwrap(); 2], reliability(0.97)).unwrap();
    assert_near(need.up_mw, 2e5 * (1.0 - 0.03_f64.sqrt()), 0.1);
    let error = size(&[Cauchy::new(0.0, 100.0).unwrap(); 2], reliability(0.97)).unwrap_err();
    assert!(matches!(error, Error::TooWide { .. }), "{error}");
    let coarse = Convolution::new()
        .with_tolerance_mw(1e6)
        .size(&[normal(0.0, 3e8), normal(0.0, 4e8)], reliability(0.97));
    assert_near(coarse.unwrap().up_mw, 5e8 * 2.170_09, 1e6);
}

#[test]
fn small_errors_keep_their_shape() {
    let sum = Convolution::new()
        .sum(&[normal(0.0, 0.03), normal(0.0, 0.04)])
        .unwrap();
    assert_near(
        sum.quantile(Probability::saturating(0.975)),
        0.05 * 1.96,
        1e-4,
    );
}

#[test]
fn point_masses_only_shift() {
    let (zero, fifty, wind) = (
        Sample::point(0.0).unwrap(),
        Sample::point(-50.0).unwrap(),
        normal(0.0, 100.0),
    );
    assert_eq!(
        size(&[&zero, &zero], reliability(0.97)).unwrap(),
        Need::default()
    );
    assert_near(
        Convolution::new().sum(&[&zero, &fifty]).unwrap().mean(),
        -50.0,
        1e-6,
    );
    let mixed: [&dyn PredictiveDistribution; 3] = [&zero, &wind, &fifty];
    assert_need(
        size(&mixed, reliability(0.97)).unwrap(),
        Need::new(267.009, 167.009).unwrap(),
        1e-3,
    );
}

#[test]
fn steps_finer_than_the_grid_are_seen() {
    // Eight errors of 100 tosses of a coin worth a few MW add to 800 tosses.
    let tosses = |count: u64, worth_mw: f64| {
        let heads = Binomial::new(0.5, count).unwrap();
        let values: Vec<f64> = (0..=count)
            .map(|k| worth_mw * (k as f64 - count as f64 / 2.0))
            .collect();
        Sample::weighted(
            &values,
            &(0..=count).map(|k| heads.pmf(k)).collect::<Vec<_>>(),
        )
        .unwrap()
    };
    for worth_mw in [2.5, 3.0, 12.0] {
        let errors = vec![tosses(100, worth_mw); 8];
        let catalogue = Catalogue::new(errors.iter().map(|error| vec![error]).collect()).unwrap();
        for level in (85..100).map(|percent| reliability(f64::from(percent) / 100.0)) {
            let exact = Need::of(&tosses(800, worth_mw), level).unwrap();
            assert_need(size(&errors, level).unwrap(), exact, 1.0);
            assert_need(catalogue.need(&[0; 8], level).unwrap(), exact, 1.0);
        }
    }
}

#[test]
fn a_level_met_exactly_gives_the_start_of_the_gap() {
    // The sums 0, 100, …, 1,900, less 1,000, each have 5 %.
    let errors = [
        Sample::new(&[0.0, 100.0, 200.0, 300.0]).unwrap(),
        Sample::new(&[-1_000.0, -600.0, -200.0, 200.0, 600.0]).unwrap(),
    ];
    for count in (1..9).map(f64::from) {
        let exact = Need::new(1_100.0 - 100.0 * count, 900.0 - 100.0 * count).unwrap();
        assert_need(
            size(&errors, reliability(1.0 - count / 10.0)).unwrap(),
            exact,
            1.0,
        );
    }
}

/// A user's distribution, which does not say where it jumps.
struct Opaque(Sample);

impl PredictiveDistribution for Opaque {
    fn cdf(&self, x: f64) -> f64 {
        self.0.cdf(x)
    }

    fn quantile(&self, level: Probability) -> f64 {
        self.0.quantile(level)
    }
}

struct Broken;

impl PredictiveDistribution for Broken {
    fn cdf(&self, _: f64) -> f64 {
        f64::NAN
    }

    fn quantile(&self, level: Probability) -> f64 {
        level.get()
    }
}

#[test]
fn bad_input_is_named() {
    let errors: [&dyn PredictiveDistribution; 2] = [&normal(0.0, 1.0), &Broken];
    assert!(matches!(
        size(&errors, reliability(0.97)),
        Err(Error::BadDistribution { index: 1, .. })
    ));
    assert!(
        size::<Sample>(&[], reliability(0.97))
            .unwrap_err()
            .to_string()
            .contains("empty")
    );
    assert!(
        Convolution::new()
            .with_tolerance_mw(0.0)
            .sum(&errors[..1])
            .is_err()
    );
    for level in [0.0, 1.0, 97.0, f64::NAN] {
        assert!(
            Reliability::new(level)
                .unwrap_err()
                .to_string()
                .contains("reliability")
        );
    }
    assert!(Reliability::by_direction(0.4, 0.9).is_err() && Need::new(-1.0, 0.0).is_err());
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn normal_errors_add_to_a_normal(errors in prop::collection::vec((-200.0..200.0, 0.1..400.0), 1..9), level in 0.5..0.9999) {
        let sum = errors.iter().fold((0.0, 0.0_f64), |(mean, sigma), error| (mean + error.0, sigma.hypot(error.1)));
        let errors: Vec<_> = errors.into_iter().map(|(mean, sigma)| normal(mean, sigma)).collect();
        let exact = Need::of(&normal(sum.0, sum.1), reliability(level)).unwrap();
        assert_need(size(&errors, reliability(level)).unwrap(), exact, 0.5);
    }

    #[test]
    fn lumpy_errors_agree_with_listing_every_sum(
        errors in prop::collection::vec(prop::collection::vec(-900.0..900.0, 1..12), 2..5),
        level in 0.5..0.999,
    ) {
        let add = |sums: Vec<f64>, values: &Vec<f64>| sums.iter().flat_map(|sum| values.iter().map(move |value| sum + value)).collect();
        let exact = Need::of(&Sample::new(&errors.iter().fold(vec![0.0], add)).unwrap(), reliability(level)).unwrap();
        let samples: Vec<Sample> = errors.iter().map(|values| Sample::new(values).unwrap()).collect();
        assert_need(size(&samples, reliability(level)).unwrap(), exact, 1.0);
        let opaque: Vec<Opaque> = samples.into_iter().map(Opaque).collect();
        assert_need(size(&opaque, reliability(level)).unwrap(), exact, 1.0);
    }
}
