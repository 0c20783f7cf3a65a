//! From a file's bytes to its text.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::rows::{SEPARATORS, lines};
use crate::reading::Reading;
use crate::{Error, Limits, NoteKind, Result};

/// The bytes of a file, unless there are too many.
pub(crate) fn load(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    let name = path.display().to_string();
    let failed = |cause| Error::Read {
        file: name.clone(),
        cause,
    };
    let file = File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    check_size(&name, size, limits)?;
    let mut bytes = Vec::with_capacity(size as usize);
    // A pipe has no size in advance. One byte too many is enough to refuse it.
    file.take(limits.bytes.saturating_add(1))
        .read_to_end(&mut bytes)
        .map_err(failed)?;
    Ok(bytes)
}

fn check_size(file: &str, size: u64, limits: &Limits) -> Result<()> {
    if size <= limits.bytes {
        return Ok(());
    }
    let problem = format!(
        "the file is larger than the limit of {} bytes",
        limits.bytes
    );
    Err(Error::TooLarge {
        file: file.to_owned(),
        line: None,
        problem,
    })
}

/// The text of a file, with the same lines as the file has.
pub(crate) fn decode<'a>(bytes: &'a [u8], reading: &mut Reading) -> Result<Cow<'a, str>> {
    check_size(&reading.file, bytes.len() as u64, &reading.options.limits)?;
    if let Some(kind) = packed_format(bytes) {
        return Err(reading.malformed(1, format!("this is {kind}, not CSV text")));
    }
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    let (text, encoding) = match encoding.decode_without_bom_handling_and_without_replacement(bytes)
    {
        Some(text) => (text, encoding),
        None if encoding == UTF_8 => (decode_legacy(bytes).into(), WINDOWS_1252),
        None => return Err(reading.malformed(1, "the UTF-16 text is damaged or cut short")),
    };
    if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        let line = lines(&text[..=at]).count();
        return Err(reading.malformed(line, "this is binary data, not CSV text"));
    }
    if text.trim().is_empty() {
        return Err(reading.malformed(1, "the file is empty"));
    }
    reading.note(NoteKind::Format, format!("encoding: {}", encoding.name()));
    if !is_quoted_twice(&text) {
        return Ok(text);
    }
    reading.note(
        NoteKind::Format,
        "whole lines are in quotes, as a spreadsheet saves them; these were taken off",
    );
    Ok(unquote_lines(&text).into())
}

/// Reads as Windows-1252 what is not UTF-8, so a file edited in two programs keeps its letters.
fn decode_legacy(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

fn packed_format(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [b'P', b'K', 3, 4, ..] => Some("a zip archive or an Excel workbook"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Some("an Excel workbook"),
        [0x1f, 0x8b, ..] => Some("a gzip archive"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Some("UTF-32"),
        _ => None,
    }
}

/// In UTF-16, every other byte of digits and Latin letters is zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(400)];
    let mostly_zero =
        |side: usize| head.chunks_exact(2).filter(|pair| pair[side] == 0).count() > head.len() / 4;
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ => UTF_8,
    }
}

fn is_quoted_twice(text: &str) -> bool {
    let head: Vec<_> = lines(text)
        .filter(|line| !line.trim().is_empty())
        .take(200)
        .collect();
    2 * head
        .iter()
        .filter(|line| quoted_row(line).is_some())
        .count()
        > head.len()
}

/// The inside of a line that is one quoted cell with separators in it.
fn quoted_row(line: &str) -> Option<&str> {
    let is_separator = |c: char| c.is_ascii() && SEPARATORS.contains(&(c as u8));
    let inside = line
        .trim_end_matches(is_separator)
        .strip_prefix('"')?
        .strip_suffix('"')?;
    let is_one_cell = inside.split("\"\"").all(|piece| !piece.contains('"'));
    (is_one_cell && inside.contains(is_separator)).then_some(inside)
}

fn unquote_lines(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for line in lines(text) {
        match quoted_row(line) {
            Some(inside) => plain.push_str(&inside.replace("\"\"", "\"")),
            None => plain.push_str(line),
        }
        plain.push('\n');
    }
    plain
}
