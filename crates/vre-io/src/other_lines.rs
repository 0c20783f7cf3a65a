//! Tells footers and comments from rows whose time is damaged.

use crate::error::{Listed, Quoted};
use crate::layout::Layout;
use crate::names::Names;
use crate::reading::{Reading, Tally};
use crate::text::number::Value;
use crate::text::rows::Row;
use crate::text::words::{TOTAL, Words};
use crate::{Error, Result};

/// The lines below the header that have no time.
#[derive(Debug)]
pub(crate) struct OtherLines<'a> {
    layout: &'a Layout<'a>,
    header: Vec<&'a str>,
    pub passed_over: Tally,
    /// The error to give if more data follows, so that the text was no footer.
    pub interruption: Option<Error>,
}

impl<'a> OtherLines<'a> {
    pub(crate) fn new(layout: &'a Layout<'a>) -> Self {
        Self {
            layout,
            header: layout.header_row.filled().collect(),
            passed_over: Tally::default(),
            interruption: None,
        }
    }

    /// Passes over a line, unless it looks like data whose time is damaged.
    pub(crate) fn take(&mut self, row: &Row<'_>, reading: &Reading) -> Result<()> {
        let layout = self.layout;
        if row.width() == 0 {
            return Ok(());
        }
        self.passed_over.add(row.line);
        if row.filled().eq(self.header.iter().copied()) {
            self.interruption = None;
            return Ok(());
        }
        let date = row.cell(layout.time.date_column());
        let starts_with_digit = date.starts_with(|c: char| c.is_ascii_digit());
        let is_total = !starts_with_digit
            && row
                .filled()
                .take(2)
                .chain([date])
                .any(|cell| Words::of(cell).any(TOTAL));
        if row.is_comment() || is_total {
            return Ok(());
        }
        let unreadable = || unreadable_time(row, layout, reading);
        let numbers = row
            .filled()
            .filter(|cell| Value::of(cell).is_number())
            .count();
        let looks_like_date =
            starts_with_digit && date.bytes().filter(u8::is_ascii_digit).count() >= 6;
        let is_full = row.width() >= self.header.len()
            && numbers > 0
            && self.interruption.is_none()
            && !date.ends_with(':');
        if looks_like_date || is_full || (numbers > 0 && (starts_with_digit || date.is_empty())) {
            return Err(unreadable());
        }
        self.interruption.get_or_insert_with(unreadable);
        Ok(())
    }
}

fn unreadable_time(row: &Row<'_>, layout: &Layout<'_>, reading: &Reading) -> Error {
    if Words::of(row.cell(layout.time.date_column())).is_time() {
        return reading.malformed(
            row.line,
            "a second table with other columns starts here; give each table a file of its own",
        );
    }
    let used = layout.time.used();
    let cells: Vec<_> = used.iter().map(|&column| row.cell(column)).collect();
    let names = Names::of_header(&layout.header);
    let names: Vec<_> = used
        .iter()
        .map(|&column| &names.as_slice()[column])
        .collect();
    reading.malformed(
        row.line,
        format!(
            "{} in {} is not a time",
            Quoted(&cells.join(" ")),
            Listed(&names)
        ),
    )
}
