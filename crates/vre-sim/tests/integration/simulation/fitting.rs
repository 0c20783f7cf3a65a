//! Fitting simulated stations gives back the model, and bad stations get clear errors.

use vre_core::{Seed, Series, Step, stats};
use vre_sim::weather::Variable::{Irradiance, WindSpeed};
use vre_sim::weather::{
    Diagnostics, Station, Structure, WeatherModel, WeatherParams, WeatherSite, Weibull,
};

use super::support::*;

/// Three standard errors: four years hold about 1,000 independent wind speeds.
const SCALE_TOLERANCE_MS: f64 = 0.36;

fn with_speeds(station: &Station, change: impl Fn(usize, f64) -> f64) -> Station {
    let speeds = station.series(WindSpeed).unwrap();
    let changed = (0..).zip(speeds.values()).map(|(hour, &x)| change(hour, x));
    let changed = Series::new(speeds.axis(), changed.collect()).unwrap();
    station.clone().with_wind_speed_ms(changed)
}

#[test]
fn the_paper_parameters_are_recovered() {
    let truth = WeatherModel::nordic().with_structure(Structure::Paper);
    let stations = simulated_stations(&truth, hours(4 * 8_760));
    let params = WeatherParams::new().with_structure(Structure::Paper);
    let fitted = params.fit(&stations).unwrap();
    assert_eq!(fitted.structure(), Structure::Paper);
    // Sunlight is seen by day only, and through a margin that is flat at its ends.
    for (variable, tolerance) in [(WindSpeed, 0.02), (Irradiance, 0.08)] {
        let [found, known] = [&fitted, &truth].map(|m| m.autoregression(variable).unwrap());
        for (a, b) in found.coefficients[1..5]
            .iter()
            .zip(&known.coefficients[1..5])
        {
            (0..3).for_each(|lag| assert_near(a[lag], b[lag], tolerance));
        }
        assert_near(found.std_dev, known.std_dev, 2.0 * tolerance);
        assert_near(found.degrees_of_freedom, known.degrees_of_freedom, 1.5);
    }
    let margin = stations[0].wind_margin().unwrap();
    assert_near(margin.scale_ms(), 8.0, SCALE_TOLERANCE_MS);
    assert_near(margin.shape(), 2.2, 0.1);
}

#[test]
fn the_multiscale_correlations_are_recovered() {
    let truth = WeatherModel::nordic();
    let stations = simulated_stations(&truth, hours(4 * 8_760));
    let fitted = WeatherParams::new().fit(&stations).unwrap();
    let pairs = [[WindSpeed; 2], [Irradiance; 2], [WindSpeed, Irradiance]];
    for ([a, b], km) in pairs
        .iter()
        .flat_map(|p| [50.0, 200.0, 500.0].map(|km| (*p, km)))
    {
        let [found, known] = [&fitted, &truth].map(|m| m.correlation(a, b, km).unwrap());
        assert_near(found, known, 0.04);
    }
    for variable in [WindSpeed, Irradiance] {
        for (lag, tolerance) in [(1, 0.015), (3, 0.03), (24, 0.05)] {
            let [found, known] = [&fitted, &truth].map(|m| m.autocorrelation(variable, lag));
            assert_near(found.unwrap(), known.unwrap(), tolerance);
        }
    }
    let margin = stations[0].wind_margin().unwrap();
    assert_near(margin.scale_ms(), 8.0, SCALE_TOLERANCE_MS);
    assert_near(margin.shape(), 2.2, 0.1);
    let known = truth.nearest_solar_margin(places()[0]).unwrap().quantiles();
    let found = stations[0].solar_margin().unwrap();
    for percent in [10, 50, 90] {
        assert_near(found.quantiles()[percent], known[percent], 0.05);
    }
}

#[test]
fn gaps_ties_and_different_spans_change_little() {
    let rough = |hour: usize, speed: f64| match hour % 50 {
        0..5 => f64::NAN,
        _ => speed.round(),
    };
    let mut stations: Vec<_> = (wind_stations().iter().map(|s| with_speeds(s, rough))).collect();
    let later = hours(8_760).slice(500..8_760);
    let quarters = stations[0]
        .series(WindSpeed)
        .unwrap()
        .mean_on(later)
        .unwrap();
    let quarters = quarters.resample_mean(Step::QUARTER_HOUR).unwrap();
    stations[0] = stations[0].clone().with_wind_speed_ms(quarters);
    let fitted = WeatherParams::new().fit(&stations).unwrap();
    let figures = |model: &WeatherModel| {
        let between = model.correlation(WindSpeed, WindSpeed, 100.0).unwrap();
        (between, model.autocorrelation(WindSpeed, 1).unwrap())
    };
    let (found, known) = (figures(&fitted), figures(&WIND_ONLY));
    assert_near(found.0, known.0, 0.03);
    assert_near(found.1, known.1, 0.02);
}

#[test]
fn a_fit_is_the_same_on_any_number_of_threads() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build();
    let fitted = (pool.unwrap()).install(|| WeatherParams::new().fit(&wind_stations()));
    assert_eq!(fitted.unwrap(), *WIND_ONLY);
}

#[test]
fn a_bad_series_is_refused_by_name() {
    let good = wind_stations();
    let fit_with = |bad: Station| WeatherParams::new().fit(&[good[0].clone(), bad]);
    let refused = |change: fn(usize, f64) -> f64, cause: &str| {
        let cause = format!("the wind speed of station `mast 1`: {cause}");
        assert_refused(fit_with(with_speeds(&good[1], change)), &cause);
    };
    refused(|_, _| 4.0, "the series is constant");
    refused(|_, _| f64::NAN, "no usable hour");
    refused(|hour, _| (hour % 24) as f64, "nothing varies but");
    refused(|hour, x| if hour < 99 { x } else { f64::NAN }, "99 usable");
    refused(
        |hour, x| if hour == 7 { -999.0 } else { x },
        "`wind_speed_ms` at index 7 is -999",
    );
    let daily = good[1].series(WindSpeed).unwrap().resample_mean(Step::DAY);
    let daily = good[1].clone().with_wind_speed_ms(daily.unwrap());
    assert_refused(fit_with(daily), "a step of 1 d");
    let dark = Series::new(hours(8_760), vec![0.0; 8_760]).unwrap();
    let dark = good[1].clone().with_ghi_wm2(dark);
    assert_refused(fit_with(dark), "the irradiance of station `mast 1`");
}

#[test]
fn correlations_need_two_stations_at_the_same_time() {
    let (good, params) = (wind_stations(), WeatherParams::new());
    assert_refused(params.fit(&[]), "`stations` is empty");
    assert_refused(params.fit(&good[..1]), "at least two stations");
    let early = with_speeds(&good[0], |hour, x| if hour < 4_000 { x } else { f64::NAN });
    let late = with_speeds(&good[1], |hour, x| if hour < 4_000 { f64::NAN } else { x });
    assert_refused(params.fit(&[early, late]), "at least two stations");
}

#[test]
fn a_wind_model_says_that_it_has_no_solar_part_until_completed() {
    let sites = [WeatherSite::solar(places()[0])];
    assert!(WIND_ONLY.has(WindSpeed) && !WIND_ONLY.has(Irradiance));
    assert_refused(WIND_ONLY.simulator(&sites, hours(24)), "has no solar part");

    let nordic = WeatherModel::nordic();
    let completed = WIND_ONLY.clone().completed_from(&nordic);
    let own = |model: &WeatherModel| model.autoregression(WindSpeed).unwrap();
    assert_eq!(own(&completed), own(&WIND_ONLY));
    let cross = |model: &WeatherModel| model.correlation(WindSpeed, Irradiance, 50.0).unwrap();
    assert_near(cross(&completed), cross(&nordic), 0.02);
    let run = completed.simulator(&sites, hours(24)).unwrap();
    assert!(run.run(Seed::new(1)).unwrap()[0].values()[10] > 0.0);
}

#[test]
fn diagnostics_accept_an_autoregression_and_find_what_it_misses() {
    let model = WeatherModel::nordic().with_structure(Structure::Paper);
    let stations = simulated_stations(&model, hours(8_760));
    let report = Diagnostics::of(&stations[..2]).unwrap();
    assert_eq!((report.series.len(), report.pairs.len()), (4, 6));
    assert_near(report.pairs[0].distance_km, 44.8, 0.1);
    for series in &report.series {
        assert_eq!(series.used_hours + series.omitted_hours, 8_760);
        assert!(series.dickey_fuller.unwrap().p_value < 0.01);
    }
    let wind = &report.series[0];
    assert!(wind.ljung_box.unwrap().p_value > 0.001);
    assert!(wind.partial_autocorrelation.as_ref().unwrap()[5].abs() < 0.04);

    let rhythm = with_speeds(&stations[0], |hour, x| x + 3.0 * f64::from(hour % 7 == 0));
    let report = Diagnostics::of(&[rhythm]).unwrap();
    assert!(report.series[0].ljung_box.unwrap().p_value < 1e-6);
}

#[test]
fn a_weibull_fit_keeps_the_mean_and_spread() {
    // An exponential distribution has shape 1 and a standard deviation equal to its mean.
    let exponential = Weibull::fit(&[0.0, 3.0, 6.0]).unwrap();
    assert_near(exponential.shape(), 1.0, 1e-9);
    assert_near(exponential.scale_ms(), 3.0, 1e-9);
    // A Rayleigh distribution has the mean A √π / 2.
    assert_near(
        Weibull::from_mean(8.0, 2.0).unwrap().scale_ms(),
        9.027_033,
        1e-6,
    );
    let speeds = [0.0, 2.0, 2.0, 5.0, 7.0, 7.0, 11.0];
    let spread = stats::std_dev(&speeds).unwrap();
    assert_near(Weibull::fit(&speeds).unwrap().std_dev_ms(), spread, 1e-9);
    assert_refused(Weibull::fit(&[2.0, f64::NAN]), "at index 1");
    assert_refused(Weibull::fit(&[2.0, 2.0]), "spread");
    assert_refused(Weibull::new(f64::NAN, 2.0), "scale_ms");
}
