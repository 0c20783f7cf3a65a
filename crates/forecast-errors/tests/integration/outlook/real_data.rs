//! Checks against Fingrid's, Elia's and ENTSO-E's published forecasts.
//! `--nocapture` shows the figures.

use std::path::Path;

use forecast_errors::{AdjustmentParams, Blend, ErrorProfile, SourceHistory, Vintage};
use vre_core::{Seed, Series, Step, TimeAxis};
use vre_io::{ReadOptions, Table, read_table};

use super::{autocorrelation, errors, tails};

const FINLAND: &str = "fi_wind_load_hourly_2020_2023";
const BELGIUM_2018: &str = "be_wind_solar_15min_2018_2019";
const BELGIUM_2022: &str = "be_wind_solar_15min_2022_2023";
const DENMARK: &str = "dk1_wind_solar_load_imbalance_hourly_2023_2024";

fn read(name: &str) -> Table {
    let folder = std::env::var("VRE_DATA_DIR").expect("VRE_DATA_DIR is not set");
    let path = Path::new(&folder).join(format!("grid/{name}.csv"));
    read_table(&path, &ReadOptions::new()).unwrap()
}

/// Measurements and day-ahead forecasts per unit.
struct Record {
    measured: Series,
    day_ahead: Series,
}

impl Record {
    /// Per unit of capacity, or else of the measured peak.
    fn new(table: &Table, source: &str) -> Self {
        let column = |suffix: &str| table.require(&format!("{source}_{suffix}_mw")).cloned();
        let measured_mw = column("measured").unwrap();
        let peak = measured_mw.values().iter().copied().fold(0.0, f64::max);
        let capacity_mw = column("capacity").unwrap_or_else(|_| measured_mw.map(|_| peak).unwrap());
        let history = SourceHistory::new(measured_mw, column("forecast_da").unwrap()).unwrap();
        let history = history.with_capacity_mw(&capacity_mw).unwrap();
        let measured = history.measured_pu().unwrap();
        Self {
            // An idle fleet draws a little power.
            measured: measured.map(|pu| pu.clamp(0.0, 1.0)).unwrap(),
            day_ahead: history.forecast_pu().unwrap(),
        }
    }

    fn year(&self, year: i16) -> Self {
        let axis = TimeAxis::year(year, Step::HOUR).unwrap();
        Self {
            measured: self.measured.window(axis.start(), axis.end()),
            day_ahead: self.day_ahead.window(axis.start(), axis.end()),
        }
    }

    /// Simulated over real standard deviation, after checking the lag-one
    /// correlation and the tails. Simulated figures are means over eight seeds.
    fn spread_ratio(&self, name: &str, profile: ErrorProfile) -> f64 {
        let describe = |forecast: &Series| {
            let errors = errors(&self.measured, forecast);
            let tails = tails(&errors);
            [
                tails.std_dev,
                autocorrelation(&errors, 1),
                tails.kurtosis.unwrap(),
            ]
        };
        let real = describe(&self.day_ahead);
        let runs = [1, 2, 3, 4, 5, 6, 7, 8].map(|seed| {
            let forecast = profile.forecast_pu(&self.measured, Vintage::DayAhead, Seed::new(seed));
            describe(&forecast.unwrap())
        });
        let simulated = [0, 1, 2].map(|i| runs.iter().map(|run| run[i] / 8.0).sum::<f64>());
        println!("{name}: std, lag one, kurtosis {simulated:.4?}, real {real:.4?}; {profile:.3?}");
        assert!((simulated[1] - real[1]).abs() < 0.03, "{name}: lag one");
        assert!(simulated[2] > 3.5, "{name}: kurtosis");
        simulated[0] / real[0]
    }

    /// [`Self::spread_ratio`] in `year`, calibrated on the year before.
    fn out_of_sample(&self, name: &str, preset: ErrorProfile, year: i16) -> f64 {
        let past = self.year(year - 1);
        let profile = preset.calibrate(&past.measured, &past.day_ahead).unwrap();
        self.year(year)
            .spread_ratio(&format!("{name} {year}"), profile)
    }
}

#[track_caller]
fn assert_within_a_tenth(ratio: f64) {
    assert!((0.9..=1.1).contains(&ratio), "the ratio is {ratio}");
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn simulated_errors_match_finland_a_year_after_calibration() {
    let wind = Record::new(&read(FINLAND), "wind");
    let ratio = |year| wind.out_of_sample("Finnish wind", ErrorProfile::onshore_wind(), year);
    assert_within_a_tenth(ratio(2021));
    assert_within_a_tenth(ratio(2023));
    // A known miss of the 10 % aim: the real errors fell from 0.090 to 0.070
    // per unit in 2022, and a profile from 2021 stays at the old level.
    assert!((1.1..1.3).contains(&ratio(2022)));
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn simulated_errors_match_belgium_a_year_after_calibration() {
    let (early, late) = (read(BELGIUM_2018), read(BELGIUM_2022));
    let ratio = |table, source, preset, year| {
        Record::new(table, source).out_of_sample(&format!("Belgian {source}"), preset, year)
    };
    assert_within_a_tenth(ratio(&early, "wind", ErrorProfile::offshore_wind(), 2019));
    assert_within_a_tenth(ratio(&late, "wind", ErrorProfile::offshore_wind(), 2023));
    assert_within_a_tenth(ratio(&late, "solar", ErrorProfile::pv(), 2023));
    // On the edge of the 10 % aim, and either side of it as the starting profile
    // varies: the real errors fell by 7 % in 2019.
    assert!((0.9..1.12).contains(&ratio(&early, "solar", ErrorProfile::pv(), 2019)));
}

/// In sample: the growth with lead was chosen with these ratios in view.
#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn the_newest_run_gains_on_day_ahead_as_elias_latest_forecast_does() {
    let table = read(BELGIUM_2022);
    for (source, preset) in [
        ("wind", ErrorProfile::onshore_wind()),
        ("solar", ErrorProfile::pv()),
    ] {
        let measured = Record::new(&table, source).measured;
        let simulated = |vintage| {
            let forecast = preset
                .forecast_pu(&measured, vintage, Seed::new(1))
                .unwrap();
            tails(&errors(&measured, &forecast)).std_dev
        };
        let column = |suffix: &str| table.require(&format!("{source}_{suffix}_mw")).unwrap();
        let real = |vintage| tails(&errors(column("measured"), column(vintage))).std_dev;
        let latest = real("forecast_latest") / real("forecast_da");
        let [newest, intraday] = [Vintage::HoursAhead(1.0), Vintage::Intraday(1.0)]
            .map(|vintage| simulated(vintage) / simulated(Vintage::DayAhead));
        println!(
            "{source}, over day-ahead: run {newest:.2}, intraday {intraday:.2}, real {latest:.2}"
        );
        assert!((newest - latest).abs() < 0.15 && intraday < newest);
    }
}

/// In sample: this guards the presets' stated origin, and proves no skill.
#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn presets_match_the_years_they_come_from() {
    for (file, source, year, preset) in [
        (FINLAND, "wind", 2022, ErrorProfile::onshore_wind()),
        (
            DENMARK,
            "wind_offshore",
            2023,
            ErrorProfile::offshore_wind(),
        ),
        (BELGIUM_2022, "solar", 2022, ErrorProfile::pv()),
        (FINLAND, "load", 2022, ErrorProfile::load()),
    ] {
        let record = Record::new(&read(file), source).year(year);
        assert_within_a_tenth(record.spread_ratio(&format!("{source} {year}"), preset));
    }
}

#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn the_blend_beats_persistence_and_day_ahead_on_belgian_quarter_hours() {
    for (file, year) in [(BELGIUM_2018, 2019), (BELGIUM_2022, 2023)] {
        let wind = Record::new(&read(file), "wind");
        let (past, now) = (wind.year(year - 1), wind.year(year));
        let params = AdjustmentParams::new();
        let blended = |blend| {
            let fitted = params
                .clone()
                .with_blend(blend)
                .fit(&past.measured, &past.day_ahead);
            fitted
                .unwrap()
                .forecast(&now.measured, &now.day_ahead)
                .unwrap()
        };
        let all = [
            blended(Blend::ErrorFeedback),
            blended(Blend::Autoregressive),
            params.persistence(&now.measured).unwrap(),
            now.day_ahead.clone(),
        ]
        .map(|forecast| errors(&now.measured, &forecast).into_values());
        let shared: Vec<usize> = (0..now.measured.len())
            .filter(|&index| all.iter().all(|errors| !errors[index].is_nan()))
            .collect();
        assert!(shared.len() > 34_000);
        let rmse = all.map(|errors| {
            let squares: f64 = shared.iter().map(|&index| errors[index].powi(2)).sum();
            (squares / shared.len() as f64).sqrt()
        });
        println!("{year}: RMSE of error feedback, blend, persistence, day-ahead {rmse:.4?}");
        let [feedback, blend, persistence, day_ahead] = rmse;
        assert!(feedback < blend && blend < persistence && blend < day_ahead);
    }
}
