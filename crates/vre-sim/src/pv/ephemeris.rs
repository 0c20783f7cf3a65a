//! The sun of every period of a time axis.

use std::ops::Range;
use std::sync::Arc;

use jiff::tz::Offset;
use vre_core::{Error, Location, Step, TimeAxis, check};

use super::atmosphere::{AIR_MASS, LIFT, relative_pressure};
use super::clear_sky::Ineichen;
use super::sun::{GlobalSun, Horizon, dot};
use super::{LinkeTurbidity, SunPosition};
use crate::Result;

/// Over 2,000 years of hours, and 640 MB.
const MOST_PERIODS: f64 = 2e7;

/// The sun in the middle of each period, computed once for all sites.
///
/// An axis names a period by its start. So for an hourly mean that a station
/// stamps 12:00 at its end, start the period at 11:00, and it gets the sun of 11:30.
#[derive(Clone, Debug)]
pub struct Ephemeris {
    axis: TimeAxis,
    suns: Vec<GlobalSun>,
    /// From 0 for January.
    months: Arc<[u8]>,
}

impl Ephemeris {
    /// Follows the sun through `axis`.
    ///
    /// # Errors
    /// A step longer than an hour, which no single position can stand for, or
    /// more than 20 million periods.
    pub fn new(axis: TimeAxis) -> Result<Self> {
        if axis.step() > Step::HOUR {
            let problem = format!("the sun needs a step of 1 h or less, not {}", axis.step());
            return Err(Error::time("axis", problem).into());
        }
        let periods = axis.len() as f64;
        check::within("the number of periods", periods, 0.0, MOST_PERIODS)?;
        let half_step = axis.step().seconds() as f64 / 2.0;
        let (starts, to_utc) = (axis.times(), |time| Offset::UTC.to_datetime(time));
        Ok(Self {
            axis,
            suns: starts
                .map(|start| GlobalSun::at(start.as_second() as f64 + half_step))
                .collect(),
            months: axis.times().map(|t| to_utc(t).month() as u8 - 1).collect(),
        })
    }

    /// The periods.
    pub const fn axis(&self) -> TimeAxis {
        self.axis
    }

    /// The sun as one site sees it. Keep the result for as long as the site is in use.
    pub fn track(&self, location: Location) -> SunTrack {
        let (horizon, lift) = (Horizon::of(location), &*LIFT);
        let pressure = relative_pressure(location);
        let position = |sun: &GlobalSun| {
            let mut direction = horizon.to_local(sun.direction);
            if direction[2] >= lift.start {
                direction[2] += pressure * lift.at(direction[2]);
                let shrink = dot(direction, direction).sqrt().recip();
                direction = direction.map(|part| part * shrink);
            }
            SunPosition {
                direction,
                extraterrestrial_wm2: sun.extraterrestrial_wm2,
            }
        };
        SunTrack {
            axis: self.axis,
            location,
            first: 0,
            positions: self.suns.iter().map(position).collect(),
            months: Arc::clone(&self.months),
        }
    }
}

/// The sun of each period at one site, from [`Ephemeris::track`].
///
/// Clones and slices share their data.
#[derive(Clone, Debug)]
pub struct SunTrack {
    axis: TimeAxis,
    location: Location,
    /// Where `axis` begins in the two shared arrays.
    first: usize,
    positions: Arc<[SunPosition]>,
    months: Arc<[u8]>,
}

impl SunTrack {
    /// The periods.
    pub const fn axis(&self) -> TimeAxis {
        self.axis
    }

    /// The site.
    pub const fn location(&self) -> Location {
        self.location
    }

    /// The sun in the middle of each period.
    pub fn positions(&self) -> &[SunPosition] {
        &self.positions[self.first..][..self.axis.len()]
    }

    /// The periods with these indices, without copying. Indices past the end are left out.
    #[must_use]
    pub fn slice(&self, indices: Range<usize>) -> Self {
        Self {
            first: self.first + indices.start.min(self.axis.len()),
            axis: self.axis.slice(indices),
            ..self.clone()
        }
    }

    /// The global horizontal irradiance of [`clear_sky`](super::clear_sky) in
    /// each period: 0 while the sun is below the horizon.
    pub fn clear_sky_ghi_wm2(&self, turbidity: &LinkeTurbidity) -> Vec<f64> {
        let skies = turbidity
            .monthly()
            .map(|factor| Ineichen::new(self.location, factor));
        let air_mass = &*AIR_MASS;
        let ghi = |(sun, &month): (&SunPosition, &u8)| {
            if sun.cos_zenith() > 0.0 {
                skies[usize::from(month)].ghi_wm2(sun, air_mass.at(sun.cos_zenith()))
            } else {
                0.0
            }
        };
        let months = &self.months[self.first..];
        self.positions().iter().zip(months).map(ghi).collect()
    }
}
