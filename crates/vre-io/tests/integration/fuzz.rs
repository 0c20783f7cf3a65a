//! Damages the fixtures at random. `VRE_FUZZ_CASES` sets how many times.

use vre_core::{Seed, Step};
use vre_io::{
    Duplicates, Limits, ReadOptions, RepeatedHour, Stamps, read_records_bytes, read_table_bytes,
};

use crate::{csv_of, fixtures};

const PIECES: [&str; 40] = [
    "\"",
    "\"\"",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    " - ",
    "-",
    "+",
    ":",
    ".",
    "/",
    "#",
    "'",
    "=",
    "é",
    "İ",
    "\u{feff}",
    "\u{a0}",
    "0",
    "24:00",
    "02:00",
    "9998",
    "0001",
    "999999999999999999",
    "1e308",
    "NaN",
    "Z",
    " CET",
    " (CEST)",
    "+14:00",
    "PT15M",
    "2024-03-31 02:30",
    "31.12.9998 24:00",
    "time",
    "end",
    "area",
    "hour",
    "MWh",
];

/// Random choices, each from the next child of a seed.
struct Dice(Seed);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.child(0);
        (self.0.get() % bound.max(1) as u64) as usize
    }
}

fn damage(bytes: &mut Vec<u8>, donor: &[u8], dice: &mut Dice) {
    let at = dice.below(bytes.len());
    let end = (at + dice.below(12)).min(bytes.len());
    let piece = PIECES[dice.below(PIECES.len())];
    match dice.below(8) {
        0 => drop(bytes.drain(at..end)),
        1 => bytes.insert(at, dice.below(256) as u8),
        2 => drop(bytes.splice(at..end, piece.bytes())),
        3 => drop(bytes.splice(at..at, piece.bytes())),
        4 => {
            if let Some(digit) = bytes[at..].iter_mut().find(|byte| byte.is_ascii_digit()) {
                *digit = b'0' + dice.below(10) as u8;
            }
        }
        5 => {
            let text = String::from_utf8_lossy(bytes);
            let old = String::from_utf8_lossy(&bytes[at..end.min(at + 4)]);
            if !old.is_empty() {
                *bytes = text.replace(&*old, piece).into();
            }
        }
        choice => {
            let source = if choice == 6 {
                donor.to_vec()
            } else {
                bytes.clone()
            };
            let mut lines: Vec<_> = bytes.split(|&byte| byte == b'\n').collect();
            let others: Vec<_> = source.split(|&byte| byte == b'\n').collect();
            let line = dice.below(lines.len());
            lines.splice(
                line..line + dice.below(2),
                [others[dice.below(others.len())]],
            );
            *bytes = lines.join(&b'\n');
        }
    }
}

fn options(dice: &mut Dice) -> ReadOptions {
    let options = ReadOptions::new().with_limits(Limits::new().with_max_sparse_values(2_000));
    match dice.below(5) {
        0 => options,
        1 => options
            .with_time_zone("Europe/Oslo")
            .with_stamps(Stamps::PeriodEnd),
        2 => options.with_time_zone("CET").with_step(Step::QUARTER_HOUR),
        3 => options
            .with_time_zone("Europe/Oslo")
            .with_duplicates(Duplicates::KeepLast)
            .with_repeated_hour(RepeatedHour::Later),
        _ => options.with_time_zone("Europe/Oslo"),
    }
}

/// Nothing panics, an error names the file, and a table's tidy CSV reads back the same.
fn check(bytes: &[u8], options: &ReadOptions) -> bool {
    if let Ok(records) = read_records_bytes("fuzz.csv", bytes, options) {
        for name in records.names() {
            assert_eq!(records.texts(name).unwrap().len(), records.len());
            assert!(
                records
                    .numbers(name)
                    .ok()
                    .is_none_or(|values| values.iter().all(|value| !value.is_infinite()))
            );
            assert!(
                records
                    .times(name)
                    .ok()
                    .is_none_or(|times| times.len() == records.len())
            );
        }
    }
    match read_table_bytes("fuzz.csv", bytes, options) {
        Ok(table) => {
            let plain = ReadOptions::new()
                .with_step(table.axis().step())
                .with_key_columns([""; 0]);
            let back = read_table_bytes("tidy.csv", csv_of(&table).as_bytes(), &plain).unwrap();
            assert!(
                back.columns()
                    .map(|(_, series)| series)
                    .eq(table.columns().map(|(_, series)| series))
            );
            true
        }
        Err(error) => {
            assert!(error.to_string().starts_with("fuzz.csv"), "{error}");
            false
        }
    }
}

#[test]
fn damaged_files_are_read_or_refused() {
    let cases = std::env::var("VRE_FUZZ_CASES").map_or(3_000, |cases| cases.parse().unwrap());
    let files: Vec<_> = fixtures()
        .iter()
        .map(|path| std::fs::read(path).unwrap())
        .collect();
    let (mut read, mut failures) = (0, Vec::new());
    for case in 0..cases {
        let mut dice = Dice(Seed::new(8).child(case));
        let mut bytes = files[dice.below(files.len())].clone();
        for _ in 0..=dice.below(4) {
            damage(&mut bytes, &files[dice.below(files.len())], &mut dice);
        }
        let options = options(&mut dice);
        match std::panic::catch_unwind(|| check(&bytes, &options)) {
            Ok(was_read) => read += u64::from(was_read),
            Err(_) => failures.push(format!(
                "case {case}: {:?}",
                String::from_utf8_lossy(&bytes)
            )),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(
        read > cases / 10,
        "only {read} of {cases} got as far as a table"
    );
}
