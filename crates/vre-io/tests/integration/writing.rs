//! Output, checked with the `csv` crate as an independent parser.

use std::io;

use vre_io::{Cell, Error, ReadOptions, RowWriter, read_records_bytes};

use crate::{csv_of, read};

fn written(header: &[&str], row: Vec<Cell<'_>>) -> String {
    let mut bytes = Vec::new();
    let mut rows = RowWriter::new(&mut bytes, header).unwrap();
    rows.write_row(row).unwrap();
    rows.finish().unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn numbers_are_left_alone() {
    let row = vec![
        (-2.5).into(),
        (-3).into(),
        f64::NAN.into(),
        (-0.0).into(),
        1e-300.into(),
        Cell::rounded(2.0 / 3.0, 2),
        None::<f64>.into(),
    ];
    assert_eq!(
        written(&["a", "b", "c", "d", "e", "f", "g"], row),
        "a,b,c,d,e,f,g\n-2.5,-3,,0,1e-300,0.67,\n"
    );
}

#[test]
fn text_is_no_formula_whichever_separator_a_spreadsheet_uses() {
    for text in [
        "=1+1", "+A1", "-A1", "@SUM(A1)", "a;=1+1", "a\t=1", "a\n=1", "a\r=1", "\"=1\"", "'=1",
        "a;\"=1", "＝1",
    ] {
        let output = written(&["name", text], vec![text.into(), 1.into()]);
        for separator in [b',', b';', b'\t'] {
            let mut builder = csv::ReaderBuilder::new();
            builder
                .has_headers(false)
                .flexible(true)
                .delimiter(separator);
            for row in builder.from_reader(output.as_bytes()).records() {
                assert!(
                    row.unwrap()
                        .iter()
                        .all(|cell| !cell.starts_with(['=', '+', '-', '@', '＝'])),
                    "{output}"
                );
            }
        }
        let back = read_records_bytes("out.csv", output.as_bytes(), &ReadOptions::new()).unwrap();
        assert_eq!(back.texts("name").unwrap(), [text]);
    }
}

#[test]
fn names_from_a_file_stay_text_and_read_back() {
    let table = read("time,=cmd()\n2024-01-01T00:00Z,-1\n2024-01-01T01:00Z,\n");
    let tidy = csv_of(&table);
    assert_eq!(
        tidy,
        "time,'=cmd()\n2024-01-01T00:00:00Z,-1\n2024-01-01T01:00:00Z,\n"
    );
    assert_eq!(read(&tidy), table);
}

#[test]
fn a_refused_row_leaves_no_trace() {
    let mut bytes = Vec::new();
    let mut rows = RowWriter::new(&mut bytes, ["a", "b"]).unwrap();
    assert!(rows.write_row([1.into()]).is_err());
    assert!(rows.write_row([1.into(), f64::INFINITY.into()]).is_err());
    rows.finish().unwrap();
    assert_eq!(bytes, b"a,b\n");
    assert!(RowWriter::new(io::sink(), [""; 0]).is_err());
}

#[test]
fn a_full_disk_is_an_error() {
    let table = read("time,a\n2024-01-01T00:00Z,1\n2024-01-01T01:00Z,2\n");
    assert!(matches!(
        table.write_csv(&mut [0; 8][..]),
        Err(Error::Write(_))
    ));
}
