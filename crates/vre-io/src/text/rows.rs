//! Splits text into rows of cells.
//!
//! This is RFC 4180 with the allowances that downloads need and strict parsers
//! lack: every kind of line end counts as a line, spaces may stand round a
//! quoted cell, and a stray quote in a title does not swallow the table.

use std::borrow::Cow;

/// The separators tried, in order of preference.
pub(crate) const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

pub(crate) const fn separator_name(separator: u8) -> &'static str {
    match separator {
        b',' => "comma",
        b';' => "semicolon",
        b'\t' => "tab",
        _ => "bar",
    }
}

/// The lines of `text`, whichever way they end.
pub(crate) fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let end = memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len());
        let (line, rest) = text.split_at(end);
        text = &rest[line_end_len(rest.as_bytes())..];
        Some(line)
    })
}

const fn line_end_len(bytes: &[u8]) -> usize {
    match bytes {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// The trimmed cells of one row.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// A cell, which is empty past the end of a short row.
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The cells that are not empty.
    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells
            .iter()
            .map(|cell| &**cell)
            .filter(|cell| !cell.is_empty())
    }

    /// The number of cells up to the last that is not empty.
    pub(crate) fn width(&self) -> usize {
        self.cells
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Whether the row starts with `#` and is not a spreadsheet's `#N/A` or `#REF!`.
    pub(crate) fn is_comment(&self) -> bool {
        let first = self.cell(0);
        first.starts_with('#')
            && first != "#N/A"
            && !first.ends_with('!')
            && !first.starts_with("####")
    }
}

/// A position in the text, from which rows are read.
#[derive(Clone, Debug)]
pub(crate) struct Rows<'a> {
    text: &'a str,
    at: usize,
    line: usize,
    separator: u8,
    max_cells: usize,
}

impl<'a> Rows<'a> {
    /// A row keeps one cell more than `max_cells`, to show that it is too wide.
    pub(crate) const fn new(text: &'a str, separator: u8, max_cells: usize) -> Self {
        Self {
            text,
            at: 0,
            line: 1,
            separator,
            max_cells,
        }
    }

    /// The line that the next row starts on.
    pub(crate) const fn line(&self) -> usize {
        self.line
    }

    /// About how many rows are left.
    pub(crate) fn line_feeds_left(&self) -> usize {
        memchr::memchr_iter(b'\n', &self.text.as_bytes()[self.at..]).count()
    }

    /// Reads the next row into `row`; false at the end of the text.
    pub(crate) fn read_into(&mut self, row: &mut Row<'a>) -> bool {
        let bytes = self.text.as_bytes();
        if self.at >= bytes.len() {
            return false;
        }
        row.line = self.line;
        row.cells.clear();
        if !self.split_plain(&mut row.cells) {
            row.cells.clear();
            self.split_with_quotes(&mut row.cells);
        }
        self.at += line_end_len(&bytes[self.at..]);
        self.line += 1;
        true
    }

    /// A short cut for a line with no quotes and no room for too many cells. False, without moving, for any other.
    fn split_plain(&mut self, cells: &mut Vec<Cow<'a, str>>) -> bool {
        let rest = &self.text[self.at..];
        let end = memchr::memchr3(b'\n', b'\r', b'"', rest.as_bytes()).unwrap_or(rest.len());
        if rest.as_bytes().get(end) == Some(&b'"') || end >= self.max_cells {
            return false;
        }
        let (line, separator) = (&rest[..end], self.separator);
        let mut start = 0;
        for (index, block) in line.as_bytes().chunks(64).enumerate() {
            let mut mask = positions_of(separator, block);
            while mask != 0 {
                let at = 64 * index + mask.trailing_zeros() as usize;
                cells.push(trim(&line[start..at]).into());
                start = at + 1;
                mask &= mask - 1;
            }
        }
        cells.push(trim(&line[start..]).into());
        self.at += end;
        true
    }

    fn split_with_quotes(&mut self, cells: &mut Vec<Cow<'a, str>>) {
        loop {
            let cell = self.cell();
            if cells.len() <= self.max_cells {
                cells.push(cell);
            }
            if self.text.as_bytes().get(self.at) != Some(&self.separator) {
                break;
            }
            self.at += 1;
        }
    }

    #[inline]
    fn cell(&mut self) -> Cow<'a, str> {
        let start = self.at;
        let end = self.cell_end(start);
        let cell = trim(&self.text[start..end]);
        if cell.starts_with('"')
            && let Some(quoted) = self.quoted_cell(start)
        {
            return quoted;
        }
        self.at = end;
        Cow::Borrowed(cell)
    }

    #[inline]
    fn cell_end(&self, from: usize) -> usize {
        let rest = &self.text.as_bytes()[from..];
        let is_end = |&byte: &u8| byte == self.separator || byte == b'\n' || byte == b'\r';
        from + rest.iter().position(is_end).unwrap_or(rest.len())
    }

    /// The cell whose opening quote is the first from `start`, if a quote also ends it.
    fn quoted_cell(&mut self, start: usize) -> Option<Cow<'a, str>> {
        let bytes = self.text.as_bytes();
        let next_quote = |from: usize| Some(from + memchr::memchr(b'"', &bytes[from..])?);
        let open = next_quote(start)? + 1;
        let mut close = next_quote(open)?;
        let mut has_quotes = false;
        while bytes.get(close + 1) == Some(&b'"') {
            has_quotes = true;
            close = next_quote(close + 2)?;
        }
        let end = self.cell_end(close + 1);
        if !trim(&self.text[close + 1..end]).is_empty() {
            return None;
        }
        self.at = end;
        self.line += lines(&self.text[open..=close]).count() - 1;
        let inside = trim(&self.text[open..close]);
        Some(if has_quotes {
            inside.replace("\"\"", "\"").into()
        } else {
            inside.into()
        })
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        let mut row = Row::default();
        self.read_into(&mut row).then_some(row)
    }
}

/// A bit for each of up to 64 bytes that is `wanted`. This spares a branch for each byte.
#[inline]
fn positions_of(wanted: u8, block: &[u8]) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
    /// Multiplying by this gathers the lowest bit of each byte in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let (words, rest) = block.as_chunks::<8>();
    let last = rest
        .iter()
        .rev()
        .fold(0, |mask, &byte| mask << 1 | u64::from(byte == wanted));
    words.iter().rev().fold(last, |mask, &word| {
        let differences = u64::from_le_bytes(word) ^ u64::from_le_bytes([wanted; 8]);
        let zero_bytes = !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
        mask << 8 | (zero_bytes >> 7).wrapping_mul(GATHER) >> 56
    })
}

/// Takes off white space, and the byte-order marks left inside files that were joined.
#[inline]
fn trim(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] | [] => cell,
        _ => cell.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
        }),
    }
}
