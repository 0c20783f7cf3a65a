//! Collects a study's files and writes them together.

mod replace;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::{Report, ResultTable, notice};

/// The files of one run, held in memory until [`commit`](Self::commit).
///
/// A run that fails, before or during the commit, leaves earlier output as it
/// was. Files of other names in the folder are never touched.
///
/// Each `add_...` method fails on a name that is taken or is more than a file name.
#[derive(Debug)]
#[must_use = "nothing is written before `commit`"]
pub struct Output {
    folder: PathBuf,
    files: BTreeMap<String, Vec<u8>>,
    svg_files: bool,
}

impl Output {
    /// Output to `folder`, which the commit creates if need be.
    ///
    /// # Errors
    ///
    /// The folder cannot be written, which is better learnt before the work than after.
    pub fn new(folder: impl Into<PathBuf>) -> Result<Self> {
        let folder = folder.into();
        replace::check_writable(&folder).with_context(|| cannot_write(&folder))?;
        Ok(Self {
            folder,
            files: BTreeMap::new(),
            svg_files: false,
        })
    }

    /// Whether [`add_report`](Self::add_report) also adds each figure as an SVG file.
    pub fn with_svg_files(mut self, svg_files: bool) -> Self {
        self.svg_files = svg_files;
        self
    }

    /// Adds a file of any content.
    pub fn add_bytes(&mut self, name: &str, bytes: impl Into<Vec<u8>>) -> Result<()> {
        let is_plain = Path::new(name).file_name().is_some_and(|file| file == name);
        ensure!(is_plain, "{name:?} is not a plain file name");
        ensure!(
            !self.files.contains_key(name),
            "two output files are called {name:?}"
        );
        self.files.insert(name.to_owned(), bytes.into());
        Ok(())
    }

    /// Adds time series as tidy CSV.
    pub fn add_series(&mut self, name: &str, table: &vre_io::Table) -> Result<()> {
        let mut csv = Vec::new();
        table
            .write_csv(&mut csv)
            .with_context(|| cannot_make(name))?;
        self.add_bytes(name, csv)
    }

    /// Adds results as CSV. Also fails on an infinity or a row of the wrong width.
    pub fn add_table(&mut self, name: &str, table: &ResultTable) -> Result<()> {
        self.add_bytes(name, table.to_csv().with_context(|| cannot_make(name))?)
    }

    /// Adds `report.html`. Also fails on a table or chart whose lengths do not match.
    pub fn add_report(&mut self, report: &Report) -> Result<()> {
        let name = "report.html";
        self.add_bytes(name, report.to_html().with_context(|| cannot_make(name))?)?;
        if self.svg_files {
            for (name, chart) in report.figures() {
                self.add_bytes(&format!("{name}.svg"), chart.to_svg()?)?;
            }
        }
        Ok(())
    }

    /// Writes all the files, and names them on standard error.
    ///
    /// # Errors
    ///
    /// A file cannot be written or put in place. Then none is.
    pub fn commit(self) -> Result<()> {
        replace::all(&self.folder, &self.files).with_context(|| cannot_write(&self.folder))?;
        let names: Vec<String> = self.files.into_keys().collect();
        let (names, folder) = (names.join(", "), self.folder.display());
        notice(format_args!("wrote {names} to {folder}"));
        Ok(())
    }
}

fn cannot_make(name: &str) -> String {
    format!("cannot make {name}")
}

fn cannot_write(folder: &Path) -> String {
    format!("cannot write to {}", folder.display())
}
