//! PV at the edges: polar night, gaps, stamps and bad input.

use vre_core::{Location, Step, TimeAxis};
use vre_sim::pv::{
    Ephemeris, Faiman, Huld, Irradiance, LinkeTurbidity, Orientation, PanelModel, PvSystem,
    PvWeather, SunPosition, SunTrack, Transposition, clear_sky,
};

use super::{assert_near, assert_refused};

fn helsinki() -> Location {
    Location::new(60.17, 24.94).unwrap()
}

fn track(start: &str, hours: usize) -> SunTrack {
    let axis = TimeAxis::new(start.parse().unwrap(), Step::HOUR, hours).unwrap();
    Ephemeris::new(axis).unwrap().track(helsinki())
}

#[test]
fn an_hour_that_ends_at_noon_has_the_sun_of_half_past_eleven() {
    let found = track("2024-03-20T11:00Z", 1).positions()[0];
    let expected = SunPosition::at("2024-03-20T11:30Z".parse().unwrap(), helsinki());
    assert_near(found.azimuth_deg(), expected.azimuth_deg(), 1e-6);
    assert_near(found.elevation_deg(), expected.elevation_deg(), 1e-3);
}

#[test]
fn the_far_north_has_no_gaps_and_no_beam_in_polar_night() {
    let ephemeris = Ephemeris::new(TimeAxis::year(2024, Step::HOUR).unwrap()).unwrap();
    let (air, twilight) = ([0.0; 8_784], [20.0; 8_784]);
    for latitude in [60.0, 66.6, 70.0, 75.0, 80.0, 90.0] {
        let sun = ephemeris.track(Location::new(latitude, 20.0).unwrap());
        let power = |ghi: &[f64]| {
            PvSystem::default()
                .power_pu(&sun, &PvWeather::new(ghi, &air).unwrap())
                .unwrap()
        };
        let clear = sun.clear_sky_ghi_wm2(&LinkeTurbidity::default());
        assert!(power(&clear).iter().all(|p| (0.0..=1.0).contains(p)));
        assert!(power(&twilight).iter().all(|p| (0.0..=1.0).contains(p)));
        assert_eq!(power(&air), air);
        if latitude >= 70.0 {
            // The last 30 days of the year.
            assert!(clear[8_064..].iter().all(|&ghi| ghi == 0.0));
            let beam = |sun| Irradiance::from_global(sun, 20.0).unwrap().dni_wm2;
            assert!(sun.positions()[8_064..].iter().all(|sun| beam(sun) == 0.0));
        }
    }
}

#[test]
fn a_beam_given_at_night_does_not_reach_a_wall() {
    let midnight = track("2024-03-20T22:00Z", 1).positions()[0];
    let light = Irradiance::new(0.0, 500.0, 0.0).unwrap();
    let north_wall = Orientation::new(90.0, 0.0).unwrap();
    let plane = Transposition::HayDavies.plane_irradiance_wm2(&midnight, &light, north_wall, 0.2);
    assert_eq!(plane.unwrap(), 0.0);
}

#[test]
fn the_beam_never_exceeds_that_above_the_atmosphere() {
    let low = track("2024-12-21T08:00Z", 1).positions()[0];
    let light = Irradiance::from_diffuse(&low, 400.0, 10.0).unwrap();
    assert_eq!(light.dni_wm2, low.extraterrestrial_wm2());
    assert_near(
        light.dhi_wm2 + light.dni_wm2 * low.cos_zenith(),
        400.0,
        1e-9,
    );
}

#[test]
fn missing_weather_gives_missing_power_but_darkness_gives_none() {
    const GAP: f64 = f64::NAN;
    let weather = PvWeather::new(
        &[GAP, 400.0, 400.0, 400.0, 400.0, 0.0, -2.0],
        &[5.0, GAP, 5.0, 5.0, 5.0, GAP, 5.0],
    )
    .and_then(|weather| weather.with_dhi_wm2(&[90.0, 90.0, GAP, 90.0, 90.0, 0.0, 0.0]))
    .and_then(|weather| weather.with_wind_speed_ms(&[1.0, 1.0, 1.0, GAP, 1.0, 1.0, 1.0]))
    .unwrap();
    let power = PvSystem::default()
        .power_pu(&track("2024-06-01T07:00Z", 7), &weather)
        .unwrap();
    assert!(power[..4].iter().all(|p| p.is_nan()) && power[4] > 0.2);
    assert_eq!(power[5..], [0.0, 0.0]);
    assert!(Huld::default().power_pu(GAP, 20.0).is_nan());
}

#[test]
fn a_slice_of_a_track_equals_the_track_of_those_periods() {
    let slice = track("2024-05-31T00:00Z", 48).slice(6..60).slice(10..40);
    let direct = track("2024-05-31T16:00Z", 30);
    assert_eq!(
        (slice.axis(), slice.positions()),
        (direct.axis(), direct.positions())
    );
    let turbidity = LinkeTurbidity::default();
    assert_eq!(
        slice.clear_sky_ghi_wm2(&turbidity),
        direct.clear_sky_ghi_wm2(&turbidity)
    );
    assert!(slice.slice(99..100).positions().is_empty());
}

#[test]
fn southern_rooftops_face_north() {
    let roofs = Orientation::rooftops(Location::new(-50.0, 0.0).unwrap());
    let mean = |f: fn(&Orientation) -> f64| {
        roofs
            .iter()
            .map(|(roof, share)| share * f(roof))
            .sum::<f64>()
    };
    assert_near(mean(Orientation::tilt_deg), 0.78 * 50.0 - 9.06, 1e-9);
    // E cos X = exp(−σ² / 2) for a normal X about 0.
    let northward = (-0.5 * 40_f64.to_radians().powi(2)).exp();
    assert_near(
        mean(|roof| roof.azimuth_deg().to_radians().cos()),
        northward,
        0.002,
    );
}

#[test]
fn distances_follow_great_circles() {
    let distance = |a: (f64, f64), b: (f64, f64)| {
        Location::new(a.0, a.1)
            .unwrap()
            .distance_km(&Location::new(b.0, b.1).unwrap())
    };
    let degree_km = 6_371.008_8_f64.to_radians();
    assert_near(distance((0.0, 179.5), (0.0, -179.5)), degree_km, 1e-9);
    assert_near(distance((60.0, 0.0), (60.0, 180.0)), 60.0 * degree_km, 1e-9);
    assert_near(
        distance((10.0, 20.0), (-10.0, -160.0)),
        180.0 * degree_km,
        1e-3,
    );
    assert_eq!(helsinki().distance_km(&helsinki()), 0.0);
}

#[test]
fn bad_input_is_named() {
    let sun = track("2024-06-01T09:00Z", 2);
    assert_refused(Orientation::new(45.0, -90.0), "azimuth_deg");
    assert_refused(
        Ephemeris::new(TimeAxis::year(2024, Step::DAY).unwrap()),
        "1 h or less",
    );
    let seconds = TimeAxis::year(2024, Step::from_seconds(1).unwrap()).unwrap();
    assert_refused(Ephemeris::new(seconds), "number of periods");
    assert_refused(
        clear_sky(&sun.positions()[0], helsinki(), 60.0),
        "linke_turbidity",
    );
    assert_refused(
        PvWeather::new(&[1.0, -999.0], &[0.0; 2]),
        "`ghi_wm2` at index 1",
    );
    assert_refused(
        PvWeather::new(&[f64::NAN, f64::INFINITY], &[0.0; 2]),
        "index 1",
    );
    assert_refused(PvWeather::new(&[1.0], &[288.0]), "air_temperature_degc");
    assert_refused(PvWeather::new(&[1.0], &[]), "0 values where 1");
    let short = PvWeather::new(&[1.0], &[0.0]).unwrap();
    assert_refused(
        PvSystem::default().power_pu(&sun, &short),
        "`weather` has 1",
    );
    assert_refused(PvSystem::default().with_losses(10.0), "losses");
    assert_refused(PvSystem::mixed(&[]), "empty");
    assert_refused(Faiman::new(0.0, 0.0), "still_air_wm2k");
}
