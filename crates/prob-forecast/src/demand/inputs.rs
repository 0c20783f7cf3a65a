//! The features of the demand models: temperatures and the local calendar.

use vre_core::jiff::civil::Date;
use vre_core::jiff::tz::TimeZone;
use vre_core::{Result, Series, Step, Timestamp};

pub(super) const TEMPERATURE: usize = 0;
pub(super) const DAILY_TEMPERATURE: usize = 1;
pub(super) const HOUR: usize = 2;
pub(super) const BUSINESS_DAY: usize = 3;
pub(super) const WEEKDAY: usize = 4;
pub(super) const MONTH: usize = 5;
pub(super) const HOUR_OF_WEEK: usize = 6;
pub(super) const FEATURE_COUNT: usize = 7;

const SATURDAY: i8 = 5;
const SUNDAY: i8 = 6;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Calendar {
    pub(super) zone: TimeZone,
    pub(super) holidays: Vec<Date>,
}

impl Calendar {
    pub(super) fn new(zone_name: &str, holidays: &[Date]) -> Result<Self> {
        let zone = vre_core::check::time_zone(zone_name)?;
        let mut holidays = holidays.to_vec();
        holidays.sort_unstable();
        Ok(Self { zone, holidays })
    }

    /// The features of every period, or nothing where the temperature is missing.
    pub(super) fn features(&self, temperature_degc: &Series) -> Vec<Option<[f64; FEATURE_COUNT]>> {
        let periods = temperature_degc
            .iter()
            .zip(trailing_day_means(temperature_degc));
        let case = |((time, degc), daily_degc): ((_, f64), _)| {
            (!degc.is_nan()).then(|| self.case(time, degc, daily_degc))
        };
        periods.map(case).collect()
    }

    fn case(&self, time: Timestamp, degc: f64, daily_degc: f64) -> [f64; FEATURE_COUNT] {
        let local = self.zone.to_datetime(time);
        let hour = f64::from(local.hour()) + f64::from(local.minute()) / 60.0;
        let weekday = local.weekday().to_monday_zero_offset();
        let is_holiday = self.holidays.binary_search(&local.date()).is_ok();
        let day_type = if is_holiday { SUNDAY } else { weekday };
        let mut case = [0.0; FEATURE_COUNT];
        case[TEMPERATURE] = degc;
        case[DAILY_TEMPERATURE] = daily_degc;
        case[HOUR] = hour;
        case[BUSINESS_DAY] = f64::from(day_type < SATURDAY);
        case[WEEKDAY] = f64::from(weekday);
        case[MONTH] = f64::from(local.month());
        case[HOUR_OF_WEEK] = 24.0 * f64::from(day_type) + hour;
        case
    }
}

/// The mean of the values present in the 24 hours that end with each period.
fn trailing_day_means(series: &Series) -> impl Iterator<Item = f64> {
    let window = (Step::DAY.seconds() / series.axis().step().seconds()).max(1) as usize;
    let values = series.values();
    (1..=values.len()).map(move |end| {
        let present = values[end.saturating_sub(window)..end]
            .iter()
            .filter(|x| !x.is_nan());
        let (sum, count) = present.fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
        sum / count
    })
}
