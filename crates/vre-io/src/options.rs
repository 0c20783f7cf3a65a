//! What a caller can tell the reader.

use vre_core::Step;

use crate::{Limits, Quantity};

/// Which edge of its period a time stamp names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stamps {
    /// 12:00 stands for the period that starts at 12:00.
    PeriodStart,
    /// 12:00 stands for the period that ends at 12:00.
    PeriodEnd,
}

/// How to read a date such as 01/02/2024.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// 1 February.
    DayFirst,
    /// 2 January.
    MonthFirst,
}

/// The character before the decimals. The other one may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// What to do when two rows give different values for one series and period.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Duplicates {
    /// Fail, naming both lines.
    #[default]
    Refuse,
    /// Keep the value nearest the top of the file.
    KeepFirst,
    /// Keep the value nearest the end of the file.
    KeepLast,
}

/// One of the two passes through the hour that the clocks repeat in autumn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RepeatedHour {
    /// Before the change, in summer time.
    Earlier,
    /// After the change, in standard time.
    Later,
}

/// Settles what a file does not say itself.
///
/// What a file states about its time zone or its stamps holds over an option,
/// so one set of options serves files from several publishers.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) time_zone: Option<String>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) stamps: Option<Stamps>,
    pub(crate) step: Option<Step>,
    pub(crate) repeated_hour: Option<RepeatedHour>,
    pub(crate) duplicates: Duplicates,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) missing_marks: Vec<String>,
    pub(crate) key_columns: Option<Vec<String>>,
    pub(crate) quantities: Vec<(String, Quantity)>,
    pub(crate) limits: Limits,
}

impl ReadOptions {
    /// Infers everything from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// The zone of times that state none: `Europe/Helsinki`, `UTC`, `+01:00`
    /// or `CET/CEST`. Reading fails if the name is unknown.
    #[must_use]
    pub fn with_time_zone(mut self, name: impl Into<String>) -> Self {
        self.time_zone = Some(name.into());
        self
    }

    /// The order of day and month in dates that end with the year.
    #[must_use]
    pub fn with_date_order(mut self, order: DateOrder) -> Self {
        self.date_order = Some(order);
        self
    }

    /// Which edge of its period a stamp names, where the header says neither
    /// "start" nor "end". Without this, it names the start.
    #[must_use]
    pub fn with_stamps(mut self, stamps: Stamps) -> Self {
        self.stamps = Some(stamps);
        self
    }

    /// The table's step, in place of the shortest distance between two stamps.
    ///
    /// A row that does not state its own length then covers exactly one step.
    /// This does not resample; [`Table::resample`](crate::Table::resample) does.
    #[must_use]
    pub fn with_step(mut self, step: Step) -> Self {
        self.step = Some(step);
        self
    }

    /// Where a row in the repeated autumn hour belongs, if the order of the rows does not show it.
    #[must_use]
    pub fn with_repeated_hour(mut self, pass: RepeatedHour) -> Self {
        self.repeated_hour = Some(pass);
        self
    }

    /// What to do with rows that disagree. Rows that agree are always merged.
    #[must_use]
    pub fn with_duplicates(mut self, duplicates: Duplicates) -> Self {
        self.duplicates = duplicates;
        self
    }

    /// The decimal mark of columns whose numbers all read both ways, as 1,234 does.
    #[must_use]
    pub fn with_decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.decimal_mark = Some(mark);
        self
    }

    /// More cells that mean "missing", such as `-999`, besides the usual `N/A`, `n/e` and `-`.
    #[must_use]
    pub fn with_missing_marks(
        mut self,
        marks: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.missing_marks.extend(marks.into_iter().map(Into::into));
        self
    }

    /// The columns that say which series a row belongs to, in place of those
    /// that the reader would choose. An empty list means that none does.
    #[must_use]
    pub fn with_key_columns(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.key_columns = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// What a column of the file measures, in place of [`Quantity::from_name`].
    /// Reading fails if the file has no such column.
    #[must_use]
    pub fn with_quantity(mut self, column: impl Into<String>, quantity: Quantity) -> Self {
        self.quantities.push((column.into(), quantity));
        self
    }

    /// Other limits on size than the default ones.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }
}
