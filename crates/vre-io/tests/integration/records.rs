//! Files that are not regular series.

use vre_io::{DateOrder, Error, ReadOptions, Records, Remedy, read_records_bytes};

fn records_with(text: &str, options: &ReadOptions) -> Records {
    read_records_bytes("test.csv", text.as_bytes(), options).unwrap()
}

fn records(text: &str) -> Records {
    records_with(text, &ReadOptions::new())
}

#[test]
fn sites_read_however_they_were_saved() {
    for text in [
        "site,lat_deg\nnorth,60.5\nsouth,55.125\n",
        "\u{feff}Site;Lat (deg);\r\nnorth;60,5;\r\n;;\r\nsouth;55,125;\r\n",
        "My sites\n\nSITE\tLAT_DEG\nnorth\t60,5\nsouth\t55,125",
        "Made by,a script\nRows,2\n\nsite, lat_deg\n\"north\", 60.5\n# a comment\nsouth, 55.125\n",
        "site,lat_deg\n,[deg]\nnorth,60.5\nsouth,55.125\n",
    ] {
        let sites = records(text);
        assert_eq!(sites.texts("site").unwrap(), ["north", "south"], "{text}");
        assert_eq!(sites.numbers("lat_deg").unwrap(), [60.5, 55.125], "{text}");
    }
}

#[test]
fn one_column_all_text_and_no_rows_are_ordinary() {
    assert_eq!(
        records("speed\n1.5\n2\n").numbers("speed").unwrap(),
        [1.5, 2.0]
    );
    assert_eq!(records("a;b\nx;y\n").texts("b").unwrap(), ["y"]);
    assert_eq!(records("a,b\n1,2,,\n3\n").len(), 2);
    let empty = records("a,b\n");
    assert!(empty.is_empty() && empty.has_column("B"));
    assert!(matches!(
        empty.numbers("c"),
        Err(Error::NoSuchColumn { .. })
    ));
}

#[test]
fn errors_give_the_file_and_line() {
    let curve = records("speed;power\r3;\r\r4;lots\r5;1.234\r");
    let rows: Vec<_> = curve.rows().collect();
    assert_eq!(rows[0].optional_number("power").unwrap(), None);
    assert_eq!(
        rows[0].number("power").unwrap_err().to_string(),
        "test.csv, line 2: \"power\" is missing"
    );
    assert_eq!(curve.numbers("power").unwrap_err().line(), Some(4));
    assert_eq!(
        rows[2].number("power").unwrap_err().remedy(),
        Some(Remedy::DecimalMark)
    );
    assert_eq!(
        rows[2].error("too high").to_string(),
        "test.csv, line 5: too high"
    );
    let wide = read_records_bytes("test.csv", b"a,b\n1,2\n3,4\n5,6,7\n", &ReadOptions::new());
    assert_eq!(wide.unwrap_err().line(), Some(4));
}

#[test]
fn times_keep_the_files_order_and_need_their_options() {
    let spliced = records("time,a\n2002-01-31T23:00Z,1\n1998-02-01T02:00+02:00,2\n");
    let times: Vec<_> = spliced
        .times("time")
        .unwrap()
        .iter()
        .map(ToString::to_string)
        .collect();
    assert_eq!(times, ["2002-01-31T23:00:00Z", "1998-02-01T00:00:00Z"]);

    let text = "time,a\n01/07/2024 12:00,1\n";
    let first_time = |options: &ReadOptions| {
        records_with(text, options)
            .times("time")
            .map(|times| times[0].to_string())
    };
    let options = ReadOptions::new();
    assert_eq!(
        first_time(&options).unwrap_err().remedy(),
        Some(Remedy::DateOrder)
    );
    let options = options.with_date_order(DateOrder::DayFirst);
    assert_eq!(
        first_time(&options).unwrap_err().remedy(),
        Some(Remedy::TimeZone)
    );
    assert_eq!(
        first_time(&options.with_time_zone("Europe/Oslo")).unwrap(),
        "2024-07-01T10:00:00Z"
    );
}
