//! Cleans the measured output of a wind and PV park.

use std::collections::BTreeSet;

use vre_core::jiff::civil::Date;
use vre_core::{Series, Step, Timestamp, check};

use crate::Result;

/// The measured output of a wind farm or PV plant, with the weather forecast for it.
#[derive(Clone, Debug)]
#[must_use]
pub struct PlantRecord<'a> {
    power_mw: &'a Series,
    capacity_mw: f64,
    weather: &'a Series,
    kind: Kind<'a>,
}

#[derive(Clone, Copy, Debug)]
enum Kind<'a> {
    Wind,
    Pv {
        sun_elevation_deg: Option<&'a Series>,
    },
}

impl<'a> PlantRecord<'a> {
    /// A wind farm, and the forecast wind speed at hub height.
    pub const fn wind(power_mw: &'a Series, capacity_mw: f64, wind_speed_ms: &'a Series) -> Self {
        Self {
            power_mw,
            capacity_mw,
            weather: wind_speed_ms,
            kind: Kind::Wind,
        }
    }

    /// A PV plant, and the forecast global horizontal irradiance. It is night
    /// when that is 0, unless [`Self::with_sun_elevation_deg`] says otherwise.
    pub const fn pv(power_mw: &'a Series, capacity_mw: f64, ghi_wm2: &'a Series) -> Self {
        Self {
            power_mw,
            capacity_mw,
            weather: ghi_wm2,
            kind: Kind::Pv {
                sun_elevation_deg: None,
            },
        }
    }

    /// Makes it night when this elevation is 0 or less. A wind farm ignores it.
    pub const fn with_sun_elevation_deg(mut self, elevation_deg: &'a Series) -> Self {
        if let Kind::Pv { sun_elevation_deg } = &mut self.kind {
            *sun_elevation_deg = Some(elevation_deg);
        }
        self
    }

    /// Whether each period of the output lies in a PV plant's night.
    fn nights(&self) -> Result<Vec<bool>> {
        let Kind::Pv { sun_elevation_deg } = self.kind else {
            return Ok(vec![false; self.power_mw.len()]);
        };
        let light = sun_elevation_deg
            .unwrap_or(self.weather)
            .mean_on(self.power_mw.axis())?;
        Ok(light.values().iter().map(|&value| value <= 0.0).collect())
    }
}

/// The cleaning rules of Lindberg et al., section 2.1.1.
///
/// 1. PV output at night becomes 0.
/// 2. Negative output, which is stand-by consumption, becomes 0.
/// 3. Output above capacity becomes capacity.
/// 4. If a plant produces nothing while the forecast is above 7 m/s or
///    100 W/m², it is taken to be down, and that day is removed for the whole park.
/// 5. Output is averaged over hours and divided by the plant's capacity.
///
/// A missing value stays missing, even at night, and removes no day.
#[derive(Clone, Debug)]
#[must_use]
pub struct CleaningRules {
    outage_wind_speed_ms: f64,
    outage_ghi_wm2: f64,
    step: Step,
    time_zone: String,
}

/// A park's output after [`CleaningRules::clean`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CleanedPark {
    /// The output of each plant per unit of its capacity, missing on the removed days.
    pub power_pu: Vec<Series>,
    /// The days on which a plant was down, in order.
    pub removed_days: Vec<Date>,
    /// The number of values that were not 0 at night.
    pub night_count: usize,
    /// The number of other values that were negative.
    pub negative_count: usize,
    /// The number of other values that were above capacity.
    pub above_capacity_count: usize,
}

impl Default for CleaningRules {
    fn default() -> Self {
        Self::new()
    }
}

impl CleaningRules {
    /// The paper's thresholds, hourly output, and days in UTC.
    pub fn new() -> Self {
        Self {
            outage_wind_speed_ms: 7.0,
            outage_ghi_wm2: 100.0,
            step: Step::HOUR,
            time_zone: "UTC".to_owned(),
        }
    }

    /// The forecast wind speed above which no output means an outage.
    pub const fn with_outage_wind_speed_ms(mut self, wind_speed_ms: f64) -> Self {
        self.outage_wind_speed_ms = wind_speed_ms;
        self
    }

    /// The forecast irradiance above which no output means an outage.
    pub const fn with_outage_ghi_wm2(mut self, ghi_wm2: f64) -> Self {
        self.outage_ghi_wm2 = ghi_wm2;
        self
    }

    /// The period length of the result.
    pub const fn with_step(mut self, step: Step) -> Self {
        self.step = step;
        self
    }

    /// The IANA zone whose calendar days are removed.
    pub fn with_time_zone(mut self, name: impl Into<String>) -> Self {
        self.time_zone = name.into();
        self
    }

    /// Applies the rules to the plants of one park. The weather may have
    /// another step or span than the output.
    ///
    /// # Errors
    ///
    /// Fails without plants, unless capacities are above 0 and thresholds 0 or
    /// more, on an unknown time zone, and on periods whose edges do not line up.
    pub fn clean(&self, plants: &[PlantRecord<'_>]) -> Result<CleanedPark> {
        check::not_empty("plants", plants)?;
        check::non_negative("outage_wind_speed_ms", self.outage_wind_speed_ms)?;
        check::non_negative("outage_ghi_wm2", self.outage_ghi_wm2)?;
        let zone = check::time_zone(&self.time_zone)?;
        let day = |time| zone.to_datetime(time).date();
        let mut park = CleanedPark {
            power_pu: Vec::new(),
            removed_days: Vec::new(),
            night_count: 0,
            negative_count: 0,
            above_capacity_count: 0,
        };
        let (mut corrected, mut outages) = (Vec::new(), BTreeSet::new());
        for (index, plant) in plants.iter().enumerate() {
            check::positive("capacity_mw", plant.capacity_mw).map_err(|e| e.at_index(index))?;
            let nights = plant.nights()?;
            outages.extend(self.outages(plant, &nights)?.into_iter().map(day));
            corrected.push(park.correct(plant, &nights)?);
        }
        for power_pu in corrected {
            let keep = |(time, value)| {
                if outages.contains(&day(time)) {
                    f64::NAN
                } else {
                    value
                }
            };
            let kept = Series::new(power_pu.axis(), power_pu.iter().map(keep).collect())?;
            park.power_pu.push(kept.resample_mean(self.step)?);
        }
        park.removed_days.extend(outages);
        Ok(park)
    }

    fn outages(&self, plant: &PlantRecord<'_>, nights: &[bool]) -> Result<Vec<Timestamp>> {
        let threshold = match plant.kind {
            Kind::Wind => self.outage_wind_speed_ms,
            Kind::Pv { .. } => self.outage_ghi_wm2,
        };
        let weather = plant.weather.mean_on(plant.power_mw.axis())?;
        let periods = plant.power_mw.iter().zip(weather.values()).zip(nights);
        let outage = |(((time, power_mw), &forecast), &night): (((_, f64), &f64), &bool)| {
            (!night && power_mw <= 0.0 && forecast > threshold).then_some(time)
        };
        Ok(periods.filter_map(outage).collect())
    }
}

impl CleanedPark {
    /// Applies the first three rules, and counts what they change.
    fn correct(&mut self, plant: &PlantRecord<'_>, nights: &[bool]) -> Result<Series> {
        let correct = |(&power_mw, &night): (&f64, &bool)| {
            if night && power_mw.abs() > 0.0 {
                self.night_count += 1;
                0.0
            } else if power_mw < 0.0 {
                self.negative_count += 1;
                0.0
            } else if power_mw > plant.capacity_mw {
                self.above_capacity_count += 1;
                1.0
            } else {
                power_mw / plant.capacity_mw
            }
        };
        let values = plant.power_mw.values().iter().zip(nights).map(correct);
        Ok(Series::new(plant.power_mw.axis(), values.collect())?)
    }
}
