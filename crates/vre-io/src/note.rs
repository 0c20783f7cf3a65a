//! What the reader inferred.

use std::fmt;

/// The subject of a [`Note`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoteKind {
    /// Encoding, separator, header, decimal mark.
    Format,
    /// Time columns, zone, date order, step.
    Time,
    /// Columns that were left out, renamed, converted or used as keys.
    Columns,
    /// Lines that were passed over, merged, spread or moved, and gaps.
    Rows,
}

/// Something that the reader inferred or did. Its wording is for people, and may change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    kind: NoteKind,
    text: String,
}

impl Note {
    pub(crate) fn new(kind: NoteKind, text: impl Into<String>) -> Self {
        Self {
            kind,
            text: text.into(),
        }
    }

    /// What the note is about.
    pub const fn kind(&self) -> NoteKind {
        self.kind
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
