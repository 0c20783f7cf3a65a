//! What a caller can tell the reader.

/// Which edge of its period a time stamp names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stamps {
    /// 12:00 stands for the period that starts at 12:00.
    PeriodStart,
    /// 12:00 stands for the period that ends at 12:00.
    PeriodEnd,
}

/// Settles what a file does not say itself.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) stamps: Option<Stamps>,
}

impl ReadOptions {
    /// Infers everything from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Which edge of its period a stamp names.
    #[must_use]
    pub fn with_stamps(mut self, stamps: Stamps) -> Self {
        self.stamps = Some(stamps);
        self
    }
}
