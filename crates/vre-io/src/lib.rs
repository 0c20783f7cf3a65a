//! Reads energy and weather time series as people download them, and writes tidy CSV.
//!
//! ```
//! use vre_io::{ReadOptions, read_table_bytes};
//!
//! // A title, semicolons, decimal commas, local time, and the hour that autumn repeats.
//! let download = "Wind power\n\n\
//!     Time (CET/CEST);Wind [MW]\n\
//!     27.10.2024 01:00;1.010,5\n\
//!     27.10.2024 02:00;n/e\n\
//!     27.10.2024 02:00;990\n";
//! // `read_table` does the same for a path.
//! let table = read_table_bytes("wind.csv", download.as_bytes(), &ReadOptions::new())?;
//! for note in table.notes() {
//!     eprintln!("{note}");
//! }
//! assert_eq!(table.require("wind_mw")?.values()[0], 1010.5);
//!
//! let mut tidy = Vec::new();
//! table.write_csv(&mut tidy)?;
//! assert_eq!(
//!     String::from_utf8_lossy(&tidy),
//!     "time,Wind [MW]\n\
//!      2024-10-26T23:00:00Z,1010.5\n\
//!      2024-10-27T00:00:00Z,\n\
//!      2024-10-27T01:00:00Z,990\n"
//! );
//! # Ok::<(), vre_io::Error>(())
//! ```
//!
//! # Recipe: settle what a file leaves open
//!
//! ```
//! use vre_io::{ReadOptions, Remedy, Stamps, read_table_bytes};
//!
//! let file = b"time,ghi\n2024-06-01 12:00,710\n2024-06-01 13:00,745\n";
//! let error = read_table_bytes("sun.csv", file, &ReadOptions::new()).unwrap_err();
//! assert_eq!((error.line(), error.remedy()), (Some(2), Some(Remedy::TimeZone)));
//!
//! let options = ReadOptions::new()
//!     .with_time_zone("Europe/Helsinki")
//!     .with_stamps(Stamps::PeriodEnd);
//! let table = read_table_bytes("sun.csv", file, &options)?;
//! assert_eq!(table.axis().start().to_string(), "2024-06-01T08:00:00Z");
//! # Ok::<(), vre_io::Error>(())
//! ```
//!
//! # Recipe: join separate downloads
//!
//! ```
//! use vre_io::{JoinOptions, ReadOptions, Table, read_table_bytes};
//!
//! let measured = b"time,Wind (MWh)\n2024-01-01T00:00Z,40\n2024-01-01T00:30Z,60\n";
//! let forecast = b"start,end,Forecast\n2024-01-01T00:00Z,2024-01-01T01:00Z,90\n";
//! let power = |bytes: &[u8], name: &str| {
//!     read_table_bytes(name, bytes, &ReadOptions::new())?.only_power_mw(name)
//! };
//! let parts = [power(measured, "measured_mw")?, power(forecast, "forecast_mw")?];
//! let hourly = Table::join(&parts, &JoinOptions::new())?;
//! assert_eq!(hourly.require("measured_mw")?.values(), [100.0]);
//! assert_eq!(hourly.require("forecast_mw")?.values(), [90.0]);
//! # Ok::<(), vre_io::Error>(())
//! ```
//!
//! # Recipe: a file that is not a series
//!
//! ```
//! use vre_io::{ReadOptions, read_records_bytes};
//!
//! let file = b"Site;Lat (deg)\nNorth cape;71,17\n";
//! // `read_records` does the same for a path.
//! let sites = read_records_bytes("sites.csv", file, &ReadOptions::new())?;
//! for site in sites.rows() {
//!     assert_eq!((site.text("site")?, site.number("lat_deg")?), ("North cape", 71.17));
//! }
//! # Ok::<(), vre_io::Error>(())
//! ```
//!
//! [`RowWriter`] writes tables of results.
//!
//! # Rules
//!
//! The reader goes by a file's content, never by its name.
//!
//! - **Text** is UTF-8, UTF-16 or Windows-1252, split at commas, semicolons,
//!   tabs or bars. Titles, details, units, comments and footers are recognised.
//! - **Times** are ISO 8601, day or month first, intervals, Unix or spreadsheet
//!   numbers, or split over columns. The zone comes from the stamps, the header,
//!   the lines above it or [`ReadOptions::with_time_zone`], never from the machine.
//! - **A stamp** starts its period, unless the file or [`ReadOptions::with_stamps`]
//!   says that it ends it. SMHI and FMI stamp hourly means at the end without saying so,
//!   and need that option. The table has the shortest step in the file. A longer
//!   row is repeated or split, as its [`Quantity`] asks.
//! - **Interleaved areas or types** become columns such as `DK1 SpotPriceEUR`.
//! - **Missing** is NaN, never zero.
//! - **Nothing is dropped or moved silently.** Either [`Table::notes`] says so,
//!   or the error gives the file, the line and the [`Remedy`].
//! - **Size** is bounded by [`Limits`]. Time and memory grow linearly with the file.

mod body;
mod column;
mod error;
mod fill;
mod join;
mod keys;
mod layout;
mod limits;
mod names;
mod note;
mod options;
mod other_lines;
mod preamble;
mod quantity;
mod read;
mod reading;
mod records;
mod table;
mod text;
mod time;
mod write;

pub use error::{Error, Remedy, Result};
pub use join::{JoinOptions, Span};
pub use limits::Limits;
pub use note::{Note, NoteKind};
pub use options::{DateOrder, DecimalMark, Duplicates, ReadOptions, RepeatedHour, Stamps};
pub use quantity::Quantity;
pub use read::{read_table, read_table_bytes};
pub use records::{Record, Records, read_records, read_records_bytes, read_records_with};
pub use table::Table;
pub use text::words::tidy_name;
pub use write::{Cell, RowWriter};
