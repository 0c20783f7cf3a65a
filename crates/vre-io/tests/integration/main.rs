//! Tests through the public API. Expected values are worked out from the calendar
//! and from the inputs, which are made up.

mod cells;
mod fuzz;
mod joining;
mod layouts;
mod limits;
mod properties;
mod publishers;
mod real_data;
mod records;
mod rows;
mod times;
mod writing;

use std::path::PathBuf;

use vre_io::{Error, ReadOptions, Remedy, Result, Table, read_table_bytes};

fn try_read(text: &str, options: &ReadOptions) -> Result<Table> {
    read_table_bytes("test.csv", text.as_bytes(), options)
}

#[track_caller]
fn read_with(text: &str, options: &ReadOptions) -> Table {
    match try_read(text, options) {
        Ok(table) => table,
        Err(error) => panic!("{error}\n{text}"),
    }
}

#[track_caller]
fn read(text: &str) -> Table {
    read_with(text, &ReadOptions::new())
}

#[track_caller]
fn refusal(text: &str) -> Error {
    try_read(text, &ReadOptions::new()).expect_err(text)
}

/// Checks that reading fails at `line`, and names the file and the remedy.
#[track_caller]
fn assert_refused(text: &str, line: usize, remedy: Option<Remedy>) {
    let error = refusal(text);
    assert_eq!(
        (error.line(), error.remedy()),
        (Some(line), remedy),
        "{error}"
    );
    assert!(
        error
            .to_string()
            .starts_with(&format!("test.csv, line {line}: "))
    );
}

/// A column with `None` for its gaps.
#[track_caller]
fn values(table: &Table, name: &str) -> Vec<Option<f64>> {
    let series = table.require(name).unwrap();
    series
        .values()
        .iter()
        .map(|&value| (!value.is_nan()).then_some(value))
        .collect()
}

/// The first period's start, and the step in minutes.
fn grid(table: &Table) -> (String, i64) {
    (
        table.axis().start().to_string(),
        table.axis().step().seconds() / 60,
    )
}

fn has_note(table: &Table, text: &str) -> bool {
    table
        .notes()
        .iter()
        .any(|note| note.to_string().contains(text))
}

fn csv_of(table: &Table) -> String {
    let mut bytes = Vec::new();
    table.write_csv(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// Every fixture, in order of name.
fn fixtures() -> Vec<PathBuf> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");
    let mut paths: Vec<_> = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths
}
