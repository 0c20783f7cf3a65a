use forecast_errors::{Assignment, ClusteredParams, Error};
use proptest::prelude::*;
use rand::RngExt;
use vre_core::{ConditionalModel, Features, PredictiveDistribution, Seed};

use crate::support::{assert_near, gauss, level, seeded};

fn uniform_points(count: usize, width: usize, seed: u64) -> Features {
    let mut rng = Seed::new(seed).rng();
    Features::from_flat((0..count * width).map(|_| rng.random()).collect(), width).unwrap()
}

fn nearest<'a>(points: &'a Features, to: &[f64]) -> (usize, &'a [f64]) {
    let distance = |point: &[f64]| {
        point
            .iter()
            .zip(to)
            .map(|(a, b)| (a - b).powi(2))
            .sum::<f64>()
    };
    points
        .rows()
        .enumerate()
        .min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))
        .unwrap()
}

#[test]
fn each_regime_gets_its_own_density() {
    let mut rng = Seed::new(1).rng();
    let levels: Vec<f64> = (0..6_000)
        .map(|i| [0.1, 0.9][i % 2] + 0.01 * gauss(&mut rng))
        .collect();
    let errors: Vec<f64> = levels
        .iter()
        .map(|&x| if x < 0.5 { 0.01 } else { 0.1 } * gauss(&mut rng))
        .collect();
    let features = Features::from_columns(&[levels]).unwrap();
    let model = ClusteredParams::new()
        .with_cluster_count(2)
        .fit(&features, &errors)
        .unwrap();
    for (x, sigma) in [(0.1, 0.01), (0.9, 0.1)] {
        // The kernel widens σ by √(1 + (4 / 9000)^0.4) = 1.022.
        assert_near(
            model.predict(&[x]).unwrap().quantile(level(0.975)),
            1.96 * 1.022 * sigma,
            0.15 * sigma,
        );
    }
    assert_near(model.inertia(), 6_000.0 * 1e-4, 0.04);
}

#[test]
fn inertia_is_near_that_of_a_hexagonal_tiling() {
    // k equal hexagons of total area 1 have a mean squared radius of 5 / (18√3 k), the least possible.
    let points = uniform_points(12_000, 2, 2);
    let model = ClusteredParams::new()
        .with_cluster_count(40)
        .fit(&points, &vec![0.0; 12_000])
        .unwrap();
    let ratio = model.inertia() / 12_000.0 / (5.0 / (18.0 * 3.0_f64.sqrt() * 40.0));
    assert!((0.97..1.07).contains(&ratio), "{ratio}");
}

#[test]
fn the_seed_fixes_the_model_whatever_the_thread_count() {
    let points = uniform_points(5_000, 3, 3);
    let centres = |threads: usize, seed: u64| {
        let params = ClusteredParams::new()
            .with_cluster_count(12)
            .with_seed(Seed::new(seed));
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            params
                .fit(&points, &vec![0.0; 5_000])
                .unwrap()
                .centres()
                .clone()
        })
    };
    assert_eq!(centres(1, 1), centres(4, 1));
    assert_ne!(centres(1, 1), centres(1, 2));
}

#[test]
fn few_distinct_places_give_few_clusters() {
    for places in [1, 3] {
        let levels: Vec<f64> = (0..900).map(|i| f64::from(i % places)).collect();
        let features = Features::from_columns(&[&levels]).unwrap();
        let model = ClusteredParams::new()
            .with_cluster_count(4)
            .fit(&features, &levels)
            .unwrap();
        assert_eq!(model.densities().len(), places as usize);
        assert_eq!(model.predict(&[0.4]).unwrap().mean(), 0.0);
        assert!(model.predict(&[-1e90]).is_ok());
    }
}

#[test]
fn the_search_prefers_the_true_number_of_regimes() {
    let mut rng = Seed::new(4).rng();
    let levels: Vec<f64> = (0..1_200)
        .map(|i| f64::from(i % 4) + 0.05 * gauss(&mut rng))
        .collect();
    let errors: Vec<f64> = levels
        .iter()
        .map(|x| x.round() + 0.3 * gauss(&mut rng))
        .collect();
    let features = Features::from_columns(&[levels]).unwrap();
    let search = ClusteredParams::new()
        .search(&[1, 4, 300], &features, &errors, level(0.25))
        .unwrap();
    assert_eq!(search.best, 4);
    // A calibrated normal forecast has a mean CRPS of σ / √π.
    assert_near(search.scores[1].1, 0.3 / std::f64::consts::PI.sqrt(), 0.02);
}

#[test]
fn bad_input_is_refused() {
    let (points, params) = (
        uniform_points(3, 2, 5),
        ClusteredParams::new().with_cluster_count(2),
    );
    let too_few = ClusteredParams::new().fit(&points, &[0.0; 3]).unwrap_err();
    assert!(matches!(
        too_few,
        Error::TooFewCases {
            needed: 120,
            found: 3,
            ..
        }
    ));
    assert!(params.fit(&points, &[0.0; 2]).is_err());
    assert!(
        params
            .fit(&points, &[0.0, f64::NAN, 0.0])
            .unwrap_err()
            .to_string()
            .contains("index 1")
    );
    assert!(
        params
            .clone()
            .with_cluster_count(0)
            .fit(&points, &[0.0; 3])
            .is_err()
    );
    assert!(params.search(&[2], &points, &[0.0; 3], level(0.0)).is_err());
    assert!(params.search(&[2], &points, &[0.0; 3], level(1.0)).is_err());
    let model = params.fit(&points, &[0.0; 3]).unwrap();
    assert!(model.predict(&[0.5]).is_err() && model.predict(&[0.5, f64::NAN]).is_err());
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn assignment_agrees_with_looking_at_every_case(seed in 0..1_000_u64, count in 12..400_usize, width in 1..4_usize) {
        let (points, queries) = (uniform_points(count, width, seed), uniform_points(300, width, seed + 1_000));
        let fit = |assignment| ClusteredParams::new().with_cluster_count(9).with_assignment(assignment).fit(&points, &vec![0.0; count]).unwrap();
        let (by_neighbour, by_centre) = (fit(Assignment::NearestNeighbour), fit(Assignment::NearestCentre));
        let centres = by_centre.centres();
        let expected: Vec<usize> = queries.rows().map(|query| nearest(centres, nearest(&points, query).1).0).collect();
        prop_assert_eq!(by_neighbour.clusters_of(&queries).unwrap(), expected);
        let expected: Vec<usize> = queries.rows().map(|query| nearest(centres, query).0).collect();
        prop_assert_eq!(by_centre.clusters_of(&queries).unwrap(), expected);
    }
}
