//! The state that every stage of reading one file shares.

use crate::{Error, Note, NoteKind, ReadOptions, Remedy};

/// A file being read: its name, the caller's options and the notes so far.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub file: String,
    pub bytes: usize,
    pub options: ReadOptions,
    pub notes: Vec<Note>,
}

impl Reading {
    pub(crate) fn new(file: &str, bytes: usize, options: &ReadOptions) -> Self {
        Self {
            file: file.to_owned(),
            bytes,
            options: options.clone(),
            notes: Vec::new(),
        }
    }

    pub(crate) fn note(&mut self, kind: NoteKind, text: impl Into<String>) {
        self.notes.push(Note::new(kind, text));
    }

    /// Notes how many lines something happened to, if it happened at all.
    pub(crate) fn note_lines(&mut self, what: &str, tally: Tally) {
        match tally.count {
            0 => {}
            1 => self.note(NoteKind::Rows, format!("{what}: line {}", tally.first)),
            count => self.note(
                NoteKind::Rows,
                format!("{what}: {count} lines, from line {}", tally.first),
            ),
        }
    }

    pub(crate) fn malformed(&self, line: usize, problem: impl Into<String>) -> Error {
        Error::Malformed {
            file: self.file.clone(),
            line,
            problem: problem.into(),
        }
    }

    pub(crate) fn undecidable(
        &self,
        line: usize,
        problem: impl Into<String>,
        remedy: Remedy,
    ) -> Error {
        Error::Undecidable {
            file: self.file.clone(),
            line,
            problem: problem.into(),
            remedy,
        }
    }

    pub(crate) fn too_large(&self, line: Option<usize>, problem: String) -> Error {
        Error::TooLarge {
            file: self.file.clone(),
            line,
            problem,
        }
    }

    pub(crate) fn too_wide(&self, line: usize) -> Error {
        let limit = self.options.limits.columns;
        self.too_large(
            Some(line),
            format!("there are more columns than the limit of {limit}"),
        )
    }
}

/// A count of lines, and the topmost of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub count: usize,
    pub first: usize,
}

impl Tally {
    pub(crate) fn add(&mut self, line: usize) {
        self.first = if self.count == 0 {
            line
        } else {
            self.first.min(line)
        };
        self.count += 1;
    }
}
