//! Wind farms: their power, and the winds that were forecast for them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use case_studies::{ReadFlags, notice};
use vre_core::{Series, TimeAxis, Timestamp};
use vre_io::{ReadOptions, Stamps, Table};

/// One farm. All series of all farms share one axis.
pub(crate) struct Farm {
    pub zone: u32,
    pub power_pu: Series,
    pub at_10_m: Wind,
    pub at_100_m: Wind,
}

/// A forecast wind, towards the east (u) and the north (v).
#[derive(PartialEq)]
pub(crate) struct Wind {
    pub u_ms: Series,
    pub v_ms: Series,
}

impl Wind {
    pub(crate) fn speed_ms(&self) -> Result<Series> {
        Ok(self.u_ms.zip_with(&self.v_ms, f64::hypot)?)
    }

    pub(crate) fn direction_rad(&self) -> Result<Series> {
        Ok(self.u_ms.zip_with(&self.v_ms, f64::atan2)?)
    }

    fn until(&self, end: Timestamp) -> Self {
        let cut = |series: &Series| series.window(series.axis().start(), end);
        Self {
            u_ms: cut(&self.u_ms),
            v_ms: cut(&self.v_ms),
        }
    }
}

impl Farm {
    /// What a forecaster of `month` is given: power before it, and winds to its end.
    pub(crate) fn known_for(&self, month: TimeAxis) -> Result<Self> {
        let power_pu = self
            .power_pu
            .window(self.power_pu.axis().start(), month.end());
        let hide = |(time, pu)| if time < month.start() { pu } else { f64::NAN };
        Ok(Self {
            zone: self.zone,
            power_pu: Series::new(power_pu.axis(), power_pu.iter().map(hide).collect())?,
            at_10_m: self.at_10_m.until(month.end()),
            at_100_m: self.at_100_m.until(month.end()),
        })
    }

    fn new(zone: u32, table: &Table, axis: TimeAxis) -> Result<Self> {
        let column = |name: &str| anyhow::Ok(table.require(name)?.mean_on(axis)?);
        let wind = |u, v| {
            anyhow::Ok(Wind {
                u_ms: column(u)?,
                v_ms: column(v)?,
            })
        };
        let power_pu = column("power_pu")?;
        if let Some((time, pu)) = power_pu
            .iter()
            .find(|&(_, pu)| (pu - 0.5).abs() > 0.5 + ROUNDING)
        {
            bail!("power_pu is {pu} in the period from {time}, but it must be from 0 to 1");
        }
        Ok(Self {
            zone,
            power_pu: power_pu.map(|pu| pu.clamp(0.0, 1.0))?,
            at_10_m: wind("u10_ms", "v10_ms")?,
            at_100_m: wind("u100_ms", "v100_ms")?,
        })
    }
}

/// How far outside 0 to 1 a power may lie and count as on the bound.
const ROUNDING: f64 = 1e-3;

/// Reads every `zone<number>.csv` of a folder, onto an axis that covers them all.
pub(crate) fn read(folder: &Path, reading: &ReadFlags) -> Result<Vec<Farm>> {
    let files = zone_files(folder).with_context(|| folder.display().to_string())?;
    let options = ReadOptions::new().with_stamps(Stamps::PeriodEnd);
    let tables = files
        .iter()
        .map(|(_, path)| reading.read_with(path, options.clone()));
    let tables = tables.collect::<Result<Vec<_>>>()?;

    let mut axis = tables[0].axis();
    for other in tables.iter().map(Table::axis) {
        axis = TimeAxis::between(
            axis.start().min(other.start()),
            axis.end().max(other.end()),
            axis.step(),
        )?;
    }
    let mut farms = Vec::new();
    for ((zone, path), table) in files.iter().zip(&tables) {
        if table.axis() != axis {
            notice(format!(
                "{} has {}, and is put on {axis}",
                path.display(),
                table.axis()
            ));
        }
        farms.push(Farm::new(*zone, table, axis).with_context(|| path.display().to_string())?);
    }
    Ok(farms)
}

fn zone_files(folder: &Path) -> Result<Vec<(u32, PathBuf)>> {
    let mut files = Vec::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        files.extend(zone_of(&path).map(|zone| (zone, path)));
    }
    files.sort();
    ensure!(
        !files.is_empty(),
        "the folder has no files named like zone01.csv"
    );
    if let Some(pair) = files.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        bail!(
            "{} and {} are the same zone",
            pair[0].1.display(),
            pair[1].1.display()
        );
    }
    Ok(files)
}

fn zone_of(path: &Path) -> Option<u32> {
    let name = path.file_name()?.to_str()?.to_lowercase();
    name.strip_prefix("zone")?
        .strip_suffix(".csv")?
        .parse()
        .ok()
}
