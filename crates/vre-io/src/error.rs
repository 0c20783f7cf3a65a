//! The crate's error.

use std::fmt;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument was refused.
    #[error(transparent)]
    Input(#[from] vre_core::Error),
    /// The file could not be opened or read.
    #[error("cannot read {file}: {cause}")]
    #[non_exhaustive]
    Read {
        /// The file's name.
        file: String,
        /// What the operating system said.
        cause: std::io::Error,
    },
    /// The output could not be written.
    #[error("cannot write CSV: {0}")]
    Write(std::io::Error),
    /// The file holds something that no option makes readable.
    #[error("{file}, line {line}: {problem}")]
    #[non_exhaustive]
    Malformed {
        /// The file's name.
        file: String,
        /// The line, from 1.
        line: usize,
        /// What is wrong, in words.
        problem: String,
    },
    /// The file can be read in more than one way, and an option settles which.
    #[error("{file}, line {line}: {problem}; settle it with {remedy}")]
    #[non_exhaustive]
    Undecidable {
        /// The file's name.
        file: String,
        /// The line, from 1.
        line: usize,
        /// What is open, in words.
        problem: String,
        /// The option that settles it.
        remedy: Remedy,
    },
    /// The input is past one of the [`Limits`](crate::Limits).
    #[error("{file}{}: {problem}", OnLine(*line))]
    #[non_exhaustive]
    TooLarge {
        /// The file's name.
        file: String,
        /// The line, from 1, if one is to blame.
        line: Option<usize>,
        /// The size and the limit, in words.
        problem: String,
    },
    /// The name given as a time zone is not one.
    #[error("{name:?} is not a time zone; write it like Europe/Helsinki, UTC or +02:00")]
    #[non_exhaustive]
    UnknownTimeZone {
        /// The name given.
        name: String,
    },
    /// No column has this name.
    #[error("{file} has no column {name:?}; it has {}", Listed(available))]
    #[non_exhaustive]
    NoSuchColumn {
        /// The file's name.
        file: String,
        /// The name asked for.
        name: String,
        /// The names there are.
        available: Vec<String>,
    },
    /// One series is needed, and the file holds none or several.
    #[error("{file} must hold one series, but has values in {}", Listed(found))]
    #[non_exhaustive]
    NotOneSeries {
        /// The file's name.
        file: String,
        /// The columns that hold values.
        found: Vec<String>,
    },
    /// A column cannot have this name.
    #[error("the column name {name:?} is taken")]
    #[non_exhaustive]
    NameTaken {
        /// The name.
        name: String,
    },
    /// A table does not fit with the others, or with the step asked for.
    #[error("{file}: {problem}")]
    #[non_exhaustive]
    Mismatch {
        /// The file that the table came from.
        file: String,
        /// What does not fit, in words.
        problem: String,
    },
}

impl Error {
    /// The option that settles the matter, if one does.
    pub const fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::Undecidable { remedy, .. } => Some(*remedy),
            Self::TooLarge { .. } => Some(Remedy::Limits),
            _ => None,
        }
    }

    /// The line at fault, from 1, if there is one.
    pub const fn line(&self) -> Option<usize> {
        match self {
            Self::Malformed { line, .. } | Self::Undecidable { line, .. } => Some(*line),
            Self::TooLarge { line, .. } => *line,
            _ => None,
        }
    }

    /// The message without the name of the Rust method that settles it, so
    /// that a program can name its own flag for [`Self::remedy`].
    pub fn without_remedy(&self) -> String {
        match self {
            Self::Undecidable {
                file,
                line,
                problem,
                ..
            } => format!("{file}, line {line}: {problem}"),
            other => other.to_string(),
        }
    }
}

/// The setting of [`ReadOptions`](crate::ReadOptions) that settles an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Remedy {
    /// [`with_time_zone`](crate::ReadOptions::with_time_zone)
    TimeZone,
    /// [`with_date_order`](crate::ReadOptions::with_date_order)
    DateOrder,
    /// [`with_stamps`](crate::ReadOptions::with_stamps)
    Stamps,
    /// [`with_step`](crate::ReadOptions::with_step)
    Step,
    /// [`with_repeated_hour`](crate::ReadOptions::with_repeated_hour)
    RepeatedHour,
    /// [`with_duplicates`](crate::ReadOptions::with_duplicates)
    Duplicates,
    /// [`with_decimal_mark`](crate::ReadOptions::with_decimal_mark)
    DecimalMark,
    /// [`with_missing_marks`](crate::ReadOptions::with_missing_marks)
    MissingMarks,
    /// [`with_key_columns`](crate::ReadOptions::with_key_columns)
    KeyColumns,
    /// [`with_limits`](crate::ReadOptions::with_limits)
    Limits,
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let setting = match self {
            Self::TimeZone => "time_zone",
            Self::DateOrder => "date_order",
            Self::Stamps => "stamps",
            Self::Step => "step",
            Self::RepeatedHour => "repeated_hour",
            Self::Duplicates => "duplicates",
            Self::DecimalMark => "decimal_mark",
            Self::MissingMarks => "missing_marks",
            Self::KeyColumns => "key_columns",
            Self::Limits => "limits",
        };
        write!(f, "`ReadOptions::with_{setting}`")
    }
}

struct OnLine(Option<usize>);

impl fmt::Display for OnLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map_or(Ok(()), |line| write!(f, ", line {line}"))
    }
}

/// A user's text in a message: quoted, with control characters escaped, and cut short.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(80) {
            Some((cut, _)) => write!(f, "{:?}...", &self.0[..cut]),
            None => write!(f, "{:?}", self.0),
        }
    }
}

/// The first few of a list of names.
pub(crate) struct Listed<'a, T>(pub &'a [T]);

impl<T: AsRef<str>> fmt::Display for Listed<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 20;
        let shown: Vec<_> = self
            .0
            .iter()
            .take(SHOWN)
            .map(|name| Quoted(name.as_ref()).to_string())
            .collect();
        match self.0.len() {
            0 => f.write_str("none"),
            1..=SHOWN => f.write_str(&shown.join(", ")),
            count => write!(f, "{} and {} more", shown.join(", "), count - SHOWN),
        }
    }
}
