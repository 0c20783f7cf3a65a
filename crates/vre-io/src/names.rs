//! Column names, and finding one however it is spelled.

use std::collections::HashMap;

use crate::text::words::squash;
use crate::{Error, Result};

/// Distinct names in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    names: Vec<String>,
    exact: HashMap<String, usize>,
    /// `None` where several names differ only in case or punctuation.
    loose: HashMap<String, Option<usize>>,
}

impl Names {
    pub(crate) fn as_slice(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn find_exact(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied()
    }

    /// The position of `name`, or of the only name with the same letters and digits.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.find_exact(name)
            .or_else(|| *self.loose.get(&squash(name))?)
    }

    pub(crate) fn require(&self, name: &str, file: &str) -> Result<usize> {
        self.find(name).ok_or_else(|| Error::NoSuchColumn {
            file: file.to_owned(),
            name: name.to_owned(),
            available: self.names.clone(),
        })
    }

    /// Adds a name. One that is taken gets the column's number after it.
    pub(crate) fn push(&mut self, mut name: String) {
        let position = self.names.len();
        while self.exact.contains_key(&name) {
            name = format!("{name} ({})", position + 1);
        }
        self.loose
            .entry(squash(&name))
            .and_modify(|only| *only = None)
            .or_insert(Some(position));
        self.exact.insert(name.clone(), position);
        self.names.push(name);
    }

    /// The names of a file's columns. One that is empty is called by its number.
    pub(crate) fn of_header(header: &[String]) -> Self {
        let mut names = Self::default();
        for (index, name) in header.iter().enumerate() {
            names.push(if name.is_empty() {
                format!("column {}", index + 1)
            } else {
                name.clone()
            });
        }
        names
    }
}
