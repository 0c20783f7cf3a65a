//! The `hybrid-park` study.

use std::f64::consts::TAU;

use vre_core::{Step, TimeAxis};
use vre_io::Table;

use crate::support::{Workspace, real_data};

const BINARY: &str = env!("CARGO_BIN_EXE_hybrid-park");
const FILES: [&str; 6] = [
    "--data",
    "history.csv",
    "--prices",
    "prices.csv",
    "--trees",
    "20",
];
const WINDOW: [&str; 4] = ["--from", "2021-02-24", "--to", "2021-03-06"];

/// The hour of `--from`, counted from the files' start on 2021-02-01.
const FROM: usize = 23 * 24;

fn axis(step: Step, days: i64) -> TimeAxis {
    TimeAxis::new(
        "2021-02-01T00:00Z".parse().unwrap(),
        step,
        (days * 86_400 / step.seconds()) as usize,
    )
    .unwrap()
}

fn column(axis: TimeAxis, value: impl Fn(f64) -> f64) -> Vec<f64> {
    (0..axis.len())
        .map(|index| value(index as f64 * axis.step().hours()))
        .collect()
}

/// Sources of 10 MW. `edit` may change the measurement of an hour.
fn history(axis: TimeAxis, sources: &[&str], edit: impl Fn(usize, f64) -> f64) -> Table {
    let mut table = Table::new(axis);
    for (&name, phase) in sources.iter().zip([1.0, 2.0]) {
        let forecast = |hour: f64| match name {
            "solar" => (-7.0 * (TAU * hour / 24.0).cos()).max(0.0),
            _ => 4.0 + 3.0 * (hour / 11.0).sin(),
        };
        let measured = |hour: f64| {
            edit(
                hour as usize,
                forecast(hour) * (1.0 + 0.3 * (phase * hour * hour).sin()),
            )
        };
        table
            .push(format!("{name}_measured_mw"), column(axis, measured))
            .unwrap();
        table
            .push(format!("{name}_forecast_da_mw"), column(axis, forecast))
            .unwrap();
        table
            .push(format!("{name}_capacity_mw"), column(axis, |_| 10.0))
            .unwrap();
    }
    table
}

/// Spot is 40. Even hours are regulated up to 70, and odd ones down to 30.
fn prices(currency: &str) -> Table {
    let axis = axis(Step::HOUR, 35);
    let mut table = Table::new(axis);
    for (name, even, odd) in [
        ("spot", 40.0, 40.0),
        ("up", 70.0, 40.0),
        ("down", 40.0, 30.0),
    ] {
        table
            .push(
                format!("{name}_{currency}_mwh"),
                column(axis, |hour| if hour % 2.0 == 0.0 { even } else { odd }),
            )
            .unwrap();
    }
    table
}

fn workspace_with(history: &Table, prices: &Table) -> Workspace {
    let workspace = Workspace::new(BINARY);
    workspace.write_series("history.csv", history);
    workspace.write_series("prices.csv", prices);
    workspace
}

fn park(sources: &[&str]) -> Workspace {
    workspace_with(
        &history(axis(Step::HOUR, 35), sources, |_, mw| mw),
        &prices("eur"),
    )
}

fn flags<'a>(more: &[&'a str]) -> Vec<&'a str> {
    [&FILES[..], &WINDOW, more].concat()
}

/// A column of trading.csv for one strategy, by share of wind.
fn traded(workspace: &Workspace, strategy: &str, column: &str) -> Vec<f64> {
    let records = workspace.records("trading.csv");
    let rows = records
        .rows()
        .filter(|row| row.text("strategy").unwrap() == strategy);
    rows.map(|row| row.number(column).unwrap()).collect()
}

/// The revenue of bidding the point forecast for wind, and of bidding its output, from
/// the price that a shortage or surplus gets in an even or odd hour.
fn revenues(price: impl Fn(bool, bool) -> f64) -> (f64, f64) {
    let table = history(axis(Step::HOUR, 35), &["wind"], |_, mw| mw);
    let pu = |name, hour: usize| table.require(name).unwrap().values()[hour] / 10.0;
    (FROM..FROM + 240).fold((0.0, 0.0), |(point, perfect), hour| {
        let (bid, output) = (
            pu("wind_forecast_da_mw", hour),
            pu("wind_measured_mw", hour),
        );
        (
            point + 40.0 * bid + price(output < bid, hour % 2 == 0) * (output - bid),
            perfect + 40.0 * output,
        )
    })
}

#[test]
fn it_sweeps_the_wind_share_and_settles_at_two_prices() {
    let workspace = park(&["wind", "solar"]);
    workspace.run(&flags(&[]));
    let shares: Vec<f64> = (0..=10).map(|tenths| f64::from(tenths) / 10.0).collect();
    for strategy in [
        "point",
        "median",
        "quantile_0.4",
        "expected_costs",
        "perfect_prices",
    ] {
        assert_eq!(traded(&workspace, strategy, "wind_share"), shares);
        assert!(
            traded(&workspace, strategy, "performance_ratio")
                .iter()
                .all(|ratio| (0.8..=1.0).contains(ratio))
        );
    }
    let (point, perfect) = revenues(|is_short, is_even| match (is_short, is_even) {
        (true, true) => 70.0,
        (false, false) => 30.0,
        _ => 40.0,
    });
    assert!((traded(&workspace, "point", "performance_ratio")[10] - point / perfect).abs() < 1e-12);

    let scores = workspace.records("scores.csv");
    assert_eq!(
        scores.texts("season").unwrap()[..3],
        ["all", "winter", "spring"]
    );
    assert_eq!(scores.len(), 11 * 3 * 2);
    for row in scores.rows() {
        let value = |name| row.number(name).unwrap();
        assert!(
            (value("reliability") - value("resolution") + value("uncertainty") - value("crps"))
                .abs()
                < 1e-12
        );
        assert!(value("width_20") < value("width_80") && value("crps") < value("point_mae"));
    }
    assert_eq!(workspace.records("pit.csv").len(), 20 * scores.len());
    assert_eq!(
        workspace.records("quantile_scores.csv").len(),
        19 * scores.len()
    );
    assert!(workspace.text("report.html").contains("upper bound"));
}

#[test]
fn under_a_single_price_the_ratio_stays_below_one_in_any_currency() {
    let workspace = workspace_with(
        &history(axis(Step::HOUR, 35), &["wind"], |_, mw| mw),
        &prices("sek"),
    );
    workspace.run(&flags(&["--settlement", "single-price"]));
    let (point, perfect) = revenues(|_, is_even| if is_even { 70.0 } else { 30.0 });
    assert!(
        (traded(&workspace, "point", "perfect_output_ratio")[0] - point / perfect).abs() < 1e-12
    );

    // The best bids are nothing when the imbalance price is 70, and everything when it is 30.
    let output = workspace
        .records("forecasts.csv")
        .numbers("measured_pu")
        .unwrap();
    let best: f64 = output
        .chunks(2)
        .map(|pair| 70.0 * pair[0] + 40.0 - 30.0 * (1.0 - pair[1]))
        .sum();
    assert!((traded(&workspace, "point", "performance_ratio")[0] - point / best).abs() < 1e-4);
    assert!(traded(&workspace, "perfect_prices", "perfect_output_ratio")[0] > 1.0);
    assert!(traded(&workspace, "perfect_prices", "performance_ratio")[0] < 1.0);
    let imbalance = |strategy| traded(&workspace, strategy, "imbalance_share")[0];
    assert!(imbalance("expected_costs_limited") < imbalance("expected_costs"));
    assert_eq!(
        workspace.records("trading.csv").texts("currency").unwrap()[0],
        "SEK"
    );
}

#[test]
fn the_fee_follows_the_currency() {
    for (currency, fee) in [("eur", 1.15), ("dkk", 1.15 * 7.46)] {
        let workspace = workspace_with(
            &history(axis(Step::HOUR, 35), &["wind"], |_, mw| mw),
            &prices(currency),
        );
        workspace.run(&flags(&["--settlement", "single-price"]));
        let point = |column| traded(&workspace, "point", column)[0];
        assert!(
            (point("fees") - fee * (point("surplus_mwh") + point("shortage_mwh"))).abs() < 1e-9
        );
    }
}

#[test]
fn forecasts_use_no_output_from_after_the_first_gate_closure() {
    let medians = |first_changed: usize| {
        let halved = |hour, mw| if hour >= first_changed { mw / 2.0 } else { mw };
        let workspace = workspace_with(
            &history(axis(Step::HOUR, 35), &["wind", "solar"], halved),
            &prices("eur"),
        );
        workspace.run(&flags(&["--wind-shares", "0.5"]));
        let contracted = ["median", "expected_costs"]
            .map(|strategy| traded(&workspace, strategy, "contracted_mwh"));
        (
            workspace.records("forecasts.csv").numbers("q50").unwrap(),
            contracted,
        )
    };
    let unchanged = medians(usize::MAX);
    // Bids for the first day close at 11:00 UTC on the day before, with an hour's delay on data.
    assert!(unchanged == medians(FROM - 14));
    assert!(unchanged != medians(FROM - 96));
}

#[test]
fn recalibration_follows_a_drift_without_looking_ahead() {
    let medians = |first_halved: usize| {
        let halved = |hour, mw| if hour >= first_halved { mw / 2.0 } else { mw };
        let workspace = workspace_with(
            &history(axis(Step::HOUR, 35), &["wind"], halved),
            &prices("eur"),
        );
        workspace.run(&[&FILES[..], &["--from", "2021-02-11", "--recalibrate", "14"]].concat());
        workspace.records("forecasts.csv").numbers("q50").unwrap()
    };
    // The third week is the first with a week of outcomes to be refitted on.
    let (from, third_week) = (10 * 24, 14 * 24..21 * 24);
    let unchanged = medians(usize::MAX);
    let late = medians(from + third_week.start - 14);
    assert!(late[..third_week.end] == unchanged[..third_week.end] && late != unchanged);
    let sum = |medians: &[f64]| medians[third_week.clone()].iter().sum::<f64>();
    assert!((sum(&medians(from)) / sum(&unchanged) - 0.5).abs() < 0.01);
}

#[test]
fn quarter_hours_gaps_and_a_grid_limit_are_traded() {
    let with_gap = |hour, mw| if hour == FROM + 5 { f64::NAN } else { mw };
    let workspace = workspace_with(
        &history(axis(Step::QUARTER_HOUR, 35), &["solar"], with_gap),
        &prices("eur"),
    );
    workspace.run(&flags(&["--grid-limit", "0.5"]));
    assert_eq!(traded(&workspace, "median", "wind_share"), [0.0]);
    assert_eq!(traded(&workspace, "median", "periods"), [4.0 * 239.0]);
    assert!(traded(&workspace, "median", "curtailed_mwh")[0] > 0.0);
}

#[test]
fn splits_rotate_over_the_years_that_there_are() {
    for (days, rotation_count) in [(700, 0), (730, 2), (1_500, 3)] {
        let step = Step::from_minutes(12 * 60).unwrap();
        let workspace = workspace_with(
            &history(axis(step, days), &["wind"], |_, mw| mw),
            &prices("eur"),
        );
        workspace.run(&flags(&[]));
        assert_eq!(
            workspace.text("rotations.csv").lines().count(),
            1 + rotation_count
        );
    }
}

#[test]
fn the_seed_fixes_the_result() {
    let workspace = park(&["wind"]);
    let results = |seed| {
        workspace.run(&flags(&["--seed", seed]));
        ["scores.csv", "trading.csv"].map(|name| workspace.text(name))
    };
    let first = results("1");
    assert!(first == results("1") && first != results("2"));
}

#[test]
fn bad_input_names_its_cause_and_leaves_earlier_output() {
    let workspace = park(&["wind"]);
    workspace.write("out/trading.csv", "earlier");
    workspace.refuses(&["--data", "history.csv"], "--prices");
    workspace.refuses(&flags(&["--wind-shares", "0.5"]), "allows only 1");
    workspace.refuses(&flags(&["--wind", "offshore"]), "no source offshore");
    workspace.refuses(&flags(&["--imbalance-fee", "-1"]), "--imbalance-fee");
    workspace.refuses(&flags(&["--quantile", "NaN"]), "--quantile");
    workspace.refuses(
        &[&FILES[..], &["--from", "2021-02-01"]].concat(),
        "a fit needs 168 periods",
    );
    workspace.refuses(
        &[&FILES[..], &["--from", "2022-01-01"]].concat(),
        "the history ends",
    );
    workspace.write_series(
        "prices.csv",
        &prices("eur")
            .select([("spot_eur_mwh", "spot_eur_mwh")])
            .unwrap(),
    );
    workspace.refuses(&flags(&[]), "up_eur_mwh");
    workspace.refuses(
        &flags(&["--settlement", "single-price"]),
        "imbalance_price_eur_mwh",
    );
    workspace.write_series(
        "history.csv",
        &history(axis(Step::HOUR, 35), &["load"], |_, mw| mw),
    );
    workspace.refuses(&flags(&["--settlement", "single-price"]), "prices.csv");
    workspace.write_series("prices.csv", &prices("eur"));
    workspace.refuses(&flags(&[]), "no source is named like wind or solar");
    assert_eq!(workspace.text("trading.csv"), "earlier");
}

#[test]
fn without_data_it_simulates_and_says_so() {
    let workspace = Workspace::new(BINARY);
    let text = workspace.run(&[
        "--from",
        "2020-03-01",
        "--to",
        "2020-03-08",
        "--wind-shares",
        "0.5",
        "--no-rotations",
    ]);
    assert!(text.contains("Simulated data"), "{text}");
    assert_eq!(traded(&workspace, "median", "periods"), [168.0]);
}

fn real_run(history: &str, prices: &str, more: &[&str]) -> Workspace {
    let workspace = Workspace::new(BINARY);
    let [history, prices] = [history, prices].map(|name| real_data(&format!("grid/{name}.csv")));
    workspace.run(
        &[
            &["--data", &history, "--prices", &prices, "--no-rotations"],
            more,
        ]
        .concat(),
    );
    workspace
}

/// The ratios come from a separate calculation that bins outcomes by the point
/// forecast. The forest sees more than that, so its median may earn a little more.
#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn finnish_wind_earns_the_reference_ratios() {
    let window = ["--from", "2021-01-01", "--to", "2021-11-01"];
    let workspace = real_run(
        "fi_wind_load_hourly_2020_2023",
        "prices_fi_hourly_2021_2022",
        &window,
    );
    let percent = |strategy| 100.0 * traded(&workspace, strategy, "performance_ratio")[0];
    assert!((percent("point") - 95.4).abs() < 0.1);
    assert!((95.5..96.0).contains(&percent("median")));
    assert!((percent("perfect_prices") - 99.6).abs() < 0.1);
    assert!(percent("expected_costs") < percent("median"));
    assert!(workspace.text("report.html").contains("loses to median"));
}

/// The finding of Lindberg et al., section 3.2.1, on other data.
#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn in_dk2_a_mix_is_easier_to_forecast_than_either_source() {
    let history = "dk2_wind_solar_load_imbalance_hourly_2023_2024";
    let workspace = real_run(
        history,
        "prices_dk2_hourly_2021_2024_dkk",
        &["--wind-shares", "0,0.5,1"],
    );
    let scores = workspace.records("scores.csv");
    let overall = scores.rows().filter(|row| {
        ["season", "hours"].map(|name| row.text(name).unwrap()) == ["all", "daylight"]
    });
    let crps: Vec<f64> = overall.map(|row| row.number("crps").unwrap()).collect();
    assert!(crps[1] < crps[0] && crps[1] < crps[2], "{crps:?}");
}
