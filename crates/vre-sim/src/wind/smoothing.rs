//! Averaging a power curve over the winds around each speed.

use vre_core::{check, normal};

use super::PowerCurve;
use super::curve::HIGHEST_SPEED_MS;
use crate::Result;

/// Points in each m/s of a smoothed curve.
const POINTS_PER_MS: f64 = 20.0;
/// The normal distribution beyond this many standard deviations holds under 10⁻⁹.
const REACH: f64 = 6.0;
pub(super) const LARGEST_CONSTANT_MS: f64 = 10.0;
pub(super) const LARGEST_INTENSITY: f64 = 1.0;
pub(super) const LARGEST_OFFSET_MS: f64 = 10.0;

/// A Gaussian filter for power curves (Rasku et al., eqs. B.3 and B.4).
///
/// At the mean speed w, turbines meet speeds that are normal about w + δ with
/// standard deviation a + b w. That stands for turbulence, and for the spread
/// of winds over a farm, grid cell or area; δ corrects a bias in the speeds.
///
/// The default is the paper's fit of ERA5 winds to Finnish farms: a = 0.35 m/s
/// and b = 0.075, with δ = 0. [`SmoothingParams`](super::SmoothingParams) fits your own.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored", into = "Stored"))]
pub struct Smoothing {
    pub(super) constant_ms: f64,
    pub(super) intensity: f64,
    pub(super) offset_ms: f64,
}

impl Default for Smoothing {
    fn default() -> Self {
        Self {
            constant_ms: 0.35,
            intensity: 0.075,
            offset_ms: 0.0,
        }
    }
}

impl Smoothing {
    /// For a whole region and its mean wind: a = 0.6 m/s and b = 0.2, after
    /// Staffell and Pfenninger (2016), as in windpowerlib.
    pub const AREA: Self = Self {
        constant_ms: 0.6,
        intensity: 0.2,
        offset_ms: 0.0,
    };

    /// The standard deviation `constant_ms + intensity × w`. With no constant,
    /// `intensity` is the turbulence intensity.
    ///
    /// # Errors
    /// A constant outside 0 to 10 m/s or an intensity outside 0 to 1.
    pub fn new(constant_ms: f64, intensity: f64) -> Result<Self> {
        Ok(Self {
            constant_ms: check::within("constant_ms", constant_ms, 0.0, LARGEST_CONSTANT_MS)?,
            intensity: check::within("intensity", intensity, 0.0, LARGEST_INTENSITY)?,
            offset_ms: 0.0,
        })
    }

    /// Sets δ, which is added to every speed.
    ///
    /// # Errors
    /// An offset outside ±10 m/s.
    pub fn with_offset_ms(mut self, offset_ms: f64) -> Result<Self> {
        self.offset_ms = check::within(
            "offset_ms",
            offset_ms,
            -LARGEST_OFFSET_MS,
            LARGEST_OFFSET_MS,
        )?;
        Ok(self)
    }

    /// The constant part of the standard deviation, a.
    pub const fn constant_ms(&self) -> f64 {
        self.constant_ms
    }

    /// The growth of the standard deviation with the speed, b.
    pub const fn intensity(&self) -> f64 {
        self.intensity
    }

    /// The correction of the speeds, δ.
    pub const fn offset_ms(&self) -> f64 {
        self.offset_ms
    }

    /// The mean power at the mean speed `speed_ms`, integrated exactly over each straight piece.
    pub(super) fn mean_power_pu(&self, curve: &PowerCurve, speed_ms: f64) -> f64 {
        let (centre, spread) = (
            speed_ms + self.offset_ms,
            self.constant_ms + self.intensity * speed_ms,
        );
        if spread < 1e-9 {
            return curve.power_pu_at(centre);
        }
        // The integral starts where the wind, before its correction, is 0.
        let (low, high) = (
            (centre - REACH * spread).max(self.offset_ms),
            centre + REACH * spread,
        );
        let edge = |speed: f64| {
            let z = (speed - centre) / spread;
            (normal::cdf(z), normal::pdf(z))
        };
        let (mut total, mut previous) = (0.0, None);
        for (x, y) in curve
            .speeds_ms()
            .windows(2)
            .zip(curve.powers_pu().windows(2))
        {
            if x[1] <= low || x[0] >= high {
                continue;
            }
            let (from, to) = (
                previous.unwrap_or_else(|| edge(x[0].max(low))),
                edge(x[1].min(high)),
            );
            previous = Some(to);
            // So short a piece is a step, whose slope would only amplify rounding.
            let slope = if x[1] - x[0] > 1e-6 {
                (y[1] - y[0]) / (x[1] - x[0])
            } else {
                0.0
            };
            total += (y[0] + slope * (centre - x[0])) * (to.0 - from.0)
                + slope * spread * (from.1 - to.1);
        }
        total
    }
}

impl PowerCurve {
    /// The curve after a Gaussian filter, with a point every 0.05 m/s.
    #[must_use]
    pub fn smoothed(&self, smoothing: Smoothing) -> Self {
        // Past this speed, even the lulls are above the end of the curve.
        let last_ms = (self.last_speed_ms() - smoothing.offset_ms + REACH * smoothing.constant_ms)
            .max(1.0)
            / (1.0 - REACH * smoothing.intensity).max(f64::EPSILON);
        let steps = (last_ms.min(HIGHEST_SPEED_MS) * POINTS_PER_MS).ceil() as u32;
        let speeds_ms = (0..=steps).map(|i| f64::from(i) / POINTS_PER_MS);
        Self::tabulate(speeds_ms, |speed| smoothing.mean_power_pu(self, speed))
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    format_version: u32,
    constant_ms: f64,
    intensity: f64,
    offset_ms: f64,
}

#[cfg(feature = "serde")]
impl From<Smoothing> for Stored {
    fn from(
        Smoothing {
            constant_ms,
            intensity,
            offset_ms,
        }: Smoothing,
    ) -> Self {
        Self {
            format_version: 1,
            constant_ms,
            intensity,
            offset_ms,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Smoothing {
    type Error = crate::Error;

    fn try_from(stored: Stored) -> Result<Self> {
        check::format_version("smoothing", stored.format_version, 1)?;
        Self::new(stored.constant_ms, stored.intensity)?.with_offset_ms(stored.offset_ms)
    }
}
