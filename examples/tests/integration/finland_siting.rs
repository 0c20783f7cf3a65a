//! The `finland-siting` study.

use crate::support::{Workspace, real_data};
use crate::weather_fit::Stations;

const BINARY: &str = env!("CARGO_BIN_EXE_finland-siting");

fn column(workspace: &Workspace, name: &str) -> Vec<f64> {
    workspace.records("scenarios.csv").numbers(name).unwrap()
}

/// The paper's findings (section VI B), on scenarios in the order of its Table II.
fn assert_findings(workspace: &Workspace) {
    let std_dev_mw = column(workspace, "std_dev_mw");
    for share in 0..3 {
        let [pv_concentrated, dispersed, _, wind_concentrated] =
            [0, 3, 6, 9].map(|first| std_dev_mw[first + share]);
        assert!(
            dispersed < pv_concentrated && pv_concentrated < wind_concentrated,
            "{std_dev_mw:?}"
        );
    }
    for shares in std_dev_mw.chunks(3) {
        let lowest = shares.iter().copied().fold(f64::MAX, f64::min);
        assert!(
            shares[1] < shares[0] && shares[1] < 1.05 * lowest,
            "{shares:?}"
        );
    }
}

/// Runs `weather-fit`, and then this study on its model.
fn run_on_fit(fit: &Workspace, fit_flags: &[&str], runs: &str) -> (Workspace, String) {
    fit.run(&[fit_flags, &["--years", "1"]].concat());
    let workspace = Workspace::new(BINARY);
    workspace.write("model.json", fit.text("model.json"));
    let text = workspace.run(&["--weather", "model.json", "--runs", runs]);
    (workspace, text)
}

#[test]
fn gives_the_twelve_scenarios_beside_the_published_values() {
    let workspace = Workspace::new(BINARY);
    let text = workspace.run(&["--runs", "4"]);
    for expected in [
        "Simulated data",
        "Table III",
        "Table IV",
        "Table V",
        "56.7",
        "16.18",
        "0.4977",
    ] {
        assert!(text.contains(expected), "{text}");
    }
    assert_findings(&workspace);

    let scenarios = workspace.records("scenarios.csv");
    let fleets = workspace.records("fleets.csv");
    assert_eq!(scenarios.len(), 12);
    for (index, row) in scenarios.rows().enumerate() {
        let energy_twh = |source: &str| {
            let key = [source, row.text(&format!("{source}_siting")).unwrap()];
            let fleet = fleets
                .rows()
                .find(|fleet| ["source", "siting"].map(|name| fleet.text(name).unwrap()) == key);
            let capacity_mw = row.number(&format!("{source}_capacity_mw")).unwrap();
            capacity_mw * fleet.unwrap().number("capacity_factor").unwrap() * 8_760.0 / 1e6
        };
        // Table II.
        let wind_share = [0.7, 0.8, 0.9][index % 3];
        assert_eq!(row.text("wind_siting").unwrap() == "dispersed", index < 6);
        assert_eq!(
            row.text("pv_siting").unwrap() == "dispersed",
            index % 6 >= 3
        );
        assert!((energy_twh("wind") - wind_share).abs() < 1e-9);
        assert!((energy_twh("pv") - (1.0 - wind_share)).abs() < 1e-9);
        assert!((row.number("mean_mw").unwrap() - 1e6 / 8_760.0).abs() < 1e-6);
    }
    assert_eq!(workspace.records("fixed_capacity.csv").len(), 12);
    assert_eq!(workspace.records("sites.csv").len(), 24);
    assert!(
        workspace
            .text("report.html")
            .contains("Why the figures differ")
    );
}

#[test]
fn the_seed_and_the_structure_fix_the_files() {
    let run = |seed, structure| {
        let workspace = Workspace::new(BINARY);
        workspace.run(&["--runs", "1", "--seed", seed, "--model", structure]);
        workspace
    };
    let (first, again) = (run("1", "paper"), run("1", "paper"));
    for file in ["scenarios.csv", "fixed_capacity.csv", "report.html"] {
        assert!(first.text(file) == again.text(file), "{file}");
    }
    assert!(first.text("scenarios.csv") != run("2", "paper").text("scenarios.csv"));
    // Scenario 9 is 90 % concentrated wind, whose fast variation the paper's structure shares most.
    let ramps_mw = |workspace| column(workspace, "ramp_std_dev_mw")[8];
    assert!(ramps_mw(&first) > 1.3 * ramps_mw(&run("1", "multiscale")));
}

#[test]
fn takes_any_model_from_weather_fit() {
    let (_, text) = run_on_fit(
        &Stations::with_sun().workspace(),
        &["--data", "in", "--model", "paper"],
        "1",
    );
    assert!(
        text.contains("paper structure") && !text.contains("has no irradiance"),
        "{text}"
    );

    let (workspace, text) = run_on_fit(&Stations::wind_only().workspace(), &["--data", "in"], "2");
    assert!(
        text.contains("multiscale structure") && text.contains("has no irradiance"),
        "{text}"
    );
    assert!(workspace.text("report.html").contains("has no irradiance"));
    assert_findings(&workspace);
}

#[test]
fn a_repair_is_reported() {
    let flags = ["--data", "in", "--leave-out", "c,d,e", "--model", "paper"];
    let (workspace, _) = run_on_fit(&Stations::opposed().workspace(), &flags, "1");
    assert!(workspace.text("report.html").contains("was repaired"));
}

#[test]
fn bad_input_is_named_and_leaves_earlier_output_whole() {
    let workspace = Workspace::new(BINARY);
    workspace.write("out/scenarios.csv", "earlier");
    workspace.write("cut.json", "{\"format_version\": 1,\n\"structure\": ");
    workspace.refuses(&["--weather", "absent.json"], "absent.json");
    workspace.refuses(&["--weather", "cut.json"], "line 2");
    workspace.refuses(&["--runs", "0"], "--runs");
    workspace.refuses(&["--mean-wind-speed", "NaN"], "--mean-wind-speed");
    workspace.refuses(&["--weibull-shape", "-2"], "--weibull-shape");
    assert_eq!(workspace.text("scenarios.csv"), "earlier");
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn models_of_real_stations_give_the_papers_findings() {
    for (folder, notice) in [
        ("fmi-stations", "has no irradiance"),
        ("knmi-stations", "foreign climate"),
    ] {
        let fit = Workspace::new(env!("CARGO_BIN_EXE_weather-fit"));
        let data = real_data(&format!("weather/{folder}"));
        let (workspace, text) = run_on_fit(&fit, &["--data", &data], "50");
        assert!(text.contains(notice), "{text}");
        assert_findings(&workspace);
    }
}
