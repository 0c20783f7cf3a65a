use std::io::Write;
use std::process::{Command, Output, Stdio};

use tempfile::NamedTempFile;
use vre_core::{Step, TimeAxis};

fn file_of(text: &str) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file
}

fn read_series(file: &NamedTempFile) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_read-series"));
    command.arg(file.path());
    command
}

fn run(text: &str, flags: &[&str]) -> Output {
    read_series(&file_of(text)).args(flags).output().unwrap()
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

#[test]
fn tidy_csv_and_notes_go_to_different_streams() {
    let output = run(
        "time,a\n2024-01-01T01:00Z,1.5\n2024-01-01T02:00Z,\n",
        &["--stamps", "end"],
    );
    assert_eq!(
        text(&output.stdout),
        "time,a\n2024-01-01T00:00:00Z,1.5\n2024-01-01T01:00:00Z,\n"
    );
    assert!(text(&output.stderr).contains("a: 1 of 2 values are missing"));
}

#[test]
fn bad_input_fails_with_its_file_and_line() {
    let file = file_of("time,a\n2024-01-01T00:00Z,1\n2024-13-45T01:00Z,2\n2024-01-01T02:00Z,3\n");
    let output = read_series(&file).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(text(&output.stdout), "");
    let place = format!("{}, line 3", file.path().display());
    assert_eq!(text(&output.stderr).matches(&place).count(), 1);
}

/// The file is refused with the flag's name; with the flag, the output has `row`.
fn assert_settles(flags: [&str; 2], file: &str, row: &str) {
    let refused = run(file, &[]);
    let message = text(&refused.stderr);
    assert_eq!(refused.status.code(), Some(1), "{flags:?}");
    assert!(message.contains(flags[0]), "{message}");
    assert!(!message.contains("ReadOptions"), "{message}");
    let settled = run(file, &flags);
    let csv = text(&settled.stdout);
    assert!(csv.lines().any(|line| line == row), "{flags:?}: {csv}");
}

#[test]
fn an_open_question_names_the_flag_that_settles_it() {
    assert_settles(
        ["--time-zone", "-05:00"],
        "time,a\n2024-01-01 00:00,1\n2024-01-01 01:00,2\n",
        "2024-01-01T05:00:00Z,1",
    );
    assert_settles(
        ["--date-order", "month-first"],
        "time (UTC),a\n01/02/2024 00:00,1\n01/02/2024 01:00,2\n",
        "2024-01-02T00:00:00Z,1",
    );
    assert_settles(
        ["--duplicates", "last"],
        "time,a\n2024-01-01T00:00Z,1\n2024-01-01T00:00Z,2\n2024-01-01T01:00Z,3\n",
        "2024-01-01T00:00:00Z,2",
    );
    assert_settles(
        ["--row-minutes", "15"],
        "time,a\n2024-01-01T00:00Z,1\n",
        "2024-01-01T00:00:00Z,1",
    );
    assert_settles(
        ["--repeated-hour", "later"],
        "time (CET/CEST),a\n2024-10-27 01:00,0\n2024-10-27 02:00,1\n2024-10-27 03:00,2\n",
        "2024-10-27T01:00:00Z,1",
    );
}

#[test]
fn flags_say_how_to_read_cells() {
    let file = "time;a\n2024-01-01T00:00Z;1,234\n2024-01-01T01:00Z;-999\n";
    let output = run(file, &["--decimal-mark", "point", "--missing-mark", "-999"]);
    assert_eq!(
        text(&output.stdout),
        "time,a\n2024-01-01T00:00:00Z,1234\n2024-01-01T01:00:00Z,\n"
    );
}

#[test]
fn a_reader_that_leaves_early_is_no_failure() {
    // A year of rows is more than a pipe holds, so a write meets the closed end.
    let year = TimeAxis::year(2024, Step::HOUR).unwrap();
    let rows: String = year.times().map(|time| format!("{time},1\n")).collect();
    let file = file_of(&format!("time,a\n{rows}"));
    let mut command = read_series(&file);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{}", text(&output.stderr));
}
