use proptest::prelude::*;
use reserve_sizing::{JointSample, Netting};

use crate::support::{assert_near, seeded};

type Link = (usize, usize, f64);

fn net(imbalances_mw: &[f64], links: &[Link]) -> Vec<f64> {
    let add = |netting: Netting, &(from, to, mw): &Link| netting.with_link(from, to, mw).unwrap();
    let zones = JointSample::new(imbalances_mw.iter().map(|&mw| vec![mw]).collect()).unwrap();
    let left = links.iter().fold(Netting::new(), add).net(&zones).unwrap();
    left.errors_mw().concat()
}

#[track_caller]
fn assert_left(imbalances_mw: &[f64], links: &[Link], expected_mw: &[f64]) {
    for (left, &expected) in net(imbalances_mw, links).into_iter().zip(expected_mw) {
        assert_near(left, expected, 1e-6);
    }
}

#[test]
fn power_flows_only_from_surplus_to_deficit_within_the_links() {
    assert_left(&[500.0, -300.0], &[(1, 0, 900.0)], &[500.0, -300.0]);
    assert_left(&[500.0, 300.0], &[(0, 1, 900.0)], &[500.0, 300.0]);
    assert_left(
        &[500.0, -300.0],
        &[(0, 1, 50.0), (0, 1, 70.0)],
        &[380.0, -180.0],
    );
    assert_left(
        &[500.0, 0.0, -300.0],
        &[(0, 1, 900.0), (1, 2, 200.0)],
        &[300.0, 0.0, -100.0],
    );
}

#[test]
fn competing_zones_get_equal_shares_as_far_as_links_allow() {
    let zones = [300.0, -200.0, -400.0];
    assert_left(
        &zones,
        &[(0, 1, 900.0), (0, 2, 900.0)],
        &[0.0, -100.0, -200.0],
    );
    assert_left(
        &zones,
        &[(0, 1, 900.0), (0, 2, 150.0)],
        &[0.0, -50.0, -250.0],
    );
}

#[test]
fn free_capacity_may_vary() {
    let zones = JointSample::new(vec![vec![100.0; 2], vec![-100.0; 2]]).unwrap();
    let netting = |free_mw| Netting::new().with_varying_link(0, 1, free_mw).unwrap();
    assert_eq!(
        netting(vec![0.0, 75.0]).net(&zones).unwrap().errors_mw()[1],
        [-100.0, -25.0]
    );
    assert!(
        netting(vec![0.0])
            .net(&zones)
            .unwrap_err()
            .to_string()
            .contains("free_mw")
    );
    let error = Netting::new()
        .with_link(0, 2, 1.0)
        .unwrap()
        .net(&zones)
        .unwrap_err();
    assert!(error.to_string().contains("zone"), "{error}");
    assert!(Netting::new().with_link(1, 1, 1.0).is_err());
    assert!(Netting::new().with_link(0, 1, f64::NAN).is_err());
}

proptest! {
    #![proptest_config(seeded(500))]

    /// Checked on every group of zones: Gale's condition for a flow to exist,
    /// and the max-flow min-cut theorem for it to be the largest.
    #[test]
    fn netting_is_feasible_largest_and_blind_to_order(
        zones in prop::array::uniform6(-500.0..500.0_f64),
        links in prop::collection::vec((0..6_usize, 1..6_usize, 0.0..400.0), 0..16),
    ) {
        let links: Vec<Link> = links.into_iter().map(|(from, hop, mw)| (from, (from + hop) % 6, mw)).collect();
        let left = net(&zones, &links);
        let mut least_cut = f64::INFINITY;
        for group in 0..64 {
            let inside = |zone: usize| (group >> zone) & 1 == 1;
            let outward: f64 = links.iter().filter(|link| inside(link.0) && !inside(link.1)).map(|link| link.2).sum();
            let exported: f64 = (0..6).filter(|&zone| inside(zone)).map(|zone| zones[zone] - left[zone]).sum();
            prop_assert!(exported <= outward + 1e-6);
            let ends: f64 = (0..6).map(|zone| if inside(zone) { -zones[zone] } else { zones[zone] }.max(0.0)).sum();
            least_cut = least_cut.min(outward + ends);
        }
        let relief: f64 = zones.iter().zip(&left).map(|(before, after)| before.abs() - after.abs()).sum();
        assert_near(relief, 2.0 * least_cut, 1e-6);
        prop_assert!(zones.iter().zip(&left).all(|(before, after)| before * after >= 0.0));
        let mirrored: Vec<Link> = links.iter().map(|&(from, to, mw)| (5 - from, 5 - to, mw)).collect();
        let reversed = |values: &[f64]| values.iter().rev().copied().collect::<Vec<_>>();
        assert_left(&reversed(&zones), &mirrored, &reversed(&left));
    }
}
