use std::f64::consts::TAU;

use rand::RngExt;
use vre_core::{Seed, Step, TimeAxis, Timestamp, stats};
use vre_io::Table;

use crate::support::{Workspace, real_data};

const NEEDS: [&str; 6] = [
    "static_up_mw",
    "static_down_mw",
    "clustered_up_mw",
    "clustered_down_mw",
    "adaptive_up_mw",
    "adaptive_down_mw",
];
const DAYS: usize = 40;

fn workspace() -> Workspace {
    Workspace::new(env!("CARGO_BIN_EXE_finland-reserves"))
}

fn date(text: &str) -> Timestamp {
    format!("{text}T00:00Z").parse().unwrap()
}

/// Hours from 1 March 2024, in whole MW. The wind's error is N(20, 80²) and the
/// load's N(50, 60²). `change` may alter a value, given its column and hour.
fn history(change: impl Fn(&str, usize, f64) -> f64) -> Table {
    let mut rng = Seed::new(1).rng();
    let mut table = Table::new(TimeAxis::new(date("2024-03-01"), Step::HOUR, 24 * DAYS).unwrap());
    for (source, middle, period, bias, sigma) in [
        ("wind", 1_000.0, 61.0, 20.0, 80.0),
        ("load", 8_000.0, 24.0, 50.0, 60.0),
    ] {
        let forecast: Vec<f64> = (0..24 * DAYS)
            .map(|hour| middle + 700.0 * (TAU * hour as f64 / period).sin())
            .collect();
        let measured: Vec<f64> = forecast
            .iter()
            .map(|mw| mw + bias + sigma * rng.sample::<f64, _>(rand_distr::StandardNormal))
            .collect();
        for (name, values) in [
            (format!("{source}_measured_mw"), measured),
            (format!("{source}_forecast_da_mw"), forecast),
        ] {
            let values: Vec<f64> = values
                .iter()
                .enumerate()
                .map(|(hour, mw)| change(&name, hour, mw.round()))
                .collect();
            table.push(name, values).unwrap();
        }
    }
    table
        .push("wind_capacity_mw", vec![2_000.0; 24 * DAYS])
        .unwrap();
    table
}

fn backtest(history: &Table, flags: &[&str]) -> (Workspace, Table) {
    let study = workspace();
    study.write_series("history.csv", history);
    study.run(&[&["--data", "history.csv", "--from", "2024-03-31"], flags].concat());
    let backtest = study.series("backtest.csv");
    (study, backtest)
}

fn values<'a>(table: &'a Table, name: &str) -> &'a [f64] {
    table.require(name).unwrap().values()
}

#[test]
fn known_errors_get_the_need_that_theory_gives() {
    let history = history(|_, _, mw| mw);
    let (study, backtest) = backtest(
        &history,
        &[
            "--to",
            "2024-04-05",
            "--reliability",
            "0.9",
            "--clusters",
            "2,3",
        ],
    );
    assert!(study.text("backtest.csv").starts_with(&format!(
        "time,imbalance_mw,{}\n2024-03-31T00:00:00Z,",
        NEEDS.join(",")
    )));
    assert_eq!(backtest.axis().end(), date("2024-04-05"));
    let error = |source: &str| {
        values(&history, &format!("{source}_measured_mw"))[720]
            - values(&history, &format!("{source}_forecast_da_mw"))[720]
    };
    assert_eq!(
        values(&backtest, "imbalance_mw")[0],
        error("wind") - error("load")
    );
    // The imbalance is N(−30, 100²), and 90 % of it lies within 164.5 MW of the mean.
    for (name, expected) in NEEDS.iter().zip([194.5, 134.5].iter().cycle()) {
        let mean = stats::mean(values(&backtest, name)).unwrap();
        // A month of history fixes a tail only roughly, but a wrong sign would move it by 100 MW.
        assert!((mean - expected).abs() < 40.0, "{name} is {mean}");
    }
    assert_eq!(
        study.records("summary.csv").texts("method").unwrap(),
        ["static", "clustered", "adaptive"]
    );
    assert!(study.text("report.html").matches("<svg").count() >= 4);
}

#[test]
fn a_day_is_sized_without_later_forecasts_or_recent_outcomes() {
    let (_, honest) = backtest(&history(|_, _, mw| mw), &[]);
    // Days 30 to 34 may see neither forecasts from day 35 nor outcomes from day 33.
    let first_changed_day = |column: &str| if column.contains("measured") { 33 } else { 35 };
    let (_, changed) = backtest(
        &history(|column, hour, mw| {
            let factor = if column.contains("measured") {
                3.0
            } else {
                1.5
            };
            if hour >= 24 * first_changed_day(column) {
                factor * mw
            } else {
                mw
            }
        }),
        &[],
    );
    for name in NEEDS {
        let (honest, changed) = (values(&honest, name), values(&changed, name));
        assert_eq!(honest[..120], changed[..120], "{name}");
        assert_ne!(honest[120..], changed[120..], "{name}");
    }
}

#[test]
fn tomorrow_is_sized_before_it_is_measured_and_a_missing_forecast_is_a_gap() {
    let unknown = |column: &str, hour| {
        if column.contains("measured") {
            hour >= 24 * (DAYS - 2)
        } else {
            hour == 730
        }
    };
    let (_, backtest) = backtest(
        &history(|column, hour, mw| if unknown(column, hour) { f64::NAN } else { mw }),
        &[],
    );
    assert_eq!(
        backtest.require("imbalance_mw").unwrap().missing_count(),
        49
    );
    for name in &NEEDS[2..] {
        let gaps: Vec<usize> = (0..240)
            .filter(|&hour| values(&backtest, name)[hour].is_nan())
            .collect();
        assert_eq!(gaps, [10], "{name}");
    }
}

#[test]
fn a_window_with_nothing_measured_yet_is_still_sized() {
    let unmeasured = |column: &str, hour, mw| {
        if column.contains("measured") && hour >= 24 * 29 {
            f64::NAN
        } else {
            mw
        }
    };
    let (study, backtest) = backtest(&history(unmeasured), &["--to", "2024-04-01"]);
    assert!(
        NEEDS
            .iter()
            .all(|name| values(&backtest, name).iter().all(|&mw| mw > 0.0))
    );
    assert!(
        study
            .text("report.html")
            .contains("no period can be scored yet")
    );
}

#[test]
fn separate_downloads_give_the_same_result_as_one_history() {
    let history = history(|_, _, mw| mw);
    let (study, expected) = backtest(&history, &[]);
    let mut flags = vec!["--from".to_owned(), "2024-03-31".to_owned()];
    for (name, series) in history.columns() {
        // Measurements come by the quarter-hour, and all come newest first.
        let step = if name.contains("measured") {
            Step::QUARTER_HOUR
        } else {
            Step::HOUR
        };
        let mut rows: Vec<String> = series
            .resample_mean(step)
            .unwrap()
            .iter()
            .map(|(time, mw)| format!("\"{time}\";{mw}\r\n"))
            .collect();
        rows.truncate(if name.contains("capacity") {
            2
        } else {
            rows.len()
        });
        rows.reverse();
        study.write(
            name,
            format!("\"startTime\";\"Some series\"\r\n{}", rows.concat()),
        );
        let words: Vec<&str> = name.split('_').collect();
        flags.extend([
            format!("--{}", words[1]),
            if words[0] == "wind" {
                name.to_owned()
            } else {
                format!("load={name}")
            },
        ]);
    }
    study.run(&flags);
    assert_eq!(study.series("backtest.csv"), expected);
}

#[test]
fn a_source_without_measurements_is_left_out_and_names_stay_text() {
    let mut history = history(|_, _, mw| mw);
    history
        .push("solar_forecast_da_mw", vec![0.0; 24 * DAYS])
        .unwrap();
    for column in ["<b>x</b>_measured_mw", "<b>x</b>_forecast_da_mw"] {
        history.push(column, vec![5.0; 24 * DAYS]).unwrap();
    }
    let study = workspace();
    study.write_series("history.csv", &history);
    assert!(
        study
            .run(&["--data", "history.csv", "--from", "2024-04-08"])
            .contains("solar is left out")
    );
    let report = study.text("report.html");
    assert!(report.contains("&lt;b&gt;x") && !report.contains("<b>x"));
}

#[test]
fn bad_input_names_its_cause_and_leaves_earlier_output() {
    let (study, _) = backtest(&history(|_, _, mw| mw), &["--to", "2024-04-01"]);
    let earlier = study.text("backtest.csv");
    study.write(
        "other.csv",
        "time,price\n2024-01-01T00:00Z,1\n2024-01-01T01:00Z,2\n",
    );
    study.write(
        "broken.csv",
        "time,wind_measured_mw\n2024-01-01T00:00Z,1\n2024-01-01T01:00Z,2\n2024-01-01T02:00Z,1x2\n",
    );
    study.refuses(&["--data", "absent.csv"], "absent.csv");
    study.refuses(&["--data", "other.csv"], "the columns are: price");
    study.refuses(&["--data", "broken.csv"], "line 4");
    for (flags, cause) in [
        (&["--reliability", "97"][..], "--reliability"),
        (&["--from", "2024-03-01"], "start the backtest later"),
        (&["--from", "2025-01-01"], "the history ends at"),
        (
            &["--from", "2024-03-20", "--to", "2024-03-10"],
            "must be after",
        ),
        (&["--imbalance", "ace_mw"], "ace_mw"),
    ] {
        study.refuses(&[&["--data", "history.csv"], flags].concat(), cause);
    }
    assert_eq!(study.text("backtest.csv"), earlier);
}

#[test]
fn the_built_in_history_says_it_is_simulated_and_follows_the_seed() {
    let study = workspace();
    let run = |seed: &str| {
        assert!(
            study
                .run(&["--from", "2020-01-20", "--to", "2020-01-22", "--seed", seed])
                .contains("Simulated data")
        );
        study.text("backtest.csv")
    };
    let first = run("1");
    assert!(first == run("1") && first != run("2"));
}

/// Coverage in % and pinball loss, recomputed from backtest.csv at 97 %.
fn score(backtest: &Table, method: &str, from: &str, to: &str) -> (f64, f64) {
    let column = |name: String| {
        backtest
            .require(&name)
            .unwrap()
            .window(date(from), date(to))
            .into_values()
    };
    let (up, down) = (
        column(format!("{method}_up_mw")),
        column(format!("{method}_down_mw")),
    );
    let (mut covered, mut losses) = (Vec::new(), Vec::new());
    for (period, imbalance) in column("imbalance_mw".into())
        .into_iter()
        .enumerate()
        .filter(|(_, mw)| !mw.is_nan())
    {
        let lacking = (-imbalance - up[period])
            .max(imbalance - down[period])
            .max(0.0);
        covered.push(100.0 * f64::from(lacking == 0.0));
        losses.push((0.015 * (up[period] + down[period]) + lacking) / 2.0);
    }
    (
        stats::mean(&covered).unwrap(),
        stats::mean(&losses).unwrap(),
    )
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn finland_meets_the_independent_figures() {
    let study = workspace();
    let data = real_data("grid/fi_wind_load_hourly_2020_2023.csv");
    study.run(&[
        "--data",
        &data,
        "--from",
        "2022-01-01",
        "--to",
        "2023-06-01",
    ]);
    let backtest = study.series("backtest.csv");
    let periods = [("2022-01-01", "2023-01-01"), ("2023-01-01", "2023-06-01")];
    // From an independent implementation of each method, with the slack that its other choices leave.
    for (method, figures, slack) in [
        ("static", [(96.8, 15.2), (92.0, 23.5)], 0.15),
        ("clustered", [(98.7, 16.6), (97.9, 19.9)], 0.6),
    ] {
        for ((from, to), expected) in periods.into_iter().zip(figures) {
            let actual = score(&backtest, method, from, to);
            assert!(
                (actual.0 - expected.0).abs() < slack && (actual.1 - expected.1).abs() < slack,
                "{method} from {from}: {actual:?}"
            );
        }
    }
    for (from, to) in periods {
        let (coverage, _) = score(&backtest, "adaptive", from, to);
        assert!((96.0..=98.0).contains(&coverage), "{coverage} from {from}");
    }
    let (_, loss) = score(&backtest, "adaptive", "2022-01-01", "2023-06-01");
    assert!(loss <= 16.7, "{loss}");
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn the_same_defaults_hold_on_years_and_zones_they_were_not_chosen_on() {
    for (file, from, to) in [
        (
            "dk2_wind_solar_load_imbalance_hourly_2023_2024",
            "2024-01-01",
            "2025-01-01",
        ),
        ("be_wind_solar_15min_2022_2023", "2023-01-01", "2024-01-01"),
    ] {
        let study = workspace();
        study.run(&[
            "--data",
            &real_data(&format!("grid/{file}.csv")),
            "--from",
            from,
        ]);
        let [adaptive, fixed] = ["adaptive", "static"]
            .map(|method| score(&study.series("backtest.csv"), method, from, to));
        assert!(
            (96.0..=98.0).contains(&adaptive.0) && adaptive.1 < fixed.1,
            "{file}: {adaptive:?} against {fixed:?}"
        );
    }
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn fingrid_downloads_need_no_editing() {
    let study = workspace();
    let [measured, forecast, capacity] = [
        "new_75_wind",
        "new_246_wind_forecast",
        "268_capacity_finnish_header",
    ]
    .map(|name| real_data(&format!("exports/fingrid_{name}.csv")));
    study.run(&[
        "--measured",
        &measured,
        "--forecast",
        &forecast,
        "--capacity",
        &capacity,
    ]);
    let backtest = study.series("backtest.csv");
    assert_eq!(backtest.axis().step(), Step::QUARTER_HOUR);
    assert!(score(&backtest, "adaptive", "2025-03-01", "2025-04-01").0 > 80.0);
}
