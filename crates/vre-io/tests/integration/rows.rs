//! Order, gaps, changes of step, duplicates and interleaved series.

use vre_core::Step;
use vre_io::{Duplicates, Quantity, ReadOptions, Remedy, Stamps};

use crate::{assert_refused, grid, has_note, read, read_with, refusal, values};

/// A file for 1 January 2024, from rows that start with a clock time in UTC.
fn file(header: &str, rows: &[&str]) -> String {
    let rows = rows.iter().map(|row| format!("2024-01-01 {row}\n"));
    format!("time (UTC),{header}\n{}", rows.collect::<String>())
}

#[test]
fn rows_are_sorted_and_gaps_are_missing() {
    let table = read(&file("a", &["03:00,4", "00:00,1", "01:00,2"]));
    assert_eq!(values(&table, "a"), [Some(1.0), Some(2.0), None, Some(4.0)]);
    assert!(has_note(&table, "sorted") && has_note(&table, "are missing: 1"));
}

#[test]
fn a_change_to_quarter_hours_repeats_power_and_splits_energy() {
    let stamps = file(
        "p_mw,e_mwh",
        &["00:00,8,8", "01:00,4,4", "02:00,12,3", "02:15,20,5"],
    );
    let intervals = file(
        "p_mw,e_mwh",
        &[
            "00:00 - 01:00,8,8",
            "01:00 - 02:00,4,4",
            "02:00 - 02:15,12,3",
            "02:15 - 02:30,20,5",
        ],
    );
    let power = [8.0, 8.0, 8.0, 8.0, 4.0, 4.0, 4.0, 4.0, 12.0, 20.0];
    for text in [&stamps, &intervals] {
        let table = read(text);
        assert_eq!(grid(&table), ("2024-01-01T00:00:00Z".into(), 15));
        assert_eq!(values(&table, "p_mw"), power.map(Some));
        assert_eq!(values(&table, "e_mwh"), power.map(|mw| Some(mw / 4.0)));
        assert!(has_note(&table, "split evenly: 2 lines, from line 2"));
    }
    let as_amount = read_with(
        &stamps,
        &ReadOptions::new().with_quantity("p_mw", Quantity::Amount),
    );
    assert_eq!(values(&as_amount, "p_mw")[0], Some(2.0));
    let one_step_each = read_with(&stamps, &ReadOptions::new().with_step(Step::QUARTER_HOUR));
    assert_eq!(values(&one_step_each, "p_mw")[..2], [Some(8.0), None]);
}

#[test]
fn a_change_of_step_works_backwards_and_with_end_stamps() {
    let table = read(&file("a", &["00:30,1", "01:00,2", "02:00,3", "03:00,4"]));
    assert_eq!(
        values(&table, "a"),
        [1.0, 2.0, 2.0, 3.0, 3.0, 4.0, 4.0].map(Some)
    );
    let text = file("a", &["01:00,1", "02:00,2", "03:00,3", "03:30,4"]);
    let table = read_with(&text, &ReadOptions::new().with_stamps(Stamps::PeriodEnd));
    assert_eq!(grid(&table), ("2024-01-01T00:00:00Z".into(), 30));
    assert_eq!(
        values(&table, "a"),
        [1.0, 1.0, 2.0, 2.0, 3.0, 3.0, 4.0].map(Some)
    );
}

#[test]
fn a_hole_in_quarter_hours_is_not_taken_for_an_hourly_row() {
    let table = read(&file(
        "a",
        &["00:45,1", "01:00,2", "02:00,3", "03:00,4", "03:15,5"],
    ));
    assert_eq!(table.require("a").unwrap().missing_count(), 6);
}

#[test]
fn irregular_or_single_times_need_a_step() {
    let text = file("a", &["00:00,1", "00:20,2", "00:50,3"]);
    assert_refused(&text, 4, Some(Remedy::Step));
    assert_eq!(
        read_with(
            &text,
            &ReadOptions::new().with_step(Step::from_seconds(600).unwrap())
        )
        .axis()
        .len(),
        6
    );
    assert_refused(&file("a", &["00:00,1"]), 2, Some(Remedy::Step));
    assert_refused(
        "date,a\n2023-01-01,1\n2023-02-01,2\n2023-03-01,3\n",
        3,
        Some(Remedy::Step),
    );
}

#[test]
fn duplicates_that_agree_are_merged() {
    let table = read(&file("a,b", &["00:00,1,", "01:00,2,4", "00:00,1,3"]));
    assert_eq!(values(&table, "b"), [Some(3.0), Some(4.0)]);
    assert!(has_note(&table, "merged with it: line 4"));
}

#[test]
fn duplicates_that_disagree_need_the_option() {
    let text = file(
        "a,quality",
        &[
            "00:00,1,raw",
            "01:00,2,raw",
            "00:00,9,checked",
            "01:00,2,checked",
        ],
    );
    assert_refused(&text, 4, Some(Remedy::Duplicates));
    assert!(
        refusal(&text)
            .to_string()
            .contains("is 9 here, but 1 on line 2")
    );
    for (rule, kept) in [(Duplicates::KeepFirst, 1.0), (Duplicates::KeepLast, 9.0)] {
        let table = read_with(&text, &ReadOptions::new().with_duplicates(rule));
        assert_eq!(values(&table, "a"), [Some(kept), Some(2.0)]);
        assert!(has_note(&table, "disagree"));
    }
}

#[test]
fn areas_and_types_become_columns() {
    let rows = [
        "00:00,B,Sun,1",
        "00:00,A,Sun,2",
        "00:00,A,Wind,3",
        "01:00,A,Wind,4",
        "01:00,A,Sun,5",
        "01:00,B,Sun,6",
    ];
    for header in ["PriceArea,ForecastType,mw", "where,what,mw"] {
        let table = read(&file(header, &rows));
        assert!(table.names().eq(["A Sun mw", "A Wind mw", "B Sun mw"]));
        assert_eq!(values(&table, "a_wind_mw"), [Some(3.0), Some(4.0)]);
    }
}

#[test]
fn areas_that_follow_each_other_are_not_spliced() {
    let table = read(&file(
        "Area,value",
        &["00:00,A,1", "01:00,a,2", "02:00,B,3"],
    ));
    assert_eq!(values(&table, "A"), [Some(1.0), Some(2.0), None]);
}

#[test]
fn numbers_are_keys_by_name_or_by_option() {
    let rows = ["00:00,10,1", "00:00,9,2", "01:00,10,3", "01:00,9,4"];
    assert!(
        read(&file("datasetId,mw", &rows))
            .names()
            .eq(["9 mw", "10 mw"])
    );
    let text = file("turbine,mw", &rows);
    assert_refused(&text, 3, Some(Remedy::Duplicates));
    let table = read_with(&text, &ReadOptions::new().with_key_columns(["Turbine"]));
    assert_eq!(values(&table, "9 mw"), [Some(2.0), Some(4.0)]);
}

#[test]
fn each_interleaved_area_has_its_own_repeated_hour() {
    let rows = [
        "03:00;A;4",
        "03:00;B;8",
        "02:00;A;3",
        "02:00;B;7",
        "02:00;A;2",
        "02:00;B;6",
        "01:00;A;1",
        "01:00;B;5",
    ];
    let table = read(&format!(
        "HourDK;Area;value\n{}",
        rows.map(|row| format!("2024-10-27 {row}\n")).concat()
    ));
    assert_eq!(values(&table, "A"), [1.0, 2.0, 3.0, 4.0].map(Some));
    assert_eq!(values(&table, "B"), [5.0, 6.0, 7.0, 8.0].map(Some));
}

#[test]
fn rows_on_uneven_whole_hours_are_hourly() {
    let table = read(&file("a", &["00:00,1", "02:00,2", "05:00,3"]));
    assert_eq!(
        values(&table, "a"),
        [Some(1.0), None, Some(2.0), None, None, Some(3.0)]
    );
    assert!(has_note(&table, "unevenly spaced"));
}

#[test]
fn whole_values_under_a_name_like_a_key_stay_values() {
    // "Land" is onshore wind in Danish and Swedish, and a country too.
    for name in ["Area price", "Plant production", "Farm", "Land"] {
        let table = read(&file(
            &format!("{name},b"),
            &["00:00,7,1", "01:00,8,2", "02:00,7,3"],
        ));
        assert_eq!(values(&table, name), [7.0, 8.0, 7.0].map(Some));
    }
    let table = read(&file("Area price,b", &["00:00,7,1", "01:00,7,2"]));
    assert!(table.names().eq(["Area price", "b"]));
    let table = read(&file(
        "station,b",
        &["00:00,7,1", "01:00,7,2", "02:00,8,3", "03:00,8,4"],
    ));
    assert!(table.names().eq(["7 b", "8 b"]));
}
