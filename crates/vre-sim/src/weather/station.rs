//! Measured series to fit on.

use vre_core::{Location, Series, Step, check, stats};

use super::margin::HIGHEST_INDEX;
use super::{SolarMargin, Variable, WeatherSite, Weibull};
use crate::pv::{Ephemeris, LinkeTurbidity};
use crate::{Error, Result};

/// Under a dimmer clear sky than this, the clear-sky index is mostly noise.
const LEAST_CLEAR_SKY_WM2: f64 = 50.0;

/// A weather station: a place and what was measured there.
///
/// A value belongs to the period that it starts, so move series that are stamped at the end
/// back by one step. Gaps (NaN) and ties are ordinary. Steps shorter than an hour are averaged
/// to hours, and stations may cover different times.
#[derive(Clone, Debug)]
pub struct Station {
    name: String,
    location: Location,
    wind_speed_ms: Option<Series>,
    ghi_wm2: Option<Series>,
    air_temperature_degc: Option<Series>,
    turbidity: LinkeTurbidity,
}

/// Hourly wind speeds or clear-sky indices, with how much each hour counts.
pub(super) struct Measured {
    pub(super) values: Series,
    /// 1 for wind and the clear sky in kW/m² for sunlight, and 0 in a gap.
    pub(super) weights: Vec<f64>,
}

impl Station {
    /// A station without series. The name appears in errors and diagnostics.
    pub fn new(name: impl Into<String>, location: Location) -> Self {
        Self {
            name: name.into(),
            location,
            wind_speed_ms: None,
            ghi_wm2: None,
            air_temperature_degc: None,
            turbidity: LinkeTurbidity::default(),
        }
    }

    /// Adds wind speeds.
    #[must_use]
    pub fn with_wind_speed_ms(mut self, wind_speed_ms: Series) -> Self {
        self.wind_speed_ms = Some(wind_speed_ms);
        self
    }

    /// Adds global horizontal irradiance.
    #[must_use]
    pub fn with_ghi_wm2(mut self, ghi_wm2: Series) -> Self {
        self.ghi_wm2 = Some(ghi_wm2);
        self
    }

    /// Adds air temperatures. If the station measures irradiance too, the model keeps their
    /// monthly diurnal means for the PV sites nearest to it.
    #[must_use]
    pub fn with_air_temperature_degc(mut self, air_temperature_degc: Series) -> Self {
        self.air_temperature_degc = Some(air_temperature_degc);
        self
    }

    /// Sets the turbidity of the station's clear sky, in place of the default.
    #[must_use]
    pub fn with_turbidity(mut self, turbidity: LinkeTurbidity) -> Self {
        self.turbidity = turbidity;
        self
    }

    /// The station's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where the station is.
    pub const fn location(&self) -> Location {
        self.location
    }

    /// The series of a variable as it was given, if the station measures it.
    pub const fn series(&self, variable: Variable) -> Option<&Series> {
        match variable {
            Variable::WindSpeed => self.wind_speed_ms.as_ref(),
            Variable::Irradiance => self.ghi_wm2.as_ref(),
        }
    }

    /// The Weibull distribution of the hourly speeds that are present.
    ///
    /// # Errors
    ///
    /// [`Error::Station`] if the series is absent, constant, coarser than hourly, or has a speed
    /// outside 0 to 150 m/s.
    pub fn wind_margin(&self) -> Result<Weibull> {
        self.weibull_of(&self.measured(Variable::WindSpeed)?)
    }

    /// The distribution of the hourly clear-sky indices that are present.
    ///
    /// # Errors
    ///
    /// [`Error::Station`] if the series is absent, constant, coarser than hourly, without
    /// daylight, or has an irradiance outside −50 to 3,000 W/m².
    pub fn solar_margin(&self) -> Result<SolarMargin> {
        self.solar_margin_of(&self.measured(Variable::Irradiance)?)
    }

    /// The station's wind as a site to simulate: its coordinates and margin, and nothing else.
    ///
    /// # Errors
    ///
    /// As [`Self::wind_margin`].
    pub fn wind_site(&self) -> Result<WeatherSite> {
        Ok(WeatherSite::wind(self.location, self.wind_margin()?))
    }

    /// The station's irradiance as a site to simulate: its coordinates and margin, and nothing else.
    ///
    /// # Errors
    ///
    /// As [`Self::solar_margin`].
    pub fn solar_site(&self) -> Result<WeatherSite> {
        let margin = self.solar_margin()?;
        Ok(WeatherSite::solar_with_margin(self.location, margin))
    }

    pub(super) fn weibull_of(&self, speeds: &Measured) -> Result<Weibull> {
        Weibull::fit(&stats::omit_missing(speeds.values.values()).0)
            .map_err(|cause| self.error(Variable::WindSpeed, cause))
    }

    pub(super) fn solar_margin_of(&self, indices: &Measured) -> Result<SolarMargin> {
        let margin = SolarMargin::fit(&stats::omit_missing(indices.values.values()).0)
            .map_err(|cause| self.error(Variable::Irradiance, cause))?;
        Ok(margin.with_turbidity(self.turbidity))
    }

    pub(super) fn measured(&self, variable: Variable) -> Result<Measured> {
        let series = (self.series(variable)).ok_or_else(|| self.error(variable, "none given"))?;
        let measured = match variable {
            Variable::WindSpeed => wind_speeds(series),
            Variable::Irradiance => self.clear_sky_indices(series),
        };
        measured.map_err(|cause| self.error(variable, cause))
    }

    pub(super) fn hourly_air_temperature_degc(&self) -> Result<Option<Series>> {
        let checked = |series| hourly("air_temperature_degc", series, -100.0, 100.0);
        (self.air_temperature_degc.as_ref().map(checked).transpose())
            .map_err(|cause| self.error(Variable::Irradiance, cause))
    }

    fn clear_sky_indices(&self, ghi_wm2: &Series) -> Result<Measured> {
        let ghi_wm2 = varying(hourly("ghi_wm2", ghi_wm2, -50.0, 3_000.0)?)?;
        let sun = Ephemeris::new(ghi_wm2.axis())?.track(self.location);
        let index_and_weight = |(&ghi, clear): (&f64, f64)| {
            if ghi.is_nan() || clear < LEAST_CLEAR_SKY_WM2 {
                (f64::NAN, 0.0)
            } else {
                ((ghi / clear).clamp(0.0, HIGHEST_INDEX), clear / 1_000.0)
            }
        };
        let clear_sky = sun.clear_sky_ghi_wm2(&self.turbidity);
        let hours = ghi_wm2.values().iter().zip(clear_sky);
        let (indices, weights) = hours.map(index_and_weight).unzip();
        let values = varying(Series::new(ghi_wm2.axis(), indices)?)?;
        Ok(Measured { values, weights })
    }

    pub(super) fn error(&self, variable: Variable, problem: impl ToString) -> Error {
        Error::Station {
            station: self.name.clone(),
            variable,
            problem: problem.to_string(),
        }
    }
}

fn wind_speeds(wind_speed_ms: &Series) -> Result<Measured> {
    let values = varying(hourly("wind_speed_ms", wind_speed_ms, 0.0, 150.0)?)?;
    let weights = values.values().iter().map(|x| f64::from(!x.is_nan()));
    Ok(Measured {
        weights: weights.collect(),
        values,
    })
}

/// Checks the range of a series, and averages it to hours.
fn hourly(argument: &'static str, series: &Series, low: f64, high: f64) -> Result<Series> {
    check::each(argument, series.values(), |name, value| {
        if value.is_nan() {
            Ok(value)
        } else {
            check::within(name, value, low, high)
        }
    })?;
    let step = series.axis().step();
    if step > Step::HOUR {
        let problem = format!("has a step of {step}, where an hour or less is needed");
        return Err(vre_core::Error::time(argument, problem).into());
    }
    Ok(series.resample_mean(Step::HOUR)?)
}

fn varying(series: Series) -> Result<Series> {
    let mut present = series.values().iter().filter(|x| !x.is_nan());
    let problem = match present.next() {
        None => "no usable hour has a value",
        Some(first) if present.all(|x| x == first) => "the series is constant",
        Some(_) => return Ok(series),
    };
    Err(vre_core::Error::model(problem).into())
}
