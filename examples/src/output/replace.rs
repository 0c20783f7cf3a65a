//! Replaces several files of a folder: all of them, or none.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

/// Tries to write in `folder`, or in its nearest ancestor that exists, and leaves no trace.
pub(super) fn check_writable(folder: &Path) -> Result<()> {
    let exists = |path: &&Path| path.symlink_metadata().is_ok();
    let nearest = folder.ancestors().find(exists).unwrap_or(Path::new("."));
    ensure!(nearest.is_dir(), "{} is not a folder", nearest.display());
    Ok(tempfile::tempfile_in(nearest)?.write_all(b"?")?)
}

/// Writes the files to a hidden folder inside `folder`, then renames them into place.
pub(super) fn all(folder: &Path, files: &BTreeMap<String, Vec<u8>>) -> Result<()> {
    fs::create_dir_all(folder)?;
    let staging = Staging::new(folder)?;
    for (name, bytes) in files {
        staging.write(name, bytes).with_context(|| name.clone())?;
    }
    staging.move_into_place(files.keys().map(String::as_str))
}

/// Holds the new files, and the earlier ones until all the new are in place.
pub(super) struct Staging<'a> {
    folder: &'a Path,
    hidden: TempDir,
}

impl<'a> Staging<'a> {
    pub(super) fn new(folder: &'a Path) -> io::Result<Self> {
        let hidden = TempDir::with_prefix_in(".writing-", folder)?;
        Ok(Self { folder, hidden })
    }

    pub(super) fn write(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
        let mut file = File::create(self.path("new", name))?;
        file.write_all(bytes)?;
        // Some file systems admit to a full disk only here.
        file.sync_all()
    }

    pub(super) fn move_into_place<'n>(self, names: impl Iterator<Item = &'n str>) -> Result<()> {
        let mut renames = Vec::new();
        for name in names {
            if let Err(error) = self.swap(name, &mut renames) {
                return Err(self.undo(&renames, error.context(name.to_owned())));
            }
        }
        Ok(())
    }

    fn path(&self, age: &str, name: &str) -> PathBuf {
        self.hidden.path().join(format!("{age}-{name}"))
    }

    /// Moves the earlier file aside and the new one in, recording each rename.
    fn swap(&self, name: &str, renames: &mut Vec<(PathBuf, PathBuf)>) -> Result<()> {
        let mut rename =
            |from: PathBuf, to: PathBuf| fs::rename(&from, &to).map(|()| renames.push((from, to)));
        let target = self.folder.join(name);
        ensure!(!target.is_dir(), "a folder of that name is in the way");
        match rename(target.clone(), self.path("earlier", name)) {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            result => result?,
        }
        Ok(rename(self.path("new", name), target)?)
    }

    /// Reverses the renames. If that fails too, the earlier files are kept where they are.
    fn undo(self, renames: &[(PathBuf, PathBuf)], error: anyhow::Error) -> anyhow::Error {
        let mut backwards = renames.iter().rev();
        if backwards.all(|(from, to)| fs::rename(to, from).is_ok()) {
            return error;
        }
        let kept = self.hidden.keep();
        error.context(format!("some earlier files are now in {}", kept.display()))
    }
}
