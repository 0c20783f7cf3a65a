//! The `nordic-flexibility` study.

use std::f64::consts::TAU;

use vre_core::{Location, Seed, Step, TimeAxis, stats};
use vre_io::{ReadOptions, Records, Table, read_table};
use vre_sim::weather::{Station, Structure, WeatherModel, WeatherParams, WeatherSite, Weibull};

use crate::support::{Workspace, real_data};

const BINARY: &str = env!("CARGO_BIN_EXE_nordic-flexibility");
const ZONE_FILE: &str = "grid/nordic_zones_load_wind_hourly_2020_2022.csv";

/// 2040 is 2014 with everything doubled, and 2060 has the offshore farm alone.
const REGION: &str = r#"
years = [2014, 2040, 2060]
mean_load_mw = { east = 1000, north = 3000, south = 4000 }

[[areas]]
name = "<b>West"
country = "DK"
source = "onshore"
capacity_mw = [600, 1200, 0]
mean_wind_ms = 6.5
sites = [[56.0, 9.0], [57.0, 10.0]]

[[areas]]
name = "Bay"
country = "FI"
source = "offshore"
capacity_mw = [300, 600, 500]
mean_wind_ms = 8.0
sites = [[63.0, 21.0]]

[[areas]]
name = "Roofs"
country = "DK"
source = "solar"
capacity_mw = [100, 200, 0]
sites = [[55.5, 12.0]]
"#;

fn workspace() -> Workspace {
    let workspace = Workspace::new(BINARY);
    workspace.write("region.toml", REGION);
    workspace
}

fn small<'a>(flags: &[&'a str]) -> Vec<&'a str> {
    let sizes = [
        "--region",
        "region.toml",
        "--years",
        "1",
        "--tail-years",
        "1",
    ];
    [&sizes, flags].concat()
}

/// Twenty days of columns that swing 10 % about their mean each day, changed by `edit(hour, mw)`.
fn loads(step: Step, columns: &[(&str, f64)], edit: impl Fn(usize, f64) -> f64) -> Table {
    let per_hour = step.count_in(Step::HOUR).unwrap();
    let start = "1999-06-01T00:00Z".parse().unwrap();
    let mut table = Table::new(TimeAxis::new(start, step, 480 * per_hour).unwrap());
    for &(name, mean_mw) in columns {
        let value = |hour: usize| {
            edit(
                hour,
                mean_mw * (1.0 + 0.1 * (TAU * hour as f64 / 24.0).sin()),
            )
        };
        let values: Vec<f64> = (0..480 * per_hour)
            .map(|index| value(index / per_hour))
            .collect();
        table.push(name, values).unwrap();
    }
    table
}

/// The first value of comparison.csv with this table, case and quantity.
fn simulated(comparison: &Records, key: [&str; 3]) -> f64 {
    let mut rows = comparison.rows();
    let row =
        rows.find(|row| ["table", "case", "quantity"].map(|name| row.text(name).unwrap()) == key);
    row.unwrap().number("simulated").unwrap()
}

#[track_caller]
fn assert_within(found: f64, expected: f64, share: f64) {
    assert!(
        (found / expected - 1.0).abs() <= share,
        "{found} against {expected}"
    );
}

#[test]
fn nordic_flexibility_writes_a_row_for_each_scenario_and_horizon() {
    let workspace = workspace();
    assert!(workspace.run(&small(&[])).contains("Simulated"));

    let variability = workspace.records("variability.csv");
    let column = |name| variability.numbers(name).unwrap();
    assert_eq!(column("year"), [2014.0, 2040.0, 2060.0]);
    assert_eq!(column("capacity_mw"), [1_000.0, 2_000.0, 500.0]);
    // Table V has 2014, but not 2040.
    assert_eq!(column("published_rsd")[0], 0.586);
    assert!(column("published_rsd")[1].is_nan());
    // Doubling every capacity changes no share, and one farm is rougher than a mix.
    assert_within(column("rsd")[1], column("rsd")[0], 1e-9);
    assert!(column("ramp_std_dev_pu")[2] > 1.2 * column("ramp_std_dev_pu")[0]);

    let errors = workspace.records("forecast_errors.csv");
    let column = |name| errors.numbers(name).unwrap();
    assert_eq!(column("horizon_minutes"), [5.0, 15.0, 60.0].repeat(3));
    assert_eq!(
        column("published_std_dev_pu")[..3],
        [0.0021, 0.0034, 0.0116]
    );
    let adjusted = column("std_dev_pu");
    assert!(adjusted.chunks(3).all(<[f64]>::is_sorted));
    assert!(
        adjusted
            .iter()
            .zip(column("persistence_std_dev_pu"))
            .all(|(a, p)| *a < p)
    );
    // A forecast that saw its own period would have next to no error.
    assert!(adjusted[0] > 0.3 * column("persistence_std_dev_pu")[0]);
    assert_within(column("std_dev_mw")[3], 1_800.0 * adjusted[0], 1e-9);

    let series = workspace.series("net_load.csv");
    let [load, first, doubled] = ["load_mw", "net_load_2014_mw", "net_load_2040_mw"]
        .map(|name| series.require(name).unwrap().values());
    for hour in 0..load.len() {
        let generation_mw = load[hour] - first[hour];
        assert!((0.0..=1_001.0).contains(&generation_mw));
        assert!((load[hour] - 2.0 * generation_mw - doubled[hour]).abs() <= 2.0);
    }

    let report = workspace.text("report.html");
    for number in ["III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI"] {
        assert!(
            report.contains(&format!("Flex4RES Table {number}:")),
            "{number}"
        );
    }
    assert!(report.contains("&lt;b&gt;West") && !report.contains("<b>West"));
}

#[test]
fn nordic_flexibility_repeats_itself_under_one_seed() {
    let workspace = workspace();
    let files = |seed| {
        workspace.run(&small(&["--seed", seed]));
        [
            "variability.csv",
            "forecast_errors.csv",
            "net_load_tails.csv",
        ]
        .map(|name| workspace.text(name))
    };
    let first = files("1");
    assert_eq!(first, files("1"));
    assert!(first.iter().zip(files("2")).all(|(a, b)| *a != b));
}

#[test]
fn nordic_flexibility_drops_spikes_and_makes_up_for_lacking_zones() {
    let workspace = workspace();
    let columns = [
        ("east_load_measured_mw", 1_000.0),
        ("north_load_measured_mw", 3_000.0),
        ("abroad_load_measured_mw", 9_000.0),
    ];
    // Each fault is half a day from another, so the mean of the other hours stays.
    let faults = |hour, mw| match hour {
        100..=102 => 4.0 * mw,
        112 | 113 => 0.0,
        114 => f64::NAN,
        _ => mw,
    };
    workspace.write_series("load.csv", &loads(Step::QUARTER_HOUR, &columns, faults));
    let text = workspace.run(&small(&["--load", "load.csv"]));
    for note in [
        "for south",
        "multiplied by 2.000",
        "abroad_load",
        "6 of 480 hours",
        "false readings: 5",
    ] {
        assert!(text.contains(note), "{note} in {text}");
    }

    let comparison = workspace.records("comparison.csv");
    assert_within(
        simulated(&comparison, ["VII", "consumption", "net_load_mean_gw"]),
        8.0,
        1e-6,
    );
    // The hourly change of a sine of amplitude A has the amplitude 2 A sin(π / 24).
    let ramp_gw = 2.0 * 0.8 * (TAU / 48.0).sin() / 2.0_f64.sqrt();
    let found = simulated(
        &comparison,
        ["VIII", "consumption", "net_load_ramp_std_dev_gw"],
    );
    assert_within(found, ramp_gw, 0.01);
    let series = workspace.series("net_load.csv");
    assert_eq!(
        series.require("net_load_2014_mw").unwrap().missing_count(),
        6
    );
}

#[test]
fn nordic_flexibility_takes_a_total_as_it_is() {
    let workspace = workspace();
    let total = loads(Step::HOUR, &[("load_measured_mw", 4_000.0)], |_, mw| mw);
    workspace.write_series("load.csv", &total);
    let text = workspace.run(&small(&["--load", "load.csv"]));
    assert!(text.contains("50 % of the region's usual mean"), "{text}");
    let comparison = workspace.records("comparison.csv");
    assert_within(
        simulated(&comparison, ["VII", "consumption", "net_load_mean_gw"]),
        4.0,
        1e-6,
    );
}

#[test]
fn nordic_flexibility_completes_a_model_of_wind_alone() {
    let weibull = Weibull::new(5.0, 2.0).unwrap();
    let site =
        |latitude_deg| WeatherSite::wind(Location::new(latitude_deg, 25.0).unwrap(), weibull);
    let sites = [61.0, 62.0, 63.5, 65.0].map(site);
    let axis = TimeAxis::year(2023, Step::HOUR).unwrap();
    let simulator = WeatherModel::nordic().simulator(&sites, axis).unwrap();
    let stations: Vec<Station> = (sites.iter().zip(simulator.run(Seed::new(1)).unwrap()))
        .map(|(site, speeds)| Station::new("mast", site.location()).with_wind_speed_ms(speeds))
        .collect();
    let model = WeatherParams::new().fit(&stations).unwrap();

    let workspace = workspace();
    let results = [Structure::Multiscale, Structure::Paper].map(|structure| {
        let json = serde_json::to_string(&model.clone().with_structure(structure));
        workspace.write("model.json", json.unwrap());
        let text = workspace.run(&small(&["--weather", "model.json"]));
        assert!(text.contains("has no irradiance"), "{text}");
        workspace.text("variability.csv")
    });
    assert_ne!(results[0], results[1]);
}

#[test]
fn nordic_flexibility_refuses_bad_input_and_keeps_earlier_output() {
    let workspace = workspace();
    workspace.write("out/variability.csv", "earlier");
    let header = "time,east_load_measured_mw\n";
    let rows =
        |first, second| format!("{header}2020-01-01T00:00Z,900\n{first}Z,950\n{second}Z,930\n");
    let files = [
        (rows("2020-01-01T01:00", "2020-01-01T02:00"), "only 3 hours"),
        (
            rows("2020-01-02T00:00", "2020-01-03T00:00"),
            "divides an hour",
        ),
        (
            rows("2020-01-01T01:00", "2020-01-01T02:00").replace("load", "wind"),
            "no consumption",
        ),
    ];
    for (content, cause) in files {
        workspace.write("load.csv", content);
        workspace.refuses(&small(&["--load", "load.csv"]), cause);
    }
    workspace.refuses(&small(&["--load", "absent.csv"]), "absent.csv");
    workspace.write("model.json", "{\n\"format_version\": ");
    workspace.refuses(&small(&["--weather", "model.json"]), "model.json");
    workspace.refuses(&["--years", "0"], "--years");

    for (from, to, cause) in [
        ("[300, 600, 500]", "[300, 600]", "2 values for 3 years"),
        ("[300, 600, 500]", "[300, 600, 0]", "2060 has no wind"),
        ("[300, 600, 500]", "[300, nan, 500]", "Bay offshore"),
        ("[[63.0, 21.0]]", "[]", "sites is empty"),
        ("mean_wind_ms = 8.0", "", "mean_wind_ms is missing"),
        ("\"solar\"", "\"tidal\"", "line 24"),
    ] {
        workspace.write("region.toml", REGION.replace(from, to));
        workspace.refuses(&small(&[]), cause);
    }
    assert_eq!(workspace.text("variability.csv"), "earlier");
}

#[test]
fn nordic_flexibility_has_the_capacities_of_tables_i_and_ii() {
    let region: toml::Table = include_str!("../../src/bin/nordic-flexibility/region.toml")
        .parse()
        .unwrap();
    let gw = |source: &str, prefixes: &[&str], scenario: usize| {
        let areas = region["areas"].as_array().unwrap().iter();
        let chosen = areas.filter(|area| {
            let name = area["name"].as_str().unwrap();
            area["source"].as_str() == Some(source)
                && prefixes.iter().any(|prefix| name.starts_with(prefix))
        });
        chosen
            .map(|area| area["capacity_mw"][scenario].as_integer().unwrap() as f64 / 1e3)
            .sum::<f64>()
    };
    let totals_gw = [
        ("offshore", [1.46, 3.56, 3.87, 3.87]),
        ("onshore", [9.78, 15.9, 30.6, 54.3]),
        ("solar", [0.65, 0.99, 1.76, 1.75]),
    ];
    let onshore_percent: [(&[&str], _); 7] = [
        (&["DK"], [36.0, 26.0, 17.0, 15.0]),
        (&["SE3", "SE4"], [29.0, 18.0, 18.0, 22.0]),
        (&["NO1", "NO2", "NO5"], [3.0, 3.0, 5.0, 3.0]),
        (&["SE1", "SE2"], [15.0, 15.0, 19.0, 20.0]),
        (&["NO3", "NO4"], [6.0, 20.0, 18.0, 19.0]),
        (&["EE", "LV", "LT"], [7.0, 9.0, 17.0, 18.0]),
        (&["FI"], [4.0, 10.0, 5.0, 3.0]),
    ];
    for scenario in 0..4 {
        for (source, published) in totals_gw {
            assert_within(gw(source, &[""], scenario), published[scenario], 0.001);
        }
        for (prefixes, published) in onshore_percent {
            let share = gw("onshore", prefixes, scenario) / gw("onshore", &[""], scenario);
            // The published shares sum to 99 to 101 %.
            assert_within(100.0 * share, published[scenario], 0.012);
        }
    }
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn nordic_flexibility_is_near_the_report_with_real_consumption() {
    let workspace = Workspace::new(BINARY);
    let text = workspace.run(&["--load", &real_data(ZONE_FILE)]);
    assert!(text.contains("for lt, lv"), "{text}");

    let variability = workspace.records("variability.csv");
    assert_eq!(
        variability.numbers("year").unwrap(),
        [2014.0, 2020.0, 2030.0, 2050.0]
    );
    for row in variability.rows() {
        for (quantity, share) in [
            ("rsd", 0.1),
            ("ramp_std_dev_pu", 0.2),
            ("net_load_std_dev_gw", 0.1),
        ] {
            let published = row.number(&format!("published_{quantity}")).unwrap();
            assert_within(row.number(quantity).unwrap(), published, share);
        }
    }
    let kurtosis = workspace
        .records("forecast_errors.csv")
        .numbers("kurtosis")
        .unwrap();
    assert!(kurtosis.iter().all(|&kurtosis| kurtosis > 3.0));

    // The spike of 2022-02-10 lifts the sum by over 7 GW for three hours.
    let series = workspace.series("net_load.csv");
    let load_mw = series.require("load_mw").unwrap();
    let at = |hour: u8| load_mw.at(format!("2022-02-10T{hour}:00Z").parse().unwrap());
    let is_kept = [19, 20, 21, 22, 23].map(|hour| at(hour).is_some());
    assert_eq!(is_kept, [true, false, false, false, true]);

    // Measured Danish wind, on which nothing is calibrated.
    let zones = read_table(real_data(ZONE_FILE), &ReadOptions::new()).unwrap();
    let wind_mw = zones.require("dk_wind_measured_mw").unwrap().values();
    let ramps_mw: Vec<f64> = wind_mw.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let measured = stats::std_dev(&stats::omit_missing(&ramps_mw).0).unwrap()
        / stats::mean(&stats::omit_missing(wind_mw).0).unwrap();
    let comparison = workspace.records("comparison.csv");
    let [ramp, mean] =
        ["ramp_std_dev_pu", "mean_pu"].map(|name| simulated(&comparison, ["III", "all DK", name]));
    println!(
        "Danish ramps over mean power: {:.3} simulated, {measured:.3} measured",
        ramp / mean
    );
    assert_within(ramp / mean, measured, 0.2);
}
