//! The words of headers, in English, the Nordic languages, German and Dutch.

use std::collections::HashSet;
use std::sync::LazyLock;

/// A list of lower-case words with spaces between.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vocabulary(pub &'static str);

impl Vocabulary {
    pub(crate) fn has(self, word: &str) -> bool {
        self.0.split_ascii_whitespace().any(|known| known == word)
    }
}

const TIME: Vocabulary = Vocabulary(
    "time times date stamp period interval mtu isp epoch unix dt ts valid observed yyyymmdd \
     aika päivämäärä pvm leima klo kello tid tids datum dato tidpunkt tidspunkt periode \
     zeit uhrzeit tijd tími dagsetning",
);
pub(crate) const YEAR: Vocabulary = Vocabulary("year yyyy yr vuosi år aar ár jahr jaar");
pub(crate) const MONTH: Vocabulary =
    Vocabulary("month mon mo mm m kuukausi kk månad måned mánuður monat maand");
pub(crate) const DAY: Vocabulary = Vocabulary("day dy dd d päivä pv dag dagur tag");
pub(crate) const DAY_OF_YEAR: Vocabulary = Vocabulary("doy yday");
pub(crate) const HOUR: Vocabulary =
    Vocabulary("hour hours hr hh h time tunti klo timme tim timer klst stunde uur");
pub(crate) const MINUTE: Vocabulary =
    Vocabulary("minute minutes min mi mm minuutti minut minutt minuut");
pub(crate) const START: Vocabulary = Vocabulary(
    "start starting begin beginning from alku alkaen aloitus från fra von anfang beginn van",
);
pub(crate) const END: Vocabulary = Vocabulary(
    "end ending to until stop loppu päättyen lopetus slut slutt till til bis ende eind tot",
);
/// Words that may stand beside a time word in the name of a time column.
const TIME_QUALIFIER: Vocabulary = Vocabulary(
    "utc gmt z cet cest eet eest wet west dk local lokal paikallinen delivery of and iso id s ms mess",
);
pub(crate) const LOCAL: Vocabulary = Vocabulary("local lst lokal lokaal paikallinen ortszeit");
pub(crate) const ZONE: Vocabulary = Vocabulary("zone tz offset vyöhyke zon sone");
/// Words for times that are about a row, and not the time of its values.
pub(crate) const SIDE_TIME: Vocabulary = Vocabulary(
    "issue issued created updated update modified published publication version run init \
     exported prediction publicerings publiserings julkaisu",
);
/// Words for what tells one series from another.
const KEY: Vocabulary = Vocabulary(
    "area zone region country site station stn location plant farm unit type source series \
     variable parameter dataset category technology fuel fmisid lead member municipality mba stations \
     mittauspisteen målepunkt alue asema tyyppi område omr stasjon typ land gebiet",
);
const KEY_QUALIFIER: Vocabulary = Vocabulary(
    "id nr no number code name h price bidding market forecast production observation \
     hinta havainto el pris tunnus tuotteen",
);
/// A price area is a key, but an area price is a value.
const MEASURE: Vocabulary = Vocabulary("price forecast production observation hinta pris");
/// Words for remarks on a value, which never tell series apart.
pub(crate) const REMARK: Vocabulary = Vocabulary(
    "quality flag status comment comments remark remarks note notes resolution \
     laatu kvalitet kommentar qualität",
);
pub(crate) const TOTAL: Vocabulary = Vocabulary(
    "total totals sum average mean min max minimum maximum count yhteensä summa keskiarvo \
     totalt medel gennemsnit gjennomsnitt summe gesamt totaal",
);
pub(crate) const VALUE: Vocabulary = Vocabulary("value arvo värde værdi verdi wert waarde");

/// The words that a compound such as `starttime` or `Alkuaika` is split into.
static PARTS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    [
        TIME,
        HOUR,
        START,
        END,
        TIME_QUALIFIER,
        ZONE,
        SIDE_TIME,
        KEY,
        KEY_QUALIFIER,
    ]
    .iter()
    .flat_map(|vocabulary| vocabulary.0.split_ascii_whitespace())
    .filter(|word| word.len() > 1)
    .collect()
});

/// A name in lower case, with its words joined by underscores.
///
/// `Wind Measured (MW)` and `windMeasuredMW` both give `wind_measured_mw`.
pub fn tidy_name(name: &str) -> String {
    split(name).join("_")
}

/// What is left of a name without its case, spaces and punctuation.
pub(crate) fn squash(name: &str) -> String {
    name.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Splits at punctuation and at the humps of `camelCase`, but not in `kWh`.
pub(crate) fn split(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for run in name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|run| !run.is_empty())
    {
        let (mut start, mut after_lower) = (0, false);
        for (at, c) in run.char_indices() {
            if c.is_uppercase() && after_lower && at - start > 1 {
                words.push(run[start..at].to_lowercase());
                start = at;
            }
            after_lower = c.is_lowercase();
        }
        words.push(run[start..].to_lowercase());
    }
    words
}

/// The words of one name, with compounds of known words taken apart.
#[derive(Clone, Debug, Default)]
pub(crate) struct Words {
    words: Vec<String>,
    /// Whether there are digits that are no offset from UTC, as in `zone1`.
    is_numbered: bool,
}

impl Words {
    pub(crate) fn of(name: &str) -> Self {
        // Longer text is prose; its start says enough.
        let name = &name[..name.floor_char_boundary(200)];
        let mut words = Vec::new();
        for word in split(name)
            .iter()
            .flat_map(|word| word.split(|c: char| c.is_ascii_digit()))
            .filter(|word| !word.is_empty())
        {
            match compound_parts(word, 3) {
                Some(parts) => words.extend(parts.into_iter().rev().map(str::to_owned)),
                None => words.push(word.to_owned()),
            }
        }
        let words = Self {
            words,
            is_numbered: false,
        };
        Self {
            is_numbered: name.contains(|c: char| c.is_ascii_digit())
                && !words.has("utc")
                && !words.has("gmt"),
            ..words
        }
    }

    pub(crate) fn has(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    pub(crate) fn any(&self, vocabulary: Vocabulary) -> bool {
        self.words.iter().any(|word| vocabulary.has(word))
    }

    fn all(&self, vocabularies: &[Vocabulary]) -> bool {
        !self.is_numbered
            && self
                .words
                .iter()
                .all(|word| vocabularies.iter().any(|known| known.has(word)))
    }

    /// Whether the name is a word of `part` and says no more than its zone or edge.
    pub(crate) fn is(&self, part: Vocabulary) -> bool {
        self.any(part) && self.all(&[part, TIME_QUALIFIER, START, END])
    }

    pub(crate) fn mentions_time(&self) -> bool {
        let is_long = |word: &&String| word.len() > 1;
        self.words.iter().filter(is_long).any(|word| {
            [TIME, YEAR, HOUR, START, END]
                .iter()
                .any(|known| known.has(word))
        })
    }

    /// Whether the name says "time" and nothing else.
    pub(crate) fn is_time(&self) -> bool {
        self.mentions_time() && self.all(&[TIME, YEAR, HOUR, START, END, TIME_QUALIFIER])
    }

    pub(crate) fn mentions_key(&self) -> bool {
        self.any(KEY) && !self.any(REMARK) && !self.any(TIME)
    }

    /// Whether the name says "area", "station number" or the like, and nothing else.
    pub(crate) fn is_key(&self) -> bool {
        self.any(KEY)
            && self.all(&[KEY, KEY_QUALIFIER])
            && !self.words.last().is_some_and(|last| MEASURE.has(last))
    }
}

/// The known words that make up `word`, last first, if at most `most` do.
fn compound_parts(word: &str, most: usize) -> Option<Vec<&str>> {
    if PARTS.contains(word) {
        return Some(vec![word]);
    }
    let cuts = (2..word.len().min(16)).filter(|&cut| most > 1 && word.is_char_boundary(cut));
    cuts.filter(|&cut| PARTS.contains(&word[..cut]))
        .find_map(|cut| {
            let mut parts = compound_parts(&word[cut..], most - 1)?;
            parts.push(&word[..cut]);
            Some(parts)
        })
}
