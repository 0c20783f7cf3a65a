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
