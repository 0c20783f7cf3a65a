//! Agreement with pvlib (values from `tests/reference/pv_against_pvlib.py`), and
//! of the series code with the step-by-step functions.

use std::f64::consts::TAU;

use serde_json::Value;
use vre_core::jiff::SignedDuration;
use vre_core::{Location, Step, TimeAxis};
use vre_sim::pv::{
    Ephemeris, Faiman, Huld, Irradiance, LinkeTurbidity, Orientation, PanelModel, PvSystem,
    PvWeather, SunPosition, SunTrack, Transposition, clear_sky,
};

use super::{assert_all_near, assert_near, fixture, numbers, uniform};

struct Site {
    sun: SunTrack,
    orientation: Orientation,
    reference: Value,
}

impl Site {
    fn all() -> Vec<Self> {
        let ephemeris = Ephemeris::new(TimeAxis::year(2023, Step::HOUR).unwrap()).unwrap();
        let site = |reference: &Value| {
            let site = numbers(&reference["site"]);
            let location = Location::new(site[0], site[1]).unwrap();
            Self {
                sun: ephemeris.track(location.with_elevation_m(site[2]).unwrap()),
                orientation: Orientation::new(site[3], site[4]).unwrap(),
                reference: reference.clone(),
            }
        };
        fixture("pvlib")["sites"]
            .as_array()
            .unwrap()
            .iter()
            .map(site)
            .collect()
    }

    /// Calls `check` with our sun and a look-up of pvlib's values, for each sampled hour.
    fn each_sample(&self, mut check: impl FnMut(&SunPosition, &dyn Fn(&str) -> f64)) {
        let steps = &self.reference["steps"];
        for (row, hour) in numbers(&steps["hour"]).into_iter().enumerate() {
            check(&self.sun.positions()[hour as usize], &|name| {
                steps[name][row].as_f64().unwrap()
            });
        }
    }
}

/// The angle between two directions, each a zenith angle and an azimuth.
fn separation_deg(sun: &SunPosition, zenith_deg: f64, azimuth_deg: f64) -> f64 {
    let turn = (sun.azimuth_deg() - azimuth_deg + 540.0) % 360.0 - 180.0;
    (sun.zenith_deg() - zenith_deg).hypot(turn * zenith_deg.to_radians().sin())
}

#[test]
fn sun_agrees_with_pvlib() {
    let mut worst_deg = 0.0_f64;
    for site in Site::all() {
        site.each_sample(|sun, pvlib| {
            let miss_deg = separation_deg(sun, pvlib("zenith"), pvlib("azimuth"));
            assert!(miss_deg < 0.02, "{miss_deg}");
            worst_deg = worst_deg.max(miss_deg);
            // pvlib's default, Spencer's series, is itself good to about 0.1 %.
            assert_near(sun.extraterrestrial_wm2(), pvlib("extra"), 2.0);
        });
    }
    println!("largest angle from pvlib's sun: {worst_deg:.4}°");
}

#[test]
fn each_step_agrees_with_pvlib() {
    for site in Site::all() {
        site.each_sample(|sun, pvlib| {
            let agree =
                |found: f64, name| assert_near(found, pvlib(name), 0.3 + 0.004 * pvlib(name));
            let clear = clear_sky(sun, site.sun.location(), 3.0).unwrap();
            agree(clear.ghi_wm2, "clear_ghi");
            agree(clear.dni_wm2, "clear_dni");
            agree(clear.dhi_wm2, "clear_dhi");

            let split = Irradiance::from_global(sun, pvlib("ghi")).unwrap();
            assert_near(split.dni_wm2, pvlib("dni"), 0.3 + 0.007 * pvlib("dni"));
            assert_near(split.dhi_wm2, pvlib("dhi"), 0.3 + 0.003 * pvlib("ghi"));

            let light = Irradiance::new(pvlib("ghi"), pvlib("dni"), pvlib("dhi")).unwrap();
            for (model, name) in [
                (Transposition::Isotropic, "isotropic"),
                (Transposition::HayDavies, "haydavies"),
            ] {
                agree(
                    model
                        .plane_irradiance_wm2(sun, &light, site.orientation, 0.25)
                        .unwrap(),
                    name,
                );
            }
            let module_degc =
                Faiman::default().module_temperature_degc(pvlib("haydavies"), pvlib("air"), 1.0);
            assert_near(module_degc, pvlib("module"), 1e-4);
            for (module, name) in [
                (Huld::CRYSTALLINE_SILICON, "csi"),
                (Huld::COPPER_INDIUM_SELENIDE, "cis"),
                (Huld::CADMIUM_TELLURIDE, "cdte"),
            ] {
                assert_near(
                    module.power_pu(pvlib("haydavies"), module_degc),
                    pvlib(name),
                    1e-5,
                );
            }
        });
    }
}

#[test]
fn yearly_energy_agrees_with_pvlib() {
    for site in Site::all() {
        let clear = site
            .sun
            .clear_sky_ghi_wm2(&LinkeTurbidity::constant(3.0).unwrap());
        let hours = || (0..8_760).map(f64::from);
        let ghi: Vec<f64> = hours()
            .zip(&clear)
            .map(|(h, clear)| clear * (0.1 + 0.9 * (h * 0.618_034).fract()))
            .collect();
        let air: Vec<f64> = hours()
            .map(|h| 5.0 - 15.0 * (TAU * h / 8_760.0).cos())
            .collect();
        let weather = PvWeather::new(&ghi, &air).unwrap();
        let power = |losses, limit_pu| {
            let system = PvSystem::new(site.orientation).with_losses(losses).unwrap();
            system
                .with_inverter_limit_pu(limit_pu)
                .unwrap()
                .power_pu(&site.sun, &weather)
                .unwrap()
        };
        for (values, name) in [
            (clear, "clear_ghi_wh"),
            (power(0.0, 2.0), "full_load_hours"),
            (power(0.1, 0.6), "clipped_hours"),
        ] {
            let miss = values.iter().sum::<f64>() / site.reference[name].as_f64().unwrap() - 1.0;
            println!("{} {name}: {:+.3} %", site.reference["site"], 100.0 * miss);
            assert_near(miss, 0.0, 0.002);
        }
    }
}

#[test]
fn tables_of_a_track_agree_with_the_formulas() {
    let turbidity = LinkeTurbidity::default();
    for Site { sun: track, .. } in Site::all() {
        let clear = track.clear_sky_ghi_wm2(&turbidity);
        for ((start, sun), ghi) in track.axis().times().zip(track.positions()).zip(clear) {
            let exact = SunPosition::at(start + SignedDuration::from_mins(30), track.location());
            assert!(separation_deg(sun, exact.zenith_deg(), exact.azimuth_deg()) < 0.001);
            let month = vre_core::jiff::tz::Offset::UTC.to_datetime(start).month();
            let factor = turbidity.monthly()[month as usize - 1];
            assert_near(
                ghi,
                clear_sky(&exact, track.location(), factor).unwrap().ghi_wm2,
                0.01,
            );
        }
    }
}

#[test]
fn a_system_equals_its_steps_whichever_parts_are_given() {
    let Site {
        sun: track,
        orientation,
        ..
    } = Site::all().swap_remove(1);
    let clear = track.clear_sky_ghi_wm2(&LinkeTurbidity::default());
    let scaled = |seed, high| -> Vec<f64> {
        uniform(seed, 8_760, 0.0, high)
            .iter()
            .zip(&clear)
            .map(|(k, ghi)| k * ghi)
            .collect()
    };
    let (ghi, dhi, dni) = (scaled(1, 1.3), scaled(2, 0.6), scaled(3, 1.0));
    let (air, wind) = (uniform(4, 8_760, -30.0, 30.0), uniform(5, 8_760, 0.0, 9.0));
    let (thermal, module) = (Faiman::new(20.0, 4.0).unwrap(), Huld::CADMIUM_TELLURIDE);
    let system = PvSystem::new(orientation)
        .with_thermal(thermal)
        .with_module(module)
        .with_albedo(0.6)
        .unwrap();

    let plain = PvWeather::new(&ghi, &air)
        .unwrap()
        .with_wind_speed_ms(&wind)
        .unwrap();
    let (diffuse, direct) = (
        plain.with_dhi_wm2(&dhi).unwrap(),
        plain.with_dni_wm2(&dni).unwrap(),
    );
    for weather in [plain, diffuse, direct, diffuse.with_dni_wm2(&dni).unwrap()] {
        for sky in [Transposition::HayDavies, Transposition::Isotropic] {
            let by_steps = |(i, sun): (usize, &SunPosition)| {
                let light = match (weather.dhi_wm2(), weather.dni_wm2()) {
                    (None, None) => Irradiance::from_global(sun, ghi[i]),
                    (Some(_), None) => Irradiance::from_diffuse(sun, ghi[i], dhi[i]),
                    (None, Some(_)) => Irradiance::new(
                        ghi[i],
                        dni[i],
                        (ghi[i] - dni[i] * sun.cos_zenith()).max(0.0),
                    ),
                    (Some(_), Some(_)) => Irradiance::new(ghi[i], dni[i], dhi[i]),
                };
                let plane = sky
                    .plane_irradiance_wm2(sun, &light.unwrap(), orientation, 0.6)
                    .unwrap();
                (0.9 * module.power_pu(
                    plane,
                    thermal.module_temperature_degc(plane, air[i], wind[i]),
                ))
                .min(1.0)
            };
            let expected: Vec<f64> = track.positions().iter().enumerate().map(by_steps).collect();
            let found = system
                .clone()
                .with_transposition(sky)
                .power_pu(&track, &weather)
                .unwrap();
            assert_all_near(&found, &expected, 1e-9);
        }
    }
}

#[test]
fn rooftops_agree_with_a_fine_grid_of_the_published_distribution() {
    let track = Site::all().swap_remove(0).sun;
    let ghi = track.clear_sky_ghi_wm2(&LinkeTurbidity::default());
    let weather = PvWeather::new(&ghi, &[10.0; 8_760]).unwrap();
    let nodes = || (-10..=10).map(|i| f64::from(i) * 0.4);
    let roof = |tilt_z: f64, azimuth_z: f64| {
        let (tilt, azimuth) = (0.78 * 60.0 - 9.06 + 15.0 * tilt_z, 180.0 + 40.0 * azimuth_z);
        let azimuth = if tilt < 0.0 {
            (azimuth + 180.0) % 360.0
        } else {
            azimuth
        };
        let density = (-0.5 * (tilt_z.powi(2) + azimuth_z.powi(2))).exp();
        (Orientation::new(tilt.abs(), azimuth).unwrap(), density)
    };
    let grid: Vec<_> = nodes()
        .flat_map(|a| nodes().map(move |b| roof(a, b)))
        .collect();
    let expected = PvSystem::mixed(&grid)
        .unwrap()
        .power_pu(&track, &weather)
        .unwrap();
    let found = PvSystem::rooftops(track.location())
        .power_pu(&track, &weather)
        .unwrap();
    assert_all_near(&found, &expected, 0.004);
    assert_near(
        found.iter().sum::<f64>() / expected.iter().sum::<f64>(),
        1.0,
        0.002,
    );
}
