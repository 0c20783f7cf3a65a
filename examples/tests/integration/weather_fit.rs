//! The `weather-fit` study.

use rand::seq::SliceRandom;
use vre_core::{Location, Seed, Series, Step, TimeAxis, stats};
use vre_io::{ReadOptions, Stamps, Table, read_table};
use vre_sim::pv::{Ephemeris, LinkeTurbidity};
use vre_sim::weather::{Structure, Variable, WeatherModel, WeatherSite, Weibull};

use crate::support::{Workspace, real_data};

const BINARY: &str = env!("CARGO_BIN_EXE_weather-fit");
const HOURS: usize = 2_400;
const FLAGS: [&str; 6] = ["--data", "in", "--years", "1", "--leave-out", "d,e"];
const SIMULATED: [&str; 2] = ["simulated_wind_speed.csv", "simulated_ghi.csv"];

/// Name, degrees north and east, and mean wind speed.
const PLACES: [(&str, f64, f64, f64); 5] = [
    ("a", 60.2, 24.9, 4.0),
    ("b", 61.5, 23.8, 3.0),
    ("c", 63.1, 21.6, 5.0),
    ("d", 61.0, 25.7, 3.0),
    ("e", 62.2, 25.7, 6.0),
];

/// A hundred days from April at the [`PLACES`], drawn from the Nordic model.
pub(crate) struct Stations {
    wind_speed_ms: Vec<Vec<f64>>,
    /// Empty for stations of wind alone.
    ghi_wm2: Vec<Vec<f64>>,
}

fn axis_from(start: &str) -> TimeAxis {
    TimeAxis::new(start.parse().unwrap(), Step::HOUR, HOURS).unwrap()
}

fn location(index: usize) -> Location {
    Location::new(PLACES[index].1, PLACES[index].2).unwrap()
}

impl Stations {
    pub(crate) fn with_sun() -> Self {
        let weibull = |index: usize| Weibull::from_mean(PLACES[index].3, 2.0).unwrap();
        let wind = (0..5).map(|index| WeatherSite::wind(location(index), weibull(index)));
        let sites: Vec<_> = wind
            .chain((0..5).map(|index| WeatherSite::solar(location(index))))
            .collect();
        let simulator = WeatherModel::nordic().simulator(&sites, axis_from("2022-04-01T00:00Z"));
        let run = simulator.unwrap().run(Seed::new(5)).unwrap();
        let mut wind_speed_ms: Vec<_> = run.into_iter().map(Series::into_values).collect();
        Self {
            ghi_wm2: wind_speed_ms.split_off(5),
            wind_speed_ms,
        }
    }

    pub(crate) fn wind_only() -> Self {
        Self {
            ghi_wm2: Vec::new(),
            ..Self::with_sun()
        }
    }

    /// Station b is calm whenever a is windy. Three sites cannot all oppose each other so,
    /// and a model fitted on these two needs a repair.
    pub(crate) fn opposed() -> Self {
        let mut stations = Self::wind_only();
        let mirrored = stations.wind_speed_ms[0]
            .iter()
            .map(|speed| 10.0 / (1.0 + speed));
        stations.wind_speed_ms[1] = mirrored.collect();
        stations
    }

    /// A workspace for `weather-fit` with these stations in the folder `in`.
    pub(crate) fn workspace(&self) -> Workspace {
        let workspace = Workspace::new(BINARY);
        let rows = PLACES.map(|(name, north, east, _)| format!("{name},{north},{east}\n"));
        workspace.write(
            "in/sites.csv",
            format!("site,lat_deg,lon_deg\n{}", rows.concat()),
        );
        let files = [
            ("in/wind_speed.csv", "ms", &self.wind_speed_ms),
            ("in/ghi.csv", "wm2", &self.ghi_wm2),
        ];
        for (file, unit, columns) in files.into_iter().filter(|file| !file.2.is_empty()) {
            let mut stamped_at_end = Table::new(axis_from("2022-04-01T01:00Z"));
            for ((name, ..), values) in PLACES.iter().zip(columns) {
                stamped_at_end
                    .push(format!("{name}_{unit}"), values.clone())
                    .unwrap();
            }
            workspace.write_series(file, &stamped_at_end);
        }
        workspace
    }

    fn fitted(&self, more_flags: &[&str]) -> Workspace {
        let workspace = self.workspace();
        workspace.run(&[&FLAGS, more_flags].concat());
        workspace
    }

    /// Reorders a station's speeds and clear-sky indices in time. That keeps its margins,
    /// and destroys its cycles and every correlation.
    fn shuffle(&mut self, station: usize) {
        let mut rng = Seed::new(station as u64).rng();
        self.wind_speed_ms[station].shuffle(&mut rng);
        let sun = Ephemeris::new(axis_from("2022-04-01T00:00Z"))
            .unwrap()
            .track(location(station));
        let clear_wm2 = sun.clear_sky_ghi_wm2(&LinkeTurbidity::default());
        let ghi_wm2 = &mut self.ghi_wm2[station];
        let bright: Vec<usize> = (0..HOURS).filter(|&hour| clear_wm2[hour] >= 50.0).collect();
        let mut indices: Vec<f64> = bright
            .iter()
            .map(|&hour| ghi_wm2[hour] / clear_wm2[hour])
            .collect();
        indices.shuffle(&mut rng);
        for (hour, index) in bright.into_iter().zip(indices) {
            ghi_wm2[hour] = index * clear_wm2[hour];
        }
    }
}

fn model(workspace: &Workspace) -> WeatherModel {
    serde_json::from_str(&workspace.text("model.json")).unwrap()
}

/// A cell of comparison.csv or errors.csv.
fn figure(workspace: &Workspace, file: &str, row: [&str; 2], column: &str) -> f64 {
    let records = workspace.records(file);
    let found = records
        .rows()
        .find(|found| ["variable", "statistic"].map(|name| found.text(name).unwrap()) == row);
    found.unwrap().number(column).unwrap()
}

/// Missing wherever one of the series is.
fn mean_of(series: &[&[f64]]) -> Vec<f64> {
    let sum_at = |hour| series.iter().map(|values| values[hour]).sum::<f64>();
    (0..series[0].len())
        .map(|hour| sum_at(hour) / series.len() as f64)
        .collect()
}

/// The standard deviations of the values and of their hourly changes.
fn spreads(values: &[f64]) -> [f64; 2] {
    let ramps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    [values, &ramps].map(|values| stats::std_dev(&stats::omit_missing(values).0).unwrap())
}

fn correlation(x: &[f64], y: &[f64]) -> f64 {
    let (x, y, _) = stats::omit_missing_pairs(x, y).unwrap();
    stats::correlation(&x, &y).unwrap()
}

#[test]
fn writes_the_model_the_left_out_series_and_the_comparison() {
    let mut stations = Stations::with_sun();
    stations.wind_speed_ms[0][100..300].fill(f64::NAN);
    stations.wind_speed_ms[3][500..600].fill(f64::NAN);
    let workspace = stations.fitted(&[]);

    let model = model(&workspace);
    assert_eq!(model.structure(), Structure::Multiscale);
    for variable in [Variable::WindSpeed, Variable::Irradiance] {
        assert!(
            model
                .stations(variable)
                .iter()
                .map(|station| station.0)
                .eq(["a", "b", "c"])
        );
    }
    for (file, header) in SIMULATED
        .into_iter()
        .zip(["time,d_ms,e_ms\n", "time,d_wm2,e_wm2\n"])
    {
        assert!(workspace.text(file).starts_with(header));
        let table = workspace.series(file);
        assert_eq!(table.axis(), TimeAxis::year(2022, Step::HOUR).unwrap());
        assert!(
            table
                .columns()
                .all(|(_, series)| series.values().iter().all(|&x| x >= 0.0))
        );
    }

    let left_out = mean_of(&[&stations.wind_speed_ms[3], &stations.wind_speed_ms[4]]);
    for (statistic, expected) in ["standard deviation", "ramp standard deviation"]
        .into_iter()
        .zip(spreads(&left_out))
    {
        let value = |file, column| figure(&workspace, file, ["wind speed", statistic], column);
        assert!((value("comparison.csv", "measured") - expected).abs() < 1e-9);
        for structure in ["paper", "multiscale"] {
            let error_percent = 100.0 * (value("comparison.csv", structure) / expected - 1.0);
            assert!((value("errors.csv", structure) - error_percent).abs() < 1e-6);
        }
    }
    let mean_ghi = |column| figure(&workspace, "comparison.csv", ["irradiance", "mean"], column);
    assert!((mean_ghi("multiscale") / mean_ghi("measured") - 1.0).abs() < 0.1);

    assert_eq!(workspace.records("checks.csv").len(), 6);
    assert_eq!(workspace.records("pairs.csv").len(), 6);
    let report = workspace.text("report.html");
    for text in [
        "Measured",
        "Paper",
        "Multiscale",
        "Dickey-Fuller",
        "Ljung-Box",
        "PACF",
        "repair",
    ] {
        assert!(report.contains(text), "{text}");
    }
}

#[test]
fn left_out_stations_give_only_their_coordinates_and_margins() {
    let mut stations = Stations::with_sun();
    let original = stations.fitted(&[]);
    let by_paper = stations.fitted(&["--model", "paper"]);
    assert_eq!(model(&by_paper).structure(), Structure::Paper);
    assert!(by_paper.text(SIMULATED[0]) != original.text(SIMULATED[0]));

    stations.shuffle(3);
    stations.shuffle(4);
    for (before, flags) in [(&original, &[][..]), (&by_paper, &["--model", "paper"])] {
        let after = stations.fitted(flags);
        for file in ["model.json", "checks.csv", SIMULATED[0], SIMULATED[1]] {
            assert!(after.text(file) == before.text(file), "{file}");
        }
        assert!(after.text("comparison.csv") != before.text("comparison.csv"));
    }

    // The same change to a fitted station does show.
    stations.shuffle(0);
    assert!(stations.fitted(&[]).text(SIMULATED[0]) != original.text(SIMULATED[0]));
}

#[test]
fn a_left_out_margin_reaches_the_simulation_but_not_the_model() {
    let mut stations = Stations::wind_only();
    stations.wind_speed_ms[3]
        .iter_mut()
        .for_each(|speed| *speed *= 3.0);
    let workspace = stations.fitted(&[]);
    let simulated = workspace.series(SIMULATED[0]);
    let mean_ms = stats::mean(simulated.require("d_ms").unwrap().values()).unwrap();
    assert!((mean_ms / stats::mean(&stations.wind_speed_ms[3]).unwrap() - 1.0).abs() < 0.15);
    assert!(!workspace.path("out").join(SIMULATED[1]).exists());

    stations.wind_speed_ms.truncate(3);
    let without = stations.workspace();
    without.run(&FLAGS[..4]);
    assert!(without.text("model.json") == workspace.text("model.json"));
    assert!(
        without
            .text(SIMULATED[0])
            .starts_with("time,a_ms,b_ms,c_ms\n")
    );
    assert!(
        without
            .text("report.html")
            .contains("No station is left out")
    );
}

#[test]
fn a_repair_is_reported() {
    let workspace = Stations::opposed().workspace();
    let text = workspace.run(&[&FLAGS[..5], &["c,d,e"]].concat());
    assert!(text.contains("was repaired"), "{text}");
    assert!(workspace.text("report.html").contains("was repaired"));
}

#[test]
fn the_seed_fixes_every_file() {
    let stations = Stations::wind_only();
    let [first, again, other] = ["1", "1", "2"].map(|seed| stations.fitted(&["--seed", seed]));
    for file in [SIMULATED[0], "comparison.csv", "report.html"] {
        assert!(first.text(file) == again.text(file), "{file}");
        assert!(first.text(file) != other.text(file), "{file}");
    }
}

#[test]
fn stations_with_too_little_are_passed_over_with_a_notice() {
    let mut stations = Stations::with_sun();
    stations.wind_speed_ms[2][100..].fill(f64::NAN);
    stations.ghi_wm2[1].fill(f64::NAN);
    stations.ghi_wm2[2].fill(f64::NAN);
    // The two left-out stations never measure at the same time.
    stations.wind_speed_ms[3][..HOURS / 2].fill(f64::NAN);
    stations.wind_speed_ms[4][HOURS / 2..].fill(f64::NAN);
    let workspace = stations.workspace();
    let text = workspace.run(&FLAGS);
    for notice in [
        "c_ms is not used",
        "only a has it",
        "d_wm2 is not simulated",
    ] {
        assert!(text.contains(notice), "{text}");
    }
    assert!(!model(&workspace).has(Variable::Irradiance));
    assert!(
        workspace
            .text("report.html")
            .contains("share too few hours")
    );
}

#[test]
fn bad_input_is_named_and_leaves_earlier_output_whole() {
    let workspace = Stations::wind_only().fitted(&[]);
    let before = workspace.text("model.json");
    let refuses = |flags: &[&str], cause| workspace.refuses(&[&FLAGS[..2], flags].concat(), cause);
    refuses(
        &["--leave-out", "d,z"],
        "no station `z`; the stations are a, b, c, d, e",
    );
    refuses(&["--leave-out", "a,b,c,d"], "at least two stations");
    refuses(&["--from", "2023-01-01"], "at least two stations");
    refuses(
        &["--from", "2023-01-01", "--to", "2022-01-01"],
        "must be after",
    );
    refuses(&["--years", "0"], "--years");
    refuses(&["--years", "1000"], "at most 569 years");
    workspace.refuses(&["--data", "nowhere"], "nowhere is not a folder");
    for (rows, cause) in [
        ("a,60,25\na,61,25\n", "line 3"),
        ("a,60,25\nb,91,25\n", "latitude"),
        ("x,60,25\ny,61,25\n", "no column is called <site>_ms"),
    ] {
        workspace.write("in/sites.csv", format!("site,lat_deg,lon_deg\n{rows}"));
        refuses(&[], cause);
    }
    assert!(workspace.text("model.json") == before);

    let mut stuck = Stations::wind_only();
    stuck.wind_speed_ms[1].fill(2.0);
    stuck.workspace().refuses(&FLAGS, "station `b`");
}

/// Holds the simulated files, not the study's own comparison, against the measured ones.
fn check_real_stations(folder: &str, leave_out: &str, files: &[&str]) {
    let folder = real_data(&format!("weather/{folder}"));
    let workspace = Workspace::new(BINARY);
    workspace.run(&["--data", &folder, "--leave-out", leave_out]);
    let mut means = Vec::new();
    for file in files {
        let options = ReadOptions::new().with_stamps(Stamps::PeriodEnd);
        let measured = read_table(format!("{folder}/{file}"), &options).unwrap();
        let simulated = workspace.series(&format!("simulated_{file}"));
        let [real, ours] = [&measured, &simulated].map(|table| {
            let six = simulated
                .names()
                .map(|name| table.require(name).unwrap().values());
            six.collect::<Vec<_>>()
        });
        assert_eq!(ours.len(), 6);
        let pairs = (0..6).flat_map(|i| (0..i).map(move |j| (i, j)));
        let miss =
            |(i, j): (usize, usize)| correlation(ours[i], ours[j]) - correlation(real[i], real[j]);
        let rms = (pairs.map(|pair| miss(pair).powi(2)).sum::<f64>() / 15.0).sqrt();
        let both = [mean_of(&real), mean_of(&ours)];
        let [real, ours] = both.each_ref().map(|mean| spreads(mean));
        let [level, ramps] = [0, 1].map(|index| ours[index] / real[index] - 1.0);
        assert!(
            level.abs() <= 0.10 && ramps.abs() <= 0.15 && rms <= 0.08,
            "{file}: {level} {ramps} {rms}"
        );
        means.push(both);
    }
    if let [wind, sun] = &means[..] {
        let miss = correlation(&wind[1], &sun[1]) - correlation(&wind[0], &sun[0]);
        assert!(miss.abs() <= 0.05, "{miss}");
    }
    let ramps = ["wind speed", "ramp standard deviation"];
    assert!(figure(&workspace, "errors.csv", ramps, "paper") > 15.0);
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn six_finnish_stations_left_out_are_within_the_limits() {
    check_real_stations(
        "fmi-stations",
        "vantaa,pori,liperi,vaasa,oulu,sodankyla",
        &["wind_speed.csv"],
    );
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn six_dutch_stations_left_out_are_within_the_limits() {
    check_real_stations(
        "knmi-stations",
        "de_kooy,de_bilt,leeuwarden,twente,vlissingen,eindhoven",
        &["wind_speed.csv", "ghi.csv"],
    );
}
