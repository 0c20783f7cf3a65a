use anyhow::Result;
use rand::RngExt;
use vre_core::{Seed, Step, TimeAxis};
use vre_io::{ReadOptions, Table, read_table_bytes};

use crate::{HOURS, Workload};

/// Reads a tidy CSV file of 7 MB from memory: two years of quarter-hours for 12 series.
#[derive(Debug)]
pub struct ReadTidy {
    bytes: Vec<u8>,
}

impl Workload for ReadTidy {
    const NAME: &'static str = "read_tidy";
    const SIZE: usize = 2 * 4 * HOURS;
    const UNIT: &'static str = "rows";
    type Output = Table;

    fn generate(rows: usize) -> Result<Self> {
        let start = TimeAxis::year(2022, Step::QUARTER_HOUR)?.start();
        let mut table = Table::new(TimeAxis::new(start, Step::QUARTER_HOUR, rows)?);
        let mut rng = Seed::new(1).rng();
        for site in 0..12 {
            // Tenths of a megawatt up to 5 GW, with one value in a hundred missing.
            let value = |_| match rng.random_range(0..50_500) {
                tenths @ 0..50_000 => f64::from(tenths) / 10.0,
                _ => f64::NAN,
            };
            table.push(
                format!("site{site}_mw"),
                (0..rows).map(value).collect::<Vec<_>>(),
            )?;
        }
        let mut bytes = Vec::new();
        table.write_csv(&mut bytes)?;
        Ok(Self { bytes })
    }

    fn run(&self) -> Result<Self::Output> {
        Ok(read_table_bytes(
            "tidy.csv",
            &self.bytes,
            &ReadOptions::new(),
        )?)
    }
}
