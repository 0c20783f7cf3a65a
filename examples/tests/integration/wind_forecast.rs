//! The `wind-forecast` study.

use std::fmt::Write;
use std::ops::Range;

use vre_core::{Step, TimeAxis};

use crate::support::{Workspace, real_data};

const BINARY: &str = env!("CARGO_BIN_EXE_wind-forecast");
const SMALL: [&str; 6] = ["--data", "farms", "--trees", "8", "--from", "2013-02-01"];

/// The files' rows, counted in hours from 2013-01-15.
const FEBRUARY: Range<usize> = 17 * 24..45 * 24;
const HOUR_COUNT: usize = FEBRUARY.end + 48;

/// A farm whose power follows its wind, with noise. `edit` may change an hour's power and winds.
fn farm_csv(zone: usize, edit: impl Fn(usize, &mut [f64; 5])) -> String {
    let ends = TimeAxis::new("2013-01-15T01:00Z".parse().unwrap(), Step::HOUR, HOUR_COUNT).unwrap();
    let mut csv = String::from("time,power_pu,u10_ms,v10_ms,u100_ms,v100_ms\n");
    for (hour, end) in ends.times().enumerate() {
        let (u, v) = (
            7.0 + 6.0 * ((hour + zone) as f64 / 9.0).sin(),
            (hour as f64 / 5.0).cos(),
        );
        let noise = ((hour * hour * zone) as f64).sin();
        let mut row = [
            ((u + noise - 3.0) / 9.0).clamp(0.0, 1.0),
            0.7 * u,
            0.7 * v,
            u,
            v,
        ];
        edit(hour, &mut row);
        let cells = row.map(|value| {
            if value.is_nan() {
                String::new()
            } else {
                format!("{value:.4}")
            }
        });
        writeln!(csv, "{end},{}", cells.join(",")).unwrap();
    }
    csv
}

fn two_farms(edit: impl Fn(usize, &mut [f64; 5])) -> Workspace {
    let workspace = Workspace::new(BINARY);
    for zone in [1, 2] {
        workspace.write(&format!("farms/zone0{zone}.csv"), farm_csv(zone, &edit));
    }
    workspace
}

/// The lines of quantiles.csv for February and for March.
fn months(edit: impl Fn(usize, &mut [f64; 5])) -> [Vec<String>; 2] {
    let workspace = two_farms(edit);
    workspace.run(&SMALL);
    let text = workspace.text("quantiles.csv");
    ["2013-02", "2013-03"].map(|month| {
        text.lines()
            .filter(|line| line.starts_with(month))
            .map(String::from)
            .collect()
    })
}

fn overall(workspace: &Workspace, column: &str) -> f64 {
    *workspace
        .records("scores.csv")
        .numbers(column)
        .unwrap()
        .last()
        .unwrap()
}

#[test]
fn it_writes_ordered_quantiles_and_their_pinball_loss() {
    let workspace = two_farms(|_, _| {});
    workspace.run(&SMALL);
    let records = workspace.records("quantiles.csv");
    let names: Vec<&str> = records.names().collect();
    assert_eq!(
        (names.len(), &names[..3], names[100]),
        (101, &["time", "zone", "q01"][..], "q99")
    );
    assert_eq!(records.len(), 2 * (HOUR_COUNT - FEBRUARY.start));
    assert_eq!(
        records.times("time").unwrap()[0].to_string(),
        "2013-02-01T00:00:00Z"
    );

    // The loss from its definition, against the input's rows, whose stamps end their hour.
    let power = [1, 2].map(|zone| {
        vre_io::read_records(workspace.path(format!("farms/zone0{zone}.csv")))
            .unwrap()
            .numbers("power_pu")
            .unwrap()
    });
    let mut loss = 0.0;
    for (index, row) in records.rows().enumerate() {
        assert_eq!(row.number("zone").unwrap(), (1 + index % 2) as f64);
        let quantiles: Vec<f64> = names[2..]
            .iter()
            .map(|name| row.number(name).unwrap())
            .collect();
        assert!(quantiles.is_sorted() && quantiles[0] >= 0.0 && quantiles[98] <= 1.0);
        for (percent, quantile) in (1..).zip(quantiles) {
            let (level, error) = (
                f64::from(percent) / 100.0,
                power[index % 2][FEBRUARY.start + index / 2] - quantile,
            );
            loss += (level * error).max((level - 1.0) * error) / (99 * records.len()) as f64;
        }
    }
    assert!((overall(&workspace, "pinball") - loss).abs() < 1e-12);
    assert!(loss < 0.3 * overall(&workspace, "climatology_pinball"));
    assert!(
        workspace
            .text("report.html")
            .contains(&format!("{loss:.5}"))
    );
}

#[test]
fn a_month_is_fitted_on_earlier_power_only() {
    let [february, march] = months(|_, _| {});
    let reversed_from = |first: usize| {
        months(|hour, row| {
            if hour >= first {
                row[0] = 1.0 - row[0];
            }
        })
    };
    let [same_february, other_march] = reversed_from(FEBRUARY.start);
    assert!(february == same_february && march != other_march);
    // The stamp 2013-02-01T00:00 ends January's last hour, which is fair to use.
    assert!(february != reversed_from(FEBRUARY.start - 1)[0]);
}

#[test]
fn the_seed_fixes_the_result() {
    let workspace = two_farms(|_, _| {});
    let quantiles = |seed| {
        workspace.run(&[&SMALL[..], &["--to", "2013-02-03", "--seed", seed]].concat());
        workspace.text("quantiles.csv")
    };
    let first = quantiles("1");
    assert!(first == quantiles("1") && first != quantiles("2"));
}

#[test]
fn a_gap_in_one_farm_costs_only_its_own_periods() {
    let workspace = two_farms(|_, _| {});
    let with_gaps = farm_csv(2, |hour, row| match hour % 100 {
        0..5 => row[3] = f64::NAN,
        5..7 => row[0] = f64::NAN,
        _ => {}
    });
    workspace.write("farms/zone02.csv", with_gaps);
    let text = workspace.run(&SMALL);
    // Hours 408 to 1,127 hold seven of each gap.
    assert!(
        text.contains("35 periods lack forecast winds")
            && text.contains("14 forecasts lack a measurement"),
        "{text}"
    );
    assert_eq!(workspace.records("quantiles.csv").len(), 2 * 720 - 35);
}

#[test]
fn months_without_any_power_are_still_forecast() {
    let [february, march] = months(|hour, row| {
        if hour >= FEBRUARY.start {
            row[0] = f64::NAN;
        }
    });
    assert_eq!((february.len(), march.len()), (2 * FEBRUARY.len(), 2 * 48));
}

#[test]
fn bad_input_names_its_cause_and_leaves_earlier_output() {
    let workspace = two_farms(|_, _| {});
    workspace.write("out/quantiles.csv", "earlier");
    workspace.refuses(&["--data", "nowhere"], "nowhere");
    workspace.refuses(&["--data", "out"], "zone01.csv");
    workspace.refuses(
        &["--data", "farms", "--from", "2013-01-20"],
        "120 earlier periods",
    );
    workspace.refuses(&["--data", "farms", "--from", "2014-01-01"], "the data end");
    workspace.refuses(&["--data", "farms", "--trees", "0"], "--trees");
    workspace.write("farms/zone02.csv", farm_csv(2, |_, row| row[0] = 50.0));
    workspace.refuses(&SMALL, "zone02.csv: power_pu is 50");
    workspace.write(
        "farms/zone02.csv",
        farm_csv(2, |_, _| {}).replace("u100_ms", "other"),
    );
    workspace.refuses(&SMALL, "u100_ms");
    assert_eq!(workspace.text("quantiles.csv"), "earlier");
}

#[test]
fn without_data_it_simulates_and_says_so() {
    let workspace = Workspace::new(BINARY);
    let text = workspace.run(&["--trees", "5", "--from", "2012-11-01", "--to", "2012-11-08"]);
    assert!(text.contains("Simulated data"), "{text}");
    assert_eq!(workspace.records("quantiles.csv").len(), 3 * 168);
}

/// The whole year takes minutes, so this runs January, the competition's task 4, with fewer trees.
#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn january_2013_is_level_with_the_top_three_of_gefcom2014() {
    let workspace = Workspace::new(BINARY);
    let folder = real_data("weather/gefcom2014-wind");
    workspace.run(&["--data", &folder, "--to", "2013-02-01", "--trees", "40"]);
    assert_eq!(workspace.records("quantiles.csv").len(), 10 * 31 * 24);

    let leaderboard = vre_io::read_records(format!("{folder}/leaderboard_pinball.csv")).unwrap();
    let mut losses = leaderboard.numbers("Task4").unwrap();
    // The first row is the organisers' benchmark, which is climatology.
    assert!((overall(&workspace, "climatology_pinball") - losses[0]).abs() < 1e-4);
    losses.sort_by(f64::total_cmp);
    assert!(overall(&workspace, "pinball") <= losses[2]);
}
