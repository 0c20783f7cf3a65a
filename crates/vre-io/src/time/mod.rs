//! From the time cells of a file to periods in UTC.

pub(crate) mod columns;
mod cursor;
pub(crate) mod edge;
pub(crate) mod grid;
pub(crate) mod instants;
pub(crate) mod lone;
mod order;
pub(crate) mod place;
mod repeated;
pub(crate) mod spelling;
pub(crate) mod stamp;
pub(crate) mod zone;

const MINUTE: i64 = 60;
const HOUR: i64 = 3_600;
const DAY: i64 = 86_400;
