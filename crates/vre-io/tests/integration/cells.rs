//! Numbers and missing values.

use vre_io::{DecimalMark, ReadOptions, Remedy};

use crate::{assert_refused, has_note, read, read_with, refusal, values};

/// An hourly file with semicolons, and these cells after the times.
fn file(header: &str, rows: &[&str]) -> String {
    let rows = rows
        .iter()
        .enumerate()
        .map(|(hour, row)| format!("2024-01-01T{hour:02}:00Z;{row}\n"));
    format!("time;{header}\n{}", rows.collect::<String>())
}

#[test]
fn numbers_read_with_any_separators() {
    for cell in [
        "-1234.5",
        "-1234,5",
        "-1,234.5",
        "-1.234,5",
        "-1 234,5",
        "−1\u{a0}234,5",
        "-1'234.5",
        "-1,2345E+03",
        "\"-1234,50\"",
    ] {
        assert_eq!(
            values(&read(&file("a", &[cell, "1"])), "a")[0],
            Some(-1234.5),
            "{cell}"
        );
    }
}

#[test]
fn a_later_cell_or_another_column_settles_the_decimal_mark() {
    for (rows, first) in [
        (["1.234;1", "0.5;1"], 1.234),
        (["1.234;1", "0,5;1"], 1234.0),
        (["1.234;1", "2;0,5"], 1234.0),
        (["1,234;1", "1,234,567;1"], 1234.0),
        (["1,234;0.5", "0,125;1"], 1.234),
    ] {
        assert_eq!(
            values(&read(&file("a;b", &rows)), "a")[0],
            Some(first),
            "{rows:?}"
        );
    }
}

#[test]
fn an_open_decimal_mark_needs_the_option() {
    let text = file("a", &["12", "1.234"]);
    assert_refused(&text, 3, Some(Remedy::DecimalMark));
    for (mark, value) in [(DecimalMark::Point, 1.234), (DecimalMark::Comma, 1234.0)] {
        let table = read_with(&text, &ReadOptions::new().with_decimal_mark(mark));
        assert_eq!(values(&table, "a")[1], Some(value));
    }
    assert_eq!(values(&read(&text.replace(';', ",")), "a")[1], Some(1.234));
}

#[test]
fn grouped_whole_numbers_show_themselves() {
    for grouped in ["1.230", "1,230"] {
        assert_eq!(
            values(&read(&file("a", &["987", grouped])), "a"),
            [Some(987.0), Some(1230.0)]
        );
    }
    assert_refused(&file("a", &["987", "1.234"]), 3, Some(Remedy::DecimalMark));
    assert_refused(
        &file("a", &["987.000", "1.230"]),
        2,
        Some(Remedy::DecimalMark),
    );
}

#[test]
fn a_column_of_mostly_unreadable_numbers_is_not_taken_for_text() {
    assert_refused(
        &file("a;b", &["(1.5);1", "(2.5);1", "3;1"]),
        2,
        Some(Remedy::MissingMarks),
    );
}

#[test]
fn two_decimal_marks_in_one_column_are_refused() {
    assert_refused(&file("a", &["1.5", "2,5", "3,5", "4,5"]), 3, None);
}

#[test]
fn an_unquoted_decimal_comma_between_commas_is_refused() {
    assert_refused(
        "time,a\n2024-01-01T00:00Z,1\n2024-01-01T01:00Z,2,5\n",
        3,
        None,
    );
}

#[test]
fn missing_is_never_zero() {
    let table = read(&file(
        "a;b",
        &[
            "0;1", "N/A;1", "n/e;1", "-;1", ";1", "NaN;1", "#N/A;1", "null",
        ],
    ));
    assert_eq!(
        values(&table, "a"),
        [Some(0.0), None, None, None, None, None, None, None]
    );
    assert_eq!(values(&table, "b")[7], None);
    assert!(has_note(&table, "the last cells are missing: line 9"));
}

#[test]
fn text_among_numbers_is_refused_unless_named_as_missing() {
    for cell in ["about 5", "inf", "1e999", "#DIV/0!", "1,23,4", "5 MW"] {
        let text = file("a;b", &["1;1", &format!("{cell};1"), &format!("{cell};1")]);
        assert_refused(&text, 3, Some(Remedy::MissingMarks));
        let table = read_with(&text, &ReadOptions::new().with_missing_marks([cell]));
        assert_eq!(values(&table, "a"), [Some(1.0), None, None]);
    }
}

#[test]
fn a_sentinel_is_pointed_out_and_can_be_named() {
    let text = file("a", &["1.5", "-999.0", "-9990"]);
    assert!(has_note(&read(&text), "may mean missing"));
    let table = read_with(&text, &ReadOptions::new().with_missing_marks(["-999"]));
    assert_eq!(values(&table, "a"), [Some(1.5), None, Some(-9990.0)]);
}

#[test]
fn a_column_of_text_is_left_out_with_a_note() {
    let table = read(&file("a;weather", &["1;rain", "2;sun", "3;5"]));
    assert!(table.names().eq(["a"]));
    assert!(has_note(&table, "left out: \"weather\""));
}

#[test]
fn a_unit_in_every_cell_goes_to_the_name() {
    let table = read(&file(
        "wind;price [EUR/MWh];share",
        &["5 MW;-1,5 EUR;10%", ";2 EUR;20 %", "1 006,5MW;-;30%"],
    ));
    assert!(
        table
            .names()
            .eq(["wind (MW)", "price [EUR/MWh]", "share (%)"])
    );
    assert_eq!(values(&table, "wind_mw"), [Some(5.0), None, Some(1006.5)]);
    assert_eq!(
        values(&table, "price_eur_mwh"),
        [Some(-1.5), Some(2.0), None]
    );
    assert!(has_note(&table, "read as its unit"));
}

#[test]
fn mixed_units_are_refused() {
    assert_refused(
        &file("a;b", &["5 MW;1", "600 kW;1"]),
        3,
        Some(Remedy::MissingMarks),
    );
    assert_refused(
        &file("a;b", &["5 MW;1", "600;1"]),
        2,
        Some(Remedy::MissingMarks),
    );
}

#[test]
fn a_damaged_cell_is_named_by_file_line_and_column() {
    for (name, cells, shown) in [
        ("wind", ["1", "2x", "3"], "wind"),
        ("", ["1", "x", "3"], "column 2"),
        (
            "Wind [MWh] Original resolution",
            ["1", "x", "3"],
            "Wind [MWh] Original resolution",
        ),
        ("wind_mw", ["1", "error", "offline"], "wind_mw"),
    ] {
        let rows = cells.map(|cell| format!("{cell};1"));
        let text = file(&format!("{name};b"), &rows.each_ref().map(String::as_str));
        let start = format!("test.csv, line 3: {:?} in {shown:?}", cells[1]);
        let message = refusal(&text).to_string();
        assert!(message.starts_with(&start), "{message}");
    }
    let text = file("a", &["1", "2", "3"]).replace("T01", "T0x");
    assert_eq!(
        refusal(&text).to_string(),
        r#"test.csv, line 3: "2024-01-01T0x:00Z" in "time" is not a time"#
    );
}
