//! Numbers with either decimal mark, and marks for missing values.

use crate::error::Quoted;
use crate::reading::Reading;
use crate::{DecimalMark, Error, Remedy};

const MISSING_MARKS: [&str; 23] = [
    "",
    "-",
    "--",
    "---",
    "–",
    "—",
    ".",
    "..",
    "''",
    "n/a",
    "n/e",
    "na",
    "n.a.",
    "nan",
    "<na>",
    "null",
    "none",
    "missing",
    "#n/a",
    "#puuttuu!",
    "#saknas!",
    "#i/t",
    "#nv",
];

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Missing,
    /// A number that reads the same with either mark.
    Plain(f64),
    /// A number that only this mark explains.
    Marked(f64, DecimalMark),
    /// A number such as 1,234.
    Either {
        point: f64,
        comma: f64,
    },
    Text,
}

impl Value {
    pub(crate) fn of(cell: &str) -> Self {
        if is_missing(cell) {
            return Self::Missing;
        }
        match (
            parse(cell, DecimalMark::Point),
            parse(cell, DecimalMark::Comma),
        ) {
            (Some(point), Some(comma)) if point == comma => Self::Plain(point),
            (Some(point), Some(comma)) => Self::Either { point, comma },
            (Some(point), None) => Self::Marked(point, DecimalMark::Point),
            (None, Some(comma)) => Self::Marked(comma, DecimalMark::Comma),
            (None, None) => Self::Text,
        }
    }

    pub(crate) const fn is_number(self) -> bool {
        !matches!(self, Self::Missing | Self::Text)
    }
}

pub(crate) fn is_missing(cell: &str) -> bool {
    MISSING_MARKS
        .iter()
        .any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// Whether the caller named `cell` as missing. `-999` also stands for `-999.0`.
pub(crate) fn is_given_mark(cell: &str, marks: &[String]) -> bool {
    let is_zero_fraction = |rest: &str| {
        rest.strip_prefix(['.', ','])
            .is_some_and(|zeros| zeros.bytes().all(|byte| byte == b'0'))
    };
    marks.iter().any(|mark| {
        mark.eq_ignore_ascii_case(cell)
            || (!mark.is_empty()
                && cell
                    .strip_prefix(mark.as_str())
                    .is_some_and(is_zero_fraction))
    })
}

/// A short cut for a sign, up to fifteen digits and at most one `decimal` mark.
///
/// The digits and the power of ten are both exact, so their quotient is correctly rounded.
#[inline]
pub(crate) fn parse_short(cell: &str, decimal: Option<u8>) -> Option<f64> {
    const POWERS: [f64; 15] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14,
    ];
    let (sign, bytes) = match cell.as_bytes() {
        [b'-', rest @ ..] => (-1.0, rest),
        bytes => (1.0, bytes),
    };
    if bytes.len() > POWERS.len() || !bytes.last()?.is_ascii_digit() {
        return None;
    }
    let (mut digits, mut decimals) = (0_i64, 0);
    for (at, &byte) in bytes.iter().enumerate() {
        if byte.is_ascii_digit() {
            digits = digits * 10 + i64::from(byte - b'0');
        } else if Some(byte) == decimal && decimals == 0 {
            decimals = bytes.len() - at - 1;
        } else {
            return None;
        }
    }
    let whole = sign * digits as f64;
    Some(if decimals == 0 {
        whole
    } else {
        whole / POWERS[decimals]
    })
}

/// A finite number written as programs write it.
#[inline]
pub(crate) fn parse_simple(cell: impl AsRef<[u8]>) -> Option<f64> {
    fast_float2::parse(cell)
        .ok()
        .filter(|value: &f64| value.is_finite())
}

/// A finite number with this decimal mark, and perhaps thousands in groups of three.
pub(crate) fn parse(cell: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, grouping) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let (sign, unsigned) = match cell.strip_prefix(['-', '−', '–']) {
        Some(rest) => (-1.0, rest),
        None => (1.0, cell.strip_prefix('+').unwrap_or(cell)),
    };
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == decimal) {
        return None;
    }
    let is_grouping = |c: char| {
        c == grouping || matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’')
    };
    let (whole, fraction) = unsigned.split_once(decimal).unwrap_or((unsigned, ""));
    if fraction.contains(is_grouping)
        || (whole.contains(is_grouping) && !is_grouped(whole.split(is_grouping)))
    {
        return None;
    }
    let mut simple = [0; 400];
    let mut len = 0;
    for c in unsigned.chars().filter(|&c| !is_grouping(c)) {
        *simple.get_mut(len)? = if c == decimal {
            b'.'
        } else {
            u8::try_from(c).ok()?
        };
        len += 1;
    }
    Some(sign * parse_simple(&simple[..len])?)
}

fn is_grouped<'a>(mut groups: impl Iterator<Item = &'a str>) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads =
        |group: &str| (1..=3).contains(&group.len()) && is_digits(group) && !group.starts_with('0');
    groups.next().is_some_and(leads) && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// The mark for columns that do not show their own: the caller's, or the one
/// that the other columns agree on.
pub(crate) fn shared_mark(
    mut shown: impl Iterator<Item = DecimalMark>,
    reading: &Reading,
) -> Option<DecimalMark> {
    reading.options.decimal_mark.or_else(|| {
        let first = shown.next()?;
        shown.all(|mark| mark == first).then_some(first)
    })
}

/// Where commas separate the cells, the point in 1.234 is a decimal point.
pub(crate) fn mark_from_separator(cell: &str, separator: u8) -> Option<DecimalMark> {
    (separator == b',' && cell.contains('.')).then_some(DecimalMark::Point)
}

pub(crate) fn open_mark_error(cell: &str, column: &str, line: usize, reading: &Reading) -> Error {
    let problem = format!(
        "{} in {} may have a decimal mark or a thousands separator",
        Quoted(cell),
        Quoted(column)
    );
    reading.undecidable(line, problem, Remedy::DecimalMark)
}

pub(crate) fn not_a_number_error(
    cell: &str,
    column: &str,
    line: usize,
    reading: &Reading,
) -> Error {
    let found = format!("{} in {}", Quoted(cell), Quoted(column));
    if Value::of(cell).is_number() {
        reading.malformed(
            line,
            format!("{found} has another decimal mark than the numbers above it"),
        )
    } else {
        reading.undecidable(
            line,
            format!("{found} is neither a finite number nor a known mark for a missing value"),
            Remedy::MissingMarks,
        )
    }
}
