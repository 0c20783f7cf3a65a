//! Periods whose errors say nothing about the forecast.

use vre_core::{Series, Timestamp};

use crate::Result;

/// Rules that blank out periods before errors are modelled (Pesonen 2024, section 4.2.1).
///
/// A rule's series may have a longer step than the errors, as hourly prices do
/// beside quarter-hours: it is read at the start of each period. Where it has
/// no value the period stays, and is counted as unchecked.
///
/// ```
/// use forecast_errors::Exclusions;
/// use vre_core::{Series, Step};
///
/// let start = "2024-05-12T10:00Z".parse()?;
/// let error_pu = Series::starting_at(start, Step::QUARTER_HOUR, vec![-0.1; 8])?;
/// let price = Series::starting_at(start, Step::HOUR, vec![3.0, -5.0])?;
/// let (kept, report) = Exclusions::new().with_negative_prices(&price).apply(&error_pu)?;
/// assert_eq!(kept.missing_count(), 4);
/// assert_eq!((report[0].rule.as_str(), report[0].removed.len()), ("negative price", 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Exclusions {
    rules: Vec<(String, Rule)>,
}

/// What one rule of [`Exclusions`] did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Excluded {
    /// The rule's name.
    pub rule: String,
    /// The periods that it removed, and that no earlier rule had.
    pub removed: Vec<Timestamp>,
    /// How many periods it let pass because its own series has no value there.
    pub unchecked_count: usize,
}

#[derive(Clone, Debug)]
enum Rule {
    NonZero(Series),
    Negative(Series),
    NotPositive(Series),
    DownRegulation { activated: Series, price: Series },
    Between(Timestamp, Timestamp),
}

impl Rule {
    /// `None` where the rule cannot tell.
    fn excludes(&self, time: Timestamp) -> Option<bool> {
        Some(match self {
            Self::NonZero(flag) => flag.at(time)? != 0.0,
            Self::Negative(price) => price.at(time)? < 0.0,
            Self::NotPositive(forecast) => forecast.at(time)? <= 0.0,
            Self::DownRegulation { activated, price } => {
                activated.at(time)? != 0.0 && price.at(time)? < 0.0
            }
            Self::Between(from, to) => (*from..*to).contains(&time),
        })
    }
}

impl Exclusions {
    /// No rules yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Removes periods of down-regulation at a negative price, when producers
    /// are paid to fall short of the forecast. `activated` is a volume of
    /// either sign, or a flag; 0 means none.
    #[must_use]
    pub fn with_down_regulation(self, activated: &Series, down_price: &Series) -> Self {
        let rule = Rule::DownRegulation {
            activated: activated.clone(),
            price: down_price.clone(),
        };
        self.with("down-regulation", rule)
    }

    /// Removes periods with a negative day-ahead price, when output goes unsold.
    #[must_use]
    pub fn with_negative_prices(self, day_ahead_price: &Series) -> Self {
        self.with("negative price", Rule::Negative(day_ahead_price.clone()))
    }

    /// Removes periods in which nothing was forecast, such as PV's nights.
    #[must_use]
    pub fn with_zero_forecast(self, forecast: &Series) -> Self {
        self.with("zero forecast", Rule::NotPositive(forecast.clone()))
    }

    /// Removes periods that start from `from` up to, but not at, `to`.
    #[must_use]
    pub fn with_dates(self, from: Timestamp, to: Timestamp) -> Self {
        self.with(format!("{from} to {to}"), Rule::Between(from, to))
    }

    /// Removes periods in which `flag` is not 0, under a name of your own.
    #[must_use]
    pub fn with_flag(self, name: impl Into<String>, flag: &Series) -> Self {
        self.with(name, Rule::NonZero(flag.clone()))
    }

    fn with(mut self, name: impl Into<String>, rule: Rule) -> Self {
        self.rules.push((name.into(), rule));
        self
    }

    /// The series with excluded periods missing, and what each rule removed,
    /// in the order in which the rules were added.
    ///
    /// # Errors
    ///
    /// If a range of dates ends before it starts.
    pub fn apply(&self, series: &Series) -> Result<(Series, Vec<Excluded>)> {
        let mut values = series.values().to_vec();
        let mut report = Vec::new();
        for (name, rule) in &self.rules {
            if let Rule::Between(from, to) = rule
                && to < from
            {
                return Err(vre_core::Error::time("to", format!("{to} is before {from}")).into());
            }
            let mut excluded = Excluded {
                rule: name.clone(),
                removed: Vec::new(),
                unchecked_count: 0,
            };
            let present = series
                .axis()
                .times()
                .zip(&mut values)
                .filter(|(_, value)| !value.is_nan());
            for (time, value) in present {
                match rule.excludes(time) {
                    Some(true) => {
                        *value = f64::NAN;
                        excluded.removed.push(time);
                    }
                    Some(false) => {}
                    None => excluded.unchecked_count += 1,
                }
            }
            report.push(excluded);
        }
        Ok((Series::new(series.axis(), values)?, report))
    }
}
