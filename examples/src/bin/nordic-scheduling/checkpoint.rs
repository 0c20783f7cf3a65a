//! Saves the runs, and resumes them.

use std::io::{BufWriter, ErrorKind, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;
use vre_core::{Seed, check};

use crate::case::Case;
use crate::trial::Trial;

const FORMAT_VERSION: u32 = 1;
const TIME_BETWEEN_SAVES: Duration = Duration::from_secs(60);

/// The weather is not stored, for the seed and the case give it again.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Stored<Trials> {
    format_version: u32,
    seed: u64,
    case: Case,
    trials: Trials,
}

pub(crate) struct Checkpoint<'a> {
    path: &'a Path,
    case: &'a Case,
    seed: Seed,
    last_save: Option<Instant>,
}

impl<'a> Checkpoint<'a> {
    pub(crate) const fn new(path: &'a Path, case: &'a Case, seed: Seed) -> Self {
        Self {
            path,
            case,
            seed,
            last_save: None,
        }
    }

    /// Replaces fresh trials with the saved ones, if the file exists.
    pub(crate) fn resume(&self, trials: &mut Vec<Trial>, days: usize) -> Result<()> {
        let context = || format!("cannot resume from {}", self.path.display());
        match std::fs::read(self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            bytes => {
                *trials = self
                    .load(&bytes.with_context(context)?, trials, days)
                    .with_context(context)?
            }
        }
        Ok(())
    }

    fn load(&self, bytes: &[u8], fresh: &[Trial], days: usize) -> Result<Vec<Trial>> {
        let stored: Stored<Vec<Trial>> = serde_json::from_slice(bytes)?;
        check::format_version("checkpoint", stored.format_version, FORMAT_VERSION)?;
        ensure!(
            stored.seed == self.seed.get(),
            "it was made with --seed {}",
            stored.seed
        );
        ensure!(
            stored.case == *self.case,
            "it was made with another case file"
        );
        let names = |trials: &[Trial]| {
            trials
                .iter()
                .map(Trial::name)
                .collect::<Vec<_>>()
                .join(", ")
        };
        let saved_names = names(&stored.trials);
        ensure!(
            saved_names == names(fresh),
            "it holds other runs: {saved_names}"
        );
        let days_done = stored.trials[0].valued_costs_eur.len();
        ensure!(
            days_done <= days,
            "it holds {days_done} days, which is more than --days"
        );
        for (saved, fresh) in stored.trials.iter().zip(fresh) {
            let (then, now) = (saved.run.scheduler(), fresh.run.scheduler());
            let axis = saved.run.schedule().axis;
            ensure!(
                then.system() == now.system(),
                "it was made with other --countries"
            );
            ensure!(
                then.params() == now.params(),
                "it was made with another solver or --far-step-hours"
            );
            ensure!(
                axis.start() == fresh.run.time(),
                "it starts at {}, not at --from",
                axis.start()
            );
            ensure!(
                saved.valued_costs_eur.len() == days_done && axis.len() == 24 * days_done,
                "its runs are not all {days_done} days long"
            );
        }
        Ok(stored.trials)
    }

    /// The first call always saves, so that a bad path is found early.
    pub(crate) fn save_if_due(&mut self, trials: &[Trial]) -> Result<()> {
        if self
            .last_save
            .is_none_or(|last| last.elapsed() >= TIME_BETWEEN_SAVES)
        {
            self.save(trials)?;
        }
        Ok(())
    }

    pub(crate) fn save(&mut self, trials: &[Trial]) -> Result<()> {
        self.write(trials)
            .with_context(|| format!("cannot save to {}", self.path.display()))?;
        self.last_save = Some(Instant::now());
        Ok(())
    }

    /// Writes beside the file and then renames, so that an interruption leaves the last save whole.
    fn write(&self, trials: &[Trial]) -> Result<()> {
        let stored = Stored {
            format_version: FORMAT_VERSION,
            seed: self.seed.get(),
            case: self.case.clone(),
            trials,
        };
        let path = std::path::absolute(self.path)?;
        let folder = path.parent().context("it is not a file")?;
        std::fs::create_dir_all(folder)?;
        let file = NamedTempFile::new_in(folder)?;
        let mut writer = BufWriter::new(file.as_file());
        serde_json::to_writer(&mut writer, &stored)?;
        writer.flush()?;
        drop(writer);
        file.as_file().sync_all()?;
        file.persist(&path)?;
        Ok(())
    }
}
