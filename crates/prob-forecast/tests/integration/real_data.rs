//! Checks on published data. Run with `--ignored --nocapture` to see the figures.

use std::collections::BTreeMap;
use std::path::PathBuf;

use prob_forecast::{
    BiasCorrection, BiasCorrectionParams, DemandKind, DemandParams, EnsembleForecast,
};
use vre_core::jiff::ToSpan;
use vre_core::jiff::civil::{Date, Weekday, date};
use vre_core::jiff::tz::Offset;
use vre_core::{Series, Step, TimeAxis, Timestamp, stats};
use vre_io::{ReadOptions, Record, Stamps, read_records, read_table};

fn data(file: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("VRE_DATA_DIR").expect("VRE_DATA_DIR is not set")).join(file)
}

struct Case {
    time: Timestamp,
    site: Option<u32>,
    forecast: EnsembleForecast,
    observed: f64,
}

/// The complete rows of an ensemble file.
fn read_cases(file: &str, unit: &str) -> Vec<Case> {
    let records = read_records(data(file)).unwrap();
    let members: Vec<&str> = records
        .names()
        .filter(|name| name.starts_with('m'))
        .collect();
    let case = |row: Record<'_>| {
        let number = |name: &str| row.optional_number(name).unwrap();
        let members: Vec<f64> = members
            .iter()
            .map(|name| number(name))
            .collect::<Option<_>>()?;
        let forecast =
            EnsembleForecast::new(row.time("issue_time").unwrap(), number("lead_h")?, &members);
        Some(Case {
            time: row.time("time").unwrap(),
            site: row.text("site").ok().map(|site| site.parse().unwrap()),
            forecast: forecast.unwrap(),
            observed: number(&format!("obs_{unit}"))?,
        })
    };
    records.rows().filter_map(case).collect()
}

fn fit(cases: &[Case], is_training: impl Fn(&Case) -> bool) -> BiasCorrection {
    let training = cases.iter().filter(|case| is_training(case));
    let (forecasts, observed): (Vec<_>, Vec<_>) = training
        .map(|case| (case.forecast.clone(), case.observed))
        .unzip();
    BiasCorrectionParams::new()
        .fit(&forecasts, &observed)
        .unwrap()
}

/// The median's errors, raw and corrected, for each pair of lead time and hour.
#[derive(Default)]
struct Errors(BTreeMap<(i32, i32), [Vec<f64>; 2]>);

impl Errors {
    fn add(&mut self, correction: &BiasCorrection, case: &Case) {
        let Case {
            forecast, observed, ..
        } = case;
        let cell = (forecast.lead_hours() as i32, forecast.hour_of_day() as i32);
        let [raw, corrected] = self.0.entry(cell).or_default();
        raw.push(stats::median(forecast.members()).unwrap() - observed);
        corrected.push(stats::median(&correction.correct(forecast).unwrap()).unwrap() - observed);
    }

    /// The share of the bias that is left, each as the root mean square over the pairs.
    fn bias_left(&self, name: &str) -> f64 {
        let [before, after] = [0, 1].map(|stage| {
            let squares = self
                .0
                .values()
                .map(|cell| stats::mean(&cell[stage]).unwrap().powi(2));
            (squares.sum::<f64>() / self.0.len() as f64).sqrt()
        });
        println!("{name}: bias {before:.3} before, {after:.3} after");
        after / before
    }
}

fn bias_left_in_the_rest(name: &str, cases: &[Case], is_training: impl Fn(&Case) -> bool) -> f64 {
    let (correction, mut errors) = (fit(cases, &is_training), Errors::default());
    for case in cases.iter().filter(|case| !is_training(case)) {
        errors.add(&correction, case);
    }
    errors.bias_left(name)
}

/// The bias of ECMWF's ensemble for Magdeburg drifts from year to year. So a
/// correction that is never refitted can overshoot: that figure is only printed.
#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn the_bias_of_the_ecmwf_ensemble_goes_out_of_sample() {
    let cases = read_cases("weather/ecmwf-ens-magdeburg/air_temperature.csv", "degc");
    let year = |case: &Case| Offset::UTC.to_datetime(case.time).year();
    assert!(bias_left_in_the_rest("odd years", &cases, |case| year(case) % 2 == 0) < 0.5);
    assert!(bias_left_in_the_rest("from 2008", &cases, |case| year(case) < 2008) < 0.5);
    bias_left_in_the_rest("from 2010", &cases, |case| year(case) < 2010);

    // Every 30 days, refit on the year that ended before any of their forecasts was issued.
    let day = |case: &Case| (case.time.as_second() - cases[0].time.as_second()) / 86_400;
    let mut errors = Errors::default();
    for start in (367..=cases.iter().map(day).max().unwrap()).step_by(30) {
        let correction = fit(&cases, |case| (start - 367..start - 2).contains(&day(case)));
        for case in cases
            .iter()
            .filter(|case| (start..start + 30).contains(&day(case)))
        {
            errors.add(&correction, case);
        }
    }
    assert!(errors.bias_left("trailing year") < 0.2);
}

/// MET Norway's ensemble covers one day, so half of the stations are held out.
#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn the_bias_of_the_meps_ensemble_shrinks_at_other_stations() {
    for (quantity, unit) in [("air_temperature", "degc"), ("wind_speed", "ms")] {
        let cases = read_cases(&format!("weather/meps-ensemble/{quantity}.csv"), unit);
        let is_training = |case: &Case| case.site.unwrap().is_multiple_of(2);
        assert!(bias_left_in_the_rest(quantity, &cases, is_training) < 0.8);
    }
}

fn finnish_holidays() -> Vec<Date> {
    let of_year = |easter: Date| {
        let year = easter.year();
        let fixed = [
            (1, 1),
            (1, 6),
            (5, 1),
            (12, 6),
            (12, 24),
            (12, 25),
            (12, 26),
        ];
        let midsummer_eve = date(year, 6, 18).nth_weekday(1, Weekday::Friday).unwrap();
        let moving = [-2, 1, 39].map(|days| easter + days.days());
        fixed
            .map(|(month, day)| date(year, month, day))
            .into_iter()
            .chain(moving)
            .chain([midsummer_eve])
    };
    [date(2021, 4, 4), date(2022, 4, 17)]
        .into_iter()
        .flat_map(of_year)
        .collect()
}

/// Fingrid's load, and the mean temperature of the FMI stations that report.
fn finnish_year(year: i16) -> (Series, Series) {
    let axis = TimeAxis::year(year, Step::HOUR).unwrap();
    let read =
        |file, stamps| read_table(data(file), &ReadOptions::new().with_stamps(stamps)).unwrap();
    let stations = read(
        "weather/fmi-stations/air_temperature.csv",
        Stamps::PeriodEnd,
    );
    let mean = |time| {
        let reports: Vec<f64> = stations
            .columns()
            .filter_map(|(_, degc)| degc.at(time))
            .collect();
        stats::mean(&reports).unwrap_or(f64::NAN)
    };
    let grid = read(
        "grid/fi_wind_load_hourly_2020_2023.csv",
        Stamps::PeriodStart,
    );
    let load_mw = grid
        .require("load_measured_mw")
        .unwrap()
        .mean_on(axis)
        .unwrap();
    (
        Series::new(axis, axis.times().map(mean).collect()).unwrap(),
        load_mw,
    )
}

/// Table A.3 of Rasku et al. has a mean absolute error of
/// 2.0 % of the peak for Finland. Its bias of 10⁻¹² shows that this is in sample.
#[test]
#[ignore = "needs VRE_DATA_DIR"]
fn finnish_load_is_modelled_to_about_two_percent_of_its_peak() {
    let ((temperature, load), (next_temperature, next_load)) =
        (finnish_year(2021), finnish_year(2022));
    let in_even_weeks = |wanted: bool| {
        let keep = |(hour, &mw): (usize, &f64)| {
            if (hour / 168).is_multiple_of(2) == wanted {
                mw
            } else {
                f64::NAN
            }
        };
        Series::new(
            load.axis(),
            load.values().iter().enumerate().map(keep).collect(),
        )
        .unwrap()
    };
    let peak_mw = load.values().iter().copied().fold(0.0, f64::max);
    let errors = [DemandKind::Electricity, DemandKind::WeeklyProfile].map(|kind| {
        let params = DemandParams::new(kind).with_time_zone("Europe/Helsinki").with_holidays(finnish_holidays());
        let percent = |training: &Series, temperature_degc: &Series, measured: &Series| {
            let modelled = params.fit(&temperature, training).unwrap().demand_mw(temperature_degc).unwrap();
            let errors = measured.zip_with(&modelled, |a, b| (a - b).abs()).unwrap();
            100.0 * stats::mean(&stats::omit_missing(errors.values()).0).unwrap() / peak_mw
        };
        let in_sample = percent(&load, &temperature, &load);
        let other_weeks = percent(&in_even_weeks(true), &temperature, &in_even_weeks(false));
        let next_year = percent(&load, &next_temperature, &next_load);
        println!("{kind:?}: {in_sample:.2} % in 2021, {other_weeks:.2} % in its held-out weeks, {next_year:.2} % in 2022");
        (in_sample, other_weeks)
    });
    assert!(errors[0].0 < 2.2 && errors[0].1 < 2.5);
    assert!(errors[1].1 < errors[0].1);
}
