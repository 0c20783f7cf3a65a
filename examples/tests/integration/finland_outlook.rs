//! The outlook on Finland's balancing needs.

use std::f64::consts::PI;

use rand::RngExt;
use vre_core::{Probability, Seed, Step, TimeAxis, normal};
use vre_io::{Records, Table};

use crate::support::{Workspace, real_data};

const FIXTURE: &str = include_str!("../fixtures/finland_outlook_v1.toml");
const FLAGS: [&str; 6] = [
    "--data",
    "a.csv",
    "--data",
    "b.csv",
    "--scenarios",
    "own/s.toml",
];
/// January to March 2023.
const HOURS: usize = 2_160;
/// Silverman's bandwidth, (4 / 3N)^0.2 = 0.228 σ, widens a normal density by √(1 + 0.228²).
const KERNEL: f64 = 1.0257;
/// The 98.5th percentile of the standard normal distribution.
const Z: f64 = 2.170;

/// Standard normal quantiles in a scrambled order. `stride` has no factor in common with `HOURS`.
fn scores(stride: usize) -> Vec<f64> {
    let level = |hour: usize| ((hour * stride % HOURS) as f64 + 0.5) / HOURS as f64;
    (0..HOURS)
        .map(|hour| normal::quantile(Probability::saturating(level(hour))))
        .collect()
}

fn table(start: &str, columns: &[(&str, Vec<f64>)]) -> Table {
    let axis = TimeAxis::new(start.parse().unwrap(), Step::HOUR, columns[0].1.len());
    let mut table = Table::new(axis.unwrap());
    for (name, values) in columns {
        table.push(*name, values.clone()).unwrap();
    }
    table
}

/// Per unit, the wind's errors are N(0, 0.1²) day-ahead and exactly half of those one hour
/// ahead, and the load's are N(0.02, 0.03²) day-ahead.
fn finnish() -> Table {
    let forecast = |level: f64, spread: f64, stride| -> Vec<f64> {
        scores(stride).iter().map(|z| level - spread * z).collect()
    };
    let columns = [
        ("wind_measured_mw", vec![500.0; HOURS]),
        ("wind_forecast_da_mw", forecast(500.0, 100.0, 787)),
        ("wind_forecast_1h_mw", forecast(500.0, 50.0, 787)),
        ("wind_capacity_mw", vec![1_000.0; HOURS]),
        ("load_measured_mw", vec![800.0; HOURS]),
        ("load_forecast_da_mw", forecast(780.0, 30.0, 463)),
        ("load_forecast_1h_mw", forecast(800.0, 10.0, 211)),
        ("load_capacity_mw", vec![1_000.0; HOURS]),
    ];
    table("2023-01-01T00:00Z", &columns)
}

/// All four sources, with no capacities. In January the offshore forecast covers a third of the fleet.
fn danish() -> Table {
    let mut table = Table::new(finnish().axis());
    let noise = scores(787);
    for name in ["wind_onshore", "wind_offshore", "solar", "load"] {
        let measured = |hour: usize| match name {
            "solar" => (-300.0 * (PI * hour as f64 / 12.0).cos()).max(0.0).round(),
            _ => 600.0 + 200.0 * (hour as f64 / 17.0).sin(),
        };
        let forecast = |hour: usize| {
            let is_partial = name == "wind_offshore" && hour < 744;
            measured(hour) * (1.0 + 0.05 * noise[hour]) / if is_partial { 3.0 } else { 1.0 }
        };
        let measured: Vec<f64> = (0..HOURS).map(measured).collect();
        let forecast: Vec<f64> = (0..HOURS).map(forecast).collect();
        table.push(format!("{name}_measured_mw"), measured).unwrap();
        table
            .push(format!("{name}_forecast_da_mw"), forecast)
            .unwrap();
    }
    table
}

/// Six hours whose wind changes by −2,000 to 3,000 MW, and whose load peaks at 10,000 MW.
fn market() -> Table {
    let wind_mw = vec![4_000.0, 5_000.0, 3_000.0, 6_000.0, 6_000.0, 5_500.0];
    let load_mw = vec![9_000.0, 9_500.0, 10_000.0, 9_000.0, 8_000.0, 8_000.0];
    table(
        "2030-01-01T00:00Z",
        &[("wind_onshore_mw", wind_mw), ("load_mw", load_mw)],
    )
}

/// The fixture without its simulated year.
fn market_only() -> String {
    let from = FIXTURE.find("[[years]]\nyear = 2033").unwrap();
    let to = FIXTURE.find("[[sub_scenarios]]").unwrap();
    [&FIXTURE[..from], &FIXTURE[to..]].concat()
}

fn empty() -> Workspace {
    Workspace::new(env!("CARGO_BIN_EXE_finland-outlook"))
}

fn workspace(scenarios: &str) -> Workspace {
    let study = empty();
    study.write_series("a.csv", &finnish());
    study.write_series("b.csv", &danish());
    study.write_series("own/market.csv", &market());
    study.write("own/s.toml", scenarios);
    study
}

/// `column` in the one row that has all of `cells`.
#[track_caller]
fn value(records: &Records, cells: &[(&str, &str)], column: &str) -> f64 {
    let mut rows = records.rows().filter(|row| {
        cells
            .iter()
            .all(|(name, text)| row.text(name).unwrap() == *text)
    });
    let row = rows.next().unwrap();
    assert!(rows.next().is_none(), "several rows have {cells:?}");
    row.number(column).unwrap()
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, share: f64) {
    let miss = (actual - expected).abs();
    assert!(miss <= share * expected.abs(), "{actual} is not {expected}");
}

#[test]
fn normal_errors_give_the_needs_that_follow_from_them() {
    let study = workspace(&market_only());
    study.run(&FLAGS);

    // 10,000 MW of wind × 0.5 × (1 − 0.2) × 0.1 and 0.05, and 10,000 MW of load × 0.03.
    // Load runs 200 MW above its forecast, which is a deficit.
    let (day_ahead, one_hour, load) = (400_f64, 200_f64, 300_f64);
    let wind = day_ahead.hypot(one_hour);
    for (direction, bias) in [("up", 200.0), ("down", -200.0)] {
        let case = [("climate_year", "mid"), ("direction", direction)];
        let need = |z: f64, spread: f64| z * KERNEL * spread + bias;
        let total = need(Z, wind.hypot(load));
        for column in ["min_mw", "mean_mw", "max_mw"] {
            assert_near(
                value(&study.records("needs.csv"), &case, column),
                total,
                0.01,
            );
        }

        let at_99 = [case[1], ("reliability", "0.99")];
        let found = value(&study.records("sensitivity.csv"), &at_99, "mean_mw");
        assert_near(found, need(2.576, wind.hypot(load)), 0.01);

        // Perfectly dependent errors add their standard deviations.
        let dependence = study.records("dependence.csv");
        let joined = need(Z, (day_ahead + one_hour).hypot(load));
        assert_near(value(&dependence, &case, "dependent_mw"), joined, 0.015);
        let fresh = Z * KERNEL * (2.0 * one_hour).hypot(100.0);
        assert_near(value(&dependence, &case, "one_hour_only_mw"), fresh, 0.01);

        // Of two sources, each gets the mean of its need alone and of what it adds to the other's.
        let share = 50.0 * (Z * KERNEL * wind + total - need(Z, load)) / total;
        let shares = study.records("shares.csv");
        assert_near(value(&shares, &case, "wind_onshore_percent"), share, 0.01);
        assert_near(value(&shares, &case, "load_percent"), 100.0 - share, 0.02);
    }

    let ramps = study.records("ramps.csv");
    let wind = [("climate_year", "mid"), ("source", "wind_onshore")];
    assert_near(value(&ramps, &wind, "min_mw"), -2_000.0, 1e-9);
    assert_near(value(&ramps, &wind, "max_percent"), 30.0, 1e-9);
    let net_load = [wind[0], ("source", "net_load")];
    assert_near(value(&ramps, &net_load, "min_mw"), -4_000.0, 1e-9);
}

#[test]
fn columns_choose_the_histories_in_either_order() {
    let study = workspace(&market_only());
    let said = study.run(&FLAGS);
    assert!(said.contains("over 1.5 in 2023-01"), "{said}");
    let densities = study.records("densities.csv");
    let files = ["a.csv", "b.csv", "b.csv", "a.csv"].map(|file| [file; 2]);
    assert_eq!(densities.texts("history").unwrap(), files.concat());
    let kinds = ["real", "derived", "derived", "real"].map(|kind| ["real", kind]);
    assert_eq!(densities.texts("kind").unwrap(), kinds.concat());
    // January is left out, so the errors are 5 % of a power that is below its peak.
    let offshore = [("source", "wind_offshore"), ("horizon", "day_ahead")];
    assert_eq!(
        value(&densities, &offshore, "periods"),
        (HOURS - 744) as f64
    );
    assert!(value(&densities, &offshore, "std_dev_percent") < 5.0);

    let before = study.text("needs.csv");
    study.write_series("a.csv", &danish());
    study.write_series("b.csv", &finnish());
    study.run(&FLAGS);
    assert_eq!(study.text("needs.csv"), before);
}

#[test]
fn sources_that_no_file_has_are_simulated_and_labelled() {
    let study = workspace(&market_only());
    let flags = |seed| {
        [
            "--data",
            "a.csv",
            "--scenarios",
            "own/s.toml",
            "--seed",
            seed,
        ]
    };
    let said = study.run(&flags("1"));
    assert!(said.contains("no file has wind_offshore"), "{said}");
    let kinds = ["real", "simulated", "simulated", "real"].map(|kind| [kind; 2]);
    assert_eq!(
        study.records("densities.csv").texts("kind").unwrap(),
        kinds.concat()
    );

    let files = || ["densities.csv", "dependence.csv", "report.html"].map(|name| study.text(name));
    let first = files();
    study.run(&flags("1"));
    assert!(files() == first);
    study.run(&flags("2"));
    assert_ne!(files()[0], first[0]);
}

#[test]
fn the_first_format_opens_whole_and_its_hours_read_back() {
    let study = workspace(FIXTURE);
    study.run(&FLAGS);
    assert_eq!(study.text("scenarios.toml"), FIXTURE);
    let header = "year,sub_scenario,climate_year,direction,min_mw,mean_mw,max_mw,";
    assert!(study.text("needs.csv").starts_with(header));
    let needs = study.records("needs.csv");
    assert_eq!(needs.len(), 2 * 3 * 2);
    // Table 4 of the thesis.
    let case = [
        ("year", "2033"),
        ("climate_year", "high"),
        ("direction", "down"),
    ];
    assert_eq!(value(&needs, &case, "thesis_mean_mw"), 3_559.0);

    let twh = |climate: &str, column: &str| {
        let hours = study.series(&format!("hours_2033_{climate}.csv"));
        hours.require(column).unwrap().energy_mwh().unwrap() / 1e6
    };
    let [low, mid, high] = ["low", "mid", "high"].map(|name| twh(name, "wind_onshore_mw"));
    assert!(low < mid && mid < high);
    assert_near(twh("mid", "load_mw"), 43.8, 0.05);

    study.write("own/again.csv", study.text("hours_2033_high.csv"));
    let again = r#"hours = { low = "again.csv", mid = "again.csv", high = "again.csv" }"#;
    study.write("own/s.toml", FIXTURE.replace("load_twh = 43.8", again));
    study.run(&FLAGS);
    let read_back = value(&study.records("needs.csv"), &case, "mean_mw");
    assert_near(read_back, value(&needs, &case, "mean_mw"), 1e-3);
}

#[test]
fn bad_input_names_its_cause_and_leaves_earlier_output() {
    let scenarios = market_only();
    let study = workspace(&scenarios);
    study.run(&FLAGS);
    let before = study.text("needs.csv");
    for (old, new, cause) in [
        (
            "format_version = 1",
            "format_version = 2\nnew = 1",
            "version 2",
        ),
        ("clusters", "klusters", "line 6"),
        ("reliability = 0.97", "reliability = 97", "reliability"),
        ("wind_onshore = 0.5", "wind_onshore = 50", "day_ahead_share"),
        ("solar_mw = 0", "solar_mw = nan", "solar_mw"),
        (
            "solar_mw = 0",
            "solar_mw = 0\nload_twh = 90",
            "either load_twh",
        ),
        ("\"moderate\"", "\"=1+1\"", "letters, digits"),
        ("weight = 2", "weight = -2", "onshore_sites"),
        ("clusters = 1", "clusters = 500", "500 clusters need 5000"),
        ("mid = \"market.csv\"", "mid = \"absent.csv\"", "absent.csv"),
        (
            "_mw = 10000",
            "_mw = 5000",
            "is 6000 at 2030-01-01T03:00:00Z",
        ),
        ("solar_mw = 0", "solar_mw = 100", "solar_mw"),
    ] {
        study.write("own/s.toml", scenarios.replace(old, new));
        study.refuses(&FLAGS, cause);
    }
    study.write("own/s.toml", &scenarios);
    let gap = "time,wind_onshore_mw,load_mw\n2030-01-01T00:00Z,1,2\n2030-01-01T01:00Z,1,\n";
    study.write("own/market.csv", gap);
    study.refuses(&FLAGS, "load_mw is missing at 2030-01-01T01:00:00Z");
    let hydro = [
        ("hydro_measured_mw", vec![1.0; 3]),
        ("hydro_forecast_da_mw", vec![2.0; 3]),
    ];
    study.write_series("a.csv", &table("2023-01-01T00:00Z", &hydro));
    study.refuses(&FLAGS, "a.csv: no source is called");
    assert_eq!(study.text("needs.csv"), before);
}

#[test]
fn a_scenario_file_with_any_number_changed_never_panics() {
    let scenarios = market_only();
    let study = workspace(&scenarios);
    let words: Vec<&str> = scenarios.split_inclusive([' ', '\n', ',']).collect();
    let numbers: Vec<usize> = (0..words.len())
        .filter(|&index| words[index].starts_with(|c: char| c.is_ascii_digit()))
        .collect();
    let mut rng = Seed::new(6).rng();
    for _ in 0..24 {
        let index = numbers[rng.random_range(0..numbers.len())];
        let odd = [
            "0",
            "1",
            "-1",
            "1e-300",
            "1e300",
            "nan",
            "inf",
            "4000000000",
        ];
        let ending = &words[index][words[index].len() - 1..];
        let word = format!("{}{ending}", odd[rng.random_range(0..odd.len())]);
        let changed = [words[..index].concat(), word, words[index + 1..].concat()].concat();
        study.write("own/s.toml", &changed);
        let status = std::process::Command::new(env!("CARGO_BIN_EXE_finland-outlook"))
            .current_dir(study.path(""))
            .args(FLAGS)
            .output()
            .unwrap()
            .status;
        assert!(matches!(status.code(), Some(0 | 1)), "{status}:\n{changed}");
    }
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn finnish_and_danish_histories_give_all_36_cases() {
    let study = empty();
    let finnish = real_data("grid/fi_wind_load_hourly_2020_2023.csv");
    let danish = real_data("grid/dk2_wind_solar_load_imbalance_hourly_2023_2024.csv");
    let said = study.run(&["--data", &danish, "--data", &finnish]);
    assert!(said.contains("2023-01, 2023-02"), "{said}");
    let densities = study.records("densities.csv");
    let countries = densities
        .texts("history")
        .unwrap()
        .into_iter()
        .map(|file| &file[..2]);
    assert!(countries.eq(["fi", "fi", "dk", "dk", "dk", "dk", "fi", "fi"]));
    for pair in densities.numbers("std_dev_percent").unwrap().chunks(2) {
        assert!(pair[1] < pair[0], "one-hour errors should be the smaller");
    }

    // The thesis's findings: needs grow about threefold, and fall with each sub-scenario.
    let needs = study.records("needs.csv");
    assert_eq!(needs.len(), 2 * 36);
    for direction in ["up", "down"] {
        let mean_mw = |year, sub| {
            let case = [
                ("year", year),
                ("sub_scenario", sub),
                ("direction", direction),
            ];
            value(
                &needs,
                &[&case[..], &[("climate_year", "mid")]].concat(),
                "mean_mw",
            )
        };
        let growth = mean_mw("2033", "moderate") / mean_mw("2026", "moderate");
        assert!((2.4..4.0).contains(&growth), "{growth}");
        let means_mw = ["advanced", "moderate", "conservative"].map(|sub| mean_mw("2030", sub));
        assert!(means_mw.is_sorted());
    }
    let hidden = study
        .records("dependence.csv")
        .numbers("hidden_percent")
        .unwrap();
    assert!(hidden.iter().all(|&percent| percent > 0.0));
    let onshore = study
        .records("shares.csv")
        .numbers("wind_onshore_percent")
        .unwrap();
    assert!(onshore.iter().all(|&percent| percent > 50.0));
}
