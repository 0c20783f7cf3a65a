//! Streamed summaries against the exact statistics of the same values.

use vre_core::{Probability, stats};
use vre_sim::variability::{RunSummary, Summary, describe, ramps};

use super::{assert_all_near, assert_near, assert_refused, uniform};

#[test]
fn percentiles_are_within_the_resolution_in_any_order_and_at_any_scale() {
    let levels = Probability::evenly_spaced(39);
    let ranges = [
        (0.0, 1.0),
        (-3e4, 2e3),
        (1e9, 1e9 + 1e-3),
        (-1e-300, 1e-300),
        (-1e59, 0.0),
        (-1e-320, 1e-320),
    ];
    for (seed, (low, high)) in (0..).zip(ranges) {
        // Sorted parts have narrow ranges, so every merge must widen its cells.
        let mut values = uniform(seed, 2_000, low, high);
        values.sort_by(f64::total_cmp);
        let whole = Summary::of(&values).unwrap();
        let (mut streamed, mut merged) = (Summary::new(), Summary::new());
        for (first, last) in values.chunks(37).zip(values.chunks(37).rev()) {
            streamed.add(first).unwrap();
            merged.merge(&Summary::of(last).unwrap()).unwrap();
        }
        let found = whole.duration_curve(&levels).unwrap();
        assert_eq!(streamed.duration_curve(&levels).unwrap(), found);
        assert_eq!(merged.duration_curve(&levels).unwrap(), found);

        let mut exact = stats::quantiles(&values, &levels).unwrap();
        exact.reverse();
        let resolution = whole.resolution().unwrap();
        assert_all_near(&found, &exact, resolution);
        assert!(resolution <= ((high - low) / 4_095.0).max(2e-15 * high).max(1e-300));
        assert_eq!(
            (merged.min(), merged.max()),
            (Some(values[0]), Some(values[1_999]))
        );
    }
}

#[test]
fn nights_and_constants_are_exact() {
    let mut values = uniform(1, 1_000, -1.0, 1.0);
    values.extend([0.0; 1_000]);
    assert_eq!(
        Summary::of(&values).unwrap().quantile(Probability::HALF),
        Some(0.0)
    );
    let nights = Summary::of(&[0.0, 0.0, 0.0, 7.0]).unwrap();
    let share = |threshold| nights.share_up_to(threshold).map(Probability::get);
    assert_eq!(
        [-1.0, 0.0, 7.0, f64::NAN].map(share),
        [Some(0.0), Some(0.75), Some(1.0), None]
    );
    for constant in [0.0, 0.1, -5.0] {
        let found = Summary::of(&[constant; 9]).unwrap().statistics().unwrap();
        assert_eq!(found, describe(&[constant; 9]).unwrap());
    }
}

#[test]
fn merged_runs_equal_the_statistics_of_all_values() {
    let runs: Vec<Vec<f64>> = (0..6)
        .map(|seed| uniform(seed, 500, 0.0, 1.0 + seed as f64))
        .collect();
    let mut halves = [(); 2].map(|()| RunSummary::with_ramp_lag(3).unwrap());
    for (i, run) in runs.iter().enumerate() {
        halves[i % 2].add_run(run).unwrap();
    }
    let [mut all, other] = halves;
    all.merge(&other).unwrap();

    let changes: Vec<f64> = runs.iter().flat_map(|run| ramps(run, 3).unwrap()).collect();
    let (values, changes) = (
        describe(&runs.concat()).unwrap(),
        describe(&changes).unwrap(),
    );
    for (summary, exact) in [(all.values(), values), (all.ramps(), changes)] {
        let found = summary.statistics().unwrap();
        assert_eq!(
            (found.count, found.min, found.max),
            (exact.count, exact.min, exact.max)
        );
        assert_near(found.kurtosis.unwrap(), exact.kurtosis.unwrap(), 1e-12);
        assert_near(found.p95, exact.p95, summary.resolution().unwrap());
    }
    assert_near(
        all.relative_ramp_std_dev().unwrap(),
        changes.std_dev / values.mean,
        1e-12,
    );
    let means: Vec<f64> = runs.iter().map(|run| stats::mean(run).unwrap()).collect();
    assert_near(
        all.run_means().std_dev().unwrap(),
        stats::std_dev(&means).unwrap(),
        1e-12,
    );
    assert_eq!(all.run_count(), 6);
    assert_refused(all.merge(&RunSummary::new()), "ramp_lag");
}

#[test]
fn refused_values_leave_a_summary_as_it_was() {
    let mut summary = RunSummary::new();
    summary.add_run(&[1.0, 2.0]).unwrap();
    let before = summary.clone();
    for bad in [f64::NAN, -f64::NAN, f64::NEG_INFINITY, 1e200] {
        assert_refused(summary.add_run(&[5.0, 6.0, bad]), "index 2");
    }
    assert_refused(summary.add_run(&[]), "empty");
    assert_eq!(summary, before);
    assert_eq!(Summary::new().quantile(Probability::HALF), None);
}
