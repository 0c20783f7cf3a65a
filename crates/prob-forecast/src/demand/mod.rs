//! Electricity and heat demand from temperature and the calendar.

mod inputs;

use vre_core::jiff::civil::Date;
use vre_core::{ConditionalModel, Features, QuantileSet, Series, check};

use crate::{AdditiveModel, AdditiveModelParams, Result, Term};
use inputs::{
    BUSINESS_DAY, Calendar, DAILY_TEMPERATURE, FEATURE_COUNT, HOUR, HOUR_OF_WEEK, MONTH,
    TEMPERATURE, WEEKDAY,
};

/// The terms of a demand model. Hours and months wrap round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DemandKind {
    /// Temperature, hour of the day, business day and month
    /// (Rasku et al., equation A.1).
    Electricity,
    /// The 24-hour mean temperature, temperature, hour of the day, weekday and
    /// month (equation A.2).
    Heat,
    /// Both temperatures, hour of the week and month, with holidays as
    /// Sundays. Unlike the paper's models, it lets each day of the week have
    /// its own shape. It suits electricity and heat.
    WeeklyProfile,
}

impl DemandKind {
    fn terms(self) -> Vec<Term> {
        let (temperature, daily) = (Term::smooth(TEMPERATURE), Term::smooth(DAILY_TEMPERATURE));
        let hour = Term::cyclic(HOUR, 24.0);
        let month = Term::cyclic(MONTH, 12.0).with_basis_count(12);
        let week = Term::cyclic(HOUR_OF_WEEK, 168.0).with_basis_count(84);
        match self {
            Self::Electricity => vec![temperature, hour, Term::factor(BUSINESS_DAY), month],
            Self::Heat => vec![daily, temperature, hour, Term::factor(WEEKDAY), month],
            Self::WeeklyProfile => vec![daily, temperature, week, month],
        }
    }
}

/// The settings of a [`DemandModel`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct DemandParams {
    kind: DemandKind,
    time_zone: String,
    holidays: Vec<Date>,
}

impl DemandParams {
    /// A model whose calendar is in UTC and has no holidays.
    pub fn new(kind: DemandKind) -> Self {
        Self {
            kind,
            time_zone: "UTC".to_owned(),
            holidays: Vec::new(),
        }
    }

    /// The consumers' zone, by IANA name, so that their day follows daylight saving time.
    pub fn with_time_zone(mut self, name: impl Into<String>) -> Self {
        self.time_zone = name.into();
        self
    }

    /// Days other than Saturdays and Sundays that are not business days, in
    /// the years to predict as well as those to fit on.
    pub fn with_holidays(mut self, holidays: impl IntoIterator<Item = Date>) -> Self {
        self.holidays = holidays.into_iter().collect();
        self
    }

    /// Fits on the periods that have both values, and
    /// [counts](DemandModel::omitted_count) the others. Give it a year or
    /// more: the effect of a month that it has not seen is interpolated.
    ///
    /// # Errors
    ///
    /// Fails on different axes, an unknown time zone, and if no period has both values.
    pub fn fit(&self, temperature_degc: &Series, demand_mw: &Series) -> Result<DemandModel> {
        temperature_degc
            .axis()
            .check_same("demand_mw", &demand_mw.axis())?;
        let calendar = Calendar::new(&self.time_zone, &self.holidays)?;
        let periods = calendar
            .features(temperature_degc)
            .into_iter()
            .zip(demand_mw.values());
        let complete = periods.filter_map(|(case, &mw)| case.zip((!mw.is_nan()).then_some(mw)));
        let (rows, outcomes): (Vec<_>, Vec<f64>) = complete.unzip();
        check::at_least(
            "the periods with both temperature and demand",
            rows.len(),
            1,
        )?;
        let params = AdditiveModelParams::new(self.kind.terms());
        Ok(DemandModel {
            model: params.fit(&Features::from_rows(&rows)?, &outcomes)?,
            calendar,
            omitted_count: demand_mw.len() - rows.len(),
        })
    }
}

/// Demand as an [`AdditiveModel`] of temperature and the calendar, fitted by [`DemandParams`].
///
/// The 24-hour mean temperature looks only backwards, over the values that
/// are present. Start a temperature series a day early to give it a full window.
///
/// As a [`ConditionalModel`] it takes the rows of [`Self::features`].
#[derive(Clone, Debug, PartialEq)]
pub struct DemandModel {
    model: AdditiveModel,
    calendar: Calendar,
    omitted_count: usize,
}

impl DemandModel {
    /// The expected demand, missing where the temperature is.
    ///
    /// # Errors
    ///
    /// Fails on a kind of day that did not occur in training.
    pub fn demand_mw(&self, temperature_degc: &Series) -> Result<Series> {
        let cases = self.calendar.features(temperature_degc).into_iter();
        let values = cases.map(|case| case.map_or(Ok(f64::NAN), |x| self.model.predict_mean(&x)));
        Ok(Series::new(
            temperature_degc.axis(),
            values.collect::<Result<_>>()?,
        )?)
    }

    /// A row for each period: temperature, its 24-hour mean, local hour,
    /// business day (0 or 1), weekday (Monday is 0), month (1 to 12), and hour
    /// of the week with holidays as Sundays.
    ///
    /// # Errors
    ///
    /// Fails on a missing temperature.
    pub fn features(&self, temperature_degc: &Series) -> Result<Features> {
        check::each("temperature_degc", temperature_degc.values(), check::finite)?;
        let cases = self
            .calendar
            .features(temperature_degc)
            .into_iter()
            .flatten();
        Ok(Features::from_flat(
            cases.flatten().collect(),
            FEATURE_COUNT,
        )?)
    }

    /// The fitted effects, in the order in which [`DemandKind`] lists them.
    pub const fn additive_model(&self) -> &AdditiveModel {
        &self.model
    }

    /// The number of training periods left out for a missing value.
    pub const fn omitted_count(&self) -> usize {
        self.omitted_count
    }
}

impl ConditionalModel for DemandModel {
    type Distribution = QuantileSet;

    fn feature_count(&self) -> usize {
        FEATURE_COUNT
    }

    fn predict(&self, features: &[f64]) -> vre_core::Result<QuantileSet> {
        self.model.predict(features)
    }
}

#[cfg(feature = "serde")]
mod stored {
    use vre_core::{ConditionalModel, check};

    use super::{AdditiveModel, Calendar, Date, DemandModel, FEATURE_COUNT, Result};
    use crate::storage::{Version, store_as};

    #[derive(serde::Serialize, serde::Deserialize)]
    struct Stored {
        format_version: Version,
        model: AdditiveModel,
        time_zone: String,
        holidays: Vec<Date>,
        omitted_count: usize,
    }

    store_as!(DemandModel, Stored);

    impl Stored {
        fn of(demand: &DemandModel) -> Self {
            Self {
                format_version: Version,
                model: demand.model.clone(),
                time_zone: demand.calendar.zone.iana_name().unwrap_or("UTC").to_owned(),
                holidays: demand.calendar.holidays.clone(),
                omitted_count: demand.omitted_count,
            }
        }

        fn load(self) -> Result<DemandModel> {
            check::length("features", self.model.feature_count(), FEATURE_COUNT)?;
            Ok(DemandModel {
                model: self.model,
                calendar: Calendar::new(&self.time_zone, &self.holidays)?,
                omitted_count: self.omitted_count,
            })
        }
    }
}
