//! A source's measurements and forecasts, and its errors per unit.

use vre_core::{Series, Step, check};

use crate::Result;
use crate::calendar::{days, known_count};

/// What one source produced or consumed, beside one vintage of its forecast.
///
/// Errors are measured minus forecast. Dividing them by the fleet's size lets
/// a small past fleet speak for a large future one (Pesonen 2024, eqs. 6 and 7).
///
/// ```
/// use forecast_errors::SourceHistory;
/// use vre_core::{Series, Step};
///
/// let start = "2024-01-01T00:00Z".parse()?;
/// let hourly = |values: &[f64]| Series::starting_at(start, Step::HOUR, values.to_vec());
/// let wind = SourceHistory::new(hourly(&[900.0, 400.0])?, hourly(&[800.0, 600.0])?)?
///     .with_capacity_mw(&hourly(&[2_000.0, 4_000.0])?)?;
/// assert_eq!(wind.error_pu()?.values(), [0.05, -0.05]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SourceHistory {
    measured_mw: Series,
    forecast_mw: Series,
    /// Missing before the first positive capacity.
    installed_mw: Option<Series>,
    delay_days: usize,
    /// The installed capacity, or else the peak so far.
    capacity_mw: Series,
}

impl SourceHistory {
    /// A history in which the peak so far stands in for the capacity.
    ///
    /// For UTC day D, that peak comes from forecasts up to the end of the day
    /// and measurements up to the end of D−2, so it is known when the day is
    /// planned. A value must hold for three hours to count beyond its own day,
    /// so that a false one cannot raise the peak for good.
    ///
    /// # Errors
    ///
    /// If the series are on different time axes.
    pub fn new(measured_mw: Series, forecast_mw: Series) -> Result<Self> {
        measured_mw
            .axis()
            .check_same("forecast_mw", &forecast_mw.axis())?;
        Self {
            capacity_mw: forecast_mw.clone(),
            measured_mw,
            forecast_mw,
            installed_mw: None,
            delay_days: 2,
        }
        .with_units()
    }

    /// Lets day D's peak so far and [adaptive features](crate::features::adaptive)
    /// use measurements up to the end of day D − `delay_days` (2).
    ///
    /// # Errors
    ///
    /// Unless the delay is from 1 to 365 days.
    pub fn with_delay_days(self, delay_days: usize) -> Result<Self> {
        check::within("delay_days", delay_days as f64, 1.0, 365.0)?;
        Self { delay_days, ..self }.with_units()
    }

    /// Sets the installed capacity.
    ///
    /// A missing capacity is the last one known, and so is a capacity of 0
    /// after a positive one, which publishers write for "no value". Before the
    /// first positive capacity, the peak so far stands in.
    ///
    /// # Errors
    ///
    /// If the series is on another time axis, or a capacity is negative.
    pub fn with_capacity_mw(self, capacity_mw: &Series) -> Result<Self> {
        let axis = self.measured_mw.axis();
        axis.check_same("capacity_mw", &capacity_mw.axis())?;
        let (mut filled, mut last_known) = (Vec::with_capacity(axis.len()), f64::NAN);
        for (index, &given) in capacity_mw.values().iter().enumerate() {
            if !given.is_nan() && given != 0.0 {
                let checked = check::non_negative("capacity_mw", given);
                last_known = checked.map_err(|error| error.at_index(index))?;
            }
            filled.push(last_known);
        }
        Self {
            installed_mw: Some(Series::new(axis, filled)?),
            ..self
        }
        .with_units()
    }

    fn with_units(self) -> Result<Self> {
        let mut units = self.peaks_so_far();
        let installed = self.installed_mw.iter().flat_map(Series::values);
        units
            .iter_mut()
            .zip(installed)
            .filter(|(_, mw)| !mw.is_nan())
            .for_each(|(unit, mw)| *unit = *mw);
        Ok(Self {
            capacity_mw: Series::new(self.measured_mw.axis(), units)?,
            ..self
        })
    }

    fn peaks_so_far(&self) -> Vec<f64> {
        let axis = self.forecast_mw.axis();
        let held = (3 * Step::HOUR.seconds() / axis.step().seconds()).max(1) as usize;
        // `f64::max` passes over NaN, so the peak is missing only until there is a value.
        let highest = |values: &[f64], held: usize| {
            let runs = values
                .windows(held)
                .filter(|run| !run.iter().any(|mw| mw.is_nan()));
            runs.map(|run| {
                run.iter()
                    .fold(f64::INFINITY, |least, mw| least.min(mw.abs()))
            })
            .fold(f64::NAN, f64::max)
        };
        let (mut peaks, mut peak, mut seen) = (Vec::with_capacity(axis.len()), f64::NAN, 0_usize);
        for day in days(axis.times()) {
            let known = known_count(axis, day.start, self.delay_days);
            let measured = &self.measured_mw.values()[seen.saturating_sub(held - 1)..known];
            let forecast = &self.forecast_mw.values()[day.clone()];
            peak = peak
                .max(highest(measured, held))
                .max(highest(forecast, held));
            peaks.resize(day.end, peak.max(highest(forecast, 1)));
            seen = known;
        }
        peaks
    }

    /// How many days old the newest usable measurements are.
    pub const fn delay_days(&self) -> usize {
        self.delay_days
    }

    /// The measurements.
    pub const fn measured_mw(&self) -> &Series {
        &self.measured_mw
    }

    /// The forecasts.
    pub const fn forecast_mw(&self) -> &Series {
        &self.forecast_mw
    }

    /// What one unit is: the capacity, or the peak so far. Missing only before any value is known.
    pub const fn capacity_mw(&self) -> &Series {
        &self.capacity_mw
    }

    /// Measured minus forecast. Fails only if a difference overflows.
    pub fn error_mw(&self) -> Result<Series> {
        Ok(self
            .measured_mw
            .zip_with(&self.forecast_mw, |measured, forecast| measured - forecast)?)
    }

    /// The error per unit, missing where the capacity is 0. Fails only on overflow.
    pub fn error_pu(&self) -> Result<Series> {
        self.per_unit(&self.error_mw()?)
    }

    /// The measurements per unit, missing where the capacity is 0. Fails only on overflow.
    pub fn measured_pu(&self) -> Result<Series> {
        self.per_unit(&self.measured_mw)
    }

    /// The forecasts per unit, missing where the capacity is 0. Fails only on overflow.
    pub fn forecast_pu(&self) -> Result<Series> {
        self.per_unit(&self.forecast_mw)
    }

    fn per_unit(&self, power_mw: &Series) -> Result<Series> {
        let share = |mw: f64, capacity: f64| {
            if capacity > 0.0 {
                mw / capacity
            } else {
                f64::NAN
            }
        };
        Ok(power_mw.zip_with(&self.capacity_mw, share)?)
    }
}
