//! What simulated weather must look like.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use vre_core::{Location, Seed, Series, Step, TimeAxis, stats};
use vre_sim::variability::{ramps, weighted_sum};
use vre_sim::weather::Variable::{Irradiance, WindSpeed};
use vre_sim::weather::{SolarMargin, Structure, WeatherModel, WeatherSite};

use super::support::*;

fn both_structures() -> [WeatherModel; 2] {
    [Structure::Paper, Structure::Multiscale].map(|s| WeatherModel::nordic().with_structure(s))
}

fn wind_at(at: Location) -> WeatherSite {
    WeatherSite::wind(at, weibull())
}

fn simulate(model: &WeatherModel, sites: &[WeatherSite], count: usize) -> Vec<Vec<f64>> {
    let run = model
        .simulator(sites, hours(count))
        .unwrap()
        .run(Seed::new(4));
    run.unwrap().into_iter().map(Series::into_values).collect()
}

#[test]
fn wind_has_the_weibull_margin_asked_for() {
    for model in both_structures() {
        let speeds = &simulate(&model, &[wind_at(places()[0])], 100_000)[0];
        // A Γ(1 + 1/k) and A √(Γ(1 + 2/k) − Γ(1 + 1/k)²) for A = 8 and k = 2.2.
        assert_near(stats::mean(speeds).unwrap(), 7.085, 0.12);
        assert_near(stats::std_dev(speeds).unwrap(), 3.400, 0.08);
    }
}

#[test]
fn the_first_hour_is_as_variable_as_a_later_one() {
    for model in both_structures() {
        let simulator = model
            .simulator(&[wind_at(places()[0])], hours(200))
            .unwrap();
        let runs: Vec<_> = (0..1_500)
            .map(|i| simulator.run(Seed::new(i)).unwrap())
            .collect();
        let spread = |hour: usize| {
            let speeds: Vec<f64> = runs.iter().map(|run| run[0].values()[hour]).collect();
            stats::std_dev(&speeds).unwrap()
        };
        assert_near(spread(0) / spread(199), 1.0, 0.08);
    }
}

#[test]
fn two_sites_at_one_spot_simulate() {
    let at = places()[0];
    let sites = [
        wind_at(at),
        wind_at(at),
        WeatherSite::solar(at),
        WeatherSite::solar(at),
    ];
    let [paper, multiscale] = both_structures().map(|model| simulate(&model, &sites, 5_000));
    assert!(stats::correlation(&paper[0], &paper[1]).unwrap() > 0.5);
    assert!(stats::correlation(&multiscale[0], &multiscale[1]).unwrap() > 0.9999);
    assert!(stats::correlation(&multiscale[2], &multiscale[3]).unwrap() > 0.9999);
}

#[test]
fn simulated_sites_have_the_models_correlation() {
    let (model, [a, _, _, b, ..]) = (WeatherModel::nordic(), places());
    let speeds = simulate(&model, &[wind_at(a), wind_at(b)], 100_000);
    let expected = model.correlation(WindSpeed, WindSpeed, a.distance_km(&b));
    let found = stats::correlation(&speeds[0], &speeds[1]).unwrap();
    assert_near(found, expected.unwrap(), 0.03);
    assert!(model.correlation(WindSpeed, Irradiance, 0.0).unwrap() < 0.0);
}

#[test]
fn only_multiscale_smooths_a_fleets_ramps_more_than_its_level() {
    let [paper, multiscale] = both_structures().map(|model| {
        let speeds = simulate(&model, &places().map(wind_at), 20_000);
        let jumpiness =
            |x: &[f64]| stats::std_dev(&ramps(x, 1).unwrap()).unwrap() / stats::std_dev(x).unwrap();
        jumpiness(&weighted_sum(&speeds, &[1.0; 6]).unwrap()) / jumpiness(&speeds[0])
    });
    // With one filter at every site, any sum of sites has the autocorrelation of one.
    assert_near(paper, 1.0, 0.05);
    assert!(multiscale < 0.7, "{multiscale}");
}

#[test]
fn irradiance_is_the_index_times_the_clear_sky() {
    let (model, at) = (WeatherModel::nordic(), place(78.0, 15.0));
    let steady = |index| WeatherSite::solar_with_margin(at, SolarMargin::fit(&[index]).unwrap());
    let ghi = simulate(
        &model,
        &[steady(1.0), steady(0.25), WeatherSite::solar(at)],
        8_760,
    );
    assert!(
        ghi[0]
            .iter()
            .zip(&ghi[1])
            .all(|(clear, dim)| *dim == 0.25 * clear)
    );
    assert!(
        ghi[2][..31 * 24]
            .iter()
            .all(|&polar_night| polar_night == 0.0)
    );
    assert!(
        ghi[2][170 * 24..171 * 24]
            .iter()
            .all(|&midnight_sun| midnight_sun > 0.0)
    );
}

#[test]
fn a_seed_fixes_a_run_and_a_longer_axis_continues_it() {
    let (model, sites) = (WeatherModel::nordic(), places().map(wind_at));
    assert_eq!(
        simulate(&model, &sites, 70)[5],
        simulate(&model, &sites, 500)[5][..70]
    );
    let simulator = model.simulator(&sites, hours(9)).unwrap();
    assert_ne!(
        simulator.run(Seed::new(1)).unwrap(),
        simulator.run(Seed::new(2)).unwrap()
    );
}

#[test]
fn impossible_requests_are_refused() {
    let (model, sites) = (WeatherModel::nordic(), [wind_at(places()[0])]);
    let quarters = TimeAxis::year(2024, Step::QUARTER_HOUR).unwrap();
    assert_refused(model.simulator(&[], hours(24)), "`sites` is empty");
    assert_refused(
        model.simulator(&sites, hours(0)),
        "one or more periods of 1 h",
    );
    assert_refused(model.simulator(&sites, quarters), "15 min");
    assert_refused(model.simulator(&sites, hours(60_000_000)), "site-hours");
    let crowd = vec![sites[0].clone(); 2_001];
    assert_refused(model.simulator(&crowd, hours(1)), "number of sites");
    assert_refused(
        model.correlation(WindSpeed, WindSpeed, f64::NAN),
        "distance_km",
    );
}

proptest! {
    #![proptest_config(Config {
        cases: 12,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_places_on_earth_give_valid_weather(
        coordinates in prop::collection::vec((-90.0..=90.0, -180.0..=180.0), 1..10),
    ) {
        let places = coordinates.iter().map(|&(north, east)| place(north, east));
        let sites: Vec<_> = places.flat_map(|at| [wind_at(at), WeatherSite::solar(at)]).collect();
        for model in both_structures() {
            let series = simulate(&model, &sites, 50);
            prop_assert!(series.iter().flatten().all(|value| (0.0..2_000.0).contains(value)));
        }
    }
}
