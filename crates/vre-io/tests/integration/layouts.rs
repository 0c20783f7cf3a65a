//! Each fixture holds the same five hours, over the night when European clocks
//! went back in 2024, in another publisher's layout.

use vre_io::{ReadOptions, Remedy, Table, read_table, read_table_bytes};

use crate::{assert_refused, fixtures, grid, has_note, read, refusal, values};

#[track_caller]
fn assert_is_twin(table: &Table, name: &str) {
    assert_eq!(grid(table), ("2024-10-26T22:00:00Z".into(), 60), "{name}");
    let (_, series) = table.only_column().unwrap();
    assert_eq!(
        series.values(),
        [1001.5, 1002.5, 1003.5, 1004.5, 1005.5],
        "{name}"
    );
}

#[test]
fn every_layout_gives_the_numbers_of_its_tidy_twin() {
    assert!(fixtures().len() > 20);
    for path in fixtures() {
        let name = path.file_name().unwrap().to_str().unwrap();
        let mut options = ReadOptions::new();
        if name.starts_with("local_") {
            let error = read_table(&path, &options).expect_err(name);
            assert_eq!(error.remedy(), Some(Remedy::TimeZone), "{error}");
            options = options.with_time_zone("Europe/Stockholm");
        }
        assert_is_twin(&read_table(&path, &options).unwrap(), name);
    }
}

#[test]
fn every_layout_survives_being_saved_again() {
    for path in fixtures() {
        let mut options = ReadOptions::new();
        if path
            .file_name()
            .unwrap()
            .to_str()
            .unwrap()
            .starts_with("local_")
        {
            options = options.with_time_zone("Europe/Stockholm");
        }
        let text = std::fs::read_to_string(&path)
            .unwrap()
            .replace("\r\n", "\n");
        let marked = format!("\u{feff}{text}");
        let quoted = text
            .lines()
            .map(|line| format!("\"{}\"\n", line.replace('"', "\"\"")));
        let mut copies: Vec<(&str, Vec<u8>)> = vec![
            ("mark", marked.clone().into()),
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("CR", text.replace('\n', "\r").into()),
            ("CR CR LF", text.replace('\n', "\r\r\n").into()),
            ("no last line end", text.trim_end().into()),
            ("upper case", text.to_uppercase().into()),
            ("title", format!("A \"title, of sorts\n\n{text}").into()),
            (
                "UTF-16 LE",
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            ),
            (
                "UTF-16 BE",
                marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            ),
            (
                "UTF-16, no mark",
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            ),
            (
                "Windows-1252",
                text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
            ),
        ];
        if !path.ends_with("quoted_twice.csv") {
            copies.push(("lines in quotes", quoted.collect::<String>().into()));
        }
        for (change, bytes) in copies {
            let name = format!("{} with {change}", path.display());
            assert_is_twin(&read_table_bytes(&name, &bytes, &options).unwrap(), &name);
        }
    }
}

const ROWS: &str = "2024-01-01T00:00Z,1,2\n2024-01-01T01:00Z,3,4\n";

#[test]
fn windows_1252_names_keep_their_letters() {
    let bytes = [b"time,l\xe4mp\xf6,\x80\n", ROWS.as_bytes()].concat();
    let table = read_table_bytes("old.csv", &bytes, &ReadOptions::new()).unwrap();
    assert!(table.names().eq(["lämpö", "€"]));
}

#[test]
fn one_legacy_byte_does_not_garble_the_other_names() {
    let bytes = ["time,lämpö,".as_bytes(), b"\xb0C\n", ROWS.as_bytes()].concat();
    let table = read_table_bytes("mixed.csv", &bytes, &ReadOptions::new()).unwrap();
    assert!(table.names().eq(["lämpö", "°C"]));
}

#[test]
fn headers_of_several_rows_are_put_together() {
    for (header, names) in [
        ("time,wind,sun\n,MW,MWh\n", ["wind MW", "sun MWh"]),
        (
            "time,wind_mw,sun_mw\nUTC,[MW],[MW]\n",
            ["wind_mw", "sun_mw"],
        ),
        (
            ",North,South\ntime,wind,wind\n",
            ["North wind", "South wind"],
        ),
        ("Report,Weekly,\ntime,wind,sun\n", ["wind", "sun"]),
        (
            "Exported,2024-02-01 09:00 CET\nRows,2\ntime,wind,sun\n",
            ["wind", "sun"],
        ),
        ("time,1001,1002\n", ["1001", "1002"]),
        (",wind,sun\n", ["wind", "sun"]),
        ("time,wind,wind\n", ["wind", "wind (3)"]),
        (
            "time,\"wind\nat sea\", \"sun, \"\"PV\"\"\" \n",
            ["wind\nat sea", "sun, \"PV\""],
        ),
    ] {
        let table = read(&format!("{header}{ROWS}"));
        assert_eq!(table.names().collect::<Vec<_>>(), names);
        assert_eq!(values(&table, names[1]), [Some(2.0), Some(4.0)]);
    }
}

#[test]
fn a_name_is_found_however_it_is_spelled_unless_two_match() {
    let table = read(&format!("TIME,Wind Measured (MW),b\n{ROWS}"));
    assert_eq!(values(&table, "wind_measured_mw"), [Some(1.0), Some(3.0)]);
    assert_eq!(vre_io::tidy_name("windMeasured (kWh)"), "wind_measured_kwh");
    let table = read(&format!("time,ab,AB\n{ROWS}"));
    assert_eq!(values(&table, "AB"), [Some(2.0), Some(4.0)]);
    let message = table.require("Ab").unwrap_err().to_string();
    assert_eq!(message, r#"test.csv has no column "Ab"; it has "ab", "AB""#);
}

#[test]
fn footers_are_passed_over_with_a_note() {
    for footer in [
        "Total,4,6",
        "Source: made up",
        "# 2 rows",
        "2 rows",
        "Rows:,2",
        "```",
    ] {
        let table = read(&format!("time,a,b\n{ROWS}\n{footer}\n"));
        assert_eq!(table.axis().len(), 2);
        assert!(has_note(&table, "passed over: line 5"), "{footer}");
    }
}

#[test]
fn downloads_pasted_together_read_as_one() {
    let table = read(&format!(
        "Title\ntime,a,b\n{ROWS}\u{feff}Title\ntime,a,b\n2024-01-01T02:00Z,5,6\n"
    ));
    assert_eq!(values(&table, "a"), [Some(1.0), Some(3.0), Some(5.0)]);
}

#[test]
fn a_second_table_is_not_read_under_the_first_header() {
    let text =
        format!("time,a,b\n{ROWS}\ntime,c,d\n2024-01-02T00:00Z,5,6\n2024-01-02T01:00Z,5,6\n");
    assert_refused(&text, 5, None);
}

#[test]
fn other_kinds_of_file_are_named() {
    for (text, cause) in [
        ("", "empty"),
        (" \n\n", "empty"),
        ("time,a\n", "no rows"),
        (ROWS, "no header"),
        ("PK\u{3}\u{4}....", "Excel"),
        ("{\"data\": []}", "JSON"),
        ("<!doctype html>\n<p>Log in</p>", "web page"),
        ("time,a\n\0\u{1}", "binary"),
        ("speed,power\n3,0\n4,100\n", "no column holds times"),
        (
            "time,a\n2024-01-01T00:00Z,x\n2024-01-01T01:00Z,y\n",
            "no column holds numbers",
        ),
    ] {
        let message = refusal(text).to_string();
        assert!(message.contains(cause), "{message}");
    }
    let error = read_table("no/such.csv", &ReadOptions::new()).unwrap_err();
    assert!(error.to_string().starts_with("cannot read no/such.csv"));
}
