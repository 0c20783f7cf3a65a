//! The crate's error.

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
    Read {
        /// The file's name.
        file: String,
        /// What the operating system said.
        cause: std::io::Error,
    },
    /// The output could not be written.
    #[error("cannot write CSV: {0}")]
    Write(std::io::Error),
    /// The file holds something that cannot be read.
    #[error("{file}, line {line}: {problem}")]
    Malformed {
        /// The file's name.
        file: String,
        /// The line, from 1.
        line: usize,
        /// What is wrong, in words.
        problem: String,
    },
    /// No column has this name.
    #[error("{file} has no column {name:?}; it has {available:?}")]
    NoSuchColumn {
        /// The file's name.
        file: String,
        /// The name asked for.
        name: String,
        /// The names there are.
        available: Vec<String>,
    },
    /// A column cannot have this name.
    #[error("the column name {name:?} is taken")]
    NameTaken {
        /// The name.
        name: String,
    },
}
