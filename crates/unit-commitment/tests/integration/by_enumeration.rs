//! Random small cases against a search over every on/off pattern of every unit.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use unit_commitment::*;
use vre_core::Step;

use crate::common::*;

const HOURS: usize = 6;

#[derive(Debug)]
struct Rules {
    min_up: usize,
    min_down: usize,
    start_cost_eur: f64,
}

/// The number of starts of a unit that begins offline, if the pattern is allowed.
fn starts(pattern: usize, rules: &Rules) -> Option<f64> {
    let on = |at: usize| pattern >> at & 1 == 1;
    let mut starts = 0.0;
    for at in (0..HOURS).filter(|&at| on(at) != (at > 0 && on(at - 1))) {
        let least = if on(at) { rules.min_up } else { rules.min_down };
        if (at..HOURS.min(at + least)).any(|later| on(later) != on(at)) {
            return None;
        }
        starts += f64::from(on(at));
    }
    Some(starts)
}

/// Two units of 40 to 100 MW at 10 EUR/MWh, a backup at 100 and surplus at 60.
fn least_cost(load_mw: &[f64], rules: &Rules) -> f64 {
    let cost = |first: usize, second: usize| {
        let hourly = load_mw.iter().enumerate().map(|(at, &load)| {
            let online = ((first >> at & 1) + (second >> at & 1)) as f64;
            let output = load.clamp(40.0 * online, 100.0 * online);
            10.0 * output + 100.0 * (load - output).max(0.0) + 60.0 * (output - load).max(0.0)
        });
        Some(
            hourly.sum::<f64>()
                + rules.start_cost_eur * (starts(first, rules)? + starts(second, rules)?),
        )
    };
    let pairs = (0..1 << HOURS).flat_map(|first| (0..=first).map(move |second| (first, second)));
    pairs
        .filter_map(|(first, second)| cost(first, second))
        .fold(f64::INFINITY, f64::min)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    /// Seeing to the end, rolling hour by hour must cost the same as one solve.
    #[test]
    fn a_group_finds_the_best_pattern_in_one_window_and_in_many(
        load_mw in prop::collection::vec(prop_oneof![Just(0.0), 0.0..220.0], HOURS),
        min_up in 0..5_usize,
        min_down in 0..5_usize,
        start_cost_eur in prop_oneof![Just(0.0), 0.0..4_000.0],
    ) {
        let expected = least_cost(&load_mw, &Rules { min_up, min_down, start_cost_eur });
        let unit = base()
            .with_count(2)
            .with_min_load_mw(40.0)
            .with_min_up_hours(min_up as f64)
            .with_min_down_hours(min_down as f64)
            .with_start_cost_eur(start_cost_eur);
        let mut system = with_backup().with_unit(unit);
        system.nodes[0].surplus_penalty_eur_per_mwh = 60.0;
        for plan in solve(&system, &load_mw) {
            assert_cost(&plan, expected);
        }
        let tree = Tree::new(Step::HOUR, 1).with_forecast(HOURS as u32, Step::HOUR);
        let params = SchedulerParams::new().with_tree(tree).with_commitment(Commitment::Integer);
        for run in roll(&params, &system, &load_mw) {
            assert_near(run.totals().costs.total_eur(), expected);
        }
    }
}
