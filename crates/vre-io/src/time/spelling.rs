//! Reads dates, clock times and intervals from the text of a cell.

use jiff::SignedDuration;

use super::cursor::Cursor;
use super::stamp::{Form, Period, Stamp};
use super::zone::Mark;
use super::{DAY, HOUR, MINUTE};
use crate::DecimalMark;
use crate::text::number;

/// The ways that a column can spell times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// A date, perhaps with a clock time, a zone and an end.
    Text,
    /// As text, but the `-01:00` in `00:00-01:00` is the end and not an offset.
    TightRange,
    /// 20240131, 2024013123 or 202401312345
    Digits,
    /// Seconds or milliseconds since 1970 in UTC.
    Unix,
    /// A spreadsheet's days since 30 December 1899.
    Serial,
}

impl Spelling {
    #[inline]
    pub(crate) fn parse(self, cell: &str) -> Option<Period> {
        if self == Self::Text
            && let Some(start) = tidy_stamp(cell)
        {
            return Some(Period { start, end: None });
        }
        let start = match self {
            Self::Text | Self::TightRange => return text_period(cell, self == Self::Text),
            Self::Digits => digit_stamp(cell),
            Self::Unix => unix_stamp(cell),
            Self::Serial => serial_stamp(cell),
        };
        Some(Period {
            start: start?,
            end: None,
        })
    }
}

/// A short cut for the commonest spelling, 2024-01-31T12:00:00Z.
#[inline]
fn tidy_stamp(cell: &str) -> Option<Stamp> {
    let bytes: &[u8; 20] = cell.as_bytes().try_into().ok()?;
    let two_digits = |at: usize, bound: i64| {
        let (tens, ones) = (
            bytes[at].wrapping_sub(b'0'),
            bytes[at + 1].wrapping_sub(b'0'),
        );
        Some(i64::from(tens) * 10 + i64::from(ones)).filter(|&value| ones < 10 && value < bound)
    };
    if [
        bytes[4], bytes[7], bytes[10], bytes[13], bytes[16], bytes[19],
    ] != *b"--T::Z"
    {
        return None;
    }
    let year = two_digits(0, 100)? * 100 + two_digits(2, 100)?;
    let date = Stamp::date(year, two_digits(5, 13)?, two_digits(8, 32)?, Form::Certain)?;
    let clock = two_digits(11, 24)? * HOUR + two_digits(14, 60)? * MINUTE + two_digits(17, 60)?;
    Some(Stamp {
        clock: Some(clock as i32),
        mark: Mark::Offset(0),
        ..date
    })
}

fn text_period(cell: &str, minus_is_offset: bool) -> Option<Period> {
    let mut cursor = Cursor(cell);
    let start = stamp(&mut cursor, minus_is_offset)?;
    if cursor.is_done() {
        return Some(Period { start, end: None });
    }
    range_sign(&mut cursor)?;
    let end = cursor
        .attempt(|cursor| stamp(cursor, true).filter(|_| cursor.is_done()))
        .or_else(|| {
            let end = start.until(clock(&mut cursor).filter(|_| start.clock.is_some())?);
            Some(Stamp {
                mark: Mark::read(&mut cursor, false),
                ..end
            })
        })?;
    cursor.is_done().then_some(Period {
        start,
        end: Some(end),
    })
}

fn range_sign(cursor: &mut Cursor<'_>) -> Option<()> {
    // Ê and Â are what is left of a no-break space that was saved in another encoding.
    let is_space = |c: char| c.is_whitespace() || matches!(c, 'Ê' | 'Â');
    cursor.0 = cursor.0.trim_start_matches(is_space);
    ["-", "–", "—", "/", "to"]
        .iter()
        .find(|sign| cursor.word(sign))?;
    cursor.0 = cursor.0.trim_start_matches(is_space);
    Some(())
}

fn stamp(cursor: &mut Cursor<'_>, minus_is_offset: bool) -> Option<Stamp> {
    let (mut stamp, is_compact) = date(cursor)?;
    stamp.clock = cursor.attempt(|cursor| {
        // Without the colon, a slash starts the end of an interval.
        if matches!(
            cursor.0.as_bytes(),
            [b'/', _, b':', ..] | [b'/', _, _, b':', ..]
        ) {
            cursor.one_of(b"/");
        } else if cursor.one_of(b"Tt_:").is_none() {
            cursor.one_of(b",");
            cursor.spaces().then_some(())?;
            if ["klo", "kl."].iter().any(|word| cursor.word(word)) {
                cursor.spaces();
            }
        }
        clock(cursor)
    });
    if stamp.clock.is_some() {
        stamp.mark = Mark::read(cursor, minus_is_offset);
    }
    // Eight digits alone are more often a number than a date.
    (stamp.clock.is_some() || !is_compact).then_some(stamp)
}

/// A date, and whether it is eight digits in a row.
fn date(cursor: &mut Cursor<'_>) -> Option<(Stamp, bool)> {
    let stamp = match cursor.digits() {
        Some((digits, 8)) => return Some((compact_date(digits)?, true)),
        Some((year, 4)) => {
            let separator = cursor.one_of(b"-/.")?;
            let month = cursor.small()?;
            cursor.one_of(&[separator])?;
            Stamp::date(year, month, cursor.small()?, Form::Certain)
        }
        Some((day, 1 | 2)) => cursor
            .attempt(|cursor| numbered_month(cursor, day))
            .or_else(|| {
                let month = month_name(cursor)?;
                Stamp::date(year(cursor, true)?, month, day, Form::Certain)
            }),
        Some(_) => None,
        None => {
            let (month, day) = (month_name(cursor)?, cursor.small()?);
            cursor.one_of(b",");
            cursor.spaces();
            Stamp::date(year(cursor, false)?, month, day, Form::Certain)
        }
    };
    Some((stamp?, false))
}

fn numbered_month(cursor: &mut Cursor<'_>, day: i64) -> Option<Stamp> {
    let separator = cursor.one_of(b"-/.")?;
    let month = cursor.small()?;
    cursor.one_of(&[separator])?;
    // 24-01-31 may well start with its year.
    let year = year(cursor, separator != b'-')?;
    Stamp::date(
        year,
        month,
        day,
        if separator == b'.' {
            Form::Dotted
        } else {
            Form::Open
        },
    )
}

/// Two digits stand for 1969 to 2068, as in POSIX.
fn year(cursor: &mut Cursor<'_>, may_be_short: bool) -> Option<i64> {
    match cursor.digits()? {
        (year, 4) => Some(year),
        (year, 2) if may_be_short => Some(year + if year < 69 { 2000 } else { 1900 }),
        _ => None,
    }
}

/// A month's name, and the punctuation round it.
fn month_name(cursor: &mut Cursor<'_>) -> Option<i64> {
    const STEMS: [&[&str]; 12] = [
        &["jan", "tammi"],
        &["feb", "helmi"],
        &["mar", "mär", "mrt", "maalis"],
        &["apr", "huhti"],
        &["may", "maj", "mai", "mei", "touko"],
        &["jun", "kesä"],
        &["jul", "heinä"],
        &["aug", "elo"],
        &["sep", "syys"],
        &["oct", "okt", "loka"],
        &["nov", "marras"],
        &["dec", "des", "dez", "joulu"],
    ];
    let is_punctuation = |c: char| matches!(c, '.' | '-' | '/' | ' ');
    cursor.0 = cursor.0.trim_start_matches(is_punctuation);
    let name = cursor.letters().to_lowercase();
    cursor.0 = cursor.0.trim_start_matches(is_punctuation);
    // From December back, because November's "marras" starts like March.
    let month = STEMS
        .iter()
        .rposition(|stems| stems.iter().any(|stem| name.starts_with(stem)))?;
    Some(month as i64 + 1)
}

fn compact_date(digits: i64) -> Option<Stamp> {
    Stamp::date(
        digits / 10_000,
        digits / 100 % 100,
        digits % 100,
        Form::Certain,
    )
    .filter(|stamp| (1700..2300).contains(&stamp.year))
}

/// Seconds after midnight, to the nearest second.
fn clock(cursor: &mut Cursor<'_>) -> Option<i32> {
    let field = |cursor: &mut Cursor<'_>| {
        cursor.attempt(|cursor| {
            cursor.one_of(b":.")?;
            cursor
                .digits()
                .filter(|&(_, len)| len == 2)
                .map(|(value, _)| value)
        })
    };
    let (mut hour, minute, second) = match cursor.digits()? {
        (hour, 1 | 2) => (hour, field(cursor).unwrap_or(0), field(cursor)),
        (digits, 4) => (digits / 100, digits % 100, None),
        (digits, 6) => (digits / 10_000, digits / 100 % 100, Some(digits % 100)),
        _ => return None,
    };
    let fraction = cursor.attempt(|cursor| second.and(cursor.one_of(b".,")).and(cursor.digits()));
    let rounding = fraction.is_some_and(|(digits, len)| 2 * digits >= 10_i64.pow(len as u32));
    let second = second.unwrap_or(0);
    if let Some(is_afternoon) = cursor.attempt(half_of_day) {
        hour = (1..=12)
            .contains(&hour)
            .then_some(hour % 12 + if is_afternoon { 12 } else { 0 })?;
    }
    let seconds = hour * HOUR + minute * MINUTE + second + i64::from(rounding);
    (minute < 60 && second < 60 && seconds <= DAY).then_some(seconds as i32)
}

fn half_of_day(cursor: &mut Cursor<'_>) -> Option<bool> {
    cursor.spaces();
    let half = cursor.one_of(b"aApP")?;
    (cursor.word("m") || cursor.word(".m.")).then_some(half.eq_ignore_ascii_case(&b'p'))
}

/// A cell that holds a clock time or a range of two, apart from its date.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ClockCell {
    pub start: i32,
    pub end: Option<i32>,
    pub mark: Mark,
}

impl ClockCell {
    pub(crate) fn parse(cell: &str) -> Option<Self> {
        let mut cursor = Cursor(cell);
        let start = clock(&mut cursor)?;
        let end = cursor.attempt(|cursor| range_sign(cursor).and_then(|()| clock(cursor)));
        let mark = Mark::read(&mut cursor, false);
        cursor.is_done().then_some(Self { start, end, mark })
    }
}

fn digit_stamp(cell: &str) -> Option<Stamp> {
    let (date, time) = cell.split_at_checked(8)?;
    let stamp = compact_date(date.parse().ok()?)?;
    if time.is_empty() {
        return Some(stamp);
    }
    let is_digits = time.len() % 2 == 0 && time.bytes().all(|byte| byte.is_ascii_digit());
    Some(Stamp {
        clock: Some(clock(&mut Cursor(time)).filter(|_| is_digits)?),
        ..stamp
    })
}

/// Takes the years 1973 to 2286, so that smaller numbers are not mistaken for times.
fn unix_stamp(cell: &str) -> Option<Stamp> {
    let number = number::parse_simple(cell)?;
    let seconds = if number >= 1e11 { number / 1e3 } else { number };
    (1e8..1e10)
        .contains(&seconds)
        .then(|| Stamp::from_seconds(seconds.round() as i64, Mark::Offset(0)))?
}

/// Takes the years 1954 to 2119, to the nearest minute: spreadsheets print few decimals.
fn serial_stamp(cell: &str) -> Option<Stamp> {
    const DAYS_TO_1970: f64 = 25_569.0;
    let days = number::parse_simple(cell).or_else(|| number::parse(cell, DecimalMark::Comma))?;
    let minutes = ((days - DAYS_TO_1970) * 1_440.0).round() as i64;
    let stamp = (20_000.0..80_000.0)
        .contains(&days)
        .then(|| Stamp::from_seconds(minutes * MINUTE, Mark::None))??;
    Some(Stamp {
        clock: stamp.clock.filter(|_| days.fract() != 0.0),
        ..stamp
    })
}

/// The seconds in an ISO 8601 duration such as `PT15M`.
pub(crate) fn duration_seconds(cell: &str) -> Option<i64> {
    let seconds = match cell {
        "P1D" => DAY,
        "P7D" | "P1W" => 7 * DAY,
        _ if cell.starts_with("PT") => cell.parse::<SignedDuration>().ok()?.as_secs(),
        _ => return None,
    };
    (1..=366 * DAY).contains(&seconds).then_some(seconds)
}
