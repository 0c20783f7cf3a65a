//! From a file to a table.

use std::path::Path;

use vre_core::jiff::SignedDuration;
use vre_core::{Step, TimeAxis};

use crate::{Error, ReadOptions, Result, Stamps, Table, read_records};

/// Reads a tidy CSV file; periods without a row are missing.
pub fn read_table(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Table> {
    let records = read_records(path)?;
    let malformed = |problem: &str| Error::Malformed {
        file: records.file.clone(),
        line: 1,
        problem: problem.to_owned(),
    };
    let times = records.times("time")?;
    let gaps = || {
        times
            .windows(2)
            .map(|pair| pair[1].as_second() - pair[0].as_second())
    };
    let seconds = gaps()
        .min()
        .filter(|&step| step > 0 && gaps().all(|gap| gap % step == 0));
    let seconds = seconds.ok_or_else(|| malformed("the times do not rise in regular steps"))?;
    let len = (gaps().sum::<i64>() / seconds) as usize + 1;
    if len > 10_000_000 {
        return Err(malformed("the times span too many periods"));
    }
    let shift = if options.stamps == Some(Stamps::PeriodEnd) {
        seconds
    } else {
        0
    };
    let start = times[0]
        .checked_sub(SignedDuration::from_secs(shift))
        .map_err(|_| malformed("the times start too early"))?;
    let mut table = Table::new(TimeAxis::new(start, Step::from_seconds(seconds)?, len)?);
    table.file.clone_from(&records.file);
    for name in records.names().filter(|&name| name != "time") {
        let mut values = vec![f64::NAN; len];
        for (time, value) in times.iter().zip(records.numbers(name)?) {
            values[((time.as_second() - times[0].as_second()) / seconds) as usize] = value;
        }
        table.push(name, values)?;
    }
    Ok(table)
}
