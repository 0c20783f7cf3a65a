//! From a country's weather to its generation, demand and inflow.

use std::f64::consts::TAU;

use anyhow::Result;
use jiff::SignedDuration;
use jiff::civil::Weekday;
use jiff::tz::{Offset, TimeZone};
use prob_forecast::{DemandKind, DemandModel, DemandParams};
use vre_core::{Series, TimeAxis, Timestamp, stats};
use vre_sim::pv::SunPosition;
use vre_sim::wind::{PowerCurve, Smoothing, SpecificRating};

use crate::case::{Case, Country};
use crate::weather::Weather;

// The names of a country's series. Wind and sun are shares of capacity; the others have a mean of 1.
pub(crate) const WIND: &str = "wind";
pub(crate) const SUN: &str = "sun";
pub(crate) const LOAD: &str = "load";
pub(crate) const HEAT: &str = "heat";
pub(crate) const INFLOW: &str = "inflow";

/// The paper's turbines (section 2.2.2).
const SPECIFIC_RATING_WM2: f64 = 300.0;
/// What the paper's losses of 10 % leave (section 2.2.3).
const PV_YIELD: f64 = 0.9;
const HEATING_BELOW_DEGC: f64 = 15.0;
const YEAR_HOURS: usize = 8_760;

/// A country's fleet and consumers, with the demand models that a forecaster has of them.
pub(crate) struct Converter<'a> {
    country: &'a Country,
    curve: PowerCurve,
    inflow_by_month: [f64; 12],
    demands: [Demand; 2],
}

impl<'a> Converter<'a> {
    pub(crate) fn fit(case: &Case, country: &'a Country, past: &Weather) -> Result<Self> {
        let [.., temperature_degc] = past;
        let shape = case.inflow_shapes[&country.inflow_shape];
        let month_means = temperature_degc
            .axis()
            .times()
            .map(|time| shape[month_index(time)]);
        let mean_inflow = stats::mean(&month_means.collect::<Vec<_>>())?;
        let load = Habits {
            per_degree: country.load_per_degree,
            daily_swing: 0.13,
            weekend_drop: 0.1,
        };
        let heat = Habits {
            per_degree: 0.35,
            daily_swing: 0.05,
            weekend_drop: 0.03,
        };
        Ok(Self {
            country,
            curve: SpecificRating::new(SPECIFIC_RATING_WM2)?
                .curve()
                .smoothed(Smoothing::default()),
            inflow_by_month: shape.map(|inflow| inflow / mean_inflow),
            demands: [
                Demand::fit(load, DemandKind::Electricity, country, temperature_degc)?,
                Demand::fit(heat, DemandKind::Heat, country, temperature_degc)?,
            ],
        })
    }

    /// What happens in this weather.
    pub(crate) fn actual(&self, weather: &Weather) -> Result<Vec<(String, Series)>> {
        let mut series = self.convert(weather, Demand::actual)?;
        let inflow = |time| self.inflow_by_month[month_index(time)];
        series.push((self.country.name(INFLOW), over(weather[0].axis(), inflow)?));
        Ok(series)
    }

    /// What a forecaster expects of this weather.
    pub(crate) fn expected(&self, weather: &Weather) -> Result<Vec<(String, Series)>> {
        self.convert(weather, Demand::expected)
    }

    fn convert(
        &self,
        [wind_speed_ms, clearness, temperature_degc]: &Weather,
        demand: fn(&Demand, &Series) -> Result<Series>,
    ) -> Result<Vec<(String, Series)>> {
        let location = self.country.location()?;
        let mid_hour = |time| SunPosition::at(time + SignedDuration::from_mins(30), location);
        let sun_height = over(clearness.axis(), |time| {
            mid_hour(time).cos_zenith().max(0.0)
        })?;
        let series = [
            (
                WIND,
                wind_speed_ms.map(|speed| self.curve.power_pu_at(speed))?,
            ),
            (
                SUN,
                sun_height.zip_with(clearness, |height, clear| {
                    PV_YIELD * height * clear.min(1.0)
                })?,
            ),
            (LOAD, demand(&self.demands[0], temperature_degc)?),
            (HEAT, demand(&self.demands[1], temperature_degc)?),
        ];
        Ok(series
            .map(|(name, values)| (self.country.name(name), values))
            .into())
    }
}

/// How made-up consumers behave, in shares of their demand in warm weather.
#[derive(Clone, Copy)]
struct Habits {
    per_degree: f64,
    daily_swing: f64,
    weekend_drop: f64,
}

impl Habits {
    fn demand(self, zone: &TimeZone, temperature_degc: &Series) -> Result<Series> {
        let demand = |(time, degc): (Timestamp, f64)| {
            let local = zone.to_datetime(time);
            let daytime = (TAU * (f64::from(local.hour()) - 14.0) / 24.0).cos();
            let is_weekend = matches!(local.weekday(), Weekday::Saturday | Weekday::Sunday);
            let activity =
                1.0 + self.daily_swing * daytime - self.weekend_drop * f64::from(is_weekend);
            activity * (1.0 + self.per_degree * (HEATING_BELOW_DEGC - degc).max(0.0))
        };
        Ok(Series::new(
            temperature_degc.axis(),
            temperature_degc.iter().map(demand).collect(),
        )?)
    }
}

/// Consumers, and a model fitted to a year of their past.
struct Demand {
    habits: Habits,
    zone: TimeZone,
    mean: f64,
    model: DemandModel,
}

impl Demand {
    fn fit(
        habits: Habits,
        kind: DemandKind,
        country: &Country,
        past_degc: &Series,
    ) -> Result<Self> {
        let zone = TimeZone::get(&country.time_zone)?;
        let demand = habits.demand(&zone, past_degc)?;
        let year = past_degc.axis().slice(0..YEAR_HOURS);
        let in_year = |series: &Series| series.window(year.start(), year.end());
        let params = DemandParams::new(kind).with_time_zone(&country.time_zone);
        Ok(Self {
            habits,
            zone,
            mean: stats::mean(demand.values())?,
            model: params.fit(&in_year(past_degc), &in_year(&demand))?,
        })
    }

    fn actual(&self, temperature_degc: &Series) -> Result<Series> {
        let demand = self.habits.demand(&self.zone, temperature_degc)?;
        Ok(demand.map(|demand| demand / self.mean)?)
    }

    fn expected(&self, temperature_degc: &Series) -> Result<Series> {
        let demand = self.model.demand_mw(temperature_degc)?;
        Ok(demand.map(|demand| demand.max(0.0) / self.mean)?)
    }
}

fn month_index(time: Timestamp) -> usize {
    Offset::UTC.to_datetime(time).month() as usize - 1
}

fn over(axis: TimeAxis, value: impl Fn(Timestamp) -> f64) -> Result<Series> {
    Ok(Series::new(axis, axis.times().map(value).collect())?)
}
