//! The scheduling study.

use crate::support::Workspace;

const ISLAND: &str = include_str!("../fixtures/nordic-scheduling-case.toml");
/// The island after one day at a horizon of 36 hours, without perfect foresight.
const CHECKPOINT: &str = include_str!("../fixtures/nordic-scheduling-checkpoint.json");
const ON_THE_ISLAND: &str = "--case island.toml --horizon-hours 36 --no-perfect-foresight";

fn workspace() -> Workspace {
    let study = Workspace::new(env!("CARGO_BIN_EXE_nordic-scheduling"));
    study.write("island.toml", ISLAND);
    study
}

fn words(command: &str) -> Vec<&str> {
    command.split(' ').collect()
}

fn checkpoint_of_this_build() -> String {
    let solver = if cfg!(feature = "highs") {
        "\"highs\""
    } else {
        "\"microlp\""
    };
    CHECKPOINT.replace("\"microlp\"", solver)
}

fn electricity_mwh(study: &Workspace, run: &str, source: &str) -> f64 {
    let generation = study.records("generation.csv");
    let mut rows = generation.rows();
    let row =
        rows.find(|row| row.text("run").unwrap() == run && row.text("source").unwrap() == source);
    row.unwrap().number("electricity_mwh").unwrap()
}

#[track_caller]
fn assert_near(actual: f64, expected: f64) {
    assert!(
        (actual - expected).abs() < 0.5,
        "{actual} is not {expected}"
    );
}

#[test]
fn nordic_scheduling_writes_the_promised_files() {
    let study = workspace();
    let printed = study.run(&words("--countries lv --days 1 --horizon-hours 36"));
    assert!(
        printed.contains("Simulated data") && printed.contains("for LV from"),
        "{printed}"
    );
    assert_eq!(printed.contains("with HiGHS"), cfg!(feature = "highs"));
    let promised = "horizon_hours,total_cost_eur,co2_t,curtailed_mwh,spilled_mwh,unserved_mwh,";
    for (file, horizon_hours) in [("horizons.csv", 36.0), ("perfect_foresight.csv", 348.0)] {
        assert!(study.text(file).starts_with(promised));
        let results = study.records(file);
        let column = |name: &str| results.numbers(name).unwrap();
        assert_eq!(column("horizon_hours"), [horizon_hours]);
        assert_near(column("unserved_mwh")[0], 0.0);
        let kinds = ["fuel", "co2", "variable", "start", "penalty", "storage"];
        let parts_eur = kinds.map(|kind| column(&format!("{kind}_cost_eur"))[0]);
        assert_near(column("total_cost_eur")[0], parts_eur.iter().sum());
    }
    assert_eq!(
        study
            .series("storage.csv")
            .require("stored_36h_mwh")
            .unwrap()
            .len(),
        24
    );
    assert_eq!(study.text("case.toml").matches("[[countries]]").count(), 9);
    assert!(study.text("report.html").contains("Over one simulated day"));
}

#[test]
fn nordic_scheduling_values_the_water_used_as_on_paper() {
    let study = workspace();
    study.run(&words(
        "--case island.toml --days 1 --horizon-hours 348,36,36",
    ));
    let results = study.records("horizons.csv");
    assert_eq!(results.numbers("horizon_hours").unwrap(), [36.0, 348.0]);
    for (row, run) in results.rows().zip(["36 h", "348 h"]) {
        let [gas_mwh, wind_mwh, water_mwh] =
            ["gas", "wind", "storage"].map(|source| electricity_mwh(&study, run, source));
        // A weekday takes 1,000 MW over the week's mean activity, 1 − 0.1 · 2/7.
        let demand_mwh = 24_000.0 / (1.0 - 0.2 / 7.0);
        assert!((gas_mwh + wind_mwh + water_mwh - demand_mwh).abs() < 5.0);
        // The reservoir gives 100 MW and receives 25, so it falls by 1,800 MWh.
        assert_near(water_mwh, 2_400.0);
        assert_near(row.number("stored_mwh").unwrap(), 5e6 - 1_800.0);
        assert_near(
            row.number("total_cost_eur").unwrap(),
            60.0 * gas_mwh + 10.0 * 1_800.0,
        );
        assert_near(row.number("co2_t").unwrap(), 0.4 * gas_mwh);
        assert_near(row.number("saving_eur").unwrap(), 0.0);
    }
}

/// The first day is solved before anyone knows that a second will follow, so
/// this also shows that later days do not reach back into it.
#[test]
fn nordic_scheduling_resumed_equals_unbroken_and_follows_the_seed() {
    let study = workspace();
    let run = |more: &str| study.run(&words(&format!("{ON_THE_ISLAND} {more}")));
    let files = || ["horizons.csv", "storage.csv", "report.html"].map(|name| study.text(name));
    run("--days 2 --seed 7");
    let unbroken = files();
    run("--days 1 --seed 7 --checkpoint saved/run.json");
    let printed = run("--days 2 --seed 7 --checkpoint saved/run.json");
    assert!(printed.contains("resuming after day 1"), "{printed}");
    assert_eq!(files(), unbroken);
    run("--days 2 --seed 8");
    assert_ne!(files()[0], unbroken[0]);
}

#[test]
fn nordic_scheduling_resumes_a_checkpoint_of_version_1() {
    let study = workspace();
    study.write("run.json", checkpoint_of_this_build());
    let printed = study.run(&words(&format!(
        "{ON_THE_ISLAND} --days 2 --checkpoint run.json"
    )));
    assert!(printed.contains("resuming after day 1"), "{printed}");
    assert_near(electricity_mwh(&study, "36 h", "storage"), 4_800.0);
}

#[test]
fn nordic_scheduling_refuses_a_checkpoint_of_other_settings_and_keeps_it() {
    let study = workspace();
    let saved = checkpoint_of_this_build();
    let refuses = |checkpoint: &str, more: &str, cause: &str| {
        study.write("run.json", checkpoint);
        study.refuses(
            &words(&format!("{ON_THE_ISLAND} --checkpoint run.json {more}")),
            cause,
        );
        assert_eq!(
            std::fs::read_to_string(study.path("run.json")).unwrap(),
            checkpoint
        );
    };
    refuses(&saved, "--seed 1", "made with --seed 0");
    refuses(&saved, "--horizon-hours 60", "other runs: 36 h");
    refuses(&saved, "--far-step-hours 6", "--far-step-hours");
    refuses(&saved, "--from 2030-06-01", "not at --from");
    for (old, new, cause) in [
        (
            "\"valued_costs_eur\":[",
            "\"valued_costs_eur\":[1,",
            "not all 2 days long",
        ),
        (
            "\"valued_costs_eur\":[",
            "\"valued_costs_eur\":[1,2,",
            "more than --days",
        ),
        (
            "\"format_version\":1,\"seed\"",
            "\"format_version\":2,\"seed\"",
            "version",
        ),
        (
            "\"skill_hours\":200",
            "\"skill_hours\":100",
            "another case file",
        ),
    ] {
        refuses(&saved.replace(old, new), "--days 2", cause);
    }
    for length in (0..saved.len() - 1).step_by(500) {
        refuses(&saved[..length], "--days 2", "cannot resume from run.json");
    }
}

#[test]
fn nordic_scheduling_names_bad_input_and_leaves_earlier_output() {
    let study = workspace();
    study.write("out/horizons.csv", "earlier");
    for (flags, cause) in [
        ("--days 0", "--days"),
        ("--days 100000", "--days"),
        ("--horizon-hours 361", "--horizon-hours"),
        ("--far-step-hours 5", "--far-step-hours"),
        ("--from 2030-01-01T06:00", "whole UTC day"),
        ("--countries NO,XX", "no country \"XX\""),
        ("--case absent.toml", "cannot read absent.toml"),
    ] {
        study.refuses(&words(flags), cause);
    }
    for (old, new, cause) in [
        (
            "wind_gw = 0.2",
            "wind_gw = nan",
            "country island: `wind_gw`",
        ),
        ("wind_gw = 0.2", "wnd_gw = 0.2", "line 50"),
        ("\nshare = 1.0", "\nshare = 0.5", "sum to 0.5"),
        ("efficiency = 0.5", "efficiency = 0.0", "island turbine"),
        ("\"UTC\"", "\"Atlantis\"", "time_zone"),
        ("shape = \"even\"", "shape = \"odd\"", "no inflow shape"),
        (
            "lines = []",
            "lines = [{ from = \"island\", to = \"shore\", gw = 1 }]",
            "shore",
        ),
        ("format_version = 1", "format_version = 2", "version"),
    ] {
        study.write("bad.toml", ISLAND.replace(old, new));
        study.refuses(&words("--case bad.toml"), cause);
    }
    assert_eq!(study.text("horizons.csv"), "earlier");
}

#[test]
fn nordic_scheduling_serves_demand_and_runs_nuclear_power_flat_out() {
    // Table 1's capacity of nuclear power, the cheapest fuel. All nine countries need HiGHS.
    let (countries, nuclear_mw) = if cfg!(feature = "highs") {
        ("all", 11_500.0)
    } else {
        ("fi", 3_400.0)
    };
    let study = workspace();
    study.run(&words(&format!(
        "--countries {countries} --days 1 --horizon-hours 36 --no-perfect-foresight"
    )));
    assert_near(
        study
            .records("horizons.csv")
            .numbers("unserved_mwh")
            .unwrap()[0],
        0.0,
    );
    assert_near(
        electricity_mwh(&study, "36 h", "nuclear"),
        24.0 * nuclear_mw,
    );
}
