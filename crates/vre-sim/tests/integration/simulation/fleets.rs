//! Fleets and Monte Carlo runs.

use std::sync::Mutex;

use vre_core::{Moments, Seed, Series, Step, TimeAxis};
use vre_sim::fleet::{Fleet, FleetSimulator, MonteCarlo, PvSite, WindSite};
use vre_sim::pv::{Ephemeris, Orientation, PanelModel, PvSystem, PvWeather, SunTrack};
use vre_sim::weather::{Structure, WeatherModel};
use vre_sim::wind::{PowerCurve, TurbineModel};

use super::support::*;

fn panel() -> PvSystem {
    PvSystem::new(Orientation::new(45.0, 180.0).unwrap())
}

/// Three wind sites of 100 MW, then three PV sites of 40 MW.
fn fleet() -> Fleet {
    let [a, b, c, d, e, f] = places();
    let wind = [a, c, e].map(|at| WindSite::new(at, 100.0, weibull(), PowerCurve::default()));
    let pv = [b, d, f].map(|at| PvSite::new(at, 40.0, panel()));
    (Fleet::new().with_wind(wind.map(Result::unwrap))).with_pv(pv.map(Result::unwrap))
}

fn spring_week() -> FleetSimulator {
    let axis = hours(8_760).slice(2_400..2_568);
    fleet().simulator(&WeatherModel::nordic(), axis).unwrap()
}

/// Gives the same share whatever the weather.
#[derive(Debug)]
struct Steady(f64);

impl TurbineModel for Steady {
    fn power_pu_into(&self, _: &[f64], power_pu: &mut [f64]) -> vre_sim::Result<()> {
        power_pu.fill(self.0);
        Ok(())
    }
}

impl PanelModel for Steady {
    fn power_pu_into(&self, _: &SunTrack, _: &PvWeather, out: &mut [f64]) -> vre_sim::Result<()> {
        out.fill(self.0);
        Ok(())
    }
}

#[test]
fn a_fleet_is_the_sum_of_its_sites() {
    let (simulator, seed) = (spring_week(), Seed::new(2));
    let (run, sites) = (
        simulator.run(seed).unwrap(),
        simulator.run_sites(seed).unwrap(),
    );
    let shares = simulator.run_power_pu(seed).unwrap();
    for (hour, share) in shares[4].iter().enumerate() {
        let at = |site: usize| sites[site].power_mw.values()[hour];
        assert_near(run.wind_mw.values()[hour], (0..3).map(at).sum(), 1e-9);
        assert_near(run.pv_mw.values()[hour], (3..6).map(at).sum(), 1e-9);
        assert_near(run.total_mw.values()[hour], (0..6).map(at).sum(), 1e-9);
        assert_near(40.0 * share, at(4), 1e-9);
    }
    assert_eq!(
        (fleet().wind_capacity_mw(), fleet().pv_capacity_mw()),
        (300.0, 120.0)
    );
}

#[test]
fn a_sites_power_is_its_weather_converted() {
    let (axis, at) = (spring_week().axis(), places()[0]);
    let air = Series::new(hours(8_760), vec![-5.0; 8_760]).unwrap();
    let pv = PvSite::new(at, 1.0, panel())
        .unwrap()
        .with_air_temperature_degc(air);
    let wind = WindSite::new(at, 7.0, weibull(), PowerCurve::default()).unwrap();
    let fleet = Fleet::new().with_pv([pv]).with_wind([wind]);
    let simulator = fleet.simulator(&WeatherModel::nordic(), axis).unwrap();
    let sites = simulator.run_sites(Seed::new(3)).unwrap();

    let sun = Ephemeris::new(axis).unwrap().track(at);
    let weather = PvWeather::new(sites[0].weather.values(), &[-5.0; 168]).unwrap();
    assert_eq!(
        sites[0].power_mw.values(),
        panel().power_pu(&sun, &weather).unwrap()
    );
    let expected = PowerCurve::default().power_mw(&sites[1].weather, 7.0);
    assert_eq!(sites[1].power_mw, expected.unwrap());

    let next_year = TimeAxis::year(2022, Step::HOUR).unwrap();
    let uncovered = fleet.simulator(&WeatherModel::nordic(), next_year);
    assert_refused(uncovered, "site 0 of the fleet: `air_temperature_degc`");
}

#[test]
fn tables_agree_with_converting_every_hour() {
    let model = WeatherModel::nordic().with_structure(Structure::Paper);
    let exact = fleet().simulator(&model, hours(8_760)).unwrap();
    let tabulated = exact.clone().tabulated().unwrap();
    let [exact, tabulated] = [exact, tabulated].map(|s| s.run_power_pu(Seed::new(5)).unwrap());
    for (slow, fast) in exact.iter().zip(&tabulated) {
        assert_near(
            fast.iter().sum::<f64>() / slow.iter().sum::<f64>(),
            1.0,
            1e-3,
        );
        let squares: f64 = slow.iter().zip(fast).map(|(a, b)| (a - b).powi(2)).sum();
        assert_near((squares / 8_760.0).sqrt(), 0.0, 0.005);
    }
}

#[test]
fn models_of_ones_own_plug_in_and_are_checked() {
    let (at, model) = (places()[0], WeatherModel::nordic());
    let leap_year = TimeAxis::year(2024, Step::HOUR).unwrap();
    let with_panel = |share| {
        let wind = WindSite::new(at, 2.0, weibull(), Steady(0.5)).unwrap();
        let pv = PvSite::new(at, 1.0, Steady(share)).unwrap();
        Fleet::new()
            .with_wind([wind])
            .with_pv([pv])
            .simulator(&model, leap_year)
            .unwrap()
    };
    // A panel that draws power at night too.
    let run = with_panel(-0.25)
        .tabulated()
        .unwrap()
        .run(Seed::new(1))
        .unwrap();
    assert_eq!(run.wind_mw.energy_mwh().unwrap(), 8_784.0);
    assert_eq!(run.pv_mw.energy_mwh().unwrap(), -2_196.0);
    let broken = with_panel(f64::NAN);
    assert_refused(broken.run(Seed::new(1)), "site 1 of the fleet: `power_pu`");
    assert_refused(MonteCarlo::new(3).unwrap().summarise(&broken), "site 1");
    assert_refused(PvSite::new(at, -1.0, panel()), "capacity_mw");
    assert_refused(
        Fleet::new().simulator(&model, leap_year),
        "`sites` is empty",
    );
    assert_refused(MonteCarlo::new(0), "run_count");
}

#[test]
fn a_summary_is_that_of_its_runs_on_any_number_of_threads() {
    let (simulator, seed) = (spring_week(), Seed::new(9));
    let study = MonteCarlo::new(50).unwrap().with_seed(seed);
    let on_threads = |count| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
        pool.unwrap()
            .install(|| study.summarise(&simulator).unwrap())
    };
    let summary = on_threads(1);
    assert_eq!(summary, on_threads(3));

    let run = |index| simulator.run(seed.child(index)).unwrap().total_mw;
    let every_hour: Vec<f64> = (0..50).flat_map(|index| run(index).into_values()).collect();
    let (found, expected) = (summary.total_mw.values(), Moments::of(&every_hour).unwrap());
    assert_eq!(found.count(), 50 * 168);
    assert_near(found.mean().unwrap(), expected.mean().unwrap(), 1e-9);
    assert_near(found.std_dev().unwrap(), expected.std_dev().unwrap(), 1e-9);
}

#[test]
fn jobs_of_a_split_study_merge_into_the_whole() {
    let simulator = spring_week();
    let job = |first, count| {
        let runs = MonteCarlo::new(count).unwrap().with_first_run(first);
        runs.summarise(&simulator).unwrap()
    };
    let (mut merged, whole) = (job(0, 7), job(0, 20));
    merged.merge(&job(7, 13)).unwrap();
    assert_eq!(merged.pv_mw.run_count(), 20);
    assert_eq!(merged.pv_mw.values().max(), whole.pv_mw.values().max());
    let [found, expected] = [merged, whole].map(|s| s.wind_mw.ramps().std_dev().unwrap());
    assert_near(found, expected, 1e-9);
}

#[test]
fn runs_arrive_in_order_with_progress() {
    let study = MonteCarlo::new(100).unwrap().with_first_run(5);
    let expected: Vec<_> = (5..105).map(|run| Seed::default().child(run)).collect();
    assert_eq!(study.map(Ok::<_, ()>).unwrap(), expected);
    let reports = Mutex::new(Vec::new());
    let record = |progress: vre_core::Progress| reports.lock().unwrap().push(progress.done);
    study
        .stream_with_progress(Ok::<_, ()>, |_| Ok(()), record)
        .unwrap();
    let reports = reports.into_inner().unwrap();
    assert!(reports.is_sorted() && reports.last() == Some(&100));
}
