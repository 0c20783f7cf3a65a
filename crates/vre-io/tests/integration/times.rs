//! Spellings of time, zones and clock changes. In 2024 Europe's clocks changed
//! at 01:00 UTC on 31 March and on 27 October.

use vre_core::Step;
use vre_io::{DateOrder, Error, ReadOptions, Remedy, RepeatedHour, Stamps, Table};

use crate::{assert_refused, grid, has_note, read, read_with, refusal, try_read, values};

/// A file whose rows have these times and the values 1, 2, 3 and so on.
fn file(header: &str, times: &[&str]) -> String {
    let rows = times
        .iter()
        .zip(1..)
        .map(|(time, value)| format!("{time};{value}\n"));
    format!("{header};a\n{}", rows.collect::<String>())
}

#[track_caller]
fn assert_counts_from(table: &Table, start: &str, minutes: i64) {
    assert_eq!(grid(table), (start.into(), minutes));
    let counted: Vec<_> = (1..=table.axis().len())
        .map(|value| Some(value as f64))
        .collect();
    assert_eq!(values(table, "a"), counted);
}

#[test]
fn spellings_of_one_instant() {
    let options = ReadOptions::new()
        .with_step(Step::HOUR)
        .with_time_zone("UTC");
    for time in [
        "2024-11-23T13:00:00.000Z",
        "2024-11-23 13:00",
        "2024/11/23 13:00",
        "2024-11-23T13",
        "2024-11-23T18:30+05:30",
        "2024-11-23 08:00:00-0500",
        "2024-11-23 08:00-05:00",
        "2024-11-23T15:00+02:00[Europe/Helsinki]",
        "2024-11-23 14:00 CET",
        "2024-11-23 15:00 UTC+2",
        "2024-11-23 12:59:59.997",
        "20241123T130000Z",
        "20241123 13:00",
        "2024112313",
        "202411231300",
        "23.11.2024 13.00",
        "23.11.24 13:00",
        "23.11.2024 klo 13.00",
        "23-11-2024 13:00",
        "11/23/2024 1:00 PM",
        "23-Nov-24 13:00",
        "23. marraskuuta 2024 13:00",
        "November 23, 2024, 1:00 pm",
        "1732366800",
        "1732366800000",
        "45619.541667",
        "23.11.2024 13:00-14:00",
        "2024-11-23T13:00Z/2024-11-23T14:00Z",
        "2024-11-23 13:00:00 – 2024-11-23 13:59:59",
        "2024-11-23 13:00:01 to 2024-11-23 14:00:00",
        "2024-11-23 13:00 - 13:59",
    ] {
        let table = read_with(&file("time", &[time]), &options);
        assert_eq!(
            (grid(&table).0.as_str(), table.axis().len()),
            ("2024-11-23T13:00:00Z", 1),
            "{time}"
        );
    }
}

#[test]
fn headers_that_name_the_zone() {
    for (header, utc_hour) in [
        ("HourUTC", 12),
        ("Minutes5UTC", 12),
        ("time_utc", 12),
        ("Date (GMT+1)", 11),
        ("Tid (svensk normaltid)", 11),
        ("Time (CET)", 10),
        ("Time CET (UTC+1) / CEST (UTC+2)", 10),
        ("MTU (EET/EEST)", 9),
        ("Aika (Suomen aika)", 9),
        ("time [America/New_York]", 16),
        ("Time zone;Europe/Oslo\ntime", 10),
    ] {
        let table = read(&file(header, &["2024-07-01 12:00", "2024-07-01 13:00"]));
        assert_counts_from(&table, &format!("2024-07-01T{utc_hour:02}:00:00Z"), 60);
    }
}

#[test]
fn local_time_with_no_zone_is_refused() {
    for (header, line) in [
        ("time", 2),
        ("Time [Local time]", 2),
        ("Time (UTC+1/+2)", 2),
        ("Export time 2024-08-01 09:00 UTC\ntime", 3),
        ("Wet bulb at the time\ntime", 3),
    ] {
        assert_refused(
            &file(header, &["2024-07-01 12:00", "2024-07-01 13:00"]),
            line,
            Some(Remedy::TimeZone),
        );
    }
    let error = refusal(&file("time", &["2024-07-01 12:00"]));
    assert!(error.to_string().ends_with("`ReadOptions::with_time_zone`"));
    assert!(!error.without_remedy().contains("ReadOptions"));
}

#[test]
fn the_files_zone_holds_over_the_option_which_must_exist() {
    let text = file("time (UTC)", &["2024-07-01 12:00", "2024-07-01 13:00"]);
    let table = read_with(&text, &ReadOptions::new().with_time_zone("Europe/Helsinki"));
    assert_counts_from(&table, "2024-07-01T12:00:00Z", 60);
    let error = try_read(&text, &ReadOptions::new().with_time_zone("Europe/Atlantis")).unwrap_err();
    assert!(matches!(error, Error::UnknownTimeZone { .. }));
}

#[test]
fn day_or_month_first_needs_evidence_or_the_option() {
    let text = file("time (UTC)", &["01/02/2024 00:00", "01/02/2024 01:00"]);
    assert_refused(&text, 2, Some(Remedy::DateOrder));
    for (order, start) in [
        (DateOrder::DayFirst, "2024-02-01T00:00:00Z"),
        (DateOrder::MonthFirst, "2024-01-02T00:00:00Z"),
    ] {
        assert_counts_from(
            &read_with(&text, &ReadOptions::new().with_date_order(order)),
            start,
            60,
        );
    }
    for times in [
        ["01/02/2024 23:00", "02/02/2024 00:00"],
        ["02/01/2024 23:00", "02/02/2024 00:00"],
    ] {
        assert_counts_from(
            &read(&file("time (UTC)", &times)),
            "2024-02-01T23:00:00Z",
            60,
        );
    }
    assert_refused(
        &file("date", &["01/01/2024", "02/01/2024", "03/01/2024"]),
        3,
        Some(Remedy::DateOrder),
    );
    assert_refused(&file("date", &["13/01/2024", "01/14/2024"]), 3, None);
}

#[test]
fn the_skipped_hour_may_be_absent_or_empty_but_not_filled() {
    let rows = |middle: &str| {
        format!("time (CET/CEST);a\n2024-03-31 01:00;1\n{middle}2024-03-31 03:00;2\n")
    };
    assert_counts_from(&read(&rows("")), "2024-03-31T00:00:00Z", 60);
    let table = read(&rows("2024-03-31 02:00;\n"));
    assert_counts_from(&table, "2024-03-31T00:00:00Z", 60);
    assert!(has_note(&table, "clocks skip, so passed over: line 3"));
    assert_refused(&rows("2024-03-31 02:00;7\n"), 3, Some(Remedy::TimeZone));
}

#[test]
fn cet_with_values_in_the_skipped_hour_is_standard_time_all_year() {
    let table = read(&file(
        "time (CET)",
        &["2024-03-31 01:00", "2024-03-31 02:00", "2024-03-31 03:00"],
    ));
    assert_counts_from(&table, "2024-03-31T00:00:00Z", 60);
}

fn autumn(clocks: &[&str]) -> String {
    let times: Vec<_> = clocks
        .iter()
        .map(|clock| format!("2024-10-27 {clock}"))
        .collect();
    file(
        "time (CET/CEST)",
        &times.iter().map(String::as_str).collect::<Vec<_>>(),
    )
}

#[test]
fn the_repeated_hour_is_placed_by_the_order_of_the_rows() {
    let table = read(&autumn(&[
        "01:30", "02:00", "02:30", "02:00", "02:30", "03:00",
    ]));
    assert_counts_from(&table, "2024-10-26T23:30:00Z", 30);
    let by_wall_clock = read(&autumn(&[
        "01:30", "02:00", "02:00", "02:30", "02:30", "03:00",
    ]));
    assert_eq!(
        values(&by_wall_clock, "a"),
        [1.0, 2.0, 4.0, 3.0, 5.0, 6.0].map(Some)
    );
    assert_counts_from(
        &read(&autumn(&["01:00", "02:00"])),
        "2024-10-26T23:00:00Z",
        60,
    );
    assert_counts_from(
        &read(&autumn(&["02:00", "03:00"])),
        "2024-10-27T01:00:00Z",
        60,
    );
}

#[test]
fn a_repeated_hour_that_comes_once_needs_the_option() {
    let text = autumn(&["01:00", "02:00", "03:00"]);
    assert_refused(&text, 3, Some(Remedy::RepeatedHour));
    let table = read_with(
        &text,
        &ReadOptions::new().with_repeated_hour(RepeatedHour::Later),
    );
    assert_eq!(values(&table, "a"), [Some(1.0), None, Some(2.0), Some(3.0)]);
    assert_refused(
        &autumn(&[
            "04:00", "02:00", "00:00", "03:00", "02:00", "01:00", "05:00",
        ]),
        6,
        Some(Remedy::RepeatedHour),
    );
}

#[test]
fn a_longer_step_places_a_lone_row_in_the_repeated_hour() {
    assert_counts_from(
        &read(&autumn(&["02:00", "04:00", "07:00"])),
        "2024-10-27T00:00:00Z",
        180,
    );
    let daily = [
        "2024-10-25 03:00",
        "2024-10-26 03:00",
        "2024-10-27 02:00",
        "2024-10-28 02:00",
    ];
    assert_counts_from(
        &read(&file("time (CET/CEST)", &daily)),
        "2024-10-25T01:00:00Z",
        1_440,
    );
}

#[test]
fn end_stamps_at_a_clock_change_may_be_in_the_old_time_or_the_new() {
    let options = ReadOptions::new().with_stamps(Stamps::PeriodEnd);
    for clocks in [
        ["01:00", "02:00", "02:00", "03:00", "04:00"],
        ["01:00", "02:00", "03:00", "03:00", "04:00"],
    ] {
        assert_counts_from(
            &read_with(&autumn(&clocks), &options),
            "2024-10-26T22:00:00Z",
            60,
        );
    }
    for change in ["2024-03-31 02:00", "2024-03-31 03:00"] {
        let text = file(
            "time (CET/CEST)",
            &["2024-03-31 01:00", change, "2024-03-31 04:00"],
        );
        assert_counts_from(&read_with(&text, &options), "2024-03-30T23:00:00Z", 60);
    }
}

#[test]
fn an_hourly_mean_stamped_at_its_end_covers_the_hour_before() {
    let times = ["2024-06-01T12:00Z", "2024-06-01T13:00Z"];
    let at_end = ReadOptions::new().with_stamps(Stamps::PeriodEnd);
    assert_counts_from(
        &read_with(&file("time", &times), &at_end),
        "2024-06-01T11:00:00Z",
        60,
    );
    assert_counts_from(
        &read(&file("Loppuaika", &times)),
        "2024-06-01T11:00:00Z",
        60,
    );
    assert_counts_from(
        &read_with(&file("starttime", &times), &at_end),
        "2024-06-01T12:00:00Z",
        60,
    );
}

#[test]
fn bare_hours_must_show_whether_they_count_from_one() {
    let hours = |first: u8| {
        file(
            "date;hour (UTC)",
            &[
                &format!("2024-06-01;{first}"),
                &format!("2024-06-01;{}", first + 1),
            ],
        )
    };
    assert_counts_from(&read(&hours(0)), "2024-06-01T00:00:00Z", 60);
    assert_counts_from(&read(&hours(23)), "2024-06-01T22:00:00Z", 60);
    assert_refused(&hours(1), 2, Some(Remedy::Stamps));
}

#[test]
fn hours_in_a_daily_file_are_values() {
    let table = read("date,hours\n2024-06-01,5\n2024-06-02,0\n2024-06-03,12\n");
    assert_eq!(values(&table, "hours"), [5.0, 0.0, 12.0].map(Some));
}

#[test]
fn days_stay_days_over_a_clock_change() {
    let options = ReadOptions::new().with_time_zone("Europe/Helsinki");
    let dates = file("date", &["30.3.2024", "31.3.2024", "1.4.2024"]);
    assert_counts_from(&read_with(&dates, &options), "2024-03-30T00:00:00Z", 1_440);
    let midnights = read_with(&dates.replace("2024;", "2024 00:00;"), &options);
    assert_counts_from(&midnights, "2024-03-29T22:00:00Z", 1_440);
    assert!(has_note(
        &midnights,
        "moved an hour later to keep every day 24 hours long: line 4"
    ));
    let utc_midnights = file(
        "Year;Month;Day;Time [Local time]",
        &["2024;3;30;02:00", "2024;3;31;02:00", "2024;4;1;03:00"],
    );
    assert_counts_from(
        &read_with(&utc_midnights, &options),
        "2024-03-30T00:00:00Z",
        1_440,
    );
}

#[test]
fn stockholms_days_of_23_and_25_hours_keep_their_energy() {
    for (date, hours, energy_mwh) in [
        ("2026-03-29", [0..2, 3..24], 92.0),
        ("2026-10-25", [0..3, 2..24], 100.0),
    ] {
        let rows: String = hours
            .into_iter()
            .flatten()
            .map(|hour| format!("{date} {hour}:00,4\n"))
            .collect();
        let table = read_with(
            &format!("time,mw\n{rows}"),
            &ReadOptions::new().with_time_zone("Europe/Stockholm"),
        );
        assert_eq!(
            table.require("mw").unwrap().energy_mwh().unwrap(),
            energy_mwh
        );
    }
}

#[test]
fn a_damaged_time_is_refused_wherever_it_stands() {
    for damaged in [
        "2024-02-30T00:00Z",
        "2024-13-01T00:00Z",
        "2024-01-01T25:00Z",
        "2024-01-01T02:60:00Z",
        "2024-01-01T0x:00:00Z",
        "soon",
        "",
        "########",
        "2024-01",
    ] {
        for position in 0..3 {
            let mut times = vec!["2024-01-01T00:00Z", "2024-01-01T01:00Z"];
            times.insert(position, damaged);
            assert_refused(&file("time", &times), position + 2, None);
        }
    }
    assert_refused(
        &file("time", &["2024-01-02T00:00Z/2024-01-01T00:00Z"]),
        2,
        None,
    );
}
