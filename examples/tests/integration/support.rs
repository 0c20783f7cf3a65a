//! Running a study as its user does.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;
use vre_io::{ReadOptions, Records, Table, read_records, read_table};

/// A folder for a study's input files, with its output in `out`.
pub(crate) struct Workspace {
    binary: &'static str,
    folder: TempDir,
}

impl Workspace {
    /// `binary` is `env!("CARGO_BIN_EXE_<name>")`.
    pub(crate) fn new(binary: &'static str) -> Self {
        Self {
            binary,
            folder: TempDir::new().unwrap(),
        }
    }

    /// A path in the folder, which is also the study's working directory.
    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub(crate) fn write_series(&self, name: &str, table: &Table) {
        let mut csv = Vec::new();
        table.write_csv(&mut csv).unwrap();
        self.write(name, csv);
    }

    /// Runs the study, which must succeed. Returns standard output and standard error, joined.
    #[track_caller]
    pub(crate) fn run(&self, flags: &[impl AsRef<OsStr>]) -> String {
        let (succeeded, text) = self.attempt(flags);
        assert!(succeeded, "{text}");
        text
    }

    /// Runs the study, which must fail without a panic and name `cause`.
    #[track_caller]
    pub(crate) fn refuses(&self, flags: &[impl AsRef<OsStr>], cause: &str) {
        let (succeeded, text) = self.attempt(flags);
        assert!(
            !succeeded && text.contains(cause) && !text.contains("panicked"),
            "expected {cause:?} in: {text}"
        );
    }

    fn attempt(&self, flags: &[impl AsRef<OsStr>]) -> (bool, String) {
        let mut command = Command::new(self.binary);
        let output = command
            .current_dir(self.folder.path())
            .args(["--out", "out"])
            .args(flags)
            .output()
            .unwrap();
        (
            output.status.success(),
            String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        )
    }

    /// An output file as text.
    pub(crate) fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path("out").join(name)).unwrap()
    }

    /// An output file of time series.
    pub(crate) fn series(&self, name: &str) -> Table {
        read_table(self.path("out").join(name), &ReadOptions::new()).unwrap()
    }

    /// An output file of rows.
    pub(crate) fn records(&self, name: &str) -> Records {
        read_records(self.path("out").join(name)).unwrap()
    }
}

/// The path of a file under `VRE_DATA_DIR`.
pub(crate) fn real_data(name: &str) -> String {
    let folder =
        std::env::var("VRE_DATA_DIR").expect("VRE_DATA_DIR must name the folder of real data");
    let path = Path::new(&folder).join(name).canonicalize();
    path.unwrap_or_else(|error| panic!("{name} in {folder}: {error}"))
        .display()
        .to_string()
}
