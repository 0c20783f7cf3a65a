//! Finds the table in a file: its separator, header and first row.

use std::collections::HashSet;

use crate::preamble::{PlaceOffsets, adopt_missing_mark};
use crate::reading::Reading;
use crate::text::number::{Value, is_missing};
use crate::text::rows::{Row, Rows, SEPARATORS, lines, separator_name};
use crate::text::words::{Words, split};
use crate::time::columns::TimeColumns;
use crate::time::spelling::Spelling;
use crate::write::unguard;
use crate::{Error, NoteKind, Result};

/// The header must start within this many lines.
pub(crate) const HEAD_LINES: usize = 1_000;
/// The rows by which columns are judged.
const SAMPLE_ROWS: usize = 50;
/// A table of up to this many rows may be a description of the one below it.
const SMALL_TABLE: usize = 20;

/// Where a file's table is.
#[derive(Debug)]
pub(crate) struct Layout<'a> {
    pub separator: u8,
    /// The columns' names, some perhaps empty or alike.
    pub header: Vec<String>,
    /// The header's main row as written.
    pub header_row: Row<'a>,
    /// The cells of the lines above the header.
    pub above: Vec<Vec<String>>,
    pub time: TimeColumns,
    /// The position of the first row of values.
    pub body: Rows<'a>,
    sampled: usize,
    has_numbers: bool,
}

impl<'a> Layout<'a> {
    pub(crate) fn find(text: &'a str, reading: &mut Reading) -> Result<Self> {
        let max_cells = reading.options.limits.columns;
        let mut best: Option<Self> = None;
        for separator in SEPARATORS {
            let found = Self::with_separator(Rows::new(text, separator, max_cells), separator);
            if let Some(found) = found.filter(|found| {
                best.as_ref()
                    .is_none_or(|best| found.merit() > best.merit())
            }) {
                best = Some(found);
            }
        }
        let mut layout = best.ok_or_else(|| no_table_error(text, reading))?;
        let line = layout.header_row.line;
        if layout.header_row.cells.len() > max_cells {
            return Err(reading.too_wide(line));
        }
        let above = Rows::new(text, layout.separator, max_cells).take_while(|row| row.line < line);
        layout.above = above
            .filter(|row| row.width() > 0)
            .map(|row| {
                row.cells
                    .iter()
                    .take(SAMPLE_ROWS)
                    .map(|cell| cell.to_string())
                    .collect()
            })
            .collect();
        layout.time.places = PlaceOffsets::find(&layout.above, &layout.header);
        note_layout(layout.separator, line, reading);
        adopt_missing_mark(&layout.above, reading);
        Ok(layout)
    }

    fn merit(&self) -> (bool, usize, usize) {
        (self.has_numbers, self.sampled, self.header_row.width())
    }

    /// Walks over the head of the file, where runs of headings and of data take turns.
    fn with_separator(mut rows: Rows<'a>, separator: u8) -> Option<Self> {
        let mut best: Option<Self> = None;
        let mut headings = Vec::new();
        while rows.line() <= HEAD_LINES
            && best.as_ref().is_none_or(|best| best.sampled <= SMALL_TABLE)
        {
            let start = rows.clone();
            let Some(row) = rows.next() else { break };
            if !is_data(&row) {
                if row.width() > 0 && row.filled().ne(["#"]) {
                    headings.push(row);
                }
                continue;
            }
            rows = start.clone();
            let sample = take_data(&mut rows);
            let found = Self::under(&headings, &sample, start, separator);
            if let Some(found) =
                found.filter(|found| best.as_ref().is_none_or(|best| found.replaces(best)))
            {
                best = Some(found);
            }
            headings.clear();
        }
        best
    }

    /// The table that `sample` starts, if the last of `headings` hold its header and it has times.
    fn under(
        headings: &[Row<'a>],
        sample: &[Row<'a>],
        body: Rows<'a>,
        separator: u8,
    ) -> Option<Self> {
        let main = main_heading(headings)?;
        let header = names(headings, main);
        let time = TimeColumns::find(&header, sample)?;
        let used = time.used();
        let has_number = |row: &Row<'_>| {
            (0..header.len())
                .any(|column| !used.contains(&column) && Value::of(row.cell(column)).is_number())
        };
        Some(Self {
            separator,
            header_row: headings[main].clone(),
            above: Vec::new(),
            body,
            sampled: sample
                .iter()
                .filter(|row| time.parse(row).is_some())
                .count(),
            has_numbers: sample.iter().any(has_number),
            header,
            time,
        })
    }

    fn names_time(&self) -> bool {
        Words::of(&self.header[self.time.date_column()]).mentions_time()
    }

    /// Whether this is the file's table, and the small one further up only describes it.
    fn replaces(&self, earlier: &Self) -> bool {
        let same_time =
            self.header[self.time.date_column()] == earlier.header[earlier.time.date_column()];
        match (
            earlier.names_time() && earlier.has_numbers,
            self.names_time(),
        ) {
            (true, true) => !same_time && self.has_numbers,
            (true, false) => false,
            (false, names_time) => {
                (names_time && !same_time) || (self.has_numbers && !earlier.has_numbers)
            }
        }
    }
}

pub(crate) fn note_layout(separator: u8, header_line: usize, reading: &mut Reading) {
    let above = if header_line > 1 {
        "; the lines above it are not data"
    } else {
        ""
    };
    reading.note(
        NoteKind::Format,
        format!(
            "separator: {}; header on line {header_line}{above}",
            separator_name(separator)
        ),
    );
}

/// Whether a row has a date, or is mostly numbers and has no name for a time column.
fn is_data(row: &Row<'_>) -> bool {
    if row.is_comment() {
        return false;
    }
    let cells = row.filled().filter(|cell| !is_missing(cell));
    if cells
        .clone()
        .any(|cell| Spelling::Text.parse(cell).is_some())
    {
        return true;
    }
    // A data frame's columns may be numbers, and its index has no name. "Max:" starts a footer.
    if (row.line == 1 && row.cell(0).is_empty()) || row.cell(0).ends_with(':') {
        return false;
    }
    let is_figure = |cell: &&str| {
        cell.trim_start_matches(['-', '+'])
            .starts_with(|c: char| c.is_ascii_digit())
    };
    let figures = cells.clone().filter(is_figure).count();
    figures > 0
        && 2 * figures >= cells.clone().count()
        && !cells
            .filter(|cell| !is_figure(cell))
            .any(|cell| Words::of(cell).is_time())
}

/// The next rows of data, up to a heading.
fn take_data<'a>(rows: &mut Rows<'a>) -> Vec<Row<'a>> {
    let mut sample = Vec::new();
    while sample.len() < SAMPLE_ROWS {
        let mut ahead = rows.clone();
        match ahead.next() {
            Some(row) if is_data(&row) => sample.push(row),
            Some(row) if row.width() == 0 => {}
            _ => break,
        }
        *rows = ahead;
    }
    sample
}

/// The heading that names the columns: of the last three, the nearest that
/// names a time, or else the nearest that is not a row of units.
fn main_heading(headings: &[Row<'_>]) -> Option<usize> {
    let candidates = (headings.len().saturating_sub(3)..headings.len())
        .rev()
        .filter(|&index| headings[index].cells.len() > 1);
    let names_time = |&index: &usize| {
        let row = &headings[index];
        let is_widest = headings[index..]
            .iter()
            .all(|below| below.is_comment() || below.width() <= row.width());
        is_widest
            && !is_units(row)
            && row.filled().count() > 1
            && row.filled().any(|cell| Words::of(cell).mentions_time())
    };
    let is_named = |&index: &usize| !is_units(&headings[index]);
    (candidates.clone().find(names_time))
        .or_else(|| candidates.clone().find(is_named))
        .or_else(|| candidates.clone().next())
}

pub(crate) fn is_units(row: &Row<'_>) -> bool {
    const UNITS: [&str; 14] = [
        "w", "kw", "mw", "gw", "kwh", "mwh", "gwh", "m/s", "°c", "%", "w/m2", "w/m²", "eur/mwh",
        "-",
    ];
    let is_unit =
        |cell: &&str| cell.starts_with(['(', '[']) || UNITS.contains(&cell.to_lowercase().as_str());
    2 * row.filled().filter(is_unit).count() >= row.filled().count()
}

/// The main heading's names, with the units below them and, where names repeat, the groups above.
fn names(headings: &[Row<'_>], main: usize) -> Vec<String> {
    let row = &headings[main];
    let mut names: Vec<_> = row
        .cells
        .iter()
        .map(|cell| unguard(cell).into_owned())
        .collect();
    if row.is_comment() {
        names[0] = names[0].trim_start_matches(['#', ' ']).to_owned();
    }
    for below in headings[main + 1..]
        .iter()
        .filter(|below| !below.is_comment())
    {
        for (name, more) in names.iter_mut().zip(&below.cells) {
            if !split(name).ends_with(&split(more)) {
                *name = format!("{name} {more}").trim().to_owned();
            }
        }
    }
    let mut seen = HashSet::new();
    let repeats = !names
        .iter()
        .filter(|name| !name.is_empty())
        .all(|name| seen.insert(name));
    if let Some(groups) = headings[..main]
        .last()
        .filter(|groups| repeats && groups.width() > 1)
    {
        let mut group = "";
        for (column, name) in names.iter_mut().enumerate() {
            group = Some(groups.cell(column))
                .filter(|cell| !cell.is_empty())
                .unwrap_or(group);
            if !name.is_empty() {
                *name = format!("{} {name}", &group[..group.floor_char_boundary(200)])
                    .trim()
                    .to_owned();
            }
        }
    }
    names
}

/// Says as exactly as it can why no table was found.
fn no_table_error(text: &str, reading: &Reading) -> Error {
    let max_cells = reading.options.limits.columns;
    let head = |separator| {
        Rows::new(text, separator, max_cells)
            .take(HEAD_LINES)
            .filter(|row| row.width() > 0)
    };
    let Some((index, first)) = lines(text)
        .enumerate()
        .find(|(_, line)| !line.trim().is_empty())
    else {
        return reading.malformed(1, "the file is empty");
    };
    if let Some(row) = SEPARATORS
        .into_iter()
        .flat_map(head)
        .find(|row| row.cells.len() > max_cells)
    {
        return reading.too_wide(row.line);
    }
    let first_row = |separator| head(separator).next().filter(|row| row.width() > 1);
    let first_data = SEPARATORS
        .into_iter()
        .filter_map(|separator| head(separator).find(is_data))
        .max_by_key(Row::width);
    match first_data {
        _ if first.trim_start().starts_with(['{', '<']) || first.trim_start().starts_with("[{") => {
            reading.malformed(index + 1, "this is JSON, XML or a web page, not CSV")
        }
        _ if SEPARATORS.into_iter().filter_map(first_row).any(|row| row.filled().any(|cell| Spelling::Text.parse(cell).is_some())) => {
            reading.malformed(index + 1, "there is no header above the first row")
        }
        None => reading.malformed(index + 1, "there are no rows of data"),
        Some(row) if row.width() == 1 => reading.malformed(row.line, "a time and a value are needed, with a comma, semicolon or tab between them"),
        Some(row) => reading.malformed(row.line, "no column holds times such as 2024-01-31T12:00Z or 31.01.2024 12:00, nor is there one each for year, month and day"),
    }
}
