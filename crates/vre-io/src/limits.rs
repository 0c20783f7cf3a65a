//! Bounds on what a file can make the reader allocate.

/// Sizes past which input is refused, before the memory is taken.
///
/// | Limit | Default |
/// |---|---|
/// | Bytes in a file | 4 GiB |
/// | Columns in a file, or series in a table | 10,000 |
/// | Years from the first time to the last | 300 |
/// | Values in a table (periods × series) | 500 million |
/// | Values in a table that is nearly all gaps | 20 million |
///
/// Ten years of five-minute data for 100 series is 105 million values. A table
/// is nearly all gaps if it has over four values for each byte of its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) bytes: u64,
    pub(crate) columns: usize,
    years: u32,
    values: u64,
    sparse_values: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            bytes: 4 << 30,
            columns: 10_000,
            years: 300,
            values: 500_000_000,
            sparse_values: 20_000_000,
        }
    }
}

impl Limits {
    /// The default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most bytes in a file.
    #[must_use]
    pub const fn with_max_bytes(mut self, bytes: u64) -> Self {
        self.bytes = bytes;
        self
    }

    /// The most columns in a file, and series in a table.
    #[must_use]
    pub const fn with_max_columns(mut self, columns: usize) -> Self {
        self.columns = columns;
        self
    }

    /// The most years from the first time to the last.
    #[must_use]
    pub const fn with_max_years(mut self, years: u32) -> Self {
        self.years = years;
        self
    }

    /// The most values in a table.
    #[must_use]
    pub const fn with_max_values(mut self, values: u64) -> Self {
        self.values = values;
        self
    }

    /// The most values in a table that is nearly all gaps.
    #[must_use]
    pub const fn with_max_sparse_values(mut self, values: u64) -> Self {
        self.sparse_values = values;
        self
    }

    /// The most values that `bytes` of input may grow to.
    pub(crate) fn values_from(&self, bytes: usize) -> u64 {
        (bytes as u64)
            .saturating_mul(4)
            .max(self.sparse_values)
            .min(self.values)
    }

    /// What is wrong with a span of `seconds`, if it is too long.
    pub(crate) fn span_problem(&self, seconds: i64) -> Option<String> {
        const YEAR: i64 = 31_556_952;
        (seconds > i64::from(self.years) * YEAR).then(|| {
            format!(
                "the times span {:.0} years, and the limit is {}",
                seconds as f64 / YEAR as f64,
                self.years
            )
        })
    }

    /// What is wrong with a table of this size made from `bytes` of input, if it is too large.
    pub(crate) fn size_problem(&self, periods: u64, series: usize, bytes: usize) -> Option<String> {
        let allowed = self.values_from(bytes);
        if series > self.columns {
            Some(format!(
                "there are {series} series, and the limit is {}",
                self.columns
            ))
        } else {
            (periods.saturating_mul(series as u64) > allowed).then(|| {
                format!("{periods} periods of {series} series are past the limit of {allowed} values for input of this size")
            })
        }
    }
}
