//! Time zones, as cells, headers and titles name them.

use std::fmt;

use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::cursor::Cursor;
use super::stamp::civil;
use super::{HOUR, MINUTE};
use crate::text::words::{LOCAL, SIDE_TIME, Vocabulary, Words, ZONE, squash};
use crate::{Error, Result};

/// A European zone, by the abbreviations of its standard and summer time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Region {
    Western,
    Central,
    Eastern,
}

impl Region {
    const NAMES: [(Self, &str, &str); 4] = [
        (Self::Western, "WET", "WEST"),
        (Self::Central, "CET", "CEST"),
        (Self::Central, "MEZ", "MESZ"),
        (Self::Eastern, "EET", "EEST"),
    ];

    pub(crate) const fn standard_offset(self) -> i32 {
        match self {
            Self::Western => 0,
            Self::Central => 3_600,
            Self::Eastern => 7_200,
        }
    }

    const fn city(self) -> &'static str {
        match self {
            Self::Western => "Europe/Lisbon",
            Self::Central => "Europe/Brussels",
            Self::Eastern => "Europe/Helsinki",
        }
    }
}

/// What is written after a clock time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    None,
    /// Seconds ahead of UTC.
    Offset(i32),
    /// CET, which many write all year.
    Standard(Region),
    /// CEST
    Summer(Region),
    /// CET/CEST
    Seasonal(Region),
}

impl Mark {
    #[inline]
    pub(super) fn read(cursor: &mut Cursor<'_>, minus_is_offset: bool) -> Self {
        if cursor.is_done() {
            return Self::None;
        }
        let mark = cursor.attempt(|cursor| {
            cursor.spaces();
            let is_bracketed = cursor.one_of(b"([").is_some();
            let is_range = cursor.0.starts_with('-') && !minus_is_offset;
            let mark = if is_range {
                None
            } else {
                offset(cursor)
                    .map(Self::Offset)
                    .or_else(|| abbreviation(cursor))
            }?;
            if is_bracketed {
                cursor.one_of(b")]")?;
            } else if cursor.one_of(b"[").is_some() {
                // RFC 9557 names the zone after the offset, which says enough.
                cursor.0 = cursor.0.split_once(']')?.1;
            }
            Some(mark)
        });
        mark.unwrap_or(Self::None)
    }

    /// A cell that holds a mark and nothing else.
    pub(crate) fn parse(cell: &str) -> Option<Self> {
        let mut cursor = Cursor(cell);
        let mark = Self::read(&mut cursor, true);
        (cursor.is_done() && mark != Self::None).then_some(mark)
    }
}

fn offset(cursor: &mut Cursor<'_>) -> Option<i32> {
    cursor.attempt(|cursor| {
        let sign = if cursor.one_of(b"+-")? == b'-' { -1 } else { 1 };
        let (hours, minutes) = match cursor.digits()? {
            (digits, 4) => (digits / 100, digits % 100),
            (hours, 1 | 2) if cursor.one_of(b":").is_some() => (hours, cursor.small()?),
            (hours, 1 | 2) => (hours, 0),
            _ => return None,
        };
        let goes_on = cursor.0.starts_with(['.', '-', ':']);
        (hours <= 14 && minutes < 60 && !goes_on)
            .then_some((sign * (hours * HOUR + minutes * MINUTE)) as i32)
    })
}

fn abbreviation(cursor: &mut Cursor<'_>) -> Option<Mark> {
    let letters = cursor.letters();
    let is = |name: &str| letters.eq_ignore_ascii_case(name);
    if is("Z") {
        return Some(Mark::Offset(0));
    }
    if is("UTC") || is("GMT") {
        let shift = cursor.attempt(|cursor| {
            cursor.spaces();
            offset(cursor)
        });
        return Some(Mark::Offset(shift.unwrap_or(0)));
    }
    let &(region, standard, summer) = Region::NAMES
        .iter()
        .find(|(_, standard, summer)| is(standard) || is(summer))?;
    let both = cursor.attempt(|cursor| {
        cursor
            .one_of(b"/_- ")
            .filter(|_| cursor.word(summer) || cursor.word(standard))
    });
    Some(match both {
        Some(_) => Mark::Seasonal(region),
        None if is(standard) => Mark::Standard(region),
        None => Mark::Summer(region),
    })
}

/// Phrases for a country's time, without spaces, and the zone of each.
const PHRASES: [(&str, &str); 18] = [
    ("norsknormaltid", "+01:00"),
    ("svensknormaltid", "+01:00"),
    ("dansknormaltid", "+01:00"),
    ("norwegianmeantime", "+01:00"),
    ("suomennormaaliaika", "+02:00"),
    ("suomenaika", "Europe/Helsinki"),
    ("finnishtime", "Europe/Helsinki"),
    ("eestiaeg", "Europe/Tallinn"),
    ("svensktid", "Europe/Stockholm"),
    ("swedishtime", "Europe/Stockholm"),
    ("norsktid", "Europe/Oslo"),
    ("norwegiantime", "Europe/Oslo"),
    ("dansktid", "Europe/Copenhagen"),
    ("danishtime", "Europe/Copenhagen"),
    ("hourdk", "Europe/Copenhagen"),
    ("minutes1dk", "Europe/Copenhagen"),
    ("minutes5dk", "Europe/Copenhagen"),
    ("timedk", "Europe/Copenhagen"),
];

/// Publishers that stamp everything in UTC and do not always say so.
const UTC_PUBLISHERS: Vocabulary = Vocabulary("pvgis knmi");

/// The rule from wall-clock time to UTC.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Zone {
    rules: TimeZone,
    /// The region, if it was named by its standard time alone and may not keep summer time.
    pub loosely: Option<Region>,
}

impl Zone {
    pub(crate) fn fixed(seconds: i32) -> Option<Self> {
        Some(Self {
            rules: TimeZone::fixed(Offset::from_seconds(seconds).ok()?),
            loosely: None,
        })
    }

    fn named(name: &str) -> Option<Self> {
        let rules = TimeZone::get(name)
            .ok()
            .filter(|rules| !rules.is_unknown())?;
        Some(Self {
            rules,
            loosely: None,
        })
    }

    pub(crate) fn from_mark(mark: Mark) -> Option<Self> {
        match mark {
            Mark::None => None,
            Mark::Offset(seconds) => Self::fixed(seconds),
            Mark::Standard(region) => Some(Self {
                loosely: Some(region),
                ..Self::named(region.city())?
            }),
            Mark::Summer(region) | Mark::Seasonal(region) => Self::named(region.city()),
        }
    }

    /// The zone that a caller asks for.
    pub(crate) fn from_option(name: &str) -> Result<Self> {
        let zone =
            Mark::parse(name.trim()).map_or_else(|| Self::named(name.trim()), Self::from_mark);
        zone.ok_or_else(|| Error::UnknownTimeZone {
            name: name.to_owned(),
        })
    }

    /// The first zone that a header or a short text names.
    pub(crate) fn in_text(text: &str) -> Option<Self> {
        let text = &text[..text.floor_char_boundary(300)];
        let pieces = text.split(|c: char| !(c.is_alphanumeric() || "/_-+".contains(c)));
        let squashed = squash(text);
        (pieces
            .filter(|piece| piece.contains('/'))
            .find_map(Self::named))
        .or_else(|| Self::from_mark(mark_in(text)?))
        .or_else(|| {
            Self::from_option(
                PHRASES
                    .iter()
                    .find(|(phrase, _)| squashed.contains(phrase))?
                    .1,
            )
            .ok()
        })
    }

    /// The zone in a setting above the table: a name, with its value beside or below it.
    ///
    /// An offset holds over a zone's name, because Open-Meteo states both and
    /// applies the offset to the whole file.
    pub(crate) fn in_settings(above: &[Vec<String>]) -> Option<Self> {
        let settings = || {
            above.iter().enumerate().flat_map(|(row, cells)| {
                cells.iter().enumerate().flat_map(move |(column, name)| {
                    let below = above.get(row + 1).and_then(|cells| cells.get(column));
                    [cells.get(column + 1), below]
                        .into_iter()
                        .flatten()
                        .map(move |value| (name, value))
                })
            })
        };
        let offset = settings()
            .filter(|(name, _)| squash(name) == "utcoffsetseconds")
            .find_map(|(_, value)| Self::fixed(value.parse().ok()?));
        offset.or_else(|| {
            let names_zone = |name: &str| matches!(Words::of(name), words if words.any(ZONE) && words.mentions_time());
            settings().filter(|(name, _)| names_zone(name)).find_map(|(_, value)| Self::in_text(value))
        })
    }

    /// The zone that the prose above the table gives to the column `name`.
    pub(crate) fn in_prose(above: &[Vec<String>], name: &str) -> Option<Self> {
        let is_local = Words::of(name).any(LOCAL);
        let sentences = || {
            above
                .iter()
                .flatten()
                .flat_map(|cell| cell.split([',', ';']))
        };
        let is_about_column = |sentence: &&str| {
            let words = Words::of(sentence);
            // "Exported 2024-01-31 12:00 UTC" says nothing of the table.
            let has_date = sentence
                .as_bytes()
                .windows(4)
                .any(|four| four.iter().all(u8::is_ascii_digit));
            // "Dates: 01/01/2024 through 01/31/2024 in UTC" does.
            let is_span = !words.any(SIDE_TIME)
                && sentence
                    .rsplit_once(" in ")
                    .is_some_and(|(_, zone)| Mark::parse(zone.trim()).is_some());
            words.mentions_time()
                && (!has_date || is_span)
                && (words.any(LOCAL) == is_local || words.any(ZONE))
        };
        if !is_local && sentences().any(|sentence| Words::of(sentence).any(UTC_PUBLISHERS)) {
            return Self::fixed(0);
        }
        let mut zones = sentences()
            .filter(is_about_column)
            .filter_map(Self::in_text);
        let first = zones.next()?;
        zones.all(|zone| zone == first).then_some(first)
    }

    pub(crate) fn is_fixed(&self) -> bool {
        self.rules.to_fixed_offset().is_ok()
    }

    /// The zone's winter time, as it is written in an option.
    pub(crate) fn winter_name(&self) -> String {
        let minutes = self.winter_offset() / 60;
        let sign = if minutes < 0 { '-' } else { '+' };
        format!("{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60)
    }

    /// The offset in January 2020.
    pub(crate) fn winter_offset(&self) -> i32 {
        self.rules
            .to_offset(jiff::Timestamp::constant(1_579_000_000, 0))
            .seconds()
    }

    /// The instants that a wall-clock time can stand for.
    pub(crate) fn instants(&self, wall: i64) -> Instants {
        let at = |offset: Offset| wall - i64::from(offset.seconds());
        match civil(wall).map(|time| self.rules.to_ambiguous_timestamp(time).offset()) {
            Some(AmbiguousOffset::Unambiguous { offset }) => Instants::One(at(offset)),
            Some(AmbiguousOffset::Fold { before, after }) => Instants::Two(at(before), at(after)),
            Some(AmbiguousOffset::Gap { .. }) | None => Instants::None,
        }
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.rules.iana_name(), self.rules.to_fixed_offset()) {
            (Some(name), _) => f.write_str(name),
            (None, Ok(offset)) => write!(f, "UTC{offset}"),
            (None, Err(_)) => f.write_str("local time"),
        }
    }
}

/// Seconds since 1970 in UTC: none in the skipped spring hour, two in the repeated autumn hour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instants {
    None,
    One(i64),
    Two(i64, i64),
}

/// An abbreviation that is a word of `text`, as in `HourUTC` or `MTU (CET/CEST)`.
fn mark_in(text: &str) -> Option<Mark> {
    let (words, lower) = (Words::of(text), text.to_ascii_lowercase());
    // "Wet" and "west" are ordinary words unless they are in capitals.
    let has = |name: &str| {
        words.has(&name.to_ascii_lowercase()) && (!name.starts_with('W') || text.contains(name))
    };
    if let Some(&(region, ..)) = Region::NAMES.iter().find(|(.., summer)| has(summer)) {
        return Some(Mark::Seasonal(region));
    }
    if let Some(name) = ["utc", "gmt"].into_iter().find(|name| has(name)) {
        let mut cursor = Cursor(&lower[lower.find(name)?..]);
        let mark = abbreviation(&mut cursor).unwrap_or(Mark::Offset(0));
        // "UTC+1/+2" does not say when which holds.
        let has_second_offset = cursor.0.contains('+') || cursor.0.contains(name);
        return (!has_second_offset).then_some(mark);
    }
    let &(region, ..) = Region::NAMES
        .iter()
        .find(|(_, standard, _)| has(standard))?;
    Some(Mark::Standard(region))
}
