//! Reads energy and weather time series as people download them, and writes tidy CSV.

mod error;
mod options;
mod read;
mod records;
mod table;
mod write;

pub use error::{Error, Result};
pub use options::{ReadOptions, Stamps};
pub use read::read_table;
pub use records::{Record, Records, read_records};
pub use table::{Note, Table};
pub use write::{Cell, RowWriter};
