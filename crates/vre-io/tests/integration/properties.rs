//! Seeded properties. Local times are written by jiff.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vre_core::{Step, TimeAxis, Timestamp};
use vre_io::{ReadOptions, Table};

use crate::{csv_of, read, read_with};

fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// 12 to 60 periods that start up to six hours before one of 2024's clock changes.
fn axes() -> impl Strategy<Value = TimeAxis> {
    let changes = prop::sample::select(vec![1_711_846_800, 1_729_990_800]);
    let minutes = prop::sample::select(vec![15, 30, 60]);
    (changes, 2..6_i64, minutes, 12..60_usize).prop_map(|(change, hours, minutes, len)| {
        let start = Timestamp::from_second(change - hours * 3_600).unwrap();
        TimeAxis::new(start, Step::from_minutes(minutes).unwrap(), len).unwrap()
    })
}

fn tables(value: impl Strategy<Value = f64>) -> impl Strategy<Value = Table> {
    let cells = prop::collection::vec(prop::option::weighted(0.9, value), 120);
    (axes(), cells).prop_map(|(axis, cells)| {
        let mut table = Table::new(axis);
        for (name, cells) in ["A mw", "B mw"].into_iter().zip(cells.chunks(60)) {
            let values: Vec<_> = cells[..axis.len()]
                .iter()
                .map(|cell| cell.unwrap_or(f64::NAN))
                .collect();
            table.push(name, values).unwrap();
        }
        table
    })
}

fn hundredths() -> impl Strategy<Value = f64> {
    (-999_999_999..999_999_999).prop_map(|hundredths: i32| f64::from(hundredths) / 100.0)
}

/// How a download is written.
#[derive(Clone, Debug)]
struct Style {
    zone: &'static str,
    time_format: &'static str,
    separator: char,
    /// Thousands and decimal marks.
    marks: (&'static str, &'static str),
    intervals: bool,
    newest_first: bool,
    interleaved: bool,
}

fn styles() -> impl Strategy<Value = Style> {
    use prop::sample::select;
    let zones = select(vec![
        "UTC",
        "Europe/Helsinki",
        "Europe/Oslo",
        "Europe/London",
    ]);
    let formats = select(vec![
        "%Y-%m-%d %H:%M",
        "%d.%m.%Y %H:%M:%S",
        "%-m/%-d/%Y %-I:%M %p",
        "%Y-%m-%dT%H:%M%:z",
    ]);
    let marks = select(vec![
        ("", "."),
        ("", ","),
        (",", "."),
        (".", ","),
        ("\u{a0}", ","),
    ]);
    (
        zones,
        formats,
        select(vec![',', ';', '\t']),
        marks,
        any::<[bool; 3]>(),
    )
        .prop_map(
            |(zone, time_format, separator, marks, [intervals, newest_first, interleaved])| Style {
                zone,
                time_format,
                separator,
                marks,
                intervals,
                newest_first,
                interleaved,
            },
        )
}

impl Style {
    fn number(&self, value: f64) -> String {
        if value.is_nan() {
            return "N/A".to_owned();
        }
        let mut text = format!("{:.2}", value.abs());
        let point = text.len() - 3;
        text.replace_range(point..=point, self.marks.1);
        for cut in (1..point).rev().filter(|cut| (point - cut) % 3 == 0) {
            text.insert_str(cut, self.marks.0);
        }
        format!("\"{}{text}\"", if value < 0.0 { "-" } else { "" })
    }

    fn write(&self, table: &Table) -> String {
        let local = |time: Timestamp| {
            time.in_tz(self.zone)
                .unwrap()
                .strftime(self.time_format)
                .to_string()
        };
        let (axis, s) = (table.axis(), self.separator);
        let mut rows = Vec::new();
        for index in 0..axis.len() {
            let period = axis.slice(index..index + 1);
            let mut time = local(period.start());
            if self.intervals {
                time = format!("{time} - {}", local(period.end()));
            }
            let [a, b] = ["A mw", "B mw"]
                .map(|name| self.number(table.require(name).unwrap().values()[index]));
            if self.interleaved {
                rows.extend([format!("{time}{s}A{s}{a}\n"), format!("{time}{s}B{s}{b}\n")]);
            } else {
                rows.push(format!("{time}{s}{a}{s}{b}\n"));
            }
        }
        if self.newest_first {
            rows.reverse();
        }
        let names = if self.interleaved {
            format!("Area{s}mw")
        } else {
            format!("A mw{s}B mw")
        };
        format!("A title\n\nTime{s}{names}\n{}\nThe end\n", rows.concat())
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn tidy_csv_reads_back_exactly(table in tables(prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL | prop::num::f64::ZERO | prop::num::f64::NEGATIVE | prop::num::f64::POSITIVE)) {
        prop_assert_eq!(read(&csv_of(&table)), table);
    }

    #[test]
    fn decimals_round_as_the_standard_library_does(cell in "-?[0-9]{1,9}\\.[0-9]{1,9}") {
        let table = read(&format!("time,a\n2024-01-01T00:00:00Z,0.5\n2024-01-01T01:00:00Z,{cell}\n"));
        prop_assert_eq!(table.require("a").unwrap().values()[1], cell.parse::<f64>().unwrap());
    }

    #[test]
    fn a_download_in_any_style_equals_its_tidy_twin(table in tables(hundredths()), style in styles()) {
        let options = ReadOptions::new().with_time_zone(style.zone);
        prop_assert_eq!(read_with(&style.write(&table), &options), table);
    }

    #[test]
    fn the_order_of_rows_in_utc_does_not_matter(table in tables(hundredths()), order in Just((0..60).collect::<Vec<usize>>()).prop_shuffle()) {
        let tidy = csv_of(&table);
        let lines: Vec<_> = tidy.lines().collect();
        let rows: Vec<_> = order.iter().filter_map(|&row| lines.get(row + 1).copied()).collect();
        prop_assert_eq!(read(&format!("{}\n{}", lines[0], rows.join("\n"))), table);
    }

    #[test]
    fn resampling_keeps_energy(axis in axes(), power in prop::collection::vec(0.0..1e4, 60)) {
        let power = &power[..axis.len()];
        let energy: Vec<_> = power.iter().map(|mw| mw * axis.step().hours()).collect();
        let total: f64 = energy.iter().sum();
        let mut table = Table::new(axis);
        table.push("mw", power).unwrap();
        table.push("mwh", energy).unwrap();
        let fine = table.resample(Step::FIVE_MINUTES).unwrap();
        for table in [fine.resample(axis.step()).unwrap(), fine] {
            let from_power = table.require("mw").unwrap().energy_mwh().unwrap();
            let from_energy: f64 = table.require("mwh").unwrap().values().iter().sum();
            prop_assert!((from_power - total).abs() < 1e-6 && (from_energy - total).abs() < 1e-6);
        }
    }
}
