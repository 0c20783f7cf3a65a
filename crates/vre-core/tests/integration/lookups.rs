use vre_core::{Cases, Location, Series, Step, check};

#[test]
fn a_quarter_of_the_equator_is_as_far_as_the_pole() {
    let place = |north, east| Location::new(north, east).unwrap();
    let quarter_km = 6_371.008_8 * std::f64::consts::FRAC_PI_2;
    for other in [place(0.0, 90.0), place(90.0, 17.0)] {
        assert!((place(0.0, 0.0).distance_km(&other) - quarter_km).abs() < 1e-6);
    }
    assert!(
        Location::new(91.0, 0.0)
            .unwrap_err()
            .to_string()
            .contains("latitude_deg")
    );
}

#[test]
fn an_unknown_time_zone_is_named() {
    assert_eq!(
        check::time_zone("Europe/Helsinki").unwrap().iana_name(),
        Some("Europe/Helsinki")
    );
    assert!(
        check::time_zone("Europe/Atlantis")
            .unwrap_err()
            .to_string()
            .contains("Atlantis")
    );
}

#[test]
fn cases_keep_to_the_periods_asked_for() {
    let hourly = |values: &[f64]| {
        Series::starting_at(vre_core::Timestamp::UNIX_EPOCH, Step::HOUR, values.to_vec()).unwrap()
    };
    let (features, outcomes) = (
        [hourly(&[1.0, 2.0, 3.0, 4.0])],
        hourly(&[5.0, 6.0, f64::NAN, 8.0]),
    );
    let cases = Cases::within(&features, &outcomes, 1..99).unwrap();
    assert_eq!(
        (cases.features().as_flat(), cases.outcomes()),
        (&[2.0, 4.0][..], &[6.0, 8.0][..])
    );
    assert_eq!(
        (cases.times()[1].as_second(), cases.omitted_count()),
        (3 * 3_600, 1)
    );
    assert!(
        Cases::within(&features, &outcomes, 7..9)
            .unwrap()
            .outcomes()
            .is_empty()
    );
    assert!(Cases::new(&features, &hourly(&[1.0])).is_err() && Cases::new(&[], &outcomes).is_err());
}
