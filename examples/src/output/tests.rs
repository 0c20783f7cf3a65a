use std::fs;

use tempfile::{TempDir, tempdir};

use super::*;
use crate::{Chart, DataOrigin};

/// A folder with earlier output and a file of the user's.
fn used_folder() -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("b.csv"), "old").unwrap();
    fs::write(folder.path().join("notes.txt"), "mine").unwrap();
    folder
}

/// Everything in a folder, as `name=content`.
fn listing(folder: &Path) -> Vec<String> {
    let describe = |entry: fs::DirEntry| {
        let content = fs::read_to_string(entry.path()).unwrap_or_default();
        format!("{}={content}", entry.file_name().display())
    };
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let mut listing: Vec<String> = entries.map(describe).collect();
    listing.sort();
    listing
}

fn output_of(folder: &Path, names: &[&str]) -> Output {
    let mut output = Output::new(folder).unwrap();
    for name in names {
        output.add_bytes(name, "new").unwrap();
    }
    output
}

#[test]
fn a_commit_replaces_its_own_files_only() {
    let folder = used_folder();
    let output = output_of(folder.path(), &["a.csv", "b.csv"]);
    output.commit().unwrap();
    let expected = ["a.csv=new", "b.csv=new", "notes.txt=mine"];
    assert_eq!(listing(folder.path()), expected);
}

#[test]
fn nothing_appears_before_the_commit() {
    let parent = tempdir().unwrap();
    let folder = parent.path().join("out/study");
    let output = output_of(&folder, &["a.csv"]);
    assert!(listing(parent.path()).is_empty());
    output.commit().unwrap();
    assert_eq!(listing(&folder), ["a.csv=new"]);
}

#[test]
fn a_folder_in_the_way_undoes_the_commit() {
    let folder = used_folder();
    fs::create_dir(folder.path().join("c.csv")).unwrap();
    let output = output_of(folder.path(), &["a.csv", "b.csv", "c.csv"]);
    let message = format!("{:#}", output.commit().unwrap_err());
    assert!(message.ends_with("c.csv: a folder of that name is in the way"));
    let expected = ["b.csv=old", "c.csv=", "notes.txt=mine"];
    assert_eq!(listing(folder.path()), expected);
}

#[test]
fn a_file_that_cannot_be_written_leaves_earlier_output() {
    let folder = used_folder();
    let too_long = "z".repeat(1_000);
    let output = output_of(folder.path(), &["b.csv", &too_long]);
    assert!(output.commit().is_err());
    assert_eq!(listing(folder.path()), ["b.csv=old", "notes.txt=mine"]);
}

#[test]
fn a_failed_rename_brings_the_earlier_file_back() {
    let folder = used_folder();
    let staging = replace::Staging::new(folder.path()).unwrap();
    staging.write("a.csv", b"new").unwrap();
    let names = ["a.csv", "b.csv"].into_iter();
    assert!(staging.move_into_place(names).is_err());
    assert_eq!(listing(folder.path()), ["b.csv=old", "notes.txt=mine"]);
}

#[test]
fn a_file_in_place_of_the_folder_is_found_early() {
    let folder = used_folder();
    for path in ["notes.txt", "notes.txt/study"] {
        let error = Output::new(folder.path().join(path)).unwrap_err();
        assert!(format!("{error:#}").ends_with("notes.txt is not a folder"));
    }
}

#[test]
fn names_stay_inside_the_folder_and_are_used_once() {
    let folder = used_folder();
    let mut output = output_of(folder.path(), &["a.csv"]);
    for name in ["a.csv", "", "..", "../a.csv", "x/y.csv", "x/"] {
        assert!(output.add_bytes(name, "").is_err(), "{name}");
    }
}

#[test]
fn figures_become_files_on_request() {
    let folder = used_folder();
    let mut report = Report::new("T", "F", DataOrigin::Real("S".into()));
    report.figure("ramps", "C", Chart::new("x", "y"));
    let names = |svg_files| {
        let mut output = output_of(folder.path(), &[]).with_svg_files(svg_files);
        output.add_report(&report).unwrap();
        output.files.into_keys().collect::<Vec<_>>()
    };
    assert_eq!(names(false), ["report.html"]);
    assert_eq!(names(true), ["ramps.svg", "report.html"]);
}
