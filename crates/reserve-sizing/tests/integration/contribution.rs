use reserve_sizing::{Catalogue, Direction, JointSample, contributions};

use crate::support::{assert_near, normal, reliability};

/// The normal distribution's 98.5 % quantile.
const Z: f64 = 2.170_09;

#[test]
fn parts_are_shapley_values() {
    // Standard deviations of 300, 400 and 1,200 make 500 and 1,300. The third
    // joins first or last with chance 1/3, and after one other with chance 1/6.
    let errors = [300.0, 400.0, 1_200.0].map(|sigma| normal(0.0, sigma));
    let after = |other: f64| other.hypot(1_200.0) - other;
    let third = (1_200.0 + 800.0) / 3.0 + (after(300.0) + after(400.0)) / 6.0;
    let parts = contributions(&errors, reliability(0.97)).unwrap();
    assert_near(parts[2].up_mw, Z * third, 0.2);
    assert_near(parts[0].alone.down_mw, Z * 300.0, 0.2);
    assert_near(
        parts.iter().map(|part| part.down_mw).sum(),
        Z * 1_300.0,
        0.2,
    );
    assert_near(
        parts
            .iter()
            .filter_map(|part| part.share(Direction::Up))
            .sum(),
        1.0,
        1e-12,
    );
}

#[test]
fn a_catalogue_groups_errors_into_sources() {
    // Source 0 is N(5,000, 400²), source 2 is N(−5,000, 300²), and source 1 has no error.
    let errors = [
        normal(5_000.0, 240.0),
        normal(-5_000.0, 300.0),
        normal(0.0, 320.0),
    ];
    let catalogue = Catalogue::new(errors.map(|error| vec![error]).to_vec()).unwrap();
    let parts = catalogue
        .contributions(&[0; 3], &[0, 2, 0], reliability(0.97))
        .unwrap();
    assert_near(
        parts[0].down_mw,
        (5_000.0 + Z * 400.0 + Z * 500.0) / 2.0,
        0.5,
    );
    assert_near(parts[0].up_mw, (Z * 500.0 - 5_000.0 - Z * 300.0) / 2.0, 0.5);
    assert_eq!((parts[1].up_mw, parts[1].down_mw), (0.0, 0.0));
    for sources in [&[0, 1][..], &[0, 1, 12], &[0, 1, usize::MAX]] {
        let error = catalogue
            .contributions(&[0; 3], sources, reliability(0.97))
            .unwrap_err();
        assert!(error.to_string().contains("sources"), "{error}");
    }
}

#[test]
fn a_source_that_offsets_another_has_a_negative_part() {
    // Alone they need 300 and 100 MW, together 200 MW; and 0, 100 and 0 MW downward.
    let joint = JointSample::new(vec![vec![-300.0, 0.0], vec![100.0, -100.0]]).unwrap();
    let parts = joint.contributions(reliability(0.97)).unwrap();
    assert_eq!((parts[0].up_mw, parts[1].up_mw), (200.0, 0.0));
    assert_eq!(
        (parts[0].down_mw, parts[0].share(Direction::Down)),
        (-50.0, None)
    );
}
