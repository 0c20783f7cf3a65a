//! Standard output, standard error and the exit code.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};

use crate::read::explain;
use crate::text::printable;

/// Runs a study. An error goes to standard error with its causes, and the exit code is 1.
pub fn run(study: impl FnOnce() -> Result<()>) -> ExitCode {
    match study() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tell(&format!("error: {}", describe(&error)));
            ExitCode::FAILURE
        }
    }
}

/// Writes `text` and a line end to standard output.
///
/// Use it in place of `println!`, which panics when the reader has gone
/// (`| head`). Here the text is dropped and the study goes on to write its files.
///
/// # Errors
///
/// Any other failure to write, such as a full disk.
pub fn print(text: impl Display) -> Result<()> {
    let mut stdout = io::stdout().lock();
    unless_closed(writeln!(stdout, "{text}").and_then(|()| stdout.flush()))
}

/// Writes time series to standard output as tidy CSV, until the reader goes.
///
/// # Errors
///
/// As for [`print()`].
pub fn print_series(table: &vre_io::Table) -> Result<()> {
    match table.write_csv(io::stdout().lock()) {
        Err(vre_io::Error::Write(error)) => unless_closed(Err(error)),
        result => Ok(result?),
    }
}

fn unless_closed(written: io::Result<()>) -> Result<()> {
    match written {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Tells the user, on standard error, of something assumed, inferred or left out.
pub fn notice(text: impl Display) {
    tell(&format!("note: {text}"));
}

/// Writes lines to standard error.
pub(crate) fn tell(text: &str) {
    let mut stderr = io::stderr().lock();
    for line in text.lines() {
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(stderr, "{}", printable(line));
    }
}

/// The error and its causes, without those that an outer message already quotes.
fn describe(error: &anyhow::Error) -> String {
    let mut messages: Vec<String> = Vec::new();
    for cause in error.chain() {
        let message = cause
            .downcast_ref()
            .map_or_else(|| cause.to_string(), explain);
        if !messages
            .last()
            .is_some_and(|outer| outer.contains(&message))
        {
            messages.push(message);
        }
    }
    messages.join(": ")
}

#[cfg(test)]
mod tests {
    use anyhow::{anyhow, bail};

    use super::*;

    #[test]
    fn each_cause_is_given_once() {
        let error = anyhow!("no such file")
            .context("a.csv: no such file")
            .context("cannot read the history");
        assert_eq!(
            describe(&error),
            "cannot read the history: a.csv: no such file"
        );
    }

    #[test]
    fn the_exit_code_follows_the_result() {
        assert_eq!(run(|| Ok(())), ExitCode::SUCCESS);
        assert_eq!(run(|| bail!("expected by a test")), ExitCode::FAILURE);
    }
}
